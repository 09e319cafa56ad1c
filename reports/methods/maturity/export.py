"""What maturity gives an assessment model."""

from collections.abc import Iterator

from fishhouse.reports.export.inputs import AtAge
from fishhouse.reports.kit.results import Results


def model_inputs(results: Results) -> Iterator[AtAge]:
    """An ogive of length is given to a model by its parameters, which the tables hold."""
    if results.settings.against == "age":
        ogive = results.table("ogive")
        frame = ogive[results.by].assign(age=ogive.x.astype(int), value=ogive.fitted)
        yield AtAge(kind="maturity", title=f"Proportion {results.settings.state} at age", frame=frame)
