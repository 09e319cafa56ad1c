"""Each finding on the page, once, with the rows or the plot that show it."""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import duckdb
from duckdb import DuckDBPyConnection

from fishhouse.common.findings import Finding
from fishhouse.common.quoting import text
from fishhouse.etl.warehouse.ancestry import Ancestry
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.etl.warehouse.warnings import all_findings_of, is_of_a_refresh
from fishhouse.refresh.announce import distinct
from fishhouse.review.estimates import AnalysisReview
from fishhouse.review.plots import Plot
from fishhouse.review.rows import Rows, first_rows
from fishhouse.review.sources import SourceReview

_KIND_OF_ID = {"tow_id": "tows", "trip_id": "trips"}


@dataclass
class FindingReview:
    """`heirs` are the analyses that inherit it."""

    finding: Finding
    accepted: bool
    heirs: list[str]
    rows: Rows | None
    plots: list[Plot]


def review_findings(
    db: DuckDBPyConnection, sources: Mapping[str, SourceReview], analyses: Mapping[str, AnalysisReview]
) -> list[FindingReview]:
    """Those that compare two refreshes lead, and the accepted come last."""
    things = [*(Thing("source", name) for name in sources), *(Thing("analysis", name) for name in analyses)]
    found = _held_by(db, things)
    own_first = sorted((finding for _, finding in found), key=lambda finding: finding.inherited)
    reviews = []
    for finding, accepted in sorted(distinct(own_first), key=lambda pair: (pair[1], not is_of_a_refresh(pair[0]))):
        heirs = [thing.name for thing, copy in found if copy.inherited and _same(copy, finding)]
        rows = _evidence(db, finding) if finding.evidence else None
        plots = _plots(finding, sources, analyses) if finding.years or not (rows and rows.values) else []
        reviews.append(FindingReview(finding, accepted, heirs, rows, plots))
    return reviews


def _held_by(db: DuckDBPyConnection, things: Iterable[Thing]) -> list[tuple[Thing, Finding]]:
    found = []
    for thing in things:
        with suppress(duckdb.CatalogException):  # somebody dropped it, which the page says at its top
            found += [(thing, finding) for finding in all_findings_of(db, thing)]
    return found


def _same(one: Finding, other: Finding) -> bool:
    return (one.origin, one.public_message, one.advice) == (other.origin, other.public_message, other.advice)


def _evidence(db: DuckDBPyConnection, finding: Finding) -> Rows:
    """Rows of the finding's own years if there are any, with the file and line of each tow or trip."""
    rows = first_rows(db, finding.evidence)
    if finding.years and "year" in rows.headers:
        of_its_years = first_rows(db, f"FROM (\n{finding.evidence}\n) WHERE list_contains({finding.years}, year)")
        rows = of_its_years if of_its_years.values else rows
    kind, _, analysis = finding.origin.partition(" ")
    key = next((header for header in rows.headers if header in _KIND_OF_ID), None)
    if kind != "analysis" or key is None or "file" in rows.headers:
        return rows
    ids = [str(row[rows.headers.index(key)]) for row in rows.values]
    places = _places(db, analysis, key, ids)
    values = [(*places.get(id_, (None, None)), *row) for id_, row in zip(ids, rows.values, strict=True)]
    return replace(rows, headers=["file", "line", *rows.headers], values=values) if places else rows


def _places(db: DuckDBPyConnection, analysis: str, key: str, ids: list[str]) -> dict[str, tuple[str, int]]:
    """Where each id stands in the files behind an analysis, if it stands in just one place."""
    behind = ", ".join(map(text, ["", *Ancestry(db).sources_behind(analysis)]))
    located = db.execute(
        "SELECT query, settings FROM meta.located JOIN meta.settings ON kind = 'source' AND name = source "
        f"WHERE source IN ({behind})"
    )
    queries = [query for query, settings in located.fetchall() if json.loads(settings)["kind"] == _KIND_OF_ID[key]]
    wanted = f"WHERE {key} IN ({', '.join(map(text, ids))})"
    stacked = " UNION ".join(f"SELECT {key}, _file, _line FROM ({query}) {wanted}" for query in queries)
    once = f"FROM ({stacked}) QUALIFY count(*) OVER (PARTITION BY {key}) = 1"
    return {id_: (file, line) for id_, file, line in first_rows(db, once, len(ids)).values} if queries else {}


def _plots(finding: Finding, sources: Mapping[str, SourceReview], analyses: Mapping[str, AnalysisReview]) -> list[Plot]:
    """Its source's rows or its analysis's estimates, with its years marked in each group that it touches."""
    kind, _, name = finding.origin.partition(" ")
    if kind == "source":
        return sources[name].plots(finding.years) if name in sources else []
    plots: dict[str, Plot] = {}
    scope = (finding.scope or [({}, [])]) if name in analyses else []
    for group, years in scope[:3]:
        levels = [f"{column} = {level}" for column, level in group.items()]
        plots |= {plot.title: plot for plot in analyses[name].plots(years, levels, most=1 if group else 2)}
    return list(plots.values())
