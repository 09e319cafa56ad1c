"""A copy of the sources and results as plain tables, for clients that cannot open the warehouse."""

import csv
import os
import shutil
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.common.errors import ProjectError, suggest
from fishhouse.common.failures import plain_failures
from fishhouse.common.phrases import counted
from fishhouse.common.progress import doing, log
from fishhouse.common.quoting import Relation, identifier, text
from fishhouse.config.folder import Folder
from fishhouse.etl.warehouse.catalog import comment
from fishhouse.etl.warehouse.file import connect, open_read_only
from fishhouse.query.public_tables import public_tables
from fishhouse.query.reading import require_warehouse, unmasked_path
from fishhouse.reports.paper.settings import file_stem

STORAGE_VERSION = "v1.0.0"
DICTIONARY = "dictionary.csv"
_HEADER = ["file", "table", "table_description", "column", "type", "description"]
_MARK = "One row: the refresh of which this Fishhouse snapshot is a copy."
_COLUMNS = """
SELECT table_schema, table_name, column_name, data_type, coalesce(column_comment, ''), coalesce(table_comment, '')
FROM information_schema.columns JOIN information_schema.tables USING (table_catalog, table_schema, table_name)
WHERE table_catalog = 'warehouse' ORDER BY ordinal_position
"""


def snapshot(folder: Folder, given: str | os.PathLike[str], format_: str) -> None:
    """An earlier snapshot is replaced, and nothing else is."""
    writers = {"duckdb": _write_database, "parquet": _write_parquet}
    if format_ not in writers:
        raise ProjectError(f'There is no snapshot format "{format_}". {suggest(format_, writers)}')
    with plain_failures():
        require_warehouse(folder)
        path = unmasked_path(folder, given)
        with closing(open_read_only(folder.warehouse)) as db, _drafts_beside(path) as drafts:
            db.execute(f"SET temp_directory = {text(str(drafts / 'spill'))}")
            if not (tables := public_tables(db)):
                raise ProjectError("The warehouse has no table yet. Build it with fishhouse run.")
            for draft, target in writers[format_](db, tables, path, drafts).items():
                target.parent.mkdir(exist_ok=True)
                shutil.copymode(folder.warehouse, draft)
                draft.replace(target)
    log.info(f"Wrote {counted(len(tables), 'table')} in {path}. It holds every record, so guard it like the extracts.")


@contextmanager
def _drafts_beside(path: Path) -> Iterator[Path]:
    """On the same disk, so that each file is put in place in one step. A plain folder, to keep a shared group."""
    drafts = (path if path.is_dir() else path.parent) / f".fishhouse-snapshot-{os.getpid()}"
    drafts.mkdir()
    try:
        yield drafts
    finally:
        shutil.rmtree(drafts, ignore_errors=True)


def _write_database(db: DuckDBPyConnection, tables: list[Relation], path: Path, drafts: Path) -> dict[Path, Path]:
    schemas = {"meta", *(schema for schema, _ in tables)}
    if path.suffix.lower() not in (".duckdb", ".ddb", ".db"):
        raise ProjectError(f"End the name {path.name} in .duckdb, or add --format parquet to write a folder.")
    if path.name.partition(".")[0].lower() in map(str.lower, schemas):
        raise ProjectError(f"DuckDB cannot tell a file {path.name} from the schema of that name. Choose another name.")
    if path.with_name(f"{path.name}.wal").exists() or (path.exists() and not _is_snapshot(path)):
        raise ProjectError(f"{path} is in use, or holds more than a snapshot. Choose another name, or delete it.")
    draft, copy = drafts / "snapshot.duckdb", "snapshot " + max(schemas, key=len)  # a name that no schema has
    db.execute(f"ATTACH {text(str(draft))} AS {identifier(copy)} (STORAGE_VERSION {text(STORAGE_VERSION)})")
    db.execute(";".join(f"CREATE SCHEMA {identifier(copy, schema)}" for schema in sorted(schemas)))
    described = _columns(db, tables)
    for table in tables:
        doing(f"Copying {'.'.join(table)}")
        db.execute(f"CREATE TABLE {identifier(copy, *table)} AS {_rows(table)}")
    db.execute(f"CREATE TABLE {identifier(copy, 'meta', 'snapshot')} AS FROM meta.runs ORDER BY run DESC LIMIT 1")
    db.execute(f"USE {identifier(copy)}; BEGIN")
    comment(db, "meta", "snapshot", _MARK, {})
    for table, columns in described.items():
        comment(db, *table, columns[0][3] or ".".join(table), {name: doc for name, _, doc, _ in columns if doc})
    db.execute(f"COMMIT; CHECKPOINT; USE warehouse; DETACH {identifier(copy)}")
    return {draft: path}


