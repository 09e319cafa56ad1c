"""A refresh does what is out of date, all of it, and no more."""

import os
import random
import shutil

import pytest

from fishhouse import DataError, Project, ProjectError
from fishhouse.refresh import plan
from tests.fishhouse.harbor import (
    PAPER,
    QUICK_ANALYSIS,
    append,
    as_user,
    contents,
    edit,
    files_of,
    harbor,
    published,
    rebuilt,
    rows,
    stale,
)
from tests.projects import sources, write_project


def test_nothing_is_touched_when_only_dates_comments_and_the_folder_changed(full, tmp_path):
    before = published(tmp_path), (tmp_path / "warehouse.duckdb").stat().st_ino
    os.utime(tmp_path / "tows.csv", (0, 0))
    append(tmp_path / "fishhouse.toml", "# a remark\n")
    full.run()
    assert (published(tmp_path), (tmp_path / "warehouse.duckdb").stat().st_ino) == before


def test_a_title_renders_the_paper_and_refits_nothing(full, real_papers, tmp_path):
    edit(tmp_path / "fishhouse.toml", "A note", "Another title")
    assert stale(full) == {"note": ["its settings changed"]}
    full.run()
    assert rebuilt(full) == ["note"]
    assert "Another title" in (tmp_path / "out/note.html").read_text(encoding="utf-8")


