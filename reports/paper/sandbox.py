"""Jinja's sandbox, in which all templates run: ours, and an author's that extend them."""

import os
import re
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from fishhouse.common.errors import ProjectError
from fishhouse.common.saved_text import decode
from fishhouse.reports import methods
from fishhouse.reports.paper.settings import Paper

PAGES = Path(__file__).parents[1] / "render"

# A template may call plain Python and our own code. Of the libraries' methods, some of which read and write files,
# it may call only these.
CALLABLE_PACKAGES = {"builtins", "collections", "datetime", "fishhouse", "jinja2", "markupsafe"}
CALLABLE_METHODS = {
    *("abs", "all", "any", "between", "count", "drop_duplicates", "dropna", "eq", "fillna", "ge", "get", "groupby"),
    *("gt", "head", "idxmax", "idxmin", "isin", "isna", "item", "items", "iterrows", "itertuples", "keys", "le", "lt"),
    *("max", "mean", "median", "min", "ne", "nlargest", "notna", "nsmallest", "nunique", "round", "set_index"),
    *("sort_values", "sum", "tail", "to_dict", "to_list", "tolist", "unique", "value_counts"),
}


class Templates:
    """Finds templates: ours, as METHOD/text.md.j2 and paper/NAME, and those of the paper's `templates` folder."""

    def __init__(self, name: str, paper: Paper, folder: Path) -> None:
        self.folder = folder
        self._authors = paper.files(name, folder)
        root = folder / (paper.templates or "")
        overrides = [path for path in self._authors if path.is_relative_to(root) and path.suffix in (".j2", ".css")]
        self.overrides = {path.relative_to(root).as_posix(): path for path in overrides if paper.templates}

    def methods(self) -> list[str]:
        """The methods that have a text to override."""
        return [path.parent.name for root in methods.__path__ for path in Path(root).glob("*/text.md.j2")]

    def read(self, path: Path) -> str:
        """One of the author's files, which Windows may have saved in its own encoding."""
        return decode(path.read_bytes(), self.place(path))

    def place(self, path: Path, line: int | None = None) -> str:
        """One of the author's files, and a line of it, for a message."""
        return Path(os.path.relpath(path, self.folder)).as_posix() + (f", line {line}" if line else "")

    def line_of(self, pattern: str, path: Path) -> int | None:
        """The line of one of the author's files on which a pattern first matches."""
        found = re.search(pattern, source := self.read(path))
        return source.count("\n", 0, found.start()) + 1 if found else None

    def environment(self, functions: Mapping[str, Any], finalize: Callable[[Any], Any] | None = None) -> "_Sandbox":
        ours = jinja2.FileSystemLoader(methods.__path__), jinja2.PrefixLoader({"paper": jinja2.FileSystemLoader(PAGES)})
        environment = _Sandbox(
            loader=jinja2.ChoiceLoader([*ours, jinja2.FunctionLoader(self._load)]),
            undefined=jinja2.StrictUndefined,
            autoescape=True,
            finalize=finalize,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        environment.globals.update(functions)
        return environment

    def overridden(self, environment: jinja2.Environment, ours: str, theirs: str) -> jinja2.Template:
        """One of our templates, with the blocks of the author's in their place if there is one."""
        original = environment.get_template(ours)
        if theirs not in self.overrides:
            return original
        template = environment.get_template(f"{ours}:{theirs}")
        if not template.blocks or template.blocks.keys() - original.blocks.keys():
            raise ProjectError(
                f"{self.place(self.overrides[theirs])}: put its text between {{% block NAME %}} and {{% endblock %}}, "
                f"where NAME is one of {', '.join(original.blocks)}."
            )
        return template

    def own_file(self, path: Path) -> str:
        """The name under which a file of the author's text is rendered."""
        return f":{self._authors.index(path)}"

    def _load(self, name: str) -> tuple[str, str, None] | None:
        parent, colon, own = name.rpartition(":")
        path = self._authors[int(own)] if colon and not parent and own.isdigit() else self.overrides.get(own)
        if path is None:
            return None
        extends = f"{{% extends {parent!r} +%}}" if parent else ""  # on the first line, so that line numbers hold
        return extends + self.read(path), str(path), None

    @contextmanager
    def blaming_the_author(self) -> Iterator[None]:
        """Give whatever goes wrong in an author's template its file and line."""
        try:
            yield
        except Exception as error:
            files = {str(path): path for path in self._authors}
            frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in files]
            if not frames:
                raise
            raise ProjectError(f"{self.place(files[frames[-1].filename], frames[-1].lineno)}: {_said(error)}") from None


def _said(error: Exception) -> str:
    if isinstance(error, jinja2.TemplateNotFound):
        return f'There is no "{error.name}" among the .j2 files of the paper\'s templates folder.'
    if isinstance(error, jinja2.TemplateSyntaxError):
        return f"{str(error.message).rstrip('.')}. To print braces, put them between {{% raw %}} and {{% endraw %}}."
    if isinstance(error, jinja2.exceptions.SecurityError):
        return f"A template may not do this: {error}."
    return f"{str(error).rstrip('.')}." if not str(error).endswith("?") else str(error)


class _Sandbox(SandboxedEnvironment):
    def is_safe_callable(self, obj: Any) -> bool:
        function = getattr(obj, "__func__", obj)
        module = getattr(function, "__module__", None) or type(getattr(obj, "__self__", obj)).__module__
        known = module.partition(".")[0] in CALLABLE_PACKAGES or getattr(obj, "__name__", "") in CALLABLE_METHODS
        return known and super().is_safe_callable(obj)
