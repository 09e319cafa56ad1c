"""Catch per square kilometer, parts of a catch, strata that change, and catch that is unknown."""

import pandas as pd
import pytest

from tests.projects import exclusions, findings, paper_on, paper_text, run_project, sources

FILES = {
    "strata": "stratum,from_year,area_km2\nA,,100\nA,2002,300\nB,2001,100\nB,2003,\nC,2003,100\n",
    "tows": """
        tow_id,year,stratum,swept_km2
        a,2001,A,0.01
        b,2001,A,0.04
        c,2001,B,0.02
        d,2001,B,
        e,2002,A,0.02
        f,2002,B,0.02
        g,2002,B,0.02
        h,2002,B,0.02
        i,2002,B,0.02
        j,2002,B,0.02
        k,2003,A,0.02
        l,2003,B,0.02
        01,2004,A,0.02
        02,2004,A,0.02
        """,
    "catch": """
        tow_id,species,catch_part,sex,number,weight_kg
        a,cod,large,F,2,4
        a,cod,large,M,6,2
        a,cod,small,,500,2
        b,cod,,,8,4
        e,cod,,,10,8
        g,cod,,,0,5
        h,cod,,,3,a lot
        i,cod,,,3,20
        i,cod,,,3,-9
        k,cod,,,1,0
        1,cod,,,5,5
        """,
    "fish": """
        tow_id,year,catch_part,sex,length_mm,count
        a,2001,large,F,600,2
        a,2001,large,M,400,1
        a,2001,large,,500,1
        a,2001,small,F,100,4
        a,2001,small,M,110,1
        a,2001,medium,F,300,1
        b,2001,,F,200,3
        b,2001,,,210,1
        j,2002,,,300,1
        """,
}
TOML = (
    sources(tows="tows", strata="strata", fish="fish", catch="tow_catch") + 'repeats = "sum"\non_error = "set_aside"\n'
)


def survey(name, settings):
    inputs = 'tows = "tows"\ncatch = "catch"\nstrata = "strata"\nlengths = "fish"\nspecies = "cod"\nbootstrap = 0'
    return f'[analyses.{name}]\nmethod = "survey_index"\n{inputs}\n{settings}\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("design")


@pytest.fixture(scope="module")
def project(folder):
    analyses = survey("weight", "") + survey("density", 'per = "km2"\nmeasure = "number"')
    return run_project(folder, TOML + analyses + paper_on("weight", "density"), **FILES)


def annual(project, analysis):
    return project.sql(f"FROM {analysis}.annual").set_index("year")


def test_each_year_has_the_strata_then_in_force(project):
    found = annual(project, "weight")
    assert found.value[2001] == pytest.approx(6 / 2)
    assert found.value[2002] == pytest.approx(8 * 3 / 4 + 2.5 / 4)
    assert list(found.area_covered[[2001, 2002, 2003]]) == [1, 1, 0.75]


def test_unknown_catch_is_left_out_and_is_no_zero(project):
    assert {reason: n for (name, reason), n in exclusions(project, "weight").items() if name == "tows"} == {
        "stratum outside the design": 1,
        "a catch record was unreadable and set aside": 1,
        "the species was caught, but its weight_kg is blank": 1,
        "the species was measured, but no catch is recorded": 1,
        "in a year whose catch records are missing": 2,
    }
    assert exclusions(project, "density")["tows", "the species was caught, but its number is blank"] == 1
    assert pd.isna(annual(project, "weight").value[2004]) and annual(project, "weight").value[2003] == 0


def test_each_catch_is_divided_by_its_own_swept_area(project):
    assert annual(project, "density").value[2001] == pytest.approx((508 / 0.01 + 8 / 0.04) / 2 / 2)
    assert exclusions(project, "density")["tows", "blank, zero or negative swept area"] == 1
    assert list(findings(project, "weight")["swept_areas_differ"].years) == [2001]
    assert "swept_areas_differ" not in findings(project, "density")


def test_fish_are_raised_within_their_part_and_sex(project):
    found = project.sql("FROM weight.at_length WHERE year = 2001 AND value > 0").set_index("length_mm").value
    assert dict(4 * found) == pytest.approx({100: 400, 110: 100, 200: 6, 210: 2, 400: 6, 600: 2})
    left_out = exclusions(project, "weight")
    assert left_out["lengths", "no catch record for its sex"] == 1
    assert left_out["lengths", "no catch record for its part of the catch"] == 1


def test_the_paper_tells_of_the_design_and_of_the_lost_year(project, folder):
    text = paper_text(folder / "out/paper.html")
    assert "fish per km²" in text and "The strata were revised" in text
    assert "could not be matched to the tows in 2004" in text and "No stratum was ever missed" not in text
