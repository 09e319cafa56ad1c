"""What every paper says of its data: the sources, and the way from the records received to those used."""

import math
import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from fishhouse.analysis.engine.input_views import OUTSIDE_WHERE
from fishhouse.reports.document.blocks import Block
from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.names import NAMING, in_series
from fishhouse.reports.kit.records import Account, Holdings, accounts, holdings
from fishhouse.reports.kit.results import Release
from fishhouse.reports.kit.wording import (
    count,
    heading,
    known,
    level_name,
    listed,
    number,
    percent,
    plain_name,
    sentence_case,
    share,
    spelled,
    spoken,
    year_ranges,
    year_span,
)
from fishhouse.reports.paper import markdown
from fishhouse.reports.paper.drafts import Draft
from fishhouse.reports.paper.numbering import Numbering, full_name

EXCLUSIONS, SOURCES, RECORDS = "exclusions", "paper.sources", "paper.records"
MOST_IN_PROSE = 4
NOUNS = {
    "trips": "trips",
    "tows": "tows",
    "strata": "strata",
    "intercepts": "interviews",
    "fish": "records of measured fish",
    "readings": "sets of age readings",
    "landings": "records of landings",
    "catch_estimates": "catch estimates",
    "observer_hauls": "observer records",
}
COUNTABLE = re.compile(r"\b(?:trips|tows|stations|sets|hauls|drops|dives|deployments|interviews|strata)$")
REASONS = {
    OUTSIDE_WHERE: "outside the scope of the analysis",
    r"^blank ([\w ]+?)$": r"\1 not recorded",
    r"outside length_range_mm": "outside the range accepted",
}


@dataclass(frozen=True)
class _Followed:
    """An input, with the analyses (by name and title) in which its records fared alike."""

    account: Account
    noun: str
    analyses: dict[str, str]


