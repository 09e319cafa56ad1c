"""What age_at_length gives an assessment model."""

from collections.abc import Iterator

from fishhouse.reports.export.inputs import Composition
from fishhouse.reports.kit.results import Results


def model_inputs(results: Results) -> Iterator[Composition]:
    keys, bins = [*results.by, "year", "length_mm"], results.settings.bins
    frame = results.table("ages").merge(results.table("samples")[[*keys, "fish", "trips"]], on=keys)
    if "withheld" in frame:
        frame["withheld"] |= frame.fish.isna()
    half = bins.width_mm / 2
    yield Composition(
        kind="age_at_length",
        title="Conditional age at length",
        frame=frame.assign(length_mm=frame.length_mm - half, bin=frame.age, amount=frame.proportion),
        width_mm=bins.width_mm,
        length_ends=(bins.first_mm - half, bins.last_mm - half),
        plus_group=results.settings.plus_group,
    )
