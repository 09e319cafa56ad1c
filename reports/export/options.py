"""What fishhouse export was asked for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from fishhouse.analysis.engine.groups import Group
from fishhouse.common.errors import ProjectError, suggest
from fishhouse.common.phrases import group_name, label
from fishhouse.reports.export.codes import PARTITIONS

FORMATS = ("ss3", "bam", "xlsx", "csv")
Value = TypeVar("Value")


@dataclass(frozen=True)
class Options:
    """`month` and `partition` are one for all groups, or one for each, by a level that the group has."""

    format: str
    fleet: int = 1
    month: float | Mapping[str, float] = 7
    cv: float | None = None
    table: str | None = None
    partition: str | Mapping[str, str] | None = None
    ages: tuple[int, int] | None = None
    missing: str | None = None
    mean_weight_kg: float | None = None

    def __post_init__(self) -> None:
        _one_of("export format", [self.format], FORMATS)
        _one_of("partition", _each(self.partition), list(PARTITIONS))
        _one_of("way to fill a missing year", _each(self.missing), ("zero", "interpolate"))
        if self.fleet < 1 or not all(1 <= month < 13 for month in _each(self.month)):
            raise ProjectError("Give a fleet number of 1 or more, and a month of at least 1 and under 13.")
        if self.cv is not None and not 0 < self.cv < 100:
            raise ProjectError("A CV is above zero, such as 0.2.")
        if self.ages and not 0 <= self.ages[0] < self.ages[1] <= 250:
            raise ProjectError("--ages takes the model's first and last age, such as 1 14, from 0 to 250.")
        if self.mean_weight_kg is not None and not 0 < self.mean_weight_kg < 10_000:
            raise ProjectError("A mean weight is in kg and above zero, such as 0.4.")
        if self.table and self.for_model:
            raise ProjectError("--table picks a result table for csv or xlsx. Leave it out for a model's format.")

    @property
    def for_model(self) -> bool:
        return self.format in ("ss3", "bam")


def by_level(option: str, given: Sequence[str]) -> str | dict[str, str]:
    """An option that is given once, as 10, or once for each group, as SPRING=4 and FALL=10."""
    if len(given) == 1 and "=" not in given[0]:
        return given[0]
    if not all("=" in word for word in given):
        raise ProjectError(f"Give {option} once for all groups, or as LEVEL=VALUE once for each.")
    return {word.rpartition("=")[0]: word.rpartition("=")[2] for word in given}


def for_group(option: str, given: Value | Mapping[str, Value], group: Group) -> Value:
    if not isinstance(given, Mapping):
        return given
    levels = {label(level).casefold() for level in group.values()}
    found = {value for level, value in given.items() if label(level).casefold() in levels}
    if len(found) != 1:
        whose = f"the group {group_name(group)}" if group else "an analysis without groups"
        raise ProjectError(f"{option} gives {len(found)} values for {whose}. Name one level of each group.")
    return found.pop()


def _each(given: Value | Mapping[str, Value] | None) -> list[Value]:
    return [] if given is None else list(given.values()) if isinstance(given, Mapping) else [given]


def _one_of(what: str, given: Sequence[str], known: Sequence[str]) -> None:
    for word in given:
        if word not in known:
            raise ProjectError(f'There is no {what} "{word}". {suggest(word, known)}')
