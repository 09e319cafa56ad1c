"""Guesses which header is which canonical column, from its words and its values."""

import re
import tomllib
from collections.abc import Collection
from pathlib import Path

from fishhouse.etl.drafting.tables import Header, Table
from fishhouse.etl.kinds import COLUMNS, KINDS, Column
from fishhouse.etl.kinds.units import SPELLINGS, family
from fishhouse.etl.sources.headers import header_key, unit_stated

SYNONYMS = tomllib.loads(Path(__file__).with_name("synonyms.toml").read_text(encoding="utf-8"))
Found = dict[str, Header]
"""The header of each canonical column."""


def says(words: str, pattern: str) -> bool:
    """Whether a header's words fit an entry of synonyms.toml."""
    pattern = rf"(.*\b)?({pattern[1:]})(\b.*)?" if pattern.startswith("~") else pattern
    return bool(re.fullmatch(pattern.replace("_", " ?"), words.replace("_", " ")))


def match_columns(table: Table, kind: str) -> Found:
    """A header serves one column. One that has a column's own name is that column, as it would be to the loader."""
    columns = KINDS[kind].columns
    found = {column.name: header for column in columns if (header := table.header(column.name))}
    for column in columns:
        if column.name not in found and (header := _likeliest(table, column, kind, found.values())):
            found[column.name] = header
    return found


def _likeliest(table: Table, column: Column, kind: str, taken: Collection[Header]) -> Header | None:
    patterns = SYNONYMS.get(kind, {}).get(column.name, SYNONYMS["headers"].get(column.name, []))
    possible = [header for header in table.headers if header not in taken and _could_be(header, column)]
    ranks = {
        header.name: rank
        for rank, pattern in reversed(list(enumerate(patterns)))
        for header in possible
        if says(_without_unit(header, column), pattern)
    }
    if column.type in ("date", "timestamp"):  # dates show what they are, under any header
        ranks = {header.name: len(patterns) for header in possible if header.numbers < 0.1} | ranks
    matches = [header for header in possible if header.name in ranks]
    fullest = max((header.filled for header in matches), default=0)
    return min(matches, key=lambda h: (h.filled < fullest / 2, ranks[h.name], -h.filled), default=None)


def _without_unit(header: Header, column: Column) -> str:
    words = "|".join(word for unit in (family(column.unit) if column.unit else ()) for word in SPELLINGS[unit])
    return re.sub(rf"(^|_)(in_)?({words})$", "", header.words) if words else header.words


def _could_be(header: Header, column: Column) -> bool:
    if column.type in ("date", "timestamp"):
        return header.dates >= 0.9 and not says(header.words, SYNONYMS["clerical"])
    if column.type not in ("number", "integer"):
        return True
    if column.name == "year":
        return header.numbers >= 0.9 and header.is_whole and 1800 < header.median < 2200
    if column.name in ("number", "kept_n") and header_key(header.name) == "catch":
        return header.numbers >= 0.9 and header.is_whole
    is_plausible = column.unit or not column.plausible or header.median <= column.plausible[1]
    return header.numbers >= 0.9 and bool(is_plausible)


def species_in(words: str) -> str | None:
    """The species that a header or a file's name speaks of: red snapper, in gulf_red_snapper_tows."""
    found = re.search(rf"\b(({SYNONYMS['qualifiers']}) ?)*({SYNONYMS['species']})\b", words.replace("_", " "))
    return re.sub(rf"^({SYNONYMS['qualifiers']})(?=\w)(?!fish|trout)", r"\1 ", found[0]) if found else None


def species_headers(table: Table, taken: Collection[Header], *, has_catch: bool) -> list[Header]:
    """The longest run of headers that could each be a species' catch.

    Some must name a species or, if no other header holds a catch, there must be three or more, with many zeros.
    """
    runs: list[list[Header]] = [[]]
    for header in table.headers:
        is_sparse = header.zeros > 0 or header.filled < table.rows
        if header not in taken and header.numbers >= 0.9 and (species_in(header.words) or is_sparse):
            runs[-1].append(header)
        else:
            runs.append([])
    named = [run for run in runs if any(species_in(header.words) for header in run)]
    sparse = [[h for h in run if h.filled * (1 - h.zeros) < 0.8 * table.rows and h.lowest >= 0] for run in runs]
    if run := max(named, key=len, default=[]):
        return [header for header in run if species_in(header.words) or any(header in other for other in sparse)]
    return [] if has_catch or len(run := max(sparse, key=len)) < 3 else run


def species_patterns(headers: list[Header], number: str, weight: str) -> dict[str, list[str]]:
    """The value of species_columns: by what the headers begin or end with, or else by whether they hold fractions."""
    units = "|".join(word for unit in family("kg") for word in SPELLINGS[unit])
    found: dict[str, list[str]] = {}
    for name, words in {number: SYNONYMS["numbers"], weight: f"{SYNONYMS['weights']}|{units}"}.items():
        shapes = (rf"(?i)()(?:.+?)((?:[\W_]+(?:{words}))+\W?)", rf"(?i)((?:{words})[\W_]+)(?:.+)()")
        ends = [match for header in headers for shape in shapes if (match := re.fullmatch(shape, header.name))]
        found |= {name: list(dict.fromkeys(f"{match[1]}*{match[2]}" for match in ends))} if ends else {}
    return found or {number if all(header.is_whole for header in headers) else weight: [h.name for h in headers]}


def stated_unit(header: Header, name: str) -> str | None:
    return unit_stated(header.words, unit) if (unit := COLUMNS[name].unit) else None
