"""Reads each column of staging from its raw text: its type, then its unit. Every value is checked on the way."""

from dataclasses import dataclass

from fishhouse.common.errors import ProjectError
from fishhouse.common.phrases import listed
from fishhouse.common.quoting import text
from fishhouse.etl.kinds import COLUMNS
from fishhouse.etl.kinds.units import converted
from fishhouse.etl.sources.expressions import Expressions
from fishhouse.etl.sources.faults import Problems
from fishhouse.etl.sources.headers import header_key, in_words, unit_stated
from fishhouse.etl.sources.mapping import DATES, FROM_DATES, Feed
from fishhouse.etl.sources.raw import Raw
from fishhouse.etl.sources.source import Source
from fishhouse.etl.sources.values.cells import Cells, examine, one_of
from fishhouse.etl.sources.values.dates import timestamp
from fishhouse.etl.sources.values.labels import identity, point_out_totals, respelled
from fishhouse.etl.sources.values.numbers import Numbers, boolean, decimal_marks, looks_numeric

NEVER_UNIFIED = ("stratum",)  # 1a and 1A may be two strata


@dataclass(frozen=True)
class Field:
    feed: Feed
    sql: str
    doc: str


def read_fields(problems: Problems, source: Source, raw: Raw, feeds: list[Feed], own: Expressions) -> list[Field]:
    """The SQL for each feed, in a type and spelling that the source's own SQL can work with."""
    cells = examine(problems, [header.name for feed in feeds for header in feed.headers], source.na)
    numbers = Numbers(_marks(problems, source, raw, feeds, cells))
    fields = []
    for feed in feeds:
        sql = "NULL"
        with problems.noting_errors():
            if feed.spread:
                sql = _spread(problems, feed, cells, numbers, own)
            elif parts := [cells[header.name] for header in feed.headers]:
                sql = _typed(feed, parts, numbers, source, own)
            sql = _in_unit(problems, source, feed, sql)
        fields.append(Field(feed, _with_default(feed, sql), _doc(feed, source)))
    dates = [field for field in fields if field.feed.column and field.feed.name in DATES and field.feed.headers]
    return [_dated(field, dates[0]) if dates and field.feed.name in FROM_DATES else field for field in fields]


def _type(feed: Feed) -> str | None:
    return feed.column.type if feed.column else "id" if feed.name.endswith("_id") else None


def _marks(problems: Problems, source: Source, raw: Raw, feeds: list[Feed], cells: dict[str, Cells]) -> dict[str, str]:
    if source.decimal:
        return dict.fromkeys(raw.labels, source.decimal)
    read = [(_type(feed), cells[header.name]) for feed in feeds for header in feed.headers]
    used = [column for type_, column in read if type_ == "number" or (type_ is None and looks_numeric(column))]

    def with_unused() -> list[Cells]:
        unused = examine(problems, [column.name for column in raw.columns if column.name not in cells], source.na)
        return used + list(filter(looks_numeric, unused.values()))

    return decimal_marks(problems, raw.parts, used, with_unused)


def _spread(problems: Problems, feed: Feed, cells: dict[str, Cells], numbers: Numbers, own: Expressions) -> str:
    """SQL that makes a row for each species. A blank is unknown, like any other."""
    if not feed.headers:
        return f"unnest([{', '.join(map(text, feed.spread))}])"
    values = [numbers.number(cells[column.name]) if column else "NULL" for column in feed.spread.values()]
    sql = f"unnest([{', '.join(values)}])"
    if not any(feed.name in expression.columns for expression in own.all):
        counts = f"SELECT count(*) - count(n), count(*) FILTER (n = 0) FROM (SELECT {sql} AS n FROM {problems.raw})"
        [(blanks, zeros)] = problems.db.execute(counts).fetchall()
        if blanks and not zeros:
            problems.find("blank_species_cells", n=blanks, column=feed.name)
    return sql


def _typed(feed: Feed, parts: list[Cells], numbers: Numbers, source: Source, own: Expressions) -> str:
    cells = parts[0]
    match type_ := _type(feed):
        case "number":
            return numbers.number(cells)
        case "integer":
            return numbers.integer(cells, month=feed.name == "month")
        case "boolean":
            return boolean(cells)
        case "date" | "timestamp":
            return f"CAST({timestamp(cells, source.date_format)} AS {type_.upper()})"
        case None if found := _by_content(feed, cells, numbers, source, own):
            return found
    for part in parts:
        if type_ and part.forms["error"]:  # as a species it would be one more species, and the catch a zero
            fix = f"Correct it. If it stands for a missing value, add it to na under {part.problems.section}."
            part.refuse("regexp_full_match(value, '#[A-Z/0]+[!?]')", "is a spreadsheet's error", fix)
    value = identity(parts, code=type_ == "code") if type_ in ("id", "code") else cells.value
    if type_ != "id" and feed.name != "length_type":
        point_out_totals(cells)
    unify = type_ in ("code", "text") and feed.name not in NEVER_UNIFIED
    quoted = {string for expression in own.all for string in expression.strings}
    return respelled(parts, value, feed.name, unify=unify, quoted=quoted)


