"""The settings of maturity."""

import re
from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import Field

from fishhouse.analysis.engine.settings import Input, Inputs, LengthUnit, PooledSettings

Link = Literal["logit", "probit", "cloglog"]
SEXES = {"='m'": "male", "='male'": "male", "='f'": "female", "='female'": "female"}


class Settings(PooledSettings):
    fish: str
    mature: str
    against: Literal["length_mm", "age"] = "length_mm"
    link: Link = "logit"
    mature_name: Annotated[str, Field(pattern=r"\S")] | None = None
    length_unit: LengthUnit = "mm"

    @property
    def state(self) -> str:
        """What a fish that meets the condition is said to be. A condition on sex alone describes a change of sex."""
        if self.mature_name:
            return self.mature_name
        if found := re.fullmatch(r"\s*sex\s*(=|<>|!=|in\b)\s*(\([^()]*\)|'[^']*')\s*", self.mature.lower()):
            return SEXES.get(found[1] + found[2], "of the later sex")
        return "mature"

    def inputs(self) -> Inputs:
        return {"fish": Input(self.fish, "fish", may_lack=["year", "length_mm"] if self.against == "age" else ["year"])}

    def expressions(self) -> Mapping[str, tuple[str, str]]:
        return {"mature": (self.mature, "fish")}
