"""Reduces a method's records, however many, to the atoms that its result tables can tell apart."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import pandas as pd
from duckdb import DuckDBPyConnection
from sqlglot import exp

from fishhouse.analysis.engine.protection import Records
from fishhouse.analysis.engine.settings import MethodSettings
from fishhouse.common.quoting import identifier
from fishhouse.etl.steps import binding
from fishhouse.etl.warehouse.catalog import column_types
from fishhouse.reports.confidentiality.businesses import BUSINESSES


@dataclass(frozen=True)
class Atomized:
    """`names` has the businesses of each `atom`. `members` has, for each part, its atoms under each of their keys."""

    names: pd.DataFrame
    members: dict[str, pd.DataFrame]


def spelled_out(names: Iterable[str], settings: MethodSettings) -> list[str]:
    """Columns, with those that a setting lists in the place of its `$name`."""
    lists = (getattr(settings, name[1:]) or [] if name.startswith("$") else name for name in names)
    return list(dict.fromkeys(column for found in lists for column in ([found] if isinstance(found, str) else found)))


class Atomizer:
    """`family` is some records and then their parts, each after the one that it is a part of."""

    def __init__(
        self, db: DuckDBPyConnection, schema: str, settings: MethodSettings, family: dict[str, Records]
    ) -> None:
        self._db, self._schema, self._settings, self._family = db, schema, settings, family
        self._tables = {name: identifier("temp", f"records of {name}") for name in family}
        self._whole = next(iter(family))
        self._columns = cache(lambda name: column_types(db, self._tables[name]))

    def atomize(self) -> Atomized:
        """A unit is the records that agree in all that is declared of them. Units in the same cells are one atom."""
        try:
            for name, table in self._tables.items():
                self._db.execute(f"CREATE TEMP TABLE {table} AS {self._units(name)}")
            keys = {name: self._keys(name) for name in self._family}
            cells = " UNION ALL ".join(
                f'SELECT DISTINCT "#unit", hash(hash({_listed(keys[name], str(number))})) AS cell FROM {table}'
                for number, (name, table) in enumerate(self._tables.items())
            )
            self._db.execute(
                'CREATE TEMP TABLE "#atoms" AS SELECT "#unit", dense_rank() OVER (ORDER BY sum(cell)) - 1 AS "#atom" '
                f'FROM ({cells}) GROUP BY "#unit"'
            )
            about = [name for name in ("year", *BUSINESSES) if name in self._columns(self._whole)]
            names = self._distinct(self._whole, about).rename(columns={"#atom": "atom"})
            return Atomized(names, {name: self._distinct(name, keys[name]) for name in self._family})
        finally:
            for table in (*self._tables.values(), 'temp."#atoms"'):
                self._db.execute(f"DROP TABLE IF EXISTS {table}")

    def _units(self, name: str) -> str:
        records = self._family[name]
        where = binding.to_sql(self._condition(records))
        if not records.step:
            return f"FROM {self._tables[records.of or name]} WHERE {where}"
        step = identifier(self._schema, records.step)
        present = column_types(self._db, step)
        wanted = [column for column in self._mentioned(name) if column in present]
        if not records.of:
            if not (roles := [role for role in BUSINESSES if role in present]):
                raise LookupError(f"The records {name} of {self._settings.method} have no column vessel or dealer")
            columns = _listed([*wanted, *roles, *["year"] * ("year" in present)])
            return (
                f'SELECT *, row_number() OVER () AS "#unit" FROM (SELECT DISTINCT {columns} FROM {step} WHERE {where})'
            )
        shared = [
            column for column in self._settings.groups if column in present and column in self._columns(records.of)
        ]
        on = " AND ".join(
            f"whole.{column} IS NOT DISTINCT FROM part.{column}"
            for column in map(identifier, spelled_out([*records.on, *shared], self._settings))
        )
        columns = ", ".join(['whole."#unit"', *(f"part.{identifier(column)}" for column in wanted)])
        joined = f"{self._tables[records.of]} AS whole JOIN (FROM {step} WHERE {where}) AS part ON {on or 'TRUE'}"
        return f"SELECT {columns} FROM {joined}"

    def _mentioned(self, name: str) -> list[str]:
        """The columns that some records need: their keys, and what their parts pick them by."""
        found = [*self._settings.groups, *self._family[name].keys]
        for part, records in self._family.items():
            if records.of == name and records.step:
                found += records.on
            elif records.of == name:
                found += [
                    *self._mentioned(part),
                    *(read.name for read in self._condition(records).find_all(exp.Column)),
                ]
        return spelled_out(found, self._settings)

    def _condition(self, records: Records) -> exp.Expr:
        tree = exp.paren(binding.parse_expression(records.where, "A condition in protection.toml"))
        values = {blank.name: getattr(self._settings, blank.name) for blank in tree.find_all(exp.Placeholder)}
        return binding.bind(tree, values, {})

    def _keys(self, name: str) -> list[str]:
        groups = [column for column in self._settings.groups if column in self._columns(name)]
        return spelled_out([*groups, *self._family[name].keys], self._settings)

    def _distinct(self, name: str, columns: list[str]) -> pd.DataFrame:
        selected = _listed([*columns, "#atom"])
        joined = f'{self._tables[name]} JOIN temp."#atoms" USING ("#unit")'
        return self._db.execute(f"SELECT DISTINCT {selected} FROM {joined}").df()


def _listed(columns: Iterable[str], *more: str) -> str:
    return ", ".join([*map(identifier, dict.fromkeys(columns)), *more])
