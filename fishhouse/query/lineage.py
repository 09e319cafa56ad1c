"""Printing where a table or a column comes from."""

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import ProjectError, suggest
from fishhouse.common.formats import printable
from fishhouse.common.quoting import identifier
from fishhouse.config.folder import Folder
from fishhouse.etl.warehouse.catalog import column_types
from fishhouse.etl.warehouse.lineage import Lineage, Node
from fishhouse.query.browse import find_relation
from fishhouse.query.reading import reading, suggest_relation


def print_lineage(folder: Folder, name: str) -> None:
    with reading(folder) as db:
        print("\n".join(map(printable, _lineage(db, name))))


def _lineage(db: DuckDBPyConnection, name: str) -> list[str]:
    if found := find_relation(db, name):
        return list(Lineage(db).lines(Node(*found)))
    for dot in reversed([index for index, letter in enumerate(name) if letter == "."]):
        if found := find_relation(db, name[:dot]):
            return list(Lineage(db).lines(Node(*found, _find_column(db, found, name[dot + 1 :]))))
    wanted = name.rpartition(".")[0] if name.count(".") > 1 else name
    raise ProjectError(f'There is no table "{wanted}". {suggest_relation(db, wanted)}')


def _find_column(db: DuckDBPyConnection, relation: tuple[str, str], name: str) -> str:
    columns = column_types(db, f"FROM {identifier(*relation)}")
    for column in columns:
        if column.lower() in (name.lower(), name.lower().strip('"')):
            return column
    raise ProjectError(f'{".".join(relation)} has no column "{name}". {suggest(name, columns)}')
