from pathlib import Path

import pytest

from fishhouse.reports import methods


@pytest.fixture(autouse=True, scope="module")
def toy_method():
    """Make toy_methods/toy importable as fishhouse.reports.methods.toy."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(methods, "__path__", [*methods.__path__, str(Path(__file__).with_name("toy_methods"))])
        yield
