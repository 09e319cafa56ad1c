"""What catch_at_age gives an assessment model."""

from collections.abc import Iterator

from fishhouse.reports.export.inputs import Composition
from fishhouse.reports.kit.results import Results

SAMPLE_SIZE = "The sample size is the measured fish that the key covers. As few were aged, it is too high."


def model_inputs(results: Results) -> Iterator[Composition]:
    keys = [*results.by, "year"]
    frame = results.table("ages").merge(results.table("samples")[[*keys, "fish", "unassigned"]], on=keys)
    frame = frame.assign(
        bin=frame.age, amount=frame.categorical_pct, fish=frame.fish - frame.unassigned, trips=float("nan")
    )
    yield Composition(
        kind="ages",
        title="Age compositions from the key",
        frame=frame,
        plus_group=results.settings.plus_group,
        notes=[SAMPLE_SIZE],
    )
