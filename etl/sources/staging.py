"""Builds the SELECT of a staging view in named steps: typed columns, then derive, where and exclude."""

import re
from dataclasses import dataclass, field, replace

import duckdb

from fishhouse.common.errors import DataError, ProjectError, suggest
from fishhouse.common.phrases import listed
from fishhouse.common.quoting import identifier
from fishhouse.etl.kinds import Column, code_sql
from fishhouse.etl.sources.expressions import Expression, Expressions
from fishhouse.etl.sources.faults import Problems
from fishhouse.etl.sources.fields import Field
from fishhouse.etl.sources.headers import snake_case
from fishhouse.etl.sources.mapping import DATES, FROM_DATES
from fishhouse.etl.sources.raw import Raw
from fishhouse.etl.sources.values.cells import one_of
from fishhouse.etl.warehouse.catalog import column_types

VALUE_ERRORS = (duckdb.DataError, duckdb.InvalidInputException)


@dataclass
class Staging:
    """A query under construction. Every step has all the columns so far, and each row's _file and _line."""

    problems: Problems
    files: list[str]
    headers: list[str]  # of the files, as the user's SQL would name them
    canonical: dict[str, Column]
    docs: dict[str, str]  # of the columns that the view will have
    lacking: dict[str, frozenset[str]]  # for each column read from the files, those that do not have it
    names: list[str] = field(default_factory=list)
    steps: list[tuple[str, str]] = field(default_factory=list)
    tests: list[tuple[Expression, str]] = field(default_factory=list)  # queries that run the user's SQL on every row
    undecided: str = ""  # counts the rows for which `where` is NULL
    judged: str = ""  # counts the rows of each rule
    reasons: list[str] = field(default_factory=list)  # of the rules that apply

    @classmethod
    def of(cls, problems: Problems, raw: Raw, fields: list[Field]) -> "Staging":
        staging = cls(
            problems,
            raw.labels,
            [snake_case(column.name) for column in raw.columns],
            {f.feed.name: f.feed.column for f in fields if f.feed.column},
            {f.feed.name: f.doc for f in fields if f.feed.carried},
            {f.feed.name: f.feed.lacking for f in fields},
        )
        staging._add("typed", {"_file": "_file", "_line": "_line"} | {f.feed.name: f.sql for f in fields})
        return staging

    def select(self, columns: str, clauses: str = "", *, step: str | None = None) -> str:
        """A SELECT from the last step, unless another is named."""
        steps = ",\n".join(f"{name} AS ({query})" for name, query in self.steps)
        return f"WITH {steps}\nSELECT {columns} FROM {step or self.steps[-1][0]} {clauses}"

    def of_rows(self, table: str, *, derived: bool) -> str:
        """A SELECT of another table's rows, typed and perhaps derived as those of the raw table are, and all kept."""
        (_, typed), *later = self.steps
        steps = [("typed", typed.removesuffix(f"{self.problems.raw} ") + table)]
        steps += [(name, query) for name, query in later if derived and name.startswith("derived")]
        return replace(self, steps=steps).select("*")

    def types(self) -> dict[str, str]:
        return column_types(self.problems.db, self.select(", ".join(map(identifier, self.docs))))

    def derive(self, expressions: Expressions) -> None:
        for name, expression in expressions.derive.items():
            column = self.canonical.get(name)
            value = f"CAST(NULL AS {column.sql_type})" if column else "NULL"
            with self.problems.noting_errors():
                value = self._conformed(name, expression.sql, self._type_of(expression))
            self._add(f"derived_{len(self.steps)}", {name: value})
            self.tests.append((expression, self.select(f"max(hash({identifier(name)}))")))
            written = " ".join(expression.written.split())
            self.docs[name] = f"{column.doc}. Derived as {written}" if column else f"Derived as {written}"
            self.lacking.pop(name, None)
            if column and name in DATES:
                self._date_again(name)

    def keep(self, where: Expression) -> None:
        with self.problems.noting_errors():
            self._add("tested", {"_wanted": self._condition(where)})
            self.tests.append((where, self.select("count(_wanted)")))
            self.undecided = self.select("count(*)", "WHERE _wanted IS NULL")
            self._add("wanted", {}, "WHERE _wanted")

    def exclude(self, rules: dict[str, Expression]) -> None:
        cases = []
        for reason, rule in rules.items():
            with self.problems.noting_errors():
                if condition := self._guarded(reason, rule):
                    cases.append(f"WHEN {condition} THEN {len(self.reasons)}")
                    self.reasons.append(reason)
                    self.tests.append((rule, f"SELECT count(met) FROM ({self.select(f'{condition} AS met')})"))
        if cases:
            self._add("judged", {"_rule": f"CASE {' '.join(cases)} END"})
            self.judged = self.select("_rule, count(*)", "GROUP BY _rule")
            self._add("included", {}, "WHERE _rule IS NULL")

    def count_left_out(self) -> list[tuple[str, int]]:
        """Warn of rows that `where` could not judge, and count those that each exclude rule keeps out."""
        db = self.problems.db
        if self.undecided and (n := db.execute(self.undecided).fetchall()[0][0]):
            self.problems.find("where_tests_blank", n=n)
        counts = dict(db.execute(self.judged).fetchall()) if self.judged else {}
        return [(reason, counts.get(number, 0)) for number, reason in enumerate(self.reasons)]

    def blame(self, error: duckdb.Error) -> DataError:
        """For a query that failed on some value: the first of the user's expressions that does so by itself."""
        for expression, query in self.tests:
            try:
                self.problems.db.execute(query)
            except VALUE_ERRORS as own:
                advice = "Correct the value, or allow for it in the SQL, with TRY_CAST for example."
                return DataError(f"{expression.place}: it fails on a row ({_reason(own)}). {advice}")
        return DataError(f"{self.problems.section}: a value cannot be converted ({_reason(error)}).")

    def _add(self, step: str, values: dict[str, str], clauses: str = "") -> None:
        self.names += [name for name in values if name not in self.names]
        columns = [f"{values[n]} AS {identifier(n)}" if n in values else identifier(n) for n in self.names]
        parent = self.steps[-1][0] if self.steps else self.problems.raw
        self.steps.append((step, f"SELECT {', '.join(columns)} FROM {parent} {clauses}"))

    def _type_of(self, expression: Expression) -> str:
        try:
            # Beside _line, so that an aggregate, which would make one row of all, is refused.
            query = self.select(f"{expression.sql} AS _value, _line")
            return column_types(self.problems.db, query)["_value"]
        except duckdb.Error as error:
            known = [name for name in self.names if not name.startswith("_")]
            if (missing := re.search(r'Referenced column "(.+?)"', str(error))) and missing[1].lower() not in known:
                hint = " Text goes in single quotes." if f'"{missing[1]}"' in expression.written else ""
                problem = f'there is no column "{missing[1]}".{hint} {suggest(missing[1], {*known, *self.headers})}'
            elif "GROUP BY" in str(error):
                problem = "it must give a value for each row. For a total, write sum(...) OVER (PARTITION BY ...)."
            elif "VARCHAR" in str(error).splitlines()[0] and re.search("DATE|TIMESTAMP", str(error)):
                problem = f"{_reason(error)}. To have a column read as dates, list its header under dates."
            else:
                problem = f"{_reason(error)}."
            raise ProjectError(f"{expression.place}: {problem}") from None

    def _conformed(self, name: str, value: str, type_: str) -> str:
        """A derived value in the type of its column. What division by zero gives is missing."""
        column = self.canonical.get(name)
        is_float = type_ in ("DOUBLE", "FLOAT")
        value = f"CASE WHEN isfinite({value}) THEN {value} END" if is_float else value
        if column.type == "id" if column else name.endswith("_id"):
            return f"regexp_replace(CAST({value} AS VARCHAR), '\\.0$', '')" if is_float else f"CAST({value} AS VARCHAR)"
        if column:
            return code_sql(value) if column.type == "code" else f"CAST({value} AS {column.sql_type})"
        return f"CAST({value} AS DOUBLE)" if type_.startswith("DECIMAL") and type_.endswith(")") else value

    def _date_again(self, date: str) -> None:
        """A derived date gives the year and month to the files that have none."""
        for name in (name for name in FROM_DATES if name in self.canonical and self.lacking.get(name)):
            part = f"CAST({name}({identifier(date)}) AS INTEGER)"
            if self.lacking[name] < set(self.files):
                part = f"CASE WHEN {one_of('_file', self.lacking[name])} THEN {part} ELSE {identifier(name)} END"
            self._add(f"derived_{len(self.steps)}", {name: part})
            self.docs[name] = f"{self.canonical[name].doc}. From {date}"

    def _condition(self, expression: Expression) -> str:
        if (type_ := self._type_of(expression)) not in ("BOOLEAN", '"NULL"'):
            problem = f'it must be true or false for each row, as "year >= 1986" is, and it gives {type_}.'
            raise ProjectError(f"{expression.place}: {problem}")
        return f"CAST({expression.sql} AS BOOLEAN)"

    def _guarded(self, reason: str, rule: Expression) -> str | None:
        """A rule's condition, for the files that have the columns that it tests. None if no file has them."""
        condition = self._condition(rule)
        absent = {name: self.lacking[name] if self._is_read(name) else frozenset() for name in sorted(rule.columns)}
        unmet = (frozenset.intersection(*(absent[name] for name in choice)) for choice in rule.choices)
        if not (lacking := frozenset[str]().union(*unmet)):
            return condition
        everywhere = lacking >= set(self.files)
        self.problems.find(
            "rule_not_applied",
            reason=reason,
            some="" if everywhere else "some of ",
            columns=listed([name for name in absent if absent[name]]),
            files=listed(sorted(lacking)),
        )
        return None if everywhere else f"NOT {one_of('_file', lacking)} AND {condition}"

    def _is_read(self, name: str) -> bool:
        """Whether a column comes straight from the files, and not from derive or from a date."""
        is_dated = name in FROM_DATES and any(not self.lacking.get(date) for date in self.canonical.keys() & DATES)
        return name in self.lacking and not is_dated


def _reason(error: duckdb.Error) -> str:
    return re.sub(r"^[\w ]+? Error: ", "", str(error).splitlines()[0]).rstrip(".!")
