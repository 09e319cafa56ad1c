"""An author's own tables."""

import pytest

from fishhouse import ProjectError


@pytest.mark.parametrize("table", ["landings", "with_vessels", "main.copied", "(FROM landings WHERE weight_kg > 0)"])
@pytest.mark.parametrize("total", ["sum(weight_kg)", "round(fsum(weight_kg), 1)"])
def test_a_thin_cell_goes_with_enough_others_to_hide_it_in_both_margins(planted, table, total):
    frame = planted.select(f"SELECT year, region, count(*) AS n, {total} AS kg FROM {table} GROUP BY ALL")
    hidden = frame[frame.withheld]
    assert hidden[["n", "kg"]].isna().all(axis=None) and frame.kg.count() == 28 - 4
    assert hidden.year.nunique() == hidden.region.nunique() == 2 and len(hidden.query("year == 2006 and region == 'N'"))


def test_a_filter_that_leaves_two_vessels_leaves_nothing(planted):
    frame = planted.select("SELECT sum(weight_kg) AS kg FROM landings WHERE year = 2006 AND region = 'N'")
    assert frame.kg.isna().all() and frame.withheld.all()


def test_dealers_count_too_and_a_weight_is_no_label(planted):
    frame = planted.select("SELECT year, sum(count) AS n FROM fish WHERE region = 'S' GROUP BY year ORDER BY year")
    assert list(frame.year[frame.withheld]) == [2001, 2005]
    assert planted.select("SELECT weight_kg, count(*) AS n FROM landings GROUP BY ALL").weight_kg.max() < 1000


def test_withheld_rows_are_not_ranked(planted):
    frame = planted.select("SELECT year, region, sum(weight_kg) AS kg FROM landings GROUP BY ALL ORDER BY kg DESC")
    assert list(frame.withheld) == [False] * 24 + [True] * 4 and frame.kg[:24].is_monotonic_decreasing


def test_result_tables_are_read_as_released(planted):
    frame = planted.select("SELECT region, 2 * fish AS doubled FROM comps.samples WHERE year = 2003 ORDER BY region")
    assert list(frame.doubled.fillna(-1)) == [-1, 72, -1, 72]
    assert planted.select("SELECT region FROM comps.samples WHERE fish > 1000").empty
    assert planted.select("SELECT count(*) AS n FROM comps.lengths").n[0] == 49


def test_data_that_name_nobody_are_shown_with_a_warning(planted, caplog):
    assert len(planted.select("FROM survey")) == 7 and "was not checked" in caplog.text


@pytest.mark.parametrize(
    "query",
    [
        "FROM landings",
        "SELECT year, weight_kg FROM raw.landings",
        "SELECT vessel, sum(weight_kg) FROM landings GROUP BY ALL",
        "SELECT year, min(vessel) FROM landings GROUP BY ALL",
        "SELECT year, list(weight_kg) FROM landings GROUP BY ALL",
        "SELECT year, first(weight_kg) FROM landings GROUP BY ALL",
        "SELECT year, histogram(weight_kg), count(*) FROM landings GROUP BY ALL",
        "SELECT year, sum(weight_kg) FILTER (region = 'N') FROM landings GROUP BY ALL",
        "SELECT year, sum(CASE WHEN region = 'N' THEN weight_kg END) FROM landings GROUP BY ALL",
        "SELECT year, sum(weight_kg * (region = 'N')::INT) FROM landings GROUP BY ALL",
        "SELECT year, region, sum(weight_kg) FROM landings GROUP BY ROLLUP (year, region)",
        "SELECT year, sum(sum(weight_kg)) OVER (ORDER BY year) FROM landings GROUP BY year",
        "SELECT year, sum(weight_kg) FROM landings GROUP BY year, region",
        "SELECT year, sum(weight_kg) FROM landings GROUP BY year UNION ALL SELECT 0, 0",
        "SELECT year, region, sum(weight_kg) FROM without_vessels GROUP BY ALL",
        "SELECT year, region, sum(weight_kg) FROM main.unnamed GROUP BY ALL",
        "SELECT year, region, fish FROM comps.mean_weights",
        "SELECT year, sum(fish) FROM comps.samples GROUP BY year",
        "SELECT year, fsum(fish) FROM comps.samples GROUP BY year",
        "FROM comps.warnings",
        "FROM meta.estimate_changes",
    ],
)
def test_a_query_that_cannot_be_checked_is_refused(planted, query):
    with pytest.raises(ProjectError):
        planted.select(query)
