"""Markdown to blocks, and the shield that keeps a template's values from being read as Markdown.

A value's digits and punctuation travel as private-use characters and are put back after parsing. Unlike backslashes,
that works inside code and equations too. Links to exhibits and references travel the same way, so they pass unharmed
through any filter.
"""

import re
import string
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode as Node
from mdit_py_plugins.dollarmath import dollarmath_plugin

from fishhouse.reports.document import cells, layout
from fishhouse.reports.document.blocks import Block, Heading, Listing, Paragraph, Span, TableBlock, Text, words
from fishhouse.reports.document.equations import typeset
from fishhouse.reports.document.page import UNPRINTABLE, printable
from fishhouse.reports.kit.exhibits import Column, Table

SHIELDED = {ord(character): 0xF0000 + ord(character) for character in string.punctuation + string.digits}
RESTORED = {private: chr(code) for code, private in SHIELDED.items()}
RESTORED_IN_TEX = RESTORED | {SHIELDED[ord(character)]: "\\" + character for character in "#$%_{}"}
RESTORED_IN_TEX |= {SHIELDED[ord(",")]: "{,}", SHIELDED[ord("\\")]: r"\backslash ", SHIELDED[ord("^")]: r"\wedge "}

LINK = re.compile("\ue000([a-zA-Z0-9_]+)\ue001([^\ue000-\ue002]*)\ue002")
OMITTED = "\ue003"
SEPARATOR = r"(?:[,;]\s+(?:and\s+)?|\s+and\s+)"
PARSER = (
    MarkdownIt("commonmark", {"html": False})
    .enable("table")
    .disable("code")  # templates indent their text
    .use(dollarmath_plugin, allow_labels=False, allow_space=False, allow_digits=False, double_inline=True)
)


class MarkdownError(ValueError):
    """Something in the text that cannot be printed. `source` is how it was written."""

    def __init__(self, source: str, problem: str) -> None:
        super().__init__(problem)
        self.source = source


def shield(text: str) -> str:
    """Text that Markdown will leave as it is."""
    return re.sub(r"[ \t\r\n]+", " ", UNPRINTABLE.sub(" ", text)).translate(SHIELDED)


def link(text: str, anchor: str) -> str:
    """Text that will become a link within the paper."""
    return f"\ue000{anchor}\ue001{text}\ue002"


def parse(markdown: str) -> list[Block]:
    """The blocks of some Markdown. HTML in it is only text."""
    source = _without_omitted(UNPRINTABLE.sub(" ", markdown))
    return [block for node in Node(PARSER.parse(source)).children for block in _blocks(node)]


def parse_line(markdown: str) -> Text:
    """The text of one paragraph of Markdown."""
    return _text(Node(PARSER.parseInline(printable(markdown))))


def _without_omitted(markdown: str) -> str:
    """Make references to exhibits that were left out read well: in parentheses they vanish."""
    markdown = re.sub(rf"\([^()]*{OMITTED}[^()]*\)", _tidied_aside, markdown)
    markdown = re.sub(rf"\s*\((?:see\s+(?:also\s+)?)?{OMITTED}\)", "", markdown)
    markdown = re.sub(rf"(\A\s*|\n\n\s*|[.?!]\s+){OMITTED}", r"\1An exhibit not shown here", markdown)
    return markdown.replace(OMITTED, "an exhibit not shown here")


def _tidied_aside(aside: re.Match[str]) -> str:
    text = re.sub(rf"{SEPARATOR}(?:see\s+)?{OMITTED}(?=[,;)]|\s+and\s)", "", aside[0])
    return re.sub(rf"^(\((?:see\s+)?){OMITTED}{SEPARATOR}", r"\1", text)


