"""Turns the settings into the values and lists of columns that the SQL steps use."""

from collections.abc import Iterator, Sequence

from sqlglot import exp

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.cpue_index.settings import ANGLER_HOURS, KEPT, GroupFactors, MultiDay, Settings, Subset
from fishhouse.common.errors import ProjectError
from fishhouse.etl.steps.binding import literal, parse_expression

HOURS_PER_DAY = 12


def bind_settings(run: Run, settings: Settings) -> None:
    subset, candidates = settings.subset or Subset(), _candidates(settings)
    zero_factors = [name for name in settings.zero_columns if name not in settings.covariates]
    factors = list(dict.fromkeys([*settings.all_factors, *zero_factors]))
    _bind_measures(run, settings)
    run.bind(
        has_catch=settings.catch is not None,
        zero_factor_names=zero_factors or ["year"],
        type_hours=_type_hours(settings),
        candidates=candidates,
        first_blank=_first_blank(settings, candidates),
        factor_names=factors,
        factor_levels=[_as_text(factor) for factor in factors],
        subsetting=settings.subset is not None,
        min_share=subset.min_share,
        keep_positives=subset.keep_positives,
        square_degrees=settings.map.degrees,
        min_square_effort=settings.map.min_effort,
    )
    run.bind_columns(
        subset_columns=settings.subset_by,
        trip_columns=list(dict.fromkeys([*settings.by, *settings.subset_by, *settings.model_columns])),
        columns_but_hours=[column for column in run.columns("input_trips") if column != "hours"],
        previous_columns=[column for column in settings.by if column in run.columns("input_previous")],
    )


def _bind_measures(run: Run, settings: Settings) -> None:
    """A survey's count is its number and its effort is 1, unless the settings say otherwise."""
    survey = run.value("trips_kind") == "tows"
    count, effort = settings.count, settings.effort
    counted = "input_catch" if settings.catch else "input_trips"
    if count == KEPT and (run.value("catch_kind") == "tow_catch" if settings.catch else survey):
        count = KEPT if KEPT in run.columns(counted) and run.has_values(counted, KEPT) else "number"
    if settings.count == KEPT and count not in run.columns(counted):
        raise ProjectError('Give catch and species, or else count as SQL over the input trips, such as count = "fish".')
    if effort == ANGLER_HOURS and survey and not run.has_values("input_trips", "anglers"):
        effort = "1"
    run.bind(used_count=count, used_effort=effort, sample=settings.sample_names(survey)[0])
    changed = {name: sql for name, sql in (("count", count), ("effort", effort)) if sql != getattr(settings, name)}
    run.bind(**{name: parse_expression(sql, name) for name, sql in changed.items()})
    own = None if settings.catch else parse_expression(count, "count")
    run.bind(
        own_count=run.value("count") if own and settings.count != KEPT else own,
        negative_count=_has_negative_part(own),
        negative_effort=_has_negative_part(parse_expression(effort, "effort")),
    )
    if own:
        run.bind(count=None)


def _has_negative_part(measure: exp.Expr | None) -> exp.Expr:
    """A code such as -9 in one of the columns, which a sum or a product of two would hide."""
    tests = [exp.TryCast(this=part, to=exp.DataType.build("DOUBLE")) < 0 for part in _parts(measure)]
    return exp.or_(exp.false(), *tests)


def _parts(measure: exp.Expr | None) -> Iterator[exp.Expr]:
    if isinstance(measure, exp.Column):
        yield _column(measure.name)
    elif isinstance(measure, exp.Add | exp.Mul | exp.Div | exp.Paren | exp.Coalesce | exp.Cast | exp.Round):
        for operand in measure.iter_expressions():
            yield from _parts(operand)


def as_sql_text(value: bool | int | str) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _type_hours(settings: Settings) -> exp.Expr:
    """CASE WHEN trip_type = 'half' THEN 5 WHEN trip_type = 'multi' THEN 12 * days END"""
    hours = [
        (
            _column("trip_type").eq(literal(trip_type)),
            _column(length.days) * HOURS_PER_DAY if isinstance(length, MultiDay) else literal(float(length)),
        )
        for trip_type, length in settings.trip_hours.items()
    ]
    return _case(hours, exp.null())


def _candidates(settings: Settings) -> exp.Expr:
    """The list of a trip's candidate factors: those of the first entry of group_factors that fits, if one does."""
    own = [(_is_in(entry), literal(settings.candidates(entry.factors))) for entry in settings.group_factors]
    return _case(own, literal(settings.candidates(settings.factors)))


def _is_in(entry: GroupFactors) -> exp.Expr:
    return exp.and_(*(_as_text(column).eq(literal(as_sql_text(value))) for column, value in entry.group.items()))


def _first_blank(settings: Settings, candidates: exp.Expr) -> exp.Expr:
    """The name of a trip's first blank column, among those that its group needs."""
    blanks: list[tuple[exp.Expr, exp.Expr]] = [
        (_column(name).is_(exp.null()), literal(name)) for name in (*settings.subset_by, *settings.common_columns)
    ]
    for name in settings.all_factors:
        is_candidate = exp.func("list_contains", candidates.copy(), literal(name), dialect="duckdb")
        blanks.append((exp.and_(_column(name).is_(exp.null()), is_candidate), literal(name)))
    return _case(blanks, exp.null())


def _case(branches: Sequence[tuple[exp.Expr, exp.Expr]], otherwise: exp.Expr) -> exp.Expr:
    ifs = [exp.If(this=condition, true=value) for condition, value in branches]
    return exp.Case(ifs=ifs, default=otherwise) if ifs else otherwise


def _column(name: str) -> exp.Column:
    return exp.column(name, quoted=True)


def _as_text(name: str) -> exp.Expr:
    return exp.cast(_column(name), "VARCHAR")
