"""The things that each thing in a project needs, and the order in which they can be built."""

import graphlib
from collections.abc import Iterable
from dataclasses import dataclass, field

from fishhouse.common.errors import ProjectError
from fishhouse.common.quoting import Relation
from fishhouse.config.project_file import place
from fishhouse.etl.warehouse.ledger import Thing


@dataclass
class Needs:
    """What one thing reads: other things, and the user's own tables and views."""

    things: set[Thing] = field(default_factory=set)
    own_tables: set[Relation] = field(default_factory=set)
    own_views: dict[Relation, str] = field(default_factory=dict)  # those that read things, with their SELECT
    macros: dict[str, str] = field(default_factory=dict)


def place_of(thing: Thing) -> str:
    sections = {"source": "sources", "analysis": "analyses", "paper": "papers", "model": "models"}
    return f"sql/{thing.name}.sql" if thing.kind == "view" else place(sections[thing.kind], thing.name)


def build_order(needs: dict[Thing, Needs]) -> dict[Thing, Needs]:
    """Every thing, after all that it reads and otherwise in the order of the project file."""
    try:
        graphlib.TopologicalSorter({thing: found.things for thing, found in needs.items()}).prepare()
    except graphlib.CycleError as error:
        first, *others = reversed(error.args[1])
        circle = f"{first} reads {', which reads '.join(map(str, others))}"
        raise ProjectError(f"Nothing can be made from its own results: {circle}. Change one of these inputs.") from None
    return with_all_they_need(needs, needs)


def with_all_they_need(wanted: Iterable[Thing], needs: dict[Thing, Needs]) -> dict[Thing, Needs]:
    ordered: dict[Thing, Needs] = {}

    def visit(thing: Thing) -> None:
        if thing in needs and thing not in ordered:
            for needed in sorted(needs[thing].things):
                visit(needed)
            ordered[thing] = needs[thing]

    for thing in wanted:
        visit(thing)
    return ordered
