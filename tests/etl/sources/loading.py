"""Loads one source into a warehouse in memory, without a project around it."""

from unittest.mock import patch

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


def load(folder, content=None, kind="table", **keys):
    """Load source s. The content is that of a.csv, as text or bytes, or else a dict of several files by name."""
    contents = content if isinstance(content, dict) else {} if content is None else {"a.csv": content}
    for name, held in contents.items():
        (folder / name).write_bytes(held.encode() if isinstance(held, str) else held)
    source = Source(**{"kind": kind, "files": list(contents)} | keys)
    db = connect()
    with patch.object(meta, "comment"):  # describing the tables of meta would take longer than the load
        meta.create(db)
    load_source(db, "s", source, find_extracts("s", source, folder))
    return Loaded(db)


def refusal(folder, content=None, kind="table", error=DataError, **keys):
    with pytest.raises(error) as caught:
        load(folder, content, kind, **keys)
    return str(caught.value)
