"""How the headers of files are compared, and how they become column names."""

import re
import unicodedata


def header_key(header: str) -> str:
    """What is left of a header without case, space and punctuation: "Trip ID" and TRIP_ID have the same key."""
    plain = unicodedata.normalize("NFKC", header).casefold()
    return re.sub(r"[\W_]+", "", plain) or plain.strip()


def snake_case(header: str) -> str:
    """A header as a column name: "Total Catch (A+B1)" is total_catch_a_b1."""
    return re.sub(r"[\W_]+", "_", unicodedata.normalize("NFKC", header).lower()).strip("_") or "column"


def unused(name: str, taken: set[str]) -> str:
    """The name, numbered if it is taken already. It is then added to those taken, which are in lower case."""
    found, number = name, 1
    while found.lower() in taken:
        number += 1
        found = f"{name}_{number}"
    taken.add(found.lower())
    return found
