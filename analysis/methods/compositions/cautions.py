"""What a reader of length and age compositions should be warned of."""

import pandas as pd

from fishhouse.analysis.engine.groups import Group, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.compositions.settings import Settings
from fishhouse.analysis.screening.fish_checks import UNITS_FIX, warn_of_absurd_relation, warn_of_doubtful_fish
from fishhouse.common.phrases import counted, in_group, listed, year_ranges

MUCH_BEYOND_BINS = 0.1
MUCH_UNAGED_PCT = 10


def warn_of_weaknesses(run: Run, settings: Settings) -> None:
    for setting in ("fish", "aged") if settings.own_aged else ("fish",):
        warn_of_doubtful_fish(run, setting)
    _warn_of_lengths(run, settings)
    _warn_of_other_fish(run, settings)
    if settings.landings:
        for group, cells in run.groups("region_weights"):
            _warn_of_unweighted_samples(run, group, cells[cells.fish > 0])
        _warn_of_unmatched_landings(run)
    if settings.trip_weighting != "none":
        _warn_of_unknown_catches(run)
    for group, trips in run.groups("trip_records"):
        _warn_of_trips(run, settings, group, trips)
    for group, sizes in run.groups("sample_sizes"):
        _warn_of_small_samples(run, settings, group, sizes)
    for group, effects in run.groups("age_effects"):
        _warn_of_unaged_lengths(run, group, effects)


def _warn_of_lengths(run: Run, settings: Settings) -> None:
    [records] = run.rows("length_records")
    if not settings.length_type and len(types := records["recorded_types"] or []) > 1:
        run.warn(f"Lengths of different types ({listed(types)}) are pooled as they are. Set length_type and convert.")
    if settings.convert and not run.has_values("input_fish", "length_type"):
        run.warn("The fish have no length_type, so nothing was converted. Map it under the source's columns key.")
    below, above = records["below_bins"], records["above_bins"]
    if below > MUCH_BEYOND_BINS:
        hint = f"The lengths may be centimeters. {UNITS_FIX}" if below > 0.9 else "Lower first_mm to see them."
        run.warn(f"{below:.0%} of the fish are shorter than the first bin, and are counted in it. {hint}")
    if above > MUCH_BEYOND_BINS:
        run.warn(
            f"{above:.0%} of the fish are longer than the last bin, and are counted in it. Raise last_mm to see them, "
            "and check the source's units key."
        )
    if settings.length_weight:
        warn_of_absurd_relation(run, settings.length_weight, round(records["median_mm"], -1) or 1)


def _warn_of_other_fish(run: Run, settings: Settings) -> None:
    """The landings and aged fish must be of the same fishery as the lengths, but `where` filters only those."""
    if settings.where:
        for kept, rows in split(run.frame("unfiltered_labels"), ["input", "label_column"]):
            run.warn(
                f"where removes the {kept['label_column']} {listed(rows.label)} from the fish, but not from the input "
                f"{kept['input']}. Filter that too, with its source's where key or as a SELECT."
            )


def _warn_of_unweighted_samples(run: Run, group: Group, sampled: pd.DataFrame) -> None:
    if len(lacking := sampled[sampled.region_weight.isna()]):
        run.warn(
            f"No sampled region has landings in {year_ranges(lacking.year)}{in_group(group)}, so the lengths from "
            f"{listed(sorted(set(lacking.region)))} have only a nominal composition there."
        )
    if len(lacking := sampled[sampled.region_weight == 0]):
        said = f"Samples without landings{in_group(group)} count only in the nominal lengths: {_cells(lacking)}."
        run.warn(f"{said} They hold {counted(lacking.fish.sum(), 'fish', 'fish')}.", public=said)


def _warn_of_unmatched_landings(run: Run) -> None:
    unmatched = run.frame("unmatched_landings")
    for group, cells in split(unmatched, [column for column in run.by if column in unmatched]):
        if len(unsampled := cells[cells.problem == "unsampled"]):
            run.warn(f"Landings without samples{in_group(group)} are in no composition: {_cells(unsampled)}.")
        if len(incomplete := cells[cells.problem == "incomplete"]):
            run.warn(
                f"Some landings{in_group(group)} have a blank or negative weight, so these regions weigh too little: "
                f"{_cells(incomplete)}."
            )


def _cells(cells: pd.DataFrame) -> str:
    """GA and SC in 1990–1995; FL in 2001."""
    years = cells.groupby("region").year.agg(year_ranges)
    return "; ".join(f"{listed(regions.index)} in {span}" for span, regions in years.groupby(years, sort=False))


def _warn_of_unknown_catches(run: Run) -> None:
    if unknown := run.rows("trip_records")[0]["without_catch_pct"]:
        run.warn(
            f"{unknown:.3g}% of the trips have no positive trip_landed_kg. Each is given the "
            "mean catch of the other trips in its year and region, or all weigh the same if none has one."
        )


def _warn_of_trips(run: Run, settings: Settings, group: Group, trips: pd.DataFrame) -> None:
    is_weighted = settings.trip_weighting != "none"
    if len(years := trips.year[trips.fish_without_trip > 0]) and run.has_values("trip_samples", "trip_id"):
        effect = " For weighting, those with the same landed weight pass for one trip." if is_weighted else ""
        run.warn(
            f"Some fish in {year_ranges(years)}{in_group(group)} have no trip_id, so trips are undercounted.{effect}"
        )
    if is_weighted and len(years := trips.year[trips.conflicting_trips > 0]):
        run.warn(
            f"Rows of one trip give different trip_landed_kg in {year_ranges(years)}{in_group(group)}, and the largest "
            "is used. It must be the whole trip's weight, and trip_id must tell trips apart."
        )


def _warn_of_small_samples(run: Run, settings: Settings, group: Group, sizes: pd.DataFrame) -> None:
    for what, fish, enough in (("length", "fish", "enough_lengths"), ("age", "aged_fish", "enough_ages")):
        if len(years := sizes.year[(sizes[fish] > 0) & ~sizes[enough]]):
            run.warn(
                f"The {what} samples of {year_ranges(years)}{in_group(group)} have fewer than {settings.minimum}. "
                "They are flagged, and left out of exports."
            )


def _warn_of_unaged_lengths(run: Run, group: Group, effects: pd.DataFrame) -> None:
    if len(years := effects.year[effects.unaged_pct > MUCH_UNAGED_PCT]):
        run.warn(
            f"Over {MUCH_UNAGED_PCT}% of the length composition lies in bins with no aged fish in {year_ranges(years)}"
            f"{in_group(group)}. The weighted ages leave those lengths out; wider bins would take in more of them."
        )
    if len(years := effects.year[effects.unaged_pct.isna()]):
        run.warn(f"There are ages but no lengths to weight them in {year_ranges(years)}{in_group(group)}.")
