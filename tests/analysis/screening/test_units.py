import pytest

BINS = {"first_mm": 100, "last_mm": 600, "width_mm": 20}
SERIES = "(SELECT year, weight_kg AS value FROM landings WHERE region = 'NC')"


def scaled(source, column, factor, where):
    return f"SELECT * REPLACE ({column} * if({where}, {factor}, 1) AS {column}) FROM {source}"


def compositions(**inputs):
    return {"method": "compositions", "fish": "fish", "landings": "landings", "bins": BINS} | inputs


def total(series):
    return {"method": "total_catch", "components": {"landings": series}}


def trips(rows):
    catch = "SELECT tow_id AS trip_id, species, number AS kept_n FROM catch"
    given = f"SELECT tow_id AS trip_id, year, vessel, hours, 2 AS anglers FROM ({rows})"
    return {"method": "cpue_index", "trips": given, "catch": catch, "species": "cod", "factors": ["vessel"]}


@pytest.mark.parametrize(
    ("analysis", "years", "words"),
    [
        ({"catch": scaled("catch", "weight_kg", 1000, "year = 2005")}, [2005], "in grams rather than kilograms"),
        ({"catch": scaled("catch", "weight_kg", 2.2046, "year > 2005")}, [2006, 2007, 2008], "in pounds"),
        ({"catch": scaled("catch", "weight_kg", 0.4536, "year = 2002")}, [2002], "in kilograms rather than pounds"),
        ({"catch": scaled("catch", "weight_kg", 2.2046, "vessel = 'Q'")}, None, "vessel Q"),
        ({"catch": scaled("catch", "weight_kg", 1000, "vessel = 'Q' AND year = 2003")}, [2003], "vessel Q"),
        ({"tows": scaled("tows", "swept_km2", 100, "year = 2008")}, [2008], "in hectares"),
        ({"tows": scaled("tows", "depth_m", 0.5468, "year < 2003")}, [2001, 2002], "in fathoms"),
        (trips(scaled("tows", "hours", 60, "year = 2004")), [2004], "in minutes"),
        (compositions(fish=scaled("fish", "length_mm", 0.1, "region = 'SC'")), None, "region SC"),
        (compositions(fish=scaled("fish", "weight_kg", 2.2046, "year = 2001")), [2001], "for their length"),
        (compositions(fish="filed"), None, "file port_b.csv"),
        (compositions(landings=scaled("landings", "weight_kg", 1000, "region = 'GA' AND year = 2006")), [2006], "GA"),
        (total(scaled(SERIES, "value", 1000, "year = 2003")), [2003], "thousands"),
    ],
)
def test_a_part_in_another_unit_is_named(screen, analysis, years, words):
    found = screen(**analysis)
    assert found.keys() <= {"other_unit", "impossible_fish"} and words in found["other_unit"].message
    assert found["other_unit"].years == (years or list(range(2001, 2009)))
    assert "vessel Q" not in found["other_unit"].public_message and ".csv" not in found["other_unit"].public_message


@pytest.mark.parametrize(
    "analysis",
    [
        {"lengths": "fish"},
        compositions(),  # its regions land 1,000 times as much as each other
        trips("FROM tows"),
        {"catch": scaled("catch", "number", 2.2046, "year = 2005")},  # a strong year class
        {"tows": scaled("tows", "depth_m", 0.3, "year > 2003 AND stratum = 'A'")},  # shallow strata are added
        {"catch": scaled("catch", "number", 10, "year = 2005")},
        {"catch": scaled("catch", "weight_kg", "1.12 ** (year - 2001)", "true")},  # fish that grow heavier
        {"catch": scaled("catch", "weight_kg", 1.7, "year > 2005")},
        compositions(landings=scaled("landings", "weight_kg", 0.05, "year = 2008")),  # a closure
    ],
)
def test_real_differences_are_not_taken_for_units(screen, analysis):
    assert screen(**analysis) == {}


def test_a_cv_in_percent(screen):
    series = "SELECT year, weight_kg AS value, if(year > 2006, {}, 0.3) AS cv FROM landings WHERE region = 'NC'"
    assert screen(**total(series.format(24)))["cv_in_percent"].years == [2007, 2008]
    assert screen(**total(series.format(1.3))) == {}


def test_a_whole_input_in_another_unit(screen):
    assert "impossible_fish" in screen(**compositions(fish=scaled("fish", "weight_kg", 1000, "true")))
