import re

import numpy as np
import pandas as pd
import pytest

from fishhouse import examples
from fishhouse.reports.kit.results import Release
from tests.analysis.methods.catch_at_age.analyses import analysis
from tests.manual import blocks
from tests.projects import run_project, sources
from tests.reports.papers import published


def test_the_manuals_settings_work_on_the_example(tmp_path):
    examples.write_files("catch_at_age", tmp_path)
    declared = examples.project_text("catch_at_age").partition("[analyses")[0]
    totals = run_project(tmp_path, declared + blocks("methods/catch_at_age", "toml")[0]).sql(
        "SELECT sum(categorical_pct), sum(von_bertalanffy_pct) FROM fleet_ages.ages GROUP BY fleet, region, year"
    )
    assert totals.to_numpy() == pytest.approx(100)


@pytest.fixture(scope="module")
def paper(bench, tmp_path_factory):
    """Three regions of one year. The north has one vessel, and the south has fewer than the east."""
    random = np.random.default_rng(1)
    region = np.repeat(["EAST", "NORTH", "SOUTH"], [911, 137, 523])
    age = random.integers(0, 7, len(region))
    length = (400 * (1 - np.exp(-0.4 * (age + 1))) * random.normal(1, 0.1, len(age))).round()
    vessel = random.integers(np.repeat([1, 10, 20], [911, 137, 523]), np.repeat([9, 11, 24], [911, 137, 523]))
    fish = pd.DataFrame({"year": 2001, "region": region, "vessel": vessel, "age": age, "length_mm": length})
    growth = '[analyses.curves]\nmethod = "growth"\nfish = "fish"\nby = "region"\nmodels = ["von_bertalanffy"]\n'
    settings = 'by = "region"\nkey_by = "region"\ngrowth = "curves"\nplus_group = 4'
    folder = tmp_path_factory.mktemp("paper")
    toml = sources(fish="fish") + growth + analysis("ages", settings, aged="fish")
    return bench.run(toml, fish=fish), published(Release(bench.db, 3), folder, "ages")


def test_the_appendices_are_lettered_as_in_the_source(paper):
    project, text = paper
    assert re.search(r"Appendix A\.? Percent at age by year.*Appendix B\.? Age frequencies by year", text)
    assert "by the key (left) and by the inverted von Bertalanffy curve (right)" in text
    east = project.sql("FROM ages.ages WHERE region = 'EAST' AND age = 4").iloc[0]
    assert f"{east.categorical_pct:.2f}" in text
    assert "not available" not in text


def test_a_region_with_one_vessel_is_withheld_with_its_curve_and_its_complement(paper):
    project, text = paper
    linf = project.sql("FROM curves.parameters WHERE parameter = 'linf'").set_index("region").estimate
    assert "2001 (911 fish)" in text
    assert ("1,571" in text) != ("523 fish" in text)
    assert f"{linf['EAST']:.1f}" in text
    assert f"{linf['NORTH']:.1f}" not in text
    assert not re.search(r"\b137 fish", text)
    assert "Age-length key (East)" in text and "Age-length key (North)" not in text
