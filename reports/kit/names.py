"""What a paper calls groups, columns and sources: by the author's `labels`, or else as the field would."""

import calendar
import re
import tomllib
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from fishhouse.analysis.engine.groups import Group
from fishhouse.common.phrases import label, listed

Labels = Mapping[str, str | Mapping[str, str]]

SNAKE_CASE = re.compile(r"(?<![/\w.@])[A-Za-z][A-Za-z0-9]+(?:_[A-Za-z0-9]+)+\b(?![/@]|\.\w)")
UNITS = {"m": "m", "mm": "mm", "cm": "cm", "km": "km", "km2": "km²", "kg": "kg", "g": "g", "lb": "lb", "mt": "t"}
UNITS |= {"c": "°C", "pct": "%", "ppt": "ppt", "psu": "psu", "ft": "ft", "fm": "fathoms"}
WORDS = {"us": "US", "id": "identifier", "temp": "temperature", "lat": "latitude", "lon": "longitude"}
ITSELF = "_"
"""Among the labels of a column's values, the key of the column's own."""
PHRASES = {"sub_reg": "subregion"}
WORDS |= {word: word.upper() for word in ("cv", "cpue", "mrip", "sst", "psu", "pse", "nefsc", "seamap", "vpa", "vtr")}
SEASONS = {"spring", "summer", "fall", "autumn", "winter"}
SEXES = {"f": "females", "female": "females", "m": "males", "male": "males"}
SEXES |= dict.fromkeys(("u", "unknown"), "unsexed fish")
COMPASS = re.compile(r"(?:north|south)?(?:east|west)|north|south|gulf|(?:south |mid-)?atlantic|keys", re.IGNORECASE)
ADJECTIVE = re.compile(
    r"(?:north|south|east|west)+ern|central|inshore|offshore|early|middle|late|recent", re.IGNORECASE
)
COMMON_NOUNS = {"fleet", "gear", "mode", "sector"}
ALWAYS_GROUPING = {"season", "sex", "region", "zone", "state", "area", "period", *COMMON_NOUNS}


@dataclass(frozen=True)
class Naming:
    """The author's labels, and the columns whose values are groups."""

    labels: Labels = field(default_factory=dict)
    grouping: Collection[str] = ()


NAMING: ContextVar[Naming] = ContextVar("naming", default=Naming())  # noqa: B039  (it is frozen)


def with_layouts(labels: Labels, layouts: Collection[str]) -> Labels:
    """An author's labels, laid over the names of the codes in some known layouts."""
    merged: dict[str, str | Mapping[str, str]] = dict(labels)
    for known in tomllib.loads(Path(__file__).with_name("layout_labels.toml").read_text(encoding="utf-8"))["layouts"]:
        for column, levels in known["labels"].items() if set(known["names"]) & set(layouts) else ():
            own = merged.get(column, {})
            if isinstance(own, str):  # it names the column itself
                merged[column] = {**levels, ITSELF: own}
            else:
                merged[column] = {**{code: name for code, name in levels.items() if code not in labels}, **own}
    return merged


@contextmanager
def naming(given: Naming) -> Iterator[None]:
    """Name things as one paper does, while its chapters are made and its figures drawn."""
    token = NAMING.set(given)
    try:
        yield
    finally:
        NAMING.reset(token)


def sentence_case(words: str) -> str:
    """The first letter in capitals and the rest, which may be a user's label, untouched."""
    return words[:1].upper() + words[1:]


def unit_of(name: str) -> str:
    """The unit that ends a column's name: "°C" for bottom_temp_c. Perhaps empty."""
    stem, _, last = name.rpartition("_")
    return UNITS.get(last, "") if len(stem) > 2 and (last != "c" or "temp" in stem or "sst" in stem) else ""


def plain_name(name: str) -> str:
    """A column, source or analysis as prose calls it, without its unit: "bottom temperature" for bottom_temp_c."""
    own = NAMING.get().labels.get(name, {})
    if given := own if isinstance(own, str) else own.get(ITSELF):
        return given
    words = PHRASES.get(name, name).split("_")[: -1 if unit_of(name) else None]
    return " ".join(WORDS.get(word, word) for word in words if word)


def heading(name: str) -> str:
    """A name from the project file as a heading: "US landings" for us_landings, "Depth (m)" for depth_m."""
    words, unit = sentence_case(plain_name(name).removeprefix("the ")), unit_of(name)
    return f"{words} ({unit})" if unit and "(" not in words else words


