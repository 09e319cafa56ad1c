import numpy as np
import pandas as pd
import pytest

from fishhouse.reports.document import cells
from fishhouse.reports.document.fonts import ems
from fishhouse.reports.document.layout import PADDING, lay_out
from fishhouse.reports.document.page import LANDSCAPE, PORTRAIT
from fishhouse.reports.kit.exhibits import Column, Table


def parts_of(frame, columns):
    return lay_out(cells.grid(Table(key="t", caption="", source=(), frame=frame, columns=columns)))


def composition(years, bins, group=lambda n: ""):
    frame = pd.DataFrame(0.123, range(years), [str(n) for n in range(bins)]).assign(year=range(1980, 1980 + years))
    columns = [Column(str(n), str(n), 3, group(n)) for n in range(bins)]
    return parts_of(frame, [Column("year", "Year", label=True), *columns])


def test_a_table_shrinks_then_turns_then_splits():
    shapes = [composition(40, bins) for bins in (5, 16, 22, 90)]
    assert [len(parts) > 1 for parts in shapes] == [False, False, False, True]
    assert [parts[0].landscape for parts in shapes[:3]] == [False, False, True]
    assert shapes[0][0].size == 10 > shapes[1][0].size
    assert all(part.size >= 8 and part.pages < 1 for part in shapes[3])


def test_split_parts_repeat_the_labels_and_keep_groups_together():
    parts = composition(40, 90, group=lambda n: f"Age {n // 3}")
    assert all(part.fields[0].header == "Year" for part in parts)
    assert [field.header for part in parts for field in part.fields[1:]] == [str(n) for n in range(90)]
    assert all(span == 3 for part in parts for _, span in part.groups[1:])


def test_a_few_rows_do_not_get_a_landscape_page():
    assert not any(part.landscape for part in composition(3, 22))


def test_a_long_path_stays_beside_its_hash():
    frame = pd.DataFrame({"source": ["trips"], "file": ["folder/" * 20], "hash": ["a0" * 32]})
    [part] = parts_of(frame, [Column(name, name, label=name == "source") for name in frame])
    assert len(part.fields) == 3


@pytest.mark.parametrize("seed", range(25))
def test_any_table_fits_the_page_and_every_number_fits_its_column(seed):
    rng = np.random.default_rng(seed)

    def text():
        return " ".join("W" * rng.choice([2, 6, 12, 150], p=[0.4, 0.4, 0.18, 0.02]) for _ in range(rng.integers(1, 9)))

    frame, columns = {}, []
    for n in range(rng.integers(1, 50)):
        frame[str(n)] = [text() for _ in range(12)] if rng.random() < 0.2 else rng.normal(size=12) * 10 ** (n % 11)
        columns.append(Column(str(n), text(), group=text() if rng.random() < 0.2 else "", label=n < seed % 4))
    parts = parts_of(pd.DataFrame(frame), columns)
    assert {field.header for part in parts for field in part.fields} == {column.header for column in columns}
    for part in parts:
        assert sum(part.widths) <= (LANDSCAPE if part.landscape else PORTRAIT)[0] + 1e-9
        assert part.size >= 8
        for field, width in zip(part.fields, part.widths, strict=True):
            widest = max(ems(cell.text) + cell.inset for cell in field.cells)
            assert not field.numeric or (widest + 2 * PADDING) * part.size <= width
