"""Fits and stores the profiles and the retrospective. A run that fails is named, and has no numbers."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.delay_difference.goodness import likelihood_rows
from fishhouse.analysis.methods.delay_difference.population.dynamics import Array
from fishhouse.analysis.methods.delay_difference.population.fit import Fit, fit
from fishhouse.analysis.methods.delay_difference.profiles import Variant, variants
from fishhouse.analysis.methods.delay_difference.quantities import REFERENCE_POINTS, fox_years, quantities
from fishhouse.analysis.methods.delay_difference.settings import Settings
from fishhouse.common.progress import track


def write_profiles(run: Run, settings: Settings, base: Fit, years: Array) -> None:
    """Run 0 is the base fit."""
    others = list(variants(base.model, settings.profiles))
    fits = [(Variant("base", base.model), base), *((other, fit(other.model)) for other in track(others, "Profiles"))]
    runs, terms, trends = [], [], []
    for number, (variant, found) in enumerate(fits):
        runs.append({"run": number, **vars(variant), "failure": found.failure and str(found.failure)})
        if not found.failure:
            terms += [{"run": number, **term} for term in likelihood_rows(found)]
            trends.append(_trend(found, settings, years).assign(run=number))
    run.write("profile_runs", runs)
    run.write("profile_likelihood", terms)
    run.write("profile_annual", pd.concat(trends))


def write_retrospective(run: Run, settings: Settings, base: Fit, years: Array) -> None:
    """Peel 0 is the base fit."""
    trends = [_trend(base, settings, years).assign(peel=0)]
    for peel in track(range(1, settings.retrospective + 1), "Retrospective"):
        found = fit(base.model.peeled(peel))
        if found.failure:
            run.find("peel_failed", years=[years[-1] - peel], failure=found.failure)
        else:
            trends.append(_trend(found, settings, years[:-peel]).assign(peel=peel))
    run.write("retrospective", pd.concat(trends) if settings.retrospective else [])


def write_windows(run: Run, settings: Settings, base: Fit, years: Array) -> None:
    """The Fox curve from the year used, from the catch's first year and from the surveys', each once."""
    rows: dict[int, dict[str, object]] = {}
    for start in (base.model.fox_from, 0, None):
        model = replace(base.model, fox_from=start)
        first, values = years[fox_years(model).start], quantities(model, base.stock, settings.fmsy_scale)
        last = {name: values[name][-1, 0] for name in (*REFERENCE_POINTS, "b_ratio", "f_ratio")}
        rows.setdefault(first, {"first_year": first, "used": not rows, **last})
    run.write("fox_fits", list(rows.values()))


def _trend(found: Fit, settings: Settings, years: Array) -> pd.DataFrame:
    values = quantities(found.model, found.stock, settings.fmsy_scale)
    return pd.DataFrame({"year": years} | {name: np.resize(value, len(years)) for name, value in values.items()})
