"""Ad hoc SQL: opening the warehouse so that a query can change nothing, and running one."""

import difflib
import os
import re
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.common.errors import DataError, ProjectError, suggest
from fishhouse.common.failures import is_the_machines, plain_failures
from fishhouse.common.formats import WRITERS
from fishhouse.common.quoting import text
from fishhouse.config.folder import Folder
from fishhouse.etl.warehouse.catalog import relations
from fishhouse.etl.warehouse.file import open_read_only
from fishhouse.etl.warehouse.ledger import has_schema

READ_ONLY = "Queries only read the warehouse. To save a result use --output; to keep a view, put it in sql/NAME.sql."
NO_FILES = 'Queries read no file but the warehouse. To query another, declare it as a source with kind = "table".'

_ORACLES = re.compile(r'(?i)(?:name|column) "?(dual|nvl2?|rownum|sysdate|to_(?:char|date|number))"? (?:does|was|not)')
_GIVING_ROWS = {"CALL", "EXPLAIN", "PRAGMA", "SELECT"}
_REFUSED = {"ATTACH", "COPY", "COPY_DATABASE", "DETACH", "EXPORT", "LOAD", "UPDATE_EXTENSIONS"}


def require_warehouse(folder: Folder) -> None:
    if not folder.warehouse.exists():
        if folder.project_file.exists():
            raise ProjectError(f"There is no warehouse in {folder.root} yet. Build it with fishhouse run.")
        raise ProjectError(f"There is no project in {folder.root}. Name the project's folder with --project.")


def unmasked_path(folder: Folder, given: str | os.PathLike[str]) -> Path:
    """Where to write what shows every record. Never in out/, all of which is fit to be sent out."""
    path = Path(os.path.expanduser(given)).resolve()  # noqa: PTH111 (Path.expanduser fails on a name like ~old)
    if path.is_relative_to(folder.out.resolve()):
        raise ProjectError(f"This shows confidential records, so it never goes in {folder.out}. Choose another folder.")
    if path == folder.warehouse or not path.parent.is_dir():
        raise ProjectError(f"{path} cannot be written. Name a new file in a folder that exists.")
    return path


@contextmanager
def reading(folder: Folder) -> Iterator[DuckDBPyConnection]:
    """The warehouse as the last refresh left it, read-only and with no way to other files."""
    with plain_failures():
        require_warehouse(folder)
        with tempfile.TemporaryDirectory() as spill, closing(open_read_only(folder.warehouse)) as db:
            schemas = [f"warehouse.{name}" for name in ("main", "staging", "project") if has_schema(db, name)]
            db.execute(
                f"SET search_path = {text(','.join(schemas))};"
                f"SET temp_directory = {text(spill)}; SET allow_persistent_secrets = false;"
                "SET enable_external_access = false; SET lock_configuration = true"
            )
            yield db


@contextmanager
def users_sql(db: DuckDBPyConnection) -> Iterator[None]:
    """Explain what DuckDB refuses. A query can fail while its rows are fetched, so fetch them inside."""
    try:
        yield
    except duckdb.Error as error:
        if is_the_machines(error):
            raise
        kind = DataError if isinstance(error, duckdb.DataError) else ProjectError
        raise kind(_explain(db, error)) from None


def queries(db: DuckDBPyConnection, sql: str, dialect: str) -> Iterator[str]:
    """Each statement that gives rows, for the caller to run. Those between them, such as SET VARIABLE, are run here."""
    if dialect != "duckdb":
        from fishhouse.query.dialects import translate  # DuckDB's own SQL needs no parser of ours

        sql = translate(sql, dialect)
    _refuse_writing(db, sql)
    for statement in db.extract_statements(sql):
        pivots = statement.type.name == "MULTI" and not re.match(r"(?i)\s*create\b", statement.query)
        if pivots or statement.type.name in _GIVING_ROWS:
            yield statement.query.encode()[: final_semicolon(statement.query)].decode()
        else:
            db.execute(statement.query).fetchall()


def only_query(db: DuckDBPyConnection, sql: str, dialect: str) -> str:
    if not (found := list(queries(db, sql, dialect))):
        raise ProjectError("The query gives no result. End it with a SELECT.")
    if len(found) > 1:
        raise ProjectError(f"The query gives {len(found)} results, and only one can be kept. Run one SELECT at a time.")
    return found[0]


def print_results(folder: Folder, sql: str, format_: str, dialect: str) -> None:
    with reading(folder) as db, users_sql(db):
        for query in queries(db, sql, dialect) if format_ == "table" else [only_query(db, sql, dialect)]:
            WRITERS[format_](db.execute(query), sys.stdout)


def final_semicolon(sql: str) -> int | None:
    """Which byte is the semicolon that ends some SQL, if one does that is in no string or comment."""
    starts = [start for start, type_ in duckdb.tokenize(sql) if type_.name != "comment"]
    return starts[-1] if starts and sql.encode()[starts[-1] :].startswith(b";") else None


def _refuse_writing(db: DuckDBPyConnection, sql: str) -> None:
    """COPY can stand inside WITH or EXPLAIN, so its keyword is looked for as well as its kind of statement."""
    try:
        encoded = sql.encode()
    except UnicodeError:
        raise ProjectError("The query is not UTF-8 text. Put it in a file, and use --file.") from None
    statements = db.extract_statements(sql)
    if not statements:
        raise ProjectError("The query is empty.")
    keywords = [encoded[start : start + 5].lower() for start, type_ in duckdb.tokenize(sql) if type_.name == "keyword"]
    copies = re.search(rb"\bcopy\b.*\|to\b", b"|".join(keywords), re.DOTALL)
    if copies or any(statement.type.name in _REFUSED for statement in statements):
        raise ProjectError(READ_ONLY)


def _explain(db: DuckDBPyConnection, error: duckdb.Error) -> str:
    message = str(error)
    if "read-only mode" in message:
        return READ_ONLY
    if isinstance(error, duckdb.PermissionException):
        return NO_FILES
    if found := _ORACLES.search(message.partition("\n")[0]):
        return f"{found[1].upper()} is Oracle's. Add --dialect oracle to have the query translated."
    if found := re.match(r'Catalog Error: Table with name "?(.+?)"? does not exist', message):
        return f'There is no table or view "{found[1]}". {suggest_relation(db, found[1])} See fishhouse tables.'
    return re.sub(r"(?s)\n\tCandidate functions:.*?(?=\n\n|$)", "", message)


def suggest_relation(db: DuckDBPyConnection, name: str) -> str:
    """The relations of that name in any schema or, if there is none, those with the nearest name."""
    known = sorted(relations(db), key=lambda relation: relation[0] == "raw")
    if same := [f'"{schema}.{table}"' for schema, table in known if name.lower() in (table.lower(), schema.lower())]:
        return f"Did you mean {' or '.join(same[:5])}?"
    if "." not in name:
        nearest = difflib.get_close_matches(name.lower(), {table.lower() for _, table in known}, n=1)
        if nearest:
            return suggest_relation(db, nearest[0])
    names = [".".join(relation) for relation in known]
    return suggest(name, names) if difflib.get_close_matches(name, names) else "None has a name like it."
