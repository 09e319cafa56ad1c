"""The project file and the project's own SQL files, read and validated before any work starts."""

import difflib
import json
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from pydantic import BaseModel, Field

from fishhouse.analysis.engine.registry import METHODS, settings_class
from fishhouse.analysis.engine.settings import MethodSettings
from fishhouse.common.errors import ProjectError, suggest
from fishhouse.common.saved_text import read_text, read_toml
from fishhouse.common.strict import Strict
from fishhouse.config.folder import Folder
from fishhouse.config.validation import validate
from fishhouse.etl.sources.source import Source
from fishhouse.etl.warehouse.file import RESERVED_NAMES
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.reports.models.settings import Model
from fishhouse.reports.paper.settings import Paper

Product = TypeVar("Product", Paper, Model)

NAMED = ("sources", "analyses", "papers", "models")
SECTIONS = (*NAMED, "confidentiality", "refresh")


class Confidentiality(Strict):
    min_vessels: int = Field(default=3, ge=1, strict=True)


class Limits(Strict):
    """How far new data may depart from the last refresh's before a run stops. Without a limit it only warns."""

    max_rows_lost_pct: float | None = Field(default=None, ge=0, le=100, strict=True)
    max_revision_pct: float | None = Field(default=None, ge=0, strict=True)


TABLES: dict[str, type[BaseModel]] = {
    "sources": Source,
    "papers": Paper,
    "models": Model,
    "confidentiality": Confidentiality,
    "refresh": Limits,
}
"""The settings of each section. Those of an analysis depend on its method."""


@dataclass
class Declarations:
    """Everything that a project asks for, and what is wrong with it. A faulty table is left out."""

    sources: dict[str, Source] = field(default_factory=dict)
    views: dict[str, str] = field(default_factory=dict)
    analyses: dict[str, MethodSettings] = field(default_factory=dict)
    papers: dict[str, Paper] = field(default_factory=dict)
    models: dict[str, Model] = field(default_factory=dict)
    min_vessels: int = 3
    limits: Limits = field(default_factory=Limits)
    problems: list[str] = field(default_factory=list)
    faulty: set[str] = field(default_factory=set)

    @property
    def things(self) -> list[Thing]:
        return [
            *(Thing("source", name) for name in self.sources),
            *(Thing("view", name) for name in self.views),
            *(Thing("analysis", name) for name in self.analyses),
            *(Thing("paper", name) for name in self.papers),
            *(Thing("model", name) for name in self.models),
        ]

    def settings_json(self, thing: Thing) -> str:
        if thing.kind == "view":
            return json.dumps({"sql": self.views[thing.name]})
        return self.settings(thing).model_dump_json()

    def settings(self, thing: Thing) -> BaseModel:
        if thing.is_product:
            return self.product(thing)
        return self.sources[thing.name] if thing.kind == "source" else self.analyses[thing.name]

    def product(self, thing: Thing) -> Paper | Model:
        """The settings of what is written in out/: they name its analyses, and give the files that it is made from."""
        return self.papers[thing.name] if thing.kind == "paper" else self.models[thing.name]


def read_project(folder: Folder) -> Declarations:
    """The project's declarations, or one error that lists every problem with them."""
    project = read_leniently(folder)
    if project.problems:
        raise ProjectError("\n".join(project.problems))
    return project


def read_leniently(folder: Folder) -> Declarations:
    require_project(folder)
    tables = read_toml(folder.project_file)
    project = Declarations(views=_read_views(folder))
    problems = project.problems
    problems += [
        f'fishhouse.toml: unknown table or key "{key}". {suggest(key, SECTIONS)}' for key in tables.keys() - SECTIONS
    ]
    sources, analyses, papers, models = (_named_tables(tables, section, problems) for section in NAMED)
    project.sources = _read_sources(sources, problems)
    project.analyses = _read_analyses(analyses, problems)
    project.papers = _read_products(Paper, "papers", papers, analyses, problems)
    project.models = _read_products(Model, "models", models, analyses, problems)
    if rule := validate(Confidentiality, tables.get("confidentiality", {}), place("confidentiality"), problems):
        project.min_vessels = rule.min_vessels
    project.limits = validate(Limits, tables.get("refresh", {}), place("refresh"), problems) or project.limits
    if clashes := list(_name_problems([*sources, *project.views], analyses, papers, models)):
        raise ProjectError("\n".join(problems + clashes))
    if not (problems or project.things):  # a file cut short must not be taken for a wish to remove everything
        problems.append("fishhouse.toml declares nothing. Add a [sources.NAME] table, or use fishhouse init.")
    project.faulty = (sources.keys() - project.sources.keys()) | (analyses.keys() - project.analyses.keys())
    return project


