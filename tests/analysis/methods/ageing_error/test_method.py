import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError
from scipy import stats
from statsmodels.stats.contingency_tables import SquareTable

from fishhouse import DataError, ProjectError
from fishhouse.analysis.methods.ageing_error.settings import Settings
from tests.projects import exclusions, findings, paper_on, paper_text, run_project, sources

SMALL = "A,B,C\n0,0,0\n2,3,4\n3,2,2\n3,4,3\n3,4,3\n5,5,5\n5,7,6\n4,,4\n4,99,4\n-1,2,2\n"


def analysis(name, readings, readers='["a", "b"]', settings=""):
    return f'[analyses.{name}]\nmethod = "ageing_error"\nreadings = "{readings}"\nreaders = {readers}\n{settings}\n'


def simulated():
    """The SD of a reading is 0.12 (age + 0.5). In the region "biased" the second reader adds a year to some."""
    random = np.random.default_rng(1)
    age = random.integers(4, 25, 4000)
    a, b = age + random.normal(0, 0.12 * (age + 0.5), (2, 4000)).round()
    plain = pd.DataFrame({"region": "plain", "a": a, "b": b})
    others = {"biased": (a[:200], b[:200] + 1), "identical": (a[:40], a[:40]), "wild": ([3] * 31, [3] * 29 + [4, 60])}
    return pd.concat([plain, *(pd.DataFrame({"region": name, "a": a, "b": b}) for name, (a, b) in others.items())])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("ageing")


@pytest.fixture(scope="module")
def project(folder):
    toml = (
        sources(small="table", many="table")
        + analysis("three", "small", '["A", "B", "C"]')
        + analysis("clean", "many", settings="where = \"region = 'plain'\"\nlast_age = 40")
        + analysis("regions", "many", settings='by = "region"')
        + paper_on("three", "regions")
    )
    return run_project(folder, toml, small=SMALL, many=simulated())


def test_precision_by_hand(project):
    ape = (2 / 3 / 3 + 4 / 9 / (7 / 3) + 2 * 4 / 9 / (10 / 3) + 2 / 3 / 6) / 7
    acv = (1 / 3 + 3**-0.5 / (7 / 3) + 2 * 3**-0.5 / (10 / 3) + 1 / 6) / 7
    assert project.sql("FROM three.precision").iloc[0].tolist() == pytest.approx([7, 200 / 7, 100 * ape, 100 * acv])


def test_symmetry_by_hand(project):
    found = project.sql("FROM three.symmetry").set_index("test")
    assert found.chisq.to_dict() == pytest.approx({"mcnemar": 9 / 5, "evans_hoenig": 4 / 4 + 1, "bowker": 0 + 2 + 1})
    assert found.df.to_dict() == {"mcnemar": 1, "evans_hoenig": 2, "bowker": 3}
    assert found.p.tolist() == pytest.approx(stats.chi2.sf(found.chisq, found.df))


def test_bowkers_statistic_and_the_limits_of_a_mean_are_those_of_the_libraries(project):
    plain = simulated().query("region == 'plain'")
    bowker = SquareTable(pd.crosstab(plain.a, plain.b), shift_zeros=False).symmetry().statistic
    assert project.sql("FROM clean.symmetry WHERE test = 'bowker'").chisq.item() == pytest.approx(bowker)
    row = project.sql("FROM clean.age_bias WHERE age = 10").iloc[0]
    assert (row.lower, row.upper) == pytest.approx(stats.ttest_1samp(plain.b[plain.a == 10], 0).confidence_interval())


def test_the_smoothed_sd_is_the_true_one(project):
    found = project.sql("FROM clean.sd_at_age").set_index("age").sd
    assert sorted(found.index) == list(range(41))
    ages = np.array([6, 12, 20])
    assert found[ages].to_numpy() == pytest.approx(np.hypot(0.12 * (ages + 0.5), 12**-0.5), rel=0.06)


def test_blanks_and_codes_are_left_out(project):
    assert exclusions(project, "three") == {
        ("readings", "blank reading"): 1,
        ("readings", "reading coded as unreadable"): 2,
    }
    assert "-1 and 99" in findings(project, "three")["reading_codes"].message


def test_doubtful_readings_get_findings_and_clean_ones_none(project):
    found = {code: list(row.groups) for code, row in findings(project, "regions").items()}
    assert found == {
        "readings_far_apart": [],
        "readings_biased": ["biased"],
        "readings_identical": ["identical"],
        "readings_one_age": ["wild"],
    }
    assert "readings_few" in findings(project, "three")
    assert findings(project, "clean") == {}


def test_the_paper_says_where_the_readers_differ(project, folder):
    text = paper_text(folder / "out" / "paper.html")
    assert "differed systematically for biased" in text
    assert "not available" not in text


def test_stock_synthesis_gets_a_row_of_means_and_a_row_of_sds(project):
    rows = [line.split("#")[0].split() for line in project.export("clean", "ss3").decode().splitlines()]
    means, sds = ([*map(float, row)] for row in rows if len(row) == 41)
    assert means == [age + 0.5 for age in range(41)]
    assert sds == pytest.approx(project.sql("FROM clean.sd_at_age ORDER BY age").sd.tolist())


@pytest.mark.parametrize(
    ("rows", "error", "message"),
    [
        ("a,b\n1,2\n3,X\n", DataError, 'column b: "X" is not an age.*na'),
        ("a,b\n1,2\n3.5,3\n", DataError, 'column a: "3.5" is not a whole number'),
        ("a,b\n1,\n,3\n", DataError, "2 blank reading"),
        ("a,bb\n1,2\n", ProjectError, 'no column "b"'),
        ("a,b,species\n1,2,cod\n1,2,hake\n", DataError, "holds 2 species"),
    ],
)
def test_unusable_readings_are_refused_with_the_fix(bench, rows, error, message):
    with pytest.raises(error, match=message):
        bench.run(sources(readings="table") + analysis("a", "readings"), readings=rows)


def test_one_reader_is_not_enough():
    with pytest.raises(ValidationError, match="from 2 to 50 different columns"):
        Settings(method="ageing_error", readings="r", readers=["a", "A"])
