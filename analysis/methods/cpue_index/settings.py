"""The settings of cpue_index."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, StringConstraints, field_validator, model_validator

from fishhouse.analysis.engine.settings import Code, ColumnNames, GroupedSettings, Input, Inputs, SpeciesSettings
from fishhouse.common.errors import suggest
from fishhouse.common.strict import Strict

ColumnName = Annotated[str, StringConstraints(strip_whitespace=True, to_lower=True, min_length=1)]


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
    catch: str
    species: Code
    count: str = "kept_n"
    effort: str = "anglers * hours"
    trip_hours: dict[Code, PositiveFloat | MultiDay] = Field(default_factory=dict)
    subset: Subset | None = None
    factors: ColumnNames = Field(default_factory=list)
    group_factors: list[GroupFactors] = Field(default_factory=list)
    selection: Literal["stepwise", "all"] = "stepwise"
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
        if "base" in self.all_factors:
            raise ValueError('The steps call the model so far "base". Give that factor another name, with derive.')
        return self

    def candidates(self, factors: list[str]) -> list[str]:
        """Year and the given factors. A `by` column has one level in each model, so it is no candidate."""
        return [name for name in dict.fromkeys(["year", *factors]) if name not in self.by]

    @property
    def all_factors(self) -> list[str]:
        """The candidates of any group."""
        return self.candidates([*self.factors, *(name for own in self.group_factors for name in own.factors)])

    @property
    def subset_by(self) -> list[str]:
        return self.by if self.subset is None or self.subset.by is None else self.subset.by

    def inputs(self) -> Inputs:
        days = [length.days for length in self.trip_hours.values() if isinstance(length, MultiDay)]
        return {
            "trips": Input(self.trips, "trips", needs=[*self.all_factors, *self.subset_by, *days]),
            "catch": Input(self.catch, "trip_catch"),
            "previous": Input(self.previous, "series", partly_grouped=True),
            "regulations": Input(self.regulations, "table", needs=["date", "action"]),
        }

    def expressions(self) -> Mapping[str, tuple[str, str]]:
        return {"count": (self.count, "catch"), "effort": (self.effort, "trips")}
