"""Builds catch_at_age. The arithmetic is in sql/catch_at_age; only the smooth key and its errors are Python."""

from fishhouse.analysis.engine.blanks import first_blank
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.catch_at_age.cautions import find_weaknesses
from fishhouse.analysis.methods.catch_at_age.growth_curves import curves_of_strata
from fishhouse.analysis.methods.catch_at_age.settings import Settings, without_region
from fishhouse.analysis.methods.catch_at_age.smooth_keys import write_smooth_keys


def build(run: Run, settings: Settings) -> None:
    _bind(run, settings)
    run.require_rows("measured", "fish")
    run.require_rows("key_counts", "aged")
    run.write("stratum_curves", list(curves_of_strata(run, settings)))
    if settings.key == "smooth":
        write_smooth_keys(run, settings)
    else:
        run.write("smooth_key", [])
        run.write("smooth_variances", [])
    find_weaknesses(run, settings)


def _bind(run: Run, settings: Settings) -> None:
    """The `wide` lists are what is left of `by` and `key_by` in the all-regions result."""
    run.bind_columns(
        stratum_columns=settings.strata,
        key_columns=settings.key_by,
        wide_columns=without_region(settings.by),
        wide_key_columns=without_region(settings.key_by) if settings.has_pooled_key else settings.key_by,
    )
    run.bind(
        has_regions=settings.has_regions,
        has_pooled_key=settings.has_pooled_key,
        blank_key_column=first_blank(settings.key_by),
    )
