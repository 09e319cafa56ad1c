"""Telling the analyst what a refresh found: each serious finding once, and a count of the rest."""

from collections import Counter
from collections.abc import Iterable

from fishhouse.common.findings import Finding
from fishhouse.common.phrases import counted, listed
from fishhouse.common.progress import log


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


def announce(findings: Iterable[Finding]) -> None:
    rest: Counter[str] = Counter()
    for finding, accepted in distinct(findings):
        if finding.level == "serious" and not accepted:
            log.warning(line_of(finding))
        else:
            rest["accepted finding" if accepted else finding.level] += 1
    if rest:
        counts = listed(counted(n, what) for what, n in sorted(rest.items()))
        log.info(f"Not shown: {counts}. They are in the table warnings of each analysis.")


def line_of(finding: Finding) -> str:
    return f"{finding.origin}: {finding.public_message} {finding.advice}".strip() + f" [{finding.code}]"
