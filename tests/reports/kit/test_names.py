import pytest

from fishhouse.reports.kit.conditions import UNSPOKEN
from fishhouse.reports.kit.names import Naming, naming, with_layouts
from fishhouse.reports.kit.wording import (
    all_called,
    called,
    condition,
    group_title,
    heading,
    in_group,
    level_name,
    spoken,
    within,
)


@pytest.mark.parametrize(
    ("group", "noun", "title"),
    [
        ({"zone": "East", "period": "1986-1997"}, "the East, 1986–1997", "East, 1986–1997"),
        ({"season": "FALL"}, "the fall", "Fall"),
        ({"sex": "F"}, "females", "Females"),
        ({"zone": 2.0}, "Zone 2", "Zone 2"),
        ({"fleet": "HANDLINE", "region": "FL"}, "the handline fleet, FL", "Handline fleet, FL"),
        ({"region": "northern"}, "the northern region", "Northern region"),
        ({"trip_class": "small_mesh"}, "small mesh", "Small mesh"),
        ({"gear": None}, "unknown gear", "Unknown gear"),
        ({"state": "<b>_x_"}, "State <b>_x_", "State <b>_x_"),
        ({}, "", ""),
    ],
)
def test_groups_have_names(group, noun, title):
    assert (called(group), group_title(group)) == (noun, title)


def test_groups_in_a_sentence():
    assert [within({"sex": "M"}), within({"season": "Spring"}), within({})] == [" for males", " in the spring", ""]
    assert in_group({"season": "FALL"}) == " (fall)"
    groups = [{"zone": zone, "period": "1990-99"} for zone in ("East", "West")]
    assert all_called(groups) == "the East in 1990–99 and the West in 1990–99"
    assert [level_name("zone", 2), level_name("fleet", "HANDLINE")] == ["2", "Handline"]


def test_labels_name_levels_and_columns():
    with naming(Naming({"E": "the Keys", "zone": {"2": "the Panhandle"}, "mesh_in": "mesh size"})):
        assert [called({"zone": "E"}), called({"zone": 2}), called({"wave": 2})] == [
            "the Keys",
            "the Panhandle",
            "Wave 2",
        ]
        assert spoken("By mesh_in and bottom_temp_c.") == "By mesh size and bottom temperature."
    assert called({"zone": "E"}) == "Zone E"


def test_a_flag_is_spoken_by_its_label():
    with naming(Naming({"answered": "the captain answered"})):
        assert condition("answered AND year > 1990") == "the captain answered and the year was after 1990"
    assert condition("answered") == UNSPOKEN


def test_names_are_put_into_words_but_addresses_are_not():
    assert [heading("us_landings"), heading("depth_m"), heading("fleet_c")] == ["US landings", "Depth (m)", "Fleet c"]
    assert spoken(address := "https://a.org/my_page, my_file.csv, a_b@c.org") == address


@pytest.mark.parametrize(
    ("sql", "words"),
    [
        ("season = 'FALL' AND depth_m < 100", "the season was fall and the depth was below 100 m"),
        ("sex = 'F'", "the sex was female"),
        ("gear IN ('REEL, ELECTRIC', 'SPEAR')", "the gear was one of “reel, electric” and “spear”"),
        ("year >= 1990", "the year was 1990 or later"),
        ("NOT (hours BETWEEN -1 AND 4)", "the hours was not from −1 to 4"),
        ("vessel IS NOT NULL", "the vessel was recorded"),
        ("area NOT IN (1, 2)", "the area was not one of 1 and 2"),
        ("year = 1 AND (month = 2 OR month = 3)", "the year was 1 and either the month was 2 or the month was 3"),
        ("year = 1 OR month = 2 AND month = 3", UNSPOKEN),
        ("vessel IN (SELECT vessel FROM fleet)", UNSPOKEN),
        ("hours * 2 > 1", UNSPOKEN),
        ("((", UNSPOKEN),
    ],
)
def test_conditions_in_words(sql, words):
    assert condition(sql.replace("hours", "effort")) == words.replace("hours", "effort")


def test_a_known_layout_s_codes_have_names_unless_the_author_has_others():
    own = {"region": {"37": "Carolina"}, "area": "distance"}
    with naming(Naming(with_layouts(own, ["mrip_trips"]))):
        assert [called({"region": code}) for code in ("37", "12", "99")] == ["Carolina", "Florida", "Region 99"]
        assert (
            condition("sub_reg = 6 AND area = 5")
            == "the subregion was the South Atlantic and the distance was inland waters"
        )
    assert with_layouts(own, ["tip"]) == own
