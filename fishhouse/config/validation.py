"""Validating a table of the project file, and putting each of its faults as a sentence."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from fishhouse.common.errors import ProjectError, suggest

Settings = TypeVar("Settings", bound=BaseModel)

_MISSPELT = re.compile(r'"([^"]*)"[^"]*Did you mean "([^"]*)"')
_UNKNOWN_KEY = re.compile(r'Unknown key "([^"]*)"')
_MOST_ROUNDS = 6


def validate(model: type[Settings], table: Any, where: str, problems: list[str]) -> Settings | None:
    """Note every fault. One can hide others, so what is misspelt is read as it was likely meant, and tried again.

    Settings that are returned beside a problem are therefore a guess, good only for finding more problems.
    """
    for _ in range(_MOST_ROUNDS):
        try:
            return model.model_validate(table)
        except ValidationError as error:
            faults = [(list(_path_given(fault["loc"], table)), _plain(fault, table)) for fault in error.errors()]
        except ProjectError as error:
            faults = [([], str(error))]
        problems += [line for line in dict.fromkeys(f"{where}: {said}" for _, said in faults) if line not in problems]
        given = table
        for path, said in faults:
            table = _mended(table, path, said)
        if table == given:
            break
    return None


def _mended(value: Any, path: list[Any], said: str) -> Any:
    """A copy in which the part at a path has the spellings that a fault offers, and no key that is unknown."""
    if path:
        if isinstance(value, list):
            return [_mended(item, path[1:], said) if at == path[0] else item for at, item in enumerate(value)]
        return {key: _mended(item, path[1:], said) if key == path[0] else item for key, item in value.items()}
    meant = dict(_MISSPELT.findall(said))
    if isinstance(value, dict) and (unknown := _UNKNOWN_KEY.findall(said)):
        known = {key: item for key, item in value.items() if key not in unknown}
        return {meant[key]: value[key] for key in unknown if key in meant and key in value} | known
    return _respelt(value, meant)


def _respelt(value: Any, meant: Mapping[str, str]) -> Any:
    if isinstance(value, dict):
        return {meant.get(key, key): item if key in meant else _respelt(item, meant) for key, item in value.items()}
    if isinstance(value, list):
        return [_respelt(item, meant) for item in value]
    return meant.get(value, value) if isinstance(value, str) else value


def _plain(fault: Mapping[str, Any], table: object) -> str:
    """One of pydantic's complaints as a sentence about a key."""
    key = ".".join(part for part in _path_given(fault["loc"], table) if isinstance(part, str))
    if fault["type"] == "missing" and isinstance(fault["loc"][-1], str):
        return f'"{key + "." if key else ""}{fault["loc"][-1]}" is required.'
    if fault["type"] in ("value_error", "assertion_error"):
        return (f"{key}: " if key else "") + str(fault["ctx"]["error"])
    given = fault["input"]
    shown = f'"{given}"' if isinstance(given, str) else str(given).lower() if isinstance(given, bool) else str(given)
    if fault["type"] == "literal_error" and (options := re.findall("'([^']*)'", fault["ctx"]["expected"])):
        return f"{key} cannot be {shown}. {suggest(str(given), options)}"
    message = re.sub("a valid dictionary.*", "a table", fault["msg"]).replace("valid tuple", "list")
    return f"{key or 'this'} cannot be {shown[:80]}. {re.sub('^(Input|Tuple|String|Value)', 'It', message)}."


def _path_given(location: Iterable[str | int], value: Any) -> Iterator[str | int]:
    """The parts of a fault's location that the user wrote. The rest are the names of pydantic's types."""
    for part in location:
        if part in (range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ()):
            value = value[part]
            yield part
