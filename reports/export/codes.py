"""Stock Synthesis's codes for the part of the catch and the sex, and the levels of a group that plainly name one."""

import re
from collections.abc import Mapping

from fishhouse.analysis.engine.groups import Group

PARTITIONS = {"all": 0, "discarded": 1, "kept": 2}
SEXES = {"combined": 0, "female": 1, "male": 2}
_PARTITION_WORDS = {"discarded": r"discard(s|ed)?|released?", "kept": r"kept|retained|landed|landings"}
_SEX_WORDS = {"female": r"f|females?", "male": r"m|males?", "combined": r"u|unknown|unsexed"}


def partition_of(group: Group) -> str | None:
    return next(filter(None, (_meaning(level, _PARTITION_WORDS) for level in group.values())), None)


def sex_of(group: Group) -> str | None:
    """None for a number too, since agencies disagree on which sex is 1."""
    return _meaning(group["sex"], _SEX_WORDS) if "sex" in group else "combined"


def _meaning(level: object, words: Mapping[str, str]) -> str | None:
    return next((name for name, said in words.items() if re.fullmatch(said, str(level).strip().lower())), None)
