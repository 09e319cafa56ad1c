"""New data that lose records or move past estimates are pointed out, and stopped at a project's limits."""

import datetime
import shutil

import pytest

from fishhouse import DataError, Project, ProjectError
from tests.fishhouse.harbor import append, command, edit, published, rows
from tests.projects import findings, write_project

TOML = """
[sources.log]
kind = "table"
files = "log*.csv"

[analyses.index]
method = "series"
title = "Catch"
unit = "kg"
series.catch = "SELECT year, avg(kg) AS value FROM log GROUP BY year"
"""
LIMITS = "[refresh]\nmax_rows_lost_pct = 10\nmax_revision_pct = 25\n"


def lines(year, n=20, kg=10):
    return f"{year},{kg}\n" * n


def write(folder, *parts, name="log.csv"):
    (folder / name).write_text("year,kg\n" + "".join(parts))


@pytest.fixture(scope="module")
def three_years(tmp_path_factory):
    """Twenty rows of 10 kg a year: 2019 in a file of its own, then 2020 and 2021."""
    project = write_project(folder := tmp_path_factory.mktemp("guard"), TOML)
    write(folder, lines(2019), name="log_old.csv")
    write(folder, lines(2020), lines(2021))
    project.run()
    return folder


@pytest.fixture
def project(three_years, tmp_path):
    return Project(shutil.copytree(three_years, tmp_path, dirs_exist_ok=True))


def surprises(project, analysis="index"):
    found = findings(project, analysis)
    return {code: found[code] for code in ("records_lost", "estimates_revised") if code in found}


def test_an_extract_cut_short_is_a_serious_finding_without_limits(project, tmp_path):
    write(tmp_path, lines(2020, 5, kg=4))
    done = command(tmp_path, "run")
    assert done.status == 0
    assert "It lost 35 of its 60 rows (58%). No row is left in 2021. 2020 lost 15 of its 20 (75%)." in done.err
    assert "The estimate for 2021 was 10 and is now missing" in done.err
    found = surprises(project)
    assert [(row.level, list(row.years)) for row in found.values()] == [("serious", [2020, 2021])] * 2
    assert rows(project, "SELECT code FROM meta.warnings") == [("records_lost",)]


def test_limits_stop_the_run_until_it_is_accepted(project, tmp_path):
    append(tmp_path / "fishhouse.toml", LIMITS)
    write(tmp_path, lines(2020), lines(2021, 17, kg=5), lines(2022, 40))  # the new year hides nothing
    before = published(tmp_path)
    done = command(tmp_path, "run")
    assert (done.status, published(tmp_path)) == (1, before)
    saw = ("2021 lost 3 of its 20 (15%)", "max_rows_lost_pct = 10", "was 10 and is now 5", "max_revision_pct = 25")
    assert [words for words in (*saw, "--accept", "was not changed") if done.err.count(words) != 1] == []
    assert command(tmp_path, "run", "--accept").status == 0
    assert rows(project, "SELECT value FROM index.annual WHERE year = 2021") == [(5,)]
    (tmp_path / "log_old.csv").unlink()
    with pytest.raises(DataError, match=r"log_old\.csv is no longer there"):  # it was for that one refresh
        project.run()


def test_ordinary_new_data_are_met_in_silence(project, tmp_path):
    """A file under a new name, losses and moves just at the limits, a new year, and this year still filling up."""
    append(tmp_path / "fishhouse.toml", LIMITS)
    this_year = datetime.date.today().year
    (tmp_path / "log_old.csv").rename(tmp_path / "log_2019.csv")
    for kg in (1, 9):
        write(tmp_path, lines(2020, 18), lines(2021, kg=12.5), lines(2022), lines(this_year, kg=kg))
        project.run()
        assert surprises(project) == {}


def test_several_series_of_one_analysis_are_told_apart(project, tmp_path):
    append(tmp_path / "fishhouse.toml", 'series.other = "SELECT DISTINCT year, 500 AS value FROM log"\n' + LIMITS)
    project.run()
    append(tmp_path / "log.csv", lines(2022))
    project.run()
    assert project.changes()["revised_estimates"] == []


