"""Files with a column for each species: which header holds which species, so that each can become a row."""

import re

from fishhouse.common.errors import suggest
from fishhouse.etl.kinds import canonical_code
from fishhouse.etl.sources.faults import Problems
from fishhouse.etl.sources.headers import header_key
from fishhouse.etl.sources.raw import RawColumn


def by_species(problems: Problems, name: str, patterns: list[str], columns: list[RawColumn]) -> dict[str, RawColumn]:
    """The column that holds `name` for each species. A header is the species, or else the * of its pattern is."""
    found: dict[str, RawColumn] = {}
    for pattern in patterns:
        matches = [(species, column) for column in columns if (species := _species(pattern, column.header))]
        if not matches:
            advice = suggest(pattern, [column.header for column in columns])
            problems.error(f'{problems.section} species_columns.{name}: no unused header matches "{pattern}". {advice}')
        for species, column in matches:
            if found.setdefault(canonical_code(species), column) is not column:
                problems.error(
                    f'{problems.section} species_columns.{name}: two columns are of the species "{species}". '
                    "Rename or remove one of them."
                )
    return found


def _species(pattern: str, header: str) -> str | None:
    before, star, after = pattern.partition("*")
    if not star:
        return header if header_key(header) == header_key(pattern) else None
    before, after = (r"[\W_]+".join(re.split(r"[\W_]+", words)) for words in (before, after.rstrip(")] ")))
    match = re.fullmatch(rf"{before}(.+?){after}" + r"[)\]]?" * bool(after), header, re.IGNORECASE)
    return match[1].strip() if match else None
