"""From fishery extracts to a DuckDB warehouse and SEDAR working papers."""

from importlib import import_module
from typing import TYPE_CHECKING

from fishhouse.common.errors import BusyError, DataError, FishhouseError, ProjectError

__all__ = ["BusyError", "DataError", "FishhouseError", "Project", "ProjectError"]

if TYPE_CHECKING:
    from fishhouse.project import Project
else:

    def __getattr__(name: str) -> type:
        """Project is imported when it is first named, so that --help need not wait for DuckDB."""
        if name != "Project":
            raise AttributeError(f"module 'fishhouse' has no attribute {name!r}")
        return import_module("fishhouse.project").Project

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
