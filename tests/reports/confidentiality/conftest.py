"""Each fishery is built once. Its fixture is a module's, since a session's would be made before the suite's savings."""

import shutil
from contextlib import ExitStack
from functools import cache

import duckdb
import pytest

from tests.projects import run_project
from tests.reports.confidentiality.fishery import clean_files, planted_files, project_file, released


@cache
def first_pull(home):
    folder = home / "clean_fishery"
    (folder / "sql").mkdir(parents=True)
    (folder / "sql" / "with_vessels.sql").write_text("SELECT year, region, vessel, weight_kg FROM landings")
    (folder / "sql" / "without_vessels.sql").write_text("SELECT year, region, weight_kg FROM landings")
    run_project(folder, project_file(), **clean_files())
    return folder


@cache
def second_pull(home):
    """It brings the thin cells."""
    folder = shutil.copytree(first_pull(home), home / "planted_fishery")
    run_project(folder, project_file(), **planted_files())
    with duckdb.connect(folder / "warehouse.duckdb") as db:
        db.execute("CREATE TABLE main.copied AS SELECT year, region, vessel, weight_kg FROM staging.landings")
        db.execute("CREATE VIEW main.Unnamed AS SELECT year, region, weight_kg FROM staging.landings")
    return folder


@pytest.fixture(scope="module")
def clean_folder(tmp_path_factory):
    return first_pull(tmp_path_factory.getbasetemp())


@pytest.fixture(scope="module")
def planted_folder(tmp_path_factory):
    return second_pull(tmp_path_factory.getbasetemp())


@pytest.fixture(scope="session")
def release_of():
    """Gives the one release of a folder under a threshold, so that each of its tables is read and screened once."""
    with ExitStack() as opened:
        yield cache(lambda folder, min_vessels: opened.enter_context(released(folder, min_vessels)))


@pytest.fixture(scope="module")
def planted(release_of, planted_folder):
    return release_of(planted_folder, 3)
