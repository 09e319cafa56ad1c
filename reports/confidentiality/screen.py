"""Applies the rule to one analysis's result tables, and says what it did."""

from collections.abc import Collection
from functools import cache, cached_property

import pandas as pd
from duckdb import DuckDBPyConnection

from fishhouse.analysis.engine.dictionary import Dictionary
from fishhouse.common.phrases import year_ranges
from fishhouse.common.quoting import identifier
from fishhouse.etl.warehouse.catalog import column_types
from fishhouse.reports.confidentiality.inheritance import Inheritance
from fishhouse.reports.confidentiality.suppression import BUSINESSES, Suppression, blank, is_number

DEFAULT_STEP = "contributors"
HOW_WITHHELD = (
    "Withheld values are marked in tables and left out of figures, and highs and lows are among those shown. "
    "The estimates use all of the data."
)


class Screen:
    """Withholds what is thin in an analysis's own records, and what was confidential in the inputs that it read."""

    def __init__(
        self,
        db: DuckDBPyConnection,
        schema: str,
        dictionary: Dictionary,
        by: Collection[str],
        least: int,
        inputs: Inheritance,
    ) -> None:
        self._db, self._schema, self._by, self._least, self._inputs = db, schema, by, least, inputs
        self._tables, self._protection = dictionary.results, dictionary.protection
        self._contributors, self._suppression = cache(self._read_contributors), cache(self._read_suppression)

    def apply(self, table: str, frame: pd.DataFrame) -> pd.DataFrame:
        """The table as it may be released. If the rule cannot touch it, it is returned as it is."""
        own, revealed = (list(filter(self._roles.get, steps)) for steps in (self._steps(table), self._revealed(table)))
        if not own and not revealed and not self._inputs.withheld:
            return frame
        keys = {key for step in (*own, *revealed) for key in self._suppression(step).finest}
        labels = {"year", *self._by, *self._protection.labels, *keys}
        numbers = [name for name in frame if name not in labels and is_number(frame[name])]
        shown = self._without_inherited(table, frame, numbers)
        for step in own:
            only = [name for name in self._protection.only.get(step, []) if name in frame]
            shown = blank(shown, self._suppression(step).rows(frame), only or numbers)
        for step in revealed:
            shown = blank(shown, self._suppression(step).rows_over(frame), numbers)
        return shown

    def applies(self) -> bool:
        return any(self._roles.values()) or self._inputs.withheld

    def is_private(self) -> bool:
        """Whether whatever is said of a group, or of all the records together, is said of too few businesses."""
        return bool(self._roles.get(DEFAULT_STEP)) and bool(
            set(self._by) & set(BUSINESSES) or self._suppression(DEFAULT_STEP).confidential(())
        )

    def statement(self, withholds: bool) -> str:
        """What the paper says of the rule, given whether any of the analysis's rows is withheld."""
        roles = [f"{role}s" for role in BUSINESSES if any(role in named for named in self._roles.values())]
        few = f"fewer than {self._least} {' or '.join(roles)}"
        if not withholds:
            return f"No result is known to rest on {few}, so none is withheld." if roles else ""
        sentences = []
        if roles:
            sentences += [f"Results that rest on {few} are withheld, with any others that would give them away."]
        if self._inputs.everything:
            sentences += ["All results are withheld, because a confidential value of an input may be in any of them."]
        elif years := self._inputs.years:
            sentences += [f"Results for {year_ranges(years)} are withheld, because an input is confidential then."]
        return " ".join([*sentences, HOW_WITHHELD])

    def unchecked(self) -> str | None:
        """A sentence on what the data cannot tell, if anything."""
        if self._least == 1 or self._protection.public:
            return None
        rule = f"The rule of {self._least} vessels or dealers was not checked"
        naming = self._inputs.naming()
        if not any(naming.values()):
            why = self._inputs.why_unchecked()
            return why and f"{rule}{why}."
        gaps = [f"in {year_ranges(years)}, when the data name none"] if (years := self._unnamed_years()) else []
        gaps += [f"in the input “{name}”, which names none" for name, named in naming.items() if not named]
        return f"{rule} {', nor '.join(gaps)}." if gaps else None

    def _without_inherited(self, table: str, frame: pd.DataFrame, numbers: list[str]) -> pd.DataFrame:
        years = self._inputs.years
        if latest := [name for name in self._protection.of_last_year if name in frame]:
            frame = blank(frame, frame.last_year.isin(years), latest)
        whole = self._inputs.everything or (bool(years) and table in self._protection.mixes_years)
        rows = frame.year.isin(years) | whole if "year" in frame else pd.Series(whole, frame.index)
        return blank(frame, rows, numbers)

    def _steps(self, table: str) -> list[str]:
        return self._protection.contributors.get(table, [DEFAULT_STEP])

    def _revealed(self, table: str) -> list[str]:
        return self._protection.reveals.get(table, [])

    @cached_property
    def _roles(self) -> dict[str, list[str]]:
        """Which of vessel and dealer each step of contributors names. Steps with no rows are left out."""
        if self._least == 1 or not self._inputs.lists_contributors:
            return {}
        steps = {step for table in self._tables for step in (*self._steps(table), *self._revealed(table))}
        return {
            step: [role for role in BUSINESSES if role in frame and frame[role].notna().any()]
            for step in steps
            if len(frame := self._contributors(step))
        }

    def _unnamed_years(self) -> set[int]:
        """Years whose records name no business, in data that do name some."""
        frame = self._contributors(DEFAULT_STEP).dropna(subset="year")
        named = set(frame.year[frame.filter(BUSINESSES).notna().any(axis=1)])
        return set(frame.year) - named if named else set()

    def _read_contributors(self, step: str) -> pd.DataFrame:
        return self._db.execute(f"FROM {identifier(self._schema, step)}").df()

    def _read_suppression(self, step: str) -> Suppression:
        tables = self._protection.totals.get(step, [table for table in self._tables if step in self._steps(table)])
        names = [identifier(self._schema, table) for table in tables]
        totals = [column_types(self._db, name) for name in names if self._db.execute(f"FROM {name} LIMIT 1").fetchall()]
        beside = self._suppression(DEFAULT_STEP) if step != DEFAULT_STEP else None
        return Suppression(self._contributors(step), totals, self._least, beside)
