"""The background of a map: land and coast from Natural Earth (see coast/README.md), with degrees on its edges."""

import math
from functools import cache
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Extent = tuple[float, float, float, float]

LAND, COAST = "#e9e5da", "0.45"
LEAST_DEGREES = 1.0
REACH_DEGREES = 4.0
"""How far a map is widened to take in a coast."""


def base_map(axes: Axes, longitude: ArrayLike, latitude: ArrayLike) -> None:
    """Land and degrees around some positions, in true proportions. What is then plotted does not move its edges.

    Positions on both sides of 180° are to be given, and plotted, as `unwrapped` makes them.
    """
    if (extent := _extent(longitude, latitude)) is None:
        return
    west, east, south, north = extent
    rings = _rings_in(extent)
    if rings:
        land = Outline.make_compound_path(*(Outline(ring, closed=True) for ring in rings))
        axes.add_artist(PathPatch(land, facecolor=LAND, linewidth=0, zorder=0.3))
        shore = LineCollection([_shore(ring) for ring in rings], colors=COAST, linewidths=0.4, zorder=0.4)
        axes.add_collection(shore, autolim=False)
    axes.set(xlim=(west, east), ylim=(south, north), aspect=_stretch(extent))
    axes.spines[:].set_visible(True)
    wide = (east - west) / _stretch(extent) / (north - south)
    for axis, sides, ticks in ((axes.xaxis, "WE", 5 * min(wide, 1)), (axes.yaxis, "SN", 5 / max(wide, 1))):
        axis.set_major_locator(MaxNLocator(max(round(ticks), 3), steps=[1, 2, 5, 10]))
        axis.set_major_formatter(FuncFormatter(lambda value, _, sides=sides: degrees(value, sides)))


def map_height(longitude: ArrayLike, latitude: ArrayLike, columns: int = 1) -> float:
    """The inches that a row of maps needs, with its titles and degrees."""
    if (extent := _extent(longitude, latitude)) is None:
        return 2.0
    west, east, south, north = extent
    height = (6.3 / columns - 0.5) * _stretch(extent) * (north - south) / (east - west)
    return min(max(height + 0.45, 1.5), 5.5)


def unwrapped(longitude: ArrayLike) -> Array:
    """Longitudes that run on past 180°W, if that keeps them closer together, as in the Aleutians."""
    given = np.asarray(longitude, float)
    western = np.where(given > 0, given - 360, given)
    known = np.isfinite(given)
    return western if known.any() and np.ptp(western[known]) < np.ptp(given[known]) - 1 else given


def degrees(value: float, sides: str) -> str:
    """80°W, with `sides` "WE"; 27.5°N, with "SN"."""
    value = round((value + 180) % 360 - 180, 6)
    return f"{abs(value):g}°{'' if value in (0, -180) else sides[int(value > 0)]}"


def _stretch(extent: Extent) -> float:
    return 1 / max(math.cos(math.radians((extent[2] + extent[3]) / 2)), 0.2)


def _extent(longitude: ArrayLike, latitude: ArrayLike) -> Extent | None:
    """West, east, south and north edges with a margin, which widens if a coast then comes into view."""
    x, y = unwrapped(longitude), np.asarray(latitude, float)
    x, y = x[np.abs(x) <= 360], y[np.abs(y) <= 90]
    if not (len(x) and len(y)):
        return None
    size = max(np.ptp(x), np.ptp(y), LEAST_DEGREES)
    wide, tall = (max(0.06 * size, (0.5 * size - np.ptp(along)) / 2) for along in (x, y))
    extents = [
        (x.min() - wide - more, x.max() + wide + more, max(y.min() - tall - more, -90), min(y.max() + tall + more, 90))
        for more in np.linspace(0, min(REACH_DEGREES, size), 5)
    ]
    return next((extent for extent in extents if _shows_coast(extent)), extents[0])


def _shows_coast(extent: Extent) -> bool:
    west, east, south, north = extent
    return (
        sum(((x > west) & (x < east) & (y > south) & (y < north)).sum() for x, y in (r.T for r in _rings_in(extent)))
        > 10
    )


def _rings_in(extent: Extent) -> list[Array]:
    west, east, south, north = extent
    rings, low, high, _ = _land()
    return [
        rings[place] + (shift, 0)
        for shift in (-360, 0, 360)
        for place in np.flatnonzero(((high >= (west - shift, south)) & (low <= (east - shift, north))).all(axis=1))
    ]


def _shore(ring: Array) -> Array:
    """An outline, broken where it only follows the edge of its tile."""
    on_edge = ring % _land()[3] == 0
    cuts = np.flatnonzero((on_edge[:-1] & (ring[:-1] == ring[1:])).any(axis=1))
    return np.insert(ring, cuts + 1, np.nan, axis=0)


@cache
def _land() -> tuple[list[Array], Array, Array, int]:
    """Each outline, their lower and upper corners, and the size of the tiles that they were cut into."""
    with np.load(Path(__file__).with_name("coast") / "land.npz") as saved:
        points, sizes, tile = saved["steps"].T.cumsum(axis=0) / saved["per_degree"], saved["sizes"], int(saved["tile"])
    starts = sizes.cumsum() - sizes
    return np.split(points, starts[1:]), np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts), tile
