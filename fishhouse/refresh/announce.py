"""Telling the analyst what a refresh built and found: each serious finding once, and a count of the rest."""

from collections import Counter
from collections.abc import Iterable

from fishhouse.common.findings import Finding
from fishhouse.common.phrases import counted, listed
from fishhouse.common.progress import log
from fishhouse.config.folder import Folder
from fishhouse.refresh.outputs import is_main
from fishhouse.refresh.plan import Plan

_PLURALS = {"source": "sources", "view": "views", "analysis": "analyses"}


def announce_work(folder: Folder, plan: Plan, files: list[str]) -> None:
    names = {kind: [step.thing.name for step in plan.stale if step.thing.kind == kind] for kind in _PLURALS}
    built = [
        counted(len(named), kind, _PLURALS[kind]) + f" ({listed(named, 5)})" for kind, named in names.items() if named
    ]
    log.info(f"Refreshed {folder.warehouse}" + (f": {listed(built)}." if built else "."))
    if plan.removed:
        log.info(f"Removed what is no longer in the project: {listed(plan.removed)}.")
    if written := list(filter(is_main, files)):
        log.info(f"Wrote in {folder.out}: {listed(written, 30)}.")


def distinct(findings: Iterable[Finding]) -> list[tuple[Finding, bool]]:
    """Each finding once, and whether it is accepted: by every analysis that has it."""
    copies: dict[tuple[str, str, str], list[Finding]] = {}
    for finding in findings:
        copies.setdefault((finding.origin, finding.public_message, finding.advice), []).append(finding)
    return [(same[0], _is_accepted(same)) for same in copies.values()]


def _is_accepted(copies: list[Finding]) -> bool:
    """An analysis answers for its own finding. A source's is left to the analyses that read it, if any do."""
    heirs = [copy for copy in copies if copy.inherited and copy.origin.startswith("source ")]
    return all(copy.accepted for copy in heirs or copies)


def announce(findings: Iterable[Finding], *, kept: bool = True) -> None:
    """Findings that are not `kept` in the warehouse cannot be looked up, so the lesser ones go uncounted."""
    rest: Counter[str] = Counter()
    for finding, accepted in distinct(findings):
        if finding.level == "serious" and not accepted:
            log.warning(line_of(finding))
        else:
            rest["accepted finding" if accepted else finding.level] += 1
    if rest and kept:
        counts = listed(counted(n, what) for what, n in sorted(rest.items()))
        log.info(f"Not shown: {counts}. fishhouse review shows every finding.")


def line_of(finding: Finding) -> str:
    return f"{finding.origin}: {finding.public_message} {finding.advice}".strip() + f" [{finding.code}]"
