"""Updates of small files, against rows worked out by hand, and of three real ones."""

import math

import pytest

from fishhouse import DataError, FishhouseError, Project
from tests.projects import SHARED, needs_shared_data, sources, write_project
from tests.reports.models.model_files import BAM, REMOVALS, SS3

REAL = SHARED / "data" / "model-inputs"
OLD = SS3.encode("latin-1")


def entry(analysis, block, where, **more):
    return {"analysis": analysis, "block": block, "name" if " " in str(where) else "fleet": where, **more}


def numbers(lines):
    return [[float(word) for word in line.partition(b"#")[0].split()] for line in lines]


def differences(old, new):
    """The numbers of the lines that went and of those that came, once the others are seen to be in their order."""
    before, after = old.splitlines(keepends=True), new.splitlines(keepends=True)
    gone, came = [line for line in before if line not in after], [line for line in after if line not in before]
    assert [line for line in before if line not in gone] == [line for line in after if line not in came]
    return numbers(gone), [pytest.approx(row) for row in numbers(came)]


def log_se(cv):
    return math.sqrt(math.log(1 + cv**2))


def test_catch_replaces_one_fleets_years_and_keeps_its_errors_and_equilibrium(update):
    new, summary = update("small.ss", entry("total", "catch", "trawl"), end_year=2003)
    gone, came = differences(OLD, new)
    assert gone == [[2002], [2000, 1, 1, 10, 0.1], [2001, 1, 1, 20, 0.1], [2002, 1, 1, 30, 0.2]]
    assert came[1:] == [
        [2000, 1, 1, 10, 0.1],
        [2001, 1, 1, 45.359237, 0.1],
        [2002, 1, 1, 30, 0.2],
        [2003, 1, 1, 40, 0.2],
    ]
    assert b"\n  2003\t#_EndYr\n" in new
    assert "added 2003; revised 2001; the largest revision is +126.8%, in 2001" in summary
    assert "Anglers has no catch in 2003, which the model takes as zero" in summary


def test_years_beyond_the_model_are_named_and_nothing_is_left_to_decide(update):
    new, summary = update("small.ss", entry("total", "catch", 1))
    assert b"\n2003 1 1" not in new and "2003, outside the model's years" in summary and "To decide" not in summary


@pytest.mark.parametrize(("missing", "catch"), [("zero", 0), ("interpolate", 20), ("keep", 20)])
def test_a_hole_in_the_catch_needs_a_choice(update, missing, catch):
    with pytest.raises(DataError, match=r"entry 1 \(catch from holed\): there is no value for 2001"):
        update("small.ss", entry("holed", "catch", 1))
    _, came = differences(OLD, update("small.ss", entry("holed", "catch", 1, missing=missing))[0])
    assert came[1] == [2001, 1, 1, catch, 0.1]


def test_old_years_of_catch_are_not_lost_in_silence(update):
    assert "Anglers has no catch in 2001" in update("small.ss", entry("rec", "catch", 2))[1]
    new, summary = update("small.ss", entry("rec", "catch", 2, missing="keep"))
    assert differences(OLD, new)[1] == [[2001, 1, 2, 7, 0.05], [2002, 1, 2, 2, 0.05]] and "To decide" not in summary


def test_the_file_decides_the_unit_and_the_kind_of_error(update):
    data = entry("survey", "index", 3, group={"season": "FALL"}), entry("rec", "discards", 2)
    assert differences(OLD, update("small.ss", *data)[0])[1] == [[2002, 10, 3, 2, 1], [2002, 7, 2, 4, 0.1]]
    new, summary = update("small.ss", entry("survey", "index", 2, group={"season": "spring"}, month=4))
    assert differences(OLD, new) == ([], [[2002, 4, 2, 5, log_se(0.2)]]) and "an index of numbers" in summary
    new, _ = update("small.ss", entry("total", "catch", 2, mean_weight_kg=2, years=[2002, 2002]))
    assert differences(OLD, new)[1] == [[2002, 1, 2, 15, 0.05]]


