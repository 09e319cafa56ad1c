"""The settings of discard_ratios."""

from typing import Literal, Self

from pydantic import Field, PositiveFloat, model_validator

from fishhouse.analysis.engine.settings import ColumnNames, GroupedSettings, Input, Inputs, SpeciesSettings

COMPUTED_CELLS = ("half", "trip_class")
"""Cell columns that the method can work out when an input lacks them."""


class Settings(GroupedSettings, SpeciesSettings):
    observer: str | None = None
    ratios: str | None = None
    landings: str | None = None
    observer_name: str = "observer records"
    cells: ColumnNames = Field(default_factory=list)
    size_split_lb: PositiveFloat | None = None
    size_split_hauls: Literal["observed", "all"] = "observed"
    estimator: Literal["aggregate", "kept_all", "geometric", "log_ratio"] = "aggregate"
    borrow: ColumnNames = Field(default_factory=list)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.observer is None) == (self.ratios is None):
            raise ValueError("Give either observer (hauls or trips) or ratios (ready-made), and not both.")
        if repeated := [name for name in self.cells if name in ("year", *self.by)]:
            raise ValueError(f'Ratios are by {repeated[0]} already: remove "{repeated[0]}" from cells.')
        if strays := [name for name in self.borrow if name not in self.cells]:
            raise ValueError(f'borrow names "{strays[0]}", which is not in cells. Add it there, or remove it.')
        if "species" in self.cells:
            raise ValueError('The discards of cells are added up. For results by species, move "species" to by.')
        if "species" in self.by and self.estimator == "kept_all" and self.landings:
            raise ValueError(
                "kept_all multiplies the landings of all species, so they cannot be split by species. "
                "Make an analysis for each, with the species setting."
            )
        return self

    @property
    def carried(self) -> list[str]:
        """The `by` and cell columns that every input must have."""
        return [name for name in (*self.by, *self.cells) if name not in COMPUTED_CELLS]

    def inputs(self) -> Inputs:
        others: Literal["wanted", "excluded"] = "wanted" if self.estimator == "kept_all" else "excluded"
        inputs = {
            "observer": Input(self.observer, "observer_hauls", self.carried, grouped=True, other_species="seen"),
            "ratios": Input(self.ratios, "cell_ratios", self.carried, grouped=True),
            "landings": Input(self.landings, "landings", self.carried, grouped=True, other_species=others),
        }
        return inputs if self.observer else {"ratios": inputs["ratios"]} | inputs
