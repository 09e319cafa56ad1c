import shutil
from contextlib import ExitStack
from functools import cache

import duckdb
import pytest

from tests.projects import run_project
from tests.reports.confidentiality.fishery import afresh, clean_files, planted_files, project_file, released


@pytest.fixture(scope="session")
def clean_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    (folder / "sql").mkdir()
    (folder / "sql" / "with_vessels.sql").write_text("SELECT year, region, vessel, weight_kg FROM landings")
    (folder / "sql" / "without_vessels.sql").write_text("SELECT year, region, weight_kg FROM landings")
    run_project(folder, project_file(), **clean_files())
    return folder


@pytest.fixture(scope="session")
def planted_folder(clean_folder, tmp_path_factory):
    """A second data pull, which brings the thin cells."""
    folder = shutil.copytree(clean_folder, tmp_path_factory.mktemp("planted"), dirs_exist_ok=True)
    run_project(folder, project_file(), **planted_files())
    with duckdb.connect(folder / "warehouse.duckdb") as db:
        db.execute("CREATE TABLE main.copied AS SELECT year, region, vessel, weight_kg FROM staging.landings")
        db.execute("CREATE VIEW main.Unnamed AS SELECT year, region, weight_kg FROM staging.landings")
    return folder


@pytest.fixture(scope="session")
def release_of():
    """Gives the one release of a folder under a threshold, so that each of its tables is read and screened once."""
    with ExitStack() as opened:
        first = cache(lambda folder: opened.enter_context(released(folder)))
        yield cache(lambda folder, min_vessels: afresh(first(folder), min_vessels))


@pytest.fixture(scope="module")
def planted(release_of, planted_folder):
    return release_of(planted_folder, 3)
