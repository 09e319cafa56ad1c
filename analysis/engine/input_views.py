"""Builds an analysis's inputs as views, and counts the rows that are left out before the method sees them.

For each input setting there are two views: `given_tows`, say, has every row, and `input_tows` has those that pass
`where`, are of the species and have no blank `by` column.
"""

from collections.abc import Iterable, Mapping
from functools import reduce

from sqlglot import exp

from fishhouse.analysis.engine import conform
from fishhouse.analysis.engine.blanks import known_columns
from fishhouse.analysis.engine.inputs import Catalog, expression, input_query
from fishhouse.analysis.engine.padded_codes import warn_of_padded_codes, warn_of_padded_inputs
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.engine.settings import Input
from fishhouse.analysis.engine.species import refuse_pooled_species, species_rules
from fishhouse.common.errors import DataError, ProjectError, suggest
from fishhouse.common.quoting import identifier, text
from fishhouse.etl.kinds import KINDS, Kind
from fishhouse.etl.steps.binding import tables_read, to_sql

OUTSIDE_WHERE = "outside the analysis's where condition"
MOST_GROUPS = 10_000


def build_inputs(run: Run, catalog: Catalog) -> None:
    """Create the input views, and bind the settings that are SQL over them."""
    for position, (setting, given) in enumerate(run.settings.inputs().items()):
        first = position == 0
        query: exp.Query
        if isinstance(given, Input):
            grouped, query = first or given.grouped, _shaped(run, catalog, setting, given, first)
        else:
            grouped = first or any(part.grouped for part in given.values())
            query = _stacked(run, catalog, setting, given, grouped)
        run.bind(**{f"{setting}_needs_year": not (isinstance(given, Input) and "year" in given.may_lack)})
        run.create(f"given_{setting}", query, f"Every row of the input {setting}.")
        run.behind[setting] = sorted(run.ancestry.ancestors(tables_read(query), not_through=catalog.analyses))
        _carry_over_source_notes(run, setting)
        rules = _where_rule(run, catalog, setting) if first else {}
        rules |= species_rules(run, setting)
        rules |= {f"blank {name}": exp.column(name, quoted=True).is_(exp.null()) for name in run.by if grouped}
        _filter(run, setting, rules, required=first and not (isinstance(given, Input) and given.reference is None))
        if first:
            _refuse_countless_groups(run, setting)
        _refuse_repeated_years(run, setting, given, grouped)
    refuse_pooled_species(run)
    for setting, (sql, over) in run.settings.expressions().items():
        run.bind(**{setting: _checked_expression(run, catalog, sql, setting, over)})


def _shaped(run: Run, catalog: Catalog, setting: str, given: Input, grouped: bool) -> exp.Select:
    needs = [*(run.by if grouped or given.grouped else []), *given.needs]
    if given.reference is None:
        run.bind(**{f"{setting}_kind": None})
        shaped = conform.empty(KINDS[given.kind], {name: run.type_of(name) for name in needs})
        return conform.widened(shaped, KINDS[given.other_kind], {}) if given.other_kind else shaped
    query = input_query(given.reference, setting, catalog)
    warn_of_padded_inputs(run, catalog, query, setting)
    kind = _kind_of(run, query, given)
    run.bind(**{f"{setting}_kind": kind.name})
    required = {*kind.required, "year"} - set(given.may_lack)
    schema, source = catalog.named(given.reference) or ("", "")
    if schema == "staging" and catalog.sources[source] == kind.name != "table":
        shaped = _select(run.describe(query)).from_(exp.table_(source, db=schema, quoted=True))
    else:
        shaped = conform.conform(run.db, query, kind, setting, required)
    if "year" in required and "year" in kind.optional:
        _require_years(run, shaped, setting)
    if kind.name != given.kind:
        shaped = conform.widened(shaped, KINDS[given.kind], given.stand_ins)
    elif given.other_kind:
        shaped = conform.widened(shaped, KINDS[given.other_kind], {})
    _require_columns(needs, shaped.named_selects, setting)
    return shaped


def _kind_of(run: Run, query: exp.Expr, given: Input) -> Kind:
    """Of the kinds that an input may be, the first of those whose required columns it comes nearest to having."""
    if not given.other_kind:
        return KINDS[given.kind]
    present = {name.lower() for name in run.describe(query)}
    kinds = KINDS[given.kind], KINDS[given.other_kind]
    return min(kinds, key=lambda kind: (kind.required[0] not in present, len(set(kind.required) - present)))


def _require_years(run: Run, query: exp.Select, setting: str) -> None:
    """A source may be loaded without years, for the methods that pool them."""
    [(rows, dated)] = run.db.execute(f"SELECT count(*), count(year) FROM ({to_sql(query)})").fetchall()
    if rows and not dated:
        raise DataError(
            f"The input {setting} has no years, and {run.settings.method} works by year. "
            'Name the header that holds them with columns = { year = "HEADER" } on the source.'
        )


