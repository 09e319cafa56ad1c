"""The settings of recreational_catch."""

from fishhouse.analysis.engine.settings import Code, GroupedSettings, Input, Inputs, SpeciesSettings

CAUTION_PSE, UNRELIABLE_PSE = 30, 50
"""MRIP advises caution above the first, and does not support the use of an estimate above the second."""
SPIKE_RATIO = 2
"""A year is a spike if its estimate is this many times the median of the years around it."""


class Settings(GroupedSettings, SpeciesSettings):
    intercepts: str
    catch: str
    species: Code
    previous: str | None = None

    def inputs(self) -> Inputs:
        return {
            "intercepts": Input(self.intercepts, "intercepts"),
            "catch": Input(self.catch, "intercept_catch"),
            "previous": Input(self.previous, "table", ["year"]),
        }
