"""Formulas in matplotlib's subset of TeX: typeset, and put into words for those who cannot see them."""

import io
import re
from dataclasses import replace
from functools import cache

import numpy as np
from matplotlib import style
from matplotlib._mathtext_data import tex2uni
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import MathTextParser
from PIL import Image, ImageOps

from fishhouse.reports.document.blocks import Equation, Span, Text
from fishhouse.reports.document.page import PORTRAIT

SIZE = 11
DPI = 600
WIDEST = PORTRAIT[0] - 40  # leaves room for the indent of a list

# Common TeX that matplotlib spells differently.
SYNONYMS = {"le": r"\leq", "ge": r"\geq", "tfrac": r"\frac", "textrm": r"\text", "displaystyle": "", "limits": ""}
SILENT = re.compile(r"\\(left|right|math[a-z]+|text[a-z]*|operatorname|boldsymbol|rm|it|bf)(?![a-zA-Z])")
SPOKEN = {"sum": " the sum ", "prod": " the product ", "int": " the integral ", "quad": " ", "qquad": " "}
ACCENTS = {"bar": "bar", "overline": "bar", "hat": "hat", "widehat": "hat", "tilde": "tilde", "dot": "dot"}
# What a line of type can show without a picture.
SIGNS = {"-": "−", "'": "′", r"\%": "%", r"\,": "\xa0", r"\infty": "∞", r"\leq": "≤", r"\geq": "≥", r"\neq": "≠"}
SIGNS |= {r"\times": "×", r"\cdot": "·", r"\pm": "±", r"\approx": "≈", r"\ldots": "…"}
OPERATORS = set("+−=<>≤≥≠×±≈")
FUNCTIONS = (r"\ln", r"\log", r"\exp", r"\min", r"\max")
ATOM = r"\\(?:mathrm|text)\{[\w .]+\}|\\[a-zA-Z]+|\\.|[^\s]"
PIECE = re.compile(rf"([_^])\s*(?:\{{((?:\\(?:mathrm|text)\{{[\w .]+\}}|[^{{}}])+)\}}|({ATOM}))|({ATOM})")
TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.", re.DOTALL)


@cache
def typeset(tex: str, *, display: bool = False) -> Text:
    """A formula within a line, or on a line of its own. A ValueError says what is wrong with it."""
    source = re.sub(r"\\frac(?![a-zA-Z])", r"\\dfrac", tex) if display else tex
    source = re.sub(r"\\([a-zA-Z]+)", lambda command: SYNONYMS.get(command[1], command[0]), source)
    if not display and (text := _as_text(source)):
        return text
    try:
        picture = _picture(source)
    except ValueError as error:
        reason = re.sub(r"^\w+Exception: |,? *(found .*)?\(at char.*", "", str(error).strip().splitlines()[-1])
        raise ValueError(reason) from None
    return (Span(spoken(tex), equation=picture),)


def spoken(tex: str) -> str:
    """A formula as it would be read aloud."""
    tokens = TOKEN.findall(SILENT.sub("", tex))[::-1]
    said = ""
    while tokens:
        said += _say(tokens)
    return re.sub(r" ([,.)])|(?<=\() ", r"\1", " ".join(said.split()))


def _as_text(tex: str) -> Text:
    """A formula of letters, signs and single subscripts or superscripts as type; nothing if it needs more.

    Such text sits on the baseline in every format, can be searched, and can be edited in Word.
    """
    spans: list[Span] = []
    for mark, group, single, atom in PIECE.findall(tex):
        if mark and (not spans or spans[-1].script):
            return ()
        for symbol in re.findall(ATOM, group or single or atom):
            if (span := _in_type(symbol)) is None:
                return ()
            last = spans[-1].text if spans else "("
            if mark:
                span = replace(span, script="sub" if mark == "_" else "sup")
            elif span.text in OPERATORS and last.strip() not in {*OPERATORS, "(", "[", ","}:
                span = replace(span, text=f"\xa0{span.text}\xa0")
            elif (last == "," and span.italic) or (f"\\{last}" in FUNCTIONS and span.text != "("):
                spans.append(Span("\xa0"))
            spans.append(span)
    return tuple(spans)


def _in_type(symbol: str) -> Span | None:
    if upright := re.fullmatch(r"\\(?:mathrm|text)\{([a-zA-Z0-9 .]+)\}", symbol):
        return Span(upright[1])
    if symbol in FUNCTIONS:
        return Span(symbol[1:])
    character = SIGNS.get(symbol) or (chr(tex2uni[symbol[1:]]) if symbol[1:] in tex2uni else symbol)
    if re.fullmatch("[a-zA-Zα-ω]", character):
        return Span(character, italic=True)
    return Span(character) if symbol in SIGNS or re.fullmatch(r"[0-9Α-Ω+=<>()\[\]/|.,]", character) else None


def _picture(tex: str) -> Equation:
    with style.context("default"):
        font = FontProperties(family="STIXGeneral", size=SIZE, math_fontfamily="stix")
        parsed = MathTextParser("agg").parse(f"${tex}$", dpi=DPI, prop=font)
    image = ImageOps.invert(Image.fromarray(np.asarray(parsed.image)))
    png = io.BytesIO()
    image.save(png, "PNG", dpi=(DPI, DPI))
    points = min(72 / DPI, WIDEST / image.width)
    return Equation(png.getvalue(), image.width * points, image.height * points, parsed.depth * points)


def _say(tokens: list[str]) -> str:
    """Take one symbol, group or command with its arguments off the end of `tokens`, and put it into words."""
    token = tokens.pop() if tokens else ""
    name = token[1:] if token.startswith("\\") else ""
    if token == "{":
        said = ""
        while tokens and tokens[-1] != "}":
            said += _say(tokens)
        del tokens[-1:]
        return said
    if token == "_":
        return f" sub {_argument(tokens)} "
    if token == "^":
        power = _argument(tokens)
        return " squared " if power == "2" else f" to the power {power} "
    if name.endswith("frac"):
        return f" {_argument(tokens)} over {_argument(tokens)} "
    if name == "sqrt":
        return f" the square root of {_argument(tokens)} "
    if name in ACCENTS:
        return f" {_argument(tokens)} {ACCENTS[name]} "
    return _symbol(name) if name else token.replace("-", " − ")


def _symbol(name: str) -> str:
    if not name.isalpha():
        return " " if name in ",;:! " else name
    return SPOKEN.get(name) or f" {chr(tex2uni[name]) if name in tex2uni else name} "


def _argument(tokens: list[str]) -> str:
    while tokens and tokens[-1] == " ":
        tokens.pop()
    said = _say(tokens).strip()
    return f"({said})" if re.search(r"[ +/]", said) else said