def test_a_limit_of_zero_stops_at_one_row(project, tmp_path):
    append(tmp_path / "fishhouse.toml", "[refresh]\nmax_rows_lost_pct = 0\n")
    write(tmp_path, lines(2020, 19), lines(2021, kg=99))
    with pytest.raises(DataError, match="lost 1 of its 60") as stopped:
        project.run()
    assert "max_revision_pct" not in str(stopped.value)


@pytest.mark.parametrize(
    ("old", "new", "first"),
    [
        ('"log*.csv"', '"log.csv"', ()),
        ('"log*.csv"', '"log*.csv"\nwhere = "year > 2020"', ("log",)),  # the analysis is withdrawn in between
        ("avg(kg)", "2 * avg(kg)", ()),
    ],
)
def test_an_edit_of_the_project_is_no_surprise(project, tmp_path, old, new, first):
    edit(tmp_path / "fishhouse.toml", old, new)
    append(tmp_path / "fishhouse.toml", LIMITS)
    append(tmp_path / "log.csv", lines(2022))
    project.run(*first)
    project.run()
    assert surprises(project) == {}


@pytest.mark.parametrize("setting", ['description = "Logbooks"', 'where = "kg > 0"'])
def test_an_edit_does_not_hide_a_file_cut_short(project, tmp_path, setting):
    edit(tmp_path / "fishhouse.toml", '"log*.csv"', f'"log*.csv"\n{setting}')
    append(tmp_path / "fishhouse.toml", LIMITS)
    write(tmp_path, lines(2020))
    with pytest.raises(DataError, match="lost 20 of its 60 rows"):
        project.run()


def test_a_partial_run_does_not_slip_a_revision_through(project, tmp_path):
    append(tmp_path / "fishhouse.toml", LIMITS)
    write(tmp_path, lines(2020), lines(2021, kg=20))
    project.run("log")
    with pytest.raises(DataError, match="up to 100% in 2021"):
        project.run()


def test_catch_takes_its_years_from_its_tows_and_papers_say_nothing_of_refreshes(full, real_papers, tmp_path):
    edit(tmp_path / "fishhouse.toml", "[papers.note]", '[papers.note]\nanalyses = ["cod"]')
    edit(tmp_path / "catch.csv", "c,cod,10\n", "")
    full.run()
    assert "No row is left in 2021" in surprises(full, "cod")["records_lost"].message
    paper = (tmp_path / "out/note.html").read_text(encoding="utf-8")
    assert "last refresh had" not in paper and "Past estimates" not in paper


def test_a_composition_is_judged_as_a_whole(tmp_path):
    """One fish of 100 changes class, which doubles a rare class. Then 40 do."""

    def sample(at_300, at_400):
        lengths = [300] * at_300 + [400] * at_400
        return "year,trip_id,length_mm\n" + "".join(f"2020,{n % 20},{mm}\n" for n, mm in enumerate(lengths))

    analysis = '[analyses.sizes]\nmethod = "compositions"\nfish = "fish"\n'
    analysis += "bins = { first_mm = 300, last_mm = 400, width_mm = 50 }\n"
    toml = '[sources.fish]\nkind = "fish"\nfiles = "fish.csv"\n' + analysis + LIMITS
    project = write_project(tmp_path, toml, fish=sample(99, 1))
    project.run()
    (tmp_path / "fish.csv").write_text(sample(98, 2))
    project.run()
    (tmp_path / "fish.csv").write_text(sample(58, 42))
    with pytest.raises(DataError, match="up to 40% in 2020"):
        project.run()


@pytest.mark.parametrize("wrong", ["max_rows_lost_pct = 101", "max_revision_pct = -1", "max_revision_pct = true"])
def test_a_wrong_limit_is_named(project, tmp_path, wrong):
    append(tmp_path / "fishhouse.toml", f"[refresh]\n{wrong}\n")
    with pytest.raises(ProjectError, match=rf"\[refresh\]: {wrong.split()[0]} cannot be"):
        project.run()
