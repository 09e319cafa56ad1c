"""What is estimated, and the parts of the fishery that a paper sets side by side."""

from dataclasses import dataclass

import pandas as pd

from fishhouse.analysis.engine.groups import split
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import group_title, level_name, listed, plain_name

MOST_PARTS = 6


@dataclass(frozen=True)
class Measure:
    """`key` names its exhibits. Values are printed in `unit`, which holds `size` of the column's own."""

    key: str
    title: str
    column: str
    pse: str
    unit: str
    size: int = 1

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})"

    def digits(self, frame: pd.DataFrame) -> int:
        return int(self.size > 1 and not frame[self.column].max() >= 1000 * self.size)


def measures_of(estimates: pd.DataFrame) -> list[Measure]:
    """Those that the survey recorded, with large counts in thousands."""

    def counted(key: str, title: str, column: str, pse: str, noun: str) -> Measure:
        is_large = estimates[column].max() >= 100_000
        return Measure(key, title, column, pse, *((f"thousand {noun}", 1000) if is_large else (noun, 1)))

    measures = [
        counted("landings", "Landings", "landings_n", "landings_pse", "fish"),
        Measure("weight", "Landed weight", "landings_kg", "landings_kg_pse", "t", 1000),
        counted("discards", "Discards", "discards_n", "discards_pse", "fish"),
        counted("effort", "Effort", "angler_trips", "angler_trips_pse", "trips"),
    ]
    return [one for one in measures if one.key in ("landings", "effort") or estimates[one.column].notna().any()]


@dataclass(frozen=True)
class Parts:
    """The `by` groups or, without any, the modes. `frame` has each one's title under `part`."""

    table: str
    columns: list[str]
    frame: pd.DataFrame

    @classmethod
    def of(cls, results: Results) -> "Parts":
        table, columns = ("annual", results.by) if results.by else ("by_mode", ["fleet"])
        frame, titles = results.table(table).assign(part=""), []
        for group, rows in split(frame, columns):
            title = level_name(columns[0], group[columns[0]]) if columns == ["fleet"] else group_title(group)
            frame.loc[rows.index, "part"] = title
            titles.append(title)
        return cls(table, columns, frame.assign(part=pd.Categorical(frame.part, list(dict.fromkeys(titles)))))

    @property
    def count(self) -> int:
        return self.frame.part.nunique()

    @property
    def are_few(self) -> bool:
        """Whether there are several, and yet few enough to stand side by side."""
        return 1 < self.count <= MOST_PARTS

    @property
    def words(self) -> str:
        return listed(noun_of(column) for column in self.columns)


def noun_of(column: str) -> str:
    return "mode" if column == "fleet" else plain_name(column)
