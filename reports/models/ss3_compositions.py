"""Lengths, ages and ages at length as rows of a Stock Synthesis file, on its bins, sexes and partitions."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from fishhouse.common.errors import DataError
from fishhouse.common.phrases import listed
from fishhouse.reports.export.bins import on_ages, on_lengths, samples_on_lengths
from fishhouse.reports.export.blocks import Fleet
from fishhouse.reports.export.codes import PARTITIONS, SEXES, partition_of, sex_of
from fishhouse.reports.export.inputs import Composition
from fishhouse.reports.export.model_text import sample_sizes
from fishhouse.reports.export.ss3 import ALL_LENGTHS, FIRST_AGEING_ERROR
from fishhouse.reports.models.estimates import Estimates
from fishhouse.reports.models.settings import Entry
from fishhouse.reports.models.ss3_file import FileFleet, Row, Ss3File
from fishhouse.reports.models.ss3_rows import Replacement, usual_month
from fishhouse.reports.models.summary import Change, mean_bin

SEX, PARTITION, AGEING_ERROR, SHORTEST, LONGEST = 3, 4, 5, 6, 7


def composition_rows(file: Ss3File, fleet: FileFleet, old: list[Row], estimates: Estimates) -> Replacement:
    entry = estimates.entry
    source, groups = estimates.compositions(by_sex=file.sexes == 2 and not entry.sex)
    if entry.block != "lengths":
        old = [row for row in old if _is_at_length(file, row) == (entry.block == "age_at_length")]
    partition, old = _partition(entry.partition or partition_of(groups[0].group), old)
    start = [entry.month or usual_month(old), fleet.number]
    rows = []
    for group in (_on_bins(file, group, source) for group in groups if len(group.rows)):
        sex = _sex(file, entry, group)
        samples = zip(group.rows.index, _age_codes(file, entry, old, group), sample_sizes(group.rows), strict=True)
        for (year, codes, size), shares in zip(samples, group.rows[group.bins].to_numpy(float), strict=True):
            blank = [0.0] * len(shares) * (file.sexes - 1)
            both = [*blank, *shares] if sex == SEXES["male"] else [*shares, *blank]
            rows.append([year, *start, sex, partition, *codes, size, *both])
    measure = "mean length (cm, of lower edges)" if entry.block == "lengths" else "mean age"
    before, after = (_means(file, entry, values) for values in ([row.values for row in old], rows))
    change = Change("", measure, before, after, [note for group in groups for note in group.notes])
    if any(row.values[SEX] for row in old) and not any(row[SEX] for row in rows):
        change.warnings.append(
            'The old rows were by sex, and the new are not. To keep that, give the analysis by = "sex".'
        )
    return Replacement(old, sorted(rows, key=lambda row: row[0]), change)


def _is_at_length(file: Ss3File, row: Row) -> bool:
    edges = file.length_bins if file.length_bin_method == 2 else file.population_bins or [0]
    first, last = (edges[0], edges[-1]) if file.length_bin_method == 3 else (1, len(edges))
    return row.values[SHORTEST] > first or 0 < row.values[LONGEST] < last


def _partition(named: str | None, old: list[Row]) -> tuple[int, list[Row]]:
    """Its code, and the rows that it replaces: kept and discarded fish leave each other's alone."""
    if named:
        code = PARTITIONS[named]
        return code, [row for row in old if not code or row.values[PARTITION] in (0, code)]
    found = [name for name, code in PARTITIONS.items() if any(row.values[PARTITION] == code for row in old)]
    if len(found) > 1:
        raise DataError(f'the file has rows of {listed(found)} fish. Set partition to "kept", "discarded" or "all".')
    return PARTITIONS[found[0] if found else "all"], old


def _sex(file: Ss3File, entry: Entry, group: Fleet) -> int:
    if file.sexes == 1:
        if entry.sex not in (None, "combined"):
            raise DataError("the model has one sex. Remove sex from the entry.")
        return SEXES["combined"]
    if not (sex := entry.sex or sex_of(group.group)):
        code = group.group["sex"]
        raise DataError(
            f'sex "{code}" could be either. Give each sex an entry, as in group = {{ sex = "{code}" }}, sex = "female".'
        )
    return SEXES[sex]


def _on_bins(file: Ss3File, group: Fleet, source: Composition) -> Fleet:
    edges_mm = [10 * edge for edge in file.length_bins or file.population_bins]
    if source.kind == "lengths":
        return on_lengths(group, source, edges_mm)
    if source.kind == "age_at_length":
        if not edges_mm:
            raise DataError("the file has no length bins.")
        group = samples_on_lengths(group, source, edges_mm)
    return on_ages(group, source, file.age_bins)


def _age_codes(file: Ss3File, entry: Entry, old: list[Row], group: Fleet) -> Iterator[list[float]]:
    """For each sample, its ageing error, which is that of the nearest old year, and its first and last length bin."""
    if entry.ageing_error and entry.ageing_error > file.ageing_errors:
        raise DataError(f"ageing_error is {entry.ageing_error}, and the file defines {file.ageing_errors}.")
    for year, edge_mm in zip(group.rows.index, group.rows.get("length_mm", [None] * len(group.rows)), strict=True):
        if entry.block == "lengths":
            yield []
            continue
        nearest = min(old, key=lambda row: abs(row.year - year), default=None)
        error = entry.ageing_error or (nearest.values[AGEING_ERROR] if nearest else FIRST_AGEING_ERROR)
        yield [error, *([ALL_LENGTHS] * 2 if edge_mm is None else _length_range(file, edge_mm / 10))]


def _length_range(file: Ss3File, edge: float) -> list[float]:
    """A data bin in the file's own terms: population bins by number or by lower edge, or its own number."""
    edges = file.length_bins or file.population_bins
    place = int(np.argmin(np.abs(np.subtract(edges, edge))))
    following = [*edges, np.inf][place + 1]
    inside = [(n, low) for n, low in enumerate(file.population_bins, start=1) if edge - 1e-6 < low < following - 1e-6]
    if not inside or abs(inside[0][1] - edge) > 1e-6:
        raise DataError(f"the file's data bin at {edge:g} cm does not start where a population bin does.")
    if file.length_bin_method == 2:
        return [place + 1, place + 1]
    return [low if file.length_bin_method == 3 else n for n, low in (inside[0], inside[-1])]


def _means(file: Ss3File, entry: Entry, rows: list[list[float]]) -> pd.Series:
    bins = (file.length_bins if entry.block == "lengths" else file.age_bins) * file.sexes
    shares = np.array([row[-len(bins) :] for row in rows])
    return mean_bin([int(row[0]) for row in rows], [row[-len(bins) - 1] for row in rows], shares, bins)
