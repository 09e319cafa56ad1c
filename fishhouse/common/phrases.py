"""Lists, years, counts and groups in words, for messages and for papers."""

import re
from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import Any


def listed(items: Iterable[object], most: int = 12) -> str:
    """A, B and C. A long list ends with how many more there are."""
    words = [label(item) for item in items]
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def year_ranges(years: Iterable[Any]) -> str:
    """1990, 1991, 1995–1999 and 2004. A range needs three years, so that a lone pair is named in full."""
    ordered = sorted({int(year) for year in years})
    runs = [[year for _, year in run] for _, run in groupby(enumerate(ordered), lambda pair: pair[1] - pair[0])]
    return listed((part for run in runs for part in (run if len(run) < 3 else [f"{run[0]}–{run[-1]}"])), most=40)


def counted(n: float, noun: str, plural: str = "") -> str:
    """1 tow; 1,200 tows; 3 strata."""
    return f"{n:,.0f} {noun if n == 1 else plural or noun + 's'}"


def label(value: object) -> str:
    """A level of a factor or group as text: 2 rather than 2.0."""
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def group_name(group: Mapping[str, Any]) -> str:
    """season FALL, zone 2. Empty without `by` columns."""
    return ", ".join(f"{column.replace('_', ' ')} {label(value)}" for column, value in group.items())


def group_words(group: Mapping[str, Any]) -> str:
    """A group as prose calls it: FALL, zone 2. A level that is a short code says little without its column."""
    levels = {column.replace("_", " "): label(value) for column, value in group.items()}
    speaks = re.compile(r"[^\W\d_]{2}|\d{4}\D+\d{2}")  # a word, or a span of years
    return ", ".join(level if speaks.search(level) else f"{column} {level}" for column, level in levels.items())


def in_group(group: Mapping[str, Any]) -> str:
    """A space and the group's name in parentheses, to follow a noun. Empty without `by` columns."""
    return f" ({group_name(group)})" if group else ""


def in_groups(groups: Iterable[Mapping[str, Any]], most: int = 6) -> str:
    """Like `in_group`, for several: (season FALL; season SPRING; and 4 more)."""
    names = list(dict.fromkeys(filter(None, map(group_name, groups))))
    if len(names) > most:
        names[most - 1 :] = [f"and {len(names) - most + 1} more"]
    return f" ({'; '.join(names)})" if names else ""
