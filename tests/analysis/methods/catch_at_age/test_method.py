import numpy as np
import pandas as pd
import pytest

from fishhouse.analysis.methods.catch_at_age.multinomial import fit_smooth_key
from tests.analysis.methods.catch_at_age.analyses import analysis
from tests.bench import Bench
from tests.projects import exclusions, findings, paper_on, paper_text, run_project, sources, warnings

FISH = """
    year,fleet,region,length_mm,count
    2001,A,E,200,6
    2001,A,E,224.9,2
    2001,A,E,225,2
    2001,A,E,500,5
    2001,A,W,210,10
    2002,A,W,260,1
    2002,B,S,210,3
    2002,B,S,,1
    2002,B,,210,1
    """
AGED = """
    year,region,length_mm,age,count
    2001,E,205,0,3
    2001,E,215,1.5,1
    2002,E,230,1,1
    2002,E,240,7,1
    2001,W,200,1,4
    2001,W,200,,1
    2001,W,200,-1,1
    2001,,200,1,1
    """
REGIONAL = 'by = ["fleet", "region"]\nkey_by = ["region"]\nplus_group = 2\n'
CURVES = """growth = [
    { region = "E", linf = 400, k = 0.5, t0 = -1 },
    { region = "W", linf = 400, k = 0.5, t0 = 0 },
    { region = "X", linf = 400, k = 0.5, t0 = 0 },
]"""
POOLED_CURVE = "{ linf = 1000, k = 0.5, t0 = -1 }"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("catch_at_age")


@pytest.fixture(scope="module")
def project(folder):
    pooled = REGIONAL + 'all_regions = "pooled"\n' + CURVES.replace("},\n]", f"}}, {POOLED_CURVE}]")
    with_region = [f"SELECT * FROM {name} WHERE region IS NOT NULL" for name in ("fish", "aged")]
    toml = (
        sources(fish="fish", aged="fish")
        + analysis("regional", REGIONAL + CURVES)
        + analysis("pooled", pooled)
        + analysis("unsplit", f'by = ["fleet"]\nplus_group = 2\ngrowth = {POOLED_CURVE}', *with_region)
        + analysis("keyed", 'key_by = ["region", "year"]\nplus_group = 2\nkey = "smooth"')
        + analysis("uncovered", 'where = "length_mm = 500"')
        + paper_on("pooled", "keyed", "uncovered")
    )
    return run_project(folder, toml, fish=FISH, aged=AGED)


def column(project, name, table, where="true"):
    return project.sql(f"SELECT {name} FROM {table} WHERE {where} ORDER BY year, age")[name].tolist()


def test_percentages_and_errors_by_hand(project):
    # 8 fish in a class aged 3, 1, 0 and 2 in a class aged 0, 1, 1. The 5 fish of 500 mm have no aged class.
    first, second = np.sqrt(0.75 * 0.25 / 4), np.sqrt(0.5 * 0.5 / 2)
    east = project.sql("FROM regional.ages WHERE region = 'E' ORDER BY age")
    assert east.categorical_pct.tolist() == pytest.approx([60, 30, 10])
    assert east.se_pct.tolist() == pytest.approx([80 * first, 80 * first + 20 * second, 20 * second])
    assert east.se_propagated_pct.tolist() == pytest.approx(
        [80 * first, np.hypot(80 * first, 20 * second), 20 * second]
    )
    within = np.array([0.8**2 * 0.75 * 0.25 / 3, 0.2**2 * 0.5 * 0.5 / 1]) @ [[1, 1, 0], [0, 1, 1]]
    among = np.array([0.8, 0.2]) @ (np.array([[0.75, 0.25, 0], [0, 0.5, 0.5]]) - [0.6, 0.3, 0.1]) ** 2 / 10
    assert east.se_total_pct.tolist() == pytest.approx(100 * np.sqrt(within + among))
    # The curve is at 211 mm at age 0.5 and at 285 mm at age 1.5, and never reaches 500 mm.
    assert east.von_bertalanffy_pct.tolist() == pytest.approx([100 * 6 / 15, 100 * 4 / 15, 100 * 5 / 15])
    comparison = project.sql("FROM regional.comparison WHERE region = 'E'").iloc[0]
    assert (comparison.categorical_mean_age, comparison.difference_pct) == pytest.approx((0.5, 100 / 3 - 10))


