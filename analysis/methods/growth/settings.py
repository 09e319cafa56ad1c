"""The settings of growth."""

from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from fishhouse.analysis.engine.settings import Input, Inputs, LengthUnit, PooledSettings

Model = Literal["length_weight", "von_bertalanffy", "sloped_von_bertalanffy", "weight_von_bertalanffy", "schnute"]
RELATIONS: dict[str, str] = {
    "length_weight": "weight_at_length",
    "von_bertalanffy": "length_at_age",
    "sloped_von_bertalanffy": "length_at_age",
    "weight_von_bertalanffy": "weight_at_age",
    "schnute": "weight_at_age",
}
"""What each model describes."""
MODEL_NAMES = {
    "length_weight": "length-weight",
    "von_bertalanffy": "von Bertalanffy",
    "sloped_von_bertalanffy": "sloped von Bertalanffy",
    "weight_von_bertalanffy": "von Bertalanffy in weight",
    "schnute": "Schnute",
}


class Settings(PooledSettings):
    fish: str
    models: list[Model] = Field(min_length=1)
    age_offset: str | None = None
    recruitment_age: float | None = Field(default=None, ge=-250, le=250)
    weights: Literal["measured", "from_length"] = "measured"
    size_limit_mm: str | None = None
    scatter: Literal["sd", "cv"] | None = None
    length_unit: LengthUnit = "mm"
    weight_unit: Literal["kg", "g"] = "kg"

    @field_validator("models", mode="before")
    @classmethod
    def _one_or_several(cls, models: Any) -> Any:
        return [models] if isinstance(models, str) else models

    @field_validator("models")
    @classmethod
    def _once_each(cls, models: list[Model]) -> list[Model]:
        return sorted(set(models), key=list(RELATIONS).index)

    @field_validator("age_offset", "size_limit_mm", mode="before")
    @classmethod
    def _number_as_sql(cls, given: Any) -> Any:
        return repr(given) if type(given) in (int, float) else given

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if "schnute" in self.models and self.recruitment_age is None:
            raise ValueError("The schnute model needs the age at recruitment, such as recruitment_age = 1.5.")
        if self.weights == "from_length" and not {"weight_at_length", "weight_at_age"} <= set(self.relations):
            raise ValueError(
                'weights = "from_length" needs length_weight among the models, with weight_von_bertalanffy or schnute.'
            )
        if self.likelihood and "length_at_age" not in self.relations:
            raise ValueError("size_limit_mm and scatter apply to curves of length: add von_bertalanffy to models.")
        return self

    @property
    def likelihood(self) -> Literal["sd", "cv"] | None:
        """What is constant in the scatter, if the curves of length are fitted by maximum likelihood."""
        return self.scatter or ("sd" if self.size_limit_mm else None)

    @property
    def relations(self) -> list[str]:
        return list(dict.fromkeys(RELATIONS[model] for model in self.models))

    def inputs(self) -> Inputs:
        return {"fish": Input(self.fish, "fish", may_lack=["year"])}

    def expressions(self) -> Mapping[str, tuple[str, str]]:
        return {"age_offset": (self.age_offset or "0", "fish"), "size_limit_mm": (self.size_limit_mm or "NULL", "fish")}
