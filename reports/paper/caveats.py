"""An analysis's findings as sentences of a paper. A method's text may place them, and the rest are placed for it."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, get_args

from markupsafe import Markup

from fishhouse.common.concerns import Topic, concerns
from fishhouse.common.errors import ProjectError, suggest
from fishhouse.common.findings import Finding
from fishhouse.reports.document.blocks import Block, Paragraph, plain
from fishhouse.reports.kit.names import group_name, spoken
from fishhouse.reports.paper.markdown import shield

TOLD = re.compile("\ue006(\\d+)\ue007")
"""An unseen mark that some text states a finding. If that text is not printed, the finding is stated elsewhere."""


def sentence(finding: Finding) -> str:
    return spoken(finding.worded(group_name))


def section_for(finding: Finding) -> str:
    """Where a finding is stated if the method's text does not place it."""
    return "results" if finding.level == "serious" else "data" if finding.topic == "data" else "discussion"


def stated(findings: Sequence[Finding]) -> list[Block]:
    """Findings as paragraphs, the serious apart."""
    leads = {"serious": "These results should be read with caution. ", "caveat": ""}
    sentences = {level: dict.fromkeys(sentence(one) for one in findings if one.level == level) for level in leads}
    return [Paragraph(plain(leads[level] + " ".join(said))) for level, said in sentences.items() if said]


class Caveats:
    """The findings of one analysis. Its text asks for them by code or by topic."""

    def __init__(self, findings: Sequence[Finding]) -> None:
        self.findings = findings
        self._placed: set[int] = set()

    def functions(self) -> Mapping[str, Callable[..., Any]]:
        return {"caveats": self.caveats, "found": self.found, "told": self.told}

    def found(self, *wanted: str) -> list[Finding]:
        """The findings of some codes or topics, or of the level "serious". Without any, all."""
        return [self.findings[place] for place in self._places(wanted)]

    def caveats(self, *wanted: str) -> Markup:
        """The sentences of those findings that the text has not stated yet."""
        fresh = [self.findings[place] for place in self._places(wanted) if place not in self._placed]
        return Markup(shield(" ".join(dict.fromkeys(map(sentence, fresh))))) + self.told(*wanted)

    def told(self, *wanted: str) -> Markup:
        """Prints nothing: the text around it states these findings in its own words."""
        fresh = [place for place in self._places(wanted) if place not in self._placed]
        self._placed.update(fresh)
        return Markup("".join(f"\ue006{place}\ue007" for place in fresh))

    def untold(self, told: Collection[int]) -> list[Finding]:
        return [finding for place, finding in enumerate(self.findings) if place not in told]

    def _places(self, wanted: Sequence[str]) -> list[int]:
        known = [*concerns(), *get_args(Topic), "serious"]
        if unknown := [name for name in wanted if name not in known]:
            raise ProjectError(f'There is no finding or topic "{unknown[0]}". {suggest(str(unknown[0]), known)}')
        return [
            place
            for place, finding in enumerate(self.findings)
            if not wanted or {finding.code, finding.topic, finding.level} & set(wanted)
        ]
