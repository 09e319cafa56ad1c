"""Which cells each method withholds, and that the rest does not give them back."""

import io
import shutil

import duckdb
import numpy as np
import pandas as pd
import pytest

from fishhouse import Project
from fishhouse.reports.export.export import export
from fishhouse.reports.export.options import Options
from fishhouse.reports.kit.results import Release
from tests.projects import run_project, sources
from tests.reports.confidentiality.fishery import ANALYSES, clean_files, plant, project_file, released


def lost(release, table, *keys):
    frame = release.results(table.partition(".")[0]).table(table.partition(".")[2])
    return set(frame[frame.withheld][list(keys)].itertuples(index=False, name=None))


def test_many_vessels_lose_nothing(release_of, clean_folder):
    for least in (3, 5):
        release = release_of(clean_folder, least)
        assert not [name for name in ("comps", *list(ANALYSES)[2:]) if release.results(name).withholds]
        assert not lost(release, "cpue.annual", "year") and not lost(release, "cpue.squares", "square")
        assert release.results("comps").confidentiality.startswith(f"No result is known to rest on fewer than {least}")


def test_the_warehouse_keeps_all_the_data(planted):
    assert planted.db.execute("SELECT fish FROM comps.samples WHERE year = 2003 AND region = 'W'").fetchone() == (
        71_713,
    )
    ratio, *_ = planted.db.execute("SELECT ratio FROM discards.ratios WHERE year = 2004 AND gear = 'b'").fetchone()
    assert ratio == pytest.approx(75_751 / 74_747)
    assert planted.results("comps").table("sample_sizes").set_index("year").fish[2003] == 71_713 + 3 * 36


def test_a_threshold_of_one_withholds_nothing(release_of, planted_folder):
    release = release_of(planted_folder, 1)
    assert not any(release.results(name).withholds or release.unchecked(name) for name in ANALYSES)


@pytest.mark.parametrize(
    ("tables", "keys", "cells"),
    [
        ("comps.samples comps.gear_samples", "year region", "2003 N, 2003 W, 2005 N, 2005 S"),
        ("comps.region_weights comps.region_lengths", "year region", "2003 N, 2003 W, 2005 N, 2005 S, 2006 N, 2006 S"),
        ("comps.lengths comps.ages comps.coverage at_age.ages_all_regions", "year", ""),
        ("curves.length_weight_by_year", "year region", "2001 S, 2001 W, 2003 W, 2005 S"),
        ("curves.parameters at_age.key", "region", ""),
        ("cpue.summary", "area", "north"),
        ("discards.ratios discards.estimators", "year gear", "2004 a, 2004 b"),
        # The ratio of 2001 is a mean that takes in 2004's. The landings of 2007 follow from its two totals.
        ("discards.cells", "year gear", "2001 a, 2001 b, 2004 a, 2004 b, 2007 c"),
        ("discards.annual total.annual total.components shown.annual", "year", "2007"),
        # The target's mean rate takes in 2004, and any proxy gives that mean away.
        ("proxy.rates", "year survey", "2001 donor, 2003 target, 2004 target"),
        ("proxy.annual proxy.intervals proxy.proxies", "year", "2001, 2003, 2004"),
    ],
)
def test_a_thin_cell_costs_no_more_than_it_must(planted, tables, keys, cells):
    for table in tables.split():
        assert ", ".join(sorted(" ".join(map(str, cell)) for cell in lost(planted, table, *keys.split()))) == cells


def test_an_index_loses_a_second_year_and_the_map_a_second_square(planted):
    assert {cell for cell in lost(planted, "cpue.annual", "area", "year") if cell[0] != "north"} == {
        ("east", 2001),
        ("east", 2004),
    }
    squares = planted.results("cpue").table("squares").query("area == 'west'")
    assert squares.withheld.sum() == 2 and squares.south.min() > 12


