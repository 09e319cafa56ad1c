"""Applies the rule to a table that an author defines with a SELECT."""

from collections.abc import Callable
from itertools import chain, combinations

import duckdb
import numpy as np
import pandas as pd
from sqlglot import exp

from fishhouse.common.errors import ProjectError
from fishhouse.common.progress import log
from fishhouse.common.quoting import Relation
from fishhouse.etl.steps import binding
from fishhouse.etl.warehouse.catalog import column_types
from fishhouse.reports.confidentiality.aggregates import aggregates_in
from fishhouse.reports.confidentiality.audit import Audit
from fishhouse.reports.confidentiality.businesses import BUSINESSES
from fishhouse.reports.confidentiality.masks import blank
from fishhouse.reports.confidentiality.origins import Origins
from fishhouse.reports.confidentiality.pivots import is_pivot, released_pivot
from fishhouse.reports.confidentiality.screen import Screen

PLACE = "The query"
STATISTICS = (
    exp.Count, exp.Sum, exp.Avg, exp.Median, exp.PercentileCont, exp.Min, exp.Max, exp.Stddev, exp.StddevSamp,
    exp.StddevPop, exp.Variance, exp.VariancePop, exp.Corr,
)  # fmt: skip
OTHER_STATISTICS = ("fsum", "favg", "mean", "geomean", "geometric_mean", "weighted_avg", "wavg")
"""Other aggregates, such as list and first, hand out single records."""


def released_select(origins: Origins, sql: str, screen_of: Callable[[str], Screen]) -> pd.DataFrame:
    """The rows of an author's SELECT, less whatever is confidential. One that cannot be checked is refused."""
    tree = binding.parse_select(sql, PLACE)
    binding.refuse_outside_reads(tree, PLACE)
    tree = binding.point_tables(tree, lambda relation: origins.catalog.locate(relation, PLACE))
    read = binding.tables_read(tree)
    results = {relation for relation in read if origins.is_result(relation)}
    if origins.min_vessels == 1:
        return origins.db.execute(binding.to_sql(tree)).df()
    roles = origins.roles_behind(read - results)
    if is_pivot(tree) and (roles or any(any(screen_of(s).table(t).get("withheld", [])) for s, t in results)):
        return released_pivot(origins.db, tree, lambda cells: released_select(origins, cells, screen_of))
    if roles:
        return _checked_aggregate(origins, tree, roles, results)
    for schema, table in sorted(read - results):
        if schema in origins.catalog.analyses and screen_of(schema).applies:
            raise ProjectError(f"{schema}.{table} is no result table, so it cannot be checked for confidentiality.")
    if read - results:
        log.warning("A paper's own table reads data that name no vessel, so its confidentiality was not checked.")
    frames = {relation: screen_of(relation[0]).table(relation[1]) for relation in sorted(results)}
    return _select_from_released(origins, tree, frames)


def _select_from_released(origins: Origins, tree: exp.Expr, frames: dict[Relation, pd.DataFrame]) -> pd.DataFrame:
    """Run the query on the result tables as they are released, so that a withheld value is NULL to it."""
    masked = {relation: frame for relation, frame in frames.items() if any(frame.get("withheld", []))}
    if masked and (tree.find(exp.Window, exp.Pivot) or aggregates_in(origins.db, tree)):
        raise ProjectError(
            f"{'.'.join(min(masked))} has withheld values, so a sum or mean of it would be wrong or would give them "
            "away. Select its rows without aggregating them."
        )
    names = {relation: f"released_{position}" for position, relation in enumerate(masked)}
    for relation, name in names.items():
        origins.db.register(name, masked[relation].drop(columns="withheld"))
    try:
        query = binding.point_tables(
            tree, lambda relation: ("temp", names[relation]) if relation in names else relation
        )
        frame = origins.db.execute(binding.to_sql(query)).df()
    finally:
        for name in names.values():
            origins.db.unregister(name)
    return frame.assign(withheld=frame.isna().any(axis=1)) if masked else frame


def _checked_aggregate(origins: Origins, tree: exp.Expr, roles: list[str], results: set[Relation]) -> pd.DataFrame:
    """Run a GROUP BY over records, and count the businesses in each of its rows beside it."""
    if not isinstance(tree, exp.Select) or results or not _is_plain_aggregate(origins.db, tree):
        raise _uncheckable(roles)
    counted = tree.select(*(exp.alias_(f"list(DISTINCT {role})", f"list of {role}") for role in roles))
    column_types(origins.db, binding.to_sql(tree))  # a fault of the query itself makes the better message
    try:
        frame = origins.db.execute(binding.to_sql(counted)).df()
    except duckdb.BinderException:
        raise _uncheckable(roles) from None
    shown = list(frame.columns[: len(tree.selects)])
    keys = [name for name, column in zip(shown, tree.selects, strict=True) if not aggregates_in(origins.db, column)]
    if frame.duplicated(keys).any() if keys else len(frame) > 1:
        raise ProjectError("The query must select every column that it groups by, so that its cells can be checked.")
    withheld = _withheld_cells(frame, keys, roles, origins.min_vessels)
    labels = [key for key in keys if not pd.api.types.is_float_dtype(frame[key])]  # a weight is a value, even as a key
    frame = blank(frame[shown], withheld, [name for name in shown if name not in labels])
    order = tree.args.get("order")
    if order and {term.this.name.lower() for term in order.expressions} - set(map(str.lower, labels)):
        # A withheld row's rank would bracket its value.
        return pd.concat([frame[~frame.withheld], frame[frame.withheld].sort_values(labels)], ignore_index=True)
    return frame


def _withheld_cells(frame: pd.DataFrame, keys: list[str], roles: list[str], least: int) -> pd.Series:
    """Each row is an atom. A paper may give any margin of the table elsewhere, so the margins are released first."""
    cells = frame.sort_values(keys)
    lists = cells.filter(set(keys) & {"year"}).assign(atom=np.arange(len(cells)))
    names = [lists.assign(**{role: cells[f"list of {role}"]}).explode(role) for role in roles]
    margins = [
        list(cells.groupby(list(margin) or np.zeros(len(cells)), dropna=False).indices.values())
        for margin in (combinations(keys, len(keys) - 1) if keys else ())
    ]
    rows = [np.array([atom]) for atom in range(len(cells))]
    audit = Audit(pd.concat(names, ignore_index=True), least, [*chain(*margins), *rows])
    for margin in margins:
        audit.refused(margin)
    refused = audit.refused(rows)
    return pd.Series(frame.index.isin(cells.index[refused]), frame.index)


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


def _uncheckable(roles: list[str]) -> ProjectError:
    return ProjectError(
        f"The query reads records that name the {' and '.join(roles)}, and its cells cannot be checked for "
        f"confidentiality. Write it as one SELECT ... GROUP BY of counts, sums or means over rows that have "
        f"{' and '.join(roles)}, with no names of businesses, window, ROLLUP, or condition in an aggregate; or read "
        "only result tables."
    )
