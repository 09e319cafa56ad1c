"""Growth's results in the units that the paper shows, and the curve that it stands by in each group."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of
from fishhouse.analysis.methods.growth.settings import RELATIONS as RELATION_OF
from fishhouse.analysis.methods.growth.settings import Settings
from fishhouse.reports.kit.grouped import per_unit
from fishhouse.reports.kit.results import Results
from fishhouse.reports.methods.growth.terms import PARAMETERS, RELATIONS, Relation

CLEAR_GAIN = 2
"""By which the sloped curve must lower AIC to be preferred to the plain one."""
PREFERRED = ("von_bertalanffy", "sloped_von_bertalanffy", "schnute", "weight_von_bertalanffy")


class Shown:
    def __init__(self, results: Results) -> None:
        self.results, self.by = results, results.by
        self.settings: Settings = results.settings
        self.units = {"mm": self.settings.length_unit, "kg": self.settings.weight_unit}
        self.factors = {stored: per_unit(unit, stored) for stored, unit in self.units.items()}
        self.symbols = {name: (symbol, self._unit(unit)) for name, (symbol, unit) in PARAMETERS.items()}

    def relation(self, key: str) -> Relation:
        stored = RELATIONS[key]
        return replace(stored, x_unit=self._unit(stored.x_unit), y_unit=self._unit(stored.y_unit))

    def points(self, table: str, key: str) -> pd.DataFrame:
        """One relation's rows of a table of x and y."""
        frame, stored = self.results.table(table), RELATIONS[key]
        frame = frame[(frame.relation if "relation" in frame else frame.model.map(RELATION_OF)) == key]
        return frame.assign(x=frame.x * self._factor(stored.x_unit), y=frame.y * self._factor(stored.y_unit))

    @cached_property
    def samples(self) -> pd.DataFrame:
        frame = self.results.table("samples")
        return frame.assign(
            shortest=frame.shortest_mm * self._factor("mm"), longest=frame.longest_mm * self._factor("mm")
        )

    @cached_property
    def limits(self) -> pd.DataFrame:
        frame = self.results.table("size_limits")
        return frame.assign(limit=frame.limit_mm.where(frame.limit_mm > 0) * self._factor("mm"))

    @cached_property
    def fits(self) -> pd.DataFrame:
        frame = self.results.table("fits")
        stored = [RELATIONS[RELATION_OF[model]].y_unit for model in frame.model]
        return frame.assign(
            residual_se=frame.residual_se * [*map(self._factor, stored)], unit=[*map(self._unit, stored)]
        )

    @cached_property
    def parameters(self) -> pd.DataFrame:
        """With each one's correlations in columns such as with_k. That of a and b depends on the unit of length."""
        frame, pairs = self._scaled("parameters"), self.results.table("correlations")
        for name in set(pairs.parameter):
            column = pairs.loc[pairs.parameter == name, [*self.by, "model", "other_parameter", "correlation"]]
            column = column.rename(columns={"other_parameter": "parameter", "correlation": f"with_{name}"})
            frame = frame.merge(column, how="left", on=[*self.by, "model", "parameter"])
        if "with_a" in frame:
            is_a, is_b = frame.parameter == "a", frame.parameter == "b"
            a, se = frame.loc[is_a, ["estimate", "se"]].to_numpy(float).T
            b, b_se, correlation = frame.loc[is_b, ["estimate", "se", "with_a"]].to_numpy(float).T
            own, shared = se / a, -np.log(self._factor("mm")) * b_se
            cv = np.sqrt(own**2 + shared**2 + 2 * correlation * own * shared)
            a = self.multiplier(a, b)
            frame.loc[is_a, ["estimate", "se", "t_value"]] = np.column_stack([a, a * cv, 1 / cv])
            frame.loc[is_b, "with_a"] = (correlation * own + shared) / cv
        return frame

    @cached_property
    def uncorrected(self) -> pd.DataFrame:
        return self._scaled("uncorrected_parameters")

    @cached_property
    def years(self) -> pd.DataFrame:
        frame = self.results.table("length_weight_by_year")
        return frame.assign(a=self.multiplier(frame.a, frame.b))

    def multiplier(self, a: pd.Series, b: pd.Series) -> pd.Series:
        return a * self._factor("kg") / self._factor("mm") ** b

    def gain(self, group: Group) -> float:
        """By how much the sloped curve lowers AIC. NaN unless both curves of length are shown."""
        aic = rows_of(self.fits, group).set_index("model").aic.astype(float)
        return aic.get("von_bertalanffy", np.nan) - aic.get("sloped_von_bertalanffy", np.nan)

    def lead(self, group: Group) -> str | None:
        """The curve of size at age that the results support, if any was fitted."""
        if self.gain(group) >= CLEAR_GAIN:
            return "sloped_von_bertalanffy"
        fitted = set(rows_of(self.parameters, group).dropna(subset="estimate").model)
        return next((model for model in PREFERRED if model in fitted), None)

    def _scaled(self, table: str) -> pd.DataFrame:
        frame = self.results.table(table)
        factors = [self._factor(PARAMETERS[name][1]) for name in frame.parameter]
        frame = frame.assign(estimate=frame.estimate * factors, se=frame.se * factors)
        return frame.assign(place=frame.parameter.map(list(PARAMETERS).index)).sort_values([*self.by, "place"])

    def _unit(self, stored: str) -> str:
        first, space, rest = stored.partition(" ")
        return self.units.get(first, first) + space + rest

    def _factor(self, stored: str) -> float:
        return self.factors.get(stored.partition(" ")[0], 1)
