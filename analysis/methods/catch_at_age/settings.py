"""The settings of catch_at_age."""

from collections.abc import Collection, Iterator
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, PositiveFloat, ValidationInfo, field_validator, model_validator

from fishhouse.analysis.engine.settings import ColumnNames, GroupedSettings, Input, Inputs, PlusGroup, SpeciesSettings
from fishhouse.common.errors import suggest
from fishhouse.common.phrases import label
from fishhouse.etl.kinds import canonical_code

GROWTH_MODELS = ("von_bertalanffy", "sloped_von_bertalanffy")
"""The models of a growth analysis that can be inverted, in order of preference."""


def as_level(value: object) -> str:
    """A group's value in one spelling, whether it comes from the project file or from the data."""
    return canonical_code(label(value).strip())


class Curve(BaseModel):
    """A von Bertalanffy curve. Any other key is a column with the value of the group that the curve is for."""

    model_config = ConfigDict(extra="allow", frozen=True, defer_build=True, allow_inf_nan=False)

    linf: PositiveFloat
    k: PositiveFloat
    t0: float
    slope: float = 0

    @property
    def group(self) -> dict[str, str]:
        return {column.lower(): as_level(value) for column, value in (self.model_extra or {}).items()}

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if self.linf + self.slope * self.t0 <= 0:
            raise ValueError("This curve never rises: linf + slope × t0 must be positive. Check slope and t0.")
        return self


def _labelled(table: Any, columns: list[str]) -> Iterator[Any]:
    """The curves of a table, each naming its group. Tables nest by the columns' values, or by column and value."""
    if not (columns and isinstance(table, dict) and all(isinstance(inner, dict) for inner in table.values())):
        yield table
        return
    column, levels = columns[0], table
    if len(table) == 1 and (name := next(iter(table))) in columns:
        column, levels = name, table[name]
    for level, inner in levels.items():
        for curve in _labelled(inner, [other for other in columns if other != column]):
            yield {column: level, **curve} if isinstance(curve, dict) else curve


class Settings(GroupedSettings, SpeciesSettings):
    fish: str
    aged: str
    key_by: ColumnNames = Field(default_factory=list)
    class_mm: float = Field(default=25, ge=0.1, le=10_000)
    plus_group: PlusGroup = 10
    key: Literal["classes", "smooth"] = "classes"
    growth: list[Curve] | str | None = None
    growth_model: Literal["von_bertalanffy", "sloped_von_bertalanffy"] | None = None
    age_rounding: Literal["nearest", "down"] = "nearest"
    all_regions: Literal["summed", "pooled"] = "summed"

    @field_validator("growth", mode="before")
    @classmethod
    def _curves_or_a_name(cls, growth: Any, info: ValidationInfo) -> list[Curve] | str | None:
        if growth is None or isinstance(growth, str):
            return growth and growth.removesuffix(".parameters")
        columns = [*info.data.get("key_by", []), *info.data.get("by", [])]
        curves = growth if isinstance(growth, list) else list(_labelled(growth, columns))
        if not curves or not all(isinstance(curve, dict) and {"linf", "k", "t0"} <= curve.keys() for curve in curves):
            raise ValueError(
                "Give the name of a growth analysis, one curve such as { linf = 400, k = 0.3, t0 = -1 }, or one for "
                'each key_by group, as { EAST = { linf = 400, ... } } or [{ region = "EAST", linf = 400, ... }].'
            )
        return [Curve(**curve) for curve in curves]

    @field_validator("by", "key_by")
    @classmethod
    def _not_by_size(cls, columns: list[str]) -> list[str]:
        if own := [column for column in columns if column in ("age", "length_mm")]:
            raise ValueError(f'The key is by age and length already: remove "{own[0]}".')
        return columns

    @model_validator(mode="after")
    def _curves_name_their_groups(self) -> Self:
        groups = [curve.group for curve in self.growth] if isinstance(self.growth, list) else []
        for column in (column for group in groups for column in group if column not in self.strata):
            raise ValueError(
                f'growth: "{column}" is neither a parameter nor a column in by or key_by. '
                + suggest(column, [*Curve.model_fields, *self.strata])
            )
        if any(groups.count(group) > 1 for group in groups):
            raise ValueError('growth has two curves for the same fish. Give each its group, such as region = "EAST".')
        if self.growth_model and not isinstance(self.growth, str):
            raise ValueError("growth_model picks a model of a growth analysis. Name one under growth, or remove it.")
        if self.all_regions == "pooled" and not self.has_regions:
            raise ValueError('There is an all-regions result only if by has "region". Add it, or remove all_regions.')
        return self

    @property
    def strata(self) -> list[str]:
        """The columns within which all fish share a result, a key and a curve."""
        return list(dict.fromkeys([*self.by, *self.key_by, "year"]))

    @property
    def has_regions(self) -> bool:
        return "region" in self.by

    @property
    def has_pooled_key(self) -> bool:
        return self.all_regions == "pooled" and "region" in self.key_by

    def inputs(self) -> Inputs:
        inputs = {"fish": Input(self.fish, "fish", self.key_by), "aged": Input(self.aged, "fish", self.key_by)}
        if isinstance(self.growth, str):
            inputs["growth"] = Input(f"{self.growth}.parameters", "table", ["model", "parameter", "estimate"])
        return inputs


def without_region(columns: list[str]) -> list[str]:
    return [column for column in columns if column != "region"]


def chosen_model(settings: Settings, fitted: Collection[str]) -> str | None:
    """The model to invert, among those that the growth analysis fits."""
    wanted = [settings.growth_model] if settings.growth_model else GROWTH_MODELS
    return next((model for model in wanted if model in fitted), None)
