"""The words for what a proxy analysis estimates, and from what."""

from dataclasses import dataclass

from fishhouse.analysis.methods.proxy_discards.settings import Settings
from fishhouse.reports.kit.wording import setting, species_name

APPROACHES = {"superratio": "superratio", "donor_rate": "donor-rate"}


@dataclass(frozen=True)
class Terms:
    """`of_species` follows a noun, and is empty if no species is named. The fleets' names follow "the".

    `mortality` is a sentence to end a caption with, or empty.
    """

    of_species: str
    target: str
    donor: str
    approach: str
    mortality: str


def terms_of(settings: Settings) -> Terms:
    species = species_name(settings)
    of_species = f" of {species}" if species else ""
    dead = settings.discard_mortality
    mortality = "" if dead is None else f" Dead discards assume a mortality of {setting(100 * dead)}%."
    return Terms(of_species, settings.target_name, settings.donor_name, APPROACHES[settings.approach], mortality)
