"""Builds survey_index. The arithmetic is in sql/survey_index; only the bootstrap is Python."""

from collections.abc import Iterator
from typing import Any

from fishhouse.analysis.engine.groups import split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.survey_index.bootstrap import bootstrap_means, percentile_limits
from fishhouse.analysis.methods.survey_index.cautions import warn_of_weaknesses
from fishhouse.analysis.methods.survey_index.fish import bind_fish, check_fish
from fishhouse.analysis.methods.survey_index.settings import Settings
from fishhouse.common.errors import DataError
from fishhouse.common.progress import track


def build(run: Run, settings: Settings) -> None:
    _check_inputs(run, settings)
    run.bind(day_starts=settings.day_hours[0], day_ends=settings.day_hours[1])
    bind_fish(run, settings)
    run.write("calibration_factors", list(_calibration_factors(settings)))
    run.require_rows("zero_filled_tows", "tows")
    run.write("bootstrap_limits", list(_bootstrap_limits(run, settings.bootstrap)) if settings.bootstrap else [])
    warn_of_weaknesses(run, settings)
    if settings.lengths:
        check_fish(run, settings)


def _check_inputs(run: Run, settings: Settings) -> None:
    run.require_value("catch", "species", settings.species)
    if not run.has_values("input_catch", settings.measure):
        raise DataError(
            f"The input catch has no {settings.measure}. Map its header under the source's columns key, "
            "or change measure."
        )
    if settings.per == "km2" and not run.has_values("input_tows", "swept_km2"):
        raise DataError("per = \"km2\" needs each tow's swept_km2. Map its header under the source's columns key.")
    for calibration in settings.calibration:
        if calibration.vessel:
            run.require_value("tows", "vessel", calibration.vessel)


def _calibration_factors(settings: Settings) -> Iterator[dict[str, Any]]:
    for position, calibration in enumerate(settings.calibration, start=1):
        first_year, last_year = calibration.years or (None, None)
        yield {"position": position, "first_year": first_year, "last_year": last_year, **dict(calibration)}


def _bootstrap_limits(run: Run, replicates: int) -> Iterator[dict[str, Any]]:
    surveys = list(split(run.frame("resampled_tows"), [*run.by, "year"]))
    for survey, tows in track(surveys, "Bootstrap"):
        catch, stratum, share = (tows[column].to_numpy() for column in ("catch", "stratum", "area_share"))
        lci, uci = percentile_limits(bootstrap_means(catch, stratum, share, replicates, run.random(*survey.values())))
        yield {**survey, "lci": lci, "uci": uci}
