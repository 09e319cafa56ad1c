"""A length-weight relation as a setting, in the units that it was published in."""

from typing import Annotated, Literal

from pydantic import Field, PositiveFloat

from fishhouse.common.strict import Strict
from fishhouse.etl.kinds.units import family


class LengthWeight(Strict):
    """weight = a × length^b"""

    a: PositiveFloat
    b: Annotated[float, Field(gt=0, lt=10)]
    length: Literal["mm", "cm", "in"] = "cm"
    weight: Literal["kg", "g", "lb"] = "kg"

    @property
    def kg_at_1_mm(self) -> float:
        """`a` for kilograms and millimetres."""
        return self.a * float(family("kg")[self.weight]) / float(family("mm")[self.length]) ** self.b

    def weight_kg(self, length_mm: float) -> float:
        return self.kg_at_1_mm * length_mm**self.b
