import shutil

import pytest

from fishhouse import Project
from tests.fishhouse.harbor import ANALYSIS, PAPER, QUICK_ANALYSIS, SOURCES, harbor


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Sources, a view, an analysis and a paper, up to date. Only for reading."""
    folder = tmp_path_factory.mktemp("built")
    harbor(folder, SOURCES + ANALYSIS + PAPER).run()
    return folder


@pytest.fixture(scope="session")
def built_without_analysis(tmp_path_factory):
    folder = tmp_path_factory.mktemp("light")
    harbor(folder).run()
    return folder


@pytest.fixture(scope="session")
def built_quickly(tmp_path_factory):
    folder = tmp_path_factory.mktemp("full")
    harbor(folder, SOURCES + QUICK_ANALYSIS + PAPER).run()
    return folder


@pytest.fixture
def full(built_quickly, tmp_path):
    """A project like `built` in tmp_path, to change."""
    return Project(shutil.copytree(built_quickly, tmp_path, dirs_exist_ok=True))


@pytest.fixture
def light(built_without_analysis, tmp_path):
    """The same without the analysis, which is quicker to refresh."""
    return Project(shutil.copytree(built_without_analysis, tmp_path, dirs_exist_ok=True))
