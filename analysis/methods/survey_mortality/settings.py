"""The settings of survey_mortality."""

from pydantic import PositiveInt

from fishhouse.analysis.engine.settings import GroupedSettings, Input, Inputs


class Settings(GroupedSettings):
    numbers: str
    plus_group: PositiveInt | None = None

    def inputs(self) -> Inputs:
        return {"numbers": Input(self.numbers, "series_at_age")}
