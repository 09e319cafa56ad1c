"""Mishaps in every kind of input, each beside a twin that must stay silent."""

import numpy as np
import pandas as pd
import pytest

from fishhouse.analysis.engine.registry import settings_class
from fishhouse.analysis.screening.units.jumps import find_jump

AGED = "(SELECT *, round(length_mm / 80) AS age_read, if(length_mm % 2 = 0, 'F', 'M') AS sex_read FROM fish)"
STAGE = "if(age_read > 4, 'ripe', 'immature')"
FISH = f"(SELECT * REPLACE (age_read AS age, sex_read AS sex), {STAGE} AS stage FROM {AGED})"
GEARS = "(SELECT * REPLACE (region AS gear, NULL AS region) FROM landings)"
SWINGS = "[1, 1.5, 1, 0.7, 1.1, 1.6, 0.8, 1.2][year - 2000]"
"""Year classes that make the weight per fish too unsteady to show pounds."""
MANY = "(SELECT * REPLACE (species || k AS species) FROM catch, (VALUES (''), ('1'), ('2'), ('3')) AS copies (k))"


def changed(source, column, value, where="true"):
    return f"SELECT * REPLACE (if({where}, {value}, {column}) AS {column}) FROM {source}"


def growth(fish=f"FROM {FISH}", **settings):
    return {"method": "growth", "fish": fish, "models": ["von_bertalanffy"], **settings}


def maturity(fish=f"FROM {FISH}", mature="stage <> 'immature'", **settings):
    return {"method": "maturity", "fish": fish, "mature": mature, **settings}


def landings(rows):
    return {"method": "landings_summary", "landings": rows}


def total(cv):
    series = f"SELECT year, weight_kg AS value, {cv} AS cv FROM landings WHERE region = 'NC'"
    return {"method": "total_catch", "components": {"landings": series}}


def with_year_classes(pounds):
    catch = f"({changed('catch', 'weight_kg', f'weight_kg * {SWINGS} * if(year = 2004, {pounds}, 1)')})"
    fish = f"SELECT * REPLACE (length_mm * cbrt({SWINGS}) AS length_mm, NULL AS weight_kg) FROM fish"
    return {"catch": f"FROM {catch}", "lengths": fish}


def of_many_species(pounds):
    swing = f"if(species = 'cod', {SWINGS}, 1) * if(year = 2004, {pounds}, 1)"
    return {"catch": changed(MANY, "weight_kg", f"weight_kg * {swing}")}


NUMBERED = "if(sex = 'F', '2', '1')"


@pytest.mark.parametrize(
    ("analysis", "code", "years"),
    [
        (growth(changed(FISH, "age", 99, "tow_id = (SELECT max(tow_id) FROM fish)")), "code_as_value", [2008]),
        (growth(changed(FISH, "age", "age * 12", "year = 2003")), "other_unit", [2003]),
        (
            growth(changed(FISH, "sex", "if(sex = 'F', 'Female', 'Male')", "year = 2003"), by="sex"),
            "sex_codes_differ",
            [],
        ),
        (maturity(changed(FISH, "sex", NUMBERED, "year = 2003"), where="sex = 'F'"), "sex_codes_differ", []),
        (maturity(changed(FISH, "stage", "stage[1]", "year = 2003")), "stage_codes_differ", [2003]),
        ({"catch": changed("catch", "number", 999, "number = 7 AND year < 2003")}, "code_as_value", [2001, 2002]),
        (
            {"catch": changed("catch", "species", "NULL", "year = 2003 AND vessel < 'R' AND species = 'cod'")},
            "catch_without_species",
            [2003],
        ),
        (
            {"catch": changed("catch", "species", "'73'", "species = 'cod' AND year > 2006")},
            "species_renamed",
            [2007, 2008],
        ),
        (
            {
                "catch": changed("catch", "species", "'skates'", "species = 'skate' AND vessel = 'P'"),
                "species": "skate",
            },
            "species_misspelled",
            [],
        ),
        (with_year_classes(2.2046), "other_unit", [2004]),
        (of_many_species(2.2046), "other_unit", [2004]),
        (
            landings(changed(GEARS, "weight_kg", "weight_kg * 1000", "gear = 'GA' AND year = 2003")),
            "other_unit",
            [2003],
        ),
        (landings("FROM landings UNION ALL FROM landings WHERE year = 2003 AND region = 'NC'"), "rows_twice", [2003]),
        (total("if(year = 2003, 4, 0.05)"), "cv_in_percent", [2003]),
    ],
)
def test_a_mishap_is_named(screen, analysis, code, years):
    found = screen(**analysis)
    assert list(found) == [code] and found[code].years == years


