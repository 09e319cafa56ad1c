"""Traces what is confidential in an analysis's inputs, where that cannot be seen from its own records."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd
from sqlglot import exp

from fishhouse.analysis.engine.protection import Protection
from fishhouse.common.quoting import Relation
from fishhouse.etl.steps import binding
from fishhouse.etl.warehouse.user_tables import view_query
from fishhouse.reports.confidentiality.aggregates import aggregates_in
from fishhouse.reports.confidentiality.origins import Origins


@dataclass
class Reading:
    """What one input reads: other analyses' results, sources and users' tables, and the views on the way."""

    results: set[Relation] = field(default_factory=set)
    records: set[Relation] = field(default_factory=set)
    views: set[Relation] = field(default_factory=set)


class Inheritance:
    """A method that reads series has no records to declare, so it withholds the years that its inputs do.

    `released` gives a table of another analysis, as it is released.
    """

    def __init__(
        self, origins: Origins, analysis: str, protection: Protection, released: Callable[[str, str], pd.DataFrame]
    ) -> None:
        self._origins, self._analysis, self._released = origins, analysis, released
        self._public, self._has_records = protection.public, bool(protection.records)

    @property
    def withheld(self) -> bool:
        return bool(self._secrets)

    @property
    def years(self) -> set[int]:
        return {year for year in self._secrets if year is not None}

    @property
    def everything(self) -> bool:
        """Whether a confidential value may have gone into any year of a series."""
        return None in self._secrets

    def why_unchecked(self, is_unchecked: Callable[[str], bool]) -> str | None:
        """The end of a sentence that says why the inputs could not be checked, unless they were."""
        records = {relation for reading in self._readings for relation in reading.records}
        if not self._has_records and self._origins.roles_behind(records):
            return " within years, because a series does not say whose records it adds up"
        upstream = {analysis for reading in self._readings for analysis, _ in reading.results}
        if records:
            return " for the inputs that name none" if upstream else ", because the inputs name none"
        return " throughout the analyses that this one reads" if any(map(is_unchecked, upstream)) else None

    @cached_property
    def _secrets(self) -> set[int | None]:
        """The confidential years, and None for a value that cannot be placed in a year."""
        if self._origins.min_vessels == 1:
            return set()
        found = {year for reading in self._readings for year in self._secrets_in(reading)}
        # A method with records of its own takes no more from other analyses than a fitted curve or an earlier series.
        return found - {None} if self._has_records else found

    def _secrets_in(self, reading: Reading) -> set[int | None]:
        years: set[int | None] = set()
        for analysis, table in reading.results:
            frame = self._released(analysis, table)
            if any(frame.get("withheld", [])):
                years |= set(frame.year[frame.withheld].dropna()) if "year" in frame else {None}
        if not self._has_records and not self._public:
            years |= self._origins.thin_years(reading.records)
        return years | {None} if years and not all(map(self._keeps_years, reading.views)) else years

    def _keeps_years(self, view: Relation) -> bool:
        """Whether each row of a view is made only from rows of the same year."""
        query = view_query(self._origins.db, *view)
        tree = binding.parse_select(query, "A view") if query else exp.Null()
        renamed = [alias.this for alias in tree.find_all(exp.Alias) if alias.alias.lower() == "year"]
        pooling = {found.find_ancestor(exp.Select) for found in aggregates_in(self._origins.db, tree)}
        return (
            not tree.find(exp.Window)
            and all(_is_year(column) for column in renamed)
            and all(select and any(map(_is_year, select.selects)) for select in pooling)
        )

    @cached_property
    def _readings(self) -> list[Reading]:
        """One for each of the analysis's own views that reads anything outside it."""
        ancestry, readings = self._origins.ancestry, []
        for start in ancestry.relations_of(self._analysis):
            reading = Reading(views={start})
            pending = [parent for parent in ancestry.parents(start) if parent[0] != start[0]]
            while pending:
                relation = pending.pop()
                if self._origins.is_result(relation):
                    reading.results.add(relation)
                elif relation[0] in ("staging", "raw") or not (read := ancestry.parents(relation)):
                    reading.records.add(relation)
                elif relation not in reading.views:
                    reading.views.add(relation)
                    pending += read
            readings += [reading] if reading.results or reading.records else []
        return readings


def _is_year(column: exp.Expr) -> bool:
    while isinstance(column, exp.Alias | exp.Cast | exp.Paren):
        column = column.this
    return isinstance(column, exp.Column) and column.name.lower() == "year"
