import pytest

from tests.analysis.methods.bench import Bench


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    """For tests, each of which replaces what the last built on it. A fixture makes a Bench of its own."""
    return Bench(tmp_path_factory.mktemp("bench"))
