"""What the text claims of its tables, with ties, gaps, single years and withheld values."""

import numpy as np
import pandas as pd
import pytest

from fishhouse.reports.methods.cpue_index import claims
from fishhouse.reports.methods.cpue_index.terms import factor_name

NAN = np.nan


def rows(columns, *values):
    return pd.DataFrame(values, columns=columns.split())


@pytest.mark.parametrize(
    ("east", "west", "said"),
    [
        ((20, 5), (8, 3), "vessel in both series, by 8% to 20%"),
        ((20, 5), (3, 8), "vessel in the East, by 20%; and month in the West, by 8%"),
        ((20, 20.1), (NAN, NAN), "vessel and month in the East, by 20%"),
        ((0, 0), (NAN, NAN), ""),
    ],
)
def test_the_strongest_term(east, west, said):
    zones = [
        (zone, *pair)
        for zone, own in {"East": east, "West": west}.items()
        for pair in zip(("vessel", "month"), own, strict=True)
    ]
    assert claims.strongest(rows("zone factor index_pct", *zones), ["zone"]) == said


def test_the_terms_chosen_are_counted_over_the_models():
    models = rows(
        "component formula", ("binomial", "vessel + year"), ("positive", "vessel + month + year + (1 | year:area)")
    )
    said = claims.chosen(models, ["year", "vessel", "month", "area"])
    assert said == "vessel was kept in both models; month only for the positive catch rate; area in neither model"
    models = rows("component formula", ("count", "year + area"), ("zero", "year + month"))
    assert claims.chosen(models, ["year", "month", "area"]) == "area was kept, and month was left out"


def test_drift_needs_enough_years_and_a_steady_gap():
    years = pd.DataFrame({"year": range(2001, 2011), "value": 1.0})
    rising = years.assign(nominal=np.linspace(0.7, 1.3, 10))
    assert claims.drift(rising, []) == "a more hopeful trend"
    assert claims.drift(rising.assign(nominal=rising.nominal[::-1].to_numpy()), []) == "a gloomier trend"
    assert not claims.drift(years.assign(nominal=[0.5, 1.5] * 5), [])
    assert not claims.drift(rising.assign(value=[1.0] * 4 + [NAN] * 6), [])
    assert not claims.drift(rising.head(1), [])


def test_an_earlier_periods_end_is_not_recent():
    annual = rows("period year", ("early", 1996), ("early", 1997), ("late", 1998), ("late", 2004))
    assert set(claims.current(annual, ["period"]).period) == {"late"}


def test_a_dome_is_not_called_a_rise():
    depth = np.linspace(0, 100, 41)
    curves = {"binomial": np.exp(-(((depth - 40) / 30) ** 2)), "positive": np.exp(-(((depth - 60) / 30) ** 2))}
    effects = pd.concat(
        pd.DataFrame({"component": name, "factor": "depth_m", "covariate_value": depth, "effect": curve})
        for name, curve in curves.items()
    )
    said = claims.covariate_effects(effects.assign(lci=0.95 * effects.effect, uci=1.05 * effects.effect), [])
    assert said.endswith("catch rate rose and then fell with depth, turning near 40 m and 60 m respectively")
    assert "no clear relation" in claims.covariate_effects(effects.assign(lci=0.01, uci=5), [])


def test_tails():
    normal = np.arange(-25, 26) / 10
    quantiles = pd.DataFrame({"normal_quantile": normal, "residual": normal})
    assert claims.tails(quantiles, []) == "were close to normal"
    skewed = quantiles.assign(residual=normal + 0.1 * normal**2)
    assert claims.tails(skewed, []) == "had a short lower tail and a long upper tail"
    assert not claims.tails(quantiles[abs(normal) < 1.5], []) and not claims.tails(quantiles.assign(residual=NAN), [])


def test_nothing_is_added_up_or_bounded_across_a_withheld_value():
    assert not claims.zeros(rows("least_count observed expected", (0, 10, 9.5), (0, NAN, NAN)))
    tenths = rows("component fitted positive_share withheld", *[("binomial", 0.5, 0.541, False)] * 3)
    assert claims.calibration(tenths) == "0.05"
    assert not claims.calibration(pd.concat([tenths, rows("component withheld", ("binomial", True))]))


def test_a_range_that_prints_as_one_number_is_one():
    assert [claims.ranged(pd.Series(values)) for values in ([4, 9], [4.0001, 4.0002, NAN], [NAN])] == [
        "4 to 9",
        "4.00",
        "",
    ]


def test_a_surveys_ground_is_said_to_change_only_when_it_does():
    columns = "least_latitude most_latitude least_depth_m most_depth_m"
    assert not claims.coverage_shift(rows(columns, (28, 34, 10, 90), (28.2, 34, 12, 95)), [])
    shifted = rows(columns, (28, 31, NAN, NAN), (28, 34, NAN, NAN))
    assert claims.coverage_shift(shifted, []) == "northern limit ranged from 31.0°N to 34.0°N"


def test_a_formula_in_words():
    assert factor_name("year + depth_m + (1 | year:trip_type)") == "year + depth + year × trip type (random)"
