"""Dates and times as ISO, US spreadsheets, SAS and Oracle write them. The order of day and month is never guessed."""

import re
from collections import Counter, defaultdict

import duckdb

from fishhouse.common.errors import ProjectError
from fishhouse.common.quoting import text
from fishhouse.etl.sources.faults import shown
from fishhouse.etl.sources.source import DAY_ZERO
from fishhouse.etl.sources.values.cells import Cells, by_file, staging_query

# The shape of a date, in which every digit is a 9, and its format. 1 and 2 stand for day and month in the file's order.
DATES = {
    r"9999([-/.])99?\1(?:99?)": r"%Y\1%m\1%d",
    r"9{8}": "%Y%m%d",
    r"99?([-/])99?\1(?:9999)": r"%1\1%2\1%Y",
    r"99?/99?/99": "%1/%2/%y",
    r"99?\.99?\.9999": "%d.%m.%Y",
    r"99?\.99?\.99": "%d.%m.%y",
    r"99?([-/ ]?)[A-Z]{3,}(\1|, )9999": r"%d\1%b\2%Y",
    r"99?([-/ ]?)[A-Z]{3,}\1(?:99)": r"%d\1%b\1%y",
    r"[A-Z]{3,}([-/ ])99?(\1|, )9999": r"%b\1%d\2%Y",
    r"9999([-/ ])[A-Z]{3,}\1(?:99?)": r"%Y\1%b\1%d",
}
TIME = re.compile(
    r"([ T:]+)99?([:.])99(?:(\2)99(?:([.,:])(9{1,9}))?)?( ?[AP]M)?( ?(?:Z|UTC|GMT|[A-Z][SD]T|[-+]99:?(?:99)?))?"
)
ZONE = r"(:[0-9.,]+(?: ?[AP]M)?) ?(?:Z|UTC|GMT|[A-Z][SD]T|[-+][0-9]{2}:?(?:[0-9]{2})?)$"
VALUE = "\0"  # holds the place of the value in SQL; no name or format can contain it
ISO = re.compile(r"9999-99-99([ T]99:99(:99(\.9+)?)?)?")
DAY_NUMBER = r"[0-9]{5}([.,][0-9]+)?"  # a spreadsheet's, from 1927 on


def timestamp(cells: Cells, date_format: str | None) -> str:
    """SQL for a column's dates and times. A time zone is dropped: times stay on the clock they were given in."""
    day_zero = DAY_ZERO.get(date_format or "")
    date_format = None if day_zero else date_format
    found = cells.problems.db.execute(staging_query("date_shapes", cells=cells.rows())).fetchall()
    shapes: dict[str, set[str]] = defaultdict(set)
    for label, shape, *_ in found:
        shapes[label].add(shape)
    if not date_format and all(ISO.fullmatch(shape) for _, shape, *_ in found):
        reading = f"TRY_CAST({VALUE} AS TIMESTAMP)"
    else:
        orders = {} if date_format else _orders(cells, found)
        if len(set(orders.values())) > 1:
            reading = by_file(
                {label: _reading(shapes[label], orders.get(label, "md"), None) for label in sorted(shapes)}
            )
        else:
            reading = _reading({shape for _, shape, *_ in found}, min(orders.values(), default="md"), date_format)
    section = cells.problems.section
    fix = f'Correct it, or say how dates are written with date_format (such as "%d/%m/%Y") under {section}.'
    if day_zero:
        days = f"TRY_CAST(replace({VALUE}, ',', '.') AS DOUBLE)"
        counted = f"TIMESTAMP '{day_zero}' + to_seconds(round({days} * 86400))"
        reading = f"CASE WHEN abs({days}) < 1e5 THEN {counted} ELSE {reading} END"
    try:
        is_date = f"(year({reading.replace(VALUE, 'value')}) BETWEEN 1000 AND 9999 AND lower(value) <> 'epoch')"
        is_count = f"regexp_full_match(value, {text(DAY_NUMBER)})"
        cells.refuse(f"{is_date} IS NOT TRUE AND NOT {is_count}", "is not a date", fix)
        if any(re.fullmatch(DAY_NUMBER, shape) for _, shape, *_ in found):
            fix = f'Set date_format = "excel" under {section}: or "excel_1904" for a workbook with that date system, '
            fix += 'or "sas" for days since 1960.'
            cells.refuse(f"{is_date} IS NOT TRUE AND {is_count}", "is a date saved as a serial number of days", fix)
    except duckdb.InvalidInputException as error:
        raise ProjectError(f"{section} date_format: {error}") from None
    return reading.replace(VALUE, cells.value)


