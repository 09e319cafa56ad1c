"""Keeps a source's finding about other species from an analysis that reads none of their rows."""

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.screening.queries import sources_of
from fishhouse.common.findings import Finding
from fishhouse.common.quoting import identifier

SELF_CONTAINED = ("landings", "catch_estimates", "fish")
"""Kinds in which one species' rows say nothing of another's. In a catch, they show that a trip was made."""


def bears_on(run: Run, finding: Finding) -> bool:
    """False only if every implausible value is of a species that none of the inputs holds."""
    if finding.code != "implausible_value":
        return True
    source = finding.origin.removeprefix("source ")
    readers = {setting: kind for setting, kind in run.kinds().items() if source in sources_of(run, setting)}
    if not readers or any(kind.name not in SELF_CONTAINED for kind in readers.values()):
        return True
    faulty = run.db.sql(finding.evidence)
    if "species" not in faulty.columns:
        return True
    theirs = {name for (name,) in faulty.select("species").distinct().fetchall()}
    held = {
        name for (name,) in run.db.execute(f"SELECT DISTINCT species FROM {identifier('staging', source)}").fetchall()
    }
    ours = [set(run.levels(f"input_{setting}", "species")) for setting in readers]
    return None in theirs or any(not own or own - held or own & theirs for own in ours)