@pytest.mark.parametrize(
    ("table", "column", "margins", "thin"),
    [
        ("comps.samples", "fish", ["year"], {"year": 2003, "region": "W"}),
        ("comps.region_weights", "region_weight", ["year"], {"year": 2006, "region": "N"}),
        ("at_age.samples", "fish", ["year", "region"], {"year": 2003, "region": "W"}),
        ("at_age.samples", "fish", ["year", "region"], {"year": 2005, "region": "S"}),
        ("cpue.annual", "value", ["area"], {"year": 2004, "area": "east"}),
        ("cpue.before_subsetting", "trips", ["area"], {"year": 2004, "area": "east"}),
        ("discards.estimators", "kept_lb", ["year"], {"year": 2004, "gear": "b", "estimator": "aggregate"}),
    ],
)
def test_no_sum_of_margins_singles_out_a_thin_cell(planted, table, column, margins, thin):
    frame = planted.results(table.partition(".")[0]).table(table.partition(".")[2])
    frame = frame[frame.estimator == "aggregate"] if "estimator" in frame else frame
    unknown = frame[frame[column].isna()]
    sums = [unknown[key] == level for key in margins for level in set(unknown[key])]
    secret = (unknown[list(thin)] == list(thin.values())).all(axis=1)
    assert secret.sum() == 1
    assert np.linalg.matrix_rank(np.array([*sums, secret], float)) > np.linalg.matrix_rank(np.array(sums, float))


def test_totals_over_a_withheld_part_go_when_no_second_cell_does(planted):
    for analysis, table in [("cpue", "subset"), ("proxy", "sensitivity"), ("proxy", "skill"), ("total", "shares")]:
        assert planted.results(analysis).table(table).withheld.all()
    assert planted.results("cpue").exclusions.n.isna().all()
    fit = planted.results("aim").table("reference").iloc[0]
    assert fit.replacement_f > 0 and np.isnan(fit.last_f_ratio)


def test_a_thin_year_of_measured_fish_spares_a_key_of_other_fish(bench):
    files = clean_files()
    aged = files["fish"].copy()
    plant(files["fish"], "year == 2003 and region == 'W'")
    aged.loc[(aged.region == "X") & ~aged.vessel.isin(["boat 0", "boat 1"]), "age"] = np.nan
    toml = project_file("curves", "at_age").replace('aged = "fish"', 'aged = "aged"')
    toml = toml.replace('"growth"\nfish = "fish"', '"growth"\nfish = "aged"')
    bench.estimate(toml + '[sources.aged]\nkind = "fish"\nfiles = "aged.csv"', aged=aged, **files)
    release = Release(bench.db, 3)
    assert lost(release, "at_age.samples", "year", "region") == {(2003, "N"), (2003, "W")}
    assert lost(release, "at_age.key", "region") == {("X",)}
    assert len(lost(release, "at_age.ages", "year", "region")) == 2 + 7
    assert lost(release, "curves.parameters", "region", "model") == {("X", "von_bertalanffy")}


def test_a_year_with_few_vessels_aged_keeps_its_lengths(bench):
    files = clean_files()
    files["fish"].loc[files["fish"].eval("year == 2002 and vessel > 'boat 1'"), "age"] = np.nan
    results = Release(bench.run(project_file("comps"), **files).db, 3).results("comps")
    years = pd.read_csv(io.BytesIO(export(results, Options("csv")))).groupby("data").year.agg(set)
    assert years["lengths"] - years["ages"] == {2002}
    sizes = results.table("sample_sizes").set_index("year").loc[2002]
    assert sizes.fish == 144 and np.isnan(sizes.aged_fish)


def test_a_superratio_of_two_vessels_takes_its_proxies_with_it(bench):
    files = clean_files()
    plant(files["headboat"], "2003 <= year <= 2006")
    bench.estimate(project_file("proxy"), **files)
    release = Release(bench.db, 3)
    assert all(release.results("proxy").table(name).value.isna().all() for name in ("superratio", "proxies"))


def test_trip_sizes_do_not_give_the_trips_of_a_thin_size_class(bench):
    files = clean_files()
    hauls = files["hauls"]
    hauls["kept_lb"] = np.where(hauls.target == "squid", 700, 400)
    hauls.loc[hauls.eval("year == 2005 and vessel > 'boat 1'"), "kept_lb"] = 400
    toml = project_file("discards").replace('landings = "trawled"\n', "").replace('["gear"]', '["trip_class"]')
    bench.estimate(toml + "size_split_lb = 600", **files)
    release = Release(bench.db, 3)
    assert lost(release, "discards.ratios", "year", "trip_class") == {(2005, "large")}
    assert len(lost(release, "discards.targets", "year", "target")) == 1  # or the year's total would be known
    assert lost(release, "discards.trip_sizes", "up_to_lb") == {(1000,)}


