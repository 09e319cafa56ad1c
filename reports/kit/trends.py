"""Series, groups and relations in words. Each function gives one clause for all groups, to follow its subject:

    The index {{ annual | trend(by=by) }}.

Missing and withheld values are passed over, and a clause that they might make untrue says so.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.groups import Group, split
from fishhouse.common.phrases import label, listed, year_ranges
from fishhouse.reports.kit.courses import FEWEST, SLIGHT, Array, Line, Stretch, errors_apart
from fishhouse.reports.kit.names import all_called, called, in_series, plain_name, preposition, within
from fishhouse.reports.kit.numbers import about, amount, fixed, number, spelled, year_span

MOST_NAMED = 4
ALIKE = 0.02
"""Groups that differ by a smaller share, with no error to judge it by, are about the same."""
NOTHING, NO_TREND = "had no value to show", "showed no clear trend"


@dataclass(frozen=True)
class Said:
    """What one group did. `wording` is shared with others, and has a {} for its own `amount`.

    `briefly` is for when the groups are too many to name, and `when` is said once if they all have the same.
    Beside a `long` wording the groups are named first, since a reader could not wait for them.
    """

    wording: str
    amount: str = ""
    briefly: str = ""
    when: str = ""
    long: bool = False


def trend(
    frame: pd.DataFrame,
    column: str = "value",
    by: Sequence[str] = (),
    cv: str = "cv",
    unit: str = "",
    over: str = "year",
) -> str:
    """Such as "fell by about 45% in the East and 60% in the West between 1986–1988 and 1995–1997, well beyond ..."."""
    lines = [(group, Line(rows, column, cv, over)) for group, rows in split(frame, by)]
    courses = [line.course() for _, line in lines]
    clause = _gathered([(group, _course_words(line, unit, alone=len(lines) == 1)) for group, line in lines])
    apart = [errors_apart(course.start, course.end) if course.kind in ("rose", "fell") else 0 for course in courses]
    if apart and all(errors >= 2 for errors in apart):
        typical = np.nanmedian(np.concatenate([line.cvs for _, line in lines]))
        clause += f", {'well ' * (min(apart) >= 4)}beyond the sampling error"
        clause += f" (median CV {fixed(typical, 2 if typical >= 0.01 else 3)})"
    return clause + _shown_only(frame, column)


def recent(frame: pd.DataFrame, column: str = "value", by: Sequence[str] = (), years: int = 3) -> str:
    """Such as "stood about 30% below the long-term mean in 2022–2024". Empty if no series is long enough to say."""
    by = [name for name in by if frame[name].nunique(dropna=False) > 1] or by  # what all share tells none apart
    every = [(group, Line(rows, column, "", "year")) for group, rows in split(frame, by)]
    lines = [(group, line) for group, line in every if len(line) >= max(2 * years, FEWEST)]
    lines = [(group, line) for group, line in lines if line.values.min() >= 0 and line.values.any()]
    if not lines:
        return ""
    said = []
    for group, line in lines:
        ratio = line.values[-years:].mean() / line.values.mean()
        side = "near" if abs(ratio - 1) < SLIGHT else "above" if ratio > 1 else "below"
        briefly = f"stood {side} the long-term mean"
        wording = briefly if side == "near" else f"stood about {{}} {side} the long-term mean"
        said.append((group, Said(wording, "" if side == "near" else about(100 * abs(ratio - 1)), briefly)))
    spans = {year_ranges(line.at[-years:]) for _, line in lines}
    when = spans.pop() if len(spans) == 1 else f"the last {spelled(years, 'year')} of each series"
    return f"{_gathered(said, len(every))}{', over' if by else ' in'} {when}{_shown_only(frame, column)}"


def peak(frame: pd.DataFrame, column: str = "value", unit: str = "", over: str = "year", by: Sequence[str] = ()) -> str:
    """The highest value with every place where it is reached, as printed: "15 kg in 1980 and 1985"."""
    return _extreme(frame, column, unit, over, by, max)


def trough(
    frame: pd.DataFrame, column: str = "value", unit: str = "", over: str = "year", by: Sequence[str] = ()
) -> str:
    """Like `peak`, for the lowest."""
    return _extreme(frame, column, unit, over, by, min)


def compare(
    frame: pd.DataFrame, column: str, by: Sequence[str], unit: str = "", se: str = "", verb: str = "was"
) -> str:
    """Such as "was higher in the fall (7.9 kg) than in the spring (2.1 kg)". Several rows of a group are averaged.

    With `se`, the column of standard errors of one row per group, it says if the groups are within their error.
    """
    known = [(group, rows) for group, rows in split(frame[frame[column].notna()], by)]
    if not known:
        return NOTHING
    known.sort(key=lambda pair: -pair[1][column].mean())
    means = [float(rows[column].mean()) for _, rows in known]
    printed = [amount(mean, unit) for mean in means]
    high, low = (
        [group for (group, _), it in zip(known, printed, strict=True) if it == printed[end]] for end in (0, -1)
    )
    if printed[0] == printed[-1]:
        clause = f"{verb} {printed[0]}{_where(high)}"
    elif not se and means[0] - means[-1] < ALIKE * abs(means[0]):
        clause = f"{verb} about the same{_where([group for group, _ in known])} ({number(means[-1])} to {printed[0]})"
    elif len(known) == 2:
        clause = f"{verb} higher{_where(high)} ({printed[0]}) than{_where(low)} ({printed[-1]})"
    else:
        clause = f"{verb} highest{_where(high)} ({printed[0]}) and lowest{_where(low)} ({printed[-1]})"
    if se and printed[0] != printed[-1] and all(len(rows) == 1 for _, rows in known):
        error = float(np.hypot(*(known[end][1][se].to_numpy(float, na_value=np.nan)[0] for end in (0, -1))))
        clause += ", a difference within the sampling error" * (means[0] - means[-1] < 2 * error)
    return clause + _shown_only(frame, column)


def shape(
    frame: pd.DataFrame, x: str, y: str, se: str = "", name: str = "", unit: str = "", by: Sequence[str] = ()
) -> str:
    """How `y` goes with `x`, which is called `name`: "rose with depth", "peaked at a depth of about 80 m"."""
    name = name or plain_name(x)
    said = []
    for group, rows in split(frame, by):
        rows = rows.dropna(subset=[x, y]).sort_values(x)
        values = rows[y].to_numpy(float)
        errors = np.nan_to_num(rows[se].to_numpy(float, na_value=np.nan)) if se else np.zeros(len(rows))
        said.append((group, _shape_words(rows[x].tolist(), values, errors, name, unit)))
    return _gathered(said) + _shown_only(frame, y)


def _shape_words(at: list[Any], values: Array, errors: Array, name: str, unit: str) -> Said:
    if len(values) < 3:
        return Said(f"had too few values to relate to {name}")

    def above(one: int, other: int) -> bool:
        noise = max(2.5 * np.hypot(errors[one], errors[other]), 2 * SLIGHT * np.ptp(values), SLIGHT * abs(values[one]))
        return bool(values[one] - values[other] > noise)

    top, bottom = int(values.argmax()), int(values.argmin())
    dome, bowl = above(top, 0) and above(top, -1), above(0, bottom) and above(-1, bottom)
    if dome and bowl:  # a small dip before a high peak is still a dome
        rise, dip = values[top] - values[[0, -1]].max(), values[[0, -1]].min() - values[bottom]
        dome, bowl = dip < 2 * rise, rise < 2 * dip
    if dome != bowl:
        words = f"{'rose and then fell' if dome else 'fell and then rose'} with {name}"
        turn = at[top if dome else bottom]
        near = (
            label(turn) if abs(turn) >= 1000 else amount(float(f"{turn:.2g}" if abs(turn) < 100 else round(turn)), unit)
        )
        return Said(f"{words}, turning near {{}}", near + f" {unit}" * (abs(turn) >= 1000 and bool(unit)), words)
    if not dome and (above(-1, 0) or above(0, -1)):
        return Said(f"{'rose' if above(-1, 0) else 'fell'} with {name}")
    return Said(f"showed no {'simple' if dome else 'clear'} relation to {name}")


def _course_words(line: Line, unit: str, *, alone: bool) -> Said:
    course = line.course()
    start, end, turn = course.start, course.end, course.turn
    if course.kind == "constant":
        return Said("stayed at {}", amount(start.mean, unit), "never changed")
    if course.kind == "short":
        ended, briefly = f"{amount(end.mean, unit)} in {_span(end)}", "had too few years to show a trend"
        if start.first == end.first:
            return Said("stood at {}", ended, briefly)
        return Said("went {}", f"from {number(start.mean)} in {_span(start)} to {ended}", briefly)
    if turn:
        first, extreme, then = ("rose", "high", "fell") if course.kind == "peaked" else ("fell", "low", "rose")
        by_how_much, size = _change(turn, end, unit)
        so_far = " " + str.format(*_change(start, turn, unit)) if min(start.mean, turn.mean) > 0 else ""
        wording = f"{first}{so_far} to a {extreme} in {_span(turn)} and then {then} {by_how_much}"
        return Said(wording, size, f"{first} and then {then}", long=True)
    if course.kind in ("rose", "fell"):
        by_how_much, size = _change(start, end, unit)
        return Said(f"{course.kind} {by_how_much}", size, course.kind, f"between {_span(start)} and {_span(end)}")
    if course.kind == "unclear":
        ends = f"averaging {amount(start.mean, unit)} in {_span(start)} and {amount(end.mean, unit)} in {_span(end)}"
        spread = f"from {number(line.values.min())} to {amount(line.values.max(), unit)}"
        return Said(f"{NO_TREND}, {ends}") if alone else Said(f"{NO_TREND}, ranging {{}}", spread, NO_TREND, long=True)
    return Said(NOTHING if course.kind == "none" else "changed little")


def _change(one: Stretch, other: Stretch, unit: str) -> tuple[str, str]:
    """The wording of a change, and its amount."""
    if one.mean <= 0 or other.mean <= 0:
        return "{}", f"from {number(one.mean)} to {amount(other.mean, unit)}"
    if (ratio := other.mean / one.mean) >= 2.5:
        return "by a factor of about {}", number(float(f"{ratio:.2g}"), 2)
    return "by about {}", about(100 * abs(ratio - 1))


def _span(stretch: Stretch) -> str:
    return year_span(stretch.first, stretch.last)


def _where(groups: Sequence[Group]) -> str:
    return f" {preposition(groups[0])} {all_called(groups)}" if groups[0] else ""


def _gathered(said: Sequence[tuple[Group, Said]], groups: int = 0) -> str:
    """One clause, in which groups that did the same share their words. Many are counted, of so many `groups`."""
    groups, alike = groups or len(said), defaultdict(list)
    for group, one in said:
        alike[(one.briefly or one.wording) if len(said) > MOST_NAMED else one.wording].append((group, one))
    lead = len(alike) > 1 and len(said) <= MOST_NAMED and any(one.long for _, one in said)
    clauses = [_clause(members, groups, lead=lead) for members in sorted(alike.values(), key=len, reverse=True)]
    if len(clauses) < 2:
        return clauses[0] if clauses else NOTHING
    joint = "; " if len(clauses) > 2 or any(", " in clause for clause in clauses) else ", "
    return f"{joint.join(clauses[:-1])}{joint}and {clauses[-1]}"


def _clause(members: Sequence[tuple[Group, Said]], groups: int, *, lead: bool) -> str:
    first, named = members[0][1], [group for group, _ in members]
    whens = {one.when for _, one in members}
    when = f" {first.when}".rstrip() if len(whens) == 1 else ", from the first years of each series to the last"
    if len(members) > MOST_NAMED:
        share = "all" if len(members) == groups else f"{len(members)} of the"
        return f"{first.briefly or first.wording} in {share} {groups} groups{when}"
    if any(one.wording != first.wording for _, one in members):
        return f"{first.briefly}{_where(named)}{when}"
    before, _, after = first.wording.partition("{}")
    if all(one.amount == first.amount for _, one in members):
        words = f"{before}{first.amount}{after}"
        return f"{_where(named).lstrip()} {words}{when}" if lead else f"{words}{_where(named)}{when}"
    each = [one.amount + after * (not place) + within(group) for place, (group, one) in enumerate(members)]
    return f"{before}{in_series(each)}{when}"


def _extreme(
    frame: pd.DataFrame, column: str, unit: str, over: str, by: Sequence[str], pick: Callable[[Any], float]
) -> str:
    known = frame[frame[column].notna()]
    if known.empty:
        return "not available"
    printed = number(pick(known[column]))
    places = []
    for group, rows in split(known[known[column].map(number) == printed], by):
        at = sorted(set(rows[over]))
        named = year_ranges(at) if over == "year" else listed(map(label, at))
        where = f"in {named}" if over == "year" else f"at {plain_name(over)} {named}"
        if over == "year" and len(at) > MOST_NAMED:
            where = f"in {len(at)} years"
        elif over == "year" and list(group) == ["season"]:
            where, group = f"in {called(group)} of {named}", {}
        places.append(where + within(group))
    return f"{amount(pick(known[column]), unit)} {in_series(places, MOST_NAMED)}{_shown_only(frame, column)}"


def _shown_only(frame: pd.DataFrame, column: str) -> str:
    hidden = "withheld" in frame and (frame["withheld"].fillna(False).astype(bool) & frame[column].isna()).any()
    return ", among the values that can be shown" if hidden else ""
