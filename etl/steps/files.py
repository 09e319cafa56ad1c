"""SQL files as steps: each is one SELECT, built as a view after the steps that it reads."""

import itertools
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

from sqlglot import exp

from fishhouse.etl.steps.binding import parse_select, tables_read

STORED = re.compile(r"\s*Stored as a table:.*", re.DOTALL)


@dataclass(frozen=True)
class Step:
    """A file's opening comment is its `doc`. It is `stored` if that ends "Stored as a table: <the reason>"."""

    name: str
    doc: str
    tree: exp.Query
    stored: bool
    reads: frozenset[str]


@cache
def read_steps(folder: Path) -> dict[str, Step]:
    """A folder's steps, and those of the folder `shared` beside it that they read."""
    steps = {path.stem: _step(path.stem, path.read_text(encoding="utf-8")) for path in sorted(folder.glob("*.sql"))}
    pending = sorted(name for step in steps.values() for name in step.reads)
    for name in pending:
        if name not in steps and (sql := _shared_sql(folder.parent / "shared", name)):
            steps[name] = _step(name, sql)
            pending += sorted(steps[name].reads)
    return steps


def _shared_sql(folder: Path, name: str) -> str | None:
    """INPUT in a shared file's name and text stands for any input: checked_INPUT.sql is also the step checked_aged."""
    for path in sorted(folder.glob("*.sql")):
        if found := re.fullmatch(path.stem.replace("INPUT", r"(\w+)"), name):
            return path.read_text(encoding="utf-8").replace("INPUT", "".join(found.groups()))
    return None


def _step(name: str, sql: str) -> Step:
    opening = opening_comment(sql)
    tree = parse_select(sql, f"{name}.sql")
    reads = frozenset(table for _, table in tables_read(tree))
    return Step(name, STORED.sub("", opening), tree, bool(STORED.search(opening)), reads)


def opening_comment(sql: str) -> str:
    return " ".join(line[2:].strip() for line in itertools.takewhile(lambda s: s[:2] == "--", sql.splitlines()))


def build_order(wanted: Iterable[str], steps: Mapping[str, Step]) -> list[str]:
    """The wanted names and all that they read, directly or not, each after what it reads."""
    graph: dict[str, list[str]] = {}
    pending = list(wanted)
    while pending:
        name = pending.pop()
        if name not in graph:
            graph[name] = sorted(steps[name].reads) if name in steps else []
            pending += graph[name]
    return list(TopologicalSorter(graph).static_order())
