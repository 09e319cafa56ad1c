"""Files that are read together keep their own names, lines and columns."""

import pytest

from fishhouse.etl.sources import raw
from tests.etl.sources.loading import load, refusal

FILES = {
    "a.csv": "n,x\n1,p\n2,q\n",
    "b.csv": "\ufeffn,x\r\n3,r\r\n",
    "c.csv": "x,n\ns,4\n",
    "d.csv": "A title\nx,n\nt,5\n",
    "e.csv": "x;n\nu;6\n",
    "f.csv": "n,x\n7,v\n8,w\n9,x\n",
    "g.csv": "n,x\n10,y\n",
}
PLACES = [("a", 2), ("a", 3), ("b", 2), ("c", 2), ("d", 3), ("e", 2), ("f", 2), ("f", 3), ("f", 4), ("g", 2)]
ROWS = [(f"{file}.csv", line, str(n + 1), "pqrstuvwxy"[n]) for n, (file, line) in enumerate(PLACES)]
LOCATED = "SELECT _file, _line, n, x FROM raw.s"


@pytest.mark.parametrize(("scans", "lines"), [(24, 1000), (2, 1000), (24, 3)])
def test_every_row_keeps_its_place_however_the_files_are_batched(tmp_path, monkeypatch, scans, lines):
    monkeypatch.setattr(raw, "BATCH_SCANS", scans)
    monkeypatch.setattr(raw, "BATCH_LINES", lines)
    assert load(tmp_path, FILES).sql(LOCATED) == ROWS


def test_a_blank_or_bad_line_in_one_file_shifts_no_other(tmp_path):
    spaced = load(tmp_path, FILES | {"f.csv": "n,x\n7,v\n\n8,w\n9,x\n"}).sql(LOCATED)
    assert spaced == [*ROWS[:7], ("f.csv", 4, "8", "w"), ("f.csv", 5, "9", "x"), ROWS[9]]
    assert "f.csv, line 3" in refusal(tmp_path, FILES | {"f.csv": "n,x\n7,v\n8,w,w\n9,x\n"})


def test_files_that_differ_only_in_their_last_column_are_no_copies(tmp_path):
    files = {f"{name}.csv": f"a,b,c,d,e,f\n1,2,3,4,5,{last}\n" for name, last in zip("pqr", (6, 7, 8), strict=True)}
    assert load(tmp_path, files).column("f") == [6, 7, 8]
    said = refusal(tmp_path, files | {"r.csv": files["p.csv"]})
    assert "r.csv holds the same data as p.csv" in said and "q.csv" not in said


def test_a_column_of_long_numbers_still_has_each_odd_value_seen(tmp_path):
    serials = "n\n1234567\n7654321\n{}\n"
    assert load(tmp_path, serials.format(9999999), na=[9999999]).column("n") == [1234567, 7654321, None]
    assert load(tmp_path, serials.format(" 12.5")).column("n") == [1234567, 7654321, 12.5]