def _stacked(run: Run, catalog: Catalog, setting: str, parts: Mapping[str, Input], grouped: bool) -> exp.Query:
    selects: list[exp.Query] = []
    for name, part in parts.items():
        columns = [*(run.by if grouped else []), *(column.name for column in KINDS[part.kind].columns), *part.needs]
        shaped = _shaped(run, catalog, f"{setting}.{name}", part, grouped)
        named = _select(dict.fromkeys(columns)).select(exp.Literal.string(name).as_("name"))
        selects.append(named.from_(shaped.subquery("part")))
    return reduce(lambda stack, select: stack.union(select, distinct=False), selects)


def _select(columns: Iterable[str]) -> exp.Select:
    return exp.select(*(exp.column(name, quoted=True) for name in columns))


def _require_columns(wanted: Iterable[str], present: list[str], setting: str) -> None:
    if missing := [name for name in dict.fromkeys(wanted) if name.lower() not in map(str.lower, present)]:
        lacks = " ".join(f'The input {setting} has no column "{name}". {suggest(name, present)}' for name in missing)
        raise ProjectError(f"{lacks} A source carries a column of its file only if its columns or extra key names it.")


def _checked_expression(run: Run, catalog: Catalog, sql: str, setting: str, over: str) -> exp.Expr:
    tree = expression(sql, setting, catalog)
    own = [column.name for column in tree.find_all(exp.Column) if not column.find_ancestor(exp.Select, exp.Lambda)]
    try:
        _require_columns(own, list(run.columns(f"given_{over}")), over)
    except ProjectError as error:
        raise ProjectError(f"{setting}: {error}") from error
    warn_of_padded_codes(run, tree, f"The setting {setting}", own)
    return tree


def _where_rule(run: Run, catalog: Catalog, setting: str) -> dict[str, exp.Expr]:
    if not run.settings.where:
        return {}
    condition = _checked_expression(run, catalog, run.settings.where, "where", setting)
    run.bind(where=condition)
    return {OUTSIDE_WHERE: exp.not_(exp.func("coalesce", condition, exp.false()))}


def _filter(run: Run, setting: str, rules: Mapping[str, exp.Expr], *, required: bool) -> None:
    """Create input_SETTING without the rows that a rule holds for, counting each under the first such rule."""
    given = exp.table_(f"given_{setting}", db=run.name, alias=setting, quoted=True)
    kept = (
        exp.select(*known_columns(run.columns(f"given_{setting}"))).from_(given).where(*map(exp.not_, rules.values()))
    )
    run.create(f"input_{setting}", kept, f"The rows of the input {setting} that the method sees.")
    if rules:
        reason = exp.Case(ifs=[exp.If(this=rule, true=exp.Literal.string(why)) for why, rule in rules.items()])
        counts = dict(run.db.execute(f"SELECT {to_sql(reason)}, count(*) FROM {to_sql(given)} GROUP BY 1").fetchall())
        run.excluded += [(setting, why, counts[why]) for why in rules if why in counts]
    if required and not run.db.execute(f"SELECT 1 FROM {identifier(run.name, f'input_{setting}')} LIMIT 1").fetchall():
        raise DataError(f"The input {setting} has no rows to use. {run.explain_exclusions(setting)}")


def _refuse_countless_groups(run: Run, setting: str) -> None:
    """Each group is fitted and drawn, so a measurement or an identifier under `by` would run for hours."""
    if run.by:
        groups = f"SELECT DISTINCT {', '.join(map(identifier, run.by))} FROM {run.relation(f'input_{setting}')}"
        [(n,)] = run.db.execute(f"SELECT count(*) FROM ({groups})").fetchall()
        if n > MOST_GROUPS:
            raise ProjectError(
                f"by makes {n:,} groups, and the most is {MOST_GROUPS:,}. Name columns with fewer levels, "
                "or make classes of them under the source's derive key."
            )


def _refuse_repeated_years(run: Run, setting: str, given: Input | Mapping[str, Input], grouped: bool) -> None:
    """A series has one row a year in each group, once `where` has been applied."""
    kind = KINDS[(given if isinstance(given, Input) else next(iter(given.values()))).kind]
    if kind.input_only and kind.key:
        needs = given.needs if isinstance(given, Input) else ["name"]
        grouped |= isinstance(given, Input) and given.partly_grouped
        by = [name for name in run.by if grouped and name in run.columns(f"input_{setting}")]
        key = list(dict.fromkeys([*kind.key, *by, *needs]))
        fix = "with a SELECT that picks or adds up the rows, or by naming the columns that tell them apart under by"
        conform.refuse_repeats(run.db, f"FROM {run.relation(f'input_{setting}')}", key, setting, fix)


def _carry_over_source_notes(run: Run, setting: str) -> None:
    """What the loader left out of a source is left out of this analysis too. Another analysis lists its own."""
    for schema, source in run.behind[setting]:
        if schema == "staging":
            found = run.db.execute(f"SELECT reason, n FROM meta.excluded WHERE source = {text(source)} AND n > 0")
            run.excluded += [(setting, reason, n) for reason, n in found.fetchall()]
