"""Length bins as a setting."""

from typing import Self

from pydantic import Field, NonNegativeFloat, model_validator

from fishhouse.common.strict import Strict

MOST_BINS = 2000


class Bins(Strict):
    """The centres of the first and last length bins, and the distance between neighbours."""

    first_mm: NonNegativeFloat
    last_mm: float = Field(gt=0, le=100_000)
    width_mm: float = Field(ge=0.1)

    @property
    def count(self) -> int:
        return round((self.last_mm - self.first_mm) / self.width_mm) + 1

    @model_validator(mode="after")
    def _evenly_spaced(self) -> Self:
        if self.last_mm <= self.first_mm:
            raise ValueError("last_mm must be above first_mm.")
        if self.count > MOST_BINS:
            raise ValueError(f"That makes {self.count:,} bins, and the most is {MOST_BINS:,}. Raise width_mm.")
        nearest = self.first_mm + max(self.count - 1, 1) * self.width_mm
        if abs(nearest - self.last_mm) > 1e-6:
            raise ValueError(f"last_mm must be a whole number of widths above first_mm, such as {nearest:g}.")
        return self
