"""Analyses without the refresh around them, for the many tests that need no paper and no warehouse file."""

import pytest

from fishhouse.analysis.engine.input_views import build_inputs
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.execute import check_analysis, run_analysis
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import read_project
from fishhouse.config.tracing import catalog_of
from fishhouse.etl.warehouse import ledger
from fishhouse.etl.warehouse.file import bring_up_to_date, connect
from fishhouse.refresh.build import load_source
from fishhouse.refresh.plan import describe
from tests.projects import write_project
from tests.savings import leave_unscreened


class Bench:
    """A warehouse in memory, which holds the last project that it was given and answers `sql` as a project does.

    Only a source with the same settings and files is kept from one project to the next. Analyses are built in the
    order in which they are written.
    """

    def __init__(self, folder):
        self.folder, self.files = folder, []
        self._empty()

    def sql(self, query):
        return self.db.execute(query).df()

    def run(self, toml, *, numbers_only=(), **files):
        """Like run_project. The analyses named in `numbers_only` are built as by `estimate`."""
        project = self._load(toml, files)
        for name in project.analyses:
            (self._estimate if name in numbers_only else self._run)(project, name)
        return self

    def estimate(self, toml, **files):
        """Each method's own work, without the checks that all share."""
        project = self._load(toml, files)
        for name in project.analyses:
            self._estimate(project, name)
        return self

    def check(self, toml, **files):
        """What the screening finds in each analysis's inputs, by its name."""
        project = self._load(toml, files)
        catalog = catalog_of(project)
        return {name: check_analysis(self.db, name, given, catalog) for name, given in project.analyses.items()}

    def start(self, toml, **files):
        """The run of a project's one analysis, with only its inputs built."""
        project = self._load(toml, files)
        [(name, settings)] = project.analyses.items()
        self.db.execute(f'CREATE SCHEMA "{name}"')
        build_inputs(run := Run(self.db, name, settings), catalog_of(project))
        return run

    def _empty(self):
        self.db, self.loaded = connect(), {}
        bring_up_to_date(self.db)

    def _load(self, toml, files):
        for name in self.files:
            (self.folder / f"{name}.csv").unlink()
        self.files = list(files)
        write_project(self.folder, toml, **files)
        project = read_project(folder := Folder.at(self.folder))
        steps = {thing: describe(folder, project, thing) for thing in project.things}
        kept = {t for t, step in steps.items() if t.kind == "source" and self.loaded.get(t) == step.fingerprint}
        for thing in self.loaded.keys() - kept:
            if thing.kind == "analysis":  # the ledger drops only one that was finished
                self.db.execute(f'DROP SCHEMA IF EXISTS "{thing.name}" CASCADE')
            ledger.forget(self.db, thing)
            del self.loaded[thing]
        for thing, step in steps.items():
            if step.problem:
                raise step.problem
            if thing not in kept:
                ledger.record(self.db, thing, step.settings, step.fingerprint, 1)
                if thing.kind == "source":
                    self._load_source(project, step)
                self.loaded[thing] = step.fingerprint
        return project

    def _load_source(self, project, step):
        try:
            load_source(self.db, project, step)
        except Exception:
            self._empty()  # it is left half built
            raise

    def _run(self, project, name):
        try:
            run_analysis(self.db, name, project.analyses[name], catalog_of(project))
        except Exception:
            self.db.rollback()
            raise

    def _estimate(self, project, name):
        with pytest.MonkeyPatch.context() as patch:
            leave_unscreened(patch)
            self._run(project, name)
