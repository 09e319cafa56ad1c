"""Series, groups and relations in words. Each function gives one clause for all groups, to follow its subject:

    The index {{ annual | trend(by=by) }}.

Missing and withheld values are passed over, and a clause that they might make untrue says so.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.groups import Group, split
from fishhouse.common.phrases import label, listed, year_ranges
from fishhouse.reports.kit.courses import FEWEST, SLIGHT, Course, Line, Stretch, errors_apart
from fishhouse.reports.kit.names import all_called, in_series, plain_name, preposition, within
from fishhouse.reports.kit.numbers import about, amount, fixed, number, year_span

MOST_NAMED = 4
NOTHING = "had no value to show"
Said = tuple[Group, str, str]
"""A group, the verb that it shares with others, and what follows the verb for it alone."""


def trend(
    frame: pd.DataFrame,
    column: str = "value",
    by: Sequence[str] = (),
    cv: str = "cv",
    unit: str = "",
    over: str = "year",
) -> str:
    """ "fell by about 45% in the East and 60% in the West between 1986–1988 and 1995–1997, well beyond ..."."""
    lines = [(group, Line(rows, column, cv, over)) for group, rows in split(frame, by)]
    courses = [(group, line.course()) for group, line in lines]
    moved = [course for _, course in courses if course.kind in ("rose", "fell")]
    clause = _gathered([(group, *_course_words(course, unit)) for group, course in courses], by)
    if moved and len(moved) == len(courses):
        spans = {f"between {_span(course.start)} and {_span(course.end)}" for course in moved}
        clause += f" {spans.pop()}" if len(spans) == 1 else ", from the first years of each series to the last"
        if all(errors_apart(course.start, course.end) >= 2 for course in moved):
            well = "well " * all(errors_apart(course.start, course.end) >= 4 for course in moved)
            typical = np.nanmedian(np.concatenate([line.cvs for _, line in lines]))
            clause += f", {well}beyond the sampling error (median CV {fixed(typical, 2 if typical >= 0.01 else 3)})"
    return clause + _shown_only(frame, column)


def recent(frame: pd.DataFrame, column: str = "value", by: Sequence[str] = (), years: int = 3) -> str:
    """ "averaged about 30% below the long-term mean in 2022–2024". Empty if no series is long enough to say."""
    lines = [(group, Line(rows, column, "", "year")) for group, rows in split(frame, by)]
    lines = [(group, line) for group, line in lines if len(line) >= max(2 * years, FEWEST) and line.values.min() >= 0]
    lines = [(group, line) for group, line in lines if line.values.any()]
    if not lines:
        return ""
    spans = {year_ranges(line.at[-years:]) for _, line in lines}
    said: list[Said] = []
    for group, line in lines:
        ratio = line.values[-years:].mean() / line.values.mean()
        if abs(ratio - 1) < SLIGHT:
            said.append((group, "stood near the long-term mean", ""))
        else:
            said.append((group, f"stood {'above' if ratio > 1 else 'below'} the long-term mean by about", _size(ratio)))
    when = spans.pop() if len(spans) == 1 else f"the last {years} years of each series"
    clause = _gathered(said, by, whole=len(lines) == len(list(split(frame, by))))
    return f"{clause}{',' * bool(by)} over {when}{_shown_only(frame, column)}"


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
    """ "was higher in the fall (7.9 kg) than in the spring (2.1 kg)". Several rows of a group are averaged.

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
    said: list[Said] = []
    for group, rows in split(frame, by):
        rows = rows.dropna(subset=[x, y]).sort_values(x)
        values = rows[y].to_numpy(float)
        errors = np.nan_to_num(rows[se].to_numpy(float, na_value=np.nan)) if se else np.zeros(len(rows))
        said.append((group, *_shape_words(rows[x].tolist(), values, errors, name, unit)))
    return _gathered(said, by) + _shown_only(frame, y)


