"""Builds compositions. All of the arithmetic is in sql/compositions; this tells it what the inputs hold."""

from fishhouse.analysis.engine.blanks import first_blank
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.compositions.cautions import find_weaknesses
from fishhouse.analysis.methods.compositions.settings import Settings
from fishhouse.common.errors import DataError

FISH_COLUMNS = (
    *("year", "region", "gear", "trip_id", "vessel", "dealer", "trip_landed_kg"),
    *("weight_kg", "count", "age", "length_fault", "age_fault"),
)


def build(run: Run, settings: Settings) -> None:
    _bind_settings(run, settings)
    _bind_fish(run, settings)
    _bind_landings(run)
    conversions = settings.conversions.items()
    run.write("length_conversions", [{"recorded_type": t, "intercept": a, "slope": b} for t, (a, b) in conversions])
    run.require_rows("measured_fish", "fish")
    _require_trips(run, settings)
    find_weaknesses(run, settings)


def _bind_settings(run: Run, settings: Settings) -> None:
    bins, relation = settings.bins, settings.length_weight
    shortest, longest = settings.length_range_mm or (None, None)
    run.bind(first_mm=bins.first_mm, width_mm=bins.width_mm, last_bin=bins.count - 1)
    run.bind(by_sampling_weights=bool(settings.sample_weight and not settings.landings))
    run.bind(shortest_mm=shortest, longest_mm=longest)
    run.bind(kg_at_1_mm=relation.kg_at_1_mm if relation else None, exponent=relation.b if relation else None)


def _bind_fish(run: Run, settings: Settings) -> None:
    """An input that names no length type at all is taken to hold the standard one."""
    for setting in ("fish", "aged"):
        is_typed = run.has_values(f"input_{setting}", "length_type")
        run.bind(**{f"assumed_{setting}_type": None if is_typed else settings.length_type})
    run.bind(aged_input="aged" if settings.own_aged else "fish")
    run.bind_columns(
        fish_columns=list(dict.fromkeys([*run.by, *FISH_COLUMNS])),
        other_by_columns=[column for column in run.by if column not in ("region", "gear")],
    )


def _bind_landings(run: Run) -> None:
    """Landings are matched to the fish by year, by region if the fish have one, and by the `by` columns they have."""
    has_regions, has_landings = run.has_values("input_fish", "region"), run.has_values("input_landings", "year")
    if has_landings and has_regions and not run.has_values("input_landings", "region"):
        raise DataError(
            "The fish have regions, but the input landings has none to weight them by. Map its header under the "
            'source\'s columns key, as in columns = { region = "STATE" }. To pool the regions instead, set '
            'derive = { region = "NULL" } on the source of the fish.'
        )
    if not has_regions and run.has_values("input_landings", "region"):
        run.find("landings_regions_pooled")
    matched = [column for column in run.by if column == "region" or run.has_values("input_landings", column)]
    if has_landings and (lacking := [column for column in run.by if column not in matched]):
        run.find("landings_not_grouped", names=[column.replace("_", " ") for column in lacking])
    run.bind(has_regions=has_regions, blank_group=first_blank(matched))
    run.bind_columns(landings_by_columns=matched, other_landings_by_columns=[c for c in matched if c != "region"])


def _require_trips(run: Run, settings: Settings) -> None:
    if (settings.min_trips or settings.trip_weighting == "expand") and not run.has_values("measured_fish", "trip_id"):
        needs = "min_trips" if settings.min_trips else 'trip_weighting = "expand"'
        raise DataError(
            f"{needs} needs trips, but the input fish has no trip_id. Map it under the source's columns key."
        )
