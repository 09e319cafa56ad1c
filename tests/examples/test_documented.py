"""Examples run with the settings that their methods' pages show, and held to what they were simulated from."""

import tomllib

import pytest

from fishhouse import examples
from fishhouse.examples.catch_at_age.simulate import GROWTH
from fishhouse.reports.paper.settings import Paper
from fishhouse.reports.render.publish import write_paper
from tests.manual import blocks
from tests.projects import paper_on, paper_text, run_project


def test_the_proxy_example_finds_its_true_superratio(tmp_path):
    examples.write_files("proxy_discards", tmp_path)
    sources = examples.project_text("proxy_discards").partition("[analyses.")[0]
    shown = "".join(blocks("methods/proxy_discards", "toml"))
    project = run_project(tmp_path, sources + shown + paper_on("headboat_discards"))
    [east] = project.sql("FROM headboat_discards.superratio WHERE region = 'East'").itertuples()
    assert east.value == pytest.approx(0.8, rel=2 * east.cv)
    text = paper_text(tmp_path / "out/paper.html")
    assert "rests on only 40 landed fish" in text and "the previous assessment" in text


def test_the_observer_example_borrows_and_hindcasts(built, tmp_path):
    given = tomllib.loads(examples.project_text("observer_discards"))["analyses"]["observed_discards"]
    del given["species_name"]
    assert tomllib.loads("".join(blocks("methods/discard_ratios", "toml"))) == {
        "analyses": {"observed_discards": given}
    }
    example = built("observer_discards")
    assert example.sql("FROM observed_discards.cells").source.value_counts().to_dict() == {
        "observed": 39,
        "borrowed": 1,
        "average": 20,
    }
    paper = Paper(title="A test", analyses=["observed_discards"], formats=["html"])
    write_paper(example.release, "paper", paper, tmp_path, tmp_path)
    text = paper_text(tmp_path / "paper.html")
    assert "Borrowed from other cells" in text and "standard kept-all ratio" in text and "Cumulative" in text


def test_the_catch_at_age_example_recovers_the_curves_that_it_was_simulated_from(built):
    fitted = built("catch_at_age").sql("FROM regional_growth.parameters WHERE model = 'sloped_von_bertalanffy'")
    for row in fitted.itertuples():
        truth = dict(zip(("linf", "k", "t0", "slope"), GROWTH[row.region], strict=True))
        assert abs(row.estimate - truth[row.parameter]) < 3.5 * row.se


def test_the_catch_at_age_example_has_the_manuals_growth_and_answers_its_query(built):
    given = tomllib.loads(examples.project_text("catch_at_age"))["analyses"]
    assert tomllib.loads(blocks("methods/growth", "toml")[0])["analyses"].items() <= given.items()
    assert len(built("catch_at_age").sql(blocks("methods/catch_at_age", "sql")[0])) == 7 * 10 * 11
