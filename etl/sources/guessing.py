"""Guesses from a file's headers what kind of source it is, and which header is which column."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path

from fishhouse.etl.kinds import KINDS, Column, Kind
from fishhouse.etl.kinds.units import SPELLINGS, family
from fishhouse.etl.sources.headers import header_key
from fishhouse.etl.sources.layouts import layout_names, read_layout

SYNONYMS = tomllib.loads(Path(__file__).with_name("synonyms.toml").read_text(encoding="utf-8"))
# A kind, then those that a file may hold together with it. Each comes before those that fit a part of its headers.
CANDIDATES = (
    ("observer_hauls",),
    ("tows", "tow_catch", "fish"),
    ("fish",),
    ("tow_catch",),
    ("trips", "trip_catch"),
    ("trip_catch",),
    ("catch_estimates",),
    ("strata",),
    ("landings",),
)


@dataclass
class Guess:
    kind: str
    layout: str | None = None
    columns: dict[str, list[str]] = field(default_factory=dict)  # all that were found, under their own names too
    units: dict[str, str] = field(default_factory=dict)  # those that the headers state


def guess_sources(headers: list[str]) -> list[Guess]:
    """One guess, or several for a file that repeats each trip or tow on the rows of its catch."""
    by_key = {header_key(header): header for header in reversed(headers)}
    for name in layout_names():
        layout = read_layout(name)
        named = [h for hs in layout.get("columns", {}).values() for h in ([hs] if isinstance(hs, str) else hs)]
        needed = set(map(header_key, [*named, *layout.get("extra", [])]))
        needed -= set(map(header_key, layout.get("may_lack", [])))
        if "kind" in layout and len(needed) > 1 and needed <= by_key.keys():
            return [Guess(layout["kind"], name)]
    for kinds in CANDIDATES:
        guesses = [_fit(KINDS[kind], by_key) for kind in kinds]
        if guesses[0]:
            return list(filter(None, guesses))
    return [Guess("table")]


def _fit(kind: Kind, by_key: dict[str, str]) -> Guess | None:
    guess, free = Guess(kind.name), dict(by_key)
    for column in kind.columns:
        if match := _match(column, free):
            guess.columns[column.name], unit = match
            guess.units |= {column.name: unit} if unit else {}
            if len(match[0]) == 1:
                del free[header_key(match[0][0])]
    found = set(guess.columns) | ({"year"} if guess.columns.keys() & {"date", "towed_at"} else set())
    return guess if found >= set(kind.required) else None


def _match(column: Column, by_key: dict[str, str]) -> tuple[list[str], str | None] | None:
    """The likeliest headers for a column, and the unit that they state."""
    if header_key(column.name) in by_key:
        return [by_key[header_key(column.name)]], column.unit
    endings = {word: unit for unit in (family(column.unit) if column.unit else ()) for word in SPELLINGS[unit]}
    for synonym in SYNONYMS["headers"].get(column.name, []):
        for ending in [*endings, ""]:
            keys = [header_key(name + ending) for name in ([synonym] if isinstance(synonym, str) else synonym)]
            if all(key and key in by_key for key in keys):
                return [by_key[key] for key in keys], endings.get(ending)
    return None
