"""What each analysis gives to a paper, and how the text of several is put together."""

import importlib
import re
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from fishhouse.common.phrases import listed
from fishhouse.reports.document.blocks import Block, Heading, Listing, Paragraph, Span, plain, under, words
from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, Table
from fishhouse.reports.kit.names import NAMING, group_title, is_grouping, level_name, plain_name, spoken
from fishhouse.reports.kit.results import UNCHECKED, Results
from fishhouse.reports.kit.tables import filled
from fishhouse.reports.paper.settings import Reference

ASSESSMENT = "paper.assessment"
LONGEST_PARAGRAPH = 280  # words


@dataclass(frozen=True)
class Draft:
    """An analysis's chapter, and the works that it may cite."""

    results: Results
    chapter: Chapter
    references: dict[str, Reference]


def drafts_of(analyses: Sequence[Results]) -> list[Draft]:
    """A draft of each analysis. Titles and captions that would be the same name their analysis."""
    drafts = [_draft(results) for results in analyses]
    titles = [draft.chapter.title for draft in drafts]
    captions = [caption for draft in drafts for caption in {exhibit.caption for exhibit in draft.chapter.exhibits}]
    named = []
    for draft in drafts:
        name, title = plain_name(draft.results.name), draft.chapter.title
        exhibits = [
            replace(exhibit, caption=f"{exhibit.caption.rstrip('.')} ({name}).")
            if captions.count(exhibit.caption) > 1
            else exhibit
            for exhibit in draft.chapter.exhibits
        ]
        title = f"{title} ({name})" if titles.count(title) > 1 else title
        named.append(replace(draft, chapter=replace(draft.chapter, title=title, exhibits=exhibits)))
    return named


def for_the_assessment(drafts: Sequence[Draft]) -> list[Table]:
    """The closing table of the values that the chapters offer to an assessment, if they offer any."""
    offering = [draft for draft in drafts if draft.chapter.for_assessment]
    if not offering:
        return []
    frame = pd.DataFrame(
        {**vars(row), "group": group_title(row.group) or None, "basis": row.basis or None}
        for draft in offering
        for row in draft.chapter.for_assessment
    ).astype({"value": float, "se": float})
    columns = [
        Column("quantity", "Quantity", label=True),
        *filled(frame, [Column("group", "Group", label=True)]),
        Column("value", "Value", error="se"),
        *filled(frame, [Column("se", "SE", error="se"), Column("basis", "Basis")]),
    ]
    frame["group"] = frame["group"].fillna("All")
    caption = f"Values for the assessment{', with their standard errors (SE)' * bool(frame.se.notna().any())}."
    source = [f"{draft.results.name}.*" for draft in offering]
    return [Table(key=ASSESSMENT, caption=caption, source=source, frame=frame, columns=columns)]


def confidentiality(drafts: Sequence[Draft]) -> list[Block]:
    """What was withheld and what could not be checked, in one passage for the whole paper."""
    statements: dict[str, list[str]] = {}
    withholds = any(draft.results.withholds for draft in drafts)
    for draft in drafts:
        results = draft.results
        statement = results.confidentiality.removesuffix(results.unchecked or "").strip()
        if statement and results.withholds == withholds:
            statements.setdefault(statement, []).append(draft.chapter.title)
    said = list(statements)[:1]
    if withholds and len(statements) > 1:
        said = [f"For {_quoted(titles)}, {words[0].lower()}{words[1:]}" for words, titles in statements.items()]
    if gaps := {gap for draft in drafts if (gap := draft.results.unchecked)}:
        rule = UNCHECKED.format(drafts[0].results.release.min_vessels)
        some_years = [gap for gap in sorted(gaps) if gap.endswith("when the data name none.")]
        why = " for those data whose records name neither." if statements else ", because the data name neither."
        said += some_years + [rule + why] * (len(gaps) > len(some_years))
    # Statements share their later sentences, which are said once.
    sentences = dict.fromkeys(sentence for words in said for sentence in re.split(r"(?<=\.) (?=[A-Z])", words))
    return [Heading(2, plain("Confidentiality")), Paragraph(plain(" ".join(sentences)))] if said else []


def _quoted(titles: Sequence[str]) -> str:
    return listed((f"“{title}”" for title in titles), len(titles))


def run_together(texts: Sequence[Sequence[Block]]) -> list[Block]:
    """A section of several analyses, one after another and without repeats."""
    seen: set[tuple[Block, ...]] = set()
    return under(1, [block for text in texts for block in _unsaid(text, seen)])


def under_heads(drafts: Sequence[Draft], texts: Sequence[Sequence[Block]]) -> list[Block]:
    """Like `run_together`, but each of several analyses has a paragraph that opens with its title."""
    if len(drafts) == 1:
        return run_together(texts)
    seen: set[tuple[Block, ...]] = set()
    blocks: list[Block] = []
    for draft, text in zip(drafts, texts, strict=True):
        own = as_one_paragraph(_unsaid(text, seen))
        title, first = draft.chapter.title, next(iter(own), None)
        if isinstance(first, Paragraph) and first.style == "body" and not _opens_with(first, title):
            own[0] = Paragraph((Span(f"{title}.", italic=True), Span(" "), *first.text))
        blocks += own
    return under(1, blocks)


