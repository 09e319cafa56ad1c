"""Sections of a Beaufort Assessment Model data file: a vector to a line, each after a comment."""

from collections.abc import Iterable, Iterator

from fishhouse.common.phrases import in_group
from fishhouse.reports.export.blocks import Block, Fleet
from fishhouse.reports.export.inputs import Composition, Series
from fishhouse.reports.export.model_text import comment, in_model_units, numbers

THOUSAND_LB_PER_TONNE = 1 / 0.45359237


def lines(block: Block) -> Iterator[str]:
    source = block.source
    if isinstance(source, Composition):
        yield from _bins(block, source)
    for fleet in block.fleets:
        if len(fleet.rows):
            yield comment(f"{source.title}{in_group(fleet.group)}")
            yield from _series(fleet, source) if isinstance(source, Series) else _composition(fleet, block)


def _series(fleet: Fleet, series: Series) -> Iterator[str]:
    years = fleet.rows.index
    if years[-1] - years[0] + 1 == len(years):
        yield from (comment("Starting and ending years"), str(years[0]), str(years[-1]))
    else:
        yield comment("The series has a gap, so the model must read a list of years instead of the first and last.")
        yield from _years(fleet)
    factor, unit = in_model_units(series, tonnes=(THOUSAND_LB_PER_TONNE, "1000 lb"))
    yield from (comment(f"Observed values ({unit}) and CVs"), _vector(fleet.rows.value * factor))
    yield _vector(fleet.rows.cv)


def _bins(block: Block, composition: Composition) -> Iterator[str]:
    if composition.kind == "ages":
        yield from (comment("Number and vector of ages"), str(len(block.bins)), _vector(block.bins))
    else:
        yield comment("Number, width (mm) and midpoints (mm) of the length bins")
        yield from (str(len(block.bins)), _vector([composition.width_mm]))
        yield _vector(edge + composition.width_mm / 2 for edge in block.bins)


def _composition(fleet: Fleet, block: Block) -> Iterator[str]:
    yield from _years(fleet)
    yield comment("Sample sizes by year: trips (or fish, where the trips are unknown), then fish")
    yield from (_vector(fleet.rows.trips.astype(float).fillna(fleet.rows.fish)), _vector(fleet.rows.fish))
    yield comment("Composition, a row for each year")
    yield from map(_vector, fleet.rows[block.bins].to_numpy(float))


def _years(fleet: Fleet) -> Iterator[str]:
    yield from (comment("Number and vector of years"), str(len(fleet.rows)), _vector(fleet.rows.index))


def _vector(values: Iterable[float]) -> str:
    return numbers(values, "\t")