def test_fish_without_a_key_or_a_curve_are_counted_and_never_zero(project):
    samples = project.sql("SELECT fish, unassigned, beyond_curve FROM regional.samples ORDER BY fleet, region, year")
    assert samples.fillna(-1).to_numpy().tolist() == [[15, 5, 5], [10, 0, 0], [1, 1, 0], [3, 3, -1]]
    south = project.sql("FROM regional.ages WHERE region = 'S'")
    assert len(south) == 3
    assert south.filter(like="_pct").isna().all(axis=None)
    found = findings(project, "regional")
    for code, years in {"fish_without_key": [2002], "fish_without_curve": [2002], "fish_beyond_curve": [2001]}.items():
        assert list(found[code].years) == years
    assert found["classes_without_ages"].level == "serious"
    assert "(region X) applies to no fish" in found["curve_unused"].message
    assert "fractional age in 1 record" in found["key_ages_rounded_down"].message


def test_unusable_rows_are_counted_by_reason(project):
    assert exclusions(project, "regional") == {
        ("fish", "blank region"): 1,
        ("fish", "blank length"): 1,
        ("aged", "blank age"): 1,
        ("aged", "negative age"): 1,
        ("aged", "blank region"): 1,
    }


def test_all_regions_adds_the_regions_fish_in_tables_of_its_own(project):
    assert project.sql("SELECT sum(fish) AS n FROM regional.samples").n[0] == 29
    assert project.sql("SELECT sum(fish) AS n FROM regional.samples_all_regions").n[0] == 29
    whole = project.sql("FROM regional.ages_all_regions WHERE year = 2001 ORDER BY age")
    assert "region" not in whole
    assert whole.categorical_pct.tolist() == pytest.approx([30, 65, 5])
    assert whole.von_bertalanffy_pct.tolist() == pytest.approx([24, 56, 20])
    assert project.sql("FROM unsplit.ages_all_regions").empty


def test_pooled_all_regions_is_an_analysis_that_ignores_regions(project):
    for table in ("ages", "samples", "key"):
        pooled, unsplit = (
            project.sql(f"FROM {t} ORDER BY ALL") for t in (f"pooled.{table}_all_regions", f"unsplit.{table}")
        )
        pd.testing.assert_frame_equal(pooled, unsplit)
    assert column(project, "von_bertalanffy_pct", "pooled.ages", "region = 'E'") == pytest.approx([40, 80 / 3, 100 / 3])


def test_a_key_for_each_year_uses_only_that_years_aged_fish(project):
    assert column(project, "categorical_pct", "keyed.ages", "year = 2001") == pytest.approx([100 / 3, 200 / 3, 0])
    assert project.sql("SELECT unassigned FROM keyed.samples ORDER BY year").unassigned.tolist() == [7, 5]


def test_the_paper_renders_for_thin_data(project, folder):
    text = paper_text(folder / "out" / "paper.html")
    assert "Percent at age by the key (Fleet A, all regions)" in text
    assert "Age-length key (all regions)" in text
    assert "years are pooled in the key" in text
    assert "not available" not in text


def test_the_published_standard_errors_are_binomial(bench):
    # Saul and Ingram, SEDAR9-AW-06, Table 5, 1989: every fish is in one class, whose shares are those of 161 fish.
    aged = "year,length_mm,age,count\n1989,210,0,140\n1989,210,1,19\n1989,210,3,2\n"
    toml = sources(aged="fish") + analysis("west", "plus_group = 3", fish="aged")
    project = bench.estimate(toml, aged=aged)
    assert column(project, "categorical_pct", "west.ages") == pytest.approx([86.957, 11.801, 0, 1.242], abs=5e-4)
    assert column(project, "se_pct", "west.ages") == pytest.approx([2.6542, 2.5426, 0, 0.8729], abs=5e-5)


TRUE_KEY = np.array([[0.7, 0.2, 0.1], [0.4, 0.4, 0.2], [0.2, 0.5, 0.3], [0.1, 0.3, 0.6]])
MEASURED, LENGTHS = np.array([10, 40, 30, 20]), np.array([200, 225, 250, 275])


