"""Templates of Markdown rendered to blocks: a method's text.md.j2, and the files of an author's text."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, get_args

from markupsafe import Markup

from fishhouse.common.errors import ProjectError
from fishhouse.reports.document.blocks import Block, Heading, Paragraph
from fishhouse.reports.kit.wording import FILTERS, spoken
from fishhouse.reports.paper import markdown
from fishhouse.reports.paper.caveats import TOLD
from fishhouse.reports.paper.sandbox import Templates
from fishhouse.reports.paper.settings import DraftedSection

DRAFTED: tuple[str, ...] = get_args(DraftedSection)
FENCE = "\ue004"


@dataclass(frozen=True)
class Passage:
    """One section of a method's text. `told` has the places, among its analysis's findings, of those that it states."""

    blocks: list[Block]
    told: set[int]


def method_text(
    templates: Templates, method: str, functions: Mapping[str, Any], values: Mapping[str, Any]
) -> dict[str, Passage]:
    """The sections of a method's text, with any blocks that the author overrides."""
    environment = templates.environment(functions, _shielding(_as_given))
    environment.filters.update(FILTERS)
    override = templates.overrides.get(f"{method}.md.j2")
    # The whole template runs, so that its blocks can use what it sets and imports; fences show where each one lies.
    fenced = "".join(f"{{% block {s} %}}{FENCE}{s}{FENCE}{{{{ super() }}}}{FENCE}{{% endblock %}}" for s in DRAFTED)
    with templates.blaming_the_author():
        parent = templates.overridden(environment, f"{method}/text.md.j2", f"{method}.md.j2")
        text = environment.from_string(f"{{% extends {parent.name!r} %}}{fenced}").render(values)
    sections = dict(re.findall(f"{FENCE}(\\w+){FENCE}(.*?){FENCE}", text, re.DOTALL))
    passages = {}
    for section in DRAFTED:
        written = sections.get(section, "")
        blocks = _parsed(TOLD.sub("", written), templates, override)
        told = {int(place) for place in TOLD.findall(written)}
        passages[section] = Passage(blocks if override else [_spoken(block) for block in blocks], told)
    return passages


def _spoken(block: Block) -> Block:
    """A block of ours, in which no name from a project file is left as it was typed."""
    if not isinstance(block, Heading | Paragraph):
        return block
    text = (span if span.code or span.equation else replace(span, text=spoken(span.text)) for span in block.text)
    return replace(block, text=tuple(text))


def author_text(
    templates: Templates, path: Path, functions: Mapping[str, Any], say: Callable[[Any], str]
) -> list[Block]:
    """One file of the author's. `say` gives the words for a value that the text prints."""
    environment = templates.environment(functions, _shielding(say))
    environment.filters.update(FILTERS)
    with templates.blaming_the_author():
        text = environment.get_template(templates.own_file(path)).render()
    return _parsed(text, templates, path)


def _shielding(say: Callable[[Any], str]) -> Callable[[Any], Markup]:
    """Whatever a template prints is text, unless it is Markdown already: a macro's output, or a value marked safe."""
    return lambda value: value if isinstance(value, Markup) else Markup(markdown.shield(say(value)))


def _as_given(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.12g}".replace("-", "−") if math.isfinite(value) else "not available"
    return str(value)


def _parsed(text: str, templates: Templates, path: Path | None) -> list[Block]:
    try:
        return markdown.parse(text)
    except markdown.MarkdownError as error:
        if path is None:
            raise
        # Values may have changed how it ends, so the longest beginning that the file has is looked for.
        tokens = [re.escape(token) for token in error.source.split()]
        patterns = (r"[$(]\s*" + r"\s+".join(tokens[:length]) for length in range(len(tokens), 0, -1))
        line = next(filter(None, (templates.line_of(pattern, path) for pattern in patterns)), None)
        raise ProjectError(f"{templates.place(path, line)}: {error}") from None
