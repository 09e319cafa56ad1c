"""Ids, codes and other text: refuses those that a spreadsheet has ruined, and finds labels spelled in several ways."""

from collections.abc import Collection

from fishhouse.common.quoting import text
from fishhouse.etl.kinds import code_sql
from fishhouse.etl.sources.faults import shown
from fishhouse.etl.sources.values.cells import Cells, one_of, staging_query

ROUNDED = r"[0-9]([.,][0-9]+)?[eE]\+[0-9]+|[0-9][.,][0-9]+[eE][0-9]{2}"
TOTALS = ("total", "totals", "subtotal", "grand total")
MAX_UNIFIED = 500  # labels in one column; more would make its view slow


def identity(parts: list[Cells], *, code: bool = False) -> str:
    """SQL for an id or a code. The parts of a key are joined by |, and it is missing if any of them is."""
    values = []
    for cells in parts:
        _refuse_rounded(cells)
        value = cells.value
        if code and cells.forms.keys() & {"padded", "point_zero", "long"}:
            value = code_sql(value)
        elif not code and cells.forms["point_zero"] and cells.only("whole", "point_zero"):
            cells.problems.find(
                "ids_end_in_point_zero", level="serious" if cells.forms["whole"] else None, names=[cells.header]
            )
        if len(parts) > 1 and cells.forms["barred"]:
            value = f"replace({value}, '|', '\\|')"
        values.append(value)
    return " || '|' || ".join(values)


def _refuse_rounded(cells: Cells) -> None:
    if cells.forms["exponent"] or cells.forms["marked"]:
        problem = "is an id that a spreadsheet has rounded, so different ids may now look the same"
        fix = "Export the file again with this column as text, and do not save it from a spreadsheet."
        cells.refuse(f"regexp_full_match(value, {text(ROUNDED)})", problem, fix)


def point_out_totals(cells: Cells) -> None:
    """A report's subtotals read like any other row, and would count its fish twice."""
    if not cells.forms["text"]:
        return
    totals = f"SELECT count(*), min((_file, _line)) FROM ({cells.rows()}) WHERE {one_of('lower(value)', TOTALS)}"
    [(n, first)] = cells.problems.db.execute(totals).fetchall()
    if n:
        cells.problems.find("totals_among_rows", rows=n, header=cells.header, place=cells.problems.place(*first))


def respelled(parts: list[Cells], value: str, name: str, *, unify: bool, quoted: Collection[str]) -> str:
    """Warn of labels that differ only in case or spacing and, if asked to, give SQL that spells each in one way.

    A label is left alone if the source's own SQL quotes a rarer spelling, which would then match nothing.
    """
    if all(cells.is_upper or not (cells.forms["text"] or cells.forms["barred"]) for cells in parts):
        return value
    problems = parts[0].problems
    groups = [
        group for (group,) in problems.db.execute(staging_query("spellings", cells=parts[0].rows(value))).fetchall()
    ]
    unified = [g for g in groups if unify and len(groups) <= MAX_UNIFIED and not set(g[1:]) & set(quoted)]
    if kept := [group for group in groups if group not in unified] if unified else groups:
        level = "serious" if name == "stratum" or name.endswith("_id") else None
        problems.find("spellings_kept_apart", level=level, names=_examples(name, kept))
    if not unified:
        return value
    problems.find("spellings_unified", names=_examples(name, unified))
    cases = " ".join(f"WHEN {text(rare)} THEN {text(usual)}" for usual, *rarer in unified for rare in rarer)
    return f"CASE {value} {cases} ELSE {value} END"


def _examples(name: str, groups: list[list[str]]) -> list[str]:
    return [f"{name} {' / '.join(map(shown, group[:4]))}" for group in groups]
