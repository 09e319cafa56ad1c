"""Ageing error's share of a paper: its tables, and the values that text.md.j2 quotes."""

from typing import Any

import pandas as pd

from fishhouse.analysis.engine.groups import rows_of
from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, ForAssessment, Table
from fishhouse.reports.kit.grouped import MOST_FOR_ASSESSMENT, per_group
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import label_columns, spread
from fishhouse.reports.kit.wording import heading, plain_name
from fishhouse.reports.methods.ageing_error.figures import age_bias, sd_at_age

TESTS = {"mcnemar": "McNemar", "evans_hoenig": "Evans-Hoenig", "bowker": "Bowker"}
SIGNIFICANT = 0.05
SMALLEST_P = 0.001


def chapter(results: Results) -> Chapter:
    by, precision, samples = results.by, results.table("precision"), results.table("samples")
    samples = samples.drop(columns="withheld", errors="ignore")
    summary = precision.merge(samples, on=by) if by else precision.merge(samples, how="cross")
    curve = results.table("sd_at_age").dropna(subset="sd")
    read = curve[curve.fish > 0]
    ends = read.age.min(), read.age.max()
    figures = [*age_bias(results), *sd_at_age(results)]
    values = {
        "readers": [plain_name(name) for name in results.settings.readers],
        "summary": summary,
        "said": {name: per_group(summary, name, by, "%") for name in ("agreement_pct", "within_one_pct", "ape", "acv")},
        "verdicts": _verdicts(results, summary),
        "ends": [(age, per_group(curve[curve.age == age], "sd", by, "years")) for age in ends],
        "drawn": {figure.key for figure in figures},
    }
    adopted = [
        ForAssessment(f"SD of an age reading at age {row.age} (years)", row.sd, None, group, "Repeated readings")
        for group, rows in results.groups("sd_at_age")
        for row in rows[rows.age.isin(ends)].itertuples()
    ]
    exhibits: list[Table | Figure] = [_precision(by, summary), _symmetry(results)]
    exhibits += [_by_age(results), *figures] if figures else []
    return Chapter("Ageing error", exhibits, values, adopted if len(summary) <= MOST_FOR_ASSESSMENT else [])


def _verdicts(results: Results, summary: pd.DataFrame) -> list[dict[str, Any]]:
    """For each group whose readers ever disagree: the tests that reject symmetry, and which way the second leans."""
    return [
        {
            "group": group,
            "rejecting": [name for test, name in TESTS.items() if (tests.p[tests.test == test] < SIGNIFICANT).any()],
            **rows_of(summary, group).iloc[0][["older_fish", "younger_fish", "mean_difference"]],
        }
        for group, tests in results.groups("symmetry")
        if tests.p.notna().any()
    ]


def _precision(by: list[str], summary: pd.DataFrame) -> Table:
    return Table(
        key="precision",
        caption="Precision of the age readings: the share of fish on which all readings agree, the average percent "
        "error (APE) and the average coefficient of variation (ACV).",
        source=["precision", "samples"],
        frame=summary,
        columns=[
            *label_columns(by),
            Column("fish", "Fish", 0),
            Column("agreement_pct", "Exact", 1, "Agreement (%)"),
            Column("within_one_pct", "Within a year", 1, "Agreement (%)"),
            Column("ape", "APE (%)", 1),
            Column("acv", "ACV (%)", 1),
        ],
    )


def _symmetry(results: Results) -> Table:
    frame = results.table("symmetry")
    frame = frame.assign(place=frame.test.map(list(TESTS).index)).sort_values([*results.by, "place"])
    tiny = frame.p < SMALLEST_P
    return Table(
        key="symmetry",
        caption="Tests of symmetry between the first two readings. A small P points to a systematic difference.",
        source=["symmetry"],
        frame=frame.assign(test=frame.test.map(TESTS), p=frame.p.mask(tiny)),
        columns=[
            *label_columns([*results.by, "test"]),
            Column("chisq", "χ²", 1),
            Column("df", "df", 0),
            Column("p", "P", 3),
        ],
        marks=pd.DataFrame({"p": tiny.map({True: f"<{SMALLEST_P}", False: ""})}),
    )


def _by_age(results: Results) -> Table:
    frame, readers = results.table("age_bias").dropna(subset="mean_age"), results.settings.readers[1:]
    table = Table(
        key="age_bias_table",
        caption="Mean age from a later reading, with its standard error (SE), among the fish given each age by the "
        "first.",
        source=["age_bias"],
        frame=frame.assign(
            reading=pd.Categorical(frame.reader.map(heading), list(dict.fromkeys(map(heading, readers))))
        ),
        columns=[
            *label_columns([*results.by, "reading", "age"] if len(readers) > 1 else [*results.by, "age"]),
            Column("fish", "Fish", 0),
            Column("mean_age", "Mean age", 2),
            Column("se", "SE", 2),
        ],
    )
    return spread(table, [*results.by, "reading"] if len(readers) > 1 else results.by)
