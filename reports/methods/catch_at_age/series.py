"""The series of a catch at age paper: each by group, led by the all-regions result that it is part of."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of, split
from fishhouse.analysis.methods.catch_at_age.settings import Settings, without_region
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import group_name


@dataclass(frozen=True)
class Series:
    """`number` sets its exhibits' keys apart. `suffix` ends the names of its result tables."""

    number: int
    name: str
    suffix: str
    ages: pd.DataFrame
    samples: pd.DataFrame

    @property
    def aside(self) -> str:
        return f" ({self.name})" if self.name else ""

    def key(self, exhibit: str) -> str:
        return f"{exhibit}_{self.number}"


def series_of(results: Results) -> list[Series]:
    tables = {name: results.table(name) for name in results.tables if name.startswith(("ages", "samples"))}
    found = []
    for number, (group, suffix) in enumerate(_groups(results), start=1):
        name = ", ".join(filter(None, [group_name(group), "all regions" if suffix else ""]))
        ages, samples = (rows_of(tables[table + suffix], group) for table in ("ages", "samples"))
        found.append(Series(number, name, suffix, ages, samples))
    return found


def _groups(results: Results) -> Iterator[tuple[Group, str]]:
    """A fleet that fishes one region has no all-regions series here, unless that could differ from the region's."""
    for _, samples in split(results.table("samples"), without_region(results.by)):
        regions = [group for group, _ in split(samples, results.by)]
        if len(regions) > 1 or results.settings.all_regions == "pooled":
            yield {column: regions[0][column] for column in without_region(results.by)}, "_all_regions"
        yield from ((group, "") for group in regions)


def age_labels(settings: Settings) -> list[str]:
    return [*map(str, range(settings.plus_group)), f"{settings.plus_group}+"]


def keys_of(results: Results) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each key's name and rows, the pooled ones last."""
    key_by = results.settings.key_by
    yield from ((group_name(group), rows) for group, rows in split(results.table("key"), key_by))
    for group, rows in split(results.table("key_all_regions"), without_region(key_by)):
        yield ", ".join(filter(None, [group_name(group), "all regions"])), rows


def key_sources(results: Results) -> list[str]:
    return ["key", "key_all_regions"] if results.settings.has_pooled_key else ["key"]
