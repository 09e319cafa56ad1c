"""Quicker ways to do what costs most in making a figure, with the same result."""

import gc
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.transforms import Bbox
from PIL import Image

INCHES_PER_METRE = 39.3701


@contextmanager
def collecting_once() -> Iterator[None]:
    """A figure is many thousand objects that all live until it is done, so looking for garbage meanwhile is in vain."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.collect(0)
            gc.enable()


def measure_once(canvas: Canvas) -> None:
    """Matplotlib lays a figure out twice. A plain panel whose ticks stay the same needs the same margins again."""
    for axes in canvas.axes:
        if axes.get_aspect() == "auto" and not (axes.get_legend() or axes.texts or axes.child_axes):
            axes.get_tightbbox = _Measure(axes)  # type: ignore[method-assign]


class _Measure:
    def __init__(self, axes: Axes) -> None:
        self._axes, self._measure = axes, axes.get_tightbbox
        self._margins: dict[str, Any] = {}

    def __call__(self, *arguments: Any, **options: Any) -> Bbox | None:
        axes = self._axes
        key = repr([options, *(list(axis.get_majorticklocs()) for axis in (axes.xaxis, axes.yaxis))])
        if key not in self._margins:
            if (box := self._measure(*arguments, **options)) is None:
                return None
            self._margins[key] = box.get_points() - axes.bbox.get_points()
        return Bbox(axes.bbox.get_points() + self._margins[key])


def png(image: Image.Image, dpi: float) -> bytes:
    """An RGB image as a PNG file. Pillow tries five filters on each row, which gains nothing on a white ground."""
    rows = np.zeros((image.height, 1 + 3 * image.width), np.uint8)
    rows[:, 1:] = np.asarray(image).reshape(image.height, -1)
    per_metre = round(dpi * INCHES_PER_METRE)
    chunks = (
        b"IHDR" + struct.pack("!IIBBBBB", image.width, image.height, 8, 2, 0, 0, 0),
        b"pHYs" + struct.pack("!IIB", per_metre, per_metre, 1),
        b"IDAT" + zlib.compress(rows.data, 3),
        b"IEND",
    )
    framed = (struct.pack("!I", len(chunk) - 4) + chunk + struct.pack("!I", zlib.crc32(chunk)) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