def _blocks(node: Node) -> Iterator[Block]:
    match node.type:
        case "heading":
            yield Heading(int(node.tag[1]), _text(node))
        case "paragraph":
            yield from _paragraphs(node.children[0])
        case "math_block":
            yield _display(node)
        case "fence":
            yield Paragraph((Span(node.content.translate(RESTORED).rstrip(), code=True),), "code")
        case "bullet_list" | "ordered_list":
            items = tuple(tuple(block for child in item.children for block in _blocks(child)) for item in node.children)
            yield Listing(items, int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None)
        case "blockquote":
            for block in (block for child in node.children for block in _blocks(child)):
                yield replace(block, style="quote") if isinstance(block, Paragraph) and block.style == "body" else block
        case "table":
            yield _table(node)


def _display(node: Node) -> Paragraph:
    return Paragraph(_equation(node, display=True), "equation")


def _equation(node: Node, *, display: bool = False) -> Text:
    tex = " ".join(node.content.translate(RESTORED_IN_TEX).split())
    try:
        return typeset(tex, display=display)
    except ValueError as error:
        raise MarkdownError(tex, f"The equation ${tex}$ cannot be typeset. {error}.") from None


def _paragraphs(inline: Node) -> Iterator[Paragraph]:
    """A paragraph, broken at each $$ equation."""
    text: list[Span] = []
    for node in [*inline.children, None]:
        if node is not None and node.type != "math_inline_double":
            text += _spans(node, Span(""))
            continue
        if words(tuple(text)).strip(" .,;"):
            yield Paragraph(_joined(text))
        if node is not None:
            yield _display(node)
        text = []


def _table(node: Node) -> TableBlock:
    headers, *rows = [[words(_text(cell)) for cell in row.children] for part in node.children for row in part.children]
    columns = [Column(str(place), header, label=place == 0) for place, header in enumerate(headers)]
    frame = pd.DataFrame(rows, columns=[column.name for column in columns])
    grid = cells.grid(Table(key="", caption="", source=(), frame=frame, columns=columns))
    return TableBlock("", "", (), "", grid, layout.lay_out(grid, may_turn=False))


def _text(node: Node) -> Text:
    return _joined([span for child in node.children for span in _spans(child, Span(""))])


def _joined(spans: list[Span]) -> Text:
    """Spans with neighbours of one style made into one, and no space at either end."""
    joined: list[Span] = []
    for span in spans:
        if joined and not span.equation and replace(joined[-1], text="") == replace(span, text=""):
            joined[-1] = replace(span, text=re.sub("  +", " ", joined[-1].text + span.text))
        elif span.text:
            joined.append(span)
    if joined:
        joined[0] = replace(joined[0], text=joined[0].text.lstrip(" "))
        joined[-1] = replace(joined[-1], text=joined[-1].text.rstrip(" "))
    return tuple(span for span in joined if span.text)


def _spans(node: Node, style: Span) -> Iterator[Span]:
    match node.type:
        case "text":
            yield from _linked(re.sub("  +", " ", node.content.translate(RESTORED)), style)
        case "softbreak" | "hardbreak":
            yield replace(style, text=" " if node.type == "softbreak" else "\n")
        case "code_inline":
            yield from _linked(node.content.translate(RESTORED), replace(style, code=True))
        case "math_inline" | "math_inline_double":
            yield from _equation(node)
        case "image":
            fix = 'List it under the paper\'s images, and refer to it with {{ figure("KEY") }}.'
            raise MarkdownError(str(node.attrs["src"]), f"An image cannot be placed from the text. {fix}")
        case _:
            address = str(node.attrs["href"]) if node.type == "link" else ""
            style = replace(
                style,
                italic=style.italic or node.type == "em",
                bold=style.bold or node.type == "strong",
                link=address if re.match("https?://|mailto:", address) else style.link,
            )
            yield from (span for child in node.children for span in _spans(child, style))


def _linked(text: str, style: Span) -> Iterator[Span]:
    pieces = LINK.split(text)
    yield replace(style, text=pieces[0])
    for anchor, label, after in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        yield replace(style, text=label, link=f"#{anchor}")
        yield replace(style, text=after)
