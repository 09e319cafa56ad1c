import shutil

import pytest

from fishhouse import Project
from fishhouse.refresh import products
from tests.examples.small import shrink
from tests.fishhouse.harbor import ANALYSIS, PAPER, QUICK_ANALYSIS, SOURCES, harbor

QUICK_PAPER = ("tests.fishhouse.harbor", "write_quick_paper")
REAL_PAPER = products.WRITERS["paper"]


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Sources, a view, an analysis and a paper, up to date. Only for reading."""
    folder = tmp_path_factory.mktemp("built")
    harbor(folder, SOURCES + ANALYSIS + PAPER).run()
    return folder


@pytest.fixture(scope="session")
def originals(tmp_path_factory):
    """The folder of the project with this text, built once."""
    folders = {}

    def original(toml):
        if toml not in folders:
            harbor(folder := tmp_path_factory.mktemp("original"), toml).run()
            folders[toml] = folder
        return folders[toml]

    return original


@pytest.fixture
def quick_papers(monkeypatch):
    monkeypatch.setitem(products.WRITERS, "paper", QUICK_PAPER)


@pytest.fixture
def real_papers(monkeypatch):
    """For a test of what a paper says. Name it after `full` or `light`."""
    monkeypatch.setitem(products.WRITERS, "paper", REAL_PAPER)


@pytest.fixture
def small_examples(monkeypatch):
    """For a test of init, which reads none of the extracts that it simulates."""
    shrink(monkeypatch)


@pytest.fixture
def full(quick_papers, originals, tmp_path):
    """A project like `built` in tmp_path, to change. Its analysis and its paper are quicker ones."""
    return Project(shutil.copytree(originals(SOURCES + QUICK_ANALYSIS + PAPER), tmp_path, dirs_exist_ok=True))


@pytest.fixture
def light(quick_papers, originals, tmp_path):
    """The same without the analysis."""
    return Project(shutil.copytree(originals(SOURCES + PAPER), tmp_path, dirs_exist_ok=True))
