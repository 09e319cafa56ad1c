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
from fishhouse.reports.document.pagination import fitted
from fishhouse.reports.kit.exhibits import Figure, Table
from fishhouse.reports.kit.names import Naming, with_layouts
from fishhouse.reports.kit.results import Release
from fishhouse.reports.paper import author, changes, provenance
from fishhouse.reports.paper.bibliography import Bibliography
from fishhouse.reports.paper.data import Data
from fishhouse.reports.paper.drafts import Draft, drafts_of, for_the_assessment
from fishhouse.reports.paper.numbering import Numbered, Numbering, full_name
from fishhouse.reports.paper.origins import things_behind
from fishhouse.reports.paper.sandbox import Templates
from fishhouse.reports.paper.sections import Writer
from fishhouse.reports.paper.settings import Paper, file_stem


def names_in(release: Release, paper: Paper) -> Naming:
    """How a paper names things. It is assembled, and its figures are drawn, while this is in force."""
    analyses = [release.results(analysis) for analysis in paper.analyses]
    grouping = {name for results in analyses for name in (*results.by, *getattr(results.settings, "cells", ()))}
    sources = release.settings("source")
    layouts = [sources[source].get("layout") or "" for results in analyses for source in results.sources]
    return Naming(with_layouts(paper.labels, layouts), sorted(grouping))


def assemble(release: Release, name: str, paper: Paper, templates: Templates) -> Document:
    """The whole paper, with its figures still to be painted."""
    place = f"[papers.{name}]"
    analyses = [release.results(analysis) for analysis in paper.analyses]
    drafts = drafts_of(analyses)
    own_tables = [author.own_table(release, place, key, table) for key, table in paper.tables.items()]
    behind = things_behind(release, paper.analyses, paper.queries())
    simulated = any(results.simulated for results in analyses) or any(
        given.get("simulated") for source, given in release.settings("source").items() if ("source", source) in behind
    )
    own_counts = not any("withheld" in table.frame for table in own_tables)
    counts = own_counts and not any(results.withholds_counts for results in analyses)
    data = Data(release, [thing.name for thing in behind if thing.kind == "source"], drafts, counts=own_counts)
    numbering = _numbered(place, paper, data, drafts, own_tables, templates.folder)

    bibliography = Bibliography(paper.references)
    software = provenance.software(paper, bibliography, provenance.digest(release, behind))
    writer = Writer(paper, drafts, data, numbering, bibliography, templates, software)
    abstract, body = writer.sections(author.Values(drafts, own_tables))
    exhibits = list(numbering.shown.values())
    body += _exhibit_sections(exhibits, numbering, simulated)
    if paper.changes:
        body += _closing(numbering, changes.TITLE, *changes.appendix(release, analyses, behind, counts=counts))
    origin = _closing(
        numbering, provenance.TITLE, *provenance.appendix(release, paper, behind, exhibits, counts=counts)
    )
    body += origin * paper.provenance

    date = paper.date or datetime.date.today()
    document = Document(
        title=with_latin_names(paper.title),
        authors=_listed(paper.authors),
        affiliation=[printable(line) for line in paper.affiliation.strip().splitlines()],
        number=printable(paper.number),
        date=date,
        citation=_citation(paper, date),
        simulated=simulated,
        front=abstract,
        body=[_anchored(block, place) for place, block in enumerate(body)],
        provenance=origin[1:],
        reminder=_reminder(place, paper),
    )
    return fitted(document)


def _reminder(place: str, paper: Paper) -> str:
    if "discussion" in paper.text:
        return ""
    state = "is a draft" if paper.analyses else "is missing"
    return f'The discussion {state}. Write your own, and add text.discussion = "FILE.md" under {place}.'


def _numbered(
    place: str, paper: Paper, data: Data, drafts: Sequence[Draft], own: Sequence[Table], folder: Path
) -> Numbering:
    numbering = Numbering()
    taken = {full_name(draft.results.name, exhibit.key) for draft in drafts for exhibit in draft.chapter.exhibits}
    data.number(numbering, paper.omit, taken)
    for draft in drafts:
        numbering.add(draft.results.name, draft.chapter.exhibits, paper.omit)
    numbering.add("", [*own, *for_the_assessment(drafts)], paper.omit)
    numbering.add("", [author.own_image(folder, place, key, image) for key, image in paper.images.items()], paper.omit)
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
            blocks += [Heading(1, plain(title)), *(_block(item, simulated) for item in items)]
    return blocks


def _closing(numbering: Numbering, title: str, text: str, tables: Sequence[Table]) -> list[Block]:
    """An appendix of our own, which shares its letter with no other of the same title."""
    key = f"\0{title}"
    heading = Heading(1, plain(f"Appendix {numbering.letter(key)}. {title}"))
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
    return FigureBlock(
        item.number,
        item.anchor,
        caption,
        printable(exhibit.alt),
        width,
        height,
        file,
        paint,
        isinstance(exhibit, Figure),
    )


def _anchored(block: Block, place: int) -> Block:
    return replace(block, anchor=f"section_{place}") if isinstance(block, Heading) else block


def _listed(names: Sequence[str]) -> str:
    return printable(listed(names, len(names)))


def _citation(paper: Paper, date: datetime.date) -> Text:
    authors = f"{_listed(paper.authors).removesuffix('.')}. " if paper.authors else ""
    stop = "" if paper.title.endswith((".", "?", "!")) else "."
    number = f" {printable(paper.number)}." if paper.number else ""
    return Span(f"{authors}{date.year}. "), *with_latin_names(paper.title), Span(f"{stop}{number} {PUBLISHER}")
