"""The findings that an analysis takes over from what it reads, directly or through SELECTs and views."""

from dataclasses import replace

from fishhouse.analysis.engine.inputs import Catalog
from fishhouse.analysis.engine.run import Run
from fishhouse.common.findings import Finding
from fishhouse.etl.warehouse.ancestry import Ancestry
from fishhouse.etl.warehouse.ledger import maker_of
from fishhouse.etl.warehouse.warnings import findings_of


def inherited_findings(run: Run, catalog: Catalog) -> list[Finding]:
    """All those of its sources, whose data its paper describes, and the serious ones of other analyses."""
    ancestry, others = Ancestry(run.db), catalog.analyses.keys() - {run.name}
    behind = ancestry.ancestors(ancestry.relations_of(run.name), not_through=others)
    makers = sorted({maker_of(*relation) for relation in behind if relation[0] in ("raw", "staging", *others)})
    passed_on = [
        replace(finding, inherited=True, accepted=finding.accepted or finding.code in run.settings.accept)
        for maker in makers
        for finding in findings_of(run.db, maker)
        if maker.kind == "source" or finding.level == "serious"
    ]
    # One that arrives by two ways is accepted only if it was on both.
    return list({found.message: found for found in sorted(passed_on, key=lambda found: not found.accepted)}.values())
