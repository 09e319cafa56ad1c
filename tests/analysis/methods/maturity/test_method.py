from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fishhouse import DataError, ProjectError
from fishhouse.analysis.methods.maturity.ogive import fit_ogive
from fishhouse.analysis.methods.maturity.settings import Settings
from tests.projects import exclusions, findings, paper_on, paper_text, run_project, sources

FROM_R = Path(__file__).with_name("from_r")
FISH, EXPECTED = (pd.read_csv(FROM_R / f"{name}.csv") for name in ("fish", "ogives"))
FAULTY = {  # lengths in decimetres of the immature, and of the mature
    "ogive_one_kind": ([], [3, 4, 5]),
    "ogive_one_size": ([3], [3]),
    "ogive_no_overlap": ([2, 3], [4, 5]),
    "ogive_falls": ([3, 4, 5, 5] * 5, [2, 2, 3, 4] * 5),
    "ogive_flat": ([2, 3, 4, 5] * 5, [2, 3, 4, 5, 5] * 4),
    "ogive_extrapolated": ([3] * 30 + [4] * 5, [3] * 60 + [4] * 100),
    "ogive_few_fish": ([2, 2, 2, 2, 3, 3, 3, 4], [3, 4, 4, 4, 5, 5] * 4),
}


def analysis(name, settings="", fish="fish", mature="stage >= 3"):
    return f'[analyses.{name}]\nmethod = "maturity"\nfish = "{fish}"\nmature = "{mature}"\n{settings}\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("maturity")


@pytest.fixture(scope="module")
def project(folder):
    unusable = pd.DataFrame({"age": [3, 3, None], "length_mm": [300, None, None], "stage": [None, None, 3], "count": 1})
    faulty = pd.DataFrame(
        {"region": code.removeprefix("ogive_").replace("_", ""), "length_mm": 100 * length, "stage": stage}
        for code, kinds in FAULTY.items()
        for stage, lengths in zip((1, 3), kinds, strict=True)
        for length in lengths
    )
    sexed = "SELECT age, count, CASE WHEN age = 9 THEN 'U' WHEN stage = 3 THEN 'M' ELSE 'F' END AS sex FROM fish"
    toml = (
        sources(fish="fish")
        + 'extra = ["stage"]\n'
        + sources(faulty="fish")
        + 'extra = ["stage"]\n'
        + analysis("length_mm", 'link = "probit"\nlength_unit = "cm"')
        + analysis("age", 'link = "probit"\nagainst = "age"')
        + analysis("doubtful", 'by = "region"', "faulty")
        + analysis("sexes", 'against = "age"', sexed, "sex = 'M'")
        + paper_on("length_mm", "doubtful", "sexes")
    )
    return run_project(folder, toml, fish=pd.concat([FISH, unusable]), faulty=faulty)


@pytest.mark.parametrize(("against", "link"), EXPECTED[["against", "link"]].drop_duplicates().values.tolist())
def test_each_link_is_that_of_r(against, link):
    expected = EXPECTED[(EXPECTED.against == against) & (EXPECTED.link == link)]
    x, mature, fish = (
        column.to_numpy(float) for column in (FISH[against], FISH.eval("(stage >= 3) * count"), FISH["count"])
    )
    fit = fit_ogive(x, mature, fish, link)
    found = [*zip(fit.coefficients, np.diag(fit.covariance) ** 0.5, strict=True), *map(fit.reaching, (0.5, 0.95))]
    assert np.array(found) == pytest.approx(expected[["estimate", "se"]].to_numpy(), rel=1e-5)
    assert fit.aic == pytest.approx(expected.aic.iloc[0])


