"""The paper's typeface, and how wide text is in it."""

import unicodedata
from functools import cache

from matplotlib import font_manager
from PIL import ImageFont

FAMILIES = ("Liberation Serif", "Times New Roman", "DejaVu Serif")  # as in paper.css; the last comes with matplotlib


@cache
def families() -> list[str]:
    """Those of our typefaces that this machine has, best first."""
    installed = set(font_manager.get_font_names())
    return [family for family in FAMILIES if family in installed]


@cache
def face(size: int, *, bold: bool = False) -> ImageFont.FreeTypeFont:
    """The best typeface at a size in pixels."""
    wanted = font_manager.FontProperties(family=families()[0], weight="bold" if bold else "normal")
    return ImageFont.truetype(str(font_manager.findfont(wanted)), size)


def ems(text: str, *, bold: bool = False) -> float:
    """The width of one line of text, in multiples of the font size."""
    return sum(_advance(character, bold) for character in text)


@cache
def _advance(character: str, bold: bool) -> float:
    if unicodedata.east_asian_width(character) in "WF":  # set in some other typeface
        return 1.2
    return face(1000, bold=bold).getlength(character) / 1000
