"""What a page can hold: its size, and the characters that every format can print."""

import re

# The room inside the margins of a US Letter page, as (width, height) in points. paper.css has the same margins.
PORTRAIT = (468.0, 648.0)
LANDSCAPE = (684.0, 496.8)

UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """One line, without the control characters that Word files and workbooks cannot hold."""
    return re.sub(r"[ \t\r\n]+", " ", UNPRINTABLE.sub(" ", text)).strip(" ")
