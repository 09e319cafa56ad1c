"""What natural_mortality gives an assessment model."""

from collections.abc import Iterator

from fishhouse.reports.export.inputs import AtAge
from fishhouse.reports.kit.results import Results


def model_inputs(results: Results) -> Iterator[AtAge]:
    frame = results.table("at_age")
    yield AtAge(kind="natural_mortality", title="Natural mortality at age", frame=frame.assign(value=frame.m))
