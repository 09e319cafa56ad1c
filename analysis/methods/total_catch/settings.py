"""The settings of total_catch."""

from pydantic import Field

from fishhouse.analysis.engine.settings import GroupedSettings, Input, Inputs


class Settings(GroupedSettings):
    components: dict[str, str] = Field(min_length=1)

    def inputs(self) -> Inputs:
        return {"components": {name: Input(series, "series") for name, series in self.components.items()}}
