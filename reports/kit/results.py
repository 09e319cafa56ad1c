"""The one way from the warehouse to anything that leaves it, so that confidentiality is applied exactly once."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import duckdb
import pandas as pd

from fishhouse.analysis.engine.groups import Group, split
from fishhouse.analysis.engine.registry import settings_class
from fishhouse.common.errors import ProjectError, suggest
from fishhouse.common.findings import Finding
from fishhouse.common.phrases import listed
from fishhouse.common.quoting import identifier
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.etl.warehouse.warnings import findings_of
from fishhouse.reports.confidentiality.caveats import made_safe
from fishhouse.reports.confidentiality.masks import blank
from fishhouse.reports.confidentiality.origins import Origins
from fishhouse.reports.confidentiality.queries import released_select
from fishhouse.reports.confidentiality.screen import Screen

UNCHECKED = "The rule of {} vessels or dealers was not checked"


class Release(Origins):
    """A warehouse as the public may see it: no number that rests on fewer than `min_vessels` vessels or dealers."""

    def __init__(self, db: duckdb.DuckDBPyConnection, min_vessels: int) -> None:
        super().__init__(db, min_vessels)
        self._results: dict[str, Results] = {}

    def results(self, analysis: str) -> "Results":
        if analysis not in self._results:
            analyses = self.settings("analysis")
            if analysis not in analyses:
                raise ProjectError(f'The warehouse has no analysis "{analysis}". {suggest(analysis, analyses)}')
            self._results[analysis] = Results(self, analysis, analyses[analysis])
        return self._results[analysis]

    def screen_of(self, analysis: str) -> Screen:
        return self.results(analysis).screen

    def select(self, sql: str) -> pd.DataFrame:
        """The rows of an author's SELECT, less whatever is confidential."""
        return released_select(self, sql, self.screen_of)

    def unchecked(self, *analyses: str) -> str | None:
        """One line for the user on all of some analyses whose data cannot tell whether the rule is met."""
        by_reason: dict[str, list[str]] = {}
        for name in analyses:
            if why := (screen := self.screen_of(name)).why_unchecked:
                by_reason.setdefault(why if screen.businesses else ", whose inputs name none", []).append(name)
        gaps = "; nor ".join(f"for {listed(names)}{why}" for why, names in by_reason.items())
        return f"{UNCHECKED.format(self.min_vessels)} {gaps}." if gaps else None


class Results:
    """One analysis's settings and result tables."""

    def __init__(self, release: Release, name: str, settings: dict[str, Any]) -> None:
        self.release, self.name, self.method = release, name, settings["method"]
        self.settings: Any = settings_class(self.method).model_validate(settings)
        self.by: list[str] = self.settings.groups
        self.screen = Screen(release, name, self.settings, release.screen_of)
        self.tables = self.screen.tables

    def table(self, name: str) -> pd.DataFrame:
        """A result table, sorted by its columns from the left.

        If the confidentiality rule applies to it, it has a column `withheld`; where that is true, numbers are NaN.
        """
        if name not in self.tables:
            raise ProjectError(f'{self.name} has no result table "{name}". {suggest(name, self.tables)}')
        return self.screen.table(name).copy()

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
        frame = self.release.db.execute(f"FROM {identifier(self.name, 'exclusions')}").df()
        return blank(frame, frame.n > 0, ["n"]) if self.withholds_counts else frame

    @cached_property
    def findings(self) -> list[Finding]:
        """What a reader should know, the serious first, without what is for the analyst alone."""
        found = [one for one in findings_of(self.release.db, Thing("analysis", self.name)) if one.level != "note"]
        return [made_safe(finding, self._screens_of(finding), dict(self.settings)) for finding in found]

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(finding.public_message for finding in self.findings))

    @property
    def withholds(self) -> bool:
        """Whether any number of any result table is withheld."""
        return self.screen.withholds

    @property
    def withholds_counts(self) -> bool:
        """Whether counts of records, received or left out, must be withheld too."""
        return self.screen.withholds_counts

    @property
    def confidentiality(self) -> str:
        """What a paper says of the rule: what was withheld, or that it could not be checked."""
        return " ".join(filter(None, [self.screen.statement(), self.unchecked]))

    @property
    def unchecked(self) -> str | None:
        why = self.screen.why_unchecked
        return why and f"{UNCHECKED.format(self.release.min_vessels)}{why}."

    def _screens_of(self, finding: Finding) -> list[Screen]:
        """An inherited finding may tell of a cell that is withheld where it was found."""
        kind, _, name = finding.origin.partition(" ")
        return [self.screen, *([self.release.screen_of(name)] if kind == "analysis" and name != self.name else [])]
