"""What has been built in the warehouse: recording a thing, and removing every trace of it."""

import json
from collections.abc import Iterable
from typing import Literal, NamedTuple

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import ProjectError
from fishhouse.common.quoting import identifier, text
from fishhouse.etl.warehouse import meta
from fishhouse.etl.warehouse.catalog import relations

ThingKind = Literal["source", "view", "analysis", "paper", "model"]

KIND_OF_SCHEMA: dict[str, ThingKind] = {"raw": "source", "staging": "source", "project": "view"}

# What a thing was made from: for each ingredient, such as "file data/tows.csv", a digest of it.
Fingerprint = dict[str, str]


class Thing(NamedTuple):
    """Something that a project declares and a refresh builds."""

    kind: ThingKind
    name: str

    def __str__(self) -> str:
        return f"{self.kind} {self.name}"

    @property
    def is_product(self) -> bool:
        """Whether it is made of files in out/, and not of tables."""
        return self.kind in ("paper", "model")


def built(db: DuckDBPyConnection) -> dict[Thing, Fingerprint]:
    found = db.execute("SELECT kind, name, fingerprint FROM meta.builds ORDER BY kind, name").fetchall()
    return {Thing(kind, name): json.loads(fingerprint) for kind, name, fingerprint in found}


def record(db: DuckDBPyConnection, thing: Thing, settings: str, fingerprint: Fingerprint, run: int) -> None:
    meta.record(db, "settings", [(*thing, settings)])
    meta.record(db, "builds", [(*thing, run, json.dumps(fingerprint))])


def forget(db: DuckDBPyConnection, thing: Thing) -> None:
    """Drop a thing's tables and views, and its rows in meta."""
    name = text(thing.name)
    rows = dict.fromkeys(("settings", "builds"), f"kind = {text(thing.kind)} AND name = {name}")
    if thing.kind == "source":
        _drop(db, f"schema_name IN ('raw', 'staging') AND table_name = {name}")
        rows |= dict.fromkeys(("files", "rejected", "located", "excluded", "warnings"), f"source = {name}")
    elif thing.kind == "view":
        _drop(db, f"schema_name = 'project' AND table_name = {name}")
    elif thing.kind == "analysis":
        _refuse_to_drop_users_tables(db, thing.name)
        _drop(db, f"schema_name = {name}")
        db.execute(f"DROP SCHEMA IF EXISTS {identifier(thing.name)} CASCADE")
    else:
        rows["outputs"] = f"coalesce(kind, 'paper') = {text(thing.kind)} AND paper = {name}"
    for table, condition in rows.items():
        db.execute(f"DELETE FROM {identifier('meta', table)} WHERE {condition}")


def _refuse_to_drop_users_tables(db: DuckDBPyConnection, schema: str) -> None:
    """We comment everything that we make, so a relation with no comment and no record is somebody else's."""
    found = db.execute(
        "SELECT table_name FROM information_schema.tables WHERE table_catalog = current_database() "
        f"AND table_schema = {text(schema)} AND table_comment IS NULL AND table_name NOT IN "
        f"(SELECT table_name FROM meta.steps WHERE schema_name = {text(schema)}) ORDER BY table_name"
    ).fetchall()
    if found:
        raise ProjectError(
            f"{schema}.{found[0][0]} is not Fishhouse's, and would be lost with the analysis's old results. "
            "Move it to the schema main, or drop it."
        )


def _drop(db: DuckDBPyConnection, condition: str) -> None:
    """Drop the relations whose schema_name and table_name meet a condition."""
    found = db.execute(
        "SELECT table_schema AS schema_name, table_name, table_type FROM information_schema.tables "
        f"WHERE table_catalog = current_database() AND {condition}"
    )
    for schema, name, type_ in found.fetchall():
        db.execute(f"DROP {'VIEW' if type_ == 'VIEW' else 'TABLE'} {identifier(schema, name)}")
    db.execute(f"DELETE FROM meta.lineage WHERE {condition}; DELETE FROM meta.steps WHERE {condition}")


def has_schema(db: DuckDBPyConnection, name: str) -> bool:
    found = db.execute(
        f"FROM duckdb_schemas() WHERE database_name = current_database() AND lower(schema_name) = lower({text(name)})"
    )
    return bool(found.fetchall())


def missing(db: DuckDBPyConnection, things: Iterable[Thing]) -> set[Thing]:
    """The things of which somebody has dropped a table or view."""
    made = db.execute(
        "SELECT schema_name, table_name FROM meta.lineage UNION SELECT schema_name, table_name FROM meta.steps "
        "UNION SELECT 'raw', source FROM meta.files"
    )
    lost = set(made.fetchall()) - set(relations(db))
    return {maker_of(*relation) for relation in lost}.intersection(things)


def maker_of(schema: str, name: str) -> Thing:
    """The thing that would have made a relation."""
    return Thing(KIND_OF_SCHEMA[schema], name) if schema in KIND_OF_SCHEMA else Thing("analysis", schema)
