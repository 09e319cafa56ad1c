"""The words for what a catch rate index measures."""

import re
from dataclasses import dataclass

from fishhouse.analysis.methods.cpue_index.fit_cautions import COMPONENTS as COMPONENTS
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.reports.kit.wording import species_name

COUNTS = {"kept_n": "the number kept", "kept_n+released_n": "the number kept or released", "kept_kg": "the weight kept"}
EFFORTS = {"anglers*hours": "angler-hour", "hours*anglers": "angler-hour", "hours": "hour", "anglers": "angler"}


@dataclass(frozen=True)
class Terms:
    """`effort` is the unit of effort, in the singular. It and `catch` are empty if they are the user's own SQL."""

    species: str
    catch: str
    effort: str
    unit: str


def terms_of(settings: Settings) -> Terms:
    count, effort = (re.sub(r"\s", "", sql).lower() for sql in (settings.count, settings.effort))
    measure = "kg" if count == "kept_kg" else "fish" if count in COUNTS else "catch"
    unit = f"{measure} per {EFFORTS.get(effort, 'unit of effort')}"
    return Terms(species_name(settings), COUNTS.get(count, ""), EFFORTS.get(effort, ""), unit)


def factor_name(term: str) -> str:
    """A factor, interaction or formula as a paper prints it: year × trip type."""
    return term.replace("_", " ").replace(":", " × ")
