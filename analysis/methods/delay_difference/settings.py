"""The settings of delay_difference."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, field_validator, model_validator

from fishhouse.analysis.engine.settings import Input, Inputs, MethodSettings, Seed, YearRange
from fishhouse.common.errors import suggest
from fishhouse.common.strict import Strict

MOST_RUNS = 200
Mortality = Annotated[float, Field(gt=0, le=5)]


class Growth(Strict):
    """Von Bertalanffy's k for weight, and j: weight a year before recruitment over weight at recruitment."""

    k: PositiveFloat
    j: Annotated[float, Field(lt=1)]


class SurveySettings(Strict):
    """A series to fit: an index of biomass, an absolute biomass in tonnes, or a survival rate."""

    name: Annotated[str, Field(min_length=1)]
    index: str
    kind: Literal["index", "biomass", "survival"] = "index"
    ages: Literal["recruits", "older", "all"] | None = None
    timing: Annotated[float, Field(ge=0, le=1)]
    cv: PositiveFloat | None = None
    weight: NonNegativeFloat = 1
    covariates: dict[str, YearRange] = Field(default_factory=dict)
    q: PositiveFloat | None = None

    @model_validator(mode="after")
    def _says_what_it_sees(self) -> Self:
        if self.kind == "survival" and self.ages not in (None, "all"):
            raise ValueError(f'"{self.name}" is a survival rate, which is the same at every age: remove ages.')
        if self.kind != "survival" and self.ages is None:
            raise ValueError(f'Say which fish "{self.name}" sees: ages = "recruits", "older" or "all".')
        return self

    @property
    def sees(self) -> str:
        return "survival" if self.kind == "survival" else str(self.ages)

    @property
    def fixed_q(self) -> float | None:
        return self.q or (1.0 if self.kind == "biomass" else None)


class Profiles(Strict):
    """Values to refit the model at, one at a time. `q` lists them by survey."""

    natural_mortality: list[Mortality] = Field(default_factory=list, max_length=MOST_RUNS)
    q: dict[str, Annotated[list[PositiveFloat], Field(max_length=MOST_RUNS)]] = Field(default_factory=dict)
    catch_cv: list[PositiveFloat] = Field(default_factory=list, max_length=MOST_RUNS)


class Settings(MethodSettings):
    catch: str
    surveys: Annotated[list[SurveySettings], Field(min_length=1)]
    natural_mortality: Mortality
    growth: Growth | str
    recruitment: Literal["mean", "beverton_holt"] = "mean"
    recruitment_age: Annotated[int, Field(ge=0, le=100)] = 0
    recruitment_sd: PositiveFloat = 1
    first_year_sd: PositiveFloat = 1
    catch_cv: PositiveFloat | None = None
    fox_first_year: int | None = None
    fmsy_scale: PositiveFloat = 1
    overfished_below: Annotated[float, Field(gt=0, le=1)] = 0.5
    bootstrap: Annotated[int, Field(ge=0, le=100_000)] = 0
    resample: Literal["all", "surveys"] = "all"
    seed: Seed = 1
    retrospective: Annotated[int, Field(ge=0, le=100)] = 0
    profiles: Profiles = Field(default_factory=Profiles)

    @field_validator("growth", mode="before")
    @classmethod
    def _growth_in_one_form(cls, given: Any) -> Any:
        """Reports what is wrong with the form that was meant, rather than with both."""
        if not isinstance(given, str | dict | Growth):
            raise ValueError("Give { k = 0.2, j = 0.1 }, or the name of a growth analysis.")
        return Growth.model_validate(given) if isinstance(given, dict) else given

    @model_validator(mode="after")
    def _surveys_hang_together(self) -> Self:
        names = [survey.name for survey in self.surveys]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f'Two surveys are named "{twice[0]}". Rename one.')
        if not any(survey.weight and survey.kind != "survival" for survey in self.surveys):
            raise ValueError("The model needs a survey of biomass to fit: give one a weight above 0.")
        if unknown := [name for name in self.profiles.q if name not in names]:
            raise ValueError(f'profiles.q: there is no survey "{unknown[0]}". {suggest(unknown[0], names)}')
        return self

    def inputs(self) -> Inputs:
        growth = self.growth if isinstance(self.growth, str) else None
        if growth and not re.search(r"[\s.]", growth):
            growth += ".parameters"
        return {
            "catch": Input(self.catch, "series"),
            "surveys": {survey.name: Input(survey.index, "series") for survey in self.surveys},
            "growth": Input(growth, "table", needs=("model", "parameter", "estimate")),
        }
