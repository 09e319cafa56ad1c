"""The written sections of a paper, from abstract to references: the methods' drafts and the author's text."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, get_args

from fishhouse.common.errors import ProjectError, suggest
from fishhouse.common.findings import Finding
from fishhouse.reports.document.blocks import Block, Heading, Paragraph, plain, spans, under
from fishhouse.reports.paper import markdown, prose
from fishhouse.reports.paper.author import Values, say
from fishhouse.reports.paper.bibliography import Bibliography
from fishhouse.reports.paper.caveats import Caveats, section_for, sentence, stated
from fishhouse.reports.paper.data import Data
from fishhouse.reports.paper.drafts import (
    ASSESSMENT,
    LONGEST_PARAGRAPH,
    Draft,
    as_one_paragraph,
    confidentiality,
    run_together,
    under_heads,
    under_titles,
)
from fishhouse.reports.paper.numbering import Numbering
from fishhouse.reports.paper.sandbox import Templates
from fishhouse.reports.paper.settings import Paper, Section

DRAFT_MARK = "\ue005"
DRAFT_TAG = r"{{-?\s*draft"
LONGEST_MIXED = 110
"""An abstract of several analyses that has more words than this gives each a paragraph."""
IN_DOUBT = "Some of these estimates may be in error, for reasons given with the results."
TO_SETTLE = "The cautions given with the results should be settled before the estimates are used in an assessment."
AS_SUPPLIED = {
    "abstract": "This paper sets out data for use in a stock assessment, in tables and figures.",
    "introduction": "This paper documents the data that follow, so that a review panel can examine them.",
    "discussion": "The values are only as reliable as the data behind them. Before using them, a review panel will "
    "want to know whether those data were collected in the same way throughout.",
}
"""For a paper whose methods have nothing of their own to say in a section."""


@dataclass(frozen=True)
class Writer:
    """Writes the sections of one paper. `software` is Markdown for the sentence on how it was made."""

    paper: Paper
    drafts: Sequence[Draft]
    data: Data
    numbering: Numbering
    bibliography: Bibliography
    templates: Templates
    software: str

    def sections(self, values: Values) -> tuple[list[Block], list[Block]]:
        """The abstract, and the sections that follow it."""
        paper, templates = self.paper, self.templates
        drafted = self._drafted()
        references = {key: work for draft in reversed(self.drafts) for key, work in draft.references.items()}
        vocabulary = {**self.numbering.functions(), **values.functions(), "cite": self.bibliography.citer(references)}
        sections = []
        for section in get_args(Section):
            blocks = drafted.get(section, [])
            if section in paper.text:
                path = templates.folder / paper.text[section]
                own = under(1, prose.author_text(templates, path, {**vocabulary, "draft": DRAFT_MARK}, say))
                blocks = _woven(own, blocks, own_first=not self._keeps(section))
                if any(DRAFT_MARK in span.text for span in spans(blocks)):
                    place = templates.place(path, templates.line_of(DRAFT_TAG, path))
                    raise ProjectError(f"{place}: write {{{{ draft }}}} once, with a blank line before and after it.")
            if section == "discussion":
                blocks = [*blocks, *self._closing(blocks)]
            if section == "methods":
                has_parts = any(isinstance(block, Heading) for block in blocks)
                blocks = [*blocks, *[Heading(2, plain("Software"))] * has_parts, *markdown.parse(self.software)]
            sections.append([Heading(1, plain(section.capitalize())), *blocks] if blocks else [])
        abstract, body = sections[0], [block for blocks in sections[1:] for block in blocks]
        return abstract, [*body, Heading(1, plain("References")), *self.bibliography.entries([*abstract, *body])]

    def _closing(self, discussion: Sequence[Block]) -> list[Block]:
        """A sentence that points to the values for the assessment, unless the discussion does."""
        table = self.numbering.shown.get(ASSESSMENT)
        if table is None or any(span.link == f"#{table.anchor}" for span in spans(discussion)):
            return []
        return markdown.parse(f"{self.numbering.refer('', [ASSESSMENT])} gathers the values for the assessment.")

    def _keeps(self, section: Any) -> bool:
        """Whether our draft is printed. An author's discussion takes the place of ours, unless it asks for it."""
        if section == "discussion" and section in self.paper.text and section not in self.paper.replace:
            return self.templates.line_of(DRAFT_TAG, self.templates.folder / self.paper.text[section]) is not None
        return section not in self.paper.replace

    def _drafted(self) -> Mapping[str, list[Block]]:
        """What we write in each section. Of one that the author replaces, the exclusions and findings stay."""
        _refuse_stray_overrides(self.templates)
        kept = [section for section in prose.DRAFTED if self._keeps(section)]
        texts: dict[str, list[list[Block]]] = {section: [] for section in prose.DRAFTED}
        untold = []
        for draft in self.drafts:
            results, caveats = draft.results, Caveats(draft.results.findings)
            functions = {**self.numbering.functions(results.name), "cite": self.bibliography.citer(draft.references)}
            context = {"settings": results.settings, "by": results.by, **draft.chapter.values}
            passages = prose.method_text(self.templates, results.method, {**functions, **caveats.functions()}, context)
            for section, passage in passages.items():
                texts[section].append(under(2, passage.blocks) if section in kept else [])
            untold.append(caveats.untold({place for section in kept for place in passages[section].told}))
        shared = self._place(untold, texts["results"], kept)
        joined = {section: run_together(texts[section]) for section in ("abstract", "discussion")}
        joined |= {section: under_heads(self.drafts, texts[section]) for section in ("introduction", "data")}
        for section, words in AS_SUPPLIED.items():
            if section in kept and self.drafts and not joined[section]:
                joined[section] = [Paragraph(plain(words))]
        sources = self.data.sources.text(self.numbering) if "data" in kept else []
        in_doubt = any(one.level == "serious" and not one.accepted for d in self.drafts for one in d.results.findings)
        return {
            "abstract": as_one_paragraph(
                joined["abstract"] + markdown.parse(IN_DOUBT * (in_doubt and "abstract" in kept)),
                LONGEST_PARAGRAPH if len(self.drafts) == 1 else LONGEST_MIXED,
            ),
            "introduction": joined["introduction"],
            "data": [
                *sources,
                *(as_one_paragraph(joined["data"]) if len(self.drafts) == 1 else joined["data"]),
                *as_one_paragraph(self.data.exclusions(self.numbering) + shared["data"]),
            ],
            "methods": under_titles(self.drafts, texts["methods"], repeat=False) if any(texts["methods"]) else [],
            # A result belongs to its analysis even when another's reads the same.
            "results": under_titles(self.drafts, texts["results"], repeat=True) + confidentiality(self.drafts),
            "discussion": joined["discussion"]
            + as_one_paragraph(shared["discussion"] + markdown.parse(TO_SETTLE * in_doubt))
            if "discussion" in kept
            else [],
        }

    def _place(
        self, untold: Sequence[Sequence[Finding]], results: list[list[Block]], kept: Collection[str]
    ) -> dict[str, list[Block]]:
        """The caveats for the data and the discussion. Those that belong with an analysis's `results` are added there.

        A caveat that several analyses have is stated once. One that is not true of them all stays with its analysis,
        and is not repeated under those that inherit it.
        """
        having = Counter(said for draft in self.drafts for said in set(map(sentence, draft.results.findings)))
        shared: dict[str, list[Finding]] = {"data": [], "discussion": []}
        ours = {f"analysis {draft.results.name}" for draft in self.drafts}
        passed_on: set[tuple[str, str]] = set()
        for findings, text in zip(untold, results, strict=True):
            own = []
            for finding in (one for one in findings if not (one.inherited and one.origin in ours)):
                section = section_for(finding)
                general = having[sentence(finding)] == len(self.drafts) or finding.origin.startswith("source ")
                if general and (section == "data" or (section == "discussion" and section in kept)):
                    shared[section].append(finding)
                elif (finding.origin, sentence(finding)) not in passed_on:
                    own.append(finding)
                    passed_on.add((finding.origin, sentence(finding)))
            text += stated(own)
        return {section: stated(findings) for section, findings in shared.items()}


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
