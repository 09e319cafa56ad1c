"""Finds what each thing in a project reads, by parsing its SQL and following the user's own views."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property

from duckdb import DuckDBPyConnection

from fishhouse.analysis.engine.inputs import Catalog, each_input, input_query, relations_read
from fishhouse.common.errors import ProjectError, suggest
from fishhouse.common.quoting import Relation
from fishhouse.config.dependencies import Needs, place_of
from fishhouse.config.project_file import Declarations
from fishhouse.etl.steps.binding import tables_read
from fishhouse.etl.warehouse.catalog import relations
from fishhouse.etl.warehouse.ledger import KIND_OF_SCHEMA, Thing
from fishhouse.etl.warehouse.project_views import bound_query, relations_in
from fishhouse.etl.warehouse.user_tables import macros, view_query


def catalog_of(project: Declarations) -> Catalog:
    return Catalog(
        sources={name: source.kind for name, source in project.sources.items()},
        analyses={name: settings.method for name, settings in project.analyses.items()},
        views=set(project.views),
    )


def trace(
    project: Declarations, db: DuckDBPyConnection | None, known: Mapping[Thing, Needs] | None = None
) -> tuple[dict[Thing, Needs], list[str]]:
    """What each thing reads, unless that is known, and a problem for each that reads what does not exist."""
    tracer, needs, problems = _Tracer(project, db), {}, []
    for thing in project.things:
        try:
            needs[thing] = known[thing] if known and thing in known else tracer.needs_of(thing)
        except ProjectError as error:
            for said in dict.fromkeys([str(error), *_wrong_inputs(project, thing)]):
                problems.append(said if place_of(thing) in said else f"{place_of(thing)}: {said}")
    return needs, problems


def _wrong_inputs(project: Declarations, thing: Thing) -> Iterator[str]:
    """Tracing stops at an analysis's first wrong input. This finds the others."""
    for setting, given in each_input(project.analyses[thing.name]) if thing.kind == "analysis" else ():
        try:
            if given.reference:
                input_query(given.reference, setting, catalog_of(project))
        except ProjectError as error:
            yield str(error)


class _Tracer:
    """Follows each relation that a thing reads to the thing that makes it, through the user's views too."""

    def __init__(self, project: Declarations, db: DuckDBPyConnection | None) -> None:
        self.project, self.db = project, db
        self.by_name = {(thing.kind, thing.name.lower()): thing for thing in project.things}
        self._within: set[Relation] = set()  # the views being followed, in case two read each other

    def needs_of(self, thing: Thing) -> Needs:
        needs, self._within = Needs(), set()
        for relation in sorted(self._relations_read(thing)):
            self._follow(relation, needs, for_paper=thing.kind == "paper")
        if thing.is_product:
            needs.things |= {Thing("analysis", name) for name in self.project.product(thing).analyses}
        needs.macros = self._macros_called(" ".join([self.project.settings_json(thing), *needs.own_views.values()]))
        return needs

    def _relations_read(self, thing: Thing) -> set[Relation]:
        project, name = self.project, thing.name
        if thing.kind == "analysis":
            return relations_read(project.analyses[name], catalog_of(project))
        if thing.kind == "view":
            return tables_read(bound_query(name, project.views[name], catalog_of(project).locate))
        if thing.kind == "paper":
            queries, names = project.papers[name].queries(), (project.sources, project.views)
            return {read for sql in queries for read in relations_in(sql, "A table's query", *names)}
        return set()

    def _macros_called(self, sql: str) -> dict[str, str]:
        """The user's macros that some SQL calls, with those that they call in turn."""
        called: dict[str, str] = {}
        pending = [sql]
        while pending:
            for name in re.findall(r"(\w+)\s*\(", pending.pop().lower().replace("\\n", " ")):
                if name in self._macros and name not in called:
                    called[name] = self._macros[name]
                    pending.append(called[name])
        return called

    @cached_property
    def _macros(self) -> dict[str, str]:
        return macros(self.db) if self.db else {}

    def _follow(self, relation: Relation, needs: Needs, for_paper: bool) -> None:
        schema, name = relation[0].lower(), relation[1].lower()
        if kind := KIND_OF_SCHEMA.get(schema):
            if (kind, name) not in self.by_name:
                options = [thing.name for thing in self.project.things if thing.kind == kind]
                raise ProjectError(f'there is no {kind} "{relation[1]}". {suggest(relation[1], options)}')
            needs.things.add(self.by_name[kind, name])
        elif ("analysis", schema) in self.by_name:
            needs.things.add(self.by_name["analysis", schema])
        elif schema == "meta":
            kinds = ("source", "view", "analysis") if for_paper else ("source",)
            needs.things |= {thing for thing in self.project.things if thing.kind in kinds}
        elif schema not in ("information_schema", "pg_catalog"):
            self._follow_own((schema, name), needs, for_paper)

    def _follow_own(self, relation: Relation, needs: Needs, for_paper: bool) -> None:
        """A view that reads our results cannot be judged by its rows: they are about to change."""
        if self.db is None or relation not in self._own_relations:
            raise self._not_found(*relation)
        if relation in self._within:
            return
        if (query := view_query(self.db, *relation)) is None:
            needs.own_tables.add(relation)
            return
        needs.own_views[relation] = query
        inner = Needs(own_views=needs.own_views)
        self._within.add(relation)
        for schema, name in sorted(relations_in(query, f"Your view {'.'.join(relation)}", (), ())):
            beside = schema == "main" and (relation[0], name.lower()) in self._own_relations
            self._follow((relation[0] if beside else schema, name), inner, for_paper)
        self._within.remove(relation)
        needs.things |= inner.things
        needs.own_tables |= inner.own_tables if inner.things else {relation}

    @cached_property
    def _own_relations(self) -> set[Relation]:
        if self.db is None:
            return set()
        found = {(schema.lower(), name.lower()) for schema, name in relations(self.db)}
        ours = {"meta", *KIND_OF_SCHEMA}
        if ("meta", "settings") in found:
            analyses = self.db.execute("SELECT lower(name) FROM meta.settings WHERE kind = 'analysis'").fetchall()
            ours |= {name for (name,) in analyses}
        return {relation for relation in found if relation[0] not in ours}

    def _not_found(self, schema: str, name: str) -> ProjectError:
        if schema != "main":
            options = [*self.project.analyses, "main", *KIND_OF_SCHEMA]
            return ProjectError(f'{schema}.{name}: there is no analysis "{schema}". {suggest(schema, options)}')
        options = [*self.project.sources, *self.project.views, *(n for s, n in self._own_relations if s == "main")]
        return ProjectError(
            f'there is no source, SQL file or table of your own named "{name}". {suggest(name, options)}'
        )