def require_project(folder: Folder) -> None:
    if folder.project_file.is_file():
        return
    if (folder.root / "fishhouse.toml.txt").exists():
        raise ProjectError(f"The project file in {folder.root} was saved as fishhouse.toml.txt. Remove the .txt.")
    raise ProjectError(
        f"There is no fishhouse.toml in {folder.root}. "
        "Name the project's folder with --project, or start a project with fishhouse init."
    )


def place(*keys: str) -> str:
    """A table of the project file, as a message names it."""
    heading = ".".join(key if re.fullmatch(r"[\w-]+", key, re.ASCII) else f'"{key}"' for key in keys)
    return f"fishhouse.toml, [{heading}]"


def _read_views(folder: Folder) -> dict[str, str]:
    """Editors' hidden lock and backup files are not views."""
    files = sorted(folder.root.glob("sql/*.[sS][qQ][lL]"))
    return {path.stem: read_text(path) for path in files if path.is_file() and not path.name.startswith((".", "~"))}


def _named_tables(tables: dict[str, Any], section: str, problems: list[str]) -> dict[str, dict[str, Any]]:
    given = tables.get(section, {})
    if isinstance(given, dict) and all(isinstance(table, dict) for table in given.values()):
        return {name: table for name, table in given.items() if not _is_dotted(section, name, table, problems)}
    problems.append(f"{place(section)}: give each one a name, in a heading with single brackets: [{section}.NAME].")
    return {}


def _is_dotted(section: str, name: str, table: dict[str, Any], problems: list[str]) -> bool:
    """TOML reads [sources.catch.2020] as a table inside [sources.catch]."""
    inner = [
        key for key, value in table.items() if isinstance(value, dict) and value.keys() & {"files", "method", "title"}
    ]
    if inner and len(inner) == len(table):
        problems.append(f"{place(section, f'{name}.{inner[0]}')}: a name with a dot goes in quotes, as here.")
    return bool(inner) and len(inner) == len(table)


def _read_sources(tables: Mapping[str, dict[str, Any]], problems: list[str]) -> dict[str, Source]:
    read = {name: validate(Source, table, place("sources", name), problems) for name, table in tables.items()}
    return {name: source for name, source in read.items() if source}


def _read_analyses(tables: Mapping[str, dict[str, Any]], problems: list[str]) -> dict[str, MethodSettings]:
    analyses = {}
    for name, table in tables.items():
        method, where = table.get("method"), place("analyses", name)
        if not isinstance(method, str):
            problems.append(f'{where}: "method" is required, as text. {suggest("", METHODS)}')
            continue
        if method not in METHODS:
            problems.append(f'{where}: there is no method "{method}". {suggest(method, METHODS)}')
        for meant in difflib.get_close_matches(method.lower(), METHODS, n=1, cutoff=0.8):
            if settings := validate(settings_class(meant), table | {"method": meant}, where, problems):
                analyses[name] = settings
    return analyses


def _read_products(
    settings: type[Product], section: str, tables: Mapping[str, object], analyses: Collection[str], problems: list[str]
) -> dict[str, Product]:
    products = {}
    for name, table in tables.items():
        where = place(section, name)
        if product := validate(settings, table, where, problems):
            unknown = [analysis for analysis in product.analyses if analysis not in analyses]
            problems += [f'{where}: there is no analysis "{word}". {suggest(word, analyses)}' for word in unknown]
            products[name] = product
    return products


def _name_problems(
    tables: list[str], analyses: Iterable[str], papers: Iterable[str], models: Iterable[str]
) -> Iterator[str]:
    for name in analyses:
        if name.lower() in RESERVED_NAMES:
            yield f'{place("analyses", name)}: the warehouse itself uses the name "{name.lower()}". Choose another.'
    for what, names in (
        ("sources or SQL files", tables),
        ("analyses", analyses),
        ("papers", papers),
        ("models", models),
    ):
        seen: dict[str, str] = {}
        for name in names:
            if not name.strip() or re.search(r"[\x00-\x1f]", name):
                yield f"fishhouse.toml: one of the {what} has a name that is blank or not printable: {name!r}."
            elif name.lower() in seen:
                yield f'Two {what} are named "{seen[name.lower()]}" and "{name}". Case is ignored, so rename one.'
            seen[name.lower()] = name
