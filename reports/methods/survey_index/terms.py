"""The words for what a survey index measures."""

from dataclasses import dataclass

from fishhouse.analysis.methods.survey_index.settings import Settings
from fishhouse.reports.kit.wording import species_name

SAMPLING_APPENDIX = "Survey sampling and design"


@dataclass(frozen=True)
class Terms:
    species: str
    quantity: str
    unit: str
    per: str


def terms_of(settings: Settings) -> Terms:
    quantity, unit = ("weight", "kg") if settings.measure == "weight_kg" else ("number", "fish")
    per = "per km²" if settings.per == "km2" else "per tow"
    return Terms(species_name(settings), quantity, f"{unit} {per}", per)
