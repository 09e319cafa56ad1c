"""An author's PIVOT shows just what the same table would in long form."""

import pandas as pd
import pytest

from fishhouse import ProjectError

LONG = "SELECT year, region, sum(weight_kg) AS kg FROM landings GROUP BY ALL"


@pytest.mark.parametrize(
    "query",
    [
        "PIVOT landings ON region USING sum(weight_kg) GROUP BY year ORDER BY year",
        "WITH kept AS (FROM landings) PIVOT kept ON upper(region) USING sum(weight_kg) GROUP BY year ORDER BY 1",
    ],
)
def test_records_are_withheld_cell_by_cell(planted, query):
    wide, long = planted.select(query).set_index("year"), planted.select(LONG)
    assert list(wide.pop("withheld")) == list(long.groupby("year").withheld.any())
    expected = long.pivot(index="year", columns="region", values="kg")
    pd.testing.assert_frame_equal(wide, expected, check_names=False, check_column_type=False, check_index_type=False)
    assert wide.isna().sum(axis=None) == 4


def test_results_with_withheld_values_are_spread_out_as_released(planted):
    source = "(SELECT year, region, fish FROM comps.samples WHERE year = 2003)"
    [row] = planted.select(f"PIVOT {source} ON region USING first(fish)").fillna(-1).to_numpy().tolist()
    assert row == [2003, -1, 36, -1, 36, True]


def test_several_statistics_of_chosen_levels(planted):
    frame = planted.select("PIVOT landings ON region IN ('N') USING sum(weight_kg) AS kg, count(*) AS n GROUP BY year")
    assert list(frame) == ["year", "N_kg", "N_n", "withheld"]
    assert frame.set_index("year").loc[2006, ["N_kg", "N_n"]].isna().all()


def test_a_pivot_of_open_data_may_be_ordered_and_cut_short(planted):
    frame = planted.select(
        "PIVOT (SELECT year, 'a' AS k FROM survey) ON k GROUP BY year -- all\nORDER BY 1 DESC LIMIT 2"
    )
    assert list(frame.a) == [1, 1] and frame.year[0] == frame.year[1] + 1


@pytest.mark.parametrize(
    "query",
    [
        "PIVOT landings ON vessel USING sum(weight_kg) GROUP BY year",
        "PIVOT landings ON region USING sum(weight_kg)",
        "PIVOT landings ON region USING first(weight_kg) GROUP BY year",
        "PIVOT landings ON region USING count(*) GROUP BY year LIMIT (SELECT max(weight_kg) FROM landings)",
        "PIVOT comps.samples ON year USING sum(fish) GROUP BY region IS NULL",
        "PIVOT (SELECT year, fish FROM comps.samples) ON year USING sum(fish)",
    ],
)
def test_one_that_cannot_be_checked_is_refused(planted, query):
    with pytest.raises(ProjectError):
        planted.select(query)