def _is_snapshot(path: Path) -> bool:
    """We comment every table, so one without a comment was added by somebody else."""
    with suppress(duckdb.Error), closing(connect()) as db:
        db.execute(f"ATTACH {text(str(path))} AS earlier (TYPE duckdb, READ_ONLY)")
        found = db.execute("SELECT table_comment FROM information_schema.tables").fetchall()
        return (_MARK,) in found and (None,) not in found
    return False


def _write_parquet(db: DuckDBPyConnection, tables: list[Relation], path: Path, drafts: Path) -> dict[Path, Path]:
    """A file for each table, and a dictionary of them all, since few readers show a Parquet file's own remarks."""
    earlier, files, entries = _earlier_files(path), {}, []
    for table, columns in _columns(db, tables).items():
        doing(f"Copying {'.'.join(table)}")
        file = ".".join([*map(file_stem, table), "parquet"])
        if file not in earlier and (path / file).exists():
            raise ProjectError(f"{path / file} is not part of an earlier snapshot. Choose another folder.")
        remarks = {"description": columns[0][3]} | {f"column {name}": doc for name, _, doc, _ in columns}
        pairs = ", ".join(f"{text(key)}: {text(remark)}" for key, remark in remarks.items())
        db.execute(f"COPY ({_rows(table)}) TO {text(str(drafts / file))} (FORMAT parquet, KV_METADATA {{{pairs}}})")
        files[drafts / file] = path / file
        entries += [(file, ".".join(table), about, name, type_, doc) for name, type_, doc, about in columns]
    with (drafts / DICTIONARY).open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows([_HEADER, *entries])
    for file in earlier - {target.name for target in files.values()}:
        (path / file).unlink(missing_ok=True)
    return {drafts / DICTIONARY: path / DICTIONARY} | files


def _earlier_files(path: Path) -> set[str]:
    if path.is_file():
        raise ProjectError(f"{path} is a file. Parquet files go in a folder, so name one.")
    if not (path / DICTIONARY).exists():
        return set()
    with (path / DICTIONARY).open(encoding="utf-8", errors="replace", newline="") as stream:
        rows = list(csv.reader(stream))
    if rows[:1] != [_HEADER]:
        raise ProjectError(f"{path / DICTIONARY} is not part of an earlier snapshot. Choose another folder.")
    return {row[0] for row in rows if row} & {file.name for file in path.glob("*.parquet")}


def _rows(table: Relation) -> str:
    """A result has no order of its own, and would come in another one each time."""
    in_order = table[0] in ("staging", "project") or table[1] in ("exclusions", "warnings")
    return f"FROM {identifier(*table)}" + " ORDER BY ALL" * (not in_order)


def _columns(db: DuckDBPyConnection, tables: list[Relation]) -> dict[Relation, list[list[str]]]:
    """For each table, each column's name, type and meaning, with the table's own description."""
    found = defaultdict(list)
    for schema, name, *column in db.execute(_COLUMNS).fetchall():
        found[schema, name].append(column)
    return {table: found[table] for table in tables}
