"""The settings of proxy_discards."""

from typing import Literal, Self

from pydantic import field_validator, model_validator

from fishhouse.analysis.engine.settings import GroupedSettings, Input, Inputs, SpeciesSettings, YearRange

# A rate is pointed out if it rests on fewer landed fish than this, or than this share of its survey's median year.
FEW_FISH = 100
FEW_SHARE = 0.05

MOST_YEARS = 10_000


class Settings(GroupedSettings, SpeciesSettings):
    target: str
    donor: str
    previous: str | None = None
    target_name: str = "target fleet"
    donor_name: str = "donor fleet"
    reliable_from: int
    ratio_years: YearRange | None = None
    approach: Literal["superratio", "donor_rate"] = "superratio"
    discard_mortality: float | None = None

    @field_validator("discard_mortality")
    @classmethod
    def _a_share(cls, mortality: float | None) -> float | None:
        if mortality is not None and not 0 <= mortality <= 1:
            raise ValueError("Give the share of discards that die, between 0 and 1: 0.25 for 25%.")
        return mortality

    @model_validator(mode="after")
    def _has_reliable_ratio_years(self) -> Self:
        if self.ratio_years is None and self.approach == "superratio":
            example = [self.reliable_from, self.reliable_from + 4]
            raise ValueError(f"The superratio needs the years to compare the surveys in: set ratio_years = {example}.")
        if self.ratio_years and self.ratio_years[1] - self.ratio_years[0] > MOST_YEARS:
            raise ValueError(f"ratio_years may span at most {MOST_YEARS:,} years. Give the first and the last.")
        if self.ratio_years and self.ratio_years[0] < self.reliable_from:
            raise ValueError(
                f"ratio_years starts in {self.ratio_years[0]}, but the target's discards are reliable only from "
                f"{self.reliable_from}. Start it then or later, or change reliable_from."
            )
        return self

    def inputs(self) -> Inputs:
        return {
            "target": Input(self.target, "catch_estimates"),
            "donor": Input(self.donor, "catch_estimates", grouped=True),
            "previous": Input(self.previous, "series", partly_grouped=True),
        }
