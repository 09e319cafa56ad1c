"""The compositions' share of a paper: its exhibits, and the values that text.md.j2 quotes."""

import pandas as pd

from fishhouse.analysis.engine.groups import split
from fishhouse.reports.kit.exhibits import Chapter, Figure, Table
from fishhouse.reports.kit.ranges import ranging
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import year_span
from fishhouse.reports.methods.compositions.figures import figures
from fishhouse.reports.methods.compositions.series import AGES, LENGTHS, all_series
from fishhouse.reports.methods.compositions.tables import tables


def chapter(results: Results) -> Chapter:
    series, declared = all_series(results), results.release.settings("source")
    exhibits: list[Table | Figure] = [*tables(results, series), *figures(results, series)]
    has_ages = bool(len(results.table("ages")))
    regions = sorted(set(results.table("samples").region) - {"All", "Unknown"})
    length_effects = _effects(results, "length_effects", "mean_mm")
    age_effects = _effects(results, "age_effects", "mean_age")
    values = {
        "series": series,
        "by": results.by,
        "years": results.table("lengths").year,
        "regions": regions,
        "places": [{"region": region} for region in regions],
        "has_ages": has_ages,
        "is_weighted": bool(results.settings.landings or results.settings.sample_weight),
        "sizes": results.table("sample_sizes"),
        "length_effects": length_effects,
        "age_effects": age_effects,
        "region_means": _region_means(results),
        "length_ends": _ends(length_effects, results.by),
        "age_ends": _ends(age_effects, results.by),
        "coverage": results.table("coverage").merge(results.table("length_effects")[[*results.by, "year"]]),
        "ranging": ranging,
        "is_tip": any(declared[source].get("layout") == "tip" for source in results.sources),
        "lengths": LENGTHS,
        "ages": AGES,
        "shown": {exhibit.key for exhibit in exhibits},
    }
    return Chapter("Length and age compositions" if has_ages else "Length compositions", exhibits, values)


def _effects(results: Results, table: str, mean: str) -> pd.DataFrame:
    """With `value`, the mean of the composition that the paper's table gives: weighted, or failing that nominal."""
    effects = results.table(table)
    return effects.assign(value=effects[f"weighted_{mean}"].fillna(effects[f"nominal_{mean}"]))


def _region_means(results: Results) -> pd.DataFrame:
    """The mean of each region's composition in each year in which it can be shown."""
    shares = results.table("region_lengths").dropna(subset="proportion")
    keys = list(dict.fromkeys([*results.by, "year", "region"]))
    return shares.assign(value=shares.length_mm * shares.proportion).groupby(keys, as_index=False).value.sum()


def _ends(effects: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """For each group with six years or more, the mean of its first and of its last third, of five years at most."""
    ends = []
    for group, rows in split(effects.dropna(subset="value").sort_values("year"), by):
        if (n := min(len(rows) // 3, 5)) > 1:
            parts = {"early": rows.head(n), "late": rows.tail(n)}
            spans = {f"{end}_years": year_span(part.year.min(), part.year.max()) for end, part in parts.items()}
            ends.append({"group": group, **spans, **{end: part.value.mean() for end, part in parts.items()}})
    return pd.DataFrame(ends)
