"""The tables of a chapter on catch at age."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from fishhouse.analysis.engine.groups import split
from fishhouse.analysis.methods.catch_at_age.settings import Settings, chosen_model
from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, label_columns, spread
from fishhouse.reports.kit.wording import group_name, sentence_case
from fishhouse.reports.methods.catch_at_age.series import Series, age_labels, key_sources, keys_of

PERCENTS, KEYS = "Percent at age by year", "Age-length keys"
QUANTITIES = {"categorical_pct": "Percent", "se_total_pct": "SE", "se_pct": "Mean SE"}
AGE = Column("age", "Age", label=True)


def sample_tables(results: Results) -> Iterator[Table]:
    samples, settings = results.table("samples"), results.settings
    table = Table(
        key="measured",
        caption="Measured fish by year.",
        source=["samples"],
        frame=samples,
        columns=[YEAR, Column("fish", "Measured fish", 0)],
    )
    yield spread(table, results.by)
    if len(gaps := samples[samples.unassigned > 0]):
        yield replace(
            table,
            key="unassigned",
            caption="Years with measured fish that the key does not cover, and that its percentages leave out.",
            frame=gaps,
            columns=[
                *label_columns(results.by),
                YEAR,
                Column("fish", "Measured", 0),
                Column("unassigned", "Unassigned", 0),
            ],
        )
    yield Table(
        key="aged",
        caption=f"Aged fish behind {'each' if settings.key_by else 'the'} key.",
        source=["key_samples"],
        frame=results.table("key_samples"),
        columns=[
            *label_columns(settings.key_by),
            *([] if "year" in settings.key_by else label_columns(["first_year", "last_year"])),
            Column("aged_fish", "Fish", 0),
            Column("shortest_mm", "Least", 0, "Length (mm)"),
            Column("longest_mm", "Greatest", 0, "Length (mm)"),
            Column("oldest", "Greatest age"),
        ],
    )


def curve_table(results: Results) -> Table:
    """The curves of the settings, or those of the growth analysis as far as that may release them."""
    settings = results.settings
    if isinstance(settings.growth, str):
        growth = results.release.results(growth_name(results))
        fitted = growth.table("parameters")
        fitted = fitted[fitted.model == chosen_model(settings, growth.settings.models)]
        curves = [
            (
                group,
                {**dict(zip(rows.parameter, rows.estimate, strict=True)), "withheld": any(rows.get("withheld", []))},
            )
            for group, rows in split(fitted, growth.by)
        ]
    else:
        curves = [(curve.group, dict(curve)) for curve in settings.growth]
    frame = pd.DataFrame([{**row, "name": sentence_case(group_name(group)) or "All"} for group, row in curves])
    slope = [Column("slope", "Slope (mm per year)", 2)] if "slope" in frame and frame.slope.ne(0).any() else []
    return Table(
        key="curves",
        caption="Parameters of the von Bertalanffy curves that were inverted.",
        source=["stratum_curves"],
        frame=frame,
        columns=[
            Column("name", "Fish", label=True),
            Column("linf", "L∞ (mm)", 1),
            Column("k", "k (per year)", 3),
            Column("t0", "t₀ (years)", 3),
            *slope,
        ],
    )


def growth_name(results: Results) -> str:
    """The growth analysis as the project spells it."""
    return next(name for name in results.release.catalog.analyses if name.lower() == results.settings.growth.lower())


def percent_tables(settings: Settings, series: Sequence[Series]) -> Iterator[Table]:
    for one in series:
        ages = _with_age_labels(one.ages, settings)
        blocks = pd.concat([ages.assign(quantity=name, value=ages[column]) for column, name in QUANTITIES.items()])
        blocks["quantity"] = pd.Categorical(blocks.quantity, list(QUANTITIES.values()))
        table = Table(
            key=one.key("categorical"),
            caption=f"Percent at age by the key{one.aside}, with standard errors in percentage points.",
            source=[f"ages{one.suffix}"],
            appendix=PERCENTS,
            frame=blocks.reset_index(drop=True),
            columns=[Column("quantity", "Quantity", label=True), AGE, Column("value", "", 2)],
            note="SE: from the sampling of both lengths and ages. Mean SE: the key's standard errors averaged over the "
            "fish, as in Saul and Ingram (2005).",
        )
        yield spread(table, ["year"])
        if settings.growth:
            inverse = replace(
                table,
                key=one.key("inverse"),
                caption=f"Percent at age by the inverted von Bertalanffy curve{one.aside}.",
                frame=ages,
                columns=[AGE, Column("von_bertalanffy_pct", "", 2)],
                note="",
            )
            yield spread(inverse, ["year"])


def key_tables(results: Results) -> Iterator[Table]:
    for number, (name, key) in enumerate(keys_of(results), start=1):
        table = Table(
            key=f"key_{number}",
            caption=f"Age-length key{f' ({name})' if name else ''}: the probability of each age, by the lower edge of "
            f"the {results.settings.class_mm:g} mm length class.",
            source=key_sources(results),
            appendix=KEYS,
            frame=_with_age_labels(key, results.settings),
            columns=[
                Column("length_mm", "Length (mm)", label=True),
                Column("class_fish", "Aged fish", label=True),
                Column("probability", "Age", 3),
            ],
        )
        if key.probability.notna().any():
            yield spread(table, ["age"])


def _with_age_labels(frame: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    return frame.assign(age=pd.Categorical.from_codes(frame.age, age_labels(settings)))
