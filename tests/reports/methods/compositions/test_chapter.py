import re

import numpy as np
import pandas as pd
import pytest

from fishhouse import examples
from fishhouse.reports.kit.results import Release
from tests.examples.small import add_small_example
from tests.manual import blocks
from tests.projects import paper_on, paper_text, run_project, sources
from tests.reports.papers import published

SOURCES = sources(fish="fish", landings="landings")
ANALYSIS = """
[analyses.comps]
method = "compositions"
fish = "fish"
bins = { first_mm = 240, last_mm = 270, width_mm = 10 }
"""
WEIGHTED = SOURCES + ANALYSIS + 'landings = "landings"\n'
LANDINGS = "year,region,weight_kg\n2001,NC,300\n2001,SC,100\n"


@pytest.fixture
def paper(bench, tmp_path):
    return lambda toml, **files: published(Release(bench.run(toml, **files).db, 3), tmp_path, "comps")


def test_it_says_how_much_weighting_changed_and_marks_weak_years(paper):
    fish = "year,region,length_mm,age\n2001,NC,240,1\n2001,SC,270,5\n2002,NC,250,2\n"
    text = paper(WEIGHTED + "plus_group = 3\nmin_fish = 2\n", fish=fish, landings=LANDINGS)
    assert "Weighting moved 25.0% of a year's composition to other bins" in text
    assert "lowered the mean length by 7.5 mm" in text and "lowered the mean age by 0.50 years" in text
    assert "2002†‡" in text and "† Fewer than 2 fish. ‡ Nominal" in text and "3+" in text


def test_a_step_in_size_is_told_and_weighting_that_goes_both_ways(paper):
    fish = pd.DataFrame({"year": np.repeat([2001, 2002, 2003, 2005, 2006, 2007], 2), "w": [3, 1] * 3 + [1, 3] * 3})
    fish["length_mm"] = [240, 250] * 3 + [260, 270] * 3
    text = paper(sources(fish="fish") + 'extra = "w"\n' + ANALYSIS + 'sample_weight = "w"\n', fish=fish)
    assert "It averaged 242 mm in 2001–2002 and 268 mm in 2006–2007." in text
    assert "raised the mean length in three of the six compositions and lowered it in three, by 2.5 mm at most" in text
    assert "landings" not in text


def test_one_fish_and_nothing_else(paper):
    text = paper(sources(fish="fish") + ANALYSIS, fish="year,length_mm\n2001,250\n")
    assert "Nominal length composition" in text and "Chih" not in text and "Weighting moved" not in text


def test_a_dozen_groups(paper):
    fish = pd.DataFrame({"year": 2001, "length_mm": 250, "month": range(1, 13)})
    text = paper(sources(fish="fish") + 'extra = "month"\n' + ANALYSIS + 'by = "month"\n', fish=fish)
    assert "Shown here: September, October, November and December" in text and "The mean length was 250 mm" in text


def test_a_year_of_too_few_vessels_is_withheld(paper):
    fish = pd.DataFrame({"year": np.repeat([2001, 2002], 6), "region": ["NC", "SC"] * 6, "length_mm": 250, "age": 1})
    fish = fish.assign(vessel=[*"abcdef", *"aaabbb"], count=[1] * 6 + [1111] * 6)
    text = paper(WEIGHTED, fish=fish, landings=LANDINGS + "2002,NC,300\n")
    assert "withheld" in text and not re.search("3,?333|6,?666", text)
    assert "2001 (n = 6)" in text and "2002:" not in text


def test_a_paper_in_which_everything_is_withheld(paper):
    fish = "year,region,vessel,length_mm,age,count\n2001,NC,a,240,1,777\n"
    text = paper(WEIGHTED, fish=fish, landings=LANDINGS)
    assert "withheld" in text and "777" not in text and "for lack of landings" not in text


def test_the_manual_runs_on_the_example(tmp_path):
    add_small_example(tmp_path, "compositions")
    observed = "YEAR,TRIPID,CATDISP,LENGTH_CM,NUMLEN\n1990,a,1,17,5\n1990,a,0,11,4\n1990,a,0,17,1\n"
    (tmp_path / "data/observer_lengths.csv").write_text(observed)
    shown = blocks("methods/compositions", "toml")
    declared = examples.project_text("compositions").partition("[analyses")[0]
    project = run_project(tmp_path, "\n".join([declared, *shown, paper_on("kept_and_discarded")]))
    assert "Discarded peaks at 110. Kept peaks at 170" in paper_text(tmp_path / "out/paper.html")
    # The state with the smallest fish is undersampled, and large fish are more often aged.
    assert (project.sql("FROM commercial_compositions.age_effects").change_years < 0).all()
    assert project.sql("FROM commercial_compositions.lengths WHERE fleet = 'other'").weighted.isna().all()
