"""What a reader of length and age compositions should know."""

import pandas as pd

from fishhouse.analysis.engine.groups import Group, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.compositions.settings import Settings
from fishhouse.analysis.screening.fish_checks import UNITS_FIX, warn_of_absurd_relation
from fishhouse.common.concerns import Level

MUCH_BEYOND_BINS, MOST_BEYOND_BINS = 0.1, 0.5
MUCH_UNAGED_PCT = 10
MUCH_WITHOUT_CATCH_PCT = 10


def find_weaknesses(run: Run, settings: Settings) -> None:
    _find_doubtful_lengths(run, settings)
    _find_other_fisheries(run, settings)
    if settings.landings:
        for group, cells in run.groups("region_weights"):
            _find_unweighted_samples(run, group, cells[cells.fish > 0])
        _find_unmatched_landings(run)
    for group, trips in run.groups("trip_records"):
        _find_doubtful_trips(run, settings, group, trips)
    if settings.trip_weighting != "none" and (unknown := run.rows("trip_records")[0]["without_catch_pct"]):
        run.find("trips_without_catch", level="caveat" if unknown >= MUCH_WITHOUT_CATCH_PCT else "note", most=unknown)
    for group, sizes in run.groups("sample_sizes"):
        _find_small_samples(run, settings, group, sizes)
    for group, effects in run.groups("age_effects"):
        _find_unaged_lengths(run, group, effects)


def _find_doubtful_lengths(run: Run, settings: Settings) -> None:
    [records] = run.rows("length_records")
    if not settings.length_type and len(types := records["recorded_types"] or []) > 1:
        run.find("length_types_pooled", names=types)
    if settings.convert and not run.has_values("input_fish", "length_type"):
        run.find("lengths_not_converted")
    for side, end, share in (("shorter", "first", records["below_bins"]), ("longer", "last", records["above_bins"])):
        if share > MUCH_BEYOND_BINS:
            level: Level = "serious" if share > MOST_BEYOND_BINS else "caveat"
            hint = f"The lengths may be centimeters. {UNITS_FIX}" if end == "first" and share > 0.9 else ""
            run.find("lengths_beyond_bins", level=level, side=side, end=end, most=share, hint=hint)
    if settings.length_weight:
        warn_of_absurd_relation(run, settings.length_weight, round(records["median_mm"], -1) or 1)


def _find_other_fisheries(run: Run, settings: Settings) -> None:
    """The landings and aged fish must be of the same fishery as the lengths, but `where` filters only those."""
    if settings.where:
        for kept, rows in split(run.frame("unfiltered_labels"), ["input", "label_column"]):
            what = {"aged": "aged fish"}.get(kept["input"], kept["input"])
            run.find(
                "other_fishery_kept", what=what, input=kept["input"], column=kept["label_column"], names=rows.label
            )


def _find_unweighted_samples(run: Run, group: Group, sampled: pd.DataFrame) -> None:
    evidence = f"SELECT * FROM {run.relation('region_weights')} WHERE fish > 0 AND coalesce(region_weight, 0) = 0"
    if len(lacking := sampled[sampled.region_weight.isna()]):
        run.find("lengths_only_nominal", group, lacking.year, names=sorted(set(lacking.region)), evidence=evidence)
    for region, cells in sampled[sampled.region_weight == 0].groupby("region"):
        place = _place(group, region)
        run.find(
            "samples_without_landings", place, cells.year, n=float(cells.fish.sum()), names=[region], evidence=evidence
        )


def _find_unmatched_landings(run: Run) -> None:
    unmatched, evidence = run.frame("unmatched_landings"), f"SELECT * FROM {run.relation('unmatched_landings')}"
    codes = {"unsampled": "landings_without_samples", "incomplete": "landings_weigh_too_little"}
    for group, rows in split(unmatched, [column for column in run.by if column in unmatched]):
        for (problem, region), cells in rows.groupby(["problem", "region"]):
            run.find(codes[problem], _place(group, region), cells.year, names=[region], evidence=evidence)


def _place(group: Group, region: str) -> Group:
    """Fish that name no region are all in one, which needs no mention."""
    return group if region == "All" else {**group, "region": region}


def _find_doubtful_trips(run: Run, settings: Settings, group: Group, trips: pd.DataFrame) -> None:
    is_weighted = settings.trip_weighting != "none"
    if len(years := trips.year[trips.fish_without_trip > 0]) and run.has_values("trip_samples", "trip_id"):
        effect = "For weighting, those with the same landed weight pass for one trip." if is_weighted else ""
        run.find("fish_without_trip", group, years, effect=effect)
    if is_weighted and len(years := trips.year[trips.conflicting_trips > 0]):
        evidence = f"SELECT * FROM {run.relation('trip_weights')} WHERE is_conflicting"
        run.find("trip_catches_conflict", group, years, evidence=evidence)


def _find_small_samples(run: Run, settings: Settings, group: Group, sizes: pd.DataFrame) -> None:
    for what, fish, enough in (("length", "fish", "enough_lengths"), ("age", "aged_fish", "enough_ages")):
        if len(years := sizes.year[(sizes[fish] > 0) & ~sizes[enough]]):
            run.find("small_composition_samples", group, years, what=what, minimum=settings.minimum)


def _find_unaged_lengths(run: Run, group: Group, effects: pd.DataFrame) -> None:
    if len(unaged := effects[effects.unaged_pct > MUCH_UNAGED_PCT]):
        run.find("lengths_without_ages", group, unaged.year, most=unaged.unaged_pct.max())
    if len(years := effects.year[effects.unaged_pct.isna()]):
        run.find("ages_without_lengths", group, years)
