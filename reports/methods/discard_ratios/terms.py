"""The words for what a discard analysis estimates, and how."""

from dataclasses import dataclass

from fishhouse.analysis.methods.discard_ratios.settings import Settings
from fishhouse.common.phrases import listed
from fishhouse.reports.kit.wording import plain_name, setting, species_name

ESTIMATORS = {"aggregate": "aggregate", "kept_all": "kept-all", "geometric": "geometric", "log_ratio": "log-ratio"}
CELL_WORDS = {"half": "half-year", "trip_class": "trip class"}


@dataclass(frozen=True)
class Terms:
    """`of_species` follows a noun, and is empty if no species is named. `classes` is a sentence, or empty."""

    species: str
    of_species: str
    origin: str
    ratios: str
    kept: str
    cells: str
    classes: str


def terms_of(settings: Settings) -> Terms:
    named = species_name(settings)
    species = named or "the species"
    classes, named_estimator = "", settings.observer or settings.estimator != "aggregate"
    if settings.size_split_lb and "trip_class" in settings.cells:
        classes = f"A small trip kept at most {setting(settings.size_split_lb)} lb of {species}, and a large one more."
    return Terms(
        species=species,
        of_species=f" of {species}" if named else "",
        origin=settings.observer_name if settings.observer else "supplied ratios",
        ratios=f"{ESTIMATORS[settings.estimator] if named_estimator else 'supplied'} discard ratios",
        kept="all species" if settings.estimator == "kept_all" else species,
        cells=listed(["year", *(CELL_WORDS.get(name, plain_name(name)) for name in settings.cells)]),
        classes=classes,
    )