@pytest.mark.parametrize(("link", "distribution"), [("probit", stats.norm), ("cloglog", stats.gumbel_l)])
def test_an_old_fish_staged_as_immature_does_not_defeat_the_fit(link, distribution):
    x, mature, fish = np.array(
        [[1, 2, 3, 4, 5, 8, 30], [5, 40, 80, 70, 60, 40, 0], [150, 120, 100, 72, 60, 40, 1]], float
    )
    fit = fit_ogive(x, mature, fish, link)

    def aic(intercept, slope):
        linear = intercept + slope * x
        return 4 - 2 * (mature @ distribution.logcdf(linear) + (fish - mature) @ distribution.logsf(linear))

    assert fit.aic == pytest.approx(aic(*fit.coefficients))
    assert all(aic(*fit.coefficients + step) > fit.aic for step in 1e-4 * np.vstack([np.eye(2), -np.eye(2)]))


@pytest.mark.parametrize("against", ["length_mm", "age"])
def test_the_tables_are_those_of_r_and_clean_fish_get_no_finding(project, against):
    expected = EXPECTED[EXPECTED.against == against]
    found = project.sql(f"FROM {against}.parameters")
    assert found.estimate.tolist() == pytest.approx(expected.query("link == 'probit'").estimate.tolist(), rel=1e-5)
    aic = project.sql(f"FROM {against}.fits").set_index("link").aic
    assert aic.to_dict() == pytest.approx(expected.groupby("link").aic.first().to_dict())
    ogive = project.sql(f"FROM {against}.ogive")
    assert (ogive.fish.sum(), ogive.mature_fish.sum()) == (300, FISH.query("stage == 3")["count"].sum())
    assert ((ogive.lower <= ogive.fitted) & (ogive.fitted <= ogive.upper)).all()
    assert findings(project, against) == {}


def test_only_the_measurement_that_is_used_is_needed(project):
    assert exclusions(project, "length_mm") == {("fish", "stage not known"): 1, ("fish", "blank length"): 2}
    assert exclusions(project, "age") == {("fish", "stage not known"): 2, ("fish", "blank age"): 1}


@pytest.mark.parametrize("code", FAULTY)
def test_fish_that_give_no_sound_ogive_get_a_finding(project, code):
    assert list(findings(project, "doubtful")[code].groups) == [code.removeprefix("ogive_").replace("_", "")]


def test_without_overlap_there_is_a_gap_and_no_estimate(project):
    assert "300 mm and 400 mm" in findings(project, "doubtful")["ogive_no_overlap"].message
    unfitted = project.sql("SELECT region FROM doubtful.parameters GROUP BY region HAVING count(estimate) = 0")
    assert set(unfitted.region) == {"onekind", "onesize", "nooverlap"}


def test_an_unknown_sex_that_was_counted_is_named(project):
    assert 'They have "U"' in findings(project, "sexes")["ogive_unknown_stage"].message


def test_the_paper_speaks_of_centimeters_and_of_a_change_of_sex(project, folder):
    text = paper_text(folder / "out" / "paper.html")
    half = project.sql("FROM length_mm.parameters WHERE parameter = 'at_50'").estimate.item()
    assert f"were mature was {half / 10:.1f} cm" in text
    assert "Proportion male at age" in text
    assert "not available" not in text


def test_an_ogive_of_age_is_exported_from_age_0(project):
    exported = project.export("age", "bam").decode().splitlines()[-1].split("#")[0].split()
    assert [*map(float, exported)] == pytest.approx(project.sql("FROM age.ogive ORDER BY x").fitted.tolist())
    assert len(exported) == 10


@pytest.mark.parametrize(
    ("mature", "error", "message"),
    [("stage", ProjectError, 'true or false for each fish.*gives "3"'), ("NULL", DataError, "2 stage not known")],
)
def test_a_condition_that_says_nothing_is_refused(bench, mature, error, message):
    toml = sources(fish="fish") + 'extra = ["stage"]\n' + analysis("a", mature=mature)
    with pytest.raises(error, match=message):
        bench.run(toml, fish="length_mm,stage\n200,0\n300,3\n")


@pytest.mark.parametrize(
    ("mature", "state"),
    [("sex = 'F'", "female"), ("sex IN (1, 3)", "of the later sex"), ("sex = 'F' AND stage > 2", "mature")],
)
def test_a_condition_on_sex_alone_is_a_change_of_sex(mature, state):
    assert Settings(method="maturity", fish="fish", mature=mature).state == state
