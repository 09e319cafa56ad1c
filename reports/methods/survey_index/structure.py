"""The tables and figures of a survey's catch at length and at age. Without measured fish there are none."""

from collections.abc import Iterator

import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of
from fishhouse.reports.kit.exhibits import Column, Figure, Table
from fishhouse.reports.kit.histograms import Curve, Histogram, Labels, histogram_figures
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, label_columns, spread
from fishhouse.reports.kit.wording import in_group
from fishhouse.reports.methods.survey_index.terms import SAMPLING_APPENDIX, Terms

APPENDIX = "Survey catch at length"
QUANTITIES = {"value": ("number", "fish"), "weight_kg": ("weight", "kg")}


def structure_exhibits(results: Results, terms: Terms) -> Iterator[Table | Figure]:
    """Keys end in the number of the group, counting as the summary does."""
    for number, (group, _) in enumerate(results.groups("summary"), start=1):
        for column in QUANTITIES:
            yield from _at_age(results, terms, group, column, number)
            yield from _at_length(results, terms, group, column, number)
        yield from _length_panels(results, terms, group, number)
    yield from _samples(results)


def _at_age(results: Results, terms: Terms, group: Group, column: str, number: int) -> Iterator[Table]:
    """Each age, and beside them the two groups that a delay-difference model takes if age 0 is caught."""
    ages, (quantity, unit) = _known(results, "at_age", group, column), QUANTITIES[column]
    if ages.empty:
        return
    plus_group = results.settings.plus_group
    ages = ages.assign(heading=[f"{age}+" if age == plus_group else str(age) for age in ages.age])
    if is_grouped := ages.age.min() == 0 and ages.age.max() > 1:
        older = _known(results, "age_groups", group, column).query("age_group == '1+'")
        ages = pd.concat([ages, older.assign(heading="All 1+")], ignore_index=True)
    table = Table(
        key=f"{quantity}_at_age_{number}",
        caption=f"Stratified mean {quantity} of {terms.species} at age{in_group(group)}, in {unit} {terms.per}.",
        source=["at_age", "age_groups"] if is_grouped else ["at_age"],
        frame=ages.assign(heading=pd.Categorical(ages.heading, ages.heading.unique())),
        columns=[YEAR, Column(column, "Age (years)", _digits(ages[column]))],
    )
    yield spread(table, ["heading"])


def _at_length(results: Results, terms: Terms, group: Group, column: str, number: int) -> Iterator[Table]:
    lengths, (quantity, unit) = _known(results, "at_length", group, column), QUANTITIES[column]
    if len(lengths):
        table = Table(
            key=f"{quantity}_at_length_{number}",
            caption=f"Stratified mean {quantity} of {terms.species} at length{in_group(group)}, in {unit} {terms.per}.",
            source=["at_length"],
            appendix=APPENDIX,
            frame=lengths,
            columns=[YEAR, Column(column, "Lower edge of the length class (mm)", _digits(lengths[column]))],
        )
        yield spread(table, ["length_mm"])


def _length_panels(results: Results, terms: Terms, group: Group, number: int) -> Iterator[Figure]:
    column = "value" if len(_known(results, "at_length", group, "value")) else "weight_kg"
    quantity, unit = QUANTITIES[column]
    panels = [
        Histogram(str(year), [Curve("", rows.length_mm, rows[column])])
        for year, rows in _known(results, "at_length", group, column).groupby("year")
    ]
    caption = f"Stratified mean {quantity} of {terms.species} at length, by year{in_group(group)}."
    labels = Labels("Length (mm)", f"Catch ({unit} {terms.per})", class_width=results.settings.class_mm)
    return histogram_figures(panels, labels, key=f"lengths_{number}", caption=caption, source=["at_length"])


def _samples(results: Results) -> Iterator[Table]:
    samples = results.table("fish_samples").query("measured_fish > 0 or aged_fish > 0")
    columns = [
        Column("measured_tows", "Tows", 0, "Measured"),
        Column("measured_fish", "Fish", 0, "Measured"),
        Column("unmeasured_pct", "Catch without lengths (%)", 1),
    ]
    if samples.aged_fish.any():
        columns += [
            Column("aged_fish", "Fish aged", 0),
            Column("unaged_classes", "Length classes", 0, "With no aged fish"),
            Column("unaged_pct", "Catch (%)", 1, "With no aged fish"),
        ]
    if len(samples):
        yield Table(
            key="fish_samples",
            caption="The samples behind the catch at length, and the share of the catch that they do not reach.",
            source=["fish_samples"],
            appendix=SAMPLING_APPENDIX,
            frame=samples,
            columns=[*label_columns([*results.by, "year"]), *columns],
        )


def _known(results: Results, table: str, group: Group, column: str) -> pd.DataFrame:
    return rows_of(results.table(table), group).dropna(subset=column)


def _digits(values: pd.Series) -> int:
    """The same decimals in every column of a table: enough for four or five digits in its largest value."""
    return 2 if values.max() >= 30 else 3 if values.max() >= 3 else 4 if values.max() >= 0.3 else 5
