"""What `init` writes runs, and is guarded."""

import random

import pytest

import fishhouse
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import read_project
from fishhouse.config.schema import SCHEMA_FILE, SCHEMA_LINE
from fishhouse.config.starter import add_drafted_sources, add_examples


def test_a_survey_is_drafted_through_to_its_paper_and_can_be_added_to(tmp_path):
    draw = random.Random(1)
    tows = [(year, n, "AB"[n % 2], draw.choice([0, 2, 5, 9])) for year in range(2010, 2014) for n in range(8)]
    (tmp_path / "scup.csv").write_text("YR,HAUL,STRATUM,CATCH_LB\n" + "".join("{},{},{},{}\n".format(*t) for t in tows))
    (tmp_path / "strata.csv").write_text("STRATUM,AREA\nA,100\nB,300\n")
    (tmp_path / "sold.csv").write_text("port,price\nA,1\n")
    folder = Folder(tmp_path / "new")
    add_drafted_sources(folder, [tmp_path / "scup.csv", tmp_path / "strata.csv"])
    for _ in range(2):
        add_drafted_sources(folder, [tmp_path / "sold.csv"])
    declared = read_project(folder)
    assert list(declared.sources) == ["tows", "tow_catch", "strata", "sold", "sold_2"]
    assert [paper.title for paper in declared.papers.values()] == ["A survey index of scup"]
    project = fishhouse.Project(folder.root)
    project.run("survey_index")
    by_hand = sum(pounds * {"A": 0.25, "B": 0.75}[stratum] / 4 for year, _, stratum, pounds in tows if year == 2010)
    assert project.sql("SELECT value FROM survey_index.annual ORDER BY year").value[0] == pytest.approx(
        by_hand * 0.45359237
    )


def test_a_new_project_has_the_guard_and_the_schema_once(small_examples, tmp_path):
    add_examples(folder := Folder(tmp_path), ["survey", "headboat"])
    assert folder.project_file.read_text(encoding="utf-8").startswith(SCHEMA_LINE) and (tmp_path / SCHEMA_FILE).exists()
    assert read_project(folder).limits.model_dump() == {"max_rows_lost_pct": 10, "max_revision_pct": 25}
