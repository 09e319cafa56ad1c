"""Panels without a value, as when all is withheld. Their default scale, 0 to 0.05, would read as a result near zero."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure as Canvas

NOTHING = "No values to show"


def mark_empty_panels(canvas: Canvas) -> None:
    """Say so in each, and take its scale away unless a panel with values has the same one."""
    filled = [axes for axes in canvas.axes if _has_values(axes)]
    for axes in canvas.axes:
        if axes in filled or not axes.axison:
            continue
        for line in axes.lines:
            line.set_visible(False)
        if not any(other.get_xlim() == axes.get_xlim() for other in filled):
            axes.tick_params(which="both", bottom=False, labelbottom=False)
        if not any(other.get_ylim() == axes.get_ylim() for other in filled):
            axes.tick_params(which="both", left=False, labelleft=False)
        axes.text(0.5, 0.5, NOTHING, transform=axes.transAxes, ha="center", va="center", style="italic")


def _has_values(axes: Axes) -> bool:
    """A reference line across the whole panel is no value."""
    if axes.images or axes.texts:
        return True
    shapes = [line.get_xydata() for line in axes.lines if line.get_transform() is axes.transData]
    shapes += [patch.get_patch_transform().transform(patch.get_path().vertices) for patch in axes.patches]
    for collection in axes.collections:
        if isinstance(collection, PathCollection):
            shapes.append(np.ma.filled(collection.get_offsets(), np.nan))
        else:
            shapes += [path.vertices for path in collection.get_paths()]
    return any(np.isfinite(points).all(axis=1).any() for points in shapes)
