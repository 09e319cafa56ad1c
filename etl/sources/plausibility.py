"""Points out values that can be read but can hardly be true. They stay in staging, for the user to judge."""

import datetime
import math
from collections.abc import Iterator

from fishhouse.common.phrases import counted
from fishhouse.common.quoting import identifier
from fishhouse.etl.kinds import Column, canonical_code
from fishhouse.etl.sources.expressions import Expressions
from fishhouse.etl.sources.staging import Staging

FIRST_YEAR = 1800


def point_out_implausible(staging: Staging) -> None:
    """One pass over the rows, which also runs every derived column, so that none can fail later in an analysis."""
    problems = staging.problems
    tests = [(name, *test) for name, column in staging.canonical.items() for test in _tests(column)]
    counts = ["count(*)", *(f"count(*) FILTER ({condition})" for _, condition, _ in tests)]
    derived = [f"max(hash({identifier(name)}))" for name in staging.docs if name not in staging.lacking]
    [(rows, *found)] = problems.db.execute(staging.select(", ".join(counts + derived))).fetchall()
    if not rows:
        problems.warn("it has no rows.", "Check its files, and any where and exclude conditions.")
    for (name, condition, problem), n in zip(tests, found, strict=False):
        if n:
            first = staging.select(f"min((_file, _line, CAST({identifier(name)} AS VARCHAR)))", f"WHERE {condition}")
            [((file, line, value),)] = problems.db.execute(first).fetchall()
            problems.warn(
                f"{name} {problem} in {counted(n, 'row')}.",
                f"The first is {value.removesuffix('.0')} in {problems.place(file, line)}. "
                "Correct it, or check na, units and where.",
            )


def point_out_padded_codes(staging: Staging, expressions: Expressions) -> None:
    """A test such as area = '021' is never true, because codes have lost their leading zeros by then."""
    codes = {name for name, column in staging.canonical.items() if column.type == "code"}
    for expression in expressions.all:
        for name, string in sorted(expression.padded):
            if name in codes:
                staging.problems.warn(
                    f"its SQL compares {name} with a code that has leading zeros, which codes lose as they are read.",
                    f"In {expression.place}, write '{canonical_code(string)}' for '{string}'.",
                )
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
