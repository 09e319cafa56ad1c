"""Growth's share of a paper: its exhibits, and the values that text.md.j2 quotes."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of, split
from fishhouse.analysis.methods.growth.settings import RELATIONS as RELATION_OF
from fishhouse.reports.kit.exhibits import Chapter, Figure, ForAssessment, Table
from fishhouse.reports.kit.grouped import MOST_FOR_ASSESSMENT, per_group, stand_apart
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import all_called, amount, listed, sentence_case
from fishhouse.reports.methods.growth.figures import figures
from fishhouse.reports.methods.growth.shown import CLEAR_GAIN, PREFERRED, Shown
from fishhouse.reports.methods.growth.tables import tables
from fishhouse.reports.methods.growth.terms import MODELS, PARAMETERS, QUANTITIES, RELATIONS


def chapter(results: Results) -> Chapter:
    shown = Shown(results)
    exhibits: list[Table | Figure] = [*tables(shown), *figures(shown)]
    groups = [group for group, _ in results.groups("samples")]
    led = {model: [group for group in groups if shown.lead(group) == model] for model in PREFERRED}
    gains = [(group, shown.gain(group)) for group in groups]
    estimated = {RELATION_OF[model] for model in shown.parameters.dropna(subset="estimate").model}
    values = {
        "names": MODELS,
        "symbols": PARAMETERS,
        "relations": {relation: RELATIONS[relation].name for relation in results.settings.relations},
        "relation_of": RELATION_OF,
        "groups": list(_groups(results)),
        "shown": {exhibit.key for exhibit in exhibits},
        "estimated": [RELATIONS[key].name for key in results.settings.relations if key in estimated],
        "samples": shown.samples,
        "limits": [amount(limit, shown.units["mm"]) for limit in sorted(set(shown.limits.limit.dropna().round(1)))],
        "unlimited": per_group(shown.limits[shown.limits.limit_mm.isna()], "fish", shown.by),
        "leads": [_quoted(shown, model, its) for model, its in led.items() if its],
        "others": {model: _quoted(shown, model, groups) for model in ("length_weight", "schnute", PREFERRED[-1])},
        "sloped": {
            "better": [group for group, gain in gains if gain >= CLEAR_GAIN],
            "no_better": [group for group, gain in gains if gain < CLEAR_GAIN],
        },
        "correction": _correction(shown, led),
        "years": shown.years.dropna(subset="relative_weight"),
        "averaged": results.table("length_weight_average").relative_weight.dropna(),
    }
    adopted = [row for group in groups for row in _for_assessment(shown, group)]
    return Chapter("Growth", exhibits, values, adopted if len(groups) <= MOST_FOR_ASSESSMENT else [])


def _among(frame: pd.DataFrame, model: str, groups: list[Group]) -> pd.DataFrame:
    return pd.concat([rows_of(frame, {**group, "model": model}) for group in groups])


def _quoted(shown: Shown, model: str, groups: list[Group]) -> dict[str, Any]:
    """A model's estimates in some groups, in words: `brief` without their errors, and `full` with them."""
    rows = _among(shown.parameters, model, groups).dropna(subset="estimate")
    ignoring = _among(shown.uncorrected, model, groups)

    def words(frame: pd.DataFrame, se: str = "") -> dict[str, str]:
        found = frame.groupby("parameter")
        return {name: per_group(its, "estimate", shown.by, shown.symbols[name][1], se) for name, its in found}

    size = rows[rows.parameter.isin(["linf", "winf", "big_v", "b"])]
    return {
        "model": model,
        "groups": all_called(groups),
        "brief": words(rows),
        "full": words(rows, "se"),
        "uncorrected": words(ignoring),
        "apart": stand_apart(size),
        "reached": _reached(shown, size) if model == "von_bertalanffy" else None,
    }


def _reached(shown: Shown, asymptotes: pd.DataFrame) -> float:
    """The least share of its asymptote that any group's curve reaches by the oldest age sampled."""
    curves = shown.points("curves", "length_at_age")
    return min(
        rows_of(curves, {**group, "model": "von_bertalanffy"}).y.max() / row.estimate.item()
        for group, row in split(asymptotes, shown.by)
    )


def _correction(shown: Shown, led: dict[str, list[Group]]) -> dict[str, Any] | None:
    """Where the curve that ignores the size limit lies furthest from the corrected one."""
    corrected, ignoring = (shown.points(name, "length_at_age") for name in ("curves", "uncorrected_curves"))
    both = corrected.merge(ignoring, on=[*shown.by, "model", "x"], suffixes=("", "_ignoring"))
    chosen = [_among(both, model, groups) for model, groups in led.items() if groups]
    both = pd.concat(chosen).dropna(subset=["y", "y_ignoring"]) if chosen else both.iloc[:0]
    if both.empty:
        return None
    row = both.loc[(both.y_ignoring - both.y).abs().idxmax()]
    gap = row.y_ignoring - row.y
    return {
        "age": row.x,
        "gap": amount(round(abs(gap), int(shown.units["mm"] == "cm")), shown.units["mm"]),
        "above": gap > 0,
        "slight": abs(gap) < 0.01 * both.y.max(),
        "group": {column: row[column] for column in shown.by},
    }


def _for_assessment(shown: Shown, group: Group) -> Iterator[ForAssessment]:
    for model in filter(None, [shown.lead(group), "length_weight"]):
        limited = RELATION_OF[model] == "length_at_age" and rows_of(shown.limits, group).limit.notna().any()
        basis = sentence_case(f"{'size-limited ' * bool(limited)}{MODELS[model]} fit")
        if model == "length_weight":
            basis += f" ({listed(shown.units[unit] for unit in ('kg', 'mm'))})"
        for row in rows_of(shown.parameters, {**group, "model": model}).itertuples():
            symbol, unit = shown.symbols[row.parameter]
            quantity = QUANTITIES[row.parameter] + f", {symbol}" * (row.parameter not in ("sd", "cv"))
            yield ForAssessment(quantity + f" ({unit})" * bool(unit), row.estimate, row.se, group, basis)


def _groups(results: Results) -> Iterator[dict[str, Any]]:
    """Each group's results in mm and kg, for an author's own template."""
    names = ("parameters", "fits", "length_weight_by_year", "length_weight_average")
    found = {name: results.table(name) for name in names}
    for group, samples in results.groups("samples"):
        parameters, fits, years, average = (rows_of(found[name], group) for name in names)
        parameters = parameters.sort_values("parameter", key=lambda names: names.map(list(PARAMETERS).index))
        models = {
            fit["model"]: {
                **fit,
                "unit": RELATIONS[RELATION_OF[fit["model"]]].y_unit,
                "parameters": parameters[parameters.model == fit["model"]].to_dict("records"),
            }
            for fit in fits.dropna(subset="residual_se").to_dict("records")
        }
        sample = samples.to_dict("records")[0]
        yield {"group": group, "sample": sample, "models": models, "years": years, "average": average.dropna()}
