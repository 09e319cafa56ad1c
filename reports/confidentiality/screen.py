"""Applies the rule to one analysis's result tables, and says what it did."""

from collections.abc import Callable
from functools import cache, cached_property

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.dictionary import dictionary
from fishhouse.analysis.engine.settings import MethodSettings
from fishhouse.common.phrases import year_ranges
from fishhouse.common.quoting import identifier
from fishhouse.etl.warehouse.catalog import relations
from fishhouse.reports.confidentiality.businesses import BUSINESSES, roles_in
from fishhouse.reports.confidentiality.inheritance import Inheritance
from fishhouse.reports.confidentiality.masks import blank, blank_each, is_number
from fishhouse.reports.confidentiality.origins import Origins
from fishhouse.reports.confidentiality.withholding import Withholding, keys_of

HOW_WITHHELD = (
    "Withheld values are marked in tables and left out of figures, and highs and lows are among those shown. "
    "The estimates use all of the data."
)


class Screen:
    """Withholds what is thin in an analysis's own records, and what was confidential in the inputs that it read.

    `screen_of` gives the screen of another analysis.
    """

    def __init__(
        self, origins: Origins, name: str, settings: MethodSettings, screen_of: Callable[[str], "Screen"]
    ) -> None:
        self._db, self._least, self._name, self._settings = origins.db, origins.min_vessels, name, settings
        self._stored, self._screen_of = origins.stored, screen_of
        self.tables, self._protection = dictionary(settings.method).results, dictionary(settings.method).protection
        self._inputs = Inheritance(origins, name, self._protection, lambda other, table: screen_of(other).table(table))
        self.table = cache(self._released_table)

    def undeclared(self, table: str) -> list[str]:
        """The columns that protection.toml does not account for. Of a table that it omits, that is all but the keys."""
        declared = self._protection.tables.get(table)
        known = {*self._labels, *(declared.values if declared else ())}
        return [name for name in self._read(table) if name not in known]

    @cached_property
    def applies(self) -> bool:
        """Whether the rule can touch the results: the inputs name businesses, or one is confidential."""
        return bool(self._roles) or self._inputs.withheld

    @property
    def withholds(self) -> bool:
        return bool(self._withholding)

    @property
    def withholds_counts(self) -> bool:
        """Whether a count of records might give away what is withheld."""
        return bool(self._withholding - set(self._protection.details))

    @cached_property
    def businesses(self) -> set[str]:
        return {name for named in self._named.values() for name in named.name.unique()} - {""}

    def statement(self) -> str:
        """What the paper says of the rule."""
        few = f"fewer than {self._least} {' or '.join(f'{role}s' for role in self._roles)}"
        if not self.withholds:
            return f"No result is known to rest on {few}, so none is withheld." if self._roles else ""
        sentences = []
        if self._roles:
            sentences += [f"Results that rest on {few} are withheld, with any others that would give them away."]
        if self._inputs.everything:
            sentences += ["All results are withheld, because a confidential value of an input may be in any of them."]
        elif years := self._inputs.years:
            sentences += [f"Results for {year_ranges(years)} are withheld, because an input is confidential then."]
        return " ".join([*sentences, HOW_WITHHELD])

    @cached_property
    def why_unchecked(self) -> str | None:
        """The end of a sentence that says what the data cannot tell, if anything."""
        if self._least == 1 or self._is_public:
            return None
        if not self._roles:
            return self._inputs.why_unchecked(lambda other: bool(self._screen_of(other).why_unchecked))
        silent = [name for name, named in self._named.items() if not roles_in(named)]
        years = {
            int(year)
            for name, named in self._named.items()
            if name not in silent
            for year in set(named.year.dropna()) - set(named.year[named.name != ""].dropna())
        }
        gaps = [f"in {year_ranges(years)}, when the data name none"] if years else []
        gaps += [f"in the input “{name}”, which names none" for name in silent]
        return f" {', nor '.join(gaps)}" if gaps else None

    def _released_table(self, table: str) -> pd.DataFrame:
        """The table as it may be released. If the rule cannot touch it, it is as the warehouse has it."""
        frame = self._read(table)
        if self._inputs.withheld:
            frame = self._without_inherited(table, frame)
        if self._roles and (undeclared := self.undeclared(table)):
            frame = blank(frame, pd.Series(True, frame.index), undeclared)
        if self._roles and (hidden := self._hidden.get(table)):
            frame = blank_each(frame, hidden)
        return frame

    def _without_inherited(self, table: str, frame: pd.DataFrame) -> pd.DataFrame:
        years = self._inputs.years
        numbers = [name for name in frame if name not in self._labels and is_number(frame[name])]
        if latest := [name for name in self._protection.of_last_year if name in frame]:
            frame = blank(frame, frame.last_year.isin(years), latest)
        whole = self._inputs.everything or (bool(years) and table in self._protection.mixes_years)
        rows = frame.year.isin(years) | whole if "year" in frame else pd.Series(whole, frame.index)
        return blank(frame, rows, numbers)

    @cached_property
    def _withholding(self) -> set[str]:
        return {name for name in self.tables if self.applies and any(self.table(name).get("withheld", []))}

    @cached_property
    def _hidden(self) -> dict[str, dict[str, np.ndarray]]:
        frames = {name: self._read(name) for name in self._protection.tables}
        return Withholding(self._db, self._name, self._settings, self._protection, frames, self._least).hidden

    @cached_property
    def _labels(self) -> set[str]:
        return {*keys_of(self._protection, self._settings), *self._protection.labels}

    @cached_property
    def _is_public(self) -> bool:
        if not self._protection.public_if:
            return self._protection.public
        step, column = self._protection.public_if.split(".")
        query = f"SELECT bool_and({identifier(column)}) FROM {identifier(self._name, step)}"
        return self._db.execute(query).fetchall() == [(True,)]

    @cached_property
    def _roles(self) -> list[str]:
        """Which of vessel and dealer the inputs name."""
        found = {role for named in self._named.values() for role in roles_in(named)}
        return [role for role in BUSINESSES if role in found]

    @cached_property
    def _named(self) -> dict[str, pd.DataFrame]:
        """The names in each input that has rows and could name businesses."""
        if self._least == 1 or self._is_public:
            return {}
        views = sorted(view for schema, view in relations(self._db) if schema == self._name and view[:6] == "input_")
        found = {view.removeprefix("input_"): self._stored.named_in(identifier(self._name, view)) for view in views}
        return {name: named for name, named in found.items() if len(named)}

    def _read(self, table: str) -> pd.DataFrame:
        return self._stored.rows(identifier(self._name, table))
