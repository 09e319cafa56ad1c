import threading
from functools import partial

import pandas as pd

from fishhouse.reports.document.blocks import FigureBlock
from fishhouse.reports.document.figure_cache import PNG_END, pictures
from fishhouse.reports.kit.names import Naming, naming

PAINTED = []


def paint(draw, width, height):
    PAINTED.append(height)
    return repr(draw()).encode() + PNG_END


def is_drawn(folder, draw, height=100.0, caption=""):
    before = len(PAINTED)
    figure = FigureBlock("Figure 1", "", caption, "", 468, height, "f.png", partial(paint, draw), True)
    assert dict(pictures([figure], folder)) == {"f.png": repr(draw()).encode() + PNG_END}
    return len(PAINTED) > before


def showing(values):
    frame = pd.DataFrame({"value": values})
    return lambda: frame.value.tolist()


def test_a_figure_is_drawn_again_only_when_what_it_shows_changes(tmp_path):
    assert is_drawn(tmp_path, showing([1.0, 2.0]))
    assert not is_drawn(tmp_path, showing([1.0, 2.0]), caption="Reworded.")
    assert is_drawn(tmp_path, showing([1.0, 2.0 + 1e-8]))
    assert is_drawn(tmp_path, showing([1.0, 2.0 + 1e-8]), height=120.0)
    assert is_drawn(tmp_path, lambda: 1)
    assert is_drawn(tmp_path, lambda: 2)
    with naming(Naming({"E": "the East"})):
        assert is_drawn(tmp_path, lambda: 2)
    assert len(list(tmp_path.iterdir())) == 1


def test_a_damaged_picture_or_an_unknown_value_is_drawn_afresh(tmp_path):
    is_drawn(tmp_path, showing([1]))
    next(tmp_path.iterdir()).write_bytes(b"cut off")
    assert is_drawn(tmp_path, showing([1]))
    lock = threading.Lock()
    assert [is_drawn(tmp_path, lambda: lock.locked()) for _ in range(2)] == [True, True]


def test_a_cache_that_cannot_be_written_stops_nothing(tmp_path):
    (tmp_path / "file").touch()
    assert is_drawn(tmp_path / "file" / "figures", showing([1]))
