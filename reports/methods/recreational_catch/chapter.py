"""Recreational catch's share of a paper: its exhibits, and the values that text.md.j2 quotes."""

import pandas as pd

from fishhouse.analysis.methods.recreational_catch.settings import CAUTION_PSE, SPIKE_RATIO, UNRELIABLE_PSE
from fishhouse.reports.kit.exhibits import Chapter, Figure, Table
from fishhouse.reports.kit.ranges import ranging
from fishhouse.reports.kit.results import Results
from fishhouse.reports.methods.recreational_catch.figures import figures
from fishhouse.reports.methods.recreational_catch.measures import Parts, measures_of
from fishhouse.reports.methods.recreational_catch.tables import tables


def chapter(results: Results) -> Chapter:
    overall, parts, declared = results.table("overall"), Parts.of(results), results.release.settings("source")
    measures = measures_of(pd.concat([overall, parts.frame]))
    exhibits: list[Table | Figure] = [*tables(results, measures, parts), *figures(results, measures, parts)]
    whole, drivers = _comparable(overall), results.table("drivers").dropna(subset="share_pct")
    landed = whole.dropna(subset="landings_n").to_dict("records")
    compared = results.table("comparison").dropna(subset="change_pct")
    values = {
        "overall": overall,
        "whole": whole,
        "is_whole": not whole.is_partial.any(),
        "latest": landed[-1] if landed else None,
        "parts": parts,
        "typical": _typical(parts, whole.year[whole.landings_n.notna()]),
        "waves": sorted(map(int, results.table("waves").wave.dropna().unique())),
        "leading": drivers[drivers.place == 1].round({"share_pct": 0}),
        "spike_years": drivers.year[drivers.spike_ratio >= SPIKE_RATIO],
        "changes": {
            one.title.lower(): rows for one in measures if len(rows := compared[compared.measure == one.column])
        },
        "has_discards": any(measure.key == "discards" for measure in measures),
        "is_mrip": any(declared[source].get("layout") == "mrip_trips" for source in results.sources),
        "is_simulated": results.simulated,
        "caution_pse": CAUTION_PSE,
        "unreliable_pse": UNRELIABLE_PSE,
        "ranging": ranging,
        "shown": {exhibit.key for exhibit in exhibits},
    }
    return Chapter("Recreational catch", exhibits, values)


def _comparable(overall: pd.DataFrame) -> pd.DataFrame:
    """The years that were fully sampled, or all if none was, with CVs and the share released, for the wording."""
    whole = overall[~overall.is_partial.fillna(False).astype(bool)]
    whole = whole if len(whole) else overall
    return whole.assign(
        **{f"{name}_cv": whole[f"{name}_pse"] / 100 for name in ("landings", "discards", "angler_trips")},
        released_pct=100 * whole.discards_n / (whole.landings_n + whole.discards_n),
    )


def _typical(parts: Parts, years: pd.Series) -> pd.DataFrame:
    """Each part's mean over some years, to the two digits that an estimate from interviews can bear."""
    rows = parts.frame[parts.frame.year.isin(years)]
    means = rows.groupby(parts.columns, dropna=False)[["landings_n", "discards_n"]].mean()
    return means.map(lambda mean: float(f"{mean:.2g}"), na_action="ignore").reset_index()
