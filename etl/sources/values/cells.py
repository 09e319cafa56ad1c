"""One column of the raw table: the forms that its values take, and its text with missing values made NULL."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib.resources import files
from itertools import zip_longest
from typing import Any

from fishhouse.common.quoting import identifier, text
from fishhouse.etl.sources.faults import Problems

MISSING = ("", ".", "NA", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "(null)", "NaN", "nan", "\\N")
BATCH = 16
SERIAL = "[1-9][0-9]{5,17}"
# Cells that are surely clean, which spares most of them the cost of trimming.
CLEAN = "[!-<>-~]([ -~]*[!-~])?"


def staging_query(name: str, **inputs: str) -> str:
    """The SELECT in sql/staging/NAME.sql, with a SELECT standing in for each relation that it reads."""
    query = (files("fishhouse.sql") / "staging" / f"{name}.sql").read_text(encoding="utf-8")
    bound = ", ".join(f"{relation} AS NOT MATERIALIZED ({select})" for relation, select in inputs.items())
    return f"WITH {bound} FROM (\n{query})"


def one_of(value: str, options: Iterable[str]) -> str:
    return f"{value} IN ({', '.join(map(text, sorted(options)))})"


def by_file(expressions: Mapping[str, str]) -> str:
    """SQL that gives each file's rows that file's expression. Usually all are the same, and then that is all."""
    labels = defaultdict(list)
    for label, expression in expressions.items():
        labels[expression].append(label)
    *others, usual = sorted(labels, key=lambda expression: len(labels[expression]))
    cases = " ".join(f"WHEN {one_of('_file', labels[other])} THEN {other}" for other in others)
    return f"CASE {cases} ELSE {usual} END" if others else usual


@dataclass(frozen=True)
class Cells:
    problems: Problems
    header: str
    forms: Counter[str]  # rows of each form that forms.sql knows, missing values aside
    value: str  # SQL for the trimmed text
    is_upper: bool  # whether all of it is in plain capitals and digits

    def only(self, *forms: str) -> bool:
        return self.forms.keys() <= set(forms)

    def rows(self, value: str | None = None) -> str:
        """A SELECT of every row's place and value."""
        return f"SELECT _file, _line, {value or self.value} AS value FROM {self.problems.raw}"

    def refuse(self, condition: str, problem: str, fix: str) -> None:
        """Note as faults the rows whose `value` meets a condition."""
        rows = f"SELECT *, {text(problem)} AS problem FROM ({self.rows()}) WHERE value IS NOT NULL AND ({condition})"
        self.problems.fault(rows, self.header, fix)


def examine(problems: Problems, headers: Iterable[str], na: list[str]) -> dict[str, Cells]:
    """Columns of the raw table, a few to a query: one each is slow to plan, and all at once takes much memory."""
    names = list(dict.fromkeys(headers))
    found = defaultdict(list)
    for start in range(0, len(names), BATCH):
        batch = names[start : start + BATCH]
        first = problems.db.execute(
            f"SELECT {', '.join(map(identifier, batch))} FROM {problems.raw} LIMIT 1"
        ).fetchall()
        distinct = " UNION ALL ".join(
            f"SELECT {text(name)} AS header, {_standing_for(name, sample, na)} AS cell, count(*) AS n "
            f"FROM {problems.raw} GROUP BY ALL"
            for name, sample in zip_longest(batch, first[0] if first else ())
        )
        cleaned = f"SELECT *, {_cleaned('cell')} AS value FROM ({distinct})"
        cells = f"SELECT *, {_is_missing(na)} AS is_missing FROM ({cleaned})"
        for header, *form in problems.db.execute(staging_query("forms", cells=cells)).fetchall():
            found[header].append(form)
    return {name: _cells(problems, name, found[name]) for name in names}


def _standing_for(header: str, sample: str | None, na: list[str]) -> str:
    """In a column of long numbers, which as ids may all differ, one stands for all that can only be "whole"."""
    cell = identifier(header)
    if not re.fullmatch(SERIAL, sample or "") or any(re.match(SERIAL, code.strip()) for code in na):
        return cell
    return f"CASE WHEN regexp_full_match({cell}, '{SERIAL}') THEN {text(sample or '')} ELSE {cell} END"


def _cells(problems: Problems, header: str, found: list[list[Any]]) -> Cells:
    column = identifier(header)
    filled = [(form, n, untrimmed, upper) for form, n, untrimmed, upper, _ in found if form != "missing"]
    value = _cleaned(column) if any(untrimmed for _, _, untrimmed, _ in filled) else column
    if missing := [cell for *_, spellings in found for cell in spellings or []]:
        value = f"CASE WHEN NOT {one_of(column, missing)} THEN {value} END"
    return Cells(
        problems, header, Counter({form: n for form, n, *_ in filled}), value, all(upper for *_, upper in filled)
    )


def _cleaned(cell: str) -> str:
    """Without the space around it, or the ="007" with which exports keep a spreadsheet from dropping zeros.

    What looks the same is made the same: a no-break space is a space, and an accent is joined to its letter.
    """
    bare = f"""regexp_replace({cell}, '^="(.*)"$', '\\1')"""
    spaced = f"regexp_replace({bare}, '[\\pZ\\x{{200b}}]', ' ', 'g')"
    cleaned = f"nfc_normalize(regexp_replace({spaced}, '^\\s+|\\s+$', '', 'g'))"
    return f"CASE WHEN regexp_full_match({cell}, '{CLEAN}') THEN {cell} ELSE {cleaned} END"


def _is_missing(na: list[str]) -> str:
    """A code that is a number is missing however many zeros end it: -99 covers -99.00."""
    codes = [code.strip() for code in na]
    tests = [one_of("value", {*MISSING, *codes})]
    for code in codes:
        if number := re.fullmatch(r"(-?[0-9]+)(?:[.,]([0-9]*?)0*)?", code):
            ending = f"[.,]{number[2]}0*" if number[2] else r"([.,]0{1,2}|\.0+)?"
            tests.append(f"regexp_full_match(value, {text(number[1] + ending)})")
    return f"({' OR '.join(tests)})"
