"""Applies the rule to a table that an author defines with a SELECT."""

from itertools import combinations
from typing import TYPE_CHECKING

import duckdb
import pandas as pd
from sqlglot import exp

from fishhouse.common.errors import ProjectError
from fishhouse.common.progress import log
from fishhouse.common.quoting import Relation
from fishhouse.etl.steps import binding
from fishhouse.etl.warehouse.catalog import column_types
from fishhouse.reports.confidentiality.records import roles_behind
from fishhouse.reports.confidentiality.suppression import BUSINESSES, Suppression, blank

if TYPE_CHECKING:
    from fishhouse.reports.kit.results import Release

PLACE = "The query"
STATISTICS = (
    exp.Count, exp.Sum, exp.Avg, exp.Median, exp.PercentileCont, exp.Min, exp.Max, exp.Stddev, exp.StddevSamp,
    exp.StddevPop, exp.Variance, exp.VariancePop, exp.Corr,
)  # fmt: skip
OTHER_STATISTICS = ("fsum", "favg", "mean", "geomean", "geometric_mean", "weighted_avg", "wavg")
"""Other aggregates, such as list and first, hand out single records."""


def released_select(release: "Release", sql: str) -> pd.DataFrame:
    """The rows of an author's SELECT, less whatever is confidential. One that cannot be checked is refused."""
    tree = binding.parse_select(sql, PLACE)
    binding.refuse_outside_reads(tree, PLACE)
    tree = binding.point_tables(tree, lambda relation: release.catalog.locate(relation, PLACE))
    read = binding.tables_read(tree)
    results = {relation for relation in read if release.is_result(relation)}
    if release.min_vessels == 1:
        return release.db.execute(binding.to_sql(tree)).df()
    if roles := roles_behind(release, read - results):
        return _checked_aggregate(release, tree, roles, results)
    for schema, table in sorted(read - results):
        if schema in release.catalog.analyses and release.results(schema).is_screened:
            raise ProjectError(f"{schema}.{table} is no result table, so it cannot be checked for confidentiality.")
    if read - results:
        log.warning("A paper's own table reads data that name no vessel, so its confidentiality was not checked.")
    return _select_from_released(release, tree, results)


def _select_from_released(release: "Release", tree: exp.Expr, results: set[Relation]) -> pd.DataFrame:
    """Run the query on the result tables as they are released, so that a withheld value is NULL to it."""
    frames = {relation: release.results(relation[0]).table(relation[1]) for relation in sorted(results)}
    masked = {relation: frame for relation, frame in frames.items() if any(frame.get("withheld", []))}
    if masked and (tree.find(exp.Window, exp.Pivot) or aggregates_in(release.db, tree)):
        raise ProjectError(
            f"{'.'.join(min(masked))} has withheld values, so a sum or mean of it would be wrong or would give them "
            "away. Select its rows without aggregating them."
        )
    names = {relation: f"released_{position}" for position, relation in enumerate(masked)}
    for relation, name in names.items():
        release.db.register(name, masked[relation].drop(columns="withheld"))
    try:
        query = binding.point_tables(
            tree, lambda relation: ("temp", names[relation]) if relation in names else relation
        )
        frame = release.db.execute(binding.to_sql(query)).df()
    finally:
        for name in names.values():
            release.db.unregister(name)
    return frame.assign(withheld=frame.isna().any(axis=1)) if masked else frame


def _checked_aggregate(release: "Release", tree: exp.Expr, roles: list[str], results: set[Relation]) -> pd.DataFrame:
    """Run a GROUP BY over records, and count the businesses in each of its rows beside it."""
    if not isinstance(tree, exp.Select) or results or not _is_plain_aggregate(release.db, tree):
        raise _uncheckable(roles)
    counted = tree.select(*(exp.alias_(f"list(DISTINCT {role})", f"list of {role}") for role in roles))
    column_types(release.db, binding.to_sql(tree))  # a fault of the query itself makes the better message
    try:
        frame = release.db.execute(binding.to_sql(counted)).df()
    except duckdb.BinderException:
        raise _uncheckable(roles) from None
    shown = list(frame.columns[: len(tree.selects)])
    keys = [name for name, column in zip(shown, tree.selects, strict=True) if not aggregates_in(release.db, column)]
    if frame.duplicated(keys).any() if keys else len(frame) > 1:
        raise ProjectError("The query must select every column that it groups by, so that its cells can be checked.")
    contributors = pd.concat([frame[keys].assign(**{role: frame[f"list of {role}"]}).explode(role) for role in roles])
    # A paper may give any margin of the table elsewhere.
    suppression = Suppression(contributors, combinations(keys, max(len(keys) - 1, 0)), release.min_vessels)
    labels = [key for key in keys if not pd.api.types.is_float_dtype(frame[key])]  # a weight is a value, even as a key
    frame = blank(frame[shown], suppression.rows(frame[keys]), [name for name in shown if name not in labels])
    order = tree.args.get("order")
    if order and {term.this.name.lower() for term in order.expressions} - set(map(str.lower, labels)):
        # A withheld row's rank would bracket its value.
        return pd.concat([frame[~frame.withheld], frame[frame.withheld].sort_values(labels)], ignore_index=True)
    return frame


def _is_plain_aggregate(db: duckdb.DuckDBPyConnection, select: exp.Select) -> bool:
    """Whether each row is a statistic of all the records in its group, and of no others."""
    subtotals_or_subsets = (exp.Rollup, exp.Cube, exp.GroupingSets, exp.Window, exp.Filter)
    aggregates = [function for column in select.selects for function in aggregates_in(db, column)]
    return (
        bool(aggregates)
        and not select.find(*subtotals_or_subsets)
        and not any(column.find(exp.Select) or column.is_star or _names_business(column) for column in select.selects)
        and all(
            isinstance(function, STATISTICS) or function.name.lower() in OTHER_STATISTICS for function in aggregates
        )
        and not any(function.find(exp.Case, exp.If, exp.Predicate) for function in aggregates)
    )


def _names_business(column: exp.Expr) -> bool:
    """Whether a column of a SELECT does more with vessels or dealers than count them."""
    return column.alias.lower() in BUSINESSES or any(
        read.name.lower() in BUSINESSES and not read.find_ancestor(exp.Count) for read in column.find_all(exp.Column)
    )


def aggregates_in(db: duckdb.DuckDBPyConnection, tree: exp.Expr) -> list[exp.Expr]:
    """The calls that combine rows. SQLGlot does not know all of DuckDB's, and any macro may hide one."""
    found: list[exp.Expr] = list(tree.find_all(exp.AggFunc))
    if unknown := list(tree.find_all(exp.Anonymous)):
        query = "SELECT lower(function_name) FROM duckdb_functions() WHERE function_type IN ('aggregate', 'macro')"
        names = {name for (name,) in db.execute(query).fetchall()}
        found += [call for call in unknown if call.name.lower() in names]
    return found


def _uncheckable(roles: list[str]) -> ProjectError:
    return ProjectError(
        f"The query reads records that name the {' and '.join(roles)}, and its cells cannot be checked for "
        f"confidentiality. Write it as one SELECT ... GROUP BY of counts, sums or means over rows that have "
        f"{' and '.join(roles)}, with no names of businesses, window, ROLLUP, or condition in an aggregate; or read "
        "only result tables."
    )
