from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

from fishhouse import Project
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import read_project
from fishhouse.reports.kit.results import Release
from fishhouse.reports.models.update import write_model
from fishhouse.reports.render.publish import write_paper
from tests.examples.small import add_small_example
from tests.reports.confidentiality.fishery import released


class Built(NamedTuple):
    folder: Path
    release: Release

    def sql(self, query):
        return self.release.db.execute(query).df()


def publish(folder, release):
    """Write the papers, as HTML since it takes a fraction of a PDF's time, and the models' files."""
    declared = read_project(Folder(folder))
    for name, paper in declared.papers.items():
        write_paper(release, name, paper.model_copy(update={"formats": ["html"]}), folder, folder / "out")
    for name, model in declared.models.items():
        write_model(release, name, model, folder, folder / "out")


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Gives an example, which it builds once. Its papers and tests share a release, which reads each table once."""

    @cache
    def example(name):
        add_small_example(folder := tmp_path_factory.mktemp(name), name)
        Project(folder).run(papers=False)
        publish(folder, release := opened.enter_context(released(folder)))
        return Built(folder, release)

    with ExitStack() as opened:
        yield example
