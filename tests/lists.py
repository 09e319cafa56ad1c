"""Keeps two lists in step with the code: python -m tests.lists (or make lists) after adding a setting or a finding.

It rewrites the codes in docs/findings.md, and adds to public_surface.txt, from which it never takes a line.
"""

import inspect
import tempfile
import tomllib
from itertools import groupby
from pathlib import Path
from typing import Literal, get_args, get_origin

from pydantic import BaseModel
from typer.main import get_command

import fishhouse
from fishhouse import cli
from fishhouse.analysis.engine.dictionary import dictionary
from fishhouse.analysis.engine.registry import METHODS, settings_class
from fishhouse.common.concerns import concerns
from fishhouse.common.quoting import identifier
from fishhouse.config import project_file
from fishhouse.config.folder import Folder
from fishhouse.config.starter import add_examples
from fishhouse.etl.kinds import KINDS
from fishhouse.etl.sources.layouts import layout_names
from tests.manual import DOCS, SURFACE, grouping, page, pinned_surface

HOMES = {"sources": "Sources", "refresh": "Refreshes", "engine": "Any analysis", "screening": "Any analysis"}


def keys(place, annotation):
    """A line for each key and each allowed word, in a settings class and the tables inside it."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            default = "required" if field.is_required() else f"= {field.default!r}" * (not field.default_factory)
            yield f"{place}.{name} {default}".strip()
            yield from keys(f"{place}.{name}", field.annotation)
    elif get_origin(annotation) is Literal:
        yield from (f"{place} may be {word}" for word in get_args(annotation))
    else:
        yield from (line for argument in get_args(annotation) for line in keys(place, argument))


def surface():
    yield from (f"python {name}" for name in fishhouse.__all__)
    for name, method in inspect.getmembers(fishhouse.Project, inspect.isfunction):
        if name == "__init__" or not name.startswith("_"):
            parameters = inspect.signature(method).parameters.values()
            yield f"python Project.{name}({', '.join(str(p.replace(annotation=p.empty)) for p in parameters)})"
    for name, command in get_command(cli.app).commands.items():
        yield f"command {name} {' '.join(option for parameter in command.params for option in parameter.opts)}"
    for place, settings in project_file.TABLES.items():
        yield from keys(f"key {place}", settings)
    for method in METHODS:
        yield from keys(f"key {method}", settings_class(method))
        yield from (f"result {method}.{table}" for table in dictionary(method).results)
    for kind in (kind for kind in KINDS.values() if not kind.input_only):
        yield f"kind {kind.name} {' '.join(column.name for column in kind.columns)}".strip()
    yield from (f"layout {name}" for name in layout_names())
    yield from (f"finding {code}" for code in concerns())


def result_columns():
    """A line for each result table, with the columns that it has in the examples."""
    with tempfile.TemporaryDirectory() as folder:
        add_examples(Folder.at(folder), ["all"])
        (project := fishhouse.Project(folder)).run(papers=False)
        analyses = tomllib.loads(Path(folder, "fishhouse.toml").read_text(encoding="utf-8"))["analyses"]
        tables = {}
        for name, settings in analyses.items():
            for table in dictionary(settings["method"]).results:
                found = project.sql(f"FROM {identifier(name, table)} LIMIT 0").columns
                own = [column for column in found if column not in grouping(settings)]
                tables.setdefault(f"columns {settings['method']}.{table}", {}).update(dict.fromkeys(own))
    for start, columns in tables.items():
        pinned = {word for line in pinned_surface() if line.startswith(f"{start} ") for word in line.split()}
        if new := [column for column in columns if column not in pinned]:
            yield " ".join([start, *new])


def findings_page():
    def heading(concern):
        return HOMES.get(concern.home, concern.home)

    def place(concern):
        return ([*HOMES.values(), *METHODS].index(heading(concern)), concern.code)

    lines = [page("findings").partition("## Codes")[0] + "## Codes"]
    for title, listed in groupby(sorted(concerns().values(), key=place), heading):
        lines += ["", f"### {title}", "", "| code | level | means | what to do |", "|---|---|---|---|"]
        rows = [(f"`{concern.code}`", concern.level, concern.means, concern.do) for concern in listed]
        lines += ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in rows]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    (DOCS / "findings.md").write_text(findings_page(), encoding="utf-8")
    pinned = pinned_surface()
    with SURFACE.open("a", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in dict.fromkeys([*surface(), *result_columns()]) if line not in pinned)
