import pandas as pd

from tests.etl.sources.loading import load
from tests.projects import exclusions, warnings

GOOD = {
    "ID": "0071",
    "YEAR": 2001,
    "STATE_LANDED": "NORTH CAROLINA",
    "LANDING_AREA_STATE_CODE": "NC",
    "SAMPLE_AREA_STATE_CODE": "GA",
    "FISHING_MODE": "COMMERCIAL",
    "INT_TYPE": "DOCKSIDE",
    "BIAS_TYPE": "NO BIAS KNOWN",
    "IS_RANDOM": "YES",
    "SAMPLE_METHOD_TYPE": "LANDED UNSORTED",
    "OBS_STANDARD_SPECIES_CODE": 168909,
    "LAND_STANDARD_GEAR_NAME": "LINES HAND",
    "LENGTH1_MM": 250,
    "LENGTH_TYPE1": "FORK LENGTH",
    "QUANTITY": 2,
}
UNLANDED = {"LANDING_AREA_STATE_CODE": None, "STATE_LANDED": "NOT CODED"}
FLAWS = {
    "size or effort bias": [{"BIAS_TYPE": "SIZE BIAS"}, {"BIAS_TYPE": "Effort bias", "IS_RANDOM": "NO"}],
    "non-random sample": [{"IS_RANDOM": "NO"}, {"IS_RANDOM": 0}, {"SUB_SAMPLE_RANDOM": "N"}],
    "non-commercial trip": [{"FISHING_MODE": "HEADBOAT"}, {"FISHING_MODE": None}],
    "quota sampling": [{"SAMPLE_METHOD_TYPE": "QUOTA SAMPLING"}],
    "not sampled shore-side": [{"INT_TYPE": "OBSERVER"}],
    "no year": [{"YEAR": None}],
    "no gear": [{"LAND_STANDARD_GEAR_NAME": "NOT CODED"}, {"LAND_STANDARD_GEAR_NAME": None}],
    "no state": [UNLANDED | {"SAMPLE_AREA_STATE_CODE": None}],
}
PROJECT = """
[sources.tip]
layout = "tip"
files = "tip.csv"
{}
[analyses.lengths]
method = "compositions"
fish = "tip"
bins = {{ first_mm = 240, last_mm = 270, width_mm = 10 }}
"""


def extract(*changes):
    return pd.DataFrame([GOOD | change for change in changes], dtype=object)


def test_each_filter_is_counted_and_the_state_of_landing_comes_first(bench):
    kept = [{}, {"BIAS_TYPE": None}, {"LANDING_AREA_STATE_CODE": None, "STATE_LANDED": "South Carolina"}, UNLANDED]
    tip = extract(*kept, *(flaw for flaws in FLAWS.values() for flaw in flaws))
    project = bench.run(PROJECT.format(""), tip=tip)
    assert exclusions(project, "lengths") == {("fish", reason): len(flaws) for reason, flaws in FLAWS.items()}
    assert dict(project.sql("SELECT region, fish FROM lengths.samples").to_numpy()) == {"NC": 4, "SC": 2, "GA": 2}


def test_a_filter_can_be_switched_off_and_one_without_its_column_is_pointed_out(bench):
    tip = extract({}, {"FISHING_MODE": "HEADBOAT"}).drop(columns=["BIAS_TYPE", "STATE_LANDED"])
    project = bench.run(PROJECT.format('exclude = { "non-commercial trip" = "false" }'), tip=tip)
    assert exclusions(project, "lengths") == {}
    assert '"size or effort bias" was not applied' in warnings(project, "lengths")


def test_the_subsample_alone_can_show_bias_and_the_gear_of_the_effort_stands_in(tmp_path):
    uncoded = {"LAND_STANDARD_GEAR_NAME": "NOT CODED", "STANDARDGEARNAME_1": "SPEARS"}
    tip = extract({"STANDARDGEARNAME_1": "POTS"}, uncoded, {"SUB_SAMPLE_RANDOM": "NO"}).drop(columns="IS_RANDOM")
    loaded = load(tmp_path, tip.to_csv(index=False), "fish", layout="tip")
    assert loaded.column("gear") == ["LINES HAND", "SPEARS"] and not loaded.findings
