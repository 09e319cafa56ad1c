"""The styles of a Word file. They follow paper.css, and let an author restyle the whole paper at once."""

from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.shared import Pt, RGBColor
from docx.styles.style import ParagraphStyle

from fishhouse.reports.document.layout import ROW_HEIGHT
from fishhouse.reports.document.page import PORTRAIT

TYPEFACE = "Times New Roman"  # has the same widths as Liberation Serif, and is wherever Word is
RED = RGBColor(0xA0, 0x20, 0x20)

# name: (size, space before, space after, features), in points
STYLES = {
    "Normal": (11, 0, 7, ""),
    "Title": (18, 58, 32, "bold centred"),
    "Subtitle": (14, 0, 14, "centred"),
    "Simulated": (11, 22, 0, "bold centred red"),
    "Notice": (11, 86, 32, "italic centred"),
    "Opening Title": (14, 0, 10, "bold centred"),
    "Byline": (11, 0, 7, "centred"),
    "Affiliation": (10, 0, 0, "centred"),
    "Heading 1": (14, 18, 6, "bold leads"),
    "Heading 2": (12, 12, 4, "bold leads"),
    "Heading 3": (11, 12, 4, "bold italic leads"),
    "Heading 4": (11, 12, 4, "italic leads"),
    "TOC Heading": (14, 18, 6, "bold leads"),
    "toc 1": (10, 0, 0, "tabbed"),
    "toc 2": (10, 0, 0, "tabbed indented"),
    "List Paragraph": (11, 0, 4, ""),
    "Equation": (11, 4, 10, "centred"),
    "Quote": (11, 0, 7, "indented"),
    "Code": (10, 0, 7, "indented"),
    "Bibliography": (11, 0, 4, "hanging"),
    "Caption": (10, 0, 4, ""),
    "Figure": (10, 10, 4, "centred leads"),
    "Table Note": (8.5, 4, 0, ""),
    "Header": (9, 0, 0, ""),
    "Footer": (10, 0, 0, "centred"),
}


def define_styles(file: WordFile) -> None:
    for name, (size, before, after, features) in STYLES.items():
        style = _blank_style(file, name, size)
        style.font.bold, style.font.italic = "bold" in features, "italic" in features
        shape = style.paragraph_format
        shape.space_before, shape.space_after = Pt(before), Pt(after)
        shape.line_spacing = 1.15 if size == 11 else 1.0
        shape.keep_with_next = "leads" in features
        shape.alignment = WD_ALIGN_PARAGRAPH.CENTER if "centred" in features else WD_ALIGN_PARAGRAPH.LEFT
        shape.left_indent = Pt(24 if "indented" in features or "hanging" in features else 0)
        shape.first_line_indent = Pt(-24 if "hanging" in features else 0)
        _decorate(style, features)


def table_style(file: WordFile, size: float) -> str:
    """The id of the style for cells in type of some size."""
    size = max(int(2 * size) / 2, 1)  # Word has half points
    name = f"Table Text {size:g}"
    if name not in file.styles:
        shape = _blank_style(file, name, size).paragraph_format
        shape.space_after, shape.line_spacing = Pt(0), Pt(size * ROW_HEIGHT)
    return str(file.styles[name].style_id)


def _blank_style(file: WordFile, name: str, size: float) -> ParagraphStyle:
    """A style without the theme's typeface, colour and borders. A heading keeps its level in the outline."""
    if name not in file.styles:
        known_to_word = name.startswith(("toc ", "Bibliography"))
        file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, known_to_word).base_style = file.styles["Normal"]
    style: ParagraphStyle = file.styles[name]
    for setting in style.element.xpath("w:rPr | w:pPr/*[not(self::w:outlineLvl)]"):
        setting.getparent().remove(setting)
    style.font.name, style.font.size = TYPEFACE, Pt(size)
    return style


def _decorate(style: ParagraphStyle, features: str) -> None:
    if "red" in features.split():
        style.font.color.rgb = RED
    if "tabbed" in features:
        style.paragraph_format.tab_stops.add_tab_stop(Pt(PORTRAIT[0]), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
