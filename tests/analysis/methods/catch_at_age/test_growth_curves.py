from functools import cache

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from fishhouse.analysis.methods.catch_at_age.settings import Settings
from fishhouse.analysis.methods.growth.curves import von_bertalanffy
from fishhouse.common.errors import ProjectError
from tests.analysis.methods.catch_at_age.analyses import analysis
from tests.bench import Bench
from tests.projects import sources, warnings

LENGTHS = np.arange(20, 620, 0.7)
CURVES = [  # linf, k, t0, slope
    (407.2798, 0.263649, -1.18382, 0),
    (305.1669, 0.741429, -0.56282, 18.19991),
    (500, 0.6, -0.5, -20),  # peaks between the limits of an age
    (500, 0.3, -0.5, -0.001),  # peaks far beyond the plus group
    (450, 0.4, 1.7, 3),  # gives no length at all to the youngest ages
    (300, 3, -3, -10),  # has peaked before age 0
]
GROWTH = """
[analyses.curves]
method = "growth"
fish = "aged"
by = ["male"]
models = ["von_bertalanffy"]
age_offset = 0.5
"""
SOURCES = sources(fish="fish") + 'extra = ["zone"]\nderive = { male = "zone = 1" }\n'
SOURCES += sources(aged="fish") + 'extra = ["zone"]\nderive = { male = "zone = 1" }\n'


def files():
    fish = pd.MultiIndex.from_product([[2001], range(len(CURVES)), LENGTHS], names=["year", "zone", "length_mm"])
    zone, age = np.repeat([0, 1], 8), np.tile(np.arange(8), 2)
    length = von_bertalanffy(age + 0.5, 500 - 100 * zone, 0.3, -0.5)
    aged = pd.DataFrame({"year": 2001, "zone": zone, "age": age, "length_mm": length})
    return {"fish": fish.to_frame(index=False), "aged": aged}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    listed = ", ".join(
        f"{{ zone = {zone}, linf = {linf}, k = {k}, t0 = {t0}, slope = {slope} }}"
        for zone, (linf, k, t0, slope) in enumerate(CURVES)
    )
    toml = SOURCES + GROWTH + analysis("fed", 'by = "male"\ngrowth = "curves"')
    for rounding in ("nearest", "down"):
        toml += analysis(rounding, f'by = "zone"\nage_rounding = "{rounding}"\ngrowth = [{listed}]')
    return Bench(tmp_path_factory.mktemp("curves")).run(toml, numbers_only=["nearest", "down"], **files())


@cache
def first_ages(curve):
    """From walking along the curve in small steps until it first reaches each length."""
    ages = np.arange(curve[2], 200, 1e-4)
    return np.r_[ages, 200][np.searchsorted(np.maximum.accumulate(von_bertalanffy(ages, *curve)), LENGTHS)]


def by_search(curve, rounding="nearest"):
    """Percent at age."""
    age = np.floor(first_ages(curve) + (0.5 if rounding == "nearest" else 0))
    return 100 * np.bincount(np.clip(age, 0, 10).astype(int), minlength=11) / len(LENGTHS)


@pytest.mark.parametrize("rounding", ["nearest", "down"])
@pytest.mark.parametrize("zone", range(len(CURVES)))
def test_inverse_growth_is_the_first_age_at_which_the_curve_reaches_a_length(project, zone, rounding):
    found = project.sql(f"FROM {rounding}.ages WHERE zone = {zone} ORDER BY age").von_bertalanffy_pct
    assert found.tolist() == pytest.approx(by_search(CURVES[zone], rounding))


@pytest.mark.parametrize(("male", "linf"), [(False, 500), (True, 400)])
def test_a_growth_analysis_gives_each_group_its_curve(project, male, linf):
    found = project.sql(f"FROM fed.ages WHERE male = {male} ORDER BY age").von_bertalanffy_pct
    assert found.tolist() == pytest.approx(by_search((linf, 0.3, -0.5, 0)))
    assert 'Set age_rounding = "down"' in warnings(project, "fed")


CURVE = "linf = 400, k = 0.3, t0 = -1"


@pytest.mark.parametrize(
    ("settings", "fix"),
    [
        ('growth = "curves"', 'Add "male" to by or key_by'),
        ('by = "male"\ngrowth = "curves"\ngrowth_model = "sloped_von_bertalanffy"', "Add that to its models"),
        (f'by = ["male", "zone"]\ngrowth = [{{ male = true, {CURVE} }}, {{ zone = 1, {CURVE} }}]', "same columns"),
    ],
)
def test_curves_that_do_not_match_the_fish_are_an_error(bench, settings, fix):
    with pytest.raises(ProjectError, match=fix):
        bench.run(SOURCES + GROWTH + analysis("ages", settings), numbers_only=["curves"], **files())


PLAIN = {"linf": 400, "k": 0.3, "t0": -1}


@pytest.mark.parametrize(
    ("settings", "fix"),
    [
        ({"growth": PLAIN | {"slop": 3}}, 'Did you mean "slope"'),
        ({"growth": {"EAST": PLAIN}}, "each key_by group"),
        ({"growth": [PLAIN, PLAIN]}, "two curves for the same fish"),
        ({"growth": PLAIN | {"slope": 500}}, "never rises"),
        ({"growth": PLAIN, "growth_model": "von_bertalanffy"}, "growth analysis"),
        ({"all_regions": "pooled"}, 'by has "region"'),
        ({"class_mm": 1e-9}, "class_mm"),
        ({"key_by": ["age"]}, 'remove "age"'),
    ],
)
def test_wrong_settings_name_the_fix(settings, fix):
    with pytest.raises(ValidationError, match=fix):
        Settings(method="catch_at_age", fish="fish", aged="aged", **settings)


def test_curves_survive_being_stored():
    settings = Settings(method="catch_at_age", fish="f", aged="a", key_by="region", growth=[PLAIN | {"region": "007"}])
    assert Settings.model_validate_json(settings.model_dump_json()).growth[0].group == {"region": "7"}


@pytest.mark.parametrize(
    ("columns", "growth", "groups"),
    [
        ({"key_by": "region"}, {"EAST": PLAIN, "WEST": PLAIN}, [{"region": "EAST"}, {"region": "WEST"}]),
        ({"by": "region"}, {"EAST": PLAIN}, [{"region": "EAST"}]),
        ({"by": ["fleet", "region"], "key_by": "region"}, {"EAST": PLAIN}, [{"region": "EAST"}]),
        ({"key_by": ["year", "region"]}, {"region": {"EAST": PLAIN}}, [{"region": "EAST"}]),
        ({"key_by": ["sex", "region"]}, {"F": {"EAST": PLAIN}}, [{"sex": "F", "region": "EAST"}]),
    ],
)
def test_curves_may_be_a_table_by_group(columns, growth, groups):
    settings = Settings(method="catch_at_age", fish="f", aged="a", growth=growth, **columns)
    assert [curve.group for curve in settings.growth] == groups
