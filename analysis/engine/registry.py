"""The methods. Each has a package of its name in analysis/methods/ and reports/methods/, and a folder in sql/."""

from importlib import import_module
from pathlib import Path

from fishhouse.analysis.engine.settings import MethodSettings
from fishhouse.common.errors import ProjectError, suggest

METHODS = tuple(sorted(path.parent.name for path in Path(__file__).parents[1].glob("methods/*/settings.py")))


def settings_class(method: str) -> type[MethodSettings]:
    if method not in METHODS:
        raise ProjectError(f'Unknown method "{method}". {suggest(method, METHODS)}')
    return import_module(f"fishhouse.analysis.methods.{method}.settings").Settings
