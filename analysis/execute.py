"""Builds one analysis: its inputs, the method's own work, then its exclusions and warnings."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType

import duckdb

from fishhouse.analysis.engine.dictionary import sql_folder
from fishhouse.analysis.engine.inherited import inherited_findings
from fishhouse.analysis.engine.input_views import build_inputs
from fishhouse.analysis.engine.inputs import Catalog
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.engine.settings import MethodSettings
from fishhouse.analysis.screening.checks import AFTER, BEFORE
from fishhouse.analysis.screening.relevance import bears_on
from fishhouse.common.errors import DataError, FishhouseError, ProjectError
from fishhouse.common.findings import Finding, ranked
from fishhouse.common.quoting import identifier
from fishhouse.etl.steps.files import read_steps
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.etl.warehouse.warnings import store_findings

WRONG_SQL = (duckdb.BinderException, duckdb.CatalogException, duckdb.ParserException)
WRONG_VALUES = (duckdb.DataError, duckdb.InvalidInputException)


def run_analysis(db: duckdb.DuckDBPyConnection, name: str, settings: MethodSettings, catalog: Catalog) -> None:
    """Create the schema `name` and fill it. An error names the analysis, and leaves a transaction open."""
    db.execute(f"BEGIN; CREATE SCHEMA {identifier(name)}")  # one write to the disk, not hundreds
    with _blamed_on(name):
        _build(Run(db, name, settings), catalog)
        db.execute("COMMIT")


def check_analysis(
    db: duckdb.DuckDBPyConnection, name: str, settings: MethodSettings, catalog: Catalog
) -> list[Finding]:
    """Build only an analysis's inputs, in a new schema `name`, and return what their screening finds."""
    db.execute(f"CREATE SCHEMA {identifier(name)}")
    with _blamed_on(name):
        _screen(run := Run(db, name, settings), catalog)
    return ranked(run.findings)


@contextmanager
def _blamed_on(name: str) -> Iterator[None]:
    place = f"[analyses.{name}]"
    try:
        yield
    except FishhouseError as error:
        raise type(error)(f"{place} {error}") from error
    except (*WRONG_SQL, *WRONG_VALUES) as error:
        said = str(error).split("\nLINE ")[0].strip()
        kind = ProjectError if isinstance(error, WRONG_SQL) else DataError
        raise kind(f"{place} {said}\nCheck the SQL in the analysis's settings, and the columns it uses.") from error


def prepare(method: str) -> ModuleType:
    """The module that builds a method, with its SQL parsed. Both are kept, so this can be done ahead of time."""
    read_steps(sql_folder(method))
    return import_module(f"fishhouse.analysis.methods.{method}.method")


def _screen(run: Run, catalog: Catalog) -> None:
    build_inputs(run, catalog)
    run.refuse_own_names(run.by, [table for table in run.dictionary.written.values() if table.leading])
    for check in BEFORE:
        check(run)


def _build(run: Run, catalog: Catalog) -> None:
    _screen(run, catalog)
    prepare(run.settings.method).build(run, run.settings)
    run.finish()
    for check in AFTER:
        check(run)
    counts: Counter[tuple[str, str]] = Counter()
    for setting, reason, n in run.exclusions():
        counts[setting, reason] += n
    run.write("exclusions", [{"input": setting, "reason": why, "n": n} for (setting, why), n in counts.items()])
    run.write("warnings", [])
    run.document()
    inherited = [finding for finding in inherited_findings(run, catalog) if bears_on(run, finding)]
    store_findings(run.db, Thing("analysis", run.name), ranked([*inherited, *run.findings]))
