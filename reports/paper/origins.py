"""Which sources, views and analyses a paper's numbers came from."""

from collections.abc import Iterable

from fishhouse.common.quoting import Relation, folded
from fishhouse.etl.warehouse.ledger import Thing, built, maker_of
from fishhouse.etl.warehouse.project_views import relations_in
from fishhouse.reports.kit.results import Release


def relations_read(release: Release, query: str) -> list[Relation]:
    """The schema and name of each table or view that a SELECT reads."""
    return sorted(relations_in(query, "A table's query", release.settings("source"), release.settings("view")))


def things_behind(release: Release, analyses: Iterable[str], queries: Iterable[str] = ()) -> list[Thing]:
    """Some analyses and all that they and some SELECTs rest on: sources first, then views, then analyses."""
    things = {(thing.kind, thing.name.lower()): thing for thing in built(release.db)}
    read = [relation for analysis in analyses for relation in release.ancestry.relations_of(analysis)]
    read += [relation for query in queries for relation in relations_read(release, query)]
    reached = map(folded, release.ancestry.ancestors(read))
    makers = {things[maker] for relation in reached if (maker := maker_of(*relation)) in things}
    return sorted(makers, key=lambda thing: (["source", "view", "analysis"].index(thing.kind), thing.name))
