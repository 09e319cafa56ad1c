"""What the text says of the result tables, one clause for all series. Each is empty if the tables cannot support it."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.groups import Group, split
from fishhouse.reports.kit.wording import (
    about,
    all_called,
    fixed,
    listed,
    number,
    percent,
    plain_name,
    shape,
    spelled,
    unit_of,
)
from fishhouse.reports.methods.cpue_index.terms import RANDOM, factor_name

MOST_NAMED, FEWEST_YEARS = 3, 5
RESPONSES = {
    "binomial": "the odds of a catch",
    "positive": "the positive catch rate",
    "count": "the count",
    "zero": "the odds of an excess zero",
}
TURNING = ", turning near "
TAIL, NEAR_NORMAL = 2.0, 0.3  # standard deviations


def ranged(values: pd.Series, write: Callable[[Any], str] = number) -> str:
    """ "4 to 9", or "4" if all are the same as printed."""
    if values.isna().all():
        return ""
    return " to ".join(dict.fromkeys([write(values.min()), write(values.max())]))


def shown_only(frame: pd.DataFrame) -> str:
    return ", among the values that can be shown" if "withheld" in frame and frame["withheld"].any() else ""


def _where(groups: Sequence[Group], of: int) -> str:
    if of == 1:
        return ""
    if len(groups) == of:
        return " in both series" if of == 2 else f" in all {spelled(of)} series"
    return f" in {all_called(groups)}" if len(groups) < MOST_NAMED else f" in {spelled(len(groups))} series"


def strongest(influence: pd.DataFrame, by: Sequence[str]) -> str:
    """ "vessel in both series, by 8% to 20%". Terms that tie as printed are all named."""
    leaders: dict[str, list[tuple[Group, float]]] = {}
    known = influence.dropna(subset=["index_pct"]).drop_duplicates([*by, "factor"])
    for group, rows in split(known, by):
        if (most := rows["index_pct"].max()) >= 0.5:
            tied = rows["factor"][rows["index_pct"].map(percent) == percent(most)]
            leaders.setdefault(listed(map(factor_name, tied)), []).append((group, most))
    series = len(list(split(influence, by)))
    clauses = []
    for name, own in sorted(leaders.items(), key=lambda pair: -len(pair[1])):
        groups, sizes = zip(*own, strict=True)
        clauses.append(f"{name}{_where(groups, series)}, by {ranged(pd.Series(sizes), percent)}")
    return "; and ".join(filter(None, ["; ".join(clauses[:-1]), *clauses[-1:]]))


def drift(annual: pd.DataFrame, by: Sequence[str]) -> str:
    """Where the nominal rate moved steadily against the index, by over 15% from the first year to the last."""
    ways: dict[str, list[Group]] = {}
    for group, rows in split(annual[(annual["nominal"] > 0) & (annual["value"] > 0)], by):
        year, gap = rows["year"].to_numpy(float), np.log((rows["nominal"] / rows["value"]).to_numpy(float))
        change = np.polyfit(year - year.mean(), gap, 1)[0] * np.ptp(year) if len(rows) >= FEWEST_YEARS else 0
        if abs(change) > 0.15 and abs(np.corrcoef(year, gap)[0, 1]) > 0.7:
            ways.setdefault("a more hopeful trend" if change > 0 else "a gloomier trend", []).append(group)
    return listed(way + _where(groups, len(list(split(annual, by)))) for way, groups in ways.items())


def current(annual: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """The series that run into the last three years. An earlier period's end is not recent."""
    return annual[annual.groupby(list(by))["year"].transform("max") > annual["year"].max() - 3] if by else annual


def explained(pct: float) -> str:
    return "under 1%" if 0 < pct < 1 else percent(pct)


def chosen(models: pd.DataFrame, candidates: Sequence[str]) -> str:
    """ "Vessel was kept in all four models, month in two, and season in none"."""
    formulas = [set(formula.split(" + ")) for formula in models["formula"][models["component"] != "zero"].dropna()]
    pairs = sorted({term for own in formulas for term in own if ":" in term and not RANDOM.fullmatch(term)})
    if list(models["component"][models["formula"].notna()]) == ["binomial", "positive"]:
        return _chosen_in_one_series(formulas, [term for term in [*candidates, *pairs] if term != "year"])
    times: dict[int, list[str]] = {}
    for term in (term for term in [*candidates, *pairs] if term != "year" and formulas):
        times.setdefault(sum(term in own for own in formulas), []).append(factor_name(term))
    clauses: list[str] = []
    for n, names in sorted(times.items(), reverse=True):
        verb = "" if clauses else " were" if len(names) > 1 else " was"
        if len(formulas) == 1:
            clauses.append(f"{listed(names)}{' were' if len(names) > 1 else ' was'} {'kept' if n else 'left out'}")
        else:
            every = "both" if len(formulas) == 2 else f"all {spelled(n)}"
            share = every if n == len(formulas) else spelled(n) if n else "neither" if len(formulas) == 2 else "none"
            models_named = " models" if n == len(formulas) else f" of the {spelled(len(formulas))} models"
            clauses.append(f"{listed(names)}{verb and verb + ' kept'} in {share}{verb and models_named}")
    return "; ".join(clauses) if len(clauses) > 2 else ", and ".join(clauses)


