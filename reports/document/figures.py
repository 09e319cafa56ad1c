"""Figures as pictures: each is drawn once, at print quality, for all formats."""

import textwrap
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from matplotlib import style, ticker
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Canvas
from PIL import Image, ImageDraw

from fishhouse.common.progress import log
from fishhouse.reports.document import fonts, speedups
from fishhouse.reports.document.blocks import SIMULATED
from fishhouse.reports.document.empty_panels import mark_empty_panels
from fishhouse.reports.document.page import PORTRAIT
from fishhouse.reports.kit.exhibits import Exhibit, Figure

Draw = Callable[[Canvas], None]

DPI = 300
STYLE = Path(__file__).with_suffix(".mplstyle")
STAMP_SHARE = 0.022  # the height of the strip that says "simulated", as a share of the picture's width
CAPTION_SIZE, CAPTION_LINE, HEADING_ROOM = 10, 12.5, 62


@dataclass(frozen=True, kw_only=True)
class Picture(Exhibit):
    """A figure that the author made elsewhere, with its width in points."""

    alt: str
    image: Image.Image
    width: float


def printed_size(figure: Figure | Picture, *, simulated: bool) -> tuple[float, float]:
    """Width and height in points, reduced if need be to share a page with the caption and a heading."""
    if isinstance(figure, Picture):
        width, height = figure.width, figure.width * figure.image.height / figure.image.width
    else:
        width, height = PORTRAIT[0], 72 * figure.height_in
    height += width * STAMP_SHARE * simulated
    lines = 1 + (fonts.ems(figure.caption) + 6) * CAPTION_SIZE * 1.05 // PORTRAIT[0]
    room = max(PORTRAIT[1] - HEADING_ROOM - lines * CAPTION_LINE, PORTRAIT[1] / 2)
    if isinstance(figure, Figure):
        return width, min(height, room)
    scale = min(1.0, PORTRAIT[0] / width, room / height)
    return width * scale, height * scale


def painter(figure: Figure | Picture, *, simulated: bool) -> Callable[[float, float], bytes]:
    """The function that makes a figure's RGB PNG at a printed size, which is slow and so is called last."""
    return partial(_paint, figure.key, figure.image if isinstance(figure, Picture) else figure.draw, simulated)


def _paint(key: str, shown: Image.Image | Draw, simulated: bool, width: float, height: float) -> bytes:
    size = width / 72, (height - width * STAMP_SHARE * simulated) / 72
    with speedups.collecting_once():
        image = shown if isinstance(shown, Image.Image) else _drawn(key, shown, size)
    image = _stamped(image) if simulated else image
    return speedups.png(image, 72 * image.width / width)


def _drawn(key: str, draw: Draw, size: tuple[float, float]) -> Image.Image:
    typefaces = {"font.family": [fonts.families()[0], "DejaVu Sans"]}
    with style.context(["default", STYLE, typefaces]), warnings.catch_warnings(record=True) as complaints:
        canvas = Canvas(figsize=size, dpi=DPI)
        raster = FigureCanvasAgg(canvas)
        draw(canvas)
        canvas.set_size_inches(size)
        mark_empty_panels(canvas)
        _plain_log_ticks(canvas)
        _fit_labels(canvas)
        _pin_empty_labels(canvas)
        speedups.measure_once(canvas)
        raster.draw()
    for complaint in dict.fromkeys(str(complaint.message) for complaint in complaints):
        log.warning("Figure %s: %s", key, complaint)
    return Image.frombuffer("RGBA", raster.get_width_height(), raster.buffer_rgba(), "raw", "RGBA", 0, 1).convert("RGB")


def _fit_labels(canvas: Canvas) -> None:
    """Wrap the labels and legends that users' long names would push off the canvas."""
    labels = [label for axes in canvas.axes for label in (axes.xaxis.label, axes.yaxis.label, axes.title)]
    for label in (*canvas.texts, *labels):
        room = 0.85 * 72 * canvas.get_size_inches()[int(label.get_rotation() == 90)]
        words = label.get_text()
        length = fonts.ems(words) * float(label.get_fontsize())
        if length > room and "\n" not in words:
            label.set_text(textwrap.fill(words, max(int(len(words) * room / length), 10)))
    for legend in canvas.legends:
        for _ in range(5):
            if legend.get_window_extent().width > 0.98 * canvas.bbox.width:
                for entry in legend.get_texts():
                    words = entry.get_text()
                    longest = max(map(len, words.split("\n")))
                    entry.set_text(textwrap.fill(words, max(int(0.7 * longest), 18)))


def _pin_empty_labels(canvas: Canvas) -> None:
    """Matplotlib would measure every tick several times to find a place for an axis label that says nothing."""
    for axis in (axis for axes in canvas.axes for axis in (axes.xaxis, axes.yaxis)):
        if not axis.get_label_text():
            axis.set_label_coords(0.5, 0.5)


class _PlainLogFormatter(ticker.LogFormatterSciNotation):
    """Labels the ticks that matplotlib would, but in plain numbers: its own labels are TeX, which is turned off."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        if not super().__call__(x, pos):
            return ""
        return self.fix_minus(f"{x:,.0f}" if 1000 <= abs(x) < 1e9 else f"{x:g}")


def _plain_log_ticks(canvas: Canvas) -> None:
    for axis in (axis for axes in canvas.axes for axis in (axes.xaxis, axes.yaxis)):
        if isinstance(axis.get_major_formatter(), ticker.LogFormatterMathtext):
            axis.set_major_formatter(_PlainLogFormatter())
        if isinstance(axis.get_minor_formatter(), ticker.LogFormatterMathtext):
            axis.set_minor_formatter(_PlainLogFormatter(labelOnlyBase=False))


def _stamped(image: Image.Image) -> Image.Image:
    """The picture below a strip that says its data are simulated, so that a copy says so too."""
    if image.width < 1000:  # too few pixels for small type
        image = image.resize((1000, max(1, round(1000 * image.height / image.width))), Image.Resampling.LANCZOS)
    strip = round(image.width * STAMP_SHARE)
    stamped = Image.new("RGB", (image.width, image.height + strip), "white")
    stamped.paste(image, (0, strip))
    face = fonts.face(round(0.68 * strip))
    ImageDraw.Draw(stamped).text((image.width - strip // 3, 0), SIMULATED, fill="#555555", font=face, anchor="ra")
    return stamped
