"""Builds recreational_catch. All of the arithmetic is in sql/recreational_catch."""

from sqlglot import exp

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.recreational_catch.cautions import SLIGHT_PCT, find_weaknesses
from fishhouse.analysis.methods.recreational_catch.settings import Settings
from fishhouse.common.errors import ProjectError
from fishhouse.common.phrases import listed
from fishhouse.etl.kinds import code_sql
from fishhouse.etl.steps.binding import parse_expression

MEASURES = ("landings_n", "discards_n", "landings_kg", "angler_trips")
ESTIMATE_COLUMNS = (
    *("landings_n", "landings_var", "discards_n", "discards_var", "landings_kg", "landings_kg_var"),
    *("angler_trips", "angler_trips_var", "interviews", "positive_interviews"),
    *("landings_pse", "discards_pse", "landings_kg_pse", "angler_trips_pse"),
    *("single_psu_strata", "unweighed_pct", "is_partial"),
)


def build(run: Run, settings: Settings) -> None:
    run.require_value("catch", "species", settings.species)
    run.bind(has_weights=run.has_values("input_catch", "landings_kg"))
    run.bind(has_discards=run.has_values("input_catch", "discards_n"))
    run.bind(has_months=run.has_values("given_intercepts", "month"), slight_pct=SLIGHT_PCT)
    businesses = [name for name in ("vessel", "dealer") if name in run.columns("input_intercepts")]
    run.bind_columns(estimate_columns=ESTIMATE_COLUMNS, carried_columns=list(dict.fromkeys([*run.by, *businesses])))
    _bind_previous(run, settings)
    run.require_rows("psu_totals", "intercepts")
    find_weaknesses(run, settings)


def _bind_previous(run: Run, settings: Settings) -> None:
    """The previous series is compared by group if it has all the `by` columns, and otherwise as a whole."""
    columns = run.columns("input_previous")
    held = {measure: measure for measure in MEASURES if measure in columns}
    held = held or ({"landings_n": "value"} if "value" in columns else {})
    if settings.previous and not held:
        raise ProjectError(
            f"previous has nothing to compare. It needs value (landings in fish), or any of {listed(MEASURES)}."
        )
    is_grouped = all(name in columns for name in run.by)
    run.bind_columns(compared_columns=run.by if is_grouped else [])
    run.bind(
        compared_scope="group" if is_grouped else "overall",
        previous_values=[exp.cast(exp.column(held[m]) if m in held else exp.null(), "DOUBLE") for m in MEASURES],
        previous_species=parse_expression(code_sql("species"), "previous") if "species" in columns else None,
    )