def test_content_counts_even_with_the_same_size_and_date(full, tmp_path):
    before = (tmp_path / "catch.csv").stat()
    edit(tmp_path / "catch.csv", "a,cod,2", "a,cod,8")
    os.utime(tmp_path / "catch.csv", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert stale(full) == {"catch": ["file catch.csv changed"], "cod": ["source catch changed"]}
    full.run()
    assert rows(full, "SELECT year, value FROM cod.annual ORDER BY year") == [(2020, 6), (2021, 5)]


def test_sql_confidentiality_and_version_each_make_things_stale(light, tmp_path, monkeypatch):
    append(tmp_path / "fishhouse.toml", "[confidentiality]\nmin_vessels = 5\n")
    assert stale(light) == {"note": ["min_vessels changed"]}
    edit(tmp_path / "sql/effort.sql", "count(*)", "2 * count(*)")
    assert stale(light)["effort"] == ["its SQL changed"]
    monkeypatch.setattr(plan, "version", lambda: "another")
    assert stale(light)["strata"] == ["Fishhouse's version changed"]


def test_removed_things_leave_nothing_but_the_users_own_files(full, tmp_path):
    (tmp_path / "out/mine.txt").write_text("mine")
    (tmp_path / "fishhouse.toml").write_text(sources(strata="strata"))
    shutil.rmtree(tmp_path / "sql")
    full.run()
    harbor(tmp_path / "fresh", sources(strata="strata"))
    shutil.rmtree(tmp_path / "fresh/sql")
    Project(tmp_path / "fresh").run()
    assert contents(tmp_path) == contents(tmp_path / "fresh")
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["mine.txt"]


def test_removing_a_source_that_is_still_read_is_refused(full, tmp_path):
    edit(tmp_path / "fishhouse.toml", "[sources.catch]", "[sources.catches]")
    with pytest.raises(ProjectError, match=r'analyses.cod.*no source "catch".*"catches"'):
        full.run()


def test_a_missing_paper_is_written_again_and_an_edited_one_is_kept(light, tmp_path):
    paper = tmp_path / "out/note.html"
    paper.unlink()
    assert stale(light) == {"note": ["out/note.html is missing"]}
    light.run()
    paper.write_text("my edits")
    light.run()
    assert "A note" in paper.read_text(encoding="utf-8")
    assert [path.read_text() for path in (tmp_path / "out").glob("note.edited-*.html")] == ["my edits"]


def test_a_dropped_view_is_built_again(light, tmp_path):
    as_user(tmp_path, "DROP VIEW staging.tows")
    assert stale(light) == {"tows": ["it is missing from the warehouse"]}
    light.run()
    assert rows(light, "FROM project.effort") == [(2020, 2), (2021, 2)]


def test_a_partial_run_withdraws_what_would_mix_old_and_new(full, tmp_path):
    append(tmp_path / "tows.csv", "e,2021,1\n")
    (tmp_path / "strata.csv").rename(tmp_path / "away.csv")  # not needed, so not missed
    full.run("effort")
    assert rows(full, "FROM project.effort") == [(2020, 2), (2021, 3)]
    with pytest.raises(ProjectError, match="no table"):
        full.sql("FROM cod.annual")
    (tmp_path / "away.csv").rename(tmp_path / "strata.csv")
    assert stale(full).keys() == {"cod", "note"}
    full.run(papers=False)
    assert stale(full).keys() == {"note"}
    moves = [row for row in full.changes()["revised_estimates"] if row["quantity"] == "value"]
    assert [(row["old_value"], row["new_value"]) for row in moves] == [(5, pytest.approx(10 / 3))]


def test_forcing_one_source_leaves_what_reads_it_current(full):
    full.run("catch", force=True)
    assert rebuilt(full) == ["catch"]
    assert stale(full) == {}
    assert rows(full, "SELECT sum(value) FROM cod.annual") == [(8,)]


def test_a_view_feeds_an_analysis_and_another_reads_its_results(full, tmp_path):
    (tmp_path / "sql/a_total.sql").write_text("SELECT sum(value) AS total FROM cod.annual")
    (tmp_path / "sql/late.sql").write_text("WITH tows AS (FROM staging.tows) FROM tows WHERE year > 2020; -- end")
    edit(tmp_path / "fishhouse.toml", "FROM tows JOIN", "FROM late JOIN")
    full.run()
    assert rows(full, "FROM project.a_total") == [(5,)]
    (tmp_path / "sql/late.sql").write_text("FROM tows, a_total")
    with pytest.raises(ProjectError, match=r"made from its own results.*view late"):
        full.run()


@pytest.mark.parametrize(
    ("sql", "error", "says"),
    [
        ("FROM tow", ProjectError, 'Did you mean "tows"'),
        ("SELECT yeer FROM tows", ProjectError, "year"),
        ("SELECT CAST(tow_id AS INTEGER) FROM tows", DataError, "convert"),
        ("FROM read_csv('tows.csv')", ProjectError, "declare a file"),
        ("DROP TABLE raw.tows", ProjectError, "must be a SELECT"),
        ("FROM main.nothing", ProjectError, "nothing"),
    ],
)
def test_a_bad_sql_file_is_named(light, tmp_path, sql, error, says):
    (tmp_path / "sql/bad.sql").write_text(sql)
    with pytest.raises(error, match=rf"(?s)sql/bad\.sql.*{says}.*not changed"):
        light.run()


def test_a_sql_file_may_pivot(light, tmp_path):
    (tmp_path / "sql/wide.sql").write_text("PIVOT tows ON year IN (2020, 2021) USING count(*) GROUP BY stratum")
    light.run()
    assert rows(light, "FROM wide") == [("1", 2, 2)]


def test_the_users_tables_views_and_macros_are_inputs(light, tmp_path):
    as_user(
        tmp_path,
        "CREATE TABLE keep AS SELECT 'a' AS tow_id; CREATE MACRO scaled(x) AS 10 * x;"
        "CREATE VIEW kept AS FROM staging.catch JOIN keep USING (tow_id); CREATE VIEW more AS FROM kept",
    )
    (tmp_path / "sql/total.sql").write_text(
        "SELECT scaled(sum(weight_kg)) AS kg FROM main.kept SEMI JOIN main.more USING (tow_id)"
    )
    light.run()
    assert stale(light) == {}
    as_user(tmp_path, "INSERT INTO keep VALUES ('b'); CREATE OR REPLACE MACRO scaled(x) AS 100 * x")
    edit(tmp_path / "catch.csv", "b,cod,4", "b,cod,5")
    assert stale(light)["total"] == [
        "source catch changed",
        "your macro scaled changed",
        "your table main.keep changed",
    ]
    light.run()
    assert (stale(light), rows(light, "FROM project.total")) == ({}, [(700,)])


def test_an_analysis_never_takes_a_schema_of_the_users(light, tmp_path):
    as_user(tmp_path, "CREATE SCHEMA cod; CREATE TABLE cod.mine AS SELECT 1")
    append(tmp_path / "fishhouse.toml", QUICK_ANALYSIS)
    with pytest.raises(ProjectError, match="a schema of your own"):
        light.run()


def test_a_users_table_inside_an_analysis_is_not_dropped(full, tmp_path):
    as_user(tmp_path, "CREATE TABLE cod.mine AS SELECT 1")
    with pytest.raises(ProjectError, match=r"cod\.mine.*main"):
        full.run("cod", force=True)


def test_any_name_works(tmp_path):
    toml = """
        [sources.'o"dd. select']
        kind = "landings"
        files = "sold.csv"
        [analyses."it's {a}.b"]
        method = "landings_summary"
        landings = 'o"dd. select'
        """
    project = write_project(tmp_path / "a 'folder' [1]", toml, sold="year,weight_kg\n2020,3\n2021,5\n")
    project.run()
    append(tmp_path / "a 'folder' [1]/sold.csv", "2022,4\n")
    project.run("it's {a}.b")
    assert rows(project, 'SELECT count(*) FROM "it\'s {a}.b".annual') == [(3,)]
    assert stale(project) == {}


def test_the_file_does_not_grow_over_refreshes(real_storage, tmp_path):
    draw = random.Random(1)
    numbers = "n\n" + "".join(f"{draw.random()}\n" for _ in range(40_000))
    project, sizes = write_project(tmp_path, sources(numbers="table"), numbers=numbers), []
    for _ in range(7):
        project.run(force=True)
        sizes.append((tmp_path / "warehouse.duckdb").stat().st_size)
    assert max(sizes[4:]) <= 1.1 * max(sizes[:4])


def _mutate(folder, draw):
    toml, extra, view = folder / "fishhouse.toml", folder / f"tows_{draw.randrange(2)}.csv", folder / "sql/big.sql"

    def toggle(text):
        edit(toml, text, "") if text in toml.read_text() else append(toml, text)

    edits = [
        lambda: extra.write_text(f"tow_id,year,stratum\n{extra.stem},{draw.randrange(2019, 2024)},1\n"),
        lambda: extra.unlink(missing_ok=True),
        lambda: append(folder / "catch.csv", f"d,fish{draw.random()},1\n"),
        lambda: view.write_text(f"FROM effort WHERE tows > {draw.randrange(3)}"),
        lambda: view.unlink(missing_ok=True),
        lambda: toggle(QUICK_ANALYSIS),
        lambda: toggle(PAPER),
        lambda: toggle('[sources.again]\nkind = "table"\nfiles = "catch.csv"\n'),
    ]
    draw.choice(edits)()


@pytest.mark.parametrize("seed", range(2))
def test_any_history_of_edits_and_partial_runs_ends_where_a_forced_run_does(full, tmp_path, seed):
    draw = random.Random(seed)
    edit(tmp_path / "fishhouse.toml", '"tows.csv"', '"tows*.csv"')
    for _ in range(4):
        _mutate(tmp_path, draw)
        _mutate(tmp_path, draw)
        full.run(*draw.choice([(), ("tows",), ("catch",), ("effort",)]), papers=draw.random() < 0.5)
    full.run()
    for schema in (schema for schema, table in contents(tmp_path) if table == "warnings"):  # these tell of the history
        as_user(tmp_path, f"DELETE FROM {schema}.warnings WHERE code IN ('records_lost', 'estimates_revised')")
    incremental = contents(tmp_path), files_of(tmp_path / "out")
    (tmp_path / "warehouse.duckdb").unlink()
    shutil.rmtree(tmp_path / "out")
    full.run(force=True)
    assert (contents(tmp_path), files_of(tmp_path / "out")) == incremental


def test_a_model_is_refreshed_as_a_paper_is(full, tmp_path, monkeypatch):
    def write_model(release, name, model, folder, out):
        (out / name).mkdir()
        (out / name / "data.ss").write_text(str(list(release.results("cod").table("annual").value)))
        return [out / name / "data.ss"]

    monkeypatch.setattr("fishhouse.reports.models.update.write_model", write_model)
    entry = '{ analysis = "cod", block = "index", fleet = 1 }'
    append(tmp_path / "fishhouse.toml", model := f'[models.note]\nformat = "ss3"\nfile = "old.ss"\ndata = [{entry}]\n')
    (tmp_path / "old.ss").write_text("old")
    full.run()
    append(tmp_path / "old.ss", "er")
    append(tmp_path / "catch.csv", "d,cod,2\n")
    assert stale(full)["note"] == ["file old.ss changed", "analysis cod changed"]
    full.run("note")
    assert (tmp_path / "out/note/data.ss").read_text() == "[3.0, 6.0]"
    assert "note/data.ss" in full.review().read_text(encoding="utf-8")
    full.restore()
    assert (tmp_path / "out/note/data.ss").read_text() == "[3.0, 5.0]"
    edit(tmp_path / "fishhouse.toml", model, "")
    full.run()
    assert not (tmp_path / "out/note").exists() and (tmp_path / "out/note.html").exists()