def spoken(text: str) -> str:
    """Text with any name_like_this in it put into words."""
    return SNAKE_CASE.sub(lambda found: plain_name(found[0]), text)


def called(group: Group) -> str:
    """A group as a noun in a sentence: "the East, 1986–1997", "females", "the handline fleet", "Zone 2"."""
    levels = [_level(column, value) for column, value in group.items()]
    return ", ".join([*levels[:1], *(level.removeprefix("the ") for level in levels[1:])])


def group_name(group: Group) -> str:
    """A group without its article, for parentheses: "East, 1986–1997", "fall". Empty without `by` columns."""
    return called(group).removeprefix("the ")


def group_title(group: Group) -> str:
    """A group for a panel, a legend or the head of a column: "Fall"."""
    return sentence_case(group_name(group))


def in_group(group: Group) -> str:
    """A space and the group's name in parentheses, to follow a noun. Empty without `by` columns."""
    return f" ({group_name(group)})" if group else ""


def preposition(group: Group) -> str:
    return "for" if next(iter(group), "") in ("sex", "species", "gear", "target", "reader") else "in"


def within(group: Group) -> str:
    """A space and "in the fall" or "for females", to follow a clause. Empty without `by` columns."""
    return f" {preposition(group)} {_placed(group)}" if group else ""


def all_called(groups: Iterable[Group], most: int = 6) -> str:
    """Several groups in a sentence: "the fall and the spring"."""
    return in_series(list(dict.fromkeys(map(_placed, groups))), most)


def in_series(phrases: list[str], most: int = 12) -> str:
    """Like `listed`, but with semicolons between phrases that have commas of their own."""
    if len(phrases) < 2 or not any(", " in phrase for phrase in phrases):
        return listed(phrases, most)
    if len(phrases) > most:
        phrases = [*phrases[: most - 1], f"{len(phrases) - most + 1} more"]
    return f"{'; '.join(phrases[:-1])}{';' if len(phrases) > 2 else ','} and {phrases[-1]}"


def is_grouping(column: str) -> bool:
    """Whether a column's values are groups, which have names, and not years, ages or a method's own words."""
    given = NAMING.get()
    return column != "year" and (
        column in ALWAYS_GROUPING or column in given.grouping or isinstance(given.labels.get(column), Mapping)
    )


def level_name(column: str, value: Any) -> str:
    """One value of a column, where a header or an axis already names the column: "Fall", "Handline", "2"."""
    if pd.isna(value):
        return "Unknown"
    words = _level(column, value).removeprefix("the ")
    if words.strip() == f"{heading(column)} {label(value)}".strip():
        return label(value)
    return sentence_case(words.removesuffix(f" {plain_name(column)}").removesuffix(" mode"))


def _placed(group: Group) -> str:
    """Like `called`, but with "in" before a place or a time, since a comma would break the sentence around it."""
    words = [_level(column, value) for column, value in group.items()]
    joints = (" in " if re.fullmatch(r"the .+|\d{4}(–\d+)?", level) else ", " for level in words[1:])
    return "".join([*words[:1], *(joint + level for joint, level in zip(joints, words[1:], strict=True))])


def _level(column: str, value: Any) -> str:
    noun = plain_name(column)
    if pd.isna(value):
        return f"unknown {noun}"
    text, labels = label(value), NAMING.get().labels
    own = labels.get(column)
    if isinstance(given := (own if isinstance(own, Mapping) else {}).get(text, labels.get(text)), str):
        return given
    text = re.sub(r"^(\d{4}) ?[-_] ?(\d{2}|\d{4})$", r"\1–\2", text)
    text = text.replace("_", " ") if re.fullmatch(r"[^\W_]+(?:_[^\W_]+)+", text) else text
    lower = text.lower()
    if column == "sex" and lower in SEXES:
        return SEXES[lower]
    if column == "month" and text.isdecimal() and 1 <= int(text) <= 12:
        return calendar.month_name[int(text)]
    if lower in SEASONS:
        return f"the {lower}"
    if COMPASS.fullmatch(text):
        return f"the {text.title()}"
    if ADJECTIVE.fullmatch(text):
        return f"the {lower} {noun}"
    if column != "year" and not re.search(r"[^\W\d_]{2}|\d{4}\D+\d{2}", text):  # a code says little alone
        return f"{heading(column)} {text}"
    if column in COMMON_NOUNS and ((text.istitle() and " " not in text) or (text.isupper() and len(text) > 4)):
        text = lower
    return f"the {text} {noun}" if column in ("fleet", "mode", "sector") and noun not in lower else text
