"""Work that a test can do without where it is not its subject. Each function takes a MonkeyPatch."""

from collections import defaultdict
from contextlib import ExitStack, contextmanager
from functools import cache

import duckdb
import jinja2
from sqlglot import exp

from fishhouse import project, reports
from fishhouse.analysis import execute
from fishhouse.analysis.engine import run
from fishhouse.analysis.screening.joins import find_unknown_catch
from fishhouse.common.quoting import identifier
from fishhouse.etl.sources import loader
from fishhouse.etl.warehouse import catalog, file, meta, project_views
from fishhouse.etl.warehouse.changes import ChangeRecorder
from fishhouse.etl.warehouse.recording import Made
from fishhouse.refresh import products

PLAIN_STORAGE = {"default_block_size": 16384, "force_compression": "uncompressed", "fsync_mode": "none"}

_opened, _held = ExitStack(), {}  # the warehouse that was queried last


def configure_duckdb(patch, settings):
    connect = duckdb.connect
    patch.setattr(
        duckdb, "connect", lambda *path, config=(), **how: connect(*path, config=settings | dict(config), **how)
    )


def store_plainly(patch):
    configure_duckdb(patch, PLAIN_STORAGE)


def use_one_thread(patch):
    """A few rows give a second thread nothing to do but wait."""
    configure_duckdb(patch, {"threads": 1, "async_threads": 0})


def plan_simply(patch):
    """On a few rows DuckDB's optimizers cost more than they save. All but a few are turned off."""
    patch.setattr(file, "MISLED_OPTIMIZERS", _spare_optimizers())
    configure_duckdb(patch, {"disabled_optimizers": ",".join(_spare_optimizers())})


@cache
def _spare_optimizers():
    needed = {"cte_inlining", "deliminator", "empty_result_pullup", "filter_pushdown", "join_order", "unused_columns"}
    with duckdb.connect() as db:
        return [name for (name,) in db.execute("FROM duckdb_optimizers()").fetchall() if name not in needed]


def compile_templates_once(patch):
    """Each paper would compile the methods' texts and the pages again. An author's templates are left to it."""
    compile_, compiled = jinja2.Environment.compile, {}

    def once(environment, source, name=None, filename=None, **how):
        is_ours = filename and filename.startswith(reports.__path__[0])
        if not is_ours or filename not in compiled:
            compiled[filename] = compile_(environment, source, name, filename, **how)
        return compiled[filename]

    patch.setattr(jinja2.Environment, "compile", once)


def bind_steps_once(patch):
    """A step's SQL is the same wherever the same values fill its blanks, but for the name of its schema."""
    bound_step, words, bound, anywhere = run.bound_step, {}, {}, "any schema"

    def once(step, schema, values, columns):
        if not schema.isidentifier():
            return bound_step(step, schema, values, columns)
        if id(step) not in words:  # a step lasts as long as the process
            words[id(step)] = {node.name for node in step.tree.find_all(exp.Identifier, exp.Placeholder)}
        filled = [blank for blank in (*values.items(), *columns.items()) if blank[0] in words[id(step)]]
        if (key := (id(step), repr(filled))) not in bound:
            bound[key] = bound_step(step, anywhere, values, columns)
        name, parents, sql = bound[key]
        parents = sorted((parent.replace(anywhere, schema), table) for parent, table in parents)
        return Made(name, parents, sql.replace(anywhere, schema))

    patch.setattr(run, "bound_step", once)


def leave_figures_unpainted(patch):
    """A chapter still fills each figure, but it is not laid out and painted, which is most of its cost."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    from fishhouse.reports.document import figures

    patch.setattr(figures, "DPI", 20)
    patch.setattr(figures, "_stamped", lambda image: image)
    patch.setattr(FigureCanvasAgg, "draw", lambda raster: setattr(raster, "renderer", raster.get_renderer()))


def leave_figures_undrawn(patch):
    """A paper still has each figure's caption and description, over a blank picture."""
    from PIL import Image

    from fishhouse.reports.document import figures, speedups

    patch.setattr(figures, "_paint", lambda *_: speedups.png(Image.new("RGB", (1, 1)), 72))


def bind_views_when_read(patch):
    """DuckDB would check each view as it is made, with all beneath it, and again to list its columns for comments."""
    create_step = run.create_step

    def unchecked(db, schema, made, *, stored):
        if stored:
            return create_step(db, schema, made, stored=True)
        return db.execute(f"CREATE VIEW {identifier(schema, made.name)} WITH (defer_binding = true) AS {made.sql}")

    patch.setattr(run, "create_step", unchecked)
    patch.setattr(catalog, "columns_in", lambda *_: defaultdict(list))


def comment_only_tables(patch):
    """Each comment takes a statement. A table needs its own, which marks it as ours, but views and columns do not."""
    comment = catalog.comment

    def of_a_table(db, schema, name, doc, columns, *, view=False):
        if not view and schema not in ("raw", "meta"):
            comment(db, schema, name, doc, {})

    for module in (catalog, loader, meta, project_views):
        patch.setattr(module, "comment", of_a_table)


def leave_unscreened(patch):
    """Of the checks that all methods share, only the one whose tables they read."""
    patch.setattr(execute, "BEFORE", (find_unknown_catch,))
    patch.setattr(execute, "AFTER", ())


def leave_refreshes_unreported(patch):
    """No estimates are kept for the next refresh to be compared with, and the log says nothing of confidentiality."""
    patch.setattr(ChangeRecorder, "compare_estimates", lambda *_: None)
    patch.setattr(products, "warn_of_unchecked", lambda *_: None)


def keep_the_warehouse_open(patch):
    """Project.sql opens the file for each query. Here it stays open until it changes, or another is asked."""
    reading = project.reading

    @contextmanager
    def kept_open(folder):
        key = folder.warehouse.exists() and (folder.warehouse, folder.warehouse.stat().st_ino)
        if key not in _held:
            close_the_warehouse()
            _held[key] = _opened.enter_context(reading(folder))
        yield _held[key]

    patch.setattr(project, "reading", kept_open)


def close_the_warehouse():
    _opened.close()
    _held.clear()
