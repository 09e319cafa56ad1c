import pytest

from fishhouse.reports.kit.results import Release
from fishhouse.reports.models.settings import Model
from fishhouse.reports.models.update import write_model
from tests.reports.models.model_files import build


@pytest.fixture(scope="module")
def release(bench):
    return Release(build(bench).db, 3)


@pytest.fixture
def update(bench, release, tmp_path):
    """Updates a file, and gives its new bytes and the summary."""

    def written(file, *data, **settings):
        format_ = "bam" if str(file).endswith(("small.dat", "bam.dat")) else "ss3"
        model = Model(format=format_, file=str(file), data=list(data), **settings)
        new, summary = write_model(release, "base", model, bench.folder, tmp_path)
        return new.read_bytes(), summary.read_text(encoding="utf-8")

    return written
