"""Blocks of a Stock Synthesis 3.30 data file, for a model with one season and one sex."""

import math
from collections.abc import Iterator

from fishhouse.common.phrases import group_name
from fishhouse.reports.export.blocks import Block, Fleet
from fishhouse.reports.export.inputs import Composition, Series
from fishhouse.reports.export.model_text import comment, in_model_units, numbers

SERIES_BLOCKS = {
    "index": ("#_year month fleet obs stderr", "-9999 1 1 1 1"),
    "catch": ("#_year seas fleet catch catch_se", "-9999 0 0 0 0"),
    "discards": ("#_year month fleet obs stderr", "-9999 0 0 0 0"),
}
SEASON = 1
SEXES_COMBINED = WHOLE_CATCH = 0
FIRST_AGEING_ERROR, ALL_LENGTHS = 1, -1


def lines(block: Block, month: float) -> Iterator[str]:
    if isinstance(block.source, Series):
        return _series(block, block.source, month)
    return _composition(block, block.source, month)


def _series(block: Block, series: Series, month: float) -> Iterator[str]:
    header, terminator = SERIES_BLOCKS[series.kind]
    factor, unit = in_model_units(series, tonnes=(1, "metric tons"))
    yield comment(f"{series.title} ({unit}). The error is the SE of the logarithm, so the error type is lognormal.")
    yield header
    for fleet in block.fleets:
        for year, row in fleet.rows.iterrows():
            when = SEASON if series.kind == "catch" else month
            yield _row(fleet, [year, when, fleet.number, row.value * factor, math.sqrt(math.log1p(row.cv**2))])
    yield terminator


def _composition(block: Block, composition: Composition, month: float) -> Iterator[str]:
    ages = composition.kind == "ages"
    yield comment(f"{composition.title}. Nsamp is trips, or fish where the trips are unknown.")
    yield f"{len(block.bins)} #_N_age_bins" if ages else f"{len(block.bins)} #_N_LengthBins; lower edges in cm follow"
    yield numbers(block.bins if ages else [edge / 10 for edge in block.bins])
    if ages:
        yield comment("The model's ageing-error definitions and composition controls go here.")
    yield f"#_year month fleet sex part {'ageerr Lbin_lo Lbin_hi ' * ages}Nsamp datavector"
    codes = [SEXES_COMBINED, WHOLE_CATCH, *([FIRST_AGEING_ERROR, ALL_LENGTHS, ALL_LENGTHS] if ages else [])]
    for fleet in block.fleets:
        sizes = fleet.rows.trips.astype(float).fillna(fleet.rows.fish)
        for year, proportions in fleet.rows[block.bins].iterrows():
            yield _row(fleet, [year, month, fleet.number, *codes, sizes[year], *proportions])
    yield numbers([-9999, *[0] * (3 + len(codes) + len(block.bins))])


def _row(fleet: Fleet, values: list[float]) -> str:
    return f"{numbers(values)} {comment(group_name(fleet.group))}" if fleet.group else numbers(values)
