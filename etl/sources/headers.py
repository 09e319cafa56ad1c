"""How the headers of files are compared, and how they become column names."""

import re
import unicodedata
from functools import lru_cache

from fishhouse.etl.kinds import Column
from fishhouse.etl.kinds.units import SPELLINGS, family


@lru_cache(4096)
def header_key(header: str) -> str:
    """What is left of a header without case, space and punctuation: "Trip ID" and TRIP_ID have the same key."""
    plain = unicodedata.normalize("NFKC", header).casefold()
    return re.sub(r"[\W_]+", "", plain) or plain.strip()


def snake_case(header: str) -> str:
    """A header as a column name: "Total Catch (A+B1)" is total_catch_a_b1."""
    return re.sub(r"[\W_]+", "_", unicodedata.normalize("NFKC", header).lower()).strip("_") or "column"


def unit_stated(header: str, like: str) -> str | None:
    """The unit that a header ends in, if it measures the same thing as `like`: lb for POUNDS or for Weight (lbs)."""
    words = f"_{snake_case(header)}"
    return next((unit for unit in family(like) for word in SPELLINGS[unit] if words.endswith(f"_{word}")), None)


def in_words(column: Column) -> str:
    """What a paper calls a canonical column: the depth, for depth_m."""
    doc = re.split(r" \(|[,;:]", column.doc)[0]
    return doc[0].lower() + doc[1:] if doc.startswith(("The ", "How ", "Whether ")) else f"the {doc.lower()}"


def unused(name: str, taken: set[str]) -> str:
    """The name, numbered if it is taken already. It is then added to those taken, which are in lower case."""
    found, number = name, 1
    while found.lower() in taken:
        number += 1
        found = f"{name}_{number}"
    taken.add(found.lower())
    return found
