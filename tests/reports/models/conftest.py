import duckdb
import pytest

from fishhouse.reports.kit.results import Release
from fishhouse.reports.models.settings import Model
from fishhouse.reports.models.update import write_model
from tests.reports.models.model_files import build


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    build(folder := tmp_path_factory.mktemp("models"))
    return folder


@pytest.fixture(scope="module")
def release(folder):
    with duckdb.connect(folder / "warehouse.duckdb", read_only=True) as db:
        yield Release(db, 3)


@pytest.fixture
def update(folder, release, tmp_path):
    """Updates a file, and gives its new bytes and the summary."""

    def written(file, *data, **settings):
        format_ = "bam" if str(file).endswith(("small.dat", "bam.dat")) else "ss3"
        model = Model(format=format_, file=str(file), data=list(data), **settings)
        new, summary = write_model(release, "base", model, folder, tmp_path)
        return new.read_bytes(), summary.read_text(encoding="utf-8")

    return written
