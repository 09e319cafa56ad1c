"""The sources behind a paper, as the opening of its Data section describes them."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

import pandas as pd

from fishhouse.reports.document.blocks import Block
from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.names import NAMING, heading, in_series, level_name, plain_name, sentence_case
from fishhouse.reports.kit.records import Holdings
from fishhouse.reports.kit.tables import filled
from fishhouse.reports.kit.wording import count, known, listed, number, spelled, year_ranges, year_span
from fishhouse.reports.paper.markdown import parse, shield
from fishhouse.reports.paper.numbering import Numbering

SOURCES = "paper.sources"
MOST_IN_PROSE = 4
NOUNS = {
    "trips": "trips",
    "tows": "tows",
    "intercepts": "interviews",
    **dict.fromkeys(("trip_catch", "tow_catch", "intercept_catch"), "catch records"),
    "fish": "records of measured fish",
    "readings": "sets of age readings",
    "landings": "records of landings",
    "catch_estimates": "catch estimates",
    "observer_hauls": "observer records",
    "strata": "strata",
}
"""What the records of each kind of source are, in the order in which they are described."""
COUNTABLE = re.compile(r"\b(?:trips|tows|stations|sets|hauls|drops|dives|deployments|interviews|strata)$")


class Sources:
    """`nouns` tells each source's records from the others'. `called` has a method's own word for some."""

    def __init__(self, found: Sequence[Holdings], called: Mapping[str, str]) -> None:
        self._found = sorted(found, key=lambda source: [*NOUNS, source.kind].index(source.kind))
        self._kinds = {source.name: called.get(source.name) or _noun(source) for source in found}
        alike = Counter(self._kinds.values())
        self.nouns = {name: noun if alike[noun] == 1 else records_of(name) for name, noun in self._kinds.items()}

    def tables(self) -> list[Table]:
        """One table of them, if they are too many for prose."""
        if len(self._found) <= MOST_IN_PROSE:
            return []
        frame = pd.DataFrame(
            {
                "source": heading(source.name),
                "about": _as_sentence(source.description) if source.description else None,
                "coverage": sentence_case(_coverage(source)) or None,
                "years": _years(source) or None,
                "records": source.records,
            }
            for source in self._found
        )
        columns = [Column("source", "Source", label=True), Column("about", "Description"), Column("years", "Years")]
        columns = filled(frame, [*columns, Column("coverage", "Coverage"), Column("records", "Records", 0)])
        staged = [f"staging.{source.name}" for source in self._found]
        return [Table(key=SOURCES, caption="Sources of the data.", source=staged, frame=frame, columns=columns)]

    def text(self, numbering: Numbering) -> list[Block]:
        """A paragraph for each source that has a description, and one sentence for the others."""
        described = [] if SOURCES in numbering.shown else [source for source in self._found if source.description]
        sentences = []
        if SOURCES in numbering.shown:
            years = [year for source in self._found for year in source.years]
            span = f", which together span {year_span(min(years), max(years))}" if years else ""
            table = numbering.refer("", [SOURCES])
            sentences.append(f"The data come from {spelled(len(self._found), 'source')}{span} ({table}).")
        elif others := [self._in_brief(source) for source in self._found if not source.description]:
            lead = "also include" if described else "comprise"
            sentences.append(shield(f"The data {lead} {in_series(others, len(others))}."))
        if simulated := [self.nouns[source.name] for source in self._found if source.simulated]:
            which = "All of the data" if len(simulated) == len(self._found) else f"The {listed(simulated)}"
            sentences.append(shield(f"{which} are simulated, and describe no real stock or fishery."))
        return parse("\n\n".join([*map(self._in_full, described), " ".join(sentences)]))

    def _in_brief(self, source: Holdings) -> str:
        noun, years, more = self.nouns[source.name], _years(source), _coverage(source)
        if known(source.records):
            noun = _size(source) if noun == NOUNS["fish"] else f"{number(source.records)} {noun}"
        return noun + f" from {years}" * bool(years) + f" ({more})" * bool(more)

    def _in_full(self, source: Holdings) -> str:
        """Markdown. A description may be no whole sentence, so it follows a head and is joined to nothing."""
        head = sentence_case(self._kinds[source.name].removeprefix("records of ").strip())
        size = _size(source).replace("measured ", "") if head.endswith("fish") else _size(source)
        facts = "; ".join(filter(None, [size, _years(source), _coverage(source)]))
        return f"**{shield(head)}**" + shield(f" ({facts})" * bool(facts) + f". {_as_sentence(source.description)}")


def records_of(name: str) -> str:
    """The records of a source or an input, by its name alone."""
    words = plain_name(name).removeprefix("the ")
    return words if COUNTABLE.search(words) or words.endswith("records") else f"records of {words}"


def _noun(source: Holdings) -> str:
    """What a source's records are, in the plural. A name such as "stations" says it better than the kind."""
    usual, last = NOUNS.get(source.kind, ""), COUNTABLE.search(plain_name(source.name))
    if not usual or source.name in NAMING.get().labels:
        return records_of(source.name)
    return last[0] if last and COUNTABLE.search(usual) else usual


def _size(source: Holdings) -> str:
    records = count(source.records, "record") if known(source.records) else ""
    if not known(source.fish):
        return records
    return f"{number(source.fish)} measured fish" + f" in {records}" * (source.fish != source.records)


def _years(source: Holdings) -> str:
    years, ranges = source.years, year_ranges(source.years)
    return ranges if len(ranges) < 36 else f"{len(years)} years of {year_span(years[0], years[-1])}"


def _coverage(source: Holdings) -> str:
    parts = [f"{'all' if source.aged == source.fish else number(source.aged)} aged"] if known(source.aged) else []
    for column, levels in source.levels.items():
        if column == "season" and len(levels) <= MOST_IN_PROSE and all(len(str(level)) > 2 for level in levels):
            parts.append(listed(level_name(column, level).lower() for level in levels))
        elif len(levels) > 1 and source.kind != "strata":
            parts.append(spelled(len(levels), column, "strata" if column == "stratum" else ""))
    return ", ".join(parts)


def _as_sentence(words: str) -> str:
    return sentence_case(words) + "." * (not words.endswith((".", "?", "!")))
