import numpy as np
import pandas as pd
import pytest

from fishhouse.analysis.methods.index_method.randomisation import log_correlations, randomisation_p
from fishhouse.analysis.methods.index_method.regression import bisquare_line, bisquare_lines
from fishhouse.common.errors import DataError
from tests.projects import paper_on, paper_text, run_project, sources, warnings

TOML = sources(catch="table", index="table") + (
    '[analyses.aim]\nmethod = "index_method"\ncatch = "catch"\nindex = "index"\nbootstrap = 200\n'
)


def series(values):
    return pd.DataFrame({"year": 1980 + np.arange(len(values)), "value": values})


def stock(years, slope, seed=1):
    """An index whose ratio to the year before is (F / 2) ** slope, with a little noise, and its catch."""
    random = np.random.default_rng(seed)
    f = 2 * random.lognormal(0, 0.6, years)
    index = 10 * np.cumprod((f / 2) ** slope * random.lognormal(0, 0.03, years))
    return 1000 * f * index, index


def test_a_known_replacement_f_is_recovered(tmp_path):
    catch, index = stock(40, -0.3)
    toml = TOML + "lags = 1\nsmoothing = 1\n" + paper_on("aim")
    project = run_project(tmp_path, toml, catch=series(catch), index=series(index))
    fit = project.sql("FROM aim.reference").iloc[0]
    assert fit.replacement_f == pytest.approx(2, rel=0.05)
    assert fit.lci < fit.replacement_f < fit.uci and fit.p < 0.05
    assert f"The replacement F was {fit.replacement_f:.2f}" in paper_text(tmp_path / "out" / "paper.html")


def test_quantities_by_hand_with_a_gap_and_a_zero(bench):
    catch, index = stock(25, -0.3)
    index[10], index[18] = np.nan, 0
    project = bench.run(TOML + "lags = 2", catch=series(catch), index=series(index))
    annual = project.sql("FROM aim.annual").set_index("year")
    assert annual.relative_f[1980] == pytest.approx(catch[0] / 1000 / index[:2].mean())
    assert annual.relative_f[1983] == pytest.approx(catch[3] / 1000 / index[2:5].mean())
    assert annual.replacement_ratio[1999] == pytest.approx(index[19] / index[17:19].mean())
    assert list(annual.index[annual.replacement_ratio.isna()].sort_values()) == [1980, 1981, 1991, 1992]
    assert "negative in 1990" in warnings(project, "aim") and "zero in 1998" in warnings(project, "aim")
    [rebuilt] = log_correlations(catch[None], index[None], 2, 3)
    assert rebuilt == pytest.approx(project.sql("FROM aim.reference").correlation.item())


def test_a_rising_line_gives_no_reference_point(tmp_path):
    catch, index = stock(30, 0.3)
    toml = TOML + "lags = 1\nsmoothing = 1\n" + paper_on("aim")
    project = run_project(tmp_path, toml, catch=series(catch), index=series(index))
    assert project.sql("SELECT replacement_f, lci, uci FROM aim.reference").isna().all(axis=None)
    assert "No replacement F could be estimated" in paper_text(tmp_path / "out" / "paper.html")


def test_too_few_years_are_refused(bench):
    catch, index = stock(8, -0.3)
    with pytest.raises(DataError, match=r"needs 5 years .* has 3"):
        bench.run(TOML, catch=series(catch), index=series(index))


def test_the_batched_regression_equals_statsmodels():
    random = np.random.default_rng(2)
    x = random.normal(size=30)
    ys = 1 - 0.5 * x + random.standard_t(2, (15, 30))
    np.testing.assert_allclose(np.transpose(bisquare_lines(x, ys)), [bisquare_line(x, y) for y in ys], atol=1e-6)


def test_p_is_uniform_when_there_is_no_relation():
    random = np.random.default_rng(3)
    p = np.array([randomisation_p(*random.lognormal(size=(2, 30)), 5, 3, 99, random) for _ in range(300)])
    assert p.mean() == pytest.approx(0.5, abs=0.05) and (p <= 0.1).mean() == pytest.approx(0.1, abs=0.05)
