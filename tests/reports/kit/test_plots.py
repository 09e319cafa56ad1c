import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure as Canvas

from fishhouse.reports.kit.histograms import Curve, Histogram, Labels, histogram_figures
from fishhouse.reports.kit.plots import by_year, log_ticks


def drawn(figure):
    canvas = Canvas(figsize=(6.5, figure.height_in))
    figure.draw(canvas)
    return canvas.axes[0]


@pytest.mark.parametrize("limits", [(5.1, 5.3), (2.2, 10.5), (0.11, 0.9), (90, 48_000), (1e-6, 1e9)])
def test_a_log_axis_has_at_least_three_ticks(limits):
    ticks = log_ticks(*limits)
    assert len(ticks) >= 3
    assert limits[0] <= min(ticks) < max(ticks) <= limits[1]


def test_a_series_keeps_its_look_in_a_panel_that_lacks_the_one_before():
    series = pd.DataFrame({"year": [2000, 2001], "value": [1, 2]})
    full, lacking = Canvas().subplots(2)
    for axes, first in ((full, series), (lacking, series[:0])):
        by_year(axes, first, label="Age 0")
        by_year(axes, series, label="Age 1")
    assert full.lines[-1].get_color() == lacking.lines[-1].get_color()
    assert lacking.get_legend_handles_labels()[1] == ["Age 1"]


def test_bars_are_as_tall_as_their_values_and_rows_are_shared_evenly_among_pages():
    ages, values = range(3), np.array([10.0, 40, 50])
    left, right = Curve("Key", ages, values, errors=[values / 10]), Curve("Curve", ages, values * np.nan)
    panels = [Histogram("2000", [left]), Histogram("", [right])] * 11
    labels = Labels("Age", "Fish", headers=["Left", "Right"], categories=["0", "1", "2+"])
    first, second = histogram_figures(panels, labels, key="bars", caption="Bars.", source=[])
    axes = drawn(first)
    heights = np.array([np.ptp(bar.vertices[:, 1]) for bar in axes.collections[0].get_paths()])
    assert heights / heights[0] == pytest.approx(np.tile([1, 4, 5], 6))
    assert [text.get_text() for text in axes.texts].count("No estimate") == 6
    assert "2000: Key peaks at 2+. Curve has no estimate." in first.alt
    assert second.continues == "bars"


@pytest.mark.parametrize(("class_width", "share"), [(10, 0), (0, 0.5)])
def test_a_tick_is_at_the_edge_of_its_class_or_the_centre_of_its_bin(class_width, share):
    panels = [Histogram("2000", [Curve("", [100, 110, 120], [1, 2, 3])])]
    [figure] = histogram_figures(panels, Labels("x", "y", class_width=class_width), key="k", caption="", source=[])
    axes = drawn(figure)
    [tick] = [text.get_position()[0] for text in axes.texts if text.get_text() == "110"]
    bar = axes.collections[0].get_paths()[1].vertices[:, 0]
    assert tick == pytest.approx(bar.min() + share * np.ptp(bar))