@pytest.fixture(scope="module")
def replicates(tmp_path_factory):
    """The same catch in 600 "years", each with a key of its own that is sampled from the true one."""
    counts = np.random.default_rng(1).multinomial([40, 60, 80, 50], TRUE_KEY, (600, 4))
    index = pd.MultiIndex.from_product([range(1501, 2101), LENGTHS, range(3)], names=["year", "length_mm", "age"])
    aged = pd.DataFrame({"count": counts.ravel()}, index).reset_index()
    fish = aged[aged.age == 0].assign(count=np.tile(MEASURED, 600))
    drawn = fish.assign(count=np.random.default_rng(2).multinomial(100, MEASURED / 100, 600).ravel())
    single = (
        "SELECT year, length_mm, age FROM aged, range(100) AS r(i) WHERE i < count AND year < 1503 ORDER BY hash(i)"
    )
    each_year = 'key_by = "year"\nplus_group = 2\n'
    toml = (
        sources(fish="fish", aged="fish", drawn="fish")
        + analysis("classes", each_year)
        + analysis("twice", each_year, fish="drawn")
        + analysis("smooth", each_year + 'key = "smooth"\nwhere = "year < 1503"', aged=single)
    )
    bench = Bench(tmp_path_factory.mktemp("replicates"))
    return bench.run(toml, numbers_only=["twice", "smooth"], fish=fish, aged=aged, drawn=drawn), counts


def test_the_propagated_error_is_the_scatter_among_keys_and_the_published_one_is_more(replicates):
    found = replicates[0].sql(
        "SELECT avg(categorical_pct) AS mean, stddev(categorical_pct) AS scatter, avg(se_pct) AS published, "
        "avg(se_propagated_pct) AS propagated FROM classes.ages GROUP BY age ORDER BY age"
    )
    assert found["mean"].tolist() == pytest.approx(MEASURED @ TRUE_KEY, abs=0.4)
    assert found.propagated.tolist() == pytest.approx(found.scatter.tolist(), rel=0.07)
    assert (found.published > 1.6 * found.scatter).all()


def test_the_whole_error_is_the_scatter_when_lengths_are_sampled_too(replicates):
    found = replicates[0].sql(
        "SELECT stddev(categorical_pct) AS scatter, avg(se_total_pct) AS whole FROM twice.ages GROUP BY age"
    )
    assert found.whole.tolist() == pytest.approx(found.scatter.tolist(), rel=0.07)
    assert not any(row.origin.startswith("analysis") for row in findings(replicates[0], "classes").values())


def test_a_smooth_key_from_shuffled_single_fish_is_that_of_their_counts(replicates):
    project, counts = replicates
    key = fit_smooth_key(LENGTHS + 12.5, counts[1].astype(float))
    found = project.sql("FROM smooth.ages WHERE year = 1502 ORDER BY age")
    assert found.categorical_pct.tolist() == pytest.approx(MEASURED @ key.probability)
    assert found.se_pct.tolist() == pytest.approx(MEASURED @ key.se)
    assert found.se_propagated_pct.tolist() == pytest.approx(np.sqrt(key.variance_of_sum(MEASURED)))
    among = MEASURED @ (100 * key.probability - MEASURED @ key.probability) ** 2 / 100**2
    assert found.se_total_pct.tolist() == pytest.approx(np.sqrt(key.variance_of_sum(MEASURED) + among))


def test_fish_that_share_a_key_but_not_a_length_type_are_warned_of(bench):
    fish = "year,species,length_type,length_mm,age\n2001,cod,TOTAL LENGTH,300,1\n2001,hake,FORK LENGTH,310,2\n"
    as_one = "SELECT * EXCLUDE (species) FROM fish"
    toml = (
        sources(fish="fish")
        + analysis("mixed", 'key_by = "year"', fish=as_one, aged=as_one)
        + analysis("apart", 'by = "species"\nkey_by = "species"', aged="fish")
    )
    project = bench.run(toml, fish=fish)
    assert "different types (FORK LENGTH and TOTAL LENGTH)" in warnings(project, "mixed")
    assert "different" not in warnings(project, "apart")


def test_the_export_has_the_keys_proportions_and_the_fish_that_it_covers(project):
    exported = project.export("regional", "ss3").decode()
    rows = [line.partition("#")[0].split() for line in exported.splitlines() if line.startswith("200")]
    assert [[float(value) for value in row[-4:]] for row in rows] == [[10, 0.6, 0.3, 0.1], [10, 0, 1, 0]]
    assert "2002, with no estimate" in exported