def _by_content(feed: Feed, cells: Cells, numbers: Numbers, source: Source, own: Expressions) -> str | None:
    """SQL for a column of no declared type as dates or numbers. None if it is text."""
    if header_key(feed.headers[0].header) in map(header_key, source.dates):
        return _day_or_moment(cells, timestamp(cells, source.date_format))
    if not cells.forms:
        return "NULL"  # of no type, so that SQL may treat a blank column as text or as numbers
    if cells.only("day", "moment") and not any(feed.name in expression.as_text for expression in own.all):
        return f"TRY_CAST({cells.value} AS {'TIMESTAMP' if cells.forms['moment'] else 'DATE'})"
    return numbers.if_all_numbers(cells)


def _day_or_moment(cells: Cells, moment: str) -> str:
    timed = f"FROM ({cells.rows(moment)}) WHERE value <> date_trunc('day', value) LIMIT 1"
    return moment if cells.problems.db.execute(timed).fetchall() else f"CAST({moment} AS DATE)"


def _in_unit(problems: Problems, source: Source, feed: Feed, sql: str) -> str:
    if feed.name not in source.units and feed.name not in source.derive:
        _point_out_other_unit(problems, feed)
    if feed.name not in source.units or not (unit := COLUMNS[feed.name].unit):
        return sql
    if not feed.headers and feed.name in source.derive and feed.name not in source.columns:
        raise ProjectError(
            f"{problems.section} units: {feed.name} is made by derive, which comes after units. "
            f"Remove it from units, and have its SQL give {unit}."
        )
    if not feed.headers and feed.name not in source.columns and not source.layout:
        raise ProjectError(
            f"{problems.section} units: no file has a column {feed.name}. Name its header under columns."
        )
    return converted(f"CAST({sql} AS DOUBLE)" if not feed.column else sql, source.units[feed.name], unit)


def _point_out_other_unit(problems: Problems, feed: Feed) -> None:
    """POUNDS read as weight_kg, because units was forgotten, makes every estimate 2.2 times too large."""
    if feed.column and (unit := feed.column.unit) and feed.headers:
        header = feed.headers[0].header
        for stated in sorted({unit_stated(words, unit) or unit for words in (header, *feed.headers[0].units)} - {unit}):
            said = {"column": feed.name, "header": header, "quantity": in_words(feed.column)}
            problems.find("unit_in_header", unit=unit, stated=stated, **said)


def _with_default(feed: Feed, sql: str) -> str:
    if not feed.column or not feed.lacking:
        return sql
    default = f"CAST({feed.column.default} AS {feed.column.sql_type})"
    if not feed.headers:
        return default
    return sql if feed.column.default == "NULL" else _where_lacking(feed, default, sql)


def _dated(field: Field, date: Field) -> Field:
    """The year or month, taken from the date in the files that have no column for it."""
    if not field.feed.lacking:
        return field
    part = f"CAST({field.feed.name}({date.sql}) AS INTEGER)"
    if field.feed.headers:
        return Field(field.feed, _where_lacking(field.feed, part, field.sql), field.doc)
    return Field(field.feed, part, f"{COLUMNS[field.feed.name].doc}. From {date.feed.name}")


def _where_lacking(feed: Feed, stand_in: str, sql: str) -> str:
    return f"CASE WHEN {one_of('_file', feed.lacking)} THEN {stand_in} ELSE {sql} END"


def _doc(feed: Feed, source: Source) -> str:
    headers = listed(header.name for header in feed.headers) if feed.spread else ", ".join(h.name for h in feed.headers)
    origin = f"From column{'s' * (len(feed.headers) > 1)} {headers}" if headers else "Not in the files"
    origin = "From the headers" if feed.spread and not headers else origin
    if headers and feed.name in source.units:
        origin += f", converted from {source.units[feed.name]}"
    return f"{feed.column.doc}. {origin}" if feed.column else origin
