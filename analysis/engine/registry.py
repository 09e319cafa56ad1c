"""The methods. Each has a package of its name in analysis/methods/ and reports/methods/, and a folder in sql/."""

from importlib import import_module

from fishhouse.analysis.engine.settings import MethodSettings
from fishhouse.common.errors import ProjectError, suggest

METHODS = (
    "survey_index",
    "cpue_index",
    "compositions",
    "catch_at_age",
    "growth",
    "proxy_discards",
    "discard_ratios",
    "total_catch",
    "survey_mortality",
    "index_method",
    "delay_difference",
    "series",
)


def settings_class(method: str) -> type[MethodSettings]:
    if method not in METHODS:
        raise ProjectError(f'Unknown method "{method}". {suggest(method, METHODS)}')
    return import_module(f"fishhouse.analysis.methods.{method}.settings").Settings
