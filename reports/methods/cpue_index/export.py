"""What cpue_index gives an assessment model."""

from collections.abc import Iterator

from fishhouse.reports.export.inputs import Series
from fishhouse.reports.kit.results import Results
from fishhouse.reports.methods.cpue_index.terms import terms_of


def model_inputs(results: Results) -> Iterator[Series]:
    title = f"Standardized catch rate of {terms_of(results).species}"
    yield Series(kind="index", title=title, unit="scaled to a mean of 1", frame=results.table("annual"))
