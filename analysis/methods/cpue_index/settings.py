"""The settings of cpue_index."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    StringConstraints,
    field_validator,
    model_validator,
)

from fishhouse.analysis.engine.settings import Code, ColumnNames, GroupedSettings, Input, Inputs, Seed, SpeciesSettings
from fishhouse.common.errors import suggest
from fishhouse.common.strict import Strict

ColumnName = Annotated[str, StringConstraints(strip_whitespace=True, to_lower=True, min_length=1)]
KEPT, ANGLER_HOURS = "kept_n", "anglers * hours"
MOST_TERMS, MOST_RANDOM_TERMS, MOST_SPLINE_DF = 50, 10, 20
DELTA_ONLY = ("positive", "penalty", "variance", "random")


def _tidy_terms(terms: list[str]) -> list[str]:
    """Each term once, however it is spaced and ordered."""
    parts = [list(dict.fromkeys(name.strip() for name in term.split(":"))) for term in terms]
    if not all(map(all, parts)):
        raise ValueError('A term is a column, or several joined by colons, such as "year:area".')
    return list({frozenset(names): ":".join(names) for names in parts}.values())


class Subset(Strict):
    """Stephens and MacCall's (2004) choice of trips by the other species that they caught."""

    min_share: float = Field(default=0.01, gt=0, lt=1)
    by: ColumnNames | None = None
    keep_positives: bool = False


class GroupFactors(Strict):
    """The candidate factors of the groups that have these values of `by` columns."""

    group: dict[ColumnName, bool | int | str] = Field(min_length=1)
    factors: ColumnNames


class MultiDay(Strict):
    """A type of trip whose length in days is in a column."""

    days: ColumnName


class Map(Strict):
    degrees: float = Field(default=1, gt=0, le=90)
    min_effort: NonNegativeFloat = 1500


