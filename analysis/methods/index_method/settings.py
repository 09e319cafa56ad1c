"""The settings of index_method."""

from pydantic import Field, field_validator

from fishhouse.analysis.engine.settings import Input, Inputs, MethodSettings, Seed


class Settings(MethodSettings):
    catch: str
    index: str
    index_name: str | None = None
    lags: int = Field(5, gt=0, le=100)
    smoothing: int = Field(3, gt=0, le=101)
    bootstrap: int = Field(1000, ge=100, le=100_000)
    seed: Seed = 1

    @field_validator("smoothing")
    @classmethod
    def _can_be_centred(cls, years: int) -> int:
        if years % 2 == 0:
            raise ValueError(f"A centred mean needs an odd number of years: use {years - 1} or {years + 1}.")
        return years

    def inputs(self) -> Inputs:
        return {"catch": Input(self.catch, "series"), "index": Input(self.index, "series")}
