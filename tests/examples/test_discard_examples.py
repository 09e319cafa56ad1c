"""The two discard examples, run with the project files that their methods' pages show."""

import tomllib

import pytest

from fishhouse import examples
from tests.manual import blocks
from tests.projects import paper_on, paper_text, run_project


def run_as_documented(folder, example, method):
    examples.write_files(example, folder)
    shown = "".join(blocks(f"methods/{method}", "toml"))
    sources = examples.project_text(example).partition("[analyses.")[0]
    project = run_project(folder, sources + shown + paper_on(*tomllib.loads(shown)["analyses"]))
    return project, paper_text(folder / "out/paper.html")


def test_the_proxy_example_finds_its_true_superratio(tmp_path):
    project, text = run_as_documented(tmp_path, "proxy_discards", "proxy_discards")
    [east] = project.sql("FROM headboat_discards.superratio WHERE region = 'East'").itertuples()
    assert east.value == pytest.approx(0.8, rel=2 * east.cv)
    assert "rests on only 40 landed fish" in text and "the previous assessment" in text


def test_the_observer_example_borrows_and_hindcasts(tmp_path):
    project, text = run_as_documented(tmp_path, "observer_discards", "discard_ratios")
    assert project.sql("FROM observed_discards.cells").source.value_counts().to_dict() == {
        "observed": 39,
        "borrowed": 1,
        "average": 20,
    }
    assert "Borrowed from other cells" in text and "standard kept-all ratio" in text and "Cumulative" in text
