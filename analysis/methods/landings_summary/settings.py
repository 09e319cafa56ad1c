"""The settings of landings_summary."""

from typing import Literal

from pydantic import Field, field_validator

from fishhouse.analysis.engine.settings import ColumnNames, GroupedSettings, Input, Inputs, SpeciesSettings


class Settings(GroupedSettings, SpeciesSettings):
    landings: str
    breakdown: ColumnNames = Field(default_factory=list, max_length=20)
    unit: Literal["mt", "lb"] = "mt"

    @field_validator("by", "breakdown")
    @classmethod
    def _not_by_what_is_summed(cls, columns: list[str]) -> list[str]:
        if own := [column for column in columns if column in ("year", "weight_kg")]:
            raise ValueError(f'The landings are weights by year already: remove "{own[0]}".')
        return columns

    def inputs(self) -> Inputs:
        return {"landings": Input(self.landings, "landings", self.breakdown)}
