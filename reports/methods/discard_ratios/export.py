"""What discard_ratios gives an assessment model."""

from collections.abc import Iterator

from fishhouse.reports.export.inputs import Series
from fishhouse.reports.kit.results import Results


def model_inputs(results: Results) -> Iterator[Series]:
    yield Series(kind="discards", title="Discards", unit="tonnes", frame=results.table("annual"))
