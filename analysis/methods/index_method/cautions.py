"""What a reader of the index method's results should be warned of."""

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.index_method.settings import Settings


def warn_of_weaknesses(run: Run, settings: Settings) -> None:
    survey = settings.index_name or "survey"
    _warn_of_lost_years(run, survey, settings.lags)
    _warn_of_the_fit(run, survey, settings.bootstrap)


def _warn_of_lost_years(run: Run, survey: str, lags: int) -> None:
    series, annual = run.frame("series"), run.frame("annual")
    within = series[series.year.between(annual.year.min(), annual.year.max())]
    if len(years := within.year[within["index"].isna()]):
        run.find("index_gap", years=years, survey=survey, lags=lags)
    if len(years := within.year[within.catch_mt.isna()]):
        run.find("catch_gap", years=years)
    coded = run.db.execute(f"SELECT year FROM {run.relation('input_catch')} WHERE value < 0").fetchall()
    if ends := {year for (year,) in coded} & set(series.year[series["index"].notna()]) - set(within.year):
        run.find("catch_gap", years=ends)
    if len(years := annual.year[(annual.catch_mt == 0) | (annual["index"] == 0)]):
        run.find("zero_in_index_method", years=years, survey=survey)


def _warn_of_the_fit(run: Run, survey: str, replicates: int) -> None:
    [fit], pairs = run.rows("reference"), run.frame("fitted_line")
    if fit["slope"] is None:
        run.find("no_replacement_f", survey=survey, why="the robust regression did not converge")
    elif fit["replacement_f"] is None:
        run.find("no_replacement_f", survey=survey, why="the replacement ratio does not fall as relative F rises")
    elif not pairs.relative_f.min() <= fit["replacement_f"] <= pairs.relative_f.max():
        run.find("replacement_f_extrapolated", survey=survey)
    if fit["failed_replicates"]:
        run.find("index_method_replicates", survey=survey, n=fit["failed_replicates"], total=replicates)
    if fit["replacement_f"] is not None and fit["p"] > 0.05:
        run.find("replacement_f_by_chance", survey=survey, p=fit["p"])
