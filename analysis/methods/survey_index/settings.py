"""The settings of survey_index."""

from typing import Annotated, Literal, Self

from pydantic import Field, PositiveFloat, field_validator, model_validator

from fishhouse.analysis.engine.settings import (
    Code,
    GroupedSettings,
    Input,
    Inputs,
    PlusGroup,
    Seed,
    SpeciesSettings,
    YearRange,
)
from fishhouse.common.strict import Strict


class Calibration(Strict):
    """A factor that multiplies the catch of the tows in a range of years, of one vessel, or of both."""

    factor: PositiveFloat
    years: YearRange | None = None
    vessel: Code | None = None


class Settings(GroupedSettings, SpeciesSettings):
    tows: str
    catch: str
    strata: str
    species: Code
    measure: Literal["weight_kg", "number"] = "weight_kg"
    per: Literal["tow", "km2"] = "tow"
    day_hours: tuple[float, float] = (7, 17)
    bootstrap: Annotated[int, Field(ge=0, le=100_000)] = 1000
    seed: Seed = 1
    swept_km2: PositiveFloat | None = None
    day_adjusted: bool = False
    single_tow_variance: Literal["zero", "average"] = "zero"
    calibration: list[Calibration] = Field(default_factory=list)
    lengths: str | None = None
    aged: str | None = None
    class_mm: Annotated[float, Field(ge=1)] = 10.0
    weight_exponent: Annotated[float, Field(gt=0, lt=10)] = 3.0
    plus_group: PlusGroup | None = None

    @field_validator("day_hours")
    @classmethod
    def _within_a_day(cls, hours: tuple[float, float]) -> tuple[float, float]:
        if not 0 <= hours[0] < hours[1] <= 24:
            raise ValueError("Give [first, last] hours between 0 and 24, the first before the last, such as [7, 17].")
        return hours

    @model_validator(mode="after")
    def _ages_have_lengths(self) -> Self:
        if (self.aged or self.plus_group) and not self.lengths:
            raise ValueError("Catch at age needs lengths, the measured fish. They may be the same input as aged.")
        return self

    @model_validator(mode="after")
    def _one_swept_area(self) -> Self:
        if self.per == "km2" and self.swept_km2:
            raise ValueError('With per = "km2" each tow has its own swept area. Take out swept_km2, or per.')
        return self

    @property
    def own_aged(self) -> str | None:
        """The aged fish, unless they are just the rows of `lengths` with an age."""
        return None if self.aged == self.lengths else self.aged

    def inputs(self) -> Inputs:
        return {
            "tows": Input(self.tows, "tows"),
            "catch": Input(self.catch, "tow_catch"),
            "strata": Input(self.strata, "strata"),
            "lengths": Input(self.lengths, "fish"),
            "aged": Input(self.own_aged, "fish"),
        }