def test_lengths_go_on_the_files_bins_and_leave_the_other_partition(update):
    gone, came = differences(OLD, update("small.ss", entry("comps", "lengths", 1, partition="kept"))[0])
    assert [row[4] for row in gone] == [2] and came == [[2002, 3, 1, 0, 2, 3, 4 / 6, 1 / 6, 1 / 6, 0, 0, 0]]


def test_each_sex_fills_its_own_half_of_the_row(update):
    _, came = differences(OLD, update("small.ss", entry("sexes", "lengths", 1, partition="discarded"))[0])
    assert came == [[2002, 3, 1, 1, 1, 2, 0.75, 0.25, 0, 0, 0, 0], [2002, 3, 1, 2, 1, 2, 0, 0, 0, 0.5, 0, 0.5]]


def test_ages_fold_into_the_end_bins_and_stay_unfitted_beside_ages_at_length(update):
    gone, came = differences(OLD, update("small.ss", entry("comps", "ages", 1))[0])
    assert [row[2] for row in gone] == [-1]
    assert came == [[2002, 7, -1, 0, 2, 2, -1, -1, 3, 4 / 6, 1 / 6, 1 / 6, 0, 0, 0]]


@pytest.mark.parametrize(
    ("method", "ranges"),
    [(3, [(24, 25), (26, 27), (28, 30)]), (2, [(1, 1), (2, 2), (3, 3)]), (1, [(5, 6), (7, 8), (9, 11)])],
)
def test_ages_at_length_name_their_bins_as_the_file_does(update, tmp_path, method, ranges):
    old = OLD.replace(b"3 #_Lbin", b"%d #_Lbin" % method).replace(b"24 25 9", b"%d %d 9" % ranges[0])
    (tmp_path / "other.ss").write_bytes(old)
    gone, came = differences(old, update(tmp_path / "other.ss", entry("at_length", "age_at_length", 1))[0])
    samples = [(4, 1, 0, 0), (1, 0, 1, 0), (1, 0, 0, 1)]
    assert len(gone) == 1
    assert came == [[2002, 7, 1, 0, 2, 2, *bins, *fish, 0, 0, 0] for bins, fish in zip(ranges, samples, strict=True)]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([entry("total", "catch", "Trawls")], 'Did you mean "Trawl"'),
        ([entry("total", "catch", 3)], "not a fishing fleet"),
        ([entry("total", "catch", 2)], "reads 1000 fish, and the estimates are in tonnes"),
        ([entry("total", "index", 3)], "total gives no index. It gives catch"),
        ([entry("rec", "discards", 1)], "as a fraction"),
        ([entry("rec", "discards", 3)], "declares no discards"),
        ([entry("rec", "discards", 2, missing="zero")], "a gap stays a gap"),
        ([entry("survey", "index", 3)], 'as in group = { season = "fall" }'),
        ([entry("comps", "lengths", 1)], "rows of discarded and kept fish"),
        ([entry("coarse", "lengths", 2)], "lies in more than one of the model's"),
        ([entry("coarse", "ages", 2)], "Set plus_group = 3"),
        ([entry("comps", "ages", 2, ageing_error=3)], "the file defines 2"),
        ([entry("total", "catch", 1)] * 2, "an earlier entry gives the same catch"),
    ],
)
def test_what_cannot_be_put_in_the_file_is_an_error(update, data, message):
    with pytest.raises(FishhouseError, match=message):
        update("small.ss", *data)


def test_a_damaged_file_is_refused_at_its_line(update, tmp_path):
    (tmp_path / "bad.ss").write_bytes(OLD.replace(b"2002 1 1 30 0.2", b"2002 1 1 30"))
    with pytest.raises(DataError, match=r"bad.ss, line 19: a row starts in the middle of a line"):
        update(tmp_path / "bad.ss")


def test_windows_line_ends_are_kept(update, tmp_path):
    (tmp_path / "crlf.ss").write_bytes(OLD.replace(b"\n", b"\r\n"))
    data = entry("total", "catch", 1)
    assert update(tmp_path / "crlf.ss", data)[0] == update("small.ss", data)[0].replace(b"\n", b"\r\n")


