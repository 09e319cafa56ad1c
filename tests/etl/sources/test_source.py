"""The [sources.NAME] table, layouts, and finding files."""

import hashlib

import pytest
from pydantic import ValidationError

from fishhouse.common.errors import DataError
from fishhouse.etl.sources import layouts
from fishhouse.etl.sources.extracts import find_extracts
from fishhouse.etl.sources.source import Source

LAYOUT = """
kind = "fish"
na = ["UNK"]
columns = { length_mm = "LEN", gear = "GEAR_NAME" }
derive = { region = "upper(state)", fleet = "'all'" }
"""


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"kind": "tow"}, 'Did you mean "tows"'),
        ({"kind": "series"}, "Unknown kind"),
        ({"colums": {}}, 'Did you mean "columns"'),
        ({"columns": {"lenght_mm": "L"}}, 'Did you mean "length_mm"'),
        ({"columns": {"year": ["A", "B"]}}, "only an id or a code"),
        ({"units": {"length_mm": "lb"}}, 'length_mm cannot be in "lb"'),
        ({"units": {"weight_kg": "lbs"}}, 'Did you mean "lb"'),
        ({"units": {"age": "mm"}}, "not a column with a unit"),
        ({"repeats": "sum"}, "trip_catch, tow_catch"),
        ({"encoding": "base64"}, "Unknown encoding"),
        ({"delimiter": ",,"}, "one character"),
        ({"date_format": "MM/DD/YYYY"}, "% codes"),
        ({"derive": {"_line": "1"}}, "cannot be named"),
        ({"layout": "../kinds"}, "Unknown layout"),
    ],
)
def test_mistakes_are_found_without_the_files(keys, said):
    with pytest.raises(ValidationError, match=said):
        Source(**{"kind": "fish", "files": "a.csv"} | keys)


def test_the_users_keys_are_laid_over_the_layout(tmp_path, monkeypatch):
    (tmp_path / "port.toml").write_text(LAYOUT)
    monkeypatch.setattr(layouts, "FOLDER", tmp_path)
    source = Source(layout="port", files="a.csv", na=-9, columns={"length_mm": "L", "region": "ZONE"})
    assert (source.kind, source.na, source.derive) == ("fish", ["UNK", "-9"], {"fleet": "'all'"})
    assert source.columns == {"length_mm": ["L"], "gear": ["GEAR_NAME"], "region": ["ZONE"]}


def test_files_are_found_once_in_order_whatever_their_names(tmp_path):
    folder = tmp_path / "my [data]"
    (folder / "in [1]").mkdir(parents=True)
    for name in ["b.csv", "a 'x' [2].csv", "~$b.csv", ".b.csv"]:
        (folder / "in [1]" / name).write_text(name)
    source = Source(kind="table", files=["in [1]\\b.csv", "in [1]/*.csv", "in [1]/a 'x' [2].csv"])
    first, second = find_extracts("s", source, folder)
    assert (first.label, second.label) == ("in [1]/a 'x' [2].csv", "in [1]/b.csv")
    assert (second.sha256, second.bytes) == (hashlib.sha256(b"b.csv").hexdigest(), 5)


@pytest.mark.parametrize(
    ("pattern", "said"),
    [("data/tow.csv", 'Did you mean "data/tows.csv"'), ("data", "It is a folder"), ("data/*.txt", "cannot be opened")],
)
def test_a_file_that_is_not_there_is_named(tmp_path, pattern, said):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "tows.csv").touch()
    (tmp_path / "data" / "broken link.txt").symlink_to(tmp_path / "gone")
    with pytest.raises(DataError, match=said):
        find_extracts("s", Source(kind="table", files=pattern), tmp_path)
