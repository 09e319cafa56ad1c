"""Findings as records: merging, wording, inheritance and what the terminal shows."""

import logging

import pytest

from fishhouse import ProjectError
from fishhouse.common.concerns import Concern, concerns
from fishhouse.common.findings import Findings, when
from tests.projects import findings, run_project, sources, write_project

THIN = Concern(
    "thin", "engine", "caveat", "precision", "", "{n:# tow was|# tows were} lost{when}, up to {most:.0%}.", "Look.",
    detail="See {names:stratum #|strata #} of {what}.",
)  # fmt: skip


@pytest.fixture
def thin(monkeypatch):
    monkeypatch.setitem(concerns(), "thin", THIN)
    return Findings("analysis a")


def test_one_finding_covers_the_groups_that_share_it(thin):
    thin.add("thin", {"season": "fall"}, [1990], n=1, most=0.1, names=["A"], what="{when}")
    assert [found.message for found in thin] == [
        "1 tow was lost in 1990 (fall), up to 10%. See stratum A of {when}. Look."
    ]
    thin.add("thin", {"season": "spring"}, [1991, 1992, 1993], n=1200, most=0.3, names=["A", "B"], what="{when}")
    [found] = thin
    assert found.public_message == "1,201 tows were lost in 1990 (fall) and in 1991–1993 (spring), up to 30%."
    assert (found.years, found.groups) == ([1990, 1991, 1992, 1993], ["fall", "spring"])
    assert found.advice == "See strata A and B of {when}. Look."
    assert "(FALL)" in found.worded(lambda group: group["season"].upper())


def test_findings_of_other_things_or_levels_stay_apart(thin):
    for what, level in [("x", None), ("y", None), ("y", "serious")]:
        thin.add("thin", n=1, most=0, names=["A"], what=what, level=level)
    assert [found.level for found in thin] == ["caveat", "caveat", "serious"]


@pytest.mark.parametrize(
    ("scope", "words"),
    [
        ([({}, [])], ""),
        ([({"zone": 2}, []), ({"zone": 3}, [])], " (zone 2 and zone 3)"),
        ([({"zone": "East", "period": "1986-1997"}, [1990])], " in 1990 (East, 1986-1997)"),
        (
            [({"zone": n}, [1990 + n]) for n in range(8)],
            " in 1990–1997 (zone 0, zone 1, zone 2, zone 3, zone 4 and 3 more)",
        ),
    ],
)
def test_years_and_groups_in_words(scope, words):
    assert when(scope) == words


CHAIN = """
[analyses.first]
method = "total_catch"
components = {{ a = "SELECT year, sum(value) AS value FROM a GROUP BY year" }}
{first}
[analyses.second]
method = "series"
title = "T"
unit = "t"
series = {{ total = "SELECT year, value FROM through" }}
{second}
"""
GAP = "year,value\n2000,1\n2001,\n2001,1\n2002,3\n"


def chain(folder, data=GAP, first="", second=""):
    (folder / "sql").mkdir(exist_ok=True)
    (folder / "sql" / "through.sql").write_text('FROM "first".annual')
    return run_project(folder, sources(a="table") + CHAIN.format(first=first, second=second), a=data)


def shown(caplog):
    said = [record.message for record in caplog.records if record.levelno == logging.WARNING]
    caplog.clear()
    return said


def test_a_serious_finding_reaches_what_reads_it_and_is_shown_until_accepted(tmp_path, caplog):
    project = chain(tmp_path)
    [(code, own)] = findings(project, "first").items()
    passed_on = findings(project, "second")[code]
    assert (passed_on.origin, passed_on.public_message) == ("analysis first", own.public_message)
    assert passed_on.message.startswith("From analysis first: ")
    assert sum(line.endswith(f"[{code}]") for line in shown(caplog)) == 1
    assert findings(chain(tmp_path, first=f'accept = "{code}"'), "second")[code].accepted
    assert not any(line.endswith(f"[{code}]") for line in shown(caplog))


def test_the_clean_twin_is_silent(tmp_path, caplog):
    assert findings(chain(tmp_path, GAP.replace("2001,\n", "2001,2\n")), "second") == {}
    assert [line for line in shown(caplog) if "vessels" not in line] == []


def test_an_unknown_code_cannot_be_accepted(tmp_path):
    with pytest.raises(ProjectError, match='There is no finding "nothing"'):
        write_project(tmp_path, sources(a="table") + 'accept = ["nothing"]').run()