def _shape_words(at: list[Any], values: Any, errors: Any, name: str, unit: str) -> tuple[str, str]:
    if len(values) < 3:
        return f"had too few values to relate to {name}", ""

    def above(one: int, other: int) -> bool:
        noise = max(2.5 * np.hypot(errors[one], errors[other]), 2 * SLIGHT * np.ptp(values), SLIGHT * abs(values[one]))
        return bool(values[one] - values[other] > noise)

    top, bottom = int(values.argmax()), int(values.argmin())
    dome, bowl = above(top, 0) and above(top, -1), above(0, bottom) and above(-1, bottom)
    if dome != bowl:
        words = f"{'rose and then fell' if dome else 'fell and then rose'} with {name}, turning near"
        return words, amount(float(f"{at[top if dome else bottom]:.2g}"), unit)
    if not dome and (above(-1, 0) or above(0, -1)):
        return f"{'rose' if above(-1, 0) else 'fell'} with {name}", ""
    return f"showed no {'simple' if dome else 'clear'} relation to {name}", ""


def _course_words(course: Course, unit: str) -> tuple[str, str]:
    start, end, turn = course.start, course.end, course.turn
    if course.kind == "none":
        return NOTHING, ""
    if course.kind == "constant":
        return "stayed at", amount(start.mean, unit)
    if course.kind == "short":
        ended = f"{amount(end.mean, unit)} in {_span(end)}"
        return (
            ("stood at", ended) if start == end else ("went", f"from {number(start.mean)} in {_span(start)} to {ended}")
        )
    if turn:
        way = "rose to a high and then fell" if course.kind == "peaked" else "fell to a low and then rose"
        size = f"by about {_size(end.mean / turn.mean)} " if turn.mean > 0 and end.mean >= 0 else ""
        return way, f"{size}after {_span(turn)}"
    if course.kind in ("steady", "unclear"):
        return "changed little" if course.kind == "steady" else "showed no clear trend", ""
    if start.mean > 0 and end.mean >= 0:
        return f"{course.kind} by about", _size(end.mean / start.mean)
    return course.kind, f"from {number(start.mean)} to {amount(end.mean, unit)}"


def _size(ratio: float) -> str:
    return f"a factor of {number(float(f'{ratio:.2g}'), 2)}" if ratio >= 2.5 else about(100 * abs(ratio - 1))


def _span(stretch: Stretch) -> str:
    return year_span(stretch.first, stretch.last)


def _where(groups: Sequence[Group]) -> str:
    return f" {preposition(groups[0])} {all_called(groups)}" if groups[0] else ""


def _gathered(said: Sequence[Said], by: Sequence[str], *, whole: bool = True) -> str:
    """One clause, in which groups that did the same share a verb. Many groups are counted instead of named."""
    verbs: dict[str, list[tuple[Group, str]]] = {}
    for group, verb, rest in said:
        verbs.setdefault(verb, []).append((group, rest))
    clauses = []
    for verb, members in sorted(verbs.items(), key=lambda pair: -len(pair[1])):
        groups, rests = [group for group, _ in members], [rest for _, rest in members]
        if len(members) > MOST_NAMED:
            share = f"all {len(said)}" if len(members) == len(said) and whole else f"{len(members)} of {len(said)}"
            bare = verb.removesuffix(" by about").removesuffix(", turning near")
            bare = {
                "went": "had too few years for a trend",
                "stood at": "had one year",
                "stayed at": "never changed",
            }.get(bare, bare)
            clauses.append(f"{bare} in {share} groups")
        elif len(set(rests)) == 1:
            clauses.append(f"{verb} {rests[0]}".strip() + _where(groups))
        else:
            clauses.append(f"{verb} {in_series([rest + within(group) for group, rest in members])}")
    if len(clauses) < 2:
        return clauses[0] if clauses else NOTHING
    joint = "; " if len(clauses) > 2 or len(by) > 1 else ", "
    return f"{joint.join(clauses[:-1])}{joint}and {clauses[-1]}"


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
        places.append((f"in {len(at)} years" if over == "year" and len(at) > MOST_NAMED else where) + within(group))
    return f"{amount(pick(known[column]), unit)} {in_series(places, MOST_NAMED)}{_shown_only(frame, column)}"


def _shown_only(frame: pd.DataFrame, column: str) -> str:
    hidden = "withheld" in frame and (frame["withheld"].fillna(False).astype(bool) & frame[column].isna()).any()
    return ", among the values that can be shown" if hidden else ""