def _chosen_in_one_series(formulas: Sequence[set[str]], terms: Sequence[str]) -> str:
    """With only the two parts of one delta model, each can be named."""
    places = {
        (True, True): "in both models",
        (True, False): "only for the proportion positive",
        (False, True): "only for the positive catch rate",
        (False, False): "in neither model",
    }
    clauses: list[str] = []
    for kept, place in places.items():
        if names := [factor_name(term) for term in terms if tuple(term in own for own in formulas) == kept]:
            verb = "" if clauses else " were kept" if len(names) > 1 else " was kept"
            clauses.append(f"{listed(names)}{verb} {place}")
    return "; ".join(clauses) if len(clauses) > 2 else ", and ".join(clauses)


def covariate_effects(effects: pd.DataFrame, by: Sequence[str]) -> str:
    """ "both the odds of a catch and the positive catch rate rose with temperature, and fell with depth"."""
    effects = effects.dropna(subset=["effect"]).assign(se=lambda rows: (rows["uci"] - rows["lci"]) / 3.5)
    subjects: dict[str, list[str]] = {}
    for (factor,), own in effects.groupby(["factor"]):
        shapes: dict[str, dict[str, str]] = {}
        for (component,), rows in own.groupby(["component"]):
            said = shape(rows, "covariate_value", "effect", "se", plain_name(str(factor)), unit_of(str(factor)), by)
            course, _, turn = (said, "", "") if by else said.partition(TURNING)
            shapes.setdefault(course, {})[RESPONSES[str(component)]] = turn
        for course, turns in shapes.items():
            at = list(dict.fromkeys(filter(None, turns.values())))
            ending = TURNING * bool(at) + listed(at) + " respectively" * (len(at) > 1)
            subjects.setdefault("both " * (len(turns) > 1) + listed(turns), []).append(course + ending)
    return "; ".join(f"{subject} {', and '.join(courses)}" for subject, courses in subjects.items())


def random_sizes(random: pd.DataFrame) -> str:
    """ "of vessel had a standard deviation of 0.31 in the odds of a catch and 0.20 in the positive catch rate"."""
    return "; that ".join(
        f"of {factor_name(str(term))} had {'one' if place else 'a standard deviation'} of "
        + listed(
            f"{ranged(rows['sd'], lambda sd: fixed(sd) if sd else '0')} in {RESPONSES[str(component)]}"
            for component, rows in own.groupby("component")
        )
        for place, (term, own) in enumerate(random.dropna(subset=["sd"]).groupby("term"))
    )


def tails(quantiles: pd.DataFrame, by: Sequence[str]) -> str:
    """How the residuals compare with a normal distribution, out to two standard deviations."""
    quantiles = quantiles[quantiles["normal_quantile"].abs() <= TAIL].dropna(subset=["residual"])
    verdicts: dict[str, list[Group]] = {}
    for group, rows in split(quantiles, by):
        if rows["normal_quantile"].max() == TAIL:
            off = rows["residual"] - rows["normal_quantile"]
            ends = {"lower": -off.iloc[0], "upper": off.iloc[-1]}
            odd = [f"a {'long' if d > 0 else 'short'} {end} tail" for end, d in ends.items() if abs(d) > NEAR_NORMAL]
            near = "were close to normal" if off.abs().max() <= NEAR_NORMAL else "departed from normal near the center"
            verdicts.setdefault(f"had {listed(odd)}" if odd else near, []).append(group)
    series = len(list(split(quantiles, by)))
    return listed(verdict + _where(groups, series) for verdict, groups in verdicts.items())


def calibration(tenths: pd.DataFrame) -> str:
    """The greatest gap between the fitted and observed proportion positive, over the tenths of the fitted values."""
    own = tenths[tenths["component"] == "binomial"].dropna(subset=["fitted", "positive_share"])
    gap = np.ceil(100 * (own["fitted"] - own["positive_share"]).abs().max()) / 100
    return fixed(gap) if len(own) > 2 and not shown_only(tenths[tenths["component"] == "binomial"]) else ""


def against_previous(annual: pd.DataFrame, previous: pd.DataFrame, by: Sequence[str]) -> dict[str, Any]:
    both = annual.merge(previous, on=[*by, "year"], suffixes=("", "_before"))
    both = both.dropna(subset=["value_before", "lci", "uci"])
    if len(both) < 3:
        return {}
    inside = int(both["value_before"].between(both["lci"], both["uci"]).sum())
    apart = about(100 * (both["value"] / both["value_before"].where(both["value_before"] > 0) - 1).abs().median())
    return {"values": len(both), "inside": inside, "apart": apart}


def zeros(frequencies: pd.DataFrame) -> dict[str, float]:
    """The records with none of the species, and how many the count models expect."""
    own = frequencies[frequencies["least_count"] == 0][["observed", "expected"]]
    return own.sum().to_dict() if len(own) and own.notna().all(axis=None) else {}


def coverage_shift(years: pd.DataFrame, by: Sequence[str]) -> str:
    """The limit of a survey's ground that moved most between years, if by over a quarter of the whole range."""
    limits = {
        "least_latitude": ("southern limit", "most_latitude", lambda at: f"{fixed(at, 1)}°N"),
        "most_latitude": ("northern limit", "least_latitude", lambda at: f"{fixed(at, 1)}°N"),
        "most_depth_m": ("greatest depth", "least_depth_m", lambda at: f"{fixed(at, 0)} m"),
    }
    shifts = [
        (float((own.max() - own.min()) / (both.max() - both.min())), f"{name} ranged from {ranged(own, write)}", group)
        for group, rows in split(years, by)
        for column, (name, other, write) in limits.items()
        if (both := pd.concat([own := rows[column], rows[other]])).nunique() > 1 and own.nunique() > 1
    ]
    share, words, group = max(shifts, key=lambda shift: shift[0], default=(0, "", {}))
    return words + (f" in {all_called([group])}" if group else "") if share > 0.25 else ""
