"""What the settings of all methods share. Light to import: every command that reads the project file needs it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, field_validator

from fishhouse.common.strict import AcceptedCodes, Strict, as_list
from fishhouse.etl.kinds import canonical_code


def _in_order(years: tuple[int, int]) -> tuple[int, int]:
    if years[0] > years[1]:
        raise ValueError(f"A year range is [first, last]: write [{years[1]}, {years[0]}].")
    return years


def _as_code(code: Any) -> Any:
    return canonical_code(str(code)) if isinstance(code, str | int) else code


def _as_column_names(names: list[str]) -> list[str]:
    return list(dict.fromkeys(name.strip().lower() for name in names))


YearRange = Annotated[tuple[int, int], AfterValidator(_in_order)]
Code = Annotated[str, BeforeValidator(_as_code)]
"""A species, vessel or other code, spelled as staging spells it: 131, "131" and "0131" are the same."""
ColumnNames = Annotated[list[str], BeforeValidator(as_list), AfterValidator(_as_column_names)]
PlusGroup = Annotated[int, Field(ge=1, le=250)]
LengthUnit = Literal["mm", "cm"]
"""How a paper shows lengths. Result tables are always in mm."""
Seed = Annotated[int, Field(ge=0)]


@dataclass(frozen=True)
class Input:
    """A relation that a method reads: a source, another analysis's table or a SELECT, in the shape of a kind.

    Without a `reference` it is empty, so a method's SQL is the same whether or not an optional input is given.
    It must have the columns in `needs`. If `grouped` (the first input always is), it must have the `by` columns
    too, and its rows with a blank one are excluded. If `partly_grouped`, it may have any of them, or none.
    Rows of other species are "excluded", or "seen" by the method, which picks its own, or "wanted" just as much.
    It must have years if its kind can. `may_lack` names the columns, such as year, that this method does without.

    It may be of `other_kind` instead, which its columns show. Steps then see the columns of both kinds, and as
    `$SETTING_kind` which it was. One of `kind` that it lacks is blank, or is filled from the one in `stand_ins`.
    """

    reference: str | None
    kind: str
    needs: Sequence[str] = ()
    grouped: bool = False
    partly_grouped: bool = False
    other_species: Literal["excluded", "seen", "wanted"] = "excluded"
    may_lack: Sequence[str] = ()
    other_kind: str | None = None
    stand_ins: Mapping[str, str] = field(default_factory=dict)


Inputs = Mapping[str, Input | Mapping[str, Input]]
"""Inputs by setting. Several under one setting are stacked into one relation, told apart by its column `name`."""


class MethodSettings(Strict):
    """An [analyses.NAME] table. A method that fits a single time series derives from this directly."""

    method: str
    where: str | None = None
    accept: AcceptedCodes = Field(default_factory=list)

    def inputs(self) -> Inputs:
        """The method's inputs. `where` applies to the first."""
        raise NotImplementedError

    def expressions(self) -> Mapping[str, tuple[str, str]]:
        """Settings that hold SQL, as name: (the SQL, the input whose columns it uses). Steps get them as `$name`."""
        return {}

    @property
    def groups(self) -> list[str]:
        return []


class SpeciesSettings(MethodSettings):
    """Settings of a method whose inputs can name species. `species_name` is what a paper calls it."""

    species: Code | None = None
    species_name: str | None = None


class PooledSettings(SpeciesSettings):
    """Settings of a method that pools years, so that unlike elsewhere `by` may hold year."""

    by: ColumnNames = Field(default_factory=list)

    @property
    def groups(self) -> list[str]:
        return self.by


class GroupedSettings(MethodSettings):
    """Settings of a method that is repeated for each combination of the `by` columns."""

    by: ColumnNames = Field(default_factory=list)

    @field_validator("by")
    @classmethod
    def _not_by_year(cls, by: list[str]) -> list[str]:
        """Results are by year anyway, so naming it changes nothing."""
        return [column for column in by if column != "year"]

    @property
    def groups(self) -> list[str]:
        return self.by
