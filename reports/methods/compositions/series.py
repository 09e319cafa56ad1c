"""One `by` group's results, as the tables, figures and text all need them."""

from dataclasses import dataclass

import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of
from fishhouse.reports.kit.results import Results


@dataclass(frozen=True)
class Measure:
    """Lengths or ages: the names that go with each."""

    table: str
    noun: str
    column: str
    axis: str
    fish: str
    trips: str
    enough: str
    effects: str


LENGTHS = Measure("lengths", "length", "length_mm", "Length (mm)", "fish", "trips", "enough_lengths", "length_effects")
AGES = Measure("ages", "age", "age", "Age (years)", "aged_fish", "aged_trips", "enough_ages", "age_effects")


@dataclass(frozen=True)
class Series:
    """`number` tells its exhibits from those of the other groups."""

    number: int
    group: Group
    tables: dict[str, pd.DataFrame]

    def key(self, name: str) -> str:
        return f"{name}_group_{self.number}" if self.number > 1 else name

    @property
    def has_ages(self) -> bool:
        return bool(self.tables["ages"].nominal.notna().any())

    def is_weighted(self, measure: Measure) -> bool:
        return bool(self.tables[measure.table].weighted.notna().any())

    def flagged_years(self, measure: Measure) -> list[int]:
        """The years that have a composition, but too small a sample."""
        sizes = self.tables["sample_sizes"]
        return list(sizes.year[sizes.year.isin(self.tables[measure.table].year) & sizes[measure.enough].eq(False)])


def all_series(results: Results) -> list[Series]:
    tables = {name: results.table(name) for name in results.tables}
    return [
        Series(number, group, {name: rows_of(table, group) for name, table in tables.items()})
        for number, (group, _) in enumerate(results.groups("sample_sizes"), start=1)
    ]
