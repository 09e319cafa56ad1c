"""What the records behind a table say of vessels and dealers, where no method has listed them."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from duckdb import DuckDBPyConnection

from fishhouse.common.quoting import Relation, identifier
from fishhouse.etl.warehouse.catalog import column_types
from fishhouse.reports.confidentiality.suppression import BUSINESSES

if TYPE_CHECKING:
    from fishhouse.reports.kit.results import Release


def roles_behind(release: "Release", relations: Iterable[Relation]) -> list[str]:
    """Which of vessel and dealer are named in the records that some relations rest on."""
    found = {role for _, role in _naming(release, release.ancestry.ancestors(relations))}
    return [role for role in BUSINESSES if role in found]


def thin_years(release: "Release", relations: Iterable[Relation]) -> set[int]:
    """The years in which the records in these relations have too few vessels or dealers altogether."""
    return {
        year
        for table, role in _naming(release, relations)
        if "year" in map(str.lower, column_types(release.db, table))
        for (year,) in release.db.execute(
            f"SELECT TRY_CAST(year AS INTEGER) AS whole_year FROM {table} WHERE whole_year NOT NULL "
            f"GROUP BY whole_year HAVING count(DISTINCT {role}) BETWEEN 1 AND {release.min_vessels - 1}"
        ).fetchall()
    }


def _naming(release: "Release", relations: Iterable[Relation]) -> Iterator[tuple[str, str]]:
    """Each source or user's table with each role that it names. A research survey's vessels are no secret."""
    tables = {
        identifier("main" if schema == "main" else "staging", name)
        for schema, name in relations
        if schema == "main" or (schema in ("staging", "raw") and release.catalog.sources.get(name) != "tows")
    }
    return ((table, role) for table in tables for role in roles_in(release.db, table))


def roles_in(db: DuckDBPyConnection, table: str) -> list[str]:
    """Which of vessel and dealer any row of a table names."""
    columns = set(map(str.lower, column_types(db, table)))
    return [
        role
        for role in BUSINESSES
        if role in columns and db.execute(f"SELECT 1 FROM {table} WHERE {role} NOT NULL LIMIT 1").fetchall()
    ]
