"""The models that a fit is compared with: one assumption changed in each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from fishhouse.analysis.methods.delay_difference.population.model import Model
from fishhouse.analysis.methods.delay_difference.settings import Profiles


@dataclass(frozen=True)
class Variant:
    profile: str
    model: Model
    value: float | None = None
    survey: str | None = None


def variants(model: Model, profiles: Profiles) -> Iterator[Variant]:
    for m in sorted(set(profiles.natural_mortality)):
        yield Variant("natural_mortality", replace(model, biology=replace(model.biology, m=m)), m)
    for name, values in profiles.q.items():
        yield from (Variant("q", with_q(model, name, q), q, name) for q in sorted(set(values)))
    for cv in sorted(set(profiles.catch_cv)):
        yield Variant("catch_cv", replace(model, catch_cv=cv), cv)
    if profiles != Profiles() and any(survey.covariates for survey in model.fitted_surveys):
        plain = tuple(replace(survey, covariates={}) for survey in model.surveys)
        yield Variant("no_covariates", replace(model, surveys=plain))


def with_q(model: Model, name: str, q: float) -> Model:
    """A survey with no weight then sets the scale of the stock, but still has no say in its trend."""
    [survey] = (survey for survey in model.surveys if survey.name == name)
    changed = replace(survey, q=q if survey.weight else None)
    surveys = tuple(changed if other is survey else other for other in model.surveys)
    return replace(model, surveys=surveys, held_q=None if survey.weight else (changed, q))