class Data:
    """The tables and the opening paragraphs of the Data section."""

    def __init__(self, release: Release, sources: Sequence[str], drafts: Sequence[Draft], *, counts: bool) -> None:
        """Without `counts`, no source's size is told. Nor is that of one behind an analysis that withholds."""
        private = {source for draft in drafts if draft.results.withholds for source in draft.results.sources}
        found = [holdings(release, source, counts=counts and source not in private) for source in sources]
        self._sources = sorted(found, key=lambda one: _rank(one.kind))
        inputs = [(draft, account) for draft in drafts for account in accounts(draft.results)]
        own = {
            account.source: settings.sample_names(True)[
                1
            ]  # a method may have its own word for them, such as video sets
            for draft, account in inputs
            if account.first and getattr(settings := draft.results.settings, "sample_name", None)
        }
        nouns = {source.name: own.get(source.name) or _noun(source) for source in found}
        alike = Counter(nouns.values())
        self._nouns = {name: noun if alike[noun] == 1 else _by_name(name) for name, noun in nouns.items()}
        followed: dict[str, _Followed] = {}
        for draft, account in inputs:
            if not counts or (private & set(draft.results.sources) and account.source in {"", *private}):
                account = replace(account, received=math.nan)
            noun = self._nouns.get(account.source) or _by_name(account.input)
            key = repr((noun, account.received, account.left_out, account.first))
            followed.setdefault(key, _Followed(account, noun, {})).analyses[draft.results.name] = draft.chapter.title
        self._fates = Counter(one.noun for one in followed.values())
        self._followed = [one for one in followed.values() if one.account.left_out]
        self._analyses = [draft.results.name for draft in drafts]

    def number(self, numbering: Numbering, omit: Collection[str], taken: Collection[str]) -> None:
        """Add the tables. That of the records also answers to each ANALYSIS.exclusions that is not taken."""
        names = {
            name: full_name(name, EXCLUSIONS) for name in self._analyses if full_name(name, EXCLUSIONS) not in taken
        }
        wanted = {analysis for analysis, name in names.items() if name not in omit}
        shown = [one for one in self._followed if wanted & one.analyses.keys()]
        tables = [self._table_of_sources()] * (len(self._sources) > MOST_IN_PROSE)
        numbering.add("", tables + ([self._table_of_records(shown)] if shown else []), omit)
        # With nothing excluded there is no such table, but text that points to it must outlive a cleaner data pull.
        numbering.omitted |= {SOURCES, RECORDS} - numbering.shown.keys()
        for analysis, name in names.items():
            numbering.alias(
                name, RECORDS if analysis in wanted and any(analysis in one.analyses for one in shown) else None
            )

    def sources(self, numbering: Numbering) -> list[Block]:
        simulated = [source for source in self._sources if source.simulated]
        if len(self._sources) > MOST_IN_PROSE and SOURCES in numbering.shown:
            years = [year for source in self._sources for year in source.years]
            span = f", which together span {year_span(min(years), max(years))}" if years else ""
            paragraphs = [
                f"The data come from {spelled(len(self._sources), 'source')}{span} ({numbering.refer('', [SOURCES])})."
            ]
        else:
            paragraphs = self._in_prose()
        if simulated:
            which = (
                "All of the data"
                if simulated == self._sources
                else f"The {listed(self._nouns[one.name] for one in simulated)}"
            )
            paragraphs.insert(0, markdown.shield(f"{which} are simulated, and describe no real stock or fishery."))
            if len(paragraphs) == 2 and not paragraphs[1].startswith("**"):
                paragraphs = [f"{paragraphs[1]} {paragraphs[0]}"]
        return markdown.parse("\n\n".join(paragraphs))

    def exclusions(self, numbering: Numbering) -> list[Block]:
        """What a reader is told of the records left out, whatever the author writes."""
        if not self._followed:
            return []
        table = numbering.refer("", [RECORDS])
        main = [one for one in self._followed if one.account.first and known(one.account.used)]
        if len(main) != 1 or self._fates[main[0].noun] > 1:
            return markdown.parse(
                markdown.shield(_most_left_out([one.account for one in self._followed])) + f" ({table})."
            )
        account, (reason, n) = main[0].account, max(main[0].account.left_out, key=lambda pair: pair[1])
        used = account.used / account.received
        said = f"Of the {number(account.received)} {main[0].noun} received, {number(account.used)}"
        said += f" ({share(used)})" * (0.01 <= used <= 0.99) + (" was used" if account.used == 1 else " were used")
        if len(account.left_out) == 1:
            why = f"The reason for leaving out the rest was: {_reason(reason)}."
        else:
            sole = sum(other == n for _, other in account.left_out) == 1
            why = f"The commonest reason for leaving one out was: {_reason(reason)} ({number(n)})." * sole
        return markdown.parse(
            f"{markdown.shield(said)} ({table}). {markdown.shield(why * (RECORDS not in numbering.shown))}"
        )

    def _in_prose(self) -> list[str]:
        """Markdown: a paragraph for each source that has a description, and then the others in one sentence."""
        paragraphs, others = [], []
        for source in self._sources:
            size, years, more = self._size(source), _years(source), _coverage(source)
            if source.description:
                facts = "; ".join(filter(None, [size * known(source.records), years, more]))
                words = f"{f' ({facts})' * bool(facts)}. {_as_sentence(source.description)}"
                paragraphs.append(f"**{markdown.shield(heading(source.name).strip())}**{markdown.shield(words)}")
            else:
                others.append(size + f" from {years}" * bool(years) + f" ({more})" * bool(more))
        if others:
            lead = "also include" if paragraphs else "comprise"
            paragraphs.append(markdown.shield(f"The data {lead} {in_series(others, len(others))}."))
        return paragraphs

    def _size(self, source: Holdings) -> str:
        noun = self._nouns[source.name]
        if known(source.fish) and noun.startswith(NOUNS["fish"]):
            size = f"{number(source.fish)} {noun.removeprefix('records of ')}"
            return size + f" in {count(source.records, 'record')}" * (source.fish != source.records)
        if source.description and noun.startswith("records of"):
            noun = "records"
        return f"{number(source.records)} {noun}" if known(source.records) else noun

    def _table_of_sources(self) -> Table:
        frame = pd.DataFrame(
            {
                "source": heading(source.name),
                "about": " ".join(map(_as_sentence, filter(None, [source.description, _coverage(source)]))) or None,
                "years": _years(source) or None,
                "records": source.records,
            }
            for source in self._sources
        )
        columns = [Column("source", "Source", label=True), Column("about", "Description"), Column("years", "Years")]
        columns = [one for one in (*columns, Column("records", "Records", 0)) if frame[one.name].notna().any()]
        source = [f"staging.{source.name}" for source in self._sources]
        return Table(key=SOURCES, caption="Sources of the data.", source=source, frame=frame, columns=columns)

    def _table_of_records(self, shown: Sequence[_Followed]) -> Table:
        rows = []
        for one in shown:
            account = one.account
            steps = [(f"Left out: {_reason(reason)}", n) for reason, n in account.left_out]
            if known(account.used):
                steps = [
                    ("Received", account.received),
                    *steps,
                    ("Used" if account.first else "Remaining", account.used),
                ]
            name = sentence_case(one.noun.removeprefix("records of "))
            if self._fates[one.noun] > 1:
                name += f", for {listed((f'“{title}”' for title in one.analyses.values()), MOST_IN_PROSE)}"
            rows += [("" if place else name, step, n, not known(n)) for place, (step, n) in enumerate(steps)]
        return Table(
            key=RECORDS,
            caption="Records received, those left out and why, and those used.",
            source=[full_name(analysis, EXCLUSIONS) for analysis in self._analyses],
            frame=pd.DataFrame(rows, columns=["records", "step", "n", "withheld"]),
            columns=[Column("records", "Data", label=True), Column("step", "Step"), Column("n", "Records", 0)],
        )


