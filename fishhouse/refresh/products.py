"""Writing what leaves the warehouse, under the rule of confidentiality: papers, and models' data files."""

from collections.abc import Collection
from importlib import import_module

from duckdb import DuckDBPyConnection

from fishhouse.common.progress import log
from fishhouse.config.project_file import Declarations
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.refresh import outputs
from fishhouse.refresh.swap import Workspace
from fishhouse.reports.kit.results import Release

# Imported when needed, since a paper's writer takes seconds to import.
WRITERS = {
    "paper": ("fishhouse.reports.render.publish", "write_paper"),
    "model": ("fishhouse.reports.models.update", "write_model"),
}


def write(db: DuckDBPyConnection, project: Declarations, thing: Thing, workspace: Workspace) -> None:
    module, function = WRITERS[thing.kind]
    writer, release = getattr(import_module(module), function), Release(db, project.min_vessels)
    written = writer(release, thing.name, project.product(thing), workspace.folder.root, workspace.out)
    outputs.record(db, thing, written, workspace.out)


def warn_of_unchecked(db: DuckDBPyConnection, project: Declarations, analyses: Collection[str]) -> None:
    if line := Release(db, project.min_vessels).unchecked(*analyses):
        log.warning(line)
