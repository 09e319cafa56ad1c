"""The tables of a chapter on compositions. One that the data cannot fill is left out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR, filled, label_columns, spread
from fishhouse.reports.kit.wording import in_group, label, listed, plain_name, sentence_case
from fishhouse.reports.methods.compositions.series import AGES, LENGTHS, Measure, Series

TOO_FEW, NOMINAL = "†", "‡"


def tables(results: Results, series: Sequence[Series]) -> Iterator[Table]:
    for measure in (LENGTHS, AGES):
        yield from _samples(results, measure)
    yield from _landings(results)
    for measure in (LENGTHS, AGES):
        yield from (_composition(results, one, measure) for one in series if len(one.tables[measure.table]))
    yield from _length_effects(results)
    yield from _age_effects(results)
    yield from _gear_samples(results)


def _filled(frame: pd.DataFrame, columns: Sequence[Column]) -> list[Column]:
    """The columns that have a value in some row; all of them if none has, as when everything is withheld."""
    return filled(frame, columns) or list(columns)


def _sizes(measure: Measure, group: str = "") -> list[Column]:
    return [Column(measure.fish, "Fish", 0, group), Column(measure.trips, "Trips", 0, group)]


def _keys(results: Results, *others: str) -> list[str]:
    return list(dict.fromkeys([*results.by, *others]))


def _samples(results: Results, measure: Measure) -> Iterator[Table]:
    samples = results.table("samples")
    if len(results.table(measure.table)):
        frame = samples[samples[measure.fish].ne(0)]
        across = results.by if samples.region.eq("All").all() else _keys(results, "region")
        sizes = _filled(frame, _sizes(measure))
        table = Table(
            key=f"{measure.noun}_samples",
            caption=f"Fish{' and trips' if len(sizes) > 1 else ''} sampled for {measure.noun}, by "
            f"{listed(['year', *map(plain_name, across)])}.",
            source=["samples"],
            frame=frame,
            columns=[YEAR, *sizes],
        )
        yield spread(table, across)


def _gear_samples(results: Results) -> Iterator[Table]:
    frame = results.table("gear_samples")
    if any(rows.gear.nunique() > 1 for _, rows in results.groups("gear_samples")):
        aged = [Column("aged_fish", "Aged", 0), Column("aged_trips", "Aged trips", 0)]
        sizes = _filled(frame, [*_sizes(LENGTHS), *(aged if len(results.table("ages")) else [])])
        table = Table(
            key="gear_samples",
            caption="Samples by gear, year and region.",
            source=["gear_samples"],
            appendix="Samples by gear",
            frame=frame,
            columns=[*label_columns(_keys(results, "gear", "year")), *sizes],
        )
        yield spread(table, ["region"])


def _landings(results: Results) -> Iterator[Table]:
    weights, keys = results.table("region_weights"), _keys(results, "year")
    frame = weights.merge(weights.loc[weights.region_weight.notna(), keys].drop_duplicates())
    if len(frame) and results.settings.landings:
        is_sampled = bool((frame.sampled_pct > 0).any())
        unit = "number of fish" if results.settings.length_weight else "weight"
        table = Table(
            key="landings",
            caption=f"Weight of each region: its share, by {unit}, of the landings of the regions sampled that year."
            + (" Sampled is the percentage of its landings that was measured." if is_sampled else ""),
            source=["region_weights"],
            frame=frame,
            columns=[
                YEAR,
                Column("region_weight", "Weight", 3),
                *[Column("sampled_pct", "Sampled (%)", 2)] * is_sampled,
            ],
        )
        yield spread(table, _keys(results, "region"))


def _composition(results: Results, series: Series, measure: Measure) -> Table:
    """A row per year and a column per bin or age. A year that has no weighted composition shows the nominal one."""
    shares, is_weighted = series.tables[measure.table], series.is_weighted(measure)
    unweighted = shares.year[shares.weighted.isna() & shares.nominal.notna()] if is_weighted else []
    plus_group = results.settings.plus_group if measure is AGES else None
    kind = "Weighted " if is_weighted else "Nominal " if shares.nominal.notna().any() else ""  # all withheld
    wide = spread(
        Table(
            key=series.key(measure.table),
            caption=f"{sentence_case(kind + measure.noun)} composition{in_group(series.group)}: "
            f"the proportion of each year's fish {'at each age' if measure is AGES else 'in each bin, by its center'}.",
            source=[measure.table, "sample_sizes"],
            frame=shares.assign(share=shares.weighted.fillna(shares.nominal)),
            columns=[YEAR, Column("share", measure.axis, 3)],
        ),
        [measure.column],
    )
    sizes = series.tables["sample_sizes"].filter(["year", measure.fish, measure.trips, "withheld"])
    frame = wide.frame.merge(sizes, on="year", how="left")
    flags = {
        TOO_FEW: (series.flagged_years(measure), f"Fewer than {results.settings.minimum}."),
        NOMINAL: (set(unweighted), "Nominal, because there is nothing to weight it by."),
    }
    year_marks = ["".join(mark for mark, (years, _) in flags.items() if year in years) for year in frame.year]
    bins = [replace(c, header=f"{c.header}+") if c.header == label(plus_group) else c for c in wide.columns[1:]]
    return replace(
        wide,
        frame=frame,
        columns=[YEAR, *_filled(frame, _sizes(measure)), *bins],
        marks=pd.DataFrame(wide.marks).assign(year=year_marks),
        note=" ".join(f"{mark} {meaning}" for mark, (years, meaning) in flags.items() if len(years)),
    )


def _length_effects(results: Results) -> Iterator[Table]:
    keys, coverage = _keys(results, "year"), results.table("coverage")
    effects = results.table("length_effects")
    if effects.moved_pct.notna().any():
        frame = effects.merge(coverage, "inner" if len(coverage) else "left", keys, suffixes=("", "_landings"))
        if "withheld_landings" in frame:
            frame["withheld"] |= frame.withheld_landings.eq(True)
        columns = [
            Column("covered_pct", "In sampled regions", 1, "Landings (%)"),
            Column("sampled_pct", "Measured", 2, "Landings (%)"),
            Column("nominal_mean_mm", "Nominal", 1, "Mean length (mm)"),
            Column("weighted_mean_mm", "Weighted", 1, "Mean length (mm)"),
            Column("moved_pct", "Moved (%)", 1),
        ]
        yield Table(
            key="length_effects",
            caption=f"{'Share of the landings sampled, and the effect' if len(coverage) else 'Effect'} of weighting on "
            "the lengths. Moved is the part of the composition that changed bin.",
            source=["length_effects", "coverage"],
            frame=frame,
            columns=[*label_columns(keys), *_filled(frame, columns)],
        )


def _age_effects(results: Results) -> Iterator[Table]:
    frame = results.table("age_effects")
    if frame.moved_pct.notna().any():
        yield Table(
            key="age_effects",
            caption="Effect of weighting on the ages. Moved is the part of the composition that changed age, and "
            "unaged is the part of the length composition in bins with no aged fish.",
            source=["age_effects"],
            frame=frame,
            columns=[
                *label_columns(_keys(results, "year")),
                Column("nominal_mean_age", "Nominal", 2, "Mean age (years)"),
                Column("weighted_mean_age", "Weighted", 2, "Mean age (years)"),
                Column("moved_pct", "Moved (%)", 1),
                Column("unaged_pct", "Unaged (%)", 1),
            ],
        )
