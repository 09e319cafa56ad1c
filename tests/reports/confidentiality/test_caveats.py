"""Findings say what they found, but nothing of a withheld cell or of one business."""

from dataclasses import replace
from string import Formatter

import pytest

from fishhouse.common.concerns import Concern, concerns
from fishhouse.common.findings import Findings
from fishhouse.reports.confidentiality.caveats import made_safe

SAYS = "{n:# fish was|# fish were} odd{when}, up to {most:.0%} of them. Gears: {names}. The least is {min_fish}."
VALUES = {"n": 1, "most": 0.37, "names": ["trap"], "min_fish": 30}
OPEN = "1 fish was odd{}, up to 37% of them. Gears: trap. The least is 30."
VAGUE = "Some fish were odd{}, up to [withheld] of them. Gears: trap. The least is 30."


@pytest.fixture
def odd_fish(monkeypatch):
    monkeypatch.setitem(concerns(), "odd_fish", Concern("odd_fish", "tests", "serious", "data", "", SAYS, "Look."))


def found(code, group=None, years=(), **values):
    findings = Findings("analysis comps")
    findings.add(code, group, years, evidence="FROM fish", **values)
    return next(iter(findings))


def printed(planted, finding):
    safe = made_safe(finding, [planted.screen_of("comps")], {"min_fish"})
    assert (safe.code, safe.level, safe.advice, safe.evidence) == (finding.code, finding.level, "", "")
    return safe.public_message


@pytest.mark.parametrize(
    ("group", "years", "expected"),
    [
        ({}, [2002], OPEN.format(" in 2002")),
        ({"region": "X"}, [2003], OPEN.format(" in 2003 (region X)")),
        ({"region": "W"}, [2003], VAGUE.format(" in 2003 (region W)")),
        ({}, [2002, 2003], VAGUE.format(" in 2002 and 2003")),
        ({"region": "W"}, [], VAGUE.format(" (region W)")),
        ({}, [], VAGUE.format("")),
        ({"vessel": "boat 1"}, [2002], VAGUE.format(" in 2002")),
        ({"region": "X", "dealer": "boat 1 co"}, [2002], VAGUE.format(" in 2002 (region X)")),
    ],
)
def test_numbers_go_where_they_tell_of_a_withheld_cell_or_a_business(planted, odd_fish, group, years, expected):
    assert printed(planted, found("odd_fish", group, years, **VALUES)) == expected


def test_the_name_of_a_business_goes_wherever_it_stands(planted, odd_fish):
    for names in (["trap", "Secret Ann"], ["the lines of vessel boat 2"]):
        said = printed(planted, found("odd_fish", years=[2002], **VALUES | {"names": names}))
        assert said == OPEN.format(" in 2002").replace("trap", "[withheld]")


def test_words_of_another_version_are_withheld_but_not_the_finding(planted, odd_fish):
    finding = replace(found("odd_fish", years=[2003], **VALUES), wording=["There were 71,713 fish", "."])
    assert (
        printed(planted, finding)
        == "A caveat on the results in 2003 is withheld, because it tells of confidential data."
    )


def test_every_finding_keeps_its_sentence_and_loses_its_numbers(planted):
    for code, concern in concerns().items():
        blanks = {name for _, name, _, _ in Formatter().parse(concern.says + concern.detail) if name} - {"when"}
        values = {name: ["765"] if name == "names" else 765 for name in blanks}
        said = printed(planted, found(code, {"vessel": "boat 1"}, **values))
        assert "A caveat on the results" not in said and "boat" not in said, code
        assert "min_fish" in blanks or not any(form in said for form in ("765", "76,5")), code