def _most_left_out(accounts: Sequence[Account]) -> str:
    """Of several inputs. Records that an analysis was never meant to use are no loss."""
    shares = []
    for account in accounts:
        lost = sum(n for reason, n in account.left_out if reason != OUTSIDE_WHERE)
        shares.append(100 * lost / (account.used + lost or 1))
    if not all(map(known, shares)):
        return "Not every record was used"
    if not any(shares):
        return "No record within the scope of an analysis was left out"
    return f"Of the records of any one kind within the scope of an analysis, at most {percent(math.ceil(max(shares)))} were left out"


def _rank(kind: str) -> int:
    """Samples come first, then what they caught, and the design last."""
    return 0 if kind in ("trips", "tows", "intercepts") else 1 if kind.endswith("_catch") else 2 + (kind == "strata")


def _noun(source: Holdings) -> str:
    """What a source's records are, in the plural."""
    name = plain_name(source.name).removeprefix("the ")
    if source.kind.endswith("_catch") and source.name not in NAMING.get().labels:
        return "catch records"
    if COUNTABLE.search(name) and COUNTABLE.search(NOUNS.get(source.kind, "")):
        return name
    return (
        NOUNS[source.kind] if source.kind in NOUNS and source.name not in NAMING.get().labels else _by_name(source.name)
    )


def _by_name(name: str) -> str:
    words = plain_name(name).removeprefix("the ")
    return words if COUNTABLE.search(words) or words.endswith("records") else f"records of {words}"


def _years(source: Holdings) -> str:
    ranges = year_ranges(source.years)
    return (
        ranges if len(ranges) < 36 else f"{len(source.years)} years of {year_span(source.years[0], source.years[-1])}"
    )


def _coverage(source: Holdings) -> str:
    parts = [f"{'all' if source.aged == source.fish else number(source.aged)} aged"] if known(source.aged) else []
    for column, levels in source.levels.items():
        if column == "season" and len(levels) <= MOST_IN_PROSE and all(len(str(level)) > 2 for level in levels):
            parts.append(listed(level_name(column, level).lower() for level in levels))
        elif len(levels) > 1 and source.kind != "strata":
            parts.append(spelled(len(levels), column, "strata" if column == "stratum" else ""))
    return ", ".join(parts)


def _reason(reason: str) -> str:
    for pattern, words in REASONS.items():
        reason = re.sub(pattern, words, reason)
    return spoken(reason)


def _as_sentence(words: str) -> str:
    return sentence_case(words) + "." * (not words.endswith((".", "?", "!")))
