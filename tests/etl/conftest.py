import pytest

from tests.conftest import PLAIN_STORAGE, configure_duckdb


@pytest.fixture(autouse=True, scope="module")
def plain_storage():
    with pytest.MonkeyPatch.context() as patch:
        configure_duckdb(patch, PLAIN_STORAGE)
        yield
