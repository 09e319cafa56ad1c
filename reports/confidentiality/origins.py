"""What a warehouse's tables are made from, and what the sources behind them say of vessels and dealers."""

import json
from collections.abc import Iterable
from functools import cache, cached_property
from typing import Any

import pandas as pd
from duckdb import DuckDBPyConnection

from fishhouse.analysis.engine.dictionary import dictionary
from fishhouse.analysis.engine.inputs import Catalog
from fishhouse.common.quoting import Relation, identifier, text
from fishhouse.etl.warehouse.ancestry import Ancestry
from fishhouse.reports.confidentiality.businesses import BUSINESSES, named_in, roles_in


class Stored:
    """What tables hold before any rule is applied. Each is read once, so its frame must not be changed."""

    def __init__(self, db: DuckDBPyConnection) -> None:
        self.rows = cache(lambda table: db.execute(f"FROM {table} ORDER BY ALL").df())
        self.named_in = cache(lambda table: named_in(db, table))


class Origins:
    def __init__(self, db: DuckDBPyConnection, min_vessels: int) -> None:
        self.db, self.min_vessels = db, min_vessels
        self.settings, self.stored = cache(self._settings), Stored(db)

    def _settings(self, kind: str) -> dict[str, dict[str, Any]]:
        """What each source or analysis was built with, by name."""
        found = self.db.execute(f"SELECT name, settings FROM meta.settings WHERE kind = {text(kind)} ORDER BY name")
        return {name: json.loads(settings) for name, settings in found.fetchall()}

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
        method = self.catalog.analyses.get(relation[0])
        return method is not None and relation[1] in dictionary(method).results

    def roles_behind(self, relations: Iterable[Relation]) -> list[str]:
        """Which of vessel and dealer are named in the records that some relations rest on."""
        found = {role for named in self._named(self.ancestry.ancestors(relations)) for role in roles_in(named)}
        return [role for role in BUSINESSES if role in found]

    def thin_years(self, relations: Iterable[Relation]) -> set[int]:
        """The years in which the records in these relations have too few vessels or dealers altogether."""
        counts = (named[named.name != ""].groupby(["year", "role"]).size() for named in self._named(relations))
        return {int(year) for count in counts for year, _ in count.index[count < self.min_vessels]}

    def _named(self, relations: Iterable[Relation]) -> list[pd.DataFrame]:
        """The names in each source or user's table. A research survey's vessels are no secret."""
        tables = {
            identifier("main" if schema == "main" else "staging", name)
            for schema, name in relations
            if schema == "main" or (schema in ("staging", "raw") and self.catalog.sources.get(name) != "tows")
        }
        return list(map(self.stored.named_in, tables))
