import pytest


def dated(first_day, days_apart, year):
    days = f"CAST(tow_id[6:]::INT % 40 * {days_apart} AS INTEGER)"
    tows = f"SELECT * REPLACE (CAST(year || '-{first_day}' AS DATE) + {days} AS towed_at) FROM tows"
    return f"SELECT * REPLACE ({year} AS year) FROM ({tows})"


@pytest.mark.parametrize(
    ("tows", "split"),
    [
        (dated("12-10", 1, "year(towed_at)"), True),
        (dated("12-10", 1, "year(towed_at - INTERVAL 6 MONTH)"), False),
        (dated("01-02", 9.2, "year(towed_at)"), False),
    ],
)
def test_a_cruise_across_new_year(screen, tows, split):
    assert list(screen(tows=tows)) == ["cruise_split_by_new_year"] * split


def test_years_that_exclusions_empty_or_thin(screen, screened_db):
    stratum = "if(year = 2008 OR (year = 2004 AND vessel <> 'P'), 'Z', stratum)"
    tows = f"SELECT * REPLACE ({stratum} AS stratum, if(year = 2001, NULL, depth_m) AS depth_m) FROM tows"
    found = screen(whole=True, tows=tows, where="depth_m < 200 AND year <> 2002", bootstrap=0)
    assert found["year_emptied"].years == [2001, 2008] and found["year_thinned"].years == [2004]
    assert "stratum outside the design" in found["year_emptied"].message
    assert screened_db.execute(found["year_thinned"].evidence).fetchall()


def test_a_year_with_no_group(screen):
    tows = "SELECT * REPLACE (if(year = 2008, NULL, 'FALL') AS season) FROM tows"
    assert screen(whole=True, tows=tows, by=["season"], bootstrap=0)["year_emptied"].years == [2008]


def test_losses_that_every_year_shares_are_the_design(screen):
    assert screen(whole=True, strata="FROM strata WHERE stratum = 'A'", bootstrap=0) == {}


def test_other_methods_get_the_check_without_code_of_their_own(screen):
    fish = "SELECT * REPLACE (if(year = 2008, 9999, length_mm) AS length_mm, length_mm // 100 AS age) FROM fish"
    bins = {"first_mm": 100, "last_mm": 600, "width_mm": 50}
    assert screen(whole=True, method="age_at_length", fish=fish, bins=bins, plus_group=6)["year_emptied"].years == [
        2008
    ]
