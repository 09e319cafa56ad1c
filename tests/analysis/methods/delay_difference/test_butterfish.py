"""The real assessment: the example's analyses, and the page that documents the method."""

import re

import pytest

from fishhouse import examples
from tests.manual import blocks, page
from tests.projects import findings, write_project

PAGE = page("methods/delay_difference")
EXAMPLE = examples.project_text("butterfish")


@pytest.fixture(scope="module")
def refit(tmp_path_factory):
    """The model and all that it reads, without the refits and the paper."""
    folder = tmp_path_factory.mktemp("butterfish")
    examples.write_files("butterfish", folder)
    quick = re.sub(r"(?m)^(bootstrap|retrospective|catch_cv|q) = .*|^natural_mortality = \[.*", "", EXAMPLE)
    project = write_project(folder, quick)
    project.run("butterfish_comparison")
    return project


def test_the_minimum_is_the_one_that_tmb_finds(refit):
    total = refit.sql("FROM butterfish_model.likelihood WHERE component = 'total'").value.item()
    assert total == pytest.approx(160.007292, abs=0.01)
    reference = refit.sql("SELECT msy_mt, bmsy_mt, fmsy FROM butterfish_model.windows WHERE first_year = 1968").iloc[0]
    assert list(reference) == pytest.approx([10431.4496, 24176.0017, 0.306350459], rel=1e-3)


def test_the_status_is_the_sources_and_turns_on_the_first_year_of_the_curve(refit):
    windows = refit.sql("FROM butterfish_model.windows ORDER BY first_year")
    assert windows.f_ratio.round(2).tolist() == [0.97, 1.19] and windows.used.tolist() == [True, False]
    found = findings(refit, "butterfish_model")["status_turns_on_window"]
    assert "from 1968 instead of 1965, overfishing was occurring" in found.public_message


def test_biomass_is_within_15_percent_of_the_published(refit):
    both = refit.sql("FROM butterfish_comparison.annual WHERE year >= 1968").pivot(index="year", columns="name").value
    assert (both.refitted_biomass / both.published_biomass - 1).abs().max() < 0.15


def test_the_page_quotes_the_example(refit):
    query = "FROM butterfish_model.annual, butterfish_model.reference WHERE year = 2002"
    [last] = refit.sql(query).itertuples()
    tonnes = (last.average_biomass_mt, last.spawning_biomass_mt, last.recruitment_mt, last.msy_mt, last.bmsy_mt)
    quoted = [f"{value:,.0f}" for value in tonnes] + [
        f"{x:.2f}" for x in (last.f, last.fmsy, last.b_ratio, last.f_ratio)
    ]
    assert [value for value in quoted if f"| {value} |\n" not in PAGE] == []


def test_the_project_on_the_page_runs(tmp_path):
    examples.write_files("butterfish", tmp_path)
    [shown] = blocks("methods/delay_difference", "toml")
    quick = re.sub(r"(?m)^bootstrap = \d+", "bootstrap = 24", shown)
    project = write_project(tmp_path, EXAMPLE.partition("[analyses.")[0] + quick)
    project.run("model")
    assert project.sql("FROM model.profiles WHERE value NOT NULL").f.count() == 4
    assert project.sql("FROM model.status").limits_from.item() == "bootstrap"
