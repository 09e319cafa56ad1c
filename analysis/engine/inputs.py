"""Finds what an analysis's inputs and SQL settings refer to. Needs only the project file, not the warehouse."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from sqlglot import exp

from fishhouse.analysis.engine.dictionary import dictionary, sql_folder
from fishhouse.analysis.engine.settings import Input, MethodSettings
from fishhouse.common.errors import ProjectError, suggest
from fishhouse.common.quoting import Relation
from fishhouse.etl.steps import binding

LOOKS_LIKE_SQL = re.compile(r"\s*(--|/\*|\(|(select|with|from|pivot|unpivot)\s)", re.IGNORECASE)


@dataclass(frozen=True)
class Catalog:
    """What the project declares: sources with their kinds, analyses with their methods, and its own views."""

    sources: Mapping[str, str]
    analyses: Mapping[str, str]
    views: Collection[str] = field(default_factory=frozenset)

    def locate(self, relation: Relation, place: str) -> Relation:
        """The relation that a name in the user's SQL means, spelled as the warehouse spells it."""
        schema, name = relation
        if not schema:
            if found := self.named(name):
                return found
            raise ProjectError(f'{place}: there is no source "{name}". {suggest(name, self.references())}')
        if schema.lower() == "main":
            return "main", name
        schemas = {"staging": self.sources, "raw": self.sources, "project": self.views}
        schemas |= {analysis: _tables_of(method) for analysis, method in self.analyses.items()}
        if not (known := _spelled(schema, schemas)):
            raise ProjectError(f'{place}: there is no analysis or schema "{schema}". {suggest(schema, schemas)}')
        if table := _spelled(name, schemas[known]):
            return known, table
        offered = dictionary(self.analyses[known]).results if known in self.analyses else schemas[known]
        raise ProjectError(f'{place}: {known} has no table "{name}". {suggest(name, offered)}')

    def named(self, reference: str) -> Relation | None:
        """The source or project view of this name."""
        for schema, names in (("staging", self.sources), ("project", self.views)):
            if name := _spelled(reference, names):
                return schema, name
        return None

    def references(self) -> list[str]:
        annual = (f"{name}.annual" for name, method in self.analyses.items() if "annual" in dictionary(method).results)
        return [*self.sources, *self.views, *annual]


def _tables_of(method: str) -> list[str]:
    return [*(path.stem for path in sql_folder(method).glob("*.sql")), *dictionary(method).written]


def _spelled(name: str, options: Iterable[str]) -> str | None:
    return next((option for option in options if option.casefold() == name.casefold()), None)


def input_query(reference: str, setting: str, catalog: Catalog) -> exp.Expr:
    """The SELECT that an input setting stands for. A name is taken as written, without SQL's quotes."""
    relation = catalog.named(reference)
    if relation is None and LOOKS_LIKE_SQL.match(reference):
        return _resolved(binding.parse_select(reference, setting), setting, catalog)
    if relation is None and re.search(r"(?i)\.(csv|tsv|txt|xlsx?|parquet|sas7bdat|xpt|zip|gz)$", reference):
        raise ProjectError(f"{setting} names a file. Declare the file under [sources.NAME], and give that NAME here.")
    if relation is None:
        schema, _, name = reference.rpartition(".")
        relation = catalog.locate((schema, name), setting)
    return exp.select("*").from_(exp.table_(relation[1], db=relation[0], quoted=True))


def expression(sql: str, setting: str, catalog: Catalog) -> exp.Expr:
    """A SQL setting such as `where`, with any subquery pointed at the warehouse."""
    return _resolved(binding.parse_expression(sql, setting), setting, catalog)


def _resolved(tree: exp.Expr, setting: str, catalog: Catalog) -> exp.Expr:
    binding.refuse_outside_reads(tree, setting)
    return binding.point_tables(tree, lambda relation: catalog.locate(relation, setting))


def each_input(settings: MethodSettings) -> Iterator[tuple[str, Input]]:
    """Every input with the setting that names it, such as `tows` or `components.landings`."""
    for setting, given in settings.inputs().items():
        if isinstance(given, Input):
            yield setting, given
        else:
            yield from ((f"{setting}.{name}", part) for name, part in given.items())


def relations_read(settings: MethodSettings, catalog: Catalog) -> set[Relation]:
    """Every relation outside the analysis that its results depend on."""
    trees = [input_query(given.reference, key, catalog) for key, given in each_input(settings) if given.reference]
    trees += [expression(sql, key, catalog) for key, (sql, _) in settings.expressions().items()]
    trees += [expression(settings.where, "where", catalog)] if settings.where else []
    return {relation for tree in trees for relation in binding.tables_read(tree)}
