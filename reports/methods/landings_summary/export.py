"""What landings_summary gives an assessment model."""

from collections.abc import Iterator

from fishhouse.reports.export.inputs import Series
from fishhouse.reports.kit.results import Results


def model_inputs(results: Results) -> Iterator[Series]:
    annual = results.table("annual").assign(cv=float("nan"))
    yield Series(kind="catch", title="Landings", unit="tonnes", frame=annual)
