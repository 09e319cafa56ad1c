import numpy as np
import pandas as pd
import pytest

from fishhouse import DataError
from tests.projects import exclusions, findings, paper_on, paper_text, run_project, sources

SMALL = """
    year,trip_id,length_mm,age,count
    2001,a,274.9,1,2
    2001,b,90,2.9,1
    2001,b,275,2,1
    2001,c,324,9,3
    2002,,900,3,1
    2002,d,300,,1
    2002,d,,3,1
    """


def analysis(name, fish, settings):
    return f'[analyses.{name}]\nmethod = "age_at_length"\nfish = "{fish}"\n{settings}\n'


def simulated():
    random = np.random.default_rng(1)
    age = random.integers(1, 9, 800)
    length = (500 * (1 - np.exp(-0.3 * (age + 1))) * random.normal(1, 0.08, 800)).round()
    keys = {"year": random.integers(2001, 2004, 800), "sex": random.choice(["F", "M"], 800)}
    return pd.DataFrame({**keys, "tow_id": random.integers(0, 30, 800), "age": age, "length_mm": length})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("conditional")


@pytest.fixture(scope="module")
def project(folder):
    bins = "bins = { first_mm = 150, last_mm = 600, width_mm = 50 }"
    toml = (
        sources(small="fish", many="fish")
        + analysis("by_hand", "small", "bins = { first_mm = 250, last_mm = 400, width_mm = 50 }\nplus_group = 3")
        + analysis("clean", "many", f'{bins}\nby = "sex"\nlength_unit = "cm"')
        + analysis("raised", "SELECT year, length_mm, 4 AS age, 2.5 AS count FROM many", bins)
        + paper_on("by_hand", "clean")
    )
    return run_project(folder, toml, small=SMALL, many=simulated())


def test_bins_ages_and_samples_by_hand(project):
    samples = project.sql("FROM by_hand.samples ORDER BY ALL").astype(float).fillna(-1)
    assert samples.values.tolist() == [[2001, 250, 3, 2], [2001, 300, 4, 2], [2002, 400, 1, -1]]
    proportions = project.sql("FROM by_hand.ages ORDER BY ALL").proportion
    assert proportions.tolist() == pytest.approx([0, 2 / 3, 1 / 3, 0, 0, 0, 1 / 4, 3 / 4, 0, 0, 0, 1])
    assert exclusions(project, "by_hand") == {("fish", "blank age"): 1, ("fish", "blank length"): 1}


def test_the_proportions_are_those_of_a_cross_table(project):
    fish = simulated().assign(length_mm=lambda fish: (fish.length_mm + 25) // 50 * 50)
    expected = fish.groupby(["sex", "year", "length_mm"]).age.value_counts(normalize=True).sort_index()
    found = project.sql("FROM clean.ages WHERE proportion > 0 ORDER BY ALL")
    assert found.proportion.tolist() == pytest.approx(expected.tolist())
    spread = fish.groupby(["sex", "length_mm"]).age.std()
    assert project.sql("FROM clean.mean_ages ORDER BY ALL").sd_age.tolist() == pytest.approx(
        spread.tolist(), nan_ok=True
    )


def test_doubtful_fish_get_findings_and_clean_ones_none(project):
    assert {"conditional_beyond_bins", "conditional_fractional_ages"} <= set(findings(project, "by_hand"))
    assert set(findings(project, "raised")) == {"conditional_raised_counts", "conditional_one_age"}
    assert findings(project, "clean") == {}


def test_stock_synthesis_gets_a_row_for_each_bin_with_its_fish_as_the_sample_size(project):
    rows = [line.split("#")[0].split() for line in project.export("by_hand", "ss3").decode().splitlines()]
    rows = [[*map(float, row)] for row in rows if row[:1] in (["2001"], ["2002"])]
    assert [row[6:9] for row in rows] == [[22.5, 22.5, 3], [27.5, 27.5, 4], [37.5, 37.5, 1]]
    assert rows[1][9:] == [0, 0, 0.25, 0.75]


def test_the_paper_copes_with_few_fish_and_shows_centimeters(project, folder):
    text = paper_text(folder / "out" / "paper.html")
    assert "Too few length bins have ten or more fish" in text
    assert "5 cm wide, with centers from 15 cm to 60 cm" in text
    assert "not available" not in text


def test_fish_without_ages_are_refused(bench):
    toml = sources(fish="fish") + analysis("a", "fish", "bins = { first_mm = 250, last_mm = 400, width_mm = 50 }")
    with pytest.raises(DataError, match="1 blank age"):
        bench.run(toml, fish="year,length_mm\n2001,300\n")