@pytest.mark.parametrize(
    "analysis",
    [
        growth(by="sex"),
        growth(changed(FISH, "age", "least(age * 16, 99)")),  # long-lived fish, some of which are 99
        maturity(where="sex = 'F'"),
        maturity(changed(FISH, "sex", NUMBERED, "year = 2003"), where="sex IN ('F', '2')"),
        maturity(changed(FISH, "stage", "stage[1]", "year = 2003"), "stage NOT IN ('immature', 'i')"),
        {"catch": changed("catch", "species", "NULL", "species = 'skate' AND vessel = 'P'")},
        {"catch": changed("catch", "species", "if(species = 'cod', 'northern sole', 'southern sole')")}
        | {"species": "northern sole"},
        with_year_classes(1),
        of_many_species(1),
        landings(f"FROM {GEARS}"),
        landings("SELECT year, region, 50 * (k % 7 + 1) AS weight_kg FROM landings, range(9) AS tickets (k)"),
        total("if(year = 2003, 1.2, 0.2)"),
    ],
)
def test_its_twin_is_silent(screen, analysis):
    assert screen(**analysis) == {}


def test_a_fleet_in_inches_is_named_once(screen):
    fish = "SELECT * REPLACE (vessel AS fleet, NULL AS vessel, NULL AS weight_kg) FROM fish"
    found = screen(**growth(changed(f"({fish})", "length_mm", "length_mm / 25.4", "fleet = 'P'")))
    assert "for fleet P" in found["other_unit"].message and "inches" in found["other_unit"].message


def test_a_trend_does_not_hide_a_jump():
    years, factors = np.arange(1990, 2020), [1000, 0.001, 2.2, 1 / 2.2]
    rising = pd.Series(0.2 * (years - 1990) + np.random.default_rng(1).normal(0, 0.2, 30), index=years)
    assert list(find_jump(rising - np.log(1000) * (years == 1995), factors, total=True).odd) == [1995]
    assert list(find_jump(rising + np.log(1000) * (years > 2017), factors, total=True).odd) == [2018, 2019]
    assert find_jump(rising, factors, total=True) is None
    assert find_jump(rising - np.log(1000) * (years > 2017), factors, total=True) is None  # the fishery closed


@pytest.mark.parametrize(
    ("settings", "unknown"),
    [
        ({"catch": changed("catch", "weight_kg", "NULL", "year = 2008")}, [2008]),
        ({"catch": changed("catch", "species", "'Atlantic cod'", "species = 'cod' AND year > 2006")}, [2007, 2008]),
        ({"catch": "FROM catch WHERE year < 2008 OR species = 'skate'"}, []),
        (
            {
                "catch": changed("catch", "species", "'73'", "species = 'cod' AND year > 2006"),
                "accept": ["species_renamed"],
            },
            [],
        ),
    ],
)
def test_an_unknown_year_is_not_a_zero(screen, screened_db, settings, unknown):
    screen(whole=True, bootstrap=0, **settings)
    values = dict(screened_db.execute("SELECT year, value FROM a.annual ORDER BY year").fetchall())
    assert [year for year, value in values.items() if value is None] == unknown and values[2008] in (None, 0)


def test_hauls_without_a_weight_are_reported(screen):
    hauls = "SELECT tow_id AS trip_id, year, number AS kept_lb, if({}, NULL, weight_kg) AS discarded_lb FROM catch"
    given = {"method": "discard_ratios", "whole": True}
    assert screen(observer=hauls.format("year = 2003 AND vessel = 'P'"), **given)["many_unknown_catches"].years == [
        2003
    ]
    assert screen(observer=hauls.format("false"), **given) == {}


def test_one_cell_of_the_landings_in_tonnes(screen):
    hauls = "SELECT tow_id AS trip_id, year, 3 AS month, 'a' AS mesh, number AS kept_lb, 1 AS discarded_lb FROM catch"
    cells = "(FROM landings, (VALUES (1), (2)) AS halves (half), (VALUES ('a'), ('b')) AS meshes (mesh))"
    given = {"method": "discard_ratios", "observer": hauls, "cells": ["half", "mesh"]}
    tonnes = changed(cells, "weight_kg", "weight_kg / 1000", "year = 2003 AND half = 1 AND mesh = 'a'")
    assert screen(landings=tonnes, **given)["other_unit"].years == [2003]
    assert screen(landings=f"FROM {cells}", **given) == {}


def test_a_negative_code_in_the_last_catch(screen):
    series = "SELECT year, if(year = {}, -9, weight_kg) AS value FROM landings WHERE region = 'NC'"
    given = {"method": "index_method", "index": series.format(0), "lags": 1, "bootstrap": 100, "whole": True}
    assert screen(catch=series.format(2008), **given)["catch_gap"].years == [2008]


def test_endless_ratio_years_are_refused():
    with pytest.raises(ValueError, match="ratio_years may span at most"):
        settings_class("proxy_discards")(
            method="proxy_discards", target="a", donor="b", reliable_from=2008, ratio_years=[2008, 2_000_000_000]
        )
