"""Builds index_method. Relative F and the replacement ratio are in sql/index_method; the regression is Python."""

import numpy as np
import pandas as pd
from statsmodels.nonparametric.smoothers_lowess import lowess

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.index_method.cautions import warn_of_weaknesses
from fishhouse.analysis.methods.index_method.randomisation import randomisation_p
from fishhouse.analysis.methods.index_method.regression import bisquare_line, bootstrap_replacement_f, replacement_f
from fishhouse.analysis.methods.index_method.settings import Settings
from fishhouse.common.errors import DataError
from fishhouse.common.phrases import counted

FEWEST_YEARS = 5
SMOOTHED = ("catch_mt", "index", "relative_f", "replacement_ratio")


def build(run: Run, settings: Settings) -> None:
    run.bind(half_window=settings.smoothing // 2)
    pairs = run.frame("log_pairs")
    _require_a_relation(pairs, settings.lags)
    x, y = pairs.log_relative_f.to_numpy(), pairs.log_replacement_ratio.to_numpy()
    intercept, slope = line = bisquare_line(x, y)
    catch, index = run.frame("series")[["catch_mt", "index"]].to_numpy(float).T
    p = randomisation_p(catch, index, settings.lags, settings.smoothing, settings.bootstrap, run.random("test"))
    estimate = float(replacement_f(intercept, slope))
    run.write("regression", [{"intercept": intercept, "slope": slope, "replacement_f": estimate, "p": p}])
    if np.isfinite(estimate):
        replicates = bootstrap_replacement_f(x, y, line, settings.bootstrap, run.random("bootstrap"))
        run.write("bootstrap", [{"replicate": n, "replacement_f": f} for n, f in enumerate(replicates, start=1)])
    else:
        run.write("bootstrap", [])
    run.write("trends", pd.concat([_trend(run.frame("annual"), quantity) for quantity in SMOOTHED]))
    warn_of_weaknesses(run, settings)


def _require_a_relation(pairs: pd.DataFrame, lags: int) -> None:
    if len(pairs) < FEWEST_YEARS:
        raise DataError(
            f"The regression needs {FEWEST_YEARS} years with a catch and an index above zero, each after "
            f"{counted(lags, 'year')} of unbroken index, and has {len(pairs)}. Give longer series, or lower lags."
        )
    if min(np.ptp(pairs.log_relative_f), np.ptp(pairs.log_replacement_ratio)) < 1e-9:
        raise DataError("Relative F or the replacement ratio never varies. Check the inputs catch and index.")


def _trend(annual: pd.DataFrame, quantity: str) -> pd.DataFrame:
    known = annual.dropna(subset=quantity)
    share = min(max(0.3, FEWEST_YEARS / len(known)), 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        smooth = lowess(known[quantity], known.year.astype(float), frac=share, return_sorted=False)
    return pd.DataFrame({"quantity": quantity, "year": known.year, "value": smooth})
