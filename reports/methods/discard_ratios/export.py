"""What discard_ratios gives an assessment model."""

from collections.abc import Iterator

from fishhouse.analysis.engine.groups import split
from fishhouse.common.phrases import in_group, year_ranges
from fishhouse.reports.export.inputs import Series
from fishhouse.reports.kit.results import Results


def model_inputs(results: Results) -> Iterator[Series]:
    annual = results.table("annual")
    notes = [
        f"The totals for {year_ranges(rows.year)}{in_group(group)} are too low: some discards are unknown."
        for group, rows in split(annual[annual.value.notna() & ~annual.complete], results.by)
    ]
    yield Series(kind="discards", title="Discards", unit="tonnes", frame=annual, notes=notes)
