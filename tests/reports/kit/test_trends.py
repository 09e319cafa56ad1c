import numpy as np
import pandas as pd
import pytest

from fishhouse.reports.kit.wording import (
    about,
    compare,
    course,
    peak,
    precise,
    recent,
    shape,
    spelled,
    trend,
    trends,
    trough,
    with_error,
)

FALLING = [10, 10, 10, 9, 8, 8, 7, 6, 6, 5, 5, 5]
DOME = [2, 2, 2, 3, 4, 6, 8, 8, 8, 8, 6, 5, 4, 4, 4, 4]
SHOWN = ", among the values that can be shown"


def series(values, **more):
    return pd.DataFrame({"year": range(2000, 2000 + len(values)), "value": np.array(values, float), **more})


def zones(**values):
    return pd.concat([series(its, zone=zone) for zone, its in values.items()], ignore_index=True)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (FALLING, "fell by about 50% between 2000–2002 and 2009–2011"),
        ([1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4], "rose by a factor of about 4 between 2000–2002 and 2009–2011"),
        ([0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4], "rose from 0 to 4 between 2000–2002 and 2009–2011"),
        ([5, 9, 4, 8, 5, 10, 4, 9, 6, 8, 4, 9], "showed no clear trend, averaging 6 in 2000–2002 and 7 in 2009–2011"),
        ([100, 101, 102, 103, 104, 105], "changed little"),
        (DOME, "rose by a factor of about 3.6 to a high in 2006–2009 and then fell by about 50%"),
        ([3, 3, 3], "stayed at 3"),
        ([3, np.nan, 4.5], "went from 3 in 2000 to 4.50 in 2002"),
        ([np.nan, 3], "stood at 3 in 2001"),
        ([np.nan], "had no value to show"),
        ([], "had no value to show"),
    ],
)
def test_trends(values, words):
    assert trend(series(values)) == words


def test_a_trend_is_judged_against_its_error():
    assert trend(series(FALLING, cv=0.05)).endswith(", well beyond the sampling error (median CV 0.05)")
    assert trend(series(FALLING, cv=0.3)).endswith(", beyond the sampling error (median CV 0.30)")
    assert trend(series(FALLING, cv=0.9)).startswith("showed no clear trend")


def test_noise_is_seldom_called_a_trend_and_row_order_and_units_change_nothing():
    random = np.random.default_rng(1)
    frames = [series(random.lognormal(0, 0.4, n)) for n in [6, 12, 30] * 60]
    said = [trend(frame) for frame in frames]
    assert sum(not words.startswith(("showed no clear trend", "changed little")) for words in said) < 0.07 * len(said)
    again = [trend(frame.assign(value=frame.value * 2204)[::-1]) for frame in frames[:30]]
    assert [words.partition(", averaging")[0] for words in again] == [w.partition(", averaging")[0] for w in said[:30]]


def test_groups_share_one_clause():
    steeper = [value**2 for value in FALLING]
    assert trend(zones(East=FALLING, West=steeper), by=["zone"]) == (
        "fell by about 50% in the East and 75% in the West between 2000–2002 and 2009–2011"
    )
    assert trend(zones(East=FALLING, West=[1] * 12), by=["zone"]) == (
        "fell by about 50% in the East between 2000–2002 and 2009–2011, and stayed at 1 in the West"
    )
    assert trend(zones(East=DOME, West=[1] * 16), by=["zone"]) == (
        "in the East rose by a factor of about 3.6 to a high in 2006–2009 and then fell by about 50%, "
        "and in the West stayed at 1"
    )
    many = zones(**dict.fromkeys("ABCDE", FALLING), F=[1, 9] * 6)
    assert trend(many, by=["zone"]) == (
        "fell in 5 of the 6 groups between 2000–2002 and 2009–2011; "
        "and showed no clear trend, ranging from 1 to 9 in Zone F"
    )


def test_a_second_grouping_column_gives_a_sentence_for_each_level():
    early, late = zones(East=FALLING, West=FALLING), zones(East=[1] * 12, West=[2] * 12)
    frame = pd.concat([early.assign(season="fall"), late.assign(season="spring")])
    assert trends(frame, "the index", by=["zone", "season"]) == (
        "In the fall the index fell by about 50% in the East and the West between 2000–2002 and 2009–2011. "
        "In the spring the index stayed at 1 in the East and 2 in the West"
    )


