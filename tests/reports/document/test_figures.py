import io

import numpy as np
import pytest
from PIL import Image

from fishhouse.reports.document import speedups
from fishhouse.reports.document.empty_panels import NOTHING
from fishhouse.reports.document.figures import painter, printed_size
from fishhouse.reports.kit.exhibits import Figure


def figure_of(draw, **more):
    return Figure(**{"key": "f", "caption": "A figure.", "source": (), "alt": "", "draw": draw} | more)


def painted(figure, simulated=False):
    return Image.open(io.BytesIO(painter(figure, simulated=simulated)(*printed_size(figure, simulated=simulated))))


def test_log_axes_have_plain_numbers_and_dollars_stay_text():
    drawn = []

    def draw(canvas):
        drawn.append(axes := canvas.subplots())
        axes.semilogy([0.1, 1000])
        axes.set_title(r"$\nosuch$")

    assert painted(figure_of(draw)).size == (1950, 1080)
    assert {"0.1", "1", "1,000"} <= {label.get_text() for label in drawn[0].get_yticklabels()}


def test_long_labels_stay_on_the_canvas():
    def draw(canvas):
        axes = canvas.subplots()
        for n in range(4):
            axes.plot([0, n], label=f"A fleet with a very long name of its own, number {n}")
        canvas.legend(loc="outside upper center", ncols=4)
        canvas.supylabel("Catch of a species with a long name, " * 4)
        axes.set_xlabel("Year of the survey, " * 12)

    pixels = np.asarray(painted(figure_of(draw)))
    assert all((edge == 255).all() for edge in (pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]))


def test_a_simulated_figure_says_so_above_its_canvas():
    figure = figure_of(lambda canvas: None)
    image = painted(figure, simulated=True)
    width, height = printed_size(figure, simulated=True)
    assert image.height / image.width == pytest.approx(height / width, rel=0.005)
    assert np.asarray(image)[: image.height - 1080].min() < 128


def test_a_tall_figure_leaves_room_for_its_caption():
    _, height = printed_size(figure_of(print, height_in=12, caption="Words of a caption. " * 30), simulated=False)
    assert height + 6 * 12.5 + 30 < 648


@pytest.mark.parametrize("plot", ["plot", "scatter", "bar", "fill_between"])
@pytest.mark.parametrize("shared", [True, False])
def test_a_panel_without_values_says_so_and_has_no_scale_of_its_own(plot, shared):
    panels = []

    def draw(canvas):
        panels.extend(canvas.subplots(1, 2, sharey=shared))
        for axes, values in zip(panels, ([np.nan, np.nan], [0, 0]), strict=True):
            getattr(axes, plot)([2001, 2002], values)
            axes.axhline(1)

    painted(figure_of(draw))
    empty, zeros = panels
    assert [text.get_text() for text in empty.texts] == [NOTHING]
    assert bool(empty.get_yticklabels()) == shared
    assert not zeros.texts
    assert zeros.get_xticklabels()


def test_measuring_panels_once_leaves_them_where_matplotlib_would(monkeypatch):
    places = []

    def draw(canvas):
        places.append(canvas)
        for n, axes in enumerate(canvas.subplots(2, 2).flat):
            axes.plot([1990, 2020], [0, 12.5 * 30**n])
            axes.set(title="A panel", ylabel="Catch")

    painted(figure_of(draw))
    monkeypatch.setattr(speedups, "measure_once", lambda canvas: None)
    painted(figure_of(draw))
    quick, usual = ([axes.get_position().extents for axes in canvas.axes] for canvas in places)
    assert np.array(quick) == pytest.approx(np.array(usual), abs=0.003)
