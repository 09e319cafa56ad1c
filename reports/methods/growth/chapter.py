"""Growth's share of a paper: its tables, and the values that text.md.j2 quotes."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from fishhouse.analysis.engine.groups import rows_of
from fishhouse.analysis.methods.growth.settings import RELATIONS as RELATION_OF
from fishhouse.reports.kit.exhibits import Chapter, Column, Figure, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import label_columns
from fishhouse.reports.kit.wording import sentence_case
from fishhouse.reports.methods.growth.figures import figures
from fishhouse.reports.methods.growth.terms import MODELS, PARAMETERS, RELATIONS


def chapter(results: Results) -> Chapter:
    exhibits: list[Table | Figure] = [
        _samples(results),
        *(_parameters(results, model) for model in results.settings.models),
        _fits(results),
        *_years(results),
        *figures(results),
    ]
    values = {
        "by": results.by,
        "names": MODELS,
        "symbols": PARAMETERS,
        "relations": {relation: RELATIONS[relation].name for relation in results.settings.relations},
        "relation_of": RELATION_OF,
        "groups": list(_groups(results)),
        "shown": {exhibit.key for exhibit in exhibits},
    }
    return Chapter("Growth", exhibits, values)


def _groups(results: Results) -> Iterator[dict[str, Any]]:
    names = ("parameters", "fits", "length_weight_by_year", "length_weight_average")
    tables = {name: results.table(name) for name in names}
    for group, samples in results.groups("samples"):
        parameters, fits, years, average = (rows_of(tables[name], group) for name in names)
        models = {
            fit["model"]: {
                **fit,
                "unit": RELATIONS[RELATION_OF[fit["model"]]].y_unit,
                "parameters": _in_order(parameters[parameters.model == fit["model"]]).to_dict("records"),
            }
            for fit in fits.dropna(subset="residual_se").to_dict("records")
        }
        sample = samples.to_dict("records")[0]
        yield {"group": group, "sample": sample, "models": models, "years": years, "average": average.dropna()}


def _in_order(parameters: pd.DataFrame, *first: str) -> pd.DataFrame:
    place = parameters.parameter.map(list(PARAMETERS).index)
    return parameters.assign(place=place).sort_values([*first, "place"])


def _samples(results: Results) -> Table:
    return Table(
        key="samples",
        caption="Fish used to estimate growth.",
        source=["samples"],
        frame=results.table("samples"),
        columns=[
            *label_columns(results.by),
            Column("fish", "All", 0, "Fish"),
            Column("weighed_fish", "Weighed", 0, "Fish"),
            Column("aged_fish", "Aged", 0, "Fish"),
            Column("shortest_mm", "Least", 0, "Length (mm)"),
            Column("longest_mm", "Greatest", 0, "Length (mm)"),
            Column("youngest", "Least", group="Age (years)"),
            Column("oldest", "Greatest", group="Age (years)"),
        ],
    )


def _parameters(results: Results, model: str) -> Table:
    """The estimates, with the lower triangle of their correlations beside them."""
    frame, pairs = (table[table.model == model] for table in map(results.table, ("parameters", "correlations")))
    correlated = [name for name in PARAMETERS if name in set(pairs.parameter)]
    for name in correlated:
        column = pairs.loc[pairs.parameter == name, [*results.by, "other_parameter", "correlation"]]
        column = column.rename(columns={"other_parameter": "parameter", "correlation": f"with_{name}"})
        frame = frame.merge(column, how="left", on=[*results.by, "parameter"])
    frame = _in_order(frame, *results.by)
    labels = {name: f"{symbol} ({unit})" if unit else symbol for name, (symbol, unit) in PARAMETERS.items()}
    return Table(
        key=model,
        caption=f"Parameters of the {MODELS[model]} model, with standard errors (SE) and the correlations of their "
        "estimates." + (" Weight is in kg and length in mm." if model == "length_weight" else ""),
        source=["parameters", "correlations"],
        frame=frame.assign(parameter=frame.parameter.map(labels)),
        columns=[
            *label_columns([*results.by, "parameter"]),
            Column("estimate", "Estimate", significant=5),
            Column("se", "SE", significant=3),
            Column("t_value", "t", 1),
            *(Column(f"with_{name}", PARAMETERS[name][0], 3, "Correlation with") for name in correlated),
        ],
    )


def _fits(results: Results) -> Table:
    fits = results.table("fits")
    fits = fits.assign(place=fits.model.map(list(MODELS).index)).sort_values([*results.by, "place"])
    units = fits.model.map(lambda model: RELATIONS[RELATION_OF[model]].y_unit)
    return Table(
        key="fits",
        caption="Fit of each growth model. AIC is comparable only between curves of the same measurements.",
        source=["fits"],
        frame=fits.assign(model=fits.model.map(lambda model: sentence_case(MODELS[model])), unit=units),
        columns=[
            *label_columns([*results.by, "model"]),
            Column("fish", "Fish", 0),
            Column("df", "Residual df", 0),
            Column("residual_se", "Residual SE", significant=3),
            Column("unit", "Unit"),
            Column("aic", "AIC", 1),
        ],
        note="" if fits.converged.all() else "A dash marks a model that could not be fitted.",
    )


def _years(results: Results) -> Iterator[Table]:
    years = results.table("length_weight_by_year")
    if years.year.nunique() > 1 and "year" not in results.by:
        yield Table(
            key="years",
            caption="Length-weight relation of each year. Relative weight is the year's predicted weight at the mean "
            "length of all years, over that of the pooled relation.",
            source=["length_weight_by_year"],
            frame=years,
            columns=[
                *label_columns([*results.by, "year"]),
                Column("fish", "Fish", 0),
                Column("a", "a", significant=5),
                Column("b", "b", 4),
                Column("b_se", "SE of b", 4),
                Column("relative_weight", "Relative weight", 3),
            ],
        )
