"""What a reader of a survey index should be warned of."""

import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.survey_index.settings import Settings
from fishhouse.common.phrases import counted, in_group, listed, year_ranges

FEWEST_REPLICATES = 40
SINGLE_TOW_EFFECT = {
    "zero": "Such a stratum adds nothing to the variance, which is therefore too low.",
    "average": "Such a stratum is given the mean variance contribution of the others, but is fixed in the bootstrap.",
}


def warn_of_weaknesses(run: Run, settings: Settings) -> None:
    missed, records, swept = (run.frame(step) for step in ("missed_strata", "tow_records", "swept_area"))
    for group, annual in run.groups("annual"):
        _warn_of_thin_sampling(run, settings, group, annual, rows_of(missed, group))
        _warn_of_empty_years(run, group, annual)
        _warn_of_tow_records(run, group, rows_of(records, group), annual)
        if settings.measure == "weight_kg":
            _warn_of_swept_area(run, settings, group, rows_of(swept, group))
    if 0 < settings.bootstrap < FEWEST_REPLICATES:
        run.warn(f"95% limits from fewer than {FEWEST_REPLICATES} replicates are too narrow. Raise bootstrap.")
    for factor in run.rows("calibration"):
        if not factor["tows"]:
            run.warn(f"Calibration factor {factor['position']} ({factor['factor']:g}) applies to no tow that was used.")


def _warn_of_thin_sampling(
    run: Run, settings: Settings, group: Group, annual: pd.DataFrame, missed: pd.DataFrame
) -> None:
    if len(years := annual.year[annual.single_tow_strata > 0]):
        effect = SINGLE_TOW_EFFECT[settings.single_tow_variance]
        run.warn(f"At least one stratum has a single tow in {year_ranges(years)}{in_group(group)}. {effect}")
    if len(years := annual.year[annual.single_tow_strata == annual.strata]):
        run.warn(f"No stratum has two tows in {year_ranges(years)}{in_group(group)}, so there is no CV and no limits.")
    if len(missed):
        strata = sorted(set(missed.stratum))
        run.warn(
            f"{'Stratum' if len(strata) == 1 else 'One or more of the strata'} {listed(strata)} had no usable tow in "
            f"{year_ranges(missed.year)}{in_group(group)}. The index then describes only the sampled strata, which "
            f"cover as little as {annual.area_covered.min():.1%} of the design's area."
        )


def _warn_of_empty_years(run: Run, group: Group, annual: pd.DataFrame) -> None:
    if gaps := set(range(annual.year.min(), annual.year.max())) - set(annual.year):
        run.warn(f"There is no usable tow, and so no index, in {year_ranges(gaps)}{in_group(group)}.")
    if len(years := annual.year[annual.value == 0]):
        run.warn(f"No tow caught the species in {year_ranges(years)}{in_group(group)}: the index is 0 and has no CV.")


def _warn_of_tow_records(run: Run, group: Group, records: pd.DataFrame, annual: pd.DataFrame) -> None:
    if len(years := records.year[records.seasons > 1]):
        run.warn(
            f"Tows from different seasons are pooled in {year_ranges(years)}{in_group(group)}. "
            'For an index of each, set by = ["season"].'
        )
    if 0 < (untimed := records.tows_without_time.sum()) < annual.tows.sum():
        run.warn(f"The day ratio counts {counted(untimed, 'tow')} with no start time{in_group(group)} as not by day.")


def _warn_of_swept_area(run: Run, settings: Settings, group: Group, swept: pd.DataFrame) -> None:
    if swept.tow_km2.isna().all():
        return
    if settings.swept_km2 is None and len(years := swept.year[swept.tows_without_swept_area > 0]):
        run.warn(
            f"Some tows in {year_ranges(years)}{in_group(group)} have no swept area. The biomass uses the mean of "
            "the year's other tows, and is missing where there is none."
        )
    if swept.day_adjustment.isna().all():
        run.warn(f"No year{in_group(group)} has a day ratio, so the day-adjusted biomass cannot be estimated.")
