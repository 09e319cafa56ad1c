import math
from decimal import Decimal

import pandas as pd
import pytest

from fishhouse.reports.document import cells
from fishhouse.reports.document.fonts import ems
from fishhouse.reports.kit.exhibits import Column, Table


def column_of(values, marks=None, withheld=None, **column):
    frame = pd.DataFrame({"x": values} | ({"withheld": withheld} if withheld else {}))
    marks = pd.DataFrame({"x": marks}) if marks else None
    table = Table(key="t", caption="", source=(), frame=frame, columns=[Column("x", "X", **column)], marks=marks)
    return table, cells.grid(table)[0]


@pytest.mark.parametrize(
    ("values", "column", "expected"),
    [
        ([1234.5678, -0.004, -2.0], {"digits": 2}, ["1,234.57", "0.00", "−2.00"]),
        ([24426.0, 0.0, None], {}, ["24,426", "0", "–"]),
        ([1.23456, 12.3456, 0.98765], {}, ["1.23", "12.35", "0.99"]),
        ([0.5, 1.25], {}, ["0.50", "1.25"]),
        ([512.345, 0.21234, 1.2345e-8], {}, ["512", "0.212", "1.23×10⁻⁸"]),
        ([1999.0, None], {"label": True}, ["1999", "–"]),
        ([12.5, 1000], {"label": True}, ["12.5", "1000.0"]),
        ([2**60 + 1], {"label": True}, ["1152921504606846977"]),
        ([math.inf, 1.0], {}, ["–", "1"]),
        (pd.array([1, None], dtype="Int64"), {}, ["1", "–"]),
        ([Decimal("1.50"), "n/a"], {}, ["1.5", "n/a"]),
        ([True, False], {}, ["yes", "no"]),
        (pd.to_datetime(["2001-02-03", None]), {}, ["2001-02-03", "–"]),
        (["a\x00b\nc", None], {}, ["a b c", "–"]),
    ],
)
def test_values_are_printed(values, column, expected):
    assert [cell.text for cell in column_of(values, **column)[1].cells] == expected


def test_marks_follow_values_and_replace_dashes_but_never_hide_withholding():
    table, field = column_of([1.0, None, None, None], ["a", "b", "a", ""], [False, False, True, False])
    assert [cell.text for cell in field.cells] == ["1a", "b", "*", "–"]
    assert cells.note(table, (field,)) == "* Withheld as confidential."


def test_the_withheld_mark_is_explained_when_a_method_has_turned_it_into_a_mark():
    table, field = column_of([1.0, None], ["", "*"])
    assert cells.note(table, (field,)) == "* Withheld as confidential."


def test_decimal_points_line_up_whatever_follows_them():
    _, field = column_of(["12.5", "3.125", "<0.001", "1,000.5"], ["†", "", "", ""])
    tails = [ems(cell.text[cell.text.index(".") :]) + cell.inset for cell in field.cells]
    assert field.numeric
    assert max(tails) - min(tails) < 0.011


@pytest.mark.parametrize(
    ("lower", "expected"),
    [
        ([0.8312, 0.2141, 1.5], ["0.83", "1.98", "4.40"]),
        ([0.8312, 0.0041, 1.5], ["0.831", "1.981", "4.401"]),
        ([8.312e-5, 2.141e-5, 1.5e-4], ["8.31×10⁻⁵", "1.98", "4.40"]),
    ],
)
def test_columns_of_one_quantity_share_their_decimals_unless_their_sizes_are_far_apart(lower, expected):
    frame = pd.DataFrame({"lci": lower, "value": [1.9812, 3.0812, 6.6612], "uci": [4.4012, 8.3112, 17.0212]})
    columns = [Column(name, name, quantity="catch") for name in frame]
    fields = cells.grid(Table(key="t", caption="", source=(), frame=frame, columns=columns))
    assert [field.cells[0].text for field in fields] == expected
