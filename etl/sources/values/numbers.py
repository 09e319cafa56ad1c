"""Numbers, with either decimal mark and with thousands set apart, and the other values that are read like them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from fishhouse.common.quoting import text
from fishhouse.etl.sources.faults import Problems, shown
from fishhouse.etl.sources.readers.part import Part
from fishhouse.etl.sources.values.cells import Cells, by_file, one_of, staging_query

WHOLE = ("whole", "padded")
PLAIN = (*WHOLE, "point_zero", "decimal", "exponent")
NUMERIC = (*PLAIN, "marked")
GROUPERS = "'\u2019 "
MAYBE_THOUSANDS = r"[-+]?[1-9][0-9]{0,2}\.[0-9]{3}"
DECIMAL_COMMA = r"[-+]?[0-9]+,[0-9]+"
MINUS = "\u2212"
TRUE, FALSE = ("1", "1.0", "true", "t", "yes", "y"), ("0", "0.0", "false", "f", "no", "n")
MONTHS: tuple[str, ...] = ("january", "february", "march", "april", "may", "june")
MONTHS += ("july", "august", "september", "october", "november", "december")


def decimal_marks(
    problems: Problems, parts: list[Part], columns: list[Cells], others: Callable[[], list[Cells]]
) -> dict[str, str]:
    """The decimal mark of each file, judged by the columns in use or, where they leave it open, by all."""
    marks = {part.label: "." for part in parts}
    marked = any(cells.forms["marked"] for cells in columns)
    unsure = [part for part in parts if part.delimiter == ";" or marked]
    evidence: dict[str, dict[str, tuple[int, tuple[int, str, str]]]] = {}
    for witnesses in (lambda: columns, others):
        if unsure:
            evidence = _evidence(problems, witnesses())
            counts = {label: Counter({mark: n for mark, (n, _) in seen.items()}) for label, seen in evidence.items()}
            found = {part.label: _mark(counts.get(part.label, Counter()), part.delimiter) for part in unsure}
            marks |= {label: mark for label, mark in found.items() if mark}
            unsure = [part for part in unsure if not found[part.label]]
    for part in unsure:
        line, header, value = min(first for mark, (_, first) in evidence[part.label].items() if "unsure" in mark)
        problems.error(
            f"{problems.place(part.label, line)}, column {header}: {shown(value)} could have decimals or thousands, "
            f'and nothing in the file settles it. Set decimal = "." or decimal = "," under {problems.section}.'
        )
    for part in parts:
        if part.delimiter and marks[part.label] == ".":
            _point_out_possible_thousands(problems, part.label, columns)
    return marks


def _point_out_possible_thousands(problems: Problems, label: str, columns: list[Cells]) -> None:
    """1.500 beside 250 in one column, in a file where no number surely has a decimal point."""
    pointed = [cells for cells in columns if cells.forms["decimal"] or cells.forms["point_zero"]]
    mixed = [cells for cells in pointed if cells.forms["whole"]]

    def first(cells: Cells, condition: str) -> list[tuple[int, str]]:
        rows = f"SELECT _line, value FROM ({cells.rows()}) WHERE _file = {text(label)} AND {condition} LIMIT 1"
        return problems.db.execute(rows).fetchall()

    sure = f"regexp_matches(value, '^[^.]*\\.[0-9]+$') AND NOT regexp_full_match(value, {text(MAYBE_THOUSANDS)})"
    if not mixed or any(first(cells, sure) for cells in pointed):
        return
    for cells in mixed:
        found = first(cells, f"regexp_full_match(value, {text(MAYBE_THOUSANDS)})")
        if found and first(cells, "regexp_full_match(value, '[1-9][0-9]{0,2}')"):
            [(line, value)] = found
            problems.find("points_may_mark_thousands", header=cells.header, file=label, value=shown(value), line=line)


def _evidence(problems: Problems, columns: Iterable[Cells]) -> dict[str, dict[str, tuple[int, tuple[int, str, str]]]]:
    evidence: dict[str, dict[str, tuple[int, tuple[int, str, str]]]] = defaultdict(dict)
    selects = [f"SELECT *, {text(c.header)} AS header FROM ({c.rows()})" for c in columns if not c.only(*WHOLE)]
    if selects:
        query = staging_query("decimal_marks", cells=" UNION ALL ".join(selects))
        for label, mark, n, first in problems.db.execute(query).fetchall():
            evidence[label][mark] = (n, first)
    return evidence


def _mark(seen: Counter[str], delimiter: str | None) -> str | None:
    """The mark that a file's numbers show, or None if they could be read either way."""
    if delimiter == ";":  # which spreadsheets choose because the comma is taken
        if seen["comma"] or seen["point"]:
            return "," if seen["comma"] > seen["point"] else "."
        return None if seen.total() else "."
    if delimiter is None:  # the commas were typed as text, and a point may be that of a true number
        return "," if seen["comma"] and not seen["point"] + seen["unsure_point"] else "."
    if seen["comma"] > seen["point"] + seen["unsure_point"]:
        return "," if seen["comma"] >= seen["unsure_comma"] else None  # one typo must not shrink all thousands
    if seen["point"] or seen["unsure_point"] or delimiter == ",":
        return "."
    return None if seen["unsure_comma"] else "."


