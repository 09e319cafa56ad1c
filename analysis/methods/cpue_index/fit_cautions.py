"""What one group's fitted models give cause to say. findings.toml has the wording."""

from functools import partial

import numpy as np

from fishhouse.analysis.fitting.mixed import MixedFit
from fishhouse.analysis.methods.cpue_index.cautions import Find
from fishhouse.analysis.methods.cpue_index.count_models import CountModel
from fishhouse.analysis.methods.cpue_index.models import Model, Term, formula
from fishhouse.analysis.methods.cpue_index.selection import ALIASED, DROPPED, ENTERED, WOULD_ENTER
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.analysis.methods.cpue_index.standardize import Part, Standardized
from fishhouse.analysis.methods.cpue_index.year_means import confounded_with_year, cut_off_years

COMPONENTS = {
    "binomial": "proportion positive",
    "positive": "positive catch rate",
    "count": "count",
    "zero": "excess zero",
}
RIVAL_MAXIMUM = (1e-3, 2)  # how far below the best log-likelihood another maximum is distinct, yet plausible


def find_in_fits(result: Standardized, settings: Settings, find: Find) -> None:
    """`find` has the group already."""
    records = next(iter(result.parts.values())).component
    if fixed := records.fixed_by_year(result.candidates):
        find("factor_fixed_by_year", names=fixed)
    if short := [name for name, df in settings.covariates.items() if records.curves[name].df < df]:
        find("spline_knots_tied", names=short)
    for part in result.parts.values():
        in_part = partial(find, model=COMPONENTS[part.name])
        _find_in_search(part, find, in_part)
        if not part.model:
            in_part("index_model_failed", failure=part.failure, formula=part.formula)
            continue
        _find_separation(result, part.model, find)
        _find_missing_years(result, part, part.model, in_part)
        _find_in_final_fit(part.model, in_part)
        if part.margins != (settings.margins if part.name == "positive" else "equal"):
            in_part("observed_margins_used")
    if len(years := result.years[np.isfinite(result.index.value) & np.isnan(result.index.cv)]):
        find("index_without_cv", years=years)
    if np.isnan(result.correlation):
        find("component_correlation_unknown")


def _find_in_search(part: Part, find: Find, in_part: Find) -> None:
    for trial in part.trials:
        if trial.outcome == WOULD_ENTER:
            if set(trial.term) not in map(set, part.random):
                find("year_interaction", factor=trial.term[1])
        elif trial.outcome not in (None, ENTERED, DROPPED, ALIASED):
            in_part("term_not_tested", names=_names([trial.term]), failure=trial.outcome)
    if part.dropped:
        in_part("redundant_term", names=_names(part.dropped))


def _find_in_final_fit(model: Model, in_part: Find) -> None:
    if isinstance(fit := model.fit, MixedFit) and np.isnan(fit.sd).any():
        absorbed = [term for term, sd in zip(model.random, fit.sd, strict=True) if np.isnan(sd)]
        in_part("random_term_absorbed", names=_names(absorbed))
    if isinstance(model, CountModel) and RIVAL_MAXIMUM[0] < model.whole.shortfall < RIVAL_MAXIMUM[1]:
        in_part("rival_maximum", least=model.whole.shortfall)


def _find_separation(result: Standardized, model: Model, find: Find) -> None:
    separated = model.fit.separated[model.cell]
    if not separated.any():
        return
    own, explained = model.component, np.zeros(len(separated), bool)
    for term in (term for term in model.terms if term[0] not in own.curves):
        level, _ = own.cells(term)
        always = np.bincount(level, 1 - own.y)[level] == 0
        explained |= always
        if term == ("year",) and always.any():
            find("year_all_positive", years=result.years[np.unique(level[always])])
        elif always.any():
            trips = np.flatnonzero(always)[np.unique(level[always], return_index=True)[1]]
            names = [":".join(str(own.levels[f][own.codes[f][trip]]) for f in term) for trip in trips]
            find("level_all_positive", factor=_names([term])[0], names=names)
    if (others := separated & ~explained).any():
        find("records_separated", n=others.sum())


def _find_missing_years(result: Standardized, part: Part, model: Model, in_part: Find) -> None:
    missing = result.years[np.isnan(part.estimate.value)]
    if not len(missing):
        return
    if (apart := cut_off_years(model)).any():
        factors = " and ".join(_names(confounded_with_year(model)))
        in_part("year_confounded", years=missing, factors=factors, names=result.years[apart])
    elif model.fit.separated.any():
        in_part("year_mean_infinite", years=missing)
    else:
        in_part("year_mean_undetermined", years=missing)


def _names(terms: list[Term]) -> list[str]:
    return [formula([term]).replace(":", " × ") for term in terms]
