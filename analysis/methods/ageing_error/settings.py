"""The settings of ageing_error."""

from pydantic import field_validator

from fishhouse.analysis.engine.settings import ColumnNames, Input, Inputs, PlusGroup, PooledSettings

MOST_READERS = 50


class Settings(PooledSettings):
    readings: str
    readers: ColumnNames
    last_age: PlusGroup | None = None

    @field_validator("readers")
    @classmethod
    def _several(cls, readers: list[str]) -> list[str]:
        if not 2 <= len(readers) <= MOST_READERS:
            raise ValueError(f'Name from 2 to {MOST_READERS} different columns, such as ["first_age", "second_age"].')
        return readers

    def inputs(self) -> Inputs:
        return {"readings": Input(self.readings, "readings", needs=self.readers)}
