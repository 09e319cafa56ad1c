"""The settings of age_at_length."""

from pydantic import field_validator

from fishhouse.analysis.engine.length_bins import Bins
from fishhouse.analysis.engine.settings import GroupedSettings, Input, Inputs, LengthUnit, PlusGroup, SpeciesSettings


class Settings(GroupedSettings, SpeciesSettings):
    fish: str
    bins: Bins
    plus_group: PlusGroup | None = None
    length_unit: LengthUnit = "mm"

    @field_validator("by")
    @classmethod
    def _not_by_what_is_composed(cls, by: list[str]) -> list[str]:
        if composed := sorted({"length_mm", "age", "count"} & set(by)):
            raise ValueError(f"Age at length is made from {composed[0]}, so it cannot be split by it: remove it.")
        return by

    def inputs(self) -> Inputs:
        return {"fish": Input(self.fish, "fish")}