class Settings(GroupedSettings, SpeciesSettings):
    trips: str
    catch: str | None = None
    sample_name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=40)] | None = None
    count: str = KEPT
    effort: str = ANGLER_HOURS
    trip_hours: dict[Code, PositiveFloat | MultiDay] = Field(default_factory=dict)
    subset: Subset | None = None
    factors: ColumnNames = Field(default_factory=list)
    group_factors: list[GroupFactors] = Field(default_factory=list)
    covariates: dict[ColumnName, Annotated[int, Field(ge=1, le=MOST_SPLINE_DF, strict=True)]] = Field(
        default_factory=dict
    )
    random: Annotated[ColumnNames, AfterValidator(_tidy_terms), Field(max_length=MOST_RANDOM_TERMS)] = Field(
        default_factory=list
    )
    distribution: Literal["delta", "negative_binomial", "zero_inflated"] = "delta"
    zero_factors: ColumnNames = Field(default_factory=list)
    selection: Literal["stepwise", "all", "aic"] = "stepwise"
    min_reduction_pct: float = Field(default=1, ge=0, lt=100)
    alpha: float = Field(default=0.05, gt=0, le=1)
    interactions: bool = False
    positive: Literal["lognormal", "gamma", "poisson"] = "lognormal"
    penalty: Literal["none", "firth"] = "none"
    margins: Literal["observed", "equal"] = "observed"
    variance: Literal["independent", "correlated"] = "independent"
    map: Map = Field(default_factory=Map)
    previous: str | None = None
    regulations: str | None = None
    seed: Seed = 1

    @field_validator("trip_hours", mode="before")
    @classmethod
    def _hours_or_days(cls, given: object) -> object:
        for trip_type, length in given.items() if isinstance(given, dict) else ():
            in_days = isinstance(length, dict) and list(length) == ["days"]
            if not (in_days or (type(length) in (int, float) and length > 0)):
                raise ValueError(f'Give "{trip_type}" a number of hours above 0, or {{ days = "COLUMN" }}.')
        return given

    @model_validator(mode="after")
    def _factors_make_sense(self) -> Self:
        for column in (column for own in self.group_factors for column in own.group):
            if column not in self.by:
                raise ValueError(f'group_factors: "{column}" is not one of the by columns. {suggest(column, self.by)}')
        if len(self.model_columns) > MOST_TERMS:
            raise ValueError(
                f"factors and covariates name {len(self.model_columns)} columns. The most is {MOST_TERMS}."
            )
        for name in self.covariates:
            if name in (*self.all_factors, *self.by):
                raise ValueError(f'covariates: "{name}" is also year, a factor or a by column. Keep it in one place.')
        for term in self.random_terms:
            if len(term) == 0 or (len(term) == 1 and term[0] in self.all_factors):
                raise ValueError(
                    f"random: {f'{term[0]!r} is' if term else 'a by column is'} a fixed factor of each series already. "
                    "Take it out of random or of factors, and let no term be only year and by columns."
                )
            if smooth := set(term) & set(self.covariates):
                raise ValueError(f'random: "{smooth.pop()}" is one of the covariates, and so has no levels.')
        if "base" in self.model_columns:
            raise ValueError('The steps call the model so far "base". Give that factor another name, with derive.')
        return self

    @model_validator(mode="after")
    def _choices_combine(self) -> Self:
        if self.catch and self.species is None:
            raise ValueError('The key "species" is missing. Name the species to take from catch.')
        if self.subset and not self.catch:
            raise ValueError("subset chooses records by their other species, and so needs catch and species.")
        if self.zero_factors and self.distribution != "zero_inflated":
            raise ValueError('zero_factors needs distribution = "zero_inflated".')
        fields = type(self).model_fields
        chosen = [
            name for name in DELTA_ONLY if getattr(self, name) != fields[name].get_default(call_default_factory=True)
        ]
        if chosen and self.distribution != "delta":
            raise ValueError(f'{chosen[0]} does not combine with distribution = "{self.distribution}". Remove one.')
        for name in ("positive", "penalty"):
            if self.random and name in chosen:
                raise ValueError(f'random does not combine with {name} = "{getattr(self, name)}". Remove one.')
        if self.selection == "aic" and self.positive == "poisson":
            raise ValueError('selection = "aic" does not combine with positive = "poisson", which has no likelihood.')
        return self

    def sample_names(self, survey: bool) -> tuple[str, str]:
        """What one record is called, and several."""
        one = self.sample_name or ("tow" if survey else "trip")
        return one, one + ("es" if one.endswith(("s", "x", "ch", "sh")) else "s")

    def candidates(self, factors: list[str]) -> list[str]:
        """Year and the given factors. A `by` column has one level in each model, so it is no candidate."""
        return [name for name in dict.fromkeys(["year", *factors]) if name not in self.by]

    @property
    def all_factors(self) -> list[str]:
        """The candidates of any group."""
        return self.candidates([*self.factors, *(name for own in self.group_factors for name in own.factors)])

    @property
    def zero_columns(self) -> list[str]:
        """What the model of excess zeros has, if there is one."""
        return self.candidates(self.zero_factors) if self.distribution == "zero_inflated" else []

    @property
    def random_terms(self) -> list[tuple[str, ...]]:
        """The random terms within one series, where each `by` column has one level."""
        terms = [tuple(name for name in term.split(":") if name not in self.by) for term in self.random]
        return list({frozenset(term): term for term in terms}.values())

    @property
    def common_columns(self) -> list[str]:
        """What the models of every group need, beside its candidate factors."""
        random = (name for term in self.random_terms for name in term)
        return list(dict.fromkeys([*self.covariates, *self.zero_columns, *random]))

    @property
    def model_columns(self) -> list[str]:
        return list(dict.fromkeys([*self.all_factors, *self.common_columns]))

    @property
    def subset_by(self) -> list[str]:
        return self.by if self.subset is None or self.subset.by is None else self.subset.by

    def inputs(self) -> Inputs:
        days = [length.days for length in self.trip_hours.values() if isinstance(length, MultiDay)]
        needs, as_trip = [*self.model_columns, *self.subset_by, *days], {"trip_id": "tow_id"}
        return {
            "trips": Input(self.trips, "trips", needs, may_lack=["stratum"], other_kind="tows", stand_ins=as_trip),
            "catch": Input(self.catch, "trip_catch", other_kind="tow_catch", stand_ins=as_trip),
            "previous": Input(self.previous, "series", partly_grouped=True),
            "regulations": Input(self.regulations, "table", needs=["date", "action"]),
        }

    def expressions(self) -> Mapping[str, tuple[str, str]]:
        """A survey has other defaults, which are bound once its columns are known."""
        count = {"count": (self.count, "catch" if self.catch else "trips")} if self.catch or self.count != KEPT else {}
        return count | {"effort": (self.effort, "trips")}
