"""Validating a project without touching it: it is built in a scratch database, as far as shows its problems."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.analysis.execute import check_analysis
from fishhouse.common.errors import DataError, FishhouseError, ProjectError
from fishhouse.common.failures import plain_failures
from fishhouse.common.findings import Finding
from fishhouse.common.phrases import listed
from fishhouse.common.progress import doing, log
from fishhouse.config.dependencies import Needs, build_order, place_of
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import Declarations, read_leniently
from fishhouse.config.tracing import catalog_of, trace
from fishhouse.etl.warehouse import ledger, meta
from fishhouse.etl.warehouse.file import bring_up_to_date, connect, open_if_present
from fishhouse.etl.warehouse.ledger import Thing, maker_of
from fishhouse.etl.warehouse.ownership import drop_ours
from fishhouse.etl.warehouse.project_views import relations_in
from fishhouse.etl.warehouse.warnings import findings_of
from fishhouse.refresh.announce import distinct, line_of
from fishhouse.refresh.build import as_one_error, blamed_on, build_view, load_source, run_analysis
from fishhouse.refresh.plan import Step, describe
from fishhouse.reports.kit.results import Release
from fishhouse.reports.models.update import open_model


def check(folder: Folder) -> None:
    """Raise one error that lists every problem, if there is any."""
    with plain_failures():
        project = read_leniently(folder)
        problems: list[FishhouseError] = [ProjectError(problem) for problem in project.problems]
        needs = _needs(folder, project, problems)
        with _scratch(folder, needs) as db:
            trial = _Trial(db, folder, project, needs)
            for thing in needs:
                trial.attempt(describe(folder, project, thing))
    for finding, accepted in distinct(trial.findings):
        if not accepted:
            log.warning(line_of(finding))
    if trial.untried:
        log.info(f"Not tried until what they read is mended: {listed(trial.untried)}.")
    if problems := problems + trial.problems:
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


@contextmanager
def _scratch(folder: Folder, needs: dict[Thing, Needs]) -> Iterator[DuckDBPyConnection]:
    """An empty warehouse, with a copy of the user's own tables, views and macros if anything reads them."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "warehouse.duckdb")
        if reads_own := any(one.own_tables or one.own_views or one.macros for one in needs.values()):
            for file in folder.warehouse.parent.iterdir():
                if file.name in (folder.warehouse.name, f"{folder.warehouse.name}.wal"):
                    shutil.copyfile(file, path.with_name(file.name.replace(folder.warehouse.name, path.name)))
        with closing(connect(path)) as db:
            if reads_own:
                bring_up_to_date(db)
                drop_ours(db)
            meta.create(db)
            yield db


class _Trial:
    """Builds each thing in turn. An analysis is run only if some SQL reads its results; else its inputs are tried."""

    def __init__(self, db: DuckDBPyConnection, folder: Folder, project: Declarations, needs: dict[Thing, Needs]):
        self.db, self.folder, self.project = db, folder, project
        self.problems: list[FishhouseError] = []
        self.findings: list[Finding] = []
        self.untried: list[Thing] = []
        self._ready: set[Thing] = set()
        self._lacking_rows: set[Thing] = set()
        self._reads = {thing: self._read_by_sql(thing, found) for thing, found in needs.items()}

    def _read_by_sql(self, thing: Thing, needs: Needs) -> set[Thing]:
        if not thing.is_product:
            return needs.things
        queries = self.project.papers[thing.name].queries() if thing.kind == "paper" else []
        named = {maker_of(*read).name.lower() for sql in queries for read in relations_in(sql, "", (), ())}
        reported = self.project.product(thing).analyses
        return {
            one
            for one in needs.things
            if one.name.lower() in named or one.kind != "analysis" or one.name not in reported
        }

    def attempt(self, step: Step) -> None:
        thing = step.thing
        self.problems += [step.problem] if step.problem else []
        if not self._reads[thing] <= self._ready:
            self.untried.append(thing)
        elif thing.kind == "paper":
            self._try_tables(thing)
        elif not step.problem:
            doing(f"Checking {thing}")
            try:
                with blamed_on(thing):
                    self._build(step)
            except FishhouseError as problem:
                self.problems.append(problem)
                with suppress(duckdb.TransactionException):  # an analysis that fails leaves one open
                    self.db.execute("ROLLBACK")

    def _build(self, step: Step) -> None:
        thing, name, earlier = step.thing, step.thing.name, len(self.findings)
        ledger.record(self.db, thing, step.settings, step.fingerprint, run=0)
        if thing.kind == "model":
            open_model(name, self.project.models[name], self.folder.root)
        elif thing.kind == "view":
            build_view(self.db, self.project, step)
        elif thing.kind == "source":
            self._load(step)
        elif any(thing in read for read in self._reads.values()):
            run_analysis(self.db, self.project, step)
            self.findings += [finding for finding in findings_of(self.db, thing) if finding.level == "serious"]
        else:
            self.findings += check_analysis(self.db, name, self.project.analyses[name], catalog_of(self.project))
        self._ready.add(thing)
        if self._reads[thing] & self._lacking_rows:  # what was found may come only of the rows that were left out
            self._lacking_rows.add(thing)
            del self.findings[earlier:]

    def _load(self, step: Step) -> None:
        """A source with unreadable rows is loaded again without them, so that what reads it can be tried too."""
        try:
            load_source(self.db, self.project, step)
        except DataError:
            lenient = {
                name: one.model_copy(update={"on_error": "set_aside"}) for name, one in self.project.sources.items()
            }
            with suppress(FishhouseError, duckdb.Error):
                ledger.forget(self.db, step.thing)
                ledger.record(self.db, step.thing, step.settings, step.fingerprint, run=0)
                load_source(self.db, replace(self.project, sources=lenient), step)
                self._ready.add(step.thing)
                self._lacking_rows.add(step.thing)
            raise
        self.findings += findings_of(self.db, step.thing)

    def _try_tables(self, paper: Thing) -> None:
        for key, table in self.project.papers[paper.name].tables.items():
            try:
                Release(self.db, self.project.min_vessels).select(table.query)
            except (FishhouseError, duckdb.ProgrammingError, duckdb.DataError) as error:
                said = str(error).split("\nLINE ")[0].strip()
                self.problems.append(ProjectError(f"{place_of(paper)} tables.{key}: {said}"))
