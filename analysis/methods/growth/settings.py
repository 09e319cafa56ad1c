"""The settings of growth."""

from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from fishhouse.analysis.engine.settings import ColumnNames, Input, Inputs, SpeciesSettings

Model = Literal["length_weight", "von_bertalanffy", "sloped_von_bertalanffy", "weight_von_bertalanffy", "schnute"]
RELATIONS: dict[str, str] = {
    "length_weight": "weight_at_length",
    "von_bertalanffy": "length_at_age",
    "sloped_von_bertalanffy": "length_at_age",
    "weight_von_bertalanffy": "weight_at_age",
    "schnute": "weight_at_age",
}
"""What each model describes."""


class Settings(SpeciesSettings):
    fish: str
    models: list[Model] = Field(min_length=1)
    by: ColumnNames = Field(default_factory=list)  # years are pooled, so unlike elsewhere this may hold year
    age_offset: str | None = None
    recruitment_age: float | None = None
    weights: Literal["measured", "from_length"] = "measured"

    @field_validator("models", mode="before")
    @classmethod
    def _one_or_several(cls, models: Any) -> Any:
        return [models] if isinstance(models, str) else models

    @field_validator("models")
    @classmethod
    def _once_each(cls, models: list[Model]) -> list[Model]:
        return sorted(set(models), key=list(RELATIONS).index)

    @field_validator("age_offset", mode="before")
    @classmethod
    def _number_as_sql(cls, offset: Any) -> Any:
        return repr(offset) if type(offset) in (int, float) else offset

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if "schnute" in self.models and self.recruitment_age is None:
            raise ValueError("The schnute model needs the age at recruitment, such as recruitment_age = 1.5.")
        if self.weights == "from_length" and not {"weight_at_length", "weight_at_age"} <= set(self.relations):
            raise ValueError(
                'weights = "from_length" needs length_weight among the models, with weight_von_bertalanffy or schnute.'
            )
        return self

    @property
    def groups(self) -> list[str]:
        return self.by

    @property
    def relations(self) -> list[str]:
        return list(dict.fromkeys(RELATIONS[model] for model in self.models))

    def inputs(self) -> Inputs:
        return {"fish": Input(self.fish, "fish")}

    def expressions(self) -> Mapping[str, tuple[str, str]]:
        return {"age_offset": (self.age_offset or "0", "fish")}
