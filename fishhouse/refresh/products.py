"""Writing what leaves the warehouse, under the rule of confidentiality: papers, and models' data files."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from importlib import import_module

from fishhouse.common.progress import log
from fishhouse.config.project_file import Declarations
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.refresh import outputs
from fishhouse.refresh.swap import Workspace
from fishhouse.reports.kit.results import Release
from fishhouse.reports.render.press import pressing

# Imported when needed, since a paper's writer takes seconds to import.
WRITERS = {
    "paper": ("fishhouse.reports.render.publish", "write_paper"),
    "model": ("fishhouse.reports.models.update", "write_model"),
}


@contextmanager
def writing(release: Release, project: Declarations, workspace: Workspace) -> Iterator[Callable[[Thing], None]]:
    """Gives the function that writes a paper or a model. Their files are whole, and recorded, when the block ends."""
    written = {}

    def write(thing: Thing) -> None:
        module, function = WRITERS[thing.kind]
        writer = getattr(import_module(module), function)
        written[thing] = writer(release, thing.name, project.product(thing), workspace.folder.root, workspace.out)

    with pressing():
        yield write
    for thing, files in written.items():
        outputs.record(release.db, thing, files, workspace.out)


def warn_of_unchecked(release: Release, analyses: Collection[str]) -> None:
    if line := release.unchecked(*analyses):
        log.warning(line)