def test_a_total_of_groups_and_a_rare_target_do_not_give_a_cell_away(bench):
    files = clean_files()
    for name in ("headboat", "charter"):
        files[name] = pd.concat([files[name].assign(region=region) for region in "EW"], ignore_index=True)
    plant(files["headboat"], "year == 2007 and region == 'W'")
    plant(files["hauls"], "year == 2005 and target == 'squid'")
    toml = sources(survey="table") + project_file("discards", "proxy") + 'by = ["region"]\nprevious = "survey"'
    bench.estimate(toml, **files)
    release = Release(bench.db, 3)
    assert lost(release, "proxy.annual", "year", "region") == {(2007, "W")}
    assert lost(release, "proxy.comparison", "year") == {(2007,)}
    assert lost(release, "discards.targets", "year", "target") == {(2005, "fluke"), (2005, "squid")}
    assert not lost(release, "discards.ratios", "year")


def test_groups_that_are_vessels_show_no_number_and_no_warning(bench):
    toml = project_file("discards", "proxy").replace("\n[analyses.proxy]", '\nby = ["vessel"]\n[analyses.proxy]')
    bench.run(sources(survey="table") + toml + 'by = ["vessel"]\nprevious = "survey"', **clean_files())
    release = Release(bench.db, 3)
    for results in map(release.results, ("discards", "proxy")):
        assert all(frame.withheld.all() for frame in map(results.table, results.tables) if "vessel" in frame)
        assert "boat" not in " ".join(results.warnings)


def test_the_run_says_what_the_data_cannot_tell(tmp_path, caplog):
    files = clean_files()
    for name in ("landings", "hauls", "trawled"):
        files[name] = files[name].drop(columns="vessel")
    files["trips"].loc[files["trips"].year < 2003, "vessel"] = None
    run_project(tmp_path, project_file("cpue", "comps", "discards"), **files)
    rule = "The rule of 3 vessels or dealers was not checked"
    assert f"{rule} for cpue in 2001 and 2002, when the data name none" in caplog.text
    assert "for comps in the input “landings”, which names none" in caplog.text
    assert "for discards, whose inputs name none" in caplog.text


SERIES = {
    "SELECT year, value FROM discards.annual": {2007},
    "SELECT year, sum(discards_mt) AS value FROM discards.cells GROUP BY year": {2001, 2004, 2007},
    "main.own_view": {2007},
    "SELECT year + 1 AS year, value FROM discards.annual": set(range(2002, 2009)),
    "SELECT year, sum(value) OVER (ORDER BY year) AS value FROM discards.annual": set(range(2001, 2008)),
    "SELECT year, value / (SELECT avg(value) FROM discards.annual) AS value FROM survey": set(range(2001, 2008)),
    "SELECT 2000 AS year, max(trips) AS value FROM discards.trip_sizes": {2000},
    "SELECT year, sum(landings_n) AS value FROM headboat GROUP BY year": {2004},
}


def test_a_series_withholds_every_year_that_a_secret_may_have_reached(planted_folder, tmp_path):
    project = Project(shutil.copytree(planted_folder, tmp_path, dirs_exist_ok=True))
    with duckdb.connect(tmp_path / "warehouse.duckdb") as db:
        db.execute("CREATE VIEW main.own_view AS SELECT year, value FROM discards.annual")
    with (tmp_path / "fishhouse.toml").open("a") as file:
        for n, query in enumerate(SERIES):
            file.write(f'[analyses.s{n}]\nmethod = "series"\ntitle = "S"\nunit = "t"\nseries = {{ s = "{query}" }}\n')
    project.run()
    with released(tmp_path) as release:
        found = {query: {year for (year,) in lost(release, f"s{n}.annual", "year")} for n, query in enumerate(SERIES)}
        assert found == SERIES
        assert "does not say whose records" in release.results(f"s{len(SERIES) - 1}").unchecked
