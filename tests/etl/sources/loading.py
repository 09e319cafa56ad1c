"""Loads one source into a warehouse in memory, without a project around it."""

from functools import cache

import pytest

from fishhouse.common.errors import DataError
from fishhouse.etl.sources.extracts import find_extracts
from fishhouse.etl.sources.loader import load_source
from fishhouse.etl.sources.source import Source
from fishhouse.etl.warehouse import meta
from fishhouse.etl.warehouse.file import connect


class Loaded:
    def __init__(self, db):
        self.db = db

    def sql(self, query):
        return self.db.execute(query).fetchall()

    def rows(self, columns="*"):
        return self.sql(f"SELECT {columns} FROM staging.s ORDER BY ALL")

    def column(self, name):
        """Its values in the order of the file."""
        return [value for (value,) in self.sql(f"SELECT {name} FROM staging.s")]

    @property
    def types(self):
        return {name: type_ for name, type_, *_ in self.sql("DESCRIBE staging.s")}

    @property
    def warnings(self):
        return "\n".join(message for (message,) in self.sql("SELECT message FROM meta.warnings"))

    @property
    def findings(self):
        """The level of each, by its code."""
        return dict(self.sql("SELECT code, level FROM meta.warnings"))


class Warehouse:
    """Laying one out costs more than a load, so all loads share one. Each ends the connection of the one before."""

    def __init__(self):
        self._db = connect()
        meta.create(self._db)
        self._connection = self._db.cursor()

    def emptied(self):
        self._connection.close()  # with its temporary tables and any open transaction
        statements = [f"DROP SCHEMA {schema} CASCADE; CREATE SCHEMA {schema}" for schema in ("staging", "raw")]
        statements += [f"DELETE FROM meta.{table}" for table in meta.tables() if table != "format"]
        statements += ["RESET preserve_insertion_order", "SET python_enable_replacements = false"]
        self._connection = self._db.cursor()
        return self._connection.execute(";".join(statements))


warehouse = cache(Warehouse)


def load(folder, content=None, kind="table", **keys):
    """Load source s. The content is that of a.csv, as text or bytes, or else a dict of several files by name."""
    contents = content if isinstance(content, dict) else {} if content is None else {"a.csv": content}
    for name, held in contents.items():
        (folder / name).write_bytes(held.encode() if isinstance(held, str) else held)
    source = Source(**{"kind": kind, "files": list(contents)} | keys)
    db = warehouse().emptied()
    load_source(db, "s", source, find_extracts("s", source, folder))
    return Loaded(db)


def refusal(folder, content=None, kind="table", error=DataError, **keys):
    with pytest.raises(error) as caught:
        load(folder, content, kind, **keys)
    return str(caught.value)