def test_bam_gets_its_years_counts_and_units(update):
    data = entry("total", "catch", "trawl landings"), entry("comps", "lengths", "Trawl lengths")
    new, summary = update("small.dat", *data, entry("rec", "discards", "Trawl discards"), end_year=2003)
    lines = [line for line in numbers(new.splitlines()) if line]
    assert lines[1] == [2003] and lines[11:] == [
        pytest.approx(line)
        for line in (
            *([2000], [2003], [22.046226, 100, 66.138679, 88.184905], [0.07] * 4),
            *([1], [2002], [3], [6], [4 / 6, 1 / 6, 1 / 6]),
            *([2002], [2003], [4, 0.5], [0.1, 0.05]),
            *([0.2, 0.1, 0.5, -3], [999]),
        )
    ]
    comments = [line for line in BAM.encode().splitlines() if line.startswith(b"#")]
    assert [line for line in new.splitlines() if line.startswith(b"#")] == comments
    assert "line 31 of the old file have nothing for 2001" in summary


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (entry("total", "catch", "Trawl landed"), "no comment of the file has"),
        (entry("total", "catch", "Trawl discards"), "labels 0 sections of catch"),
        (entry("comps", "ages", "Trawl lengths"), "labels 0 sections of ages"),
        (entry("holed", "catch", "Trawl landings"), "no value for 2001"),
    ],
)
def test_a_wrong_label_is_refused(update, data, message):
    with pytest.raises(DataError, match=message):
        update("small.dat", data)


def test_a_refresh_writes_the_file_and_again_when_the_old_one_changes(tmp_path):
    (tmp_path / "small.ss").write_bytes(OLD)
    toml = sources(removals="table") + '[analyses.total]\nmethod = "total_catch"\ncomponents = { all = "removals" }\n'
    toml += '[models.base]\nformat = "ss3"\nfile = "small.ss"\n'
    toml += 'data = [{ analysis = "total", block = "catch", fleet = 1 }]\n'
    write_project(tmp_path, toml, removals=REMOVALS)
    Project(tmp_path).run()
    assert (tmp_path / "small.ss").read_bytes() == OLD and b"45.359237" in (tmp_path / "out/base/small.ss").read_bytes()
    (tmp_path / "small.ss").write_bytes(OLD + b"# revised\n")
    Project(tmp_path).run()
    assert (tmp_path / "out/base/small.ss").read_bytes().endswith(b"# revised\n")


@needs_shared_data
@pytest.mark.parametrize("name", ["ss3_big_skate.dat", "ss3_vermilion.dat", "sedar55_vermilion_bam.dat"])
def test_an_empty_update_returns_a_real_file_byte_for_byte(update, name):
    assert update(REAL / name)[0] == (REAL / name).read_bytes()


@needs_shared_data
def test_a_real_files_rows_are_replaced_and_no_other_line_moves(update):
    old = (REAL / "ss3_big_skate.dat").read_bytes()
    data = (
        entry("survey", "index", "WCGBTS", group={"season": "fall"}),
        entry("sexes", "lengths", 1, partition="kept", month=7),
    )
    gone, came = differences(old, update(REAL / "ss3_big_skate.dat", *data)[0])
    assert {(len(row), row[2]) for row in gone} == {(5, 5), (80, 1)} and {row[4] for row in gone if len(row) > 5} == {2}
    assert came[0] == [2002, 7, 5, 2, log_se(0.5)] and came[1] == [2002, 7, 1, 1, 2, 2, 0.75, 0.25, *[0] * 72]


@needs_shared_data
@pytest.mark.parametrize(
    ("data", "line"),
    [
        (entry("total", "catch", "commercial handline landings vector"), 188),
        (entry("rec", "catch", "Observed Headboat landings"), 453),
        (entry("rec", "discards", "rHB Discards"), 585),
        (entry("survey", "index", "Headboat Index", group={"season": "fall"}), 443),
        (entry("comps", "ages", "age composition samples (year,age) from headboat"), 514),
    ],
)
def test_the_sections_of_a_real_bam_file_are_found(update, data, line):
    assert f"(line {line} of the old file)" in update(REAL / "sedar55_vermilion_bam.dat", data)[1]
