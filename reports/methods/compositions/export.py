"""What compositions gives an assessment model."""

from collections.abc import Iterator

import pandas as pd

from fishhouse.analysis.engine.groups import split
from fishhouse.common.phrases import in_group
from fishhouse.reports.export.inputs import Composition
from fishhouse.reports.kit.results import Results


def model_inputs(results: Results) -> Iterator[Composition]:
    bins, plus_group = results.settings.bins, results.settings.plus_group
    width = bins.width_mm
    lengths, notes = _chosen(results, "lengths", {"enough_lengths": "enough", "fish": "fish", "trips": "trips"})
    lengths["bin"] = lengths.length_mm - width / 2
    ends = (bins.first_mm - width / 2, bins.last_mm - width / 2)
    yield Composition(
        kind="lengths", title="Length compositions", frame=lengths, width_mm=width, length_ends=ends, notes=notes
    )
    ages, notes = _chosen(results, "ages", {"enough_ages": "enough", "aged_fish": "fish", "aged_trips": "trips"})
    yield Composition(
        kind="ages", title="Age compositions", frame=ages.assign(bin=ages.age), plus_group=plus_group, notes=notes
    )


def _chosen(results: Results, table: str, sizes: dict[str, str]) -> tuple[pd.DataFrame, list[str]]:
    """A composition with its sample sizes: the weighted one, or the nominal for a group that has no landings."""
    keys = [*results.by, "year"]
    samples = results.table("sample_sizes")
    frame = results.table(table).merge(samples[[*keys, *sizes]].rename(columns=sizes), on=keys)
    if "withheld" in frame:
        frame["withheld"] |= frame.fish.isna()
    frame["amount"], notes = frame.weighted, []
    for group, rows in split(frame, results.by):
        if rows.weighted.isna().all() and rows.nominal.notna().any():
            frame.loc[rows.index, "amount"] = rows.nominal
            notes.append(f"These are nominal{in_group(group)}, since there are no landings to weight by.")
    return frame, notes
