"""Putting a paper together, from its analyses, its author's additions and the warehouse's records."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fishhouse.common.errors import ProjectError, suggest
from fishhouse.common.phrases import listed
from fishhouse.reports.document import cells, figures, layout
from fishhouse.reports.document.blocks import (
    PUBLISHER,
    Block,
    Document,
    FigureBlock,
    Heading,
    Paragraph,
    Span,
    TableBlock,
    Text,
    plain,
    with_latin_names,
)
from fishhouse.reports.document.page import printable
from fishhouse.reports.kit.exhibits import Figure, Table
from fishhouse.reports.kit.results import Release
from fishhouse.reports.paper import author, changes, provenance
from fishhouse.reports.paper.drafts import EXCLUSIONS, Draft, drafts_of
from fishhouse.reports.paper.numbering import Numbered, Numbering, full_name
from fishhouse.reports.paper.origins import things_behind
from fishhouse.reports.paper.sandbox import Templates
from fishhouse.reports.paper.sections import written_sections
from fishhouse.reports.paper.settings import Paper, file_stem


def assemble(release: Release, name: str, paper: Paper, templates: Templates) -> Document:
    """The whole paper, with its figures still to be painted."""
    place = f"[papers.{name}]"
    analyses = [release.results(analysis) for analysis in paper.analyses]
    drafts = drafts_of(analyses)
    own_tables = [author.own_table(release, place, key, table) for key, table in paper.tables.items()]
    numbering = _numbered(place, paper, drafts, own_tables, templates.folder)
    behind = things_behind(release, paper.analyses, paper.queries())
    simulated = any(results.simulated for results in analyses) or any(
        given.get("simulated") for source, given in release.settings("source").items() if ("source", source) in behind
    )
    counts = not any(results.withholds for results in analyses) and not any(
        "withheld" in table.frame for table in own_tables
    )

    abstract, body = written_sections(paper, drafts, numbering, author.Values(analyses, own_tables), templates)
    exhibits = list(numbering.shown.values())
    body += _exhibit_sections(exhibits, numbering, simulated)
    if paper.changes:
        body += _closing(numbering, changes.TITLE, *changes.appendix(release, analyses, behind, counts=counts))
    body += _closing(numbering, provenance.TITLE, *provenance.appendix(release, paper, behind, exhibits, counts=counts))

    date = paper.date or datetime.date.today()
    return Document(
        title=with_latin_names(paper.title),
        authors=_listed(paper.authors),
        affiliation=[printable(line) for line in paper.affiliation.strip().splitlines()],
        number=printable(paper.number),
        date=date,
        citation=_citation(paper, date),
        simulated=simulated,
        front=abstract,
        body=[_anchored(block, place) for place, block in enumerate(body)],
    )


def _numbered(place: str, paper: Paper, drafts: Sequence[Draft], own: Sequence[Table], folder: Path) -> Numbering:
    numbering = Numbering()
    for draft in drafts:
        numbering.add(draft.results.name, draft.chapter.exhibits, paper.omit)
    numbering.add("", own, paper.omit)
    numbering.add("", [author.own_image(folder, place, key, image) for key, image in paper.images.items()], paper.omit)
    # With nothing excluded there is no such table, but text that points to it must outlive a cleaner data pull.
    numbering.omitted |= {full_name(analysis, EXCLUSIONS) for analysis in paper.analyses} - numbering.shown.keys()
    if unknown := [name for name in paper.omit if name not in numbering.omitted]:
        raise ProjectError(
            f'{place} omit: there is no table or figure "{unknown[0]}". {suggest(unknown[0], numbering.shown)}'
        )
    return numbering


def _exhibit_sections(exhibits: Sequence[Numbered], numbering: Numbering, simulated: bool) -> list[Block]:
    sections = {
        f"{kind}s": [item for item in exhibits if item.kind == kind and not item.letter] for kind in ("Table", "Figure")
    }
    for title, letter in numbering.appendices.items():
        sections[f"Appendix {letter}. {title}"] = [item for item in exhibits if item.letter == letter]
    blocks: list[Block] = []
    for title, items in sections.items():
        if items:
            blocks += [Heading(1, plain(title), new_page=True), *(_block(item, simulated) for item in items)]
    return blocks


def _closing(numbering: Numbering, title: str, text: str, tables: Sequence[Table]) -> list[Block]:
    """An appendix of our own, which shares its letter with no other of the same title."""
    key = f"\0{title}"
    heading = Heading(1, plain(f"Appendix {numbering.letter(key)}. {title}"), new_page=True)
    items = [numbering.number("", replace(table, appendix=key)) for table in tables]
    return [heading, Paragraph(plain(text)), *(_block(item, False, may_turn=False) for item in items)]


def _block(item: Numbered, simulated: bool, *, may_turn: bool = True) -> Block:
    exhibit = item.exhibit
    caption = plain(exhibit.caption) if item.analysis else with_latin_names(exhibit.caption)
    if isinstance(exhibit, Table):
        grid = cells.grid(exhibit)
        parts = layout.lay_out(grid, may_turn=may_turn, largest=9 if exhibit.appendix else 10)
        return TableBlock(item.number, item.anchor, caption, cells.note(exhibit, grid), grid, parts)
    assert isinstance(exhibit, Figure | figures.Picture)
    width, height = figures.printed_size(exhibit, simulated=simulated)
    file = f"figure_{item.letter}{item.count:02}_{file_stem(exhibit.key)}.png"
    paint = figures.painter(exhibit, simulated=simulated)
    return FigureBlock(item.number, item.anchor, caption, printable(exhibit.alt), width, height, file, paint)


def _anchored(block: Block, place: int) -> Block:
    return replace(block, anchor=f"section_{place}") if isinstance(block, Heading) else block


def _listed(names: Sequence[str]) -> str:
    return printable(listed(names, len(names)))


def _citation(paper: Paper, date: datetime.date) -> Text:
    authors = f"{_listed(paper.authors).removesuffix('.')}. " if paper.authors else ""
    stop = "" if paper.title.endswith((".", "?", "!")) else "."
    number = f" {printable(paper.number)}." if paper.number else ""
    return Span(f"{authors}{date.year}. "), *with_latin_names(paper.title), Span(f"{stop}{number} {PUBLISHER}")
