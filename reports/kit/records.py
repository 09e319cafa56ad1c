"""What the sources behind a paper hold, and what became of their records in an analysis.

Beside a withheld number, a count of records or a list of gears might give it away. Only years are told then.
"""

import math
from dataclasses import dataclass, field
from typing import Any

from fishhouse.common.quoting import identifier, text
from fishhouse.reports.kit.results import Release, Results

COVERAGE = ("season", "stratum", "state", "region", "area", "fleet", "gear", "mode")


@dataclass(frozen=True)
class Holdings:
    """A source. `levels` has the values of each column of COVERAGE that it fills. `fish` and `aged` count fish."""

    name: str
    kind: str
    description: str
    simulated: bool
    years: list[int]
    records: float = math.nan
    fish: float = math.nan
    aged: float = math.nan
    levels: dict[str, list[Any]] = field(default_factory=dict)


@dataclass(frozen=True)
class Account:
    """An input of an analysis: the `source` that it reads (if just one), and the records left out, by reason."""

    input: str
    source: str
    first: bool
    received: float
    left_out: tuple[tuple[str, float], ...]

    @property
    def used(self) -> float:
        return self.received - sum(n for _, n in self.left_out)


def holdings(release: Release, source: str, *, counts: bool) -> Holdings:
    given, staged = release.settings("source")[source], identifier("staging", source)
    types = {row[0]: row[1] for row in release.db.execute(f"DESCRIBE {staged}").fetchall()}
    dated = types.get("year") in ("INTEGER", "BIGINT")
    listed = ["year"] * dated + [name for name in COVERAGE if name in types and counts]
    wanted = {name: f"list(DISTINCT {name}) FILTER ({name} IS NOT NULL)" for name in listed} | {"records": "count(*)"}
    if given["kind"] == "fish":
        wanted |= {"fish": 'sum("count")', "aged": 'sum("count") FILTER (age IS NOT NULL)'}
    [row] = release.db.execute(f"SELECT {', '.join(wanted.values())} FROM {staged}").fetchall()
    found = dict(zip(wanted, row, strict=True))
    if kept_out := _kept_out(release, [source]):  # how many fish those records held is not known
        found |= {"records": found["records"] + kept_out, "fish": None}
    return Holdings(
        name=source,
        kind=given["kind"],
        description=(given.get("description") or "").strip(),
        simulated=bool(given.get("simulated")),
        years=sorted(found.get("year") or []),
        levels={name: sorted(found[name]) for name in COVERAGE if found.get(name)},
        **{name: found[name] for name in ("records", "fish", "aged") if counts and found.get(name) is not None},
    )


def accounts(results: Results) -> list[Account]:
    """The analysis's first input, and any other of which records were left out."""
    release, left_out = results.release, results.exclusions
    left_out = left_out[left_out["n"].ne(0).fillna(True)]
    hidden = results.withholds_counts or bool(left_out["n"].isna().any())
    first = next(iter(results.settings.inputs()), None)
    found = []
    for name in dict.fromkeys(filter(None, [first, *left_out["input"]])):
        given = (results.name, f"given_{name}")
        behind = release.ancestry.ancestors([given], not_through=set(release.settings("analysis")) - {results.name})
        sources = sorted({source for schema, source in behind if schema == "staging"})
        received = math.nan
        if given in release.ancestry.recorded and not hidden:
            [(received,)] = release.db.execute(f"SELECT count(*) FROM {identifier(*given)}").fetchall()
            received += _kept_out(release, sources)
        rows = left_out[left_out["input"] == name]
        reasons = tuple(zip(rows["reason"], rows["n"].astype(float), strict=True))
        found.append(Account(name, sources[0] if len(sources) == 1 else "", name == first, received, reasons))
    return found


def _kept_out(release: Release, sources: list[str]) -> int:
    """The rows that the sources' own rules kept out of the warehouse, which an analysis lists among its exclusions."""
    names = ", ".join(map(text, ["", *sources]))
    return int(
        release.db.execute(f"SELECT coalesce(sum(n), 0) FROM meta.excluded WHERE source IN ({names})").fetchall()[0][0]
    )
