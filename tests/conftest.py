"""What the tests do without, where it is not their subject, since hundreds of them each build a tiny warehouse."""

import gc
import os
from contextlib import ExitStack, contextmanager
from pathlib import Path

import duckdb
import jinja2
import pytest

from fishhouse import project, reports
from fishhouse.etl.sources import loader
from fishhouse.etl.warehouse import catalog, meta, project_views
from fishhouse.etl.warehouse.changes import ChangeRecorder
from fishhouse.refresh import products

TESTS = Path(__file__).parent
LOOK_AT_PICTURES = ("reports/document", "reports/kit", "reports/render")
LOOK_AT_THE_WAREHOUSE = ("examples", "docs", "etl", "fishhouse", "test_")
LOOK_AT_COMMENTS = ("examples", "docs", "etl/warehouse", "etl/sources/test_loader", "fishhouse", "test_")
LOOK_AT_ONE_METHOD = ("analysis/methods",)
COMPARE_TWO_RUNS = ("reports/render",)
ONE_THREAD = {"threads": 1, "async_threads": 0}  # a few rows give a second thread nothing to do but wait
PLAIN_STORAGE = {"default_block_size": 16384, "force_compression": "uncompressed", "fsync_mode": "none"}

opened, held = ExitStack(), {}  # the warehouse that was queried last

gc.set_threshold(100_000)  # as the command line does
# For the workers, which start after this. A fifth of a tiny query is malloc, unless it keeps more small blocks at hand.
os.environ.setdefault("GLIBC_TUNABLES", "glibc.malloc.tcache_count=4000:glibc.malloc.top_pad=67108864")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # there is a worker on each core already


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """With --dist loadgroup a folder's tests stay in one process, so the projects that they share are built once."""
    for item in items:
        item.add_marker(pytest.mark.xdist_group(item.path.parent.relative_to(TESTS).as_posix()))


def pytest_collection_finish():
    gc.freeze()  # the libraries and the tests themselves are no garbage, however often they are searched


@pytest.fixture(autouse=True, scope="session")
def templates_compiled_once():
    """Each paper would compile the methods' texts and the pages again. An author's templates are left to it."""
    compile_, compiled = jinja2.Environment.compile, {}

    def once(environment, source, name=None, filename=None, **how):
        is_ours = filename and filename.startswith(reports.__path__[0])
        if not is_ours or filename not in compiled:
            compiled[filename] = compile_(environment, source, name, filename, **how)
        return compiled[filename]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(jinja2.Environment, "compile", once)
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    """A hook, since a fixture would come too late for the projects that a session shares."""
    place = item.path.relative_to(TESTS).as_posix()
    with pytest.MonkeyPatch.context() as patch:
        configure_duckdb(patch, PLAIN_STORAGE | ({} if place.startswith(COMPARE_TWO_RUNS) else ONE_THREAD))
        if not place.startswith(LOOK_AT_PICTURES):
            leave_figures_unpainted(patch)
        if not place.startswith(LOOK_AT_COMMENTS):
            leave_columns_unexplained(patch)
        if not place.startswith(LOOK_AT_THE_WAREHOUSE):
            keep_the_warehouse_open(patch)
        if place.startswith(LOOK_AT_ONE_METHOD):
            leave_refreshes_unreported(patch)
        return (yield)


@pytest.fixture(autouse=True, scope="module")
def warehouse_closed():
    yield
    opened.close()
    held.clear()


@pytest.fixture
def real_storage(monkeypatch):
    """For a test of the warehouse's file itself."""
    configure_duckdb(monkeypatch, {"default_block_size": 262144, "force_compression": "auto"})


def leave_figures_unpainted(patch):
    """A chapter still fills each figure, but it is not laid out and painted, which is most of its cost."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    from fishhouse.reports.document import figures

    patch.setattr(figures, "DPI", 20)
    patch.setattr(figures, "_stamped", lambda image: image)
    patch.setattr(FigureCanvasAgg, "draw", lambda raster: setattr(raster, "renderer", raster.get_renderer()))


def leave_columns_unexplained(patch):
    """Tables get their comments, but not columns, which take a statement each."""
    comment = catalog.comment
    for module in (catalog, loader, meta, project_views):
        patch.setattr(
            module, "comment", lambda db, schema, name, doc, _, **how: comment(db, schema, name, doc, {}, **how)
        )


def leave_refreshes_unreported(patch):
    """No estimates are kept for the next refresh to be compared with, and the log says nothing of confidentiality."""
    patch.setattr(ChangeRecorder, "compare_estimates", lambda *_: None)
    patch.setattr(products, "warn_of_unchecked", lambda *_: None)


def keep_the_warehouse_open(patch):
    """Project.sql opens the file for each query. Here it stays open until it changes, or another is asked."""
    reading = project.reading

    @contextmanager
    def kept_open(folder):
        file = folder.warehouse.exists() and (folder.warehouse, folder.warehouse.stat().st_ino)
        if file not in held:
            opened.close()
            held.clear()
            held[file] = opened.enter_context(reading(folder))
        yield held[file]

    patch.setattr(project, "reading", kept_open)


def configure_duckdb(patch, settings):
    connect = duckdb.connect
    patch.setattr(
        duckdb, "connect", lambda *path, config=(), **how: connect(*path, config=settings | dict(config), **how)
    )
