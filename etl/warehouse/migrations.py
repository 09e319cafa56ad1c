"""Bringing a warehouse of an earlier format up to date.

To change the layout of meta: raise meta.FORMAT_VERSION, edit meta.toml, and add the step from the format before.
Steps run on a refresh's working copy, so one that fails harms nothing.
"""

from collections.abc import Callable

from duckdb import DuckDBPyConnection

from fishhouse.etl.warehouse import meta

# STEPS[n] turns format n into format n + 1.
STEPS: dict[int, Callable[[DuckDBPyConnection], object]] = {1: meta.add_what_is_missing}


def migrate(db: DuckDBPyConnection, version: int) -> None:
    """Apply every step from the given format to the current one."""
    for step in range(version, meta.FORMAT_VERSION):
        STEPS[step](db)
        db.execute(f"UPDATE meta.format SET version = {step + 1}")
