"""Builds delay_difference: screens the series in SQL, fits the model, and stores the fit with its uncertainty."""

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.delay_difference import bootstrap
from fishhouse.analysis.methods.delay_difference.cautions import explain_failure, warn_of_weaknesses
from fishhouse.analysis.methods.delay_difference.comparisons import write_profiles, write_retrospective, write_windows
from fishhouse.analysis.methods.delay_difference.data import read_model
from fishhouse.analysis.methods.delay_difference.goodness import likelihood_rows, residual_rows
from fishhouse.analysis.methods.delay_difference.parameters import parameter_rows
from fishhouse.analysis.methods.delay_difference.population.dynamics import Array
from fishhouse.analysis.methods.delay_difference.population.fit import START_SIZES, Fit, fit
from fishhouse.analysis.methods.delay_difference.quantities import REFERENCE_POINTS, fox_years, production
from fishhouse.analysis.methods.delay_difference.settings import Growth, Settings
from fishhouse.analysis.methods.delay_difference.uncertainty import Estimate, estimates
from fishhouse.common.errors import DataError
from fishhouse.common.progress import track


def build(run: Run, settings: Settings) -> None:
    run.bind(**(dict(settings.growth) if isinstance(settings.growth, Growth) else {"k": None, "j": None}))
    run.write("survey_settings", [dict(survey) | {"survey": survey.name} for survey in settings.surveys])
    model, first_year = read_model(run, settings)
    base = fit(model)
    if base.failure:
        raise DataError(explain_failure(base, first_year))
    years = first_year + np.arange(model.years)
    replicates = _replicates(run, settings, base)
    found = estimates(base, replicates, settings.fmsy_scale)
    _write_fit(run, base, found, years)
    _write_uncertainty(run, settings, found, years)
    _write_convergence(run, base, replicates)
    write_windows(run, settings, base, years)
    write_profiles(run, settings, base, years)
    write_retrospective(run, settings, base, years)
    warn_of_weaknesses(run, settings, base)


def _replicates(run: Run, settings: Settings, base: Fit) -> Array:
    if not settings.bootstrap:
        return base.theta[:0]
    offsets = bootstrap.draw_offsets(base, settings.bootstrap, settings.resample, run.random())
    return np.vstack([bootstrap.refit(base, batch) for batch in track(bootstrap.batches(base, offsets), "Bootstrap")])


def _write_fit(run: Run, base: Fit, found: dict[str, Estimate], years: Array) -> None:
    values = {name: estimate.value for name, estimate in found.items()}
    fitted = years[fox_years(base.model)]
    reference = {name: values.pop(name)[0] for name in REFERENCE_POINTS}
    run.write("reference", [reference | {"first_year": fitted.min(), "last_year": fitted.max()}])
    deviations = np.append(np.nan, base.model.recruitment_deviations(base.theta, base.stock))
    extras = {"year": years, "production_mt": production(base.stock)[:, 0], "recruitment_deviation": deviations}
    run.write("trajectory", pd.DataFrame(values | extras))
    run.write("parameters", list(parameter_rows(base, years[0])))
    run.write("likelihood", list(likelihood_rows(base)))
    run.write("predictions", residual_rows(base, years[0]))


def _write_uncertainty(run: Run, settings: Settings, found: dict[str, Estimate], years: Array) -> None:
    frames = []
    for name, estimate in found.items():
        lci, uci = estimate.limits
        columns = {"quantity": name, "year": np.nan if name in REFERENCE_POINTS else years, "estimate": estimate.value}
        columns |= {"se": estimate.se, "cv": estimate.cv, "lci": lci, "uci": uci, "median": estimate.median}
        frames.append(pd.DataFrame(columns | {"limits_from": "bootstrap" if estimate.from_bootstrap else "delta"}))
    run.write("estimates", pd.concat(frames).dropna(subset="estimate"))
    overfished = 1 - found["b_ratio"].chance_above(settings.overfished_below)
    run.write("risks", [{"p_overfished": overfished, "p_overfishing": found["f_ratio"].chance_above(1)}])
    last = pd.DataFrame({name: estimate.draws[-1] for name, estimate in found.items()})
    run.write("bootstrap", last.assign(replicate=last.index + 1, year=years[-1], converged=last.f.notna()))


def _write_convergence(run: Run, base: Fit, replicates: Array) -> None:
    surveys = base.model.fitted_surveys
    row = {
        "parameters": base.model.size + sum(survey.design.shape[1] for survey in surveys),
        "observations": sum(len(survey.at) for survey in surveys),
        "largest_gradient": base.largest_gradient,
        "least_curvature": np.linalg.eigvalsh(base.hessian)[0],
        "starts": len(START_SIZES),
        "starts_agreeing": base.starts_agreeing,
        "replicates": len(replicates),
        "replicates_failed": np.isnan(replicates[:, 0]).sum(),
    }
    run.write("convergence", [row])
