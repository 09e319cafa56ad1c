"""What a reader of the index method's results should be warned of."""

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.index_method.settings import Settings
from fishhouse.common.phrases import counted, year_ranges


def warn_of_weaknesses(run: Run, settings: Settings) -> None:
    _warn_of_lost_years(run, settings.lags)
    _warn_of_the_fit(run, settings.bootstrap)


def _warn_of_lost_years(run: Run, lags: int) -> None:
    series, annual = run.frame("series"), run.frame("annual")
    within = series[series.year.between(annual.year.min(), annual.year.max())]
    if len(years := within.year[within["index"].isna()]):
        run.warn(
            f"The index is missing or negative in {year_ranges(years)}. The regression leaves out each such year and "
            f"the {counted(lags, 'year')} after it, which have no replacement ratio."
        )
    if len(years := within.year[within.catch_mt.isna()]):
        run.warn(f"The catch is missing or negative in {year_ranges(years)}, which the regression leaves out.")
    if len(years := annual.year[(annual.catch_mt == 0) | (annual["index"] == 0)]):
        run.warn(
            f"The catch or the index is zero in {year_ranges(years)}. A zero has no logarithm, so the regression "
            "leaves it out; it still counts in the means of the index."
        )


def _warn_of_the_fit(run: Run, replicates: int) -> None:
    [fit], pairs = run.rows("reference"), run.frame("fitted_line")
    if fit["slope"] is None:
        run.warn("The robust regression did not converge, so there is no replacement F.")
    elif fit["replacement_f"] is None:
        run.warn("The replacement ratio does not fall as relative F rises, so there is no replacement F.")
    elif not pairs.relative_f.min() <= fit["replacement_f"] <= pairs.relative_f.max():
        run.warn("The replacement F lies outside the range of relative F that was observed: it is an extrapolation.")
    if fit["failed_replicates"]:
        run.warn(
            f"{fit['failed_replicates']:,} of {replicates:,} bootstrap replicates did not converge or did not slope "
            "down. The limits leave them out, which makes them narrower."
        )
    if fit["replacement_f"] is not None and fit["p"] > 0.05:
        run.warn(
            f"Reshuffled series often give as strong a relation (p = {fit['p']:.2f}), so the replacement F is weak "
            "evidence for a reference point."
        )
