"""Carrying out a plan in the working copy: sources, then views and analyses, then papers."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import TYPE_CHECKING

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.analysis.engine.dictionary import dictionary
from fishhouse.common.errors import DataError, FishhouseError, ProjectError
from fishhouse.common.failures import is_the_machines
from fishhouse.common.findings import Finding
from fishhouse.common.progress import log
from fishhouse.config.dependencies import place_of
from fishhouse.config.project_file import Declarations
from fishhouse.config.tracing import catalog_of
from fishhouse.etl.sources import loader
from fishhouse.etl.warehouse import ledger, meta, project_views
from fishhouse.etl.warehouse.changes import ChangeRecorder
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.etl.warehouse.warnings import findings_of
from fishhouse.refresh import outputs
from fishhouse.refresh.announce import announce
from fishhouse.refresh.plan import Plan, Step, in_brief
from fishhouse.refresh.swap import Workspace
from fishhouse.refresh.version import version

if TYPE_CHECKING:
    from fishhouse.reports.kit.results import Release

_DOING = {"source": "Loading", "view": "Building", "analysis": "Running", "paper": "Writing"}


class Builder:
    def __init__(self, db: DuckDBPyConnection, workspace: Workspace, project: Declarations, plan: Plan) -> None:
        self.db, self.workspace, self.project, self.plan = db, workspace, project, plan
        [(self.run,)] = db.execute("SELECT coalesce(max(run), 0) + 1 FROM meta.runs").fetchall()
        self.changes = ChangeRecorder(db, self.run)
        self.findings: list[Finding] = []

    def build(self) -> None:
        try:
            self._build()
        finally:
            announce(self.findings)  # after a failure too, which one of them may explain

    def _build(self) -> None:
        meta.record(self.db, "runs", [(self.run, f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S}", version())])
        self._clear()
        methods = {name: self.project.analyses[name].method for name in self._names("analysis")}
        with ThreadPoolExecutor(1) as meanwhile:
            meanwhile.submit(_prepare, set(methods.values()))
            self._load_sources()
        for step in self._stale("view", "analysis"):
            with self._building(step):
                if step.thing.kind == "view":
                    build_view(self.db, self.project, step)
                else:
                    self._run_analysis(step.thing.name)
        headlines = {name: dictionary(method).headlines for name, method in methods.items()}
        self.changes.compare(self._names("source"), headlines)
        self._report_confidentiality()
        for step in self._stale("paper"):
            with self._building(step):
                self._write_paper(step.thing.name)

    def _stale(self, *kinds: str) -> list[Step]:
        return [step for step in self.plan.stale if step.thing.kind in kinds]

    def _names(self, kind: str) -> list[str]:
        return [step.thing.name for step in self._stale(kind)]

    def _clear(self) -> None:
        """Drop all that is rebuilt or removed first, so that the new data can take its place in the file."""
        rebuilt = [step.thing for step in self.plan.stale if step.thing in self.plan.built]
        self.changes.remember([thing.name for thing in (*rebuilt, *self.plan.removed) if thing.kind == "source"])
        for thing in self.plan.removed:
            log.info(f"Removing {thing}: it is no longer in the project")
            self.changes.note(thing, "removed", "it is no longer in the project")
        withdrawn = [thing for thing in self.plan.left_behind if thing.kind != "paper"]
        for thing in withdrawn:
            log.warning(f"The {thing} is taken out of the warehouse, as its inputs change. fishhouse run rebuilds it.")
            self.changes.note(thing, "withdrawn", "a partial run changed its inputs")
        for thing in self.plan.left_behind:
            if thing.kind == "paper":
                log.warning(f"The {thing} in out/ shows earlier results. fishhouse run writes it again.")
        for thing in (*rebuilt, *self.plan.removed, *withdrawn):
            ledger.forget(self.db, thing)
            if thing.kind == "paper":
                outputs.forget(self.db, thing.name)
        self.changes.keep_only(self.project.analyses, self.project.sources)
        self.db.execute("CHECKPOINT")

    @contextmanager
    def _building(self, step: Step) -> Iterator[None]:
        thing, is_new = step.thing, step.thing not in self.plan.built
        reason = in_brief(step.reasons)
        log.info(f"{_DOING[thing.kind]} {thing}" + ("" if is_new else f" ({reason})"))
        ledger.record(self.db, thing, step.settings, step.fingerprint, self.run)
        self.changes.note(thing, "added" if is_new else "rebuilt", reason)
        with blamed_on(thing):
            yield
        if thing.kind in ("source", "analysis"):
            self.findings += findings_of(self.db, thing)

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

    def _run_analysis(self, name: str) -> None:
        from fishhouse.analysis.execute import run_analysis

        if ledger.has_schema(self.db, name):
            where = place_of(Thing("analysis", name))
            raise ProjectError(f'{where}: the warehouse has a schema of your own named "{name}". Rename one of them.')
        run_analysis(self.db, name, self.project.analyses[name], catalog_of(self.project))

    def _report_confidentiality(self) -> None:
        for name in self._names("analysis"):
            if sentence := self._release().unchecked(name):
                log.warning(f"analysis {name}: {sentence}")

    def _release(self) -> "Release":
        from fishhouse.reports.kit.results import Release

        return Release(self.db, self.project.min_vessels)

    def _write_paper(self, name: str) -> None:
        from fishhouse.reports.render.publish import write_paper

        release, out = self._release(), self.workspace.out
        written = write_paper(release, name, self.project.papers[name], self.workspace.folder.root, out)
        outputs.record(self.db, name, written, out)


def _prepare(methods: set[str]) -> None:
    """Import methods and parse their SQL, which takes a second or two that DuckDB can spend reading extracts."""
    for method in methods:
        from fishhouse.analysis.execute import prepare

        prepare(method)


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
