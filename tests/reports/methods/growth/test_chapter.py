import re

import numpy as np
import pandas as pd
import pytest

from fishhouse.reports.kit.results import Release
from tests.projects import sources
from tests.reports.papers import published

GROWTH = '[analyses.{}]\nmethod = "growth"\nfish = "{}"\n{}\n'


@pytest.fixture(scope="module")
def built(bench, tmp_path_factory):
    """The East grows on a sloped curve and the West on a plain one."""
    random, folder = np.random.default_rng(2), tmp_path_factory.mktemp("chapter")
    region, age = np.repeat(["East", "West"], 600), random.integers(1, 16, 1200)
    length = (400 + np.where(region == "East", 15, 0) * age) * (1 - np.exp(-0.6 * age)) + random.normal(0, 15, 1200)
    fish = pd.DataFrame({"region": region, "age": age, "length_mm": length})
    fish["weight_kg"] = 1e-8 * length**3 * random.lognormal(0, 0.1, 1200)
    models = 'models = ["length_weight", "von_bertalanffy", "sloped_von_bertalanffy"]'
    toml = (
        sources(fish="fish")
        + GROWTH.format("regions", "fish", f'{models}\nby = "region"\nlength_unit = "cm"\nweight_unit = "g"')
        + GROWTH.format(
            "by_hand",
            "SELECT length_mm / 10 AS length_mm, weight_kg * 1000 AS weight_kg FROM fish WHERE region = 'East'",
            'models = "length_weight"',
        )
    )
    bench.run(toml, numbers_only=["by_hand"], fish=fish)
    return bench, published(Release(bench.db, 3), folder, "regions")


def test_the_abstract_quotes_for_each_group_only_the_curve_that_the_results_keep(built):
    project, text = built
    abstract = text.partition("Abstract")[2].partition("Introduction")[0]
    linf = project.sql("FROM regions.parameters WHERE parameter = 'linf'")
    linf = (linf.set_index(["region", "model"]).estimate / 10).map("{:.1f} cm".format)
    assert f"{linf['East', 'sloped_von_bertalanffy']} in the East" in abstract
    assert f"{linf['West', 'von_bertalanffy']} in the West" in abstract
    assert linf["East", "von_bertalanffy"] not in abstract
    assert "for the East, but not for the West" in text


def test_the_multiplier_in_other_units_is_that_of_a_fit_in_those_units(built):
    project, text = built
    a = project.sql("FROM by_hand.parameters WHERE parameter = 'a'").iloc[0]
    estimate, se = map(float, re.search(r"East\s*a\s*(0\.\d{6,7}?)\s*(0\.\d+)", text).groups())
    assert (estimate, se) == (pytest.approx(a.estimate, rel=1e-4), pytest.approx(a.se, rel=0.05))
