"""Provenance: the files, settings and software behind a paper, and the table behind each exhibit."""

import hashlib
import json
import platform
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib import metadata
from typing import Any

import pandas as pd

from fishhouse.common.phrases import listed
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.reports.document.page import printable
from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.results import Release
from fishhouse.reports.paper.bibliography import Bibliography
from fishhouse.reports.paper.numbering import Numbered, full_name
from fishhouse.reports.paper.settings import Paper, Reference

Settings = Mapping[Thing, Mapping[str, Any]]

TITLE = "Provenance"
SOFTWARE = {
    "fishhouse": "Fishhouse",
    "duckdb": "DuckDB",
    "sqlglot": "SQLGlot",
    "numpy": "NumPy",
    "scipy": "SciPy",
    "pandas": "pandas",
    "statsmodels": "statsmodels",
    "matplotlib": "Matplotlib",
    "weasyprint": "WeasyPrint",
}


def digest(release: Release, behind: Sequence[Thing]) -> str:
    """A few characters that change with any input file or setting behind a paper."""
    files = [(source, sha256) for source, _, sha256, _ in _files(release, behind)]
    settings = [[*thing, release.settings(thing.kind)[thing.name]] for thing in behind]
    return hashlib.sha256(json.dumps([files, settings], sort_keys=True).encode()).hexdigest()[:10]


def software(paper: Paper, bibliography: Bibliography, short: str) -> str:
    """Markdown for the paper's one sentence on how it was made."""
    version = _version("fishhouse")
    entry = f"Fishhouse. Version {version}. Software for the data working papers of fishery stock assessments."
    cite = bibliography.citer({"fishhouse": Reference(cite=f"Fishhouse {version}".strip(), entry=entry)})
    where = "the last appendix" if paper.provenance else "a provenance file issued with this paper"
    return f"The work was done with {cite('fishhouse')}; {where} lists the input files and settings (digest {short})."


def _files(release: Release, behind: Sequence[Thing]) -> list[tuple[Any, ...]]:
    files = release.db.execute('SELECT source, file, sha256, "rows" FROM meta.files ORDER BY ALL').fetchall()
    return [row for row in files if ("source", row[0]) in behind]


def appendix(
    release: Release, paper: Paper, behind: Sequence[Thing], exhibits: Sequence[Numbered], *, counts: bool
) -> tuple[str, list[Table]]:
    """Its text and tables. Without `counts`, numbers of rows might give a withheld one away."""
    settings = {thing: release.settings(thing.kind)[thing.name] for thing in behind}
    found = [
        _table(
            f"Input files, with the SHA-256 hash of each{' and the rows read from it' if counts else ''}.",
            ["Source", "File", "SHA-256", "Rows"][: 3 + counts],
            [row[: 3 + counts] for row in _files(release, behind)],
        ),
        _table(
            "Settings of each source and analysis, defaults included. Those that are not set are left out.",
            ["Part of the project", "Setting", "Value"],
            list(_settings(paper, settings)),
        ),
        _table(
            "The warehouse tables behind each table and figure, and the name by which an author refers to it.",
            ["Exhibit", "Name", "Made from"],
            [(item.number, item.name, _made_from(item)) for item in sorted(exhibits, key=_printed_order)],
        ),
    ]
    summary = f"{_summary(settings)} The digest of the files and settings is {digest(release, behind)}."
    return summary, [table for table in found if len(table.frame)]


def _summary(settings: Settings) -> str:
    """The versions of the software, and the seeds of random procedures."""
    versions = [f"{name} {version}" for package, name in SOFTWARE.items() if (version := _version(package))]
    seeds = [f"{given['seed']} for “{thing.name}”" for thing, given in settings.items() if "seed" in given]
    return (
        f"This paper was made with {listed([*versions, f'Python {platform.python_version()}'])}."
        + (f" The seed of random procedures was {listed(seeds, len(seeds))}." if seeds else "")
        + " The same files, settings and versions give the same numbers."
    )


@cache
def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return ""


def _table(caption: str, headers: list[str], rows: Sequence[Sequence[Any]]) -> Table:
    columns = [Column(header, header, label=header == headers[0]) for header in headers]
    frame = pd.DataFrame(list(rows), columns=headers)
    return Table(key="", caption=caption, source=(), frame=frame, columns=columns)


def _printed_order(item: Numbered) -> tuple[int, str, bool, int]:
    return len(item.letter), item.letter, item.kind != "Table", item.count


def _made_from(item: Numbered) -> str:
    names = [name if "." in name else full_name(item.analysis, name) for name in item.exhibit.source]
    return ", ".join(names) or "no table"


def _settings(paper: Paper, settings: Settings) -> Iterator[tuple[str, ...]]:
    for thing, given in settings.items():
        for key, value in given.items():
            if value not in (None, "", [], {}):
                yield (
                    f"{thing.kind.capitalize()} {thing.name}",
                    key,
                    value if isinstance(value, str) else _as_toml(value),
                )
    for key, table in paper.tables.items():
        yield f"Table {key}", "query", table.query


def _as_toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_as_toml(item)}" for key, item in value.items() if item is not None) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_as_toml, value))}]"
    if isinstance(value, str):  # SQL may run over several lines
        value = printable(value)
    return json.dumps(value, ensure_ascii=False)
