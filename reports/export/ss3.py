"""Blocks of a Stock Synthesis 3.30 data file, for a model with one season and one sex."""

import math
from collections.abc import Iterator

from fishhouse.common.phrases import group_name
from fishhouse.reports.export.blocks import Block, Fleet
from fishhouse.reports.export.codes import PARTITIONS, SEXES, partition_of
from fishhouse.reports.export.inputs import Composition, Series
from fishhouse.reports.export.model_text import comment, numbers, sample_sizes
from fishhouse.reports.export.options import Options, for_group

SERIES_BLOCKS = {
    "index": ("#_year month fleet obs stderr", "-9999 1 1 1 1"),
    "catch": ("#_year seas fleet catch catch_se", "-9999 0 0 0 0"),
    "discards": ("#_year month fleet obs stderr", "-9999 0 0 0 0"),
}
SEASON = 1
FIRST_AGEING_ERROR, ALL_LENGTHS = 1, -1


def log_se(cv: float) -> float:
    return math.sqrt(math.log1p(cv**2))


def lines(block: Block, options: Options) -> Iterator[str]:
    if isinstance(block.source, Series):
        return _series(block, block.source, options)
    return _composition(block, block.source, options)


def _series(block: Block, series: Series, options: Options) -> Iterator[str]:
    header, terminator = SERIES_BLOCKS[series.kind]
    yield comment(f"{series.title} ({series.unit}). The error is the SE of the logarithm, so its type is lognormal.")
    yield header
    for fleet in block.fleets:
        when = SEASON if series.kind == "catch" else for_group("--month", options.month, fleet.group)
        for year, row in fleet.rows.iterrows():
            yield _row(fleet, [year, when, options.fleet + fleet.place, row.value, log_se(row.cv)])
    yield terminator


def _composition(block: Block, composition: Composition, options: Options) -> Iterator[str]:
    ages, bins = composition.kind != "lengths", block.fleets[0].bins
    if composition.kind == "age_at_length":
        yield comment(f"{composition.title}. Nsamp is fish. Lbin_lo and Lbin_hi are lower edges in cm: Lbin_method 3.")
    else:
        yield comment(f"{composition.title}. Nsamp is trips, or fish where the trips are unknown.")
    yield f"{len(bins)} #_N_age_bins" if ages else f"{len(bins)} #_N_LengthBins; lower edges in cm follow"
    yield numbers(bins if ages else [edge / 10 for edge in bins])
    if ages:
        yield comment("The model's ageing-error definitions and composition controls go here.")
    yield f"#_year month fleet sex part {'ageerr Lbin_lo Lbin_hi ' * ages}Nsamp datavector"
    for fleet in block.fleets:
        rows, month = fleet.rows, for_group("--month", options.month, fleet.group)
        partition = for_group("--partition", options.partition, fleet.group) or partition_of(fleet.group) or "all"
        codes = [month, options.fleet + fleet.place, SEXES["combined"], PARTITIONS[partition]]
        lengths = rows.length_mm / 10 if "length_mm" in rows else [ALL_LENGTHS] * len(rows)
        for year, cm, size, shares in zip(rows.index, lengths, sample_sizes(rows), rows[bins].to_numpy(), strict=True):
            yield _row(fleet, [year, *codes, *[FIRST_AGEING_ERROR, cm, cm] * ages, size, *shares])
    yield numbers([-9999, *[0] * (5 + 3 * ages + len(bins))])


def _row(fleet: Fleet, values: list[float]) -> str:
    return f"{numbers(values)} {comment(group_name(fleet.group))}" if fleet.group else numbers(values)
