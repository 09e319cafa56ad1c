import numpy as np
import pandas as pd
import pytest

from fishhouse.reports.document.cells import grid
from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.tables import YEAR, spread

LONG = pd.DataFrame(
    {
        "year": [2002, 2001, 2002, 2003],
        "season": ["SPRING", "FALL", "FALL", "FALL"],
        "n": [3, 1, 2, 4],
        "value": [912.34, 0.12345, np.nan, 5.0],
        "se": [48, 0.021, np.nan, np.nan],
        "withheld": [False, False, True, False],
    },
    index=[7, 5, 9, 1],
)


def wide(frame, *columns):
    marks = pd.DataFrame({"value": ["a"]}, index=[7])
    table = Table(key="t", caption="", source=(), frame=frame, columns=[YEAR, *columns], marks=marks)
    return {
        (field.group, field.header): [cell.text for cell in field.cells] for field in grid(spread(table, ["season"]))
    }


def test_values_marks_and_errors_move_together_and_groups_have_names():
    assert wide(LONG, Column("value", "Mean", error="se"), Column("n", "Tows")) == {
        ("", "Year"): ["2001", "2002", "2003"],
        ("Fall", "Mean"): ["0.123", "*", "5"],
        ("Fall", "Tows"): ["1", "2", "4"],
        ("Spring", "Mean"): ["–", "912a", "–"],
        ("Spring", "Tows"): ["–", "3", "–"],
    }


def test_a_categorical_column_orders_the_levels():
    frame = LONG.assign(season=pd.Categorical(LONG.season, ["WINTER", "SPRING", "FALL"]))
    assert list(wide(frame, Column("n", "Tows")))[1:] == [("Tows", "Spring"), ("Tows", "Fall")]


def test_no_cell_is_silently_overwritten():
    with pytest.raises(ValueError, match="several rows for one cell"):
        wide(LONG.assign(year=2001), Column("n", "Tows"))
