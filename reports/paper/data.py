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
from fishhouse.reports.kit.records import Account, accounts, holdings
from fishhouse.reports.kit.results import Release
from fishhouse.reports.kit.wording import (
    known,
    listed,
    number,
    percent,
    sentence_case,
    share,
    spoken,
)
from fishhouse.reports.paper import markdown
from fishhouse.reports.paper.drafts import Draft
from fishhouse.reports.paper.numbering import Numbering, full_name
from fishhouse.reports.paper.sources import MOST_IN_PROSE, SOURCES, Sources, records_of

EXCLUSIONS, RECORDS = "exclusions", "paper.records"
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
        private = {source for draft in drafts if draft.results.withholds_counts for source in draft.results.sources}
        found = [holdings(release, source, counts=counts and source not in private) for source in sources]
        inputs = [(draft, account) for draft in drafts for account in accounts(draft.results)]
        samples = {account.source: draft.results.settings for draft, account in inputs if account.first}
        called = {name: its.sample_names(True)[1] for name, its in samples.items() if getattr(its, "sample_name", "")}
        self.sources = Sources(found, called)
        followed: dict[str, _Followed] = {}
        for draft, account in inputs:
            if not counts or (private & set(draft.results.sources) and account.source in {"", *private}):
                account = replace(account, received=math.nan)
            noun = self.sources.nouns.get(account.source) or records_of(account.input)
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
        numbering.add("", self.sources.tables() + ([self._table_of_records(shown)] if shown else []), omit)
        # With nothing excluded there is no such table, but text that points to it must outlive a cleaner data pull.
        numbering.omitted |= {SOURCES, RECORDS} - numbering.shown.keys()
        for analysis, name in names.items():
            numbering.alias(
                name, RECORDS if analysis in wanted and any(analysis in one.analyses for one in shown) else None
            )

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
    most = percent(math.ceil(max(shares)))
    return f"Of the records within its scope, no analysis left out more than {most} from any one source"


def _reason(reason: str) -> str:
    for pattern, words in REASONS.items():
        reason = re.sub(pattern, words, reason)
    return spoken(reason)
