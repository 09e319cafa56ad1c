"""The one way from the warehouse to anything that leaves it, so that confidentiality is applied exactly once."""

import json
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import duckdb
import pandas as pd

from fishhouse.analysis.engine.dictionary import dictionary
from fishhouse.analysis.engine.groups import Group, split
from fishhouse.analysis.engine.inputs import Catalog
from fishhouse.analysis.engine.registry import settings_class
from fishhouse.common.errors import ProjectError, suggest
from fishhouse.common.findings import Finding
from fishhouse.common.quoting import Relation, identifier, text
from fishhouse.etl.warehouse.ancestry import Ancestry
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.etl.warehouse.warnings import findings_of
from fishhouse.reports.confidentiality.inheritance import Inheritance
from fishhouse.reports.confidentiality.queries import released_select
from fishhouse.reports.confidentiality.screen import Screen
from fishhouse.reports.confidentiality.suppression import blank


class Release:
    """A warehouse as the public may see it: no number that rests on fewer than `min_vessels` vessels or dealers."""

    def __init__(self, db: duckdb.DuckDBPyConnection, min_vessels: int) -> None:
        self.db, self.min_vessels = db, min_vessels
        self._results: dict[str, Results] = {}

    def settings(self, kind: str) -> dict[str, dict[str, Any]]:
        """What each source or analysis was built with, by name."""
        found = self.db.execute(f"SELECT name, settings FROM meta.settings WHERE kind = {text(kind)} ORDER BY name")
        return {name: json.loads(settings) for name, settings in found.fetchall()}

    def results(self, analysis: str) -> "Results":
        if analysis not in self._results:
            analyses = self.settings("analysis")
            if analysis not in analyses:
                raise ProjectError(f'The warehouse has no analysis "{analysis}". {suggest(analysis, analyses)}')
            self._results[analysis] = Results(self, analysis, analyses[analysis])
        return self._results[analysis]

    def select(self, sql: str) -> pd.DataFrame:
        """The rows of an author's SELECT, less whatever is confidential."""
        return released_select(self, sql)

    def unchecked(self, analysis: str) -> str | None:
        """A sentence for the user if the analysis's data cannot tell whether the rule is met."""
        return self.results(analysis).unchecked

    @cached_property
    def ancestry(self) -> Ancestry:
        return Ancestry(self.db)

    @cached_property
    def catalog(self) -> Catalog:
        return Catalog(
            sources={name: source["kind"] for name, source in self.settings("source").items()},
            analyses={name: analysis["method"] for name, analysis in self.settings("analysis").items()},
            views=set(self.settings("view")),
        )

    def is_result(self, relation: Relation) -> bool:
        return relation[0] in self.catalog.analyses and relation[1] in self.results(relation[0]).tables


class Results:
    """One analysis's settings and result tables."""

    def __init__(self, release: Release, name: str, settings: dict[str, Any]) -> None:
        self.release, self.name, self.method = release, name, settings["method"]
        self.settings: Any = settings_class(self.method).model_validate(settings)
        self.by: list[str] = self.settings.groups
        self.tables = dictionary(self.method).results
        self._frames: dict[str, pd.DataFrame] = {}
        inputs = Inheritance(release, name, self.method, public=dictionary(self.method).protection.public)
        self._screen = Screen(release.db, name, dictionary(self.method), self.by, release.min_vessels, inputs)

    def table(self, name: str) -> pd.DataFrame:
        """A result table, sorted by its columns from the left.

        If the confidentiality rule applies to it, it has a column `withheld`; where that is true, numbers are NaN.
        """
        if name not in self.tables:
            raise ProjectError(f'{self.name} has no result table "{name}". {suggest(name, self.tables)}')
        if name not in self._frames:
            self._frames[name] = self._screen.apply(name, self._read(name, "ORDER BY ALL"))
        return self._frames[name].copy()

    def groups(self, name: str) -> Iterator[tuple[Group, pd.DataFrame]]:
        """A result table, one `by` group at a time."""
        return split(self.table(name), self.by)

    @cached_property
    def sources(self) -> list[str]:
        return self.release.ancestry.sources_behind(self.name)

    @property
    def simulated(self) -> bool:
        declared = self.release.settings("source")
        return any(declared[source].get("simulated") for source in self.sources)

    @property
    def exclusions(self) -> pd.DataFrame:
        """The rows left out. Beside a withheld cell their numbers are withheld too, since they may be its rows."""
        frame = self._read("exclusions")
        return blank(frame, frame.n > 0, ["n"]) if self.withholds else frame

    @cached_property
    def findings(self) -> list[Finding]:
        """What a reader should know, the serious first, without what is for the analyst alone."""
        found = [one for one in findings_of(self.release.db, Thing("analysis", self.name)) if one.level != "note"]
        if found and self._screen.is_private():
            said = "The caveats are withheld, as they tell of too few businesses."
            return [Finding("withheld", found[0].level, "data", [said], "", f"analysis {self.name}")]
        return [replace(finding, advice="", evidence="") for finding in found]

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(finding.public_message for finding in self.findings))

    @property
    def is_screened(self) -> bool:
        """Whether the rule can touch the results: the records name businesses, or an input is confidential."""
        return self._screen.applies()

    @cached_property
    def withholds(self) -> bool:
        """Whether any number of any result table is withheld."""
        return self.is_screened and any(any(self.table(name).get("withheld", [])) for name in self.tables)

    @property
    def confidentiality(self) -> str:
        """What a paper says of the rule: what was withheld, or that it could not be checked."""
        return " ".join(filter(None, [self._screen.statement(self.withholds), self.unchecked]))

    @cached_property
    def unchecked(self) -> str | None:
        return self._screen.unchecked()

    def _read(self, name: str, order: str = "") -> pd.DataFrame:
        return self.release.db.execute(f"SELECT * FROM {identifier(self.name, name)} {order}").df()
