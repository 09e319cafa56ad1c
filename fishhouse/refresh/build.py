"""Carrying out a plan in the working copy: sources, then views and analyses, then papers and models."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime
from importlib import import_module
from types import ModuleType

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.analysis.engine.dictionary import dictionary
from fishhouse.common.errors import DataError, FishhouseError, ProjectError
from fishhouse.common.failures import is_the_machines
from fishhouse.common.findings import Finding
from fishhouse.common.progress import doing, log
from fishhouse.config.dependencies import place_of
from fishhouse.config.project_file import Declarations
from fishhouse.config.tracing import catalog_of
from fishhouse.etl.sources import loader
from fishhouse.etl.warehouse import ledger, meta, project_views
from fishhouse.etl.warehouse.changes import ChangeRecorder
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.etl.warehouse.warnings import findings_of
from fishhouse.refresh.announce import announce
from fishhouse.refresh.guard import Guard
from fishhouse.refresh.plan import Plan, Step
from fishhouse.refresh.swap import Workspace
from fishhouse.refresh.texts import in_brief
from fishhouse.refresh.version import version

_DOING = {"source": "Loading", "view": "Building", "analysis": "Running", "paper": "Writing", "model": "Updating"}


class Builder:
    def __init__(
        self, db: DuckDBPyConnection, workspace: Workspace, project: Declarations, plan: Plan, *, accept: bool
    ) -> None:
        self.db, self.workspace, self.project, self.plan = db, workspace, project, plan
        [(self.run,)] = db.execute("SELECT coalesce(max(run), 0) + 1 FROM meta.runs").fetchall()
        self.changes = ChangeRecorder(db, self.run)
        self.guard = Guard(db, project, self.run, accept=accept)
        self._findings: list[Finding] = []

    def build(self) -> list[Finding]:
        """Returns what was found. After a failure that is told at once, as it may be the explanation."""
        try:
            meta.record(self.db, "runs", [(self.run, f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S}", version())])
            self._clear()
            self._build_tables()
            self.guard.stop_if_beyond_limits()
            self._publish()
        except FishhouseError:
            announce(self.guard.findings + self._findings, kept=False)
            raise
        return self.guard.findings + self._findings

    def _build_tables(self) -> None:
        methods = {name: self.project.analyses[name].method for name in self._names("analysis")}
        with ThreadPoolExecutor(1) as meanwhile:
            meanwhile.submit(_prepare, set(methods.values()))
            self._load_sources()
        for name, before in self.changes.compare_sources(self._names("source")).items():
            self.guard.judge_rows(name, before)
        try:
            for step in self._stale("view", "analysis"):
                with self._building(step):
                    (build_view if step.thing.kind == "view" else run_analysis)(self.db, self.project, step)
        except DataError:
            self.guard.stop_if_beyond_limits()  # the loss is the likely cause
            raise
        headlines = {name: dictionary(method).headlines for name, method in methods.items()}
        for name, tables in headlines.items():
            self.changes.compare_estimates(name, tables)
        self.guard.judge_estimates(headlines)
        self.guard.pass_on(methods)

    def _publish(self) -> None:
        if self._stale("analysis", "paper", "model"):
            from fishhouse.refresh import products  # loading a source needs no pandas

            release = products.Release(self.db, self.project.min_vessels)
            products.warn_of_unchecked(release, self._names("analysis"))
            with products.writing(release, self.project, self.workspace) as write:
                for step in self._stale("paper", "model"):
                    with self._building(step):
                        write(step.thing)

    def _stale(self, *kinds: str) -> list[Step]:
        return [step for step in self.plan.stale if step.thing.kind in kinds]

    def _names(self, kind: str) -> list[str]:
        return [step.thing.name for step in self._stale(kind)]

    def _clear(self) -> None:
        """Drop all that is rebuilt or removed first, so that the new data can take its place in the file."""
        rebuilt = [step.thing for step in self.plan.stale if step.thing in self.plan.built]
        self.changes.remember([thing.name for thing in (*rebuilt, *self.plan.removed) if thing.kind == "source"])
        for thing in self.plan.removed:
            self.changes.note(thing, "removed", "it is no longer in the project")
        withdrawn = [thing for thing in self.plan.left_behind if not thing.is_product]
        for thing in withdrawn:
            log.warning(f"The {thing} is taken out of the warehouse, as its inputs change. fishhouse run rebuilds it.")
            self.changes.note(thing, "withdrawn", "a partial run changed its inputs")
        for thing in self.plan.left_behind:
            if thing.is_product:
                log.warning(f"The {thing} in out/ shows earlier results. fishhouse run writes it again.")
        self.guard.edits.keep(withdrawn)
        for thing in (*rebuilt, *self.plan.removed, *withdrawn):
            ledger.forget(self.db, thing)
        self.changes.keep_only(self.project.analyses, self.project.sources)
        self.db.execute("CHECKPOINT")

    @contextmanager
    def _building(self, step: Step) -> Iterator[None]:
        thing, is_new = step.thing, step.thing not in self.plan.built
        reason = in_brief(step.reasons)
        doing(f"{_DOING[thing.kind]} {thing}" + ("" if is_new else f" ({reason})"))
        ledger.record(self.db, thing, step.settings, step.fingerprint, self.run)
        self.changes.note(thing, "added" if is_new else "rebuilt", reason)
        with blamed_on(thing):
            yield
        if thing.kind in ("source", "analysis"):
            self._findings += findings_of(self.db, thing)

    def _load_sources(self) -> None:
        """Go on after a bad source, so that one run tells of them all."""
        problems = [step.problem for step in self.plan.stale if step.problem]
        for step in (step for step in self._stale("source") if not step.problem):
            try:
                with self._building(step):
                    load_source(self.db, self.project, step)
            except FishhouseError as error:
                problems.append(error)
        if problems:
            raise as_one_error(problems)


def _engine() -> ModuleType:
    """What runs analyses. It takes a second to import, which a refresh of sources or papers alone is spared."""
    return import_module("fishhouse.analysis.execute")


def _prepare(methods: set[str]) -> None:
    """Import methods and parse their SQL, which takes a second or two that DuckDB can spend reading extracts."""
    for method in methods:
        _engine().prepare(method)


def run_analysis(db: DuckDBPyConnection, project: Declarations, step: Step) -> None:
    name = step.thing.name
    if ledger.has_schema(db, name):
        where = place_of(step.thing)
        raise ProjectError(f'{where}: the warehouse has a schema of your own named "{name}". Rename one of them.')
    _engine().run_analysis(db, name, project.analyses[name], catalog_of(project))


def load_source(db: DuckDBPyConnection, project: Declarations, step: Step) -> None:
    name = step.thing.name
    loader.load_source(db, name, project.sources[name], step.extracts)
    for extract, modified in zip(step.extracts, step.modified, strict=True):
        if extract.path.stat().st_mtime_ns != modified:
            raise DataError(f"{extract.label} was being written while it was read. Run again when it is complete.")


def build_view(db: DuckDBPyConnection, project: Declarations, step: Step) -> None:
    project_views.build_view(db, step.thing.name, project.views[step.thing.name], catalog_of(project).locate)


@contextmanager
def blamed_on(thing: Thing) -> Iterator[None]:
    """Name the thing whose SQL or data DuckDB refused."""
    try:
        yield
    except duckdb.Error as error:
        if is_the_machines(error):
            raise
        kind = ProjectError if isinstance(error, duckdb.ProgrammingError) else DataError
        said = str(error).split("\nLINE ")[0].strip()
        raise kind(f"{place_of(thing)}: {said}") from error


def as_one_error(problems: list[FishhouseError]) -> FishhouseError:
    kind = ProjectError if any(isinstance(problem, ProjectError) for problem in problems) else DataError
    return kind("\n".join(map(str, problems)))
