import pytest

from fishhouse.etl.warehouse import meta
from tests.reports.toy_papers import ToyRelease, annual, document_of, lines, printed, results, section

TITLE = "Appendix B. Changes since the previous data pull"


def refreshed(analysis, reason="source trips changed", rows_run=2):
    """A second refresh, which changed the rows of 2001 and 2002 and so moved four estimates."""
    release = ToyRelease(analysis)
    meta.record(release.db, "changes", [(2, "analysis", "north", "rebuilt", reason)])
    meta.record(release.db, "file_changes", [(2, "trips", "data/trips.csv", "revised", 4000, 4321)])
    meta.record(release.db, "row_changes", [(rows_run, "trips", year, False, 17, 0, 0) for year in (2001, 2002)])
    moves = [(2000, 500, 1000.126), (2001, 550, 1100.126), (2002, 600, 1200.126), (2020, 777, None)]
    rows = [
        (2, "north", "annual", "", year, "value", "revised" if new else "removed", old, new, new and 100)
        for year, old, new in moves
    ]
    meta.record(release.db, "estimate_changes", rows)
    return release


def changes(folder, release):
    """The printed rows of the tables of files, rows and estimates."""
    document = document_of(folder, release, changes=True)
    return [printed(table) for table in document.tables if table.number.startswith("Table B")]


def test_changes_are_listed(tmp_path):
    files, rows, estimates = changes(tmp_path, refreshed(results()))
    assert files == [["trips", "data/trips.csv", "revised"]]
    assert rows[0] == ["trips", "2001", "no", "17", "0", "0"]
    assert estimates[2:] == [
        ["value", "2002", "revised", "600", "1,200", "100.0"],
        ["value", "2020", "removed", "777", "–", "–"],
    ]


def test_a_first_build_has_no_changes(tmp_path):
    release = ToyRelease()
    meta.record(release.db, "file_changes", [(1, "trips", "data/trips.csv", "added", None, 4321)])
    assert section(document_of(tmp_path, release, changes=True), TITLE)[0].startswith("No file, row or estimate")


def test_nothing_is_shown_that_is_or_may_have_been_confidential(tmp_path):
    release = refreshed(results(frame=annual(withheld=2002), withholds=True))
    _, rows, estimates = changes(tmp_path, release)
    assert [row[3:] for row in estimates] == [
        ["*", "1,000", "*"],  # the same trips as before, but rescaled by the withheld year
        ["*", "1,100", "*"],  # may have had two vessels before
        ["*", "*", "*"],
        ["*", "–", "–"],
    ]
    assert rows[1] == ["trips", "2002", "no", "yes", "no", "no"]
    document = document_of(tmp_path, release, provenance=True)
    assert "4,321" not in str([*lines(document), *map(printed, document.tables)])


def test_an_earlier_value_of_the_same_records_is_shown_if_nothing_is_withheld(tmp_path):
    estimates = changes(tmp_path, refreshed(results(frame=annual().assign(withheld=False))))[2]
    assert [row[3] for row in estimates[:2]] == ["500", "*"]


@pytest.mark.parametrize("doubt", [{"reason": "its settings changed"}, {"rows_run": 3}])
def test_no_earlier_value_is_shown_if_its_vessels_may_have_been_others(tmp_path, doubt):
    estimates = changes(tmp_path, refreshed(results(frame=annual(withheld=2002)), **doubt))[2]
    assert [row[3] for row in estimates] == ["*"] * 4
