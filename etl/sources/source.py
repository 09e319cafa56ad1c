"""A [sources.NAME] table of the project file, and all that can be checked about it without its files."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from fishhouse.common.errors import suggest
from fishhouse.common.strict import AcceptedCodes, Strict
from fishhouse.etl.kinds import COLUMNS, KINDS
from fishhouse.etl.kinds.units import family
from fishhouse.etl.sources.layouts import with_layout

DAY_ZERO = {"excel": "1899-12-30", "excel_1904": "1904-01-01", "sas": "1960-01-01"}
"""The values of date_format for dates that are saved as numbers of days."""


def _as_texts(given: Any) -> Any:
    """One value stands for a list of one, and a number for its digits."""
    items = given if isinstance(given, list | tuple) else [given]
    return [str(item) if type(item) in (int, float) else item for item in items]


Texts = Annotated[list[str], BeforeValidator(_as_texts)]
SomeTexts = Annotated[Texts, Field(min_length=1)]


class Source(Strict):
    """Where a source's files are, and how their columns become those of its kind."""

    kind: str
    files: SomeTexts
    layout: str | None = None
    columns: dict[str, SomeTexts] = Field(default_factory=dict)
    extra: Texts = Field(default_factory=list)
    dates: Texts = Field(default_factory=list)
    species_columns: dict[str, SomeTexts] = Field(default_factory=dict)
    may_lack: Texts = Field(default_factory=list)
    units: dict[str, str] = Field(default_factory=dict)
    na: Texts = Field(default_factory=list)
    derive: dict[str, str] = Field(default_factory=dict)
    where: str | None = None
    exclude: dict[str, str] = Field(default_factory=dict)
    repeats: Literal["sum", "collapse"] | None = None
    on_error: Literal["stop", "set_aside"] = "stop"
    simulated: bool = False
    description: str | None = None
    accept: AcceptedCodes = Field(default_factory=list)
    record_type: Annotated[str, Field(min_length=1)] | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: Literal[".", ","] | None = None
    date_format: str | None = None
    header_row: Annotated[int, Field(ge=1, le=10_000_000)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _apply_layout(cls, given: Any) -> Any:
        return with_layout(given) if isinstance(given, dict) and isinstance(given.get("layout"), str) else given

    @field_validator("kind")
    @classmethod
    def _known_kind(cls, kind: str) -> str:
        kinds = [name for name, declared in KINDS.items() if not declared.input_only]
        if kind not in kinds:
            raise ValueError(f'Unknown kind "{kind}". {suggest(kind, kinds)}')
        return kind

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            "a".encode(encoding or "utf-8")
        except (LookupError, ValueError):
            raise ValueError(f'Unknown encoding "{encoding}". Try "utf-8", "utf-16" or "windows-1252".') from None
        return encoding

    @field_validator("delimiter")
    @classmethod
    def _one_character(cls, delimiter: str | None) -> str | None:
        if delimiter in ("tab", "\\t"):
            return "\t"
        if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n\0' or not delimiter.isascii()):
            raise ValueError('The delimiter is one character, such as ",", ";", "|" or "\\t".')
        return delimiter

    @field_validator("date_format")
    @classmethod
    def _has_a_year(cls, date_format: str | None) -> str | None:
        if date_format is not None and "%y" not in date_format.lower() and date_format not in DAY_ZERO:
            raise ValueError(
                'A date format is written with % codes and has a year, as in "%m/%d/%Y" or "%d-%b-%y". '
                'For dates saved as numbers of days it is "excel", "excel_1904" or "sas".'
            )
        return date_format

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        problems = [*self._column_problems(), *self._unit_problems(), *self._species_problems()]
        if problems := [*problems, *self._other_problems()]:
            raise ValueError(" ".join(problems))
        return self

    def _column_problems(self) -> Iterator[str]:
        names = [column.name for column in KINDS[self.kind].columns]
        for name, headers in self.columns.items():
            if name not in names and len(headers) == 1 and headers[0] in names:
                yield f'columns: put the canonical name first, as in {headers[0]} = "{name}".'
            elif names and name not in names:
                yield f'columns: a source of kind "{self.kind}" has no column "{name}". {suggest(name, names)}'
            elif len(headers) > 1 and not (name.endswith("_id") or (names and COLUMNS[name].type == "code")):
                yield f'columns: only an id or a code can be made from a list of headers, and "{name}" is neither.'

    def _unit_problems(self) -> Iterator[str]:
        columns = KINDS[self.kind].columns or COLUMNS.values()
        measured = {column.name: column.unit for column in columns if column.unit}
        for name, unit in self.units.items():
            if name not in measured:
                yield f'units: "{name}" is not a column with a unit. {suggest(name, measured)}'
            elif unit not in family(measured[name]):
                yield f'units: {name} cannot be in "{unit}". {suggest(unit, family(measured[name]))}'

    def _species_problems(self) -> Iterator[str]:
        columns = KINDS[self.kind].columns or COLUMNS.values()
        numbers = [column.name for column in columns if column.type == "number"]
        if self.species_columns and COLUMNS["species"] not in columns:
            yield f'species_columns: the kind "{self.kind}" has no species. Declare the catch as another source.'
            return
        for name in self.species_columns:
            if name not in numbers:
                yield f'species_columns: "{name}" is not a column of numbers. {suggest(name, numbers)}'
            for twice in self.columns.keys() & {name, "species"}:
                yield f"species_columns gives {twice}, so remove it from columns."

    def _other_problems(self) -> Iterator[str]:
        repeats = KINDS[self.kind].repeats
        if self.repeats and repeats not in ("refuse", self.repeats):
            yield f'repeats = "{self.repeats}" is for the kinds trip_catch, tow_catch and intercept_catch. Remove it.'
        for name in [*self.derive, *self.columns]:
            if not name.strip() or name.startswith("_"):
                yield f'A column cannot be named "{name}". Start its name with a letter.'
        if not all(pattern.strip() for pattern in self.files):
            yield "files: a path is empty."
