from pathlib import Path

import pytest

from fishhouse.reports import methods
from tests.analysis.methods.bench import Bench


@pytest.fixture(autouse=True, scope="module")
def toy_method():
    """Make toy_methods/toy importable as fishhouse.reports.methods.toy."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(methods, "__path__", [*methods.__path__, str(Path(__file__).with_name("toy_methods"))])
        yield


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    """It holds only the last project that it was given."""
    return Bench(tmp_path_factory.mktemp("bench"))
