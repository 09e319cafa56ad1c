"""Papers about a toy method, from a stand-in for the warehouse whose results a test can choose."""

import json
from functools import cache
from types import SimpleNamespace

import duckdb
import numpy as np
import pandas as pd

from fishhouse.common.findings import Finding
from fishhouse.etl.warehouse import ledger, meta
from fishhouse.etl.warehouse.ancestry import Ancestry
from fishhouse.reports.document.blocks import Heading, Paragraph, words
from fishhouse.reports.kit.names import naming
from fishhouse.reports.paper.assemble import assemble, names_in
from fishhouse.reports.paper.sandbox import Templates
from fishhouse.reports.paper.settings import Paper

HASH = "0123456789abcdef" * 4


def annual(withheld=None):
    """2000 to 2011. With a `withheld` year the confidentiality rule applies."""
    frame = pd.DataFrame({"year": range(2000, 2012), "value": 1000.126 + 100 * np.arange(12), "cv": 0.25})
    if withheld is not None:
        frame["withheld"] = frame.year == withheld
        frame.loc[frame.withheld, ["value", "cv"]] = np.nan
    return frame


def results(name="north", label="biomass", frame=None, excluded=(), **more):
    frame = annual() if frame is None else frame
    given = {
        "simulated": False,
        "by": [],
        "findings": [],
        "offered": (),
        "unchecked": None,
        "sources": ["trips"],
        "confidentiality": "",
        "withholds": False,
    } | more
    return SimpleNamespace(
        name=name,
        method="toy",
        settings=SimpleNamespace(label=label, inputs=lambda: {"trips": None}),
        tables=["annual"],
        table=lambda _: frame.copy(),
        exclusions=pd.DataFrame(list(excluded), columns=["input", "reason", "n"]),
        withholds_counts=given["withholds"],
        **given,
    )


class ToyRelease:
    min_vessels = 3

    def __init__(self, *analyses, **source):
        self.analyses = {analysis.name: analysis for analysis in analyses or [results()]}
        self.db = duckdb.connect()
        meta.create(self.db)
        meta.record(self.db, "files", [("trips", "data/trips.csv", HASH, 999, 4321)])
        ledger.record(self.db, ledger.Thing("source", "trips"), json.dumps({"kind": "trips", **source}), {}, 1)
        self.db.execute("CREATE TABLE staging.trips AS SELECT 2000 + i % 12 AS year FROM range(4321) t(i)")
        for name, analysis in self.analyses.items():
            analysis.release = self
            self.db.execute(f'CREATE SCHEMA "{name}"; CREATE VIEW "{name}".given_trips AS FROM staging.trips')
            ledger.record(self.db, ledger.Thing("analysis", name), '{"method": "toy", "seed": 77}', {}, 1)
            meta.record(self.db, "lineage", [(name, table, "staging", "trips") for table in ("annual", "given_trips")])

    @property
    def ancestry(self):
        return Ancestry(self.db)

    def settings(self, kind):
        found = self.db.execute("SELECT name, settings FROM meta.settings WHERE kind = ?", [kind]).fetchall()
        return {name: json.loads(settings) for name, settings in found}

    def results(self, name):
        return self.analyses[name]

    def select(self, sql):
        return self.db.execute(sql).df()


@cache
def _usual_release():
    """Assembling a paper only reads it."""
    return ToyRelease()


def paper_of(release, **settings):
    cover = {"title": "A test", "authors": ["Example Author"], "number": "SEDAR00-DW-00"}
    return Paper(**{**cover, "analyses": list(release.analyses), **settings})


def document_of(folder, release=None, files=None, **settings):
    """The assembled paper. `files` are written into the project first."""
    release = release or _usual_release()
    for name, content in (files or {}).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(content, encoding="utf-8")
    paper = paper_of(release, **settings)
    with naming(names_in(release, paper)):
        return assemble(release, "paper", paper, Templates("paper", paper, folder))


def lines(document):
    """The words of each heading and paragraph."""
    blocks = (*document.front, *document.body)
    return [words(block.text) for block in blocks if isinstance(block, Heading | Paragraph)]


def section(document, title):
    """The lines of one top-level section."""
    blocks = [block for block in (*document.front, *document.body) if isinstance(block, Heading | Paragraph)]
    starts = [place for place, block in enumerate(blocks) if isinstance(block, Heading) and block.level == 1]
    [start] = [place for place in starts if words(blocks[place].text) == title]
    end = min([place for place in starts if place > start], default=len(blocks))
    return [words(block.text) for block in blocks[start + 1 : end]]


def printed(table):
    """The rows of a table as they are printed."""
    return [[cell.text for cell in row] for row in zip(*(field.cells for field in table.grid), strict=True)]


def finding(words, level="caveat", topic="precision", origin="analysis north", scope=(), code="toy"):
    """`words` may have a {when}."""
    return Finding(code, level, topic, words.split("{when}"), "", origin, list(scope))
