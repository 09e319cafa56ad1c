import pytest

from fishhouse.common.errors import DataError


def changed(source, column, value, where):
    return f"SELECT * REPLACE (if({where}, {value}, {column}) AS {column}) FROM {source}"


def unknown(db):
    return dict(db.execute("SELECT reason, count(*) FROM a.unknown_catch GROUP BY ALL").fetchall())


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"catch": changed("catch", "tow_id", "ltrim(tow_id, '0')", "year = 2006")}, "leading zeros"),
        ({"catch": changed("catch", "tow_id", "tow_id || '.0'", "year = 2006 AND species = 'cod'")}, "leading zeros"),
        ({"tows": changed("tows", "tow_id", "ltrim(tow_id, '0')", "year = 2006 AND vessel = 'P'")}, "leading zeros"),
        ({"catch": changed("catch", "tow_id", "'X' || tow_id", "year = 2006")}, "appear to differ"),
        ({"catch": changed("catch", "tow_id", "'X' || tow_id", "year = 2006") + " WHERE species = 'cod'"}, "to differ"),
        ({"catch": "FROM catch WHERE year <> 2006"}, "nothing, of any species"),
    ],
)
def test_a_year_whose_catch_is_lost_has_no_estimate(screen, screened_db, inputs, cause):
    found = screen(**inputs)
    assert list(found) == ["catch_not_met"] and cause in found["catch_not_met"].message
    assert found["catch_not_met"].years == [2006]
    assert unknown(screened_db) == {"in a year whose catch records are missing": 40}
    assert len(screened_db.execute(found["catch_not_met"].evidence).fetchall()) == 40


@pytest.mark.parametrize(
    ("inputs", "codes"),
    [
        ({"catch": "FROM catch WHERE year <> 2006 OR species = 'skate'"}, []),
        ({"tows": "FROM tows WHERE stratum = 'A'"}, []),
        ({"catch": "FROM catch WHERE species = 'cod' AND tow_id LIKE '%00'"}, []),
        ({"catch": "FROM catch WHERE year <> 2006 AND species = 'cod'"}, ["species_absent_from_file"]),
        ({"catch": "FROM catch WHERE year <> 2006 OR vessel = 'P'"}, ["catch_on_few_records"]),
    ],
)
def test_zeros_that_may_be_true_stay_zeros(screen, screened_db, inputs, codes):
    assert list(screen(**inputs)) == codes and unknown(screened_db) == {}


def test_ids_or_strata_that_never_meet_are_refused(screen):
    with pytest.raises(DataError, match=r'"0(\d+)", and the catch such as "\1"'):
        screen(catch=changed("catch", "tow_id", "ltrim(tow_id, '0')", "true"))
    with pytest.raises(DataError, match="The tows are in A and B, and the design has 1"):
        screen(strata="SELECT 1 AS stratum, 5 AS area_km2")


def test_a_tow_with_measured_fish_is_not_a_zero(screen, screened_db):
    found = screen(catch="FROM catch WHERE tow_id <> (SELECT min(tow_id) FROM fish)", lengths="fish")
    assert list(found) == ["unknown_catches"] and list(unknown(screened_db).values()) == [1]


def test_a_negative_code_does_not_hide_in_a_sum_of_columns(screen, screened_db):
    catch = "SELECT tow_id AS trip_id, species, 60 AS kept_n, if(number = 7, -9, 1) AS released_n FROM catch"
    trips = "SELECT tow_id AS trip_id, year, hours, 2 AS anglers FROM tows"
    index = {"method": "cpue_index", "trips": trips, "catch": catch, "species": "cod", "factors": []}
    screen(**index, count="kept_n + released_n")
    [(coded,)] = screened_db.execute(
        "SELECT count(*) FROM staging.catch WHERE number = 7 AND species = 'cod'"
    ).fetchall()
    assert unknown(screened_db) == {"negative count": coded}
    screen(**index, count="kept_n")
    assert unknown(screened_db) == {}


def test_fish_whose_ids_lost_their_zeros(screen):
    assert list(screen(lengths=changed("fish", "tow_id", "ltrim(tow_id, '0')", "year = 2002"))) == ["fish_not_met"]


@pytest.mark.parametrize(
    ("of_catch", "of_fish", "differ"), [("FMU", "12U", True), ("FMF", "FMU", False), ("000", "120", False)]
)
def test_sex_codes(screen, of_catch, of_fish, differ):
    catch = f"SELECT * REPLACE ('{of_catch}'[number::INT % 3 + 1] AS sex) FROM catch"
    fish = f"SELECT * REPLACE ('{of_fish}'[length_mm::INT % 3 + 1] AS sex) FROM fish"
    assert list(screen(catch=catch, lengths=fish)) == ["sex_codes_differ"] * differ


def test_a_species_that_is_renamed(screen):
    found = screen(catch=changed("catch", "species", "'Atlantic cod'", "species = 'cod' AND year > 2006"))
    assert found["species_renamed"].years == [2007, 2008]
    assert screen(catch=changed("catch", "species", "'Pacific cod'", "species = 'skate' AND year > 2006")) == {}
