"""Everything that users may rely on is in public_surface.txt. Add lines to it; never remove or alter one."""

import inspect
from typing import Literal, get_args, get_origin

from pydantic import BaseModel
from typer.main import get_command

import fishhouse
from fishhouse import cli
from fishhouse.analysis.engine.dictionary import dictionary
from fishhouse.analysis.engine.registry import METHODS, settings_class
from fishhouse.config.project_file import Confidentiality
from fishhouse.etl.kinds import KINDS
from fishhouse.etl.sources.layouts import layout_names
from fishhouse.etl.sources.source import Source
from fishhouse.reports.paper.settings import Paper
from tests.manual import pinned_surface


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
    for place, settings in {"sources": Source, "papers": Paper, "confidentiality": Confidentiality}.items():
        yield from keys(f"key {place}", settings)
    for method in METHODS:
        yield from keys(f"key {method}", settings_class(method))
        yield from (f"result {method}.{table}" for table in dictionary(method).results)
    for kind in (kind for kind in KINDS.values() if not kind.input_only):
        yield f"kind {kind.name} {' '.join(column.name for column in kind.columns)}".strip()
    yield from (f"layout {name}" for name in layout_names())


def test_the_public_surface_is_as_pinned():
    assert set(surface()) == {line for line in pinned_surface() if not line.startswith("columns ")}
