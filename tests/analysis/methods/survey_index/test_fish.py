import numpy as np
import pandas as pd
import pytest

from fishhouse import examples
from fishhouse.common.errors import DataError
from tests.bench import Bench
from tests.manual import blocks
from tests.projects import SHARED, exclusions, needs_shared_data, paper_on, paper_text, run_project, sources, warnings

FILES = {
    "strata": "stratum,area_km2\n1,100\n2,200\n3,100\n",
    "tows": """
        tow_id,year,stratum,vessel
        a,2001,1,OLD
        b,2001,1,NEW
        c,2001,1,NEW
        d,2001,2,NEW
        e,2001,3,NEW
        f,2001,9,NEW
        g,2002,1,NEW
        h,2003,1,NEW
        i,2004,1,NEW
        """,
    "catch": """
        tow_id,species,sex,number,weight_kg
        a,cod,1,10,1
        a,cod,2,20,8
        c,cod,0,30,6
        d,cod,0,8,11
        e,cod,0,12,3
        f,cod,0,5,5
        g,cod,0,9,4
        i,cod,0,,2
        """,
    "fish": """
        tow_id,year,species,sex,length_mm,count,age
        a,2001,cod,1,100,4,0
        a,2001,cod,2,200,1,1
        d,2001,cod,1,100,3,
        d,2001,cod,2,200,1,7
        d,2001,hake,2,900,1,
        d,2001,cod,2,,1,
        f,2001,cod,0,150,1,
        z,2001,cod,0,150,1,
        g,2002,cod,0,109,1,-9
        g,2002,cod,0,209,2,1
        i,2004,cod,0,200,1,
        """,
}
SURVEY = """
[analyses.survey]
method = "survey_index"
tows = "tows"
catch = "catch"
strata = "strata"
lengths = "fish"
bootstrap = 0
"""
SOURCES = sources(tows="tows", catch="tow_catch", strata="strata", fish="fish")
SETTINGS = 'species = "cod"\nplus_group = 2\ncalibration = [{ vessel = "OLD", factor = 2 }]\n'
MORTALITY = '[analyses.z]\nmethod = "survey_mortality"\nnumbers = "survey.at_age"\n'
# In 2001, tow a holds 20 small and 40 large fish once each sex is raised and calibrated. Tow c, unmeasured, takes
# those shares, so stratum 1 has a mean of 10 and 20. Stratum 2 has 6 and 2. Stratum 3 adds 3 fish of the same mix.
MEASURED_STRATA = np.array([10, 20]) / 4 + np.array([6, 2]) / 2
SMALL, LARGE = MEASURED_STRATA * (1 + 3 / MEASURED_STRATA.sum())


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("survey_fish")


@pytest.fixture(scope="module")
def project(folder):
    return run_project(folder, SOURCES + SURVEY + SETTINGS + MORTALITY + paper_on("survey"), **FILES)


def in_year(project, table, year):
    return project.sql(f"FROM survey.{table} WHERE year = {year} ORDER BY ALL")


def test_fish_are_raised_by_sex_and_unmeasured_catch_is_not_a_zero(project):
    lengths = in_year(project, "at_length", 2001)
    assert list(lengths.length_mm) == list(range(100, 210, 10))
    assert list(lengths.value) == pytest.approx([SMALL, *[0] * 9, LARGE])
    assert in_year(project, "fish_samples", 2001).unmeasured_pct[0] == pytest.approx(100 * (30 / 12 + 3) / 14.5)


def test_weight_is_shared_by_the_cube_of_length_and_adds_up_to_the_index(project):
    strata = np.array([2, 16]) * 8 / 18 / 4 + np.array([3, 8]) / 2
    index = in_year(project, "annual", 2001).value[0]
    assert list(in_year(project, "at_length", 2001).weight_kg[[0, 10]]) == pytest.approx(strata * index / strata.sum())


def test_ages_follow_the_years_key(project):
    assert list(in_year(project, "at_age", 2001).value) == pytest.approx([SMALL, LARGE / 2, LARGE / 2])
    assert list(in_year(project, "age_groups", 2001).value) == pytest.approx([SMALL, LARGE])


def test_a_class_with_no_aged_fish_is_reported(project):
    assert in_year(project, "unaged_lengths", 2002)[["length_mm", "value"]].to_numpy().tolist() == [[100, 3]]
    assert "given no age: at most 33.3% of a year's. There are such classes in 2002" in warnings(project, "survey")


