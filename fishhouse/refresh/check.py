"""Validating a project without touching it: its extracts are loaded into a scratch database that is thrown away."""

import tempfile
from contextlib import closing
from pathlib import Path

from duckdb import DuckDBPyConnection

from fishhouse.analysis.engine.input_views import build_inputs
from fishhouse.analysis.engine.run import Run
from fishhouse.common.errors import FishhouseError, ProjectError
from fishhouse.common.failures import plain_failures
from fishhouse.common.progress import log
from fishhouse.common.quoting import identifier
from fishhouse.config.dependencies import Needs, build_order, place_of
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import Declarations, read_leniently
from fishhouse.config.tracing import catalog_of, trace
from fishhouse.etl.warehouse import ledger, meta
from fishhouse.etl.warehouse.file import connect, open_if_present
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.etl.warehouse.warnings import findings_of
from fishhouse.refresh.announce import line_of
from fishhouse.refresh.build import as_one_error, blamed_on, build_view, load_source
from fishhouse.refresh.plan import Step, describe


def check(folder: Folder) -> None:
    """Raise one error that lists every problem, if there is any."""
    with plain_failures():
        project = read_leniently(folder)
        problems: list[FishhouseError] = [ProjectError(problem) for problem in project.problems]
        needs = _needs(folder, project, problems)
        with tempfile.TemporaryDirectory() as scratch, closing(connect(Path(scratch, "warehouse.duckdb"))) as db:
            meta.create(db)
            ready: set[Thing] = set()
            for thing in needs:
                try:
                    ready |= _try(db, project, describe(folder, project, thing), needs[thing], ready)
                except FishhouseError as problem:
                    problems.append(problem)
    if problems:
        raise as_one_error(problems)


def _needs(folder: Folder, project: Declarations, problems: list[FishhouseError]) -> dict[Thing, Needs]:
    with open_if_present(folder.warehouse) as db:
        needs, wrong = trace(project, db)
    # What reads a faulty table cannot find it, which is no second problem.
    problems += [ProjectError(why) for why in wrong if not any(f'"{name}"' in why for name in project.faulty)]
    try:
        return build_order(needs)
    except ProjectError as circle:
        problems.append(circle)
        return needs


def _try(db: DuckDBPyConnection, project: Declarations, step: Step, needs: Needs, ready: set[Thing]) -> set[Thing]:
    """Build a thing as far as can be done without fitting anything. Returns what others can now read."""
    thing = step.thing
    if step.problem:
        raise step.problem
    if thing.is_product:
        return set()
    if not needs.things <= ready or needs.own_tables or needs.own_views or needs.macros:
        log.info(f"Not trying {thing}: it reads what only a run can provide")
        return set()
    log.info(f"Checking {thing}")
    ledger.record(db, thing, step.settings, step.fingerprint, run=0)
    with blamed_on(thing):
        if thing.kind == "analysis":
            _build_inputs(db, project, thing)
            return set()
        if thing.kind == "source":
            load_source(db, project, step)
            for finding in findings_of(db, thing):
                log.warning(line_of(finding))
        else:
            build_view(db, project, step)
    return {thing}


def _build_inputs(db: DuckDBPyConnection, project: Declarations, thing: Thing) -> None:
    db.execute(f"CREATE SCHEMA {identifier(thing.name)}")
    try:
        build_inputs(Run(db, thing.name, project.analyses[thing.name]), catalog_of(project))
    except FishhouseError as error:
        raise type(error)(f"{place_of(thing)}: {error}") from error
