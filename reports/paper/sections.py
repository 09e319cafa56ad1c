"""The written sections of a paper, from abstract to references: the methods' drafts and the author's text."""

from collections.abc import Mapping, Sequence
from typing import get_args

from fishhouse.common.errors import ProjectError, suggest
from fishhouse.reports.document.blocks import Block, Heading, Paragraph, plain, spans, under
from fishhouse.reports.paper import prose
from fishhouse.reports.paper.author import Values, say
from fishhouse.reports.paper.bibliography import Bibliography
from fishhouse.reports.paper.caveats import Caveats, sentence
from fishhouse.reports.paper.drafts import Draft, cautions, confidentiality, run_together, under_titles
from fishhouse.reports.paper.numbering import Numbering
from fishhouse.reports.paper.sandbox import Templates
from fishhouse.reports.paper.settings import Paper, Section

DRAFT_MARK = "\ue005"
ALWAYS_PRINTED = ("abstract", "introduction", "discussion")


def written_sections(
    paper: Paper, drafts: Sequence[Draft], numbering: Numbering, values: Values, templates: Templates
) -> tuple[list[Block], list[Block]]:
    """The abstract, and the sections that follow it."""
    bibliography = Bibliography(paper.references)
    drafted = _drafted(paper, drafts, numbering, bibliography, templates)
    references = {key: work for draft in reversed(drafts) for key, work in draft.references.items()}
    vocabulary = {**numbering.functions(), **values.functions(), "cite": bibliography.citer(references)}
    sections = []
    for section in get_args(Section):
        blocks = drafted.get(section, [])
        if section in paper.text:
            path = templates.folder / paper.text[section]
            own = under(1, prose.author_text(templates, path, {**vocabulary, "draft": DRAFT_MARK}, say))
            blocks = _woven(own, blocks, own_first=section in paper.replace)
            if any(DRAFT_MARK in span.text for span in spans(blocks)):
                place = templates.place(path, templates.line_of(r"{{-?\s*draft", path))
                raise ProjectError(f"{place}: write {{{{ draft }}}} once, with a blank line before and after it.")
        if not blocks and section in ALWAYS_PRINTED:
            blocks = [_unwritten(section)]
        sections.append([Heading(1, plain(section.capitalize())), *blocks] if blocks else [])
    abstract, body = sections[0], [block for blocks in sections[1:] for block in blocks]
    if entries := bibliography.entries([*abstract, *body]):
        body += [Heading(1, plain("References")), *entries]
    return abstract, body


def _drafted(
    paper: Paper, drafts: Sequence[Draft], numbering: Numbering, bibliography: Bibliography, templates: Templates
) -> Mapping[str, list[Block]]:
    """What we write in each section. Of results that the author replaces, the cautions stay."""
    _refuse_stray_overrides(templates)
    kept = [section for section in prose.DRAFTED if section not in paper.replace]
    texts: dict[str, list[list[Block]]] = {section: [] for section in prose.DRAFTED}
    for draft in drafts:
        results, caveats = draft.results, Caveats(draft.results.findings)
        functions = {**numbering.functions(results.name), "cite": bibliography.citer(draft.references)}
        context = {"settings": results.settings, "by": results.by, **draft.chapter.values}
        passages = prose.method_text(templates, results.method, functions | caveats.functions(), context)
        untold = caveats.untold({place for section in kept for place in passages[section].told})
        for section, passage in passages.items():
            texts[section].append(under(2, passage.blocks) if section in kept else [])
        texts["results"][-1] += cautions(results, numbering)
        texts["results"][-1] += [Paragraph(plain(" ".join(map(sentence, untold))))] if untold else []
    return {
        **{section: run_together(texts[section]) for section in ("abstract", "introduction", "data", "discussion")},
        "methods": under_titles(drafts, texts["methods"], repeat=False) if any(texts["methods"]) else [],
        # A finding belongs to its analysis even when another's reads the same.
        "results": under_titles(drafts, texts["results"], repeat=True) + confidentiality(drafts),
    }


def _refuse_stray_overrides(templates: Templates) -> None:
    """A misspelt override would be ignored in silence. Parts to include are named with a leading underscore."""
    known = [*(f"{method}.md.j2" for method in templates.methods()), "paper.html.j2", "paper.css"]
    for name, path in templates.overrides.items():
        if name not in known and not path.name.startswith("_"):
            raise ProjectError(
                f"{templates.place(path)} overrides no template. {suggest(name, known)} "
                "If other templates include it, start its name with an underscore."
            )


def _woven(own: list[Block], drafted: list[Block], *, own_first: bool) -> list[Block]:
    """The draft where the author's text says {{ draft }}, or else beside that text.

    The author's opening paragraphs go before any sub-heading of ours, to which they would seem to belong.
    """
    if (mark := Paragraph(plain(DRAFT_MARK))) in own:
        woven = [*own[: own.index(mark)], *drafted, *own[own.index(mark) + 1 :]]
    elif own_first:
        woven = own + drafted
    else:
        ours, theirs = _first_heading(drafted), _first_heading(own)
        woven = drafted[:ours] + own[:theirs] + drafted[ours:] + own[theirs:]
    return under(1, woven)


def _first_heading(blocks: Sequence[Block]) -> int:
    return next((place for place, block in enumerate(blocks) if isinstance(block, Heading)), len(blocks))


def _unwritten(section: str) -> Paragraph:
    return Paragraph(
        plain(
            f"[Left to the author: the {section} has not been written. "
            f'Write it in a Markdown file, and add text.{section} = "FILE.md" to this paper in fishhouse.toml.]'
        ),
        "unwritten",
    )
