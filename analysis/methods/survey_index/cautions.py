"""What a reader of a survey index should be warned of."""

import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.survey_index.settings import Settings
from fishhouse.analysis.screening.joins import find_left_out

FEWEST_REPLICATES = 40
NOTABLE_DENSITY_EFFECT = 0.05
SINGLE_TOW_EFFECT = {
    "zero": "adds nothing to the variance, which is therefore too low",
    "average": "was given the mean variance contribution of the others, but is fixed in the bootstrap",
}


def warn_of_weaknesses(run: Run, settings: Settings) -> None:
    missed, records, swept = (run.frame(step) for step in ("missed_strata", "tow_records", "swept_area"))
    for group, annual in run.groups("annual"):
        _warn_of_thin_sampling(run, settings, group, annual[annual.tows > 0], rows_of(missed, group))
        _warn_of_tow_records(run, settings, group, rows_of(records, group), annual)
        if len(years := annual.year[annual.value == 0]):
            run.find("survey_caught_none", group, years)
        if settings.measure == "weight_kg":
            _warn_of_swept_area(run, settings, group, rows_of(swept, group))
    if 0 < settings.bootstrap < FEWEST_REPLICATES:
        run.find("survey_few_replicates", replicates=settings.bootstrap)
    for factor in run.rows("calibration"):
        if not factor["tows"]:
            run.find("calibration_unused", position=factor["position"], factor=factor["factor"])


def _warn_of_thin_sampling(
    run: Run, settings: Settings, group: Group, annual: pd.DataFrame, missed: pd.DataFrame
) -> None:
    is_bare = annual.single_tow_strata == annual.strata
    if len(years := annual.year[(annual.single_tow_strata > 0) & ~is_bare]):
        run.find("single_tow_stratum", group, years, effect=SINGLE_TOW_EFFECT[settings.single_tow_variance])
    if is_bare.any():
        run.find("no_replicated_stratum", group, annual.year[is_bare])
    if len(missed):
        run.find(
            "strata_missed", group, missed.year, names=sorted(set(missed.stratum)), least=annual.area_covered.min()
        )


def _warn_of_tow_records(
    run: Run, settings: Settings, group: Group, records: pd.DataFrame, annual: pd.DataFrame
) -> None:
    if gaps := set(range(annual.year.min(), annual.year.max())) - set(records.year):
        run.find("survey_gap", group, gaps)
    if len(years := records.year[records.seasons > 1]):
        run.find("seasons_pooled", group, years)
    if 0 < (untimed := records.tows_without_time.sum()) < annual.tows.sum():
        run.find("tows_untimed", group, n=int(untimed))
    counts = records.assign(unknown=records.unknown_tows, records_positive=records.tows_with_species)
    missing = "weighed" if settings.measure == "weight_kg" else "counted"
    find_left_out(run, group, counts, "tow", f"the species was caught but not {missing}")


def _warn_of_swept_area(run: Run, settings: Settings, group: Group, swept: pd.DataFrame) -> None:
    if swept.tow_km2.isna().all():
        return
    if settings.swept_km2 is None and len(years := swept.year[swept.tows_without_swept_area > 0]):
        run.find("swept_area_blank", group, years)
    if len(moved := swept[swept.density_effect.abs() >= NOTABLE_DENSITY_EFFECT]):
        run.find("swept_areas_differ", group, moved.year, most=moved.density_effect.abs().max())
    if swept.day_adjustment.isna().all():
        run.find("no_day_ratio", group)