def _opens_with(paragraph: Paragraph, title: str) -> bool:
    return words(paragraph.text).lower().removeprefix("for ").startswith(title.lower())


def as_one_paragraph(blocks: Sequence[Block], longest: int = LONGEST_PARAGRAPH) -> list[Block]:
    """Several short paragraphs as one. Anything longer or richer stays as it is."""
    texts = [block.text for block in blocks if isinstance(block, Paragraph) and block.style == "body"]
    if not 1 < len(texts) == len(blocks) or sum(len(words(text).split()) for text in texts) > longest:
        return list(blocks)
    return [Paragraph(tuple(span for text in texts for span in (Span(" "), *text))[1:])]


def under_titles(drafts: Sequence[Draft], texts: Sequence[Sequence[Block]], *, repeat: bool) -> list[Block]:
    """The methods or results of each analysis, under its title if there are several.

    Without `repeat`, a passage that an earlier analysis has is left out, and the reader is sent there.
    """
    if len(drafts) == 1:
        return under(1, texts[0])
    blocks: list[Block] = []
    for place, (draft, text) in enumerate(zip(drafts, texts, strict=True)):
        kept = list(text)
        if not repeat:
            kept = _unsaid(text, {passage for earlier in texts[:place] for passage in _passages(earlier)})
            kept = [*_pointer(drafts, texts[:place], text, kept), *kept]
        blocks += [Heading(2, plain(draft.chapter.title)), *under(2, kept)] if kept else []
    return blocks


def _draft(results: Results) -> Draft:
    module = importlib.import_module(f"fishhouse.reports.methods.{results.method}.chapter")
    chapter: Chapter = module.chapter(results)
    chapter = replace(chapter, title=spoken(chapter.title), exhibits=list(map(_in_words, chapter.exhibits)))
    file = Path(str(module.__file__)).with_name("references.toml")
    works = tomllib.loads(file.read_text(encoding="utf-8")) if file.exists() else {}
    return Draft(results, chapter, {key: Reference(**work) for key, work in works.items()})


def _in_words(exhibit: Table | Figure) -> Table | Figure:
    """An exhibit whose caption, headers and row labels call things by their names, and not as a project file does."""
    exhibit = replace(exhibit, caption=spoken(exhibit.caption))
    if isinstance(exhibit, Figure):
        return replace(exhibit, alt=spoken(exhibit.alt))
    frame = exhibit.frame.copy()
    for name in (column.name for column in exhibit.columns if column.label):
        if is_grouping(name) and (name in NAMING.get().labels or not pd.api.types.is_numeric_dtype(frame[name])):
            frame[name] = [None if pd.isna(value) else level_name(name, value) for value in frame[name]]
        elif not pd.api.types.is_numeric_dtype(frame[name]):
            frame[name] = [spoken(value) if isinstance(value, str) else value for value in frame[name]]
    columns = [replace(one, header=spoken(str(one.header)), group=spoken(str(one.group))) for one in exhibit.columns]
    return replace(exhibit, frame=frame, columns=columns, note=spoken(exhibit.note))


def _passages(text: Sequence[Block]) -> Iterator[tuple[Block, ...]]:
    """Blocks that stand or fall together: a paragraph, its equations and lists, and the "where ..." after them."""
    passage: list[Block] = []
    for block in text:
        goes_on = isinstance(block, Listing) or (
            isinstance(block, Paragraph) and (block.style == "equation" or words(block.text)[:1].islower())
        )
        if passage and (not goes_on or isinstance(passage[-1], Heading)):
            yield tuple(passage)
            passage = []
        passage.append(block)
    if passage:
        yield tuple(passage)


def _unsaid(text: Sequence[Block], seen: set[tuple[Block, ...]]) -> list[Block]:
    """The passages that are not in `seen`, which they then join, and the headings that still lead to something."""
    passages = list(_passages(text))
    kept: list[Block] = []
    for passage in reversed(passages):
        if isinstance(heading := passage[0], Heading):
            if kept and not (isinstance(kept[0], Heading) and kept[0].level <= heading.level):
                kept.insert(0, heading)
        elif passage not in seen:
            kept[:0] = passage
    seen.update(passages)
    return kept


def _pointer(
    drafts: Sequence[Draft], earlier: Sequence[Sequence[Block]], text: Sequence[Block], kept: Sequence[Block]
) -> list[Block]:
    """A sentence that says where the passages that were left out can be read."""
    missing = {block for block in text if block not in kept and not isinstance(block, Heading)}
    if not missing:
        return []
    closest = max(range(len(earlier)), key=lambda place: len(missing & set(earlier[place])))
    title = drafts[closest].chapter.title
    if list(text) == list(earlier[closest]):
        return [Paragraph(plain(f"The methods are the same as those under “{title}”."))]
    return [Paragraph(plain(f"Methods shared with “{title}” are described there."))]
