"""What a reader of catch at age should be warned of."""

import json

import pandas as pd

from fishhouse.analysis.engine.groups import split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.catch_at_age.settings import Settings
from fishhouse.analysis.screening.fish_checks import warn_of_doubtful_fish, warn_of_mixed_length_types
from fishhouse.common.phrases import counted, in_group, listed, year_ranges
from fishhouse.common.quoting import text

MOST_PLACES = 5
NOTABLE_SHARE = 0.1


def warn_of_weaknesses(run: Run, settings: Settings) -> None:
    _warn_of_inputs(run, settings)
    cells = run.frame("cell_samples")
    _warn_of_key(run, settings, cells[~cells.all_regions])
    if settings.growth:
        _warn_of_curves(run, cells[~cells.all_regions])
    if isinstance(settings.growth, str) and settings.age_rounding == "nearest" and _has_offset(run, settings.growth):
        run.warn(
            f"The curves of {settings.growth} were fitted to ages with an age_offset, so rounding to the nearest age "
            'puts fish caught late in the year in the next age class. Set age_rounding = "down".'
        )


def _warn_of_inputs(run: Run, settings: Settings) -> None:
    warn_of_doubtful_fish(run, "fish")
    if settings.aged != settings.fish or settings.where:
        warn_of_doubtful_fish(run, "aged")
    warn_of_mixed_length_types(run, ["fish", "aged"], within=settings.key_by)
    [facts] = run.rows("length_and_age_checks")
    if facts["fractional_ages"]:
        run.warn(f"The key rounds down the fractional age in {counted(facts['fractional_ages'], 'row')} of aged.")
    if not 0.2 < facts["length_ratio"] < 5:
        run.warn("The median lengths of fish and aged differ more than fivefold. Check the units key of both sources.")


def _warn_of_key(run: Run, settings: Settings, cells: pd.DataFrame) -> None:
    if len(keyless := cells[cells.keyless > 0]):
        run.warn(
            f"Some measured fish in {_places(run, keyless)} have no key, as no aged fish shares their "
            f"{listed(settings.key_by)}. They are counted as unassigned."
        )
    if len(gaps := cells[cells.unassigned > cells.keyless]):
        fix = 'Widen class_mm, or set key = "smooth".' if settings.key == "classes" else "It needs aged fish there."
        run.warn(
            f"Some measured fish in {_places(run, gaps)} are in length classes that the key does not cover. They are "
            f"counted as unassigned, and the key's percentages are those of the other fish. {fix}"
        )
    if len(thin := cells[cells.thinly_aged > NOTABLE_SHARE * cells.fish]):
        effect = "are too small" if settings.key == "classes" else "rest on the shape of the model"
        run.warn(
            f"Over {NOTABLE_SHARE:.0%} of the measured fish in {_places(run, thin)} are in length classes with fewer "
            f"than five aged fish, where the key's standard errors {effect}."
        )


def _warn_of_curves(run: Run, cells: pd.DataFrame) -> None:
    if len(lacking := cells[cells.beyond_curve.isna()]):
        run.warn(
            f"Some measured fish in {_places(run, lacking)} have no growth curve, so there is no von Bertalanffy "
            "result there. Give a curve for their group, or one for all fish."
        )
    if len(beyond := cells[cells.beyond_curve > NOTABLE_SHARE * cells.fish]):
        run.warn(
            f"Over {NOTABLE_SHARE:.0%} of the measured fish in {_places(run, beyond)} are longer than the growth curve "
            "ever gets. Inverting it puts them in the plus group, whatever their age."
        )
    if (cells.beyond_curve > 0.9 * cells.fish).all():
        run.warn("Nearly all fish are longer than the growth curve. Check that its linf is in millimeters.")


def _places(run: Run, cells: pd.DataFrame) -> str:
    """1990–1995 (region EAST); 1991 (region WEST)."""
    places = [f"{year_ranges(rows.year)}{in_group(group)}" for group, rows in split(cells, run.by)]
    if len(places) > MOST_PLACES:
        places[MOST_PLACES - 1 :] = [f"and {len(places) - MOST_PLACES + 1} more groups"]
    return "; ".join(places)


def _has_offset(run: Run, analysis: str) -> bool:
    query = f"SELECT settings FROM meta.settings WHERE kind = 'analysis' AND lower(name) = lower({text(analysis)})"
    return any(json.loads(found).get("age_offset") not in (None, "0") for (found,) in run.db.execute(query).fetchall())