@dataclass(frozen=True)
class Numbers:
    """Reads columns as numbers, given each file's decimal mark.

    TRY_CAST hides nothing here, as every value has been checked. DuckDB runs it once per distinct value, not per row.
    """

    marks: dict[str, str]

    def number(self, cells: Cells) -> str:
        if not self._is_plain(cells):
            section = cells.problems.section
            fix = f"Correct it. If it stands for a missing value, add it to na under {section}."
            if cells.forms["marked"] or "," in self.marks.values():
                fix += ' If the decimal mark was mistaken, set decimal = "." or "," there.'
            has_comma = f"regexp_full_match(value, {text(DECIMAL_COMMA)})"
            cells.refuse(f"NOT {self._is_number()} AND NOT {has_comma}", "is not a number", fix)
            if cells.forms["marked"]:
                problem = "is not a number here, as it has a decimal comma and others have a point"
                cells.refuse(f"NOT {self._is_number()} AND {has_comma}", problem, fix)
        return self._read(cells, cells.value)

    def integer(self, cells: Cells, *, month: bool = False) -> str:
        """A year or a month. A month may be given by its name."""
        if cells.only(*WHOLE):
            cells.refuse("TRY_CAST(value AS INTEGER) IS NULL", "is too large", "Correct it.")
            return f"TRY_CAST({cells.value} AS INTEGER)"
        number = self._read(cells, "value")
        is_whole = f"{self._is_number()} AND {number} = TRY_CAST({number} AS INTEGER)"
        names = {name[:length]: n for n, name in enumerate(MONTHS, 1) for length in (3, 4, 9)} if month else {}
        is_name = one_of("lower(value)", names) if names else "false"
        fix = f"Correct it. If it stands for a missing value, add it to na under {cells.problems.section}."
        cells.refuse(f"({is_whole} OR {is_name}) IS NOT TRUE", f"is not a {'month' if month else 'whole number'}", fix)
        read = f"TRY_CAST({self._read(cells, cells.value)} AS INTEGER)"
        short = ", ".join(text(name[:3]) for name in MONTHS)
        named = f"list_position([{short}], lower(left({cells.value}, 3)))"
        return f"coalesce({read}, {named})" if month and cells.forms["text"] else read

    def if_all_numbers(self, cells: Cells) -> str | None:
        """SQL for a column of no declared type as numbers, or None if some value is not one."""
        if cells.only(*WHOLE, "point_zero") and self._is_plain(cells):
            return f"TRY_CAST({cells.value} AS BIGINT)"
        if self._is_plain(cells):
            return self._read(cells, cells.value)
        if not looks_numeric(cells) or cells.forms["long"]:
            return None
        number = self._read(cells, "value")
        [(others, first, whole)] = cells.problems.db.execute(
            f"SELECT count(*) FILTER (NOT valid), min((_file, _line, value)) FILTER (NOT valid), "
            f"bool_and({number} = TRY_CAST({number} AS BIGINT) AND abs({number}) < 1e15) "
            f"FROM (SELECT *, {self._is_number()} AS valid FROM ({cells.rows()}) WHERE value IS NOT NULL)"
        ).fetchall()
        if not others:
            return f"TRY_CAST({self._read(cells, cells.value)} AS {'BIGINT' if whole else 'DOUBLE'})"
        if _are_few(others, cells):
            said = {"header": cells.header, "value": shown(first[2]), "place": cells.problems.place(*first[:2])}
            cells.problems.find("numbers_read_as_text", values=others, **said)
        return None

    def _is_plain(self, cells: Cells) -> bool:
        return cells.only(*WHOLE) or (cells.only(*PLAIN) and "," not in self.marks.values())

    def _read(self, cells: Cells, value: str) -> str:
        if not self._is_plain(cells):
            point = f"translate({value}, {text(MINUS + ',' + GROUPERS)}, '-')"
            comma = f"translate({value}, {text(MINUS + ',.' + GROUPERS)}, '-.')"
            value = self._by_mark(point if cells.forms["marked"] else value, comma)
        return f"TRY_CAST({value} AS DOUBLE)"

    def _is_number(self) -> str:
        return self._by_mark(_number_test(".", ","), _number_test(",", "."))

    def _by_mark(self, point: str, comma: str) -> str:
        return by_file({label: point if mark == "." else comma for label, mark in self.marks.items()})


def _number_test(mark: str, grouper: str) -> str:
    whole = f"([0-9]{{1,30}}|[1-9][0-9]{{0,2}}([{grouper}{GROUPERS}][0-9]{{3}})+)"
    pattern = f"[-+{MINUS}]?({whole}([{mark}][0-9]*)?|[{mark}][0-9]+)([eE]([-+]?[0-9]{{1,2}}|-[0-9]{{3}}))?"
    return f"regexp_full_match(value, {text(pattern)})"


def looks_numeric(cells: Cells) -> bool:
    return _are_few(cells.forms.total() - sum(cells.forms[form] for form in NUMERIC), cells)


def _are_few(n: int, cells: Cells) -> bool:
    """Whether so many values are more likely slips than the nature of the column."""
    return n <= max(cells.forms.total() / 20, cells.forms.total() >= 3)


def boolean(cells: Cells) -> str:
    fix = "Write 1 or 0, true or false, yes or no. For other codes, compute the column with derive."
    cells.refuse(f"NOT {one_of('lower(value)', TRUE + FALSE)}", "is neither true nor false", fix)
    return f"({one_of(f'lower({cells.value})', TRUE)})"
