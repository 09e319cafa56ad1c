from dataclasses import replace

from fishhouse.reports.document.blocks import FigureBlock, plain
from fishhouse.reports.document.pagination import fitted
from tests.reports.toy_papers import document_of


def heights(folder, *given, redrawn=True):
    """The heights of figures that follow one which fills a page."""
    figures = [FigureBlock("Figure 1", "", plain("A."), "", 468, one, "", print, redrawn) for one in (620, *given)]
    document = replace(document_of(folder), title=plain("A long title. " * 60), body=figures)
    return [figure.height for figure in fitted(document).body[1:]]


def test_figures_that_share_a_page_are_left_alone(tmp_path):
    assert heights(tmp_path, 260, 260, 560) == [260, 260, 560]


def test_a_figure_shrinks_to_join_a_half_empty_page(tmp_path):
    first, second = heights(tmp_path, 220, 450)
    assert first == 220
    assert 0.66 * 450 < second < 648 - 220 - 2 * 16.5 - 18


def test_a_lone_figure_grows_if_the_next_needs_a_page_but_a_picture_does_not(tmp_path):
    first, second = heights(tmp_path, 260, 600)
    assert first > 0.55 * 648
    assert second == 600
    assert heights(tmp_path, 260, 600, redrawn=False) == [260, 600]
