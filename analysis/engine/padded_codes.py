"""Warns of SQL that cannot match: stratum <> '01010' leaves nothing out, because that stratum is 1010 by then."""

from collections.abc import Iterable

from sqlglot import exp

from fishhouse.analysis.engine.inputs import Catalog
from fishhouse.analysis.engine.run import Run
from fishhouse.etl.kinds import COLUMNS, KINDS, canonical_code
from fishhouse.etl.steps.binding import padded_numbers, parse_select, tables_read
from fishhouse.etl.warehouse.recording import recorded_query


def warn_of_padded_inputs(run: Run, catalog: Catalog, query: exp.Expr, setting: str) -> None:
    """Look in an input's SELECT, and in each of the project's SQL files behind it."""
    behind = sorted(run.ancestry.ancestors(tables_read(query)))
    trees = {f"The setting {setting}": query} | {
        f"The file sql/{name}.sql": parse_select(sql, name)
        for schema, name in behind
        if schema == "project" and (sql := recorded_query(run.db, schema, name))
    }
    kinds = [KINDS[catalog.sources[name]] for schema, name in behind if schema == "staging"]
    computed = {alias.alias.lower() for tree in trees.values() for alias in tree.find_all(exp.Alias)}
    as_loaded = {column.name for kind in kinds for column in kind.columns} - computed
    for place, tree in trees.items():
        warn_of_padded_codes(run, tree, place, as_loaded)


def warn_of_padded_codes(run: Run, tree: exp.Expr, place: str, columns: Iterable[str]) -> None:
    codes = {name for name in map(str.lower, columns) if name in COLUMNS and COLUMNS[name].type == "code"}
    for name, string in sorted(padded_numbers(tree)):
        if name in codes:
            run.find(
                "padded_code_in_sql", place=place, column=name, code_as_read=canonical_code(string), written=string
            )
            break