def _orders(cells: Cells, found: list[tuple[str, str, int, int, tuple[int, str] | None]]) -> dict[str, str]:
    """Each file's order, "md" or "dm": what its own dates show, or else what those of all other files agree on."""
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for label, _, day_first, month_first, _ in found:
        seen[label].update(md=month_first, dm=day_first)
    orders = {label: counts.most_common(1)[0][0] for label, counts in seen.items() if counts.total()}
    agreed = set(orders.values())
    for label, (line, value) in sorted((label, unsure) for label, *_, unsure in found if unsure):
        if label not in orders and len(agreed) != 1:
            cells.problems.error(
                f"{cells.problems.place(label, line)}, column {cells.header}: {shown(value)} is ambiguous, as no date "
                'in the file shows whether the month or the day comes first. Set date_format = "%m/%d/%Y" or '
                f'"%d/%m/%Y" under {cells.problems.section}.'
            )
        orders.setdefault(label, min(agreed, default="md"))
    return orders


def _reading(shapes: set[str], order: str, date_format: str | None) -> str:
    """SQL that reads dates of these shapes, with VALUE where the value goes."""
    stated = "".join(re.findall(r"%-?([ymd])", re.sub("%[bB]", "%m", date_format or "").replace("%Y", "%y")))
    order = "dm" if stated.startswith("d") else order
    formats, value = set(), VALUE
    for found, has_zone in filter(None, (_format(shape, order) for shape in shapes)):
        if not date_format or _agrees(found, stated):
            formats |= {found, found.replace("%b", "%B")}
            value = f"regexp_replace({VALUE}, {text(ZONE)}, '\\1')" if has_zone else value
    # %Y would take 03 for the year 3, so formats with %y are tried first.
    ordered = [*sorted(formats, key=lambda f: ("%y" not in f, f)), *filter(None, [date_format])] or ["%Y-%m-%d"]
    read = f"try_strptime({value}, [{', '.join(map(text, ordered))}])"
    if any("%y" in found for found in ordered):  # Oracle's rule: 50 to 99 are in the 1900s
        read = f"({read} - to_years(CASE WHEN year({read}) BETWEEN 2050 AND 2068 THEN 100 ELSE 0 END))"
    return read


def _agrees(found: str, stated: str) -> bool:
    """Whether a format may be tried beside the stated one: it has the same order, or can be read in only one."""
    order = "".join(re.findall(r"%([ymd])", found.replace("%Y", "%y")))
    return order == stated or "%b" in found or (found.startswith("%Y") and not stated.startswith("y"))


def _format(shape: str, order: str) -> tuple[str, bool] | None:
    """The format of a shape, and whether it ends in a time zone."""
    for pattern, template in DATES.items():
        if not (date := re.match(pattern, shape)):
            continue
        found = date.expand(template).replace("%1", f"%{order[0]}").replace("%2", f"%{order[1]}")
        if date.end() == len(shape):
            return found, False
        if time := TIME.fullmatch(shape, date.end()):
            gap, colon, seconds, point, fraction, half, zone = time.groups()
            found += f"{gap}{'%I' if half else '%H'}{colon}%M" + (f"{colon}%S" if seconds else "")
            found += f"{point}{'%n' if len(fraction) > 6 else '%f'}" if fraction else ""
            return found + (half[:-2] + "%p" if half else ""), bool(zone)
    return None