def test_recent_years_against_the_long_run():
    assert recent(series(FALLING)) == "stood about 35% below the long-term mean in 2009–2011"  # 5 against 89 / 12
    assert recent(series([4, 6] * 4), years=2) == "stood near the long-term mean in 2006 and 2007"
    assert recent(series([1, 2, 3])) == recent(series([0] * 9)) == ""
    assert recent(zones(East=FALLING, West=[1] * 9 + [3] * 3), by=["zone"]) == (
        "stood about 35% below the long-term mean in the East, and stood about 100% above the long-term mean "
        "in the West, over 2009–2011"
    )


def test_rounding_error_does_not_choose_the_year_of_a_high():
    assert course(series([0.1, 0.3, 0.1 + 0.2, 0.2])) == course(series([0.1, 0.3, 0.3, 0.2]))
    assert "in 2001, and ended" in course(series([0.1, 0.3, 0.3, 0.2]))
    assert course(series([0.3, 0.1 + 0.2])).endswith("throughout")


def test_extremes_name_every_tie_as_printed():
    assert peak(series([1.2341, 0.5, 1.2339]), unit="kg") == "1.23 kg in 2000 and 2002"
    assert trough(series([0, 0, 0, 0, 0, 1])) == "0 in 5 years"
    assert peak(zones(East=[1, 3], West=[3, 2]), by=["zone"]) == "3 in 2001 in the East and in 2000 in the West"
    assert peak(series([1, 2], season="FALL"), by=["season"]) == "2 in the fall of 2001"
    assert peak(series([np.nan])) == "not available"


def test_a_withheld_value_qualifies_every_claim():
    frame = series([*FALLING, np.nan], withheld=[False] * 12 + [True], zone="East")
    said = [trend(frame), recent(frame), peak(frame), compare(frame, "value", ["zone"]), shape(frame, "year", "value")]
    assert all(words.endswith(SHOWN) for words in said)
    assert SHOWN not in peak(frame.assign(withheld=False))


def test_groups_compared():
    def said(**values):
        return compare(
            zones(**{zone: [one] for zone, one in values.items()}).assign(se=0.5), "value", ["zone"], "t", "se"
        )

    assert said(East=5, West=2) == "was higher in the East (5 t) than in the West (2 t)"
    assert said(East=5, West=4).endswith("(4 t), a difference within the sampling error")
    assert said(East=5, West=5) == "was 5 t in the East and the West"
    assert said(East=5, North=1, West=5) == "was highest in the East and the West (5 t) and lowest in the North (1 t)"
    close = zones(East=[0.755], West=[0.754])
    assert compare(close, "value", ["zone"]) == "was about the same in the East and the West (0.754 to 0.755)"
    assert said(East=np.nan) == "had no value to show"


@pytest.mark.parametrize(
    ("values", "se", "words"),
    [
        ([1, 4, 9, 5, 1], 0.5, "rose and then fell with depth, turning near 61 m"),
        ([9, 4, 1, 5, 8], 0.5, "fell and then rose with depth, turning near 61 m"),
        ([1, 4, 6, 9, 8.5], 0.5, "rose with depth"),
        ([9, 7, 6, 3, 1], 0.5, "fell with depth"),
        ([1, 4, 9, 5, 1], 5, "showed no clear relation to depth"),
        ([3, 3, 3, 3, 3], 0, "showed no clear relation to depth"),
        ([1, 2, np.nan, np.nan, np.nan], 0, "had too few values to relate to depth"),
    ],
)
def test_shapes(values, se, words):
    assert shape(series(values, depth_m=[20, 40, 61, 80, 100], se=se), "depth_m", "value", "se", unit="m") == words


def test_digits_suit_the_precision():
    assert [precise(12175, 3400), precise(0.123456, 0.0099), precise(5.5, np.nan)] == ["12,200", "0.1235", "5.50"]
    assert [with_error(912.34, 48.1, "mm"), with_error(-0.52, 0.0996)] == ["912 mm (SE 48)", "−0.52 (SE 0.10)"]
    assert [about(value) for value in (43.8, 12.4, 98.2, 99.97, 0.01)] == ["45%", "12%", "98%", "99.9%", "0.1%"]
    assert [spelled(1, "tow"), spelled(3, "stratum", "strata"), spelled(12, "year")] == [
        "one tow",
        "three strata",
        "12 years",
    ]
