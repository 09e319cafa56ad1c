"""Which folders do without what, since hundreds of tests each build a tiny warehouse."""

import gc
import os
from pathlib import Path

import pytest

from tests import savings
from tests.bench import Bench

TESTS = Path(__file__).parent
DRAW_FIGURES = ("examples", "reports", "docs/test_tutorial")
LOOK_AT_PICTURES = ("reports/document", "reports/kit", "reports/render")
LOOK_AT_THE_WAREHOUSE = ("examples", "docs", "etl", "fishhouse", "test_")
LOOK_AT_COMMENTS = ("examples", "docs", "etl/warehouse", "etl/sources/test_loader", "fishhouse", "test_")
LOOK_AT_ONE_METHOD = ("analysis/methods",)
COMPARE_TWO_RUNS = ("reports/render",)
LOOK_PAST_SCREENING = (
    *("reports/export", "reports/models", "fishhouse/query"),
    *(f"fishhouse/refresh/test_{name}" for name in ("changes", "guard", "plan", "refresh", "restore")),
)

gc.set_threshold(100_000)  # as the command line does
# For the workers, which start after this. A fifth of a tiny query is malloc, unless it keeps more small blocks at hand.
os.environ.setdefault("GLIBC_TUNABLES", "glibc.malloc.tcache_count=4000:glibc.malloc.top_pad=67108864")
os.environ.setdefault("DUCKDB_JE_MALLOC_CONF", "dirty_decay_ms:-1,muzzy_decay_ms:-1")  # keep freed pages, too
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # there is a worker on each core already


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="draw every figure, and check and plan SQL as for users")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """With --dist loadgroup a folder's tests stay in one process, so the projects that they share are built once."""
    for item in items:
        item.add_marker(pytest.mark.xdist_group(item.path.parent.relative_to(TESTS).as_posix()))


def pytest_collection_finish():
    gc.freeze()  # the libraries and the tests themselves are no garbage, however often they are searched


@pytest.fixture(autouse=True, scope="session")
def savings_everywhere(request):
    with pytest.MonkeyPatch.context() as patch:
        savings.compile_templates_once(patch)
        if not request.config.getoption("--thorough"):
            savings.bind_steps_once(patch)
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    """A hook, since a fixture would come too late for the projects that a session shares."""
    place = item.path.relative_to(TESTS).as_posix()
    with pytest.MonkeyPatch.context() as patch:
        savings.store_plainly(patch)
        if not item.config.getoption("--thorough"):
            savings.plan_simply(patch)
            if not place.startswith(DRAW_FIGURES):
                savings.leave_figures_undrawn(patch)
            if not place.startswith(LOOK_AT_COMMENTS):
                savings.bind_views_when_read(patch)
        if not place.startswith(COMPARE_TWO_RUNS):
            savings.use_one_thread(patch)
        if not place.startswith(LOOK_AT_PICTURES):
            savings.leave_figures_unpainted(patch)
        if not place.startswith(LOOK_AT_COMMENTS):
            savings.comment_only_tables(patch)
        if not place.startswith(LOOK_AT_THE_WAREHOUSE):
            savings.keep_the_warehouse_open(patch)
        if place.startswith(LOOK_AT_ONE_METHOD):
            savings.leave_refreshes_unreported(patch)
        if place.startswith(LOOK_PAST_SCREENING):
            savings.leave_unscreened(patch)
        return (yield)


@pytest.fixture(autouse=True, scope="module")
def warehouse_closed():
    yield
    savings.close_the_warehouse()


@pytest.fixture
def real_storage(monkeypatch):
    """For a test of the warehouse's file itself."""
    savings.configure_duckdb(monkeypatch, {"default_block_size": 262144, "force_compression": "auto"})


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    """For tests, each of which replaces what the last built on it. A fixture makes a Bench of its own."""
    return Bench(tmp_path_factory.mktemp("bench"))
