"""The settings of natural_mortality."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, PositiveFloat, field_validator, model_validator

from fishhouse.analysis.engine.settings import Input, Inputs, PooledSettings
from fishhouse.common.strict import Strict

OLDEST_AGE = 500
HIGHEST_M = 20
ESTIMATORS = ("hamel_cope", "then")


def _in_order(ages: tuple[int, int]) -> tuple[int, int]:
    if ages[0] > ages[1]:
        raise ValueError(f"A range of ages is [first, last]: write [{ages[1]}, {ages[0]}].")
    return ages


Age = Annotated[int, Field(ge=0, le=OLDEST_AGE)]
AgeRange = Annotated[tuple[Age, Age], AfterValidator(_in_order)]


class Curve(Strict):
    """A von Bertalanffy curve. Only its shape matters, so `linf` may be in any unit."""

    linf: PositiveFloat
    k: PositiveFloat
    t0: float


class Settings(PooledSettings):
    max_age: float = Field(gt=0, le=OLDEST_AGE)
    growth: Curve | str | None = None
    growth_model: Literal["von_bertalanffy", "sloped_von_bertalanffy"] | None = None
    ages: AgeRange | None = None
    scale_ages: AgeRange | None = None
    curve: Literal["lorenzen", "charnov"] = "lorenzen"
    weight_exponent: float = Field(default=3.0, ge=1, le=5)
    point: Literal["hamel_cope", "then"] | float = "hamel_cope"

    @field_validator("growth", mode="before")
    @classmethod
    def _curve_or_name(cls, growth: Any) -> Any:
        if isinstance(growth, str):
            return growth.removesuffix(".parameters")
        return growth if growth is None else Curve.model_validate(growth)

    @field_validator("point", mode="before")
    @classmethod
    def _estimator_or_rate(cls, point: Any) -> Any:
        if point not in ESTIMATORS and not (type(point) in (int, float) and 0 < point <= HIGHEST_M):
            raise ValueError(f'Give "hamel_cope", "then", or a yearly rate above 0 and at most {HIGHEST_M}.')
        return point

    @model_validator(mode="after")
    def _has_what_it_needs(self) -> Self:
        if self.growth is None and (self.ages or self.scale_ages):
            raise ValueError("M at age needs growth: the name of a growth analysis, or { linf = , k = , t0 = }.")
        if not isinstance(self.growth, str) and (self.by or self.where or self.growth_model):
            raise ValueError("by, where and growth_model pick curves of a growth analysis. Name one under growth.")
        return self

    @property
    def shown_ages(self) -> tuple[int, int]:
        return self.ages or (0, int(self.max_age))

    @property
    def scaled_ages(self) -> tuple[int, int]:
        return self.scale_ages or self.shown_ages

    @property
    def length_exponent(self) -> float:
        return -0.305 * self.weight_exponent if self.curve == "lorenzen" else -1.5

    def inputs(self) -> Inputs:
        """Three tables of a growth analysis: its curves, the ages of its fish, and the businesses behind them."""

        def of_growth(table: str, *needs: str) -> Input:
            return Input(f"{self.growth}.{table}" if isinstance(self.growth, str) else None, "table", needs)

        return {
            "growth": of_growth("parameters", "model", "parameter", "estimate"),
            "growth_fish": of_growth("samples", "youngest", "oldest"),
            "growth_vessels": of_growth("model_contributors", "model", "vessel", "dealer"),
        }
