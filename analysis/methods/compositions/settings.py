"""The settings of compositions."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeInt, PositiveFloat, field_validator, model_validator

from fishhouse.analysis.engine.length_bins import Bins
from fishhouse.analysis.engine.length_weight import LengthWeight
from fishhouse.analysis.engine.settings import GroupedSettings, Input, Inputs, PlusGroup, SpeciesSettings
from fishhouse.common.phrases import counted


class Settings(GroupedSettings, SpeciesSettings):
    fish: str
    landings: str | None = None
    aged: str | None = None
    bins: Bins
    length_type: Annotated[str, Field(pattern=r"\S")] | None = None
    convert: dict[str, tuple[float, PositiveFloat]] = Field(default_factory=dict)
    length_range_mm: tuple[float, float] | None = None
    length_weight: LengthWeight | None = None
    trip_weighting: Literal["none", "catch", "expand"] = "none"
    sample_weight: Annotated[str, Field(pattern=r"\S")] | None = None
    plus_group: PlusGroup | None = None
    min_fish: NonNegativeInt = 0
    min_trips: NonNegativeInt = 0

    @field_validator("by")
    @classmethod
    def _not_by_what_is_composed(cls, by: list[str]) -> list[str]:
        if composed := sorted({"length_mm", "age", "count", "weight_kg"} & set(by)):
            raise ValueError(f"A composition is made from {composed[0]}, so it cannot be split by it: remove it.")
        return by

    @field_validator("length_range_mm")
    @classmethod
    def _shortest_first(cls, limits: tuple[float, float] | None) -> tuple[float, float] | None:
        if limits and limits[0] >= limits[1]:
            raise ValueError("Give [shortest, longest], the first below the second, such as [100, 900].")
        return limits

    @model_validator(mode="after")
    def _one_conversion_per_type(self) -> Self:
        if self.convert and not self.length_type:
            raise ValueError('convert needs length_type, the type to convert to, such as "FORK LENGTH".')
        if self.length_type and len(self.conversions) <= len(self.convert):
            raise ValueError("convert must name each type once, whatever its case, and not length_type itself.")
        return self

    @property
    def conversions(self) -> dict[str, tuple[float, float]]:
        """The intercept and slope for every usable length type, by its name in capitals."""
        standard = {self.length_type: (0.0, 1.0)} if self.length_type else {}
        return {name.strip().upper(): line for name, line in (self.convert | standard).items()}

    @property
    def own_aged(self) -> str | None:
        """The aged fish, unless they are just the rows of `fish` with an age, which `where` then filters too."""
        return None if self.aged == self.fish else self.aged

    @property
    def minimum(self) -> str:
        """What a flagged year has fewer than, in words: 30 fish or 10 trips. Empty if there is no minimum."""
        limits = ((self.min_fish, "fish", "fish"), (self.min_trips, "trip", "trips"))
        return " or ".join(counted(*limit) for limit in limits if limit[0])

    def expressions(self) -> Mapping[str, tuple[str, str]]:
        return {"sample_weight": (self.sample_weight or "1", "fish")}

    def inputs(self) -> Inputs:
        return {
            "fish": Input(self.fish, "fish"),
            "landings": Input(self.landings, "landings", partly_grouped=True),
            "aged": Input(self.own_aged, "fish", grouped=True),
        }
