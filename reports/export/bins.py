"""Moving compositions onto a model's bins. Bins may merge, and the model's end bins take all beyond; none is split."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fishhouse.common.errors import DataError
from fishhouse.reports.export.blocks import Fleet
from fishhouse.reports.export.inputs import Composition

HAIR_MM = 1e-6


def on_ages(fleet: Fleet, source: Composition, ages: Sequence[float]) -> Fleet:
    used = _used(fleet)
    if source.plus_group in used and source.plus_group < ages[-1]:
        raise DataError(
            f"the fish of age {source.plus_group} and older are one group, and the model's ages run to {ages[-1]:g}. "
            f"Set plus_group = {ages[-1]:g} in the analysis."
        )
    return _merged(fleet, {age: _bin_of(age, ages) for age in used}, ages)


def on_lengths(fleet: Fleet, source: Composition, edges_mm: Sequence[float]) -> Fleet:
    return _merged(fleet, {edge: _length_bin(edge, source, edges_mm) for edge in _used(fleet)}, edges_mm)


def samples_on_lengths(fleet: Fleet, source: Composition, edges_mm: Sequence[float]) -> Fleet:
    """Ages at length. Where length bins merge, their fish are pooled, and their trips cannot be added up."""
    rows, ages = fleet.rows, fleet.bins
    edges = rows.length_mm.map({edge: _length_bin(edge, source, edges_mm) for edge in set(rows.length_mm)})
    fish = rows[ages].mul(rows.fish.astype(float), axis=0).groupby([rows.index, edges.to_numpy()]).sum()
    pooled = fish.div(fish.sum(axis=1), axis=0).assign(fish=fish.sum(axis=1), trips=np.nan)
    return fleet.changed(pooled.rename_axis(["year", "length_mm"]).reset_index("length_mm"))


def _used(fleet: Fleet) -> list[float]:
    return [name for name in fleet.bins if fleet.rows[name].any()]


def _bin_of(value: float, edges: Sequence[float]) -> float:
    return edges[max(int(np.searchsorted(edges, value, side="right")) - 1, 0)]


def _length_bin(edge: float, source: Composition, edges: Sequence[float]) -> float:
    first, last = source.length_ends or (np.nan, np.nan)
    low = -np.inf if abs(edge - first) < HAIR_MM else edge + HAIR_MM
    high = np.inf if abs(edge - last) < HAIR_MM else edge + source.width_mm - HAIR_MM
    if _bin_of(low, edges) == _bin_of(high, edges):
        return _bin_of(low, edges)
    ours = f"from {edge:g} to {edge + source.width_mm:g} mm" + ", which takes all beyond it," * bool(
        np.isinf(high - low)
    )
    shown = ", ".join(f"{edge:g}" for edge in edges[:3])
    raise DataError(
        f"the length bin {ours} lies in more than one of the model's, whose lower edges are {shown} ... "
        f"{edges[-1]:g} mm. Give the analysis bins that fit inside those and reach as far."
    )


def _merged(fleet: Fleet, moves: dict[float, float], bins: Sequence[float]) -> Fleet:
    columns = {name: fleet.rows[[old for old, new in moves.items() if new == name]].sum(axis=1) for name in bins}
    return fleet.changed(pd.concat([fleet.rows.drop(columns=fleet.bins), pd.DataFrame(columns)], axis=1))
