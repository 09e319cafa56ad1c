"""Sections of a Beaufort Assessment Model data file: a vector to a line, each after a comment."""

from collections.abc import Iterable, Iterator

from fishhouse.common.errors import ProjectError
from fishhouse.common.phrases import in_group
from fishhouse.reports.export.blocks import Block, Fleet
from fishhouse.reports.export.inputs import Composition, Series
from fishhouse.reports.export.model_text import comment, numbers, sample_sizes


def lines(block: Block) -> Iterator[str]:
    source = block.source
    if isinstance(source, Composition):
        yield from _bins(block.fleets[0].bins, source)
    for fleet in block.fleets:
        if len(fleet.rows):
            yield comment(f"{source.title}{in_group(fleet.group)}")
            yield from _series(fleet, source) if isinstance(source, Series) else _composition(fleet)


def _series(fleet: Fleet, series: Series) -> Iterator[str]:
    years = fleet.rows.index
    if years[-1] - years[0] + 1 == len(years):
        yield from (comment("Starting and ending years"), str(years[0]), str(years[-1]))
    else:
        yield comment("The series has a gap, so the model must read a list of years instead of the first and last.")
        yield from _years(fleet)
    yield from (comment(f"Observed values ({series.unit}) and CVs"), vector(fleet.rows.value), vector(fleet.rows.cv))


def _bins(bins: list[float], composition: Composition) -> Iterator[str]:
    if composition.kind == "age_at_length":
        raise ProjectError("The Beaufort Assessment Model reads no ages at length. Use --format ss3, csv or xlsx.")
    if composition.kind == "ages":
        yield from (comment("Number and vector of ages"), str(len(bins)), vector(bins))
    else:
        yield comment("Number, width (mm) and midpoints (mm) of the length bins")
        yield from (str(len(bins)), vector([composition.width_mm]))
        yield vector(edge + composition.width_mm / 2 for edge in bins)


def _composition(fleet: Fleet) -> Iterator[str]:
    yield from _years(fleet)
    yield comment("Sample sizes by year: trips (or fish, where the trips are unknown), then fish")
    yield from (vector(sample_sizes(fleet.rows)), vector(fleet.rows.fish))
    yield comment("Composition, a row for each year")
    yield from map(vector, fleet.rows[fleet.bins].to_numpy(float))


def _years(fleet: Fleet) -> Iterator[str]:
    yield from (comment("Number and vector of years"), str(len(fleet.rows)), vector(fleet.rows.index))


def vector(values: Iterable[float]) -> str:
    return numbers(values, "\t")
