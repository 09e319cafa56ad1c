"""What must hold for every method, tried on each example."""

import re
import shutil
import tomllib

import duckdb
import pytest

from fishhouse import examples
from fishhouse.analysis.engine.dictionary import dictionary
from fishhouse.analysis.engine.registry import METHODS
from fishhouse.common.quoting import identifier
from fishhouse.reports.export.export import export
from fishhouse.reports.export.options import Options
from tests.manual import grouping, pinned_surface
from tests.projects import paper_text

EXAMPLES = {name: tomllib.loads(examples.project_text(name)) for name in examples.descriptions()}
PINNED = pinned_surface()
UNWANTED_WORDS = re.compile(r"\b(nan|inf|None(?! of)|NaT)\b|<NA>|\(\s*\)| [,.] ")


def check_warehouse(path, analyses):
    """Away from Fishhouse, every table opens and is described, and no result is infinite or NaN."""
    with duckdb.connect(shutil.copy(path, path.with_name("moved.duckdb")), read_only=True) as db:
        columns = "FROM duckdb_columns() WHERE database_name = 'moved' AND NOT internal"
        assert db.execute(f"SELECT schema_name, table_name, column_name {columns} AND comment IS NULL").fetchall() == []
        relations = (
            "SELECT comment FROM duckdb_tables() UNION ALL SELECT comment FROM duckdb_views() WHERE NOT internal"
        )
        assert all(comment for (comment,) in db.execute(relations).fetchall())
        for name, settings in analyses.items():
            for table in dictionary(settings["method"]).results:
                cells = [cell for row in db.execute(f"FROM {identifier(name, table)}").fetchall() for cell in row]
                check_columns(settings, table, [column for column, *_ in db.description])
                assert all(cell * 0 == 0 for cell in cells if isinstance(cell, float)), (name, table)


def check_columns(settings, table, found):
    """The pinned columns are there, and any other is one that the example groups by."""
    prefix = f"columns {settings['method']}.{table} "
    pinned = [word for line in PINNED if line.startswith(prefix) for word in line.split()[2:]]
    assert set(pinned) <= set(found) <= set(pinned) | grouping(settings), prefix


def check_exports(release, analyses):
    for name, settings in analyses.items():
        assert export(release.results(name), Options("csv")).count(b"\n") > 1
        if settings["method"] in ("survey_index", "cpue_index", "compositions", "catch_at_age", "total_catch"):
            assert export(release.results(name), Options("ss3")).splitlines()[-1].startswith(b"-9999")


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_runs_and_reads_well(name, built):
    folder, release = built(name)
    declared = EXAMPLES[name]
    check_warehouse(folder / "warehouse.duckdb", declared["analyses"])
    check_exports(release, declared["analyses"])
    simulated = any(source.get("simulated") for source in declared["sources"].values())
    assert simulated == (name != "butterfish")
    for paper in declared["papers"]:
        text = paper_text(folder / "out" / f"{paper}.html")
        assert UNWANTED_WORDS.findall(text) == []
        assert ("SIMULATED DATA" in text) == simulated


def test_every_method_is_in_an_example():
    shown = {analysis["method"] for example in EXAMPLES.values() for analysis in example["analyses"].values()}
    assert shown == set(METHODS)


def test_the_examples_can_share_a_project():
    for section in ("sources", "analyses", "papers"):
        names = [name for example in EXAMPLES.values() for name in example[section]]
        assert len(names) == len(set(names))
