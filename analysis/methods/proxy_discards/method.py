"""Builds proxy_discards. All of the arithmetic is in sql/proxy_discards."""

from sqlglot import exp

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.proxy_discards.cautions import warn_of_weaknesses
from fishhouse.analysis.methods.proxy_discards.settings import FEW_FISH, FEW_SHARE, Settings
from fishhouse.common.errors import DataError
from fishhouse.common.phrases import year_ranges


def build(run: Run, settings: Settings) -> None:
    first, last = settings.ratio_years or (None, None)
    run.bind(ratio_first=first, ratio_last=last, few_fish=FEW_FISH, few_share=FEW_SHARE)
    _bind_previous(run, settings)
    run.require_rows("input_donor", "donor")
    _check_surveys(run, settings)
    warn_of_weaknesses(run, settings)


def _bind_previous(run: Run, settings: Settings) -> None:
    """The previous series is compared in whichever of the `by` columns it has, and in its landings if it has them."""
    columns = run.columns("input_previous")
    run.bind_columns(compared_columns=[name for name in settings.by if name in columns])
    run.bind(previous_landings=exp.column("landings") if "landings" in columns else None)


def _check_surveys(run: Run, settings: Settings) -> None:
    totals = run.frame("survey_totals")
    for survey in ("target", "donor"):
        years = totals.year[totals.survey == survey]
        if years.empty:
            run.excluded = run.exclusions()
            raise DataError(f"No row of the input {survey} can be used. {run.explain_exclusions(survey)}")
        needed = survey == "donor" or settings.approach == "superratio"
        if needed and not run.has_values(f"input_{survey}", "discards_n"):
            raise DataError(f"The input {survey} has no discards_n. Map its header under the source's columns key.")
        if settings.ratio_years and not years.between(*settings.ratio_years).any():
            raise DataError(
                f"ratio_years = {list(settings.ratio_years)} lies outside the input {survey}, which covers "
                f"{year_ranges(years)}. Choose years that both surveys have."
            )
