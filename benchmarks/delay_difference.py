"""A delay-difference fit and 1,000 bootstrap refits, for a simulated stock with 38 years of catch and four surveys.

`python -m benchmarks.delay_difference` times the fit and the refits alone, without the run around them.
"""

import time
from pathlib import Path

import numpy as np
import pandas as pd

from fishhouse.analysis.methods.delay_difference import bootstrap
from fishhouse.analysis.methods.delay_difference.population.dynamics import Biology
from fishhouse.analysis.methods.delay_difference.population.fit import fit
from fishhouse.analysis.methods.delay_difference.population.model import Model, lognormal_sd
from fishhouse.analysis.methods.delay_difference.population.surveys import Survey
from fishhouse.examples.forage_stock.simulate import FIRST_YEAR, J, K, M, available, simulate_stock

SURVEYS = {  # what it sees, its timing, its first year from 0, and its q
    "winter": ("older", 0.13, 27, 2e-4),
    "spring": ("older", 0.26, 3, 1e-4),
    "fall_recruits": ("recruits", 0.78, 3, 2e-4),
    "fall_older": ("older", 0.78, 3, 3e-4),
}
PROJECT = f"""
[sources]
catch = {{ kind = "table", files = "simulated_catch.csv", simulated = true }}
surveys = {{ kind = "table", files = "simulated_surveys.csv", simulated = true }}

[analyses.model]
method = "delay_difference"
catch = "catch"
natural_mortality = {M}
growth = {{ k = {K}, j = {J} }}
resample = "surveys"
"""
SURVEY = """
[[analyses.model.surveys]]
name = "{0}"
index = "SELECT year, value, cv FROM surveys WHERE survey = '{0}'"
ages = "{1}"
timing = {2}
"""
ANSWER = "SELECT year, average_biomass_mt, f FROM model.annual"
TOLERANCE = 1e-3


def simulate(seed: int = 1, cv: float = 0.3) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The true stock, and its surveys."""
    random, years = np.random.default_rng(seed), 38
    f = np.interp(np.arange(years), [0, 12, 24, 37], [0.05, 0.9, 0.2, 0.5]) * random.lognormal(0, 0.3, years)
    stock = simulate_stock(random.lognormal(np.log(18_000), 0.7, years), f)
    surveys = []
    for name, (sees, timing, first, q) in SURVEYS.items():
        value = q * available(stock, sees, timing) * random.lognormal(0, np.sqrt(np.log1p(cv**2)), years)
        surveys.append(pd.DataFrame({"survey": name, "year": stock.year, "value": value, "cv": cv})[first:])
    return stock, pd.concat(surveys)


def write_project(folder: Path, scale: float = 1) -> None:
    stock, surveys = simulate()
    stock[["year"]].assign(value=stock.catch).to_csv(folder / "simulated_catch.csv", index=False)
    surveys.to_csv(folder / "simulated_surveys.csv", index=False)
    replicates = f"bootstrap = {max(round(1000 * scale), 20)}\n"
    listed = "".join(SURVEY.format(name, *survey) for name, survey in SURVEYS.items())
    (folder / "fishhouse.toml").write_text(PROJECT + replicates + listed)


def time_fits() -> None:
    model = model_of(*simulate())
    started = time.perf_counter()
    base = fit(model)
    fitted = time.perf_counter()
    offsets = bootstrap.draw_offsets(base, 1000, "all", np.random.default_rng(1))
    failed = sum(np.isnan(bootstrap.refit(base, batch)[:, 0]).sum() for batch in bootstrap.batches(base, offsets))
    print(f"One fit, with its starts and Hessian: {fitted - started:.2f} s")
    print(f"1,000 refits, of which {failed} failed: {time.perf_counter() - fitted:.1f} s")


def model_of(stock: pd.DataFrame, surveys: pd.DataFrame) -> Model:
    fitted = []
    for name, rows in surveys.groupby("survey"):
        at, sd = rows.year.to_numpy() - FIRST_YEAR, lognormal_sd(rows.cv.to_numpy())
        fitted.append(Survey(name, *SURVEYS[name][:2], at, np.log(rows.value.to_numpy()), sd, covariates={}))
    return Model(stock.catch.to_numpy(), tuple(fitted), Biology(M, np.exp(-K), J))


if __name__ == "__main__":
    time_fits()
