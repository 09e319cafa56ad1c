"""The settings of series."""

from pydantic import Field

from fishhouse.analysis.engine.settings import GroupedSettings, Input, Inputs


class Settings(GroupedSettings):
    series: dict[str, str] = Field(min_length=1)
    title: str = Field(min_length=1)
    unit: str
    together: bool = False

    def inputs(self) -> Inputs:
        return {"series": {name: Input(series, "series") for name, series in self.series.items()}}
