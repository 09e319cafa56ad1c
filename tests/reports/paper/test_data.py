import math

from fishhouse.reports.document.blocks import words
from fishhouse.reports.document.cells import grid
from fishhouse.reports.kit.records import Holdings
from fishhouse.reports.paper.numbering import Numbering
from fishhouse.reports.paper.sources import Sources
from tests.reports.toy_papers import ToyRelease, document_of, printed, results, section

EXCLUDED = [("trips", "blank trip_id", 1200), ("trips", "too_deep", 34), ("catch", "no trip", 1), ("catch", "odd", 0)]


def test_a_source_is_described_with_its_years_and_size(tmp_path):
    document = document_of(tmp_path, ToyRelease(description="logbooks of *charter* boats", simulated=True))
    assert section(document, "Data") == [
        "Trips (4,321 records; 2000–2011). Logbooks of *charter* boats.",
        "All of the data are simulated, and describe no real stock or fishery.",
    ]


def test_one_table_leads_from_the_records_received_to_those_used(tmp_path):
    release = ToyRelease(results("north", excluded=EXCLUDED), results("south", excluded=EXCLUDED))
    text = '({{ table("north.exclusions") }}; {{ see("south.exclusions") }})'
    document = document_of(tmp_path, release, {"d.md": text}, text={"discussion": "d.md"})
    assert section(document, "Data")[-1] == "Of the 4,321 trips received, 3,087 (71%) were used (Table 1)."
    assert printed(document.tables[0]) == [
        ["Trips", "Received", "4,321"],
        ["", "Left out: trip identifier not recorded", "1,200"],
        ["", "Left out: too deep", "34"],
        ["", "Used", "3,087"],
        ["Catch", "Left out: no trip", "1"],
    ]
    assert section(document, "Discussion") == ["(Table 1; Table 1)"]


def test_without_its_table_the_text_gives_the_reason(tmp_path):
    document = document_of(tmp_path, ToyRelease(results(excluded=EXCLUDED)), omit=["north.exclusions"])
    assert section(document, "Data")[-1].endswith(
        "were used. The commonest reason for leaving one out was: trip identifier not recorded (1,200)."
    )


def test_no_record_is_counted_beside_a_withheld_number(tmp_path):
    release = ToyRelease(results(excluded=[("trips", "no effort", math.nan)], withholds=True))
    document = document_of(tmp_path, release)
    assert section(document, "Data") == [
        "The data comprise trips from 2000–2011.",
        "Not every record was used (Table 1).",
    ]
    assert printed(document.tables[0]) == [["Trips", "Left out: no effort", "*"]]


def test_analyses_that_used_different_records_are_told_apart(tmp_path):
    release = ToyRelease(results("north", excluded=EXCLUDED[:1]), results("south"))
    document = document_of(tmp_path, release)
    assert section(document, "Data")[-1].endswith("more than 28% from any one source (Table 1).")
    assert printed(document.tables[0])[0] == ["Trips, for “Toy index (north)”", "Received", "4,321"]


def test_nor_does_another_analysis_of_the_same_source_give_its_size(tmp_path):
    document = document_of(
        tmp_path, ToyRelease(results("north", withholds=True), results("south", excluded=EXCLUDED[:1]))
    )
    assert "4,321" not in str([*section(document, "Data"), *map(printed, document.tables)])


def test_many_sources_are_a_table():
    found = [Holdings(f"site_{n}", "table", "", False, [2001, 2002, 2003], n) for n in range(4)]
    found.append(Holdings("tows", "tows", "a trawl survey", True, [1990], 1200, levels={"stratum": [1, 2]}))
    (numbering := Numbering()).add("", (sources := Sources(found, {})).tables())
    assert words(sources.text(numbering)[0].text) == (
        "The data come from five sources, which together span 1990–2003 (Table 1). "
        "The tows are simulated, and describe no real stock or fishery."
    )
    first = [field.cells[0].text for field in grid(sources.tables()[0])]
    assert first == ["Tows", "A trawl survey.", "1990", "Two strata", "1,200"]