def test_no_catch_is_zero_but_a_blank_number_is_not(project):
    assert list(in_year(project, "at_age", 2003).value) == [0, 0, 0]
    blank = in_year(project, "at_length", 2004)
    assert blank.value.isna().all() and blank.weight_kg.sum() == 2
    assert in_year(project, "at_age", 2004).empty
    assert "number of the catch is unknown on 1 tow in 2004" in warnings(project, "survey")


def test_unusable_fish_are_counted(project):
    assert exclusions(project, "survey") == {
        ("tows", "stratum outside the design"): 1,
        ("lengths", "another species"): 1,
        ("lengths", "blank length"): 1,
        ("lengths", "fish without its tow"): 1,
        ("aged", "negative age"): 1,
    }


def test_catch_at_age_feeds_survey_mortality(project):
    assert project.sql("FROM z.z WHERE year = 2001 AND age = 0").z[0] == pytest.approx(np.log(SMALL / 6))


def test_the_paper_has_the_ages_and_their_groups(project, folder):
    text = paper_text(folder / "out/paper.html")
    assert "weight of cod at age, in kg per tow" in text and "All 1+" in text
    assert "given no age: at most 33.3% of a year" in text


def test_fish_need_their_tow(bench):
    with pytest.raises(DataError, match="lengths has no tow_id"):
        bench.run(SOURCES + SURVEY + SETTINGS, **FILES | {"fish": "year,length_mm\n2001,200\n"})


def test_the_manual_runs_on_the_example_and_recovers_its_mortality(tmp_path):
    examples.write_files("survey", tmp_path)
    declared = examples.project_text("survey").partition("[analyses")[0]
    project = Bench(tmp_path).estimate("\n".join([declared, *blocks("methods/survey_index", "toml")]))
    assert all(len(project.sql(query)) for query in blocks("methods/survey_index", "sql"))
    assert project.sql("FROM survey_z.z WHERE age < 3").z.mean() == pytest.approx(1.2, abs=0.15)


@needs_shared_data
def test_real_butterfish_lengths_against_pandas(bench):
    data, tow = SHARED / "data/nefsc", ["CRUISE6", "STATION", "STRATUM", "TOW"]
    extract = pd.read_csv(data / "lengths_butterfish_nybight.csv")
    tows = pd.read_csv(data / "stations.csv").query("STRATUM in @extract.STRATUM and 2000 <= YEAR <= 2024")
    areas = pd.read_csv(data / "neus_strata.csv", usecols=["stratum", "stratum_area"], dtype=str).dropna()
    areas = areas.set_index(pd.to_numeric(areas.stratum, errors="coerce")).stratum_area.loc[tows.STRATUM.unique()]
    areas = areas.astype(float)
    fish = extract.merge(tows[tow]).dropna(subset="LENGTH")

    def with_id(frame, **columns):
        return frame.assign(tow_id=["-".join(parts) for parts in frame[tow].astype(str).to_numpy()], **columns)

    files = {
        "tows": with_id(tows),
        "strata": pd.DataFrame({"stratum": areas.index.astype(int), "area_km2": areas.to_numpy()}),
        "catch": with_id(fish, species=131, number=fish.ABUNDANCE, weight_kg=fish.BIOMASS).drop_duplicates(tow),
        "fish": with_id(fish, length_mm=10 * fish.LENGTH, count=fish.NUMLEN),
    }
    project = bench.estimate(SOURCES + SURVEY + 'species = 131\nby = ["season"]', **files)

    survey = ["SEASON", "YEAR"]
    design = tows.groupby([*survey, "STRATUM"]).size().reset_index(name="tows")
    design["area"] = design.STRATUM.map(areas)
    design["per_tow"] = design.area / design.groupby(survey).area.transform("sum") / design.tows
    fish = fish.merge(design).assign(bulk=lambda f: f.NUMLEN * f.LENGTH**3)
    found = project.sql("FROM survey.at_length ORDER BY ALL")
    for column, total, part in (("value", "ABUNDANCE", "NUMLEN"), ("weight_kg", "BIOMASS", "bulk")):
        raised = fish.per_tow * fish[total] * fish[part] / fish.groupby(tow)[part].transform("sum")
        expected = raised.groupby([fish.SEASON, fish.YEAR, fish.LENGTH // 1]).sum()
        assert list(found[column][found[column] > 0]) == pytest.approx(list(expected[expected > 0]))
        assert len(expected) > 500
