"""Points out values that can be read but can hardly be true. They stay in staging, for the user to judge."""

import datetime
import math
from collections.abc import Iterator

from fishhouse.common.quoting import identifier, text
from fishhouse.etl.kinds import Column, canonical_code
from fishhouse.etl.sources.expressions import Expressions
from fishhouse.etl.sources.headers import in_words
from fishhouse.etl.sources.mapping import DATES
from fishhouse.etl.sources.staging import Staging
from fishhouse.etl.sources.values.cells import staging_query

FIRST_YEAR = 1800
DESCRIPTIVE = ("latitude", "longitude", "depth_m", "bottom_temp_c")  # no estimate is a multiple of these


def point_out_implausible(staging: Staging) -> None:
    """One pass over the rows, which also runs every derived column, so that none can fail later in an analysis."""
    problems = staging.problems
    tests = [(name, *test) for name, column in staging.canonical.items() for test in _tests(column)]
    counts = ["count(*)", *(f"count(*) FILTER ({condition})" for _, condition, _ in tests)]
    derived = [f"max(hash({identifier(name)}))" for name in staging.docs if name not in staging.lacking]
    [(rows, *found)] = problems.db.execute(staging.select(", ".join(counts + derived))).fetchall()
    if not rows:
        problems.find("no_rows")
    located = "_file AS file, _line AS line" + ", species" * ("species" in staging.canonical)
    for (name, condition, problem), n in zip(tests, found, strict=False):
        if n:
            years = "list(DISTINCT year) FILTER (year IS NOT NULL)" if _has_sound_years(staging, name) else "NULL"
            first = f"min((_file, _line, CAST({identifier(name)} AS VARCHAR))), {years}"
            [((file, line, value), years)] = problems.db.execute(staging.select(first, f"WHERE {condition}")).fetchall()
            problems.find(
                "implausible_value",
                years=years or (),
                level="caveat" if name in DESCRIPTIVE else None,
                evidence=staging.select(f"{located}, {identifier(name)}", f"WHERE {condition}"),
                n=n,
                column=name,
                quantity=in_words(staging.canonical[name]),
                problem=problem,
                value=value.removesuffix(".0"),
                place=problems.place(file, line),
            )


def _has_sound_years(staging: Staging, faulty: str) -> bool:
    return "year" in staging.canonical and faulty not in ("year", *DATES)


def point_out_emptied_years(staging: Staging) -> None:
    """No analysis sees the rows that a source leaves out, so none could tell that a year is missing."""
    problems = staging.problems
    if "year" not in staging.canonical or not (staging.reasons or problems.faulty_rows()):
        return
    rejected = f"SELECT year FROM meta.rejected WHERE source = {text(problems.name)}"
    judged = staging.select("year", step="judged" if staging.reasons else None)
    query = staging_query("emptied_years", received=f"FROM ({judged}) UNION {rejected}", kept=staging.select("year"))
    if years := [year for (year,) in problems.db.execute(query).fetchall()]:
        problems.find("year_emptied_at_source", years=years, n=len(years))


def point_out_padded_codes(staging: Staging, expressions: Expressions) -> None:
    """A test such as area = '021' is never true, because codes have lost their leading zeros by then."""
    codes = {name for name, column in staging.canonical.items() if column.type == "code"}
    for expression in expressions.all:
        for name, string in sorted(expression.padded):
            if name in codes:
                said = {"place": expression.place, "bare": canonical_code(string), "padded": string}
                staging.problems.find("source_compares_padded_code", **said)
                break


def _tests(column: Column) -> Iterator[tuple[str, str]]:
    """Conditions that mark a value as implausible, each with the words that say why."""
    name, today = identifier(column.name), datetime.date.today()
    if column.name == "year":
        yield f"{name} > {today.year}", "is in the future"
        yield f"{name} < {FIRST_YEAR}", f"is before {FIRST_YEAR}"
    elif column.type in ("date", "timestamp"):
        yield f"{name} >= DATE '{today}' + 2", "is in the future"
        yield f"year({name}) < {FIRST_YEAR}", f"is before {FIRST_YEAR}"
    elif column.plausible:
        low, high = column.plausible
        if math.isinf(high):
            yield f"{name} < {low}", f"is below {low:,.0f}"
        else:
            yield f"{name} NOT BETWEEN {low} AND {high}", f"is outside the plausible range of {low:,.0f} to {high:,.0f}"
