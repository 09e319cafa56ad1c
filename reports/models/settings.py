"""A model's table in the project file. Every refresh imports this, so it imports nothing heavy."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fishhouse.analysis.engine.settings import YearRange
from fishhouse.common.errors import ProjectError
from fishhouse.common.strict import Strict

Positive = Annotated[float, Field(gt=0, lt=10_000)]
COMPOSITIONS = ("lengths", "ages", "age_at_length")
ONLY_FOR = {
    "ss3": {"fleet", "month", "partition", "sex", "ageing_error"},
    "bam": {"name", "unit"},
}
BLOCKS_OF = {
    "month": ("index", "discards", *COMPOSITIONS),
    "partition": COMPOSITIONS,
    "sex": COMPOSITIONS,
    "ageing_error": ("ages", "age_at_length"),
    "cv": ("catch", "discards", "index"),
    "missing": ("catch", "discards"),
    "mean_weight_kg": ("catch", "discards"),
    "unit": ("catch", "discards"),
}


class Entry(Strict):
    """One analysis's estimates, and the fleet and block of the file that they replace."""

    analysis: str
    block: Literal["catch", "index", "discards", "lengths", "ages", "age_at_length"]
    fleet: int | str | None = None
    name: Annotated[str, Field(min_length=1)] | None = None
    group: dict[str, str | int | float | bool] = Field(default_factory=dict)
    years: YearRange | None = None
    month: Annotated[float, Field(ge=1, lt=13)] | None = None
    partition: Literal["all", "discarded", "kept"] | None = None
    sex: Literal["combined", "female", "male"] | None = None
    ageing_error: Annotated[int, Field(ge=1)] | None = None
    cv: Positive | None = None
    missing: Literal["keep", "zero", "interpolate"] | None = None
    mean_weight_kg: Positive | None = None
    unit: Literal["mt", "1000 lb", "1000 fish"] | None = None

    @property
    def given(self) -> set[str]:
        return {key for key, value in self if value is not None}

    @model_validator(mode="after")
    def _suits_its_block(self) -> Self:
        for key, blocks in BLOCKS_OF.items():
            if key in self.given and self.block not in blocks:
                raise ValueError(f"{key} means nothing for {self.block}. Remove it.")
        return self


class Model(Strict):
    """The last assessment's data file, and what to replace in a copy of it."""

    format: Literal["ss3", "bam"]
    file: str
    end_year: Annotated[int, Field(ge=1800, le=2200)] | None = None
    data: list[Entry] = Field(default_factory=list)

    @model_validator(mode="after")
    def _suits_its_format(self) -> Self:
        needed, other = ("fleet", "bam") if self.format == "ss3" else ("name", "ss3")
        for number, entry in enumerate(self.data, start=1):
            if needed not in entry.given:
                raise ValueError(f"Entry {number} of data needs a {needed}, to say what it replaces.")
            if foreign := sorted(entry.given & ONLY_FOR[other]):
                raise ValueError(
                    f'Entry {number} of data has {foreign[0]}, which is for format = "{other}". Remove it.'
                )
            if self.format == "bam" and entry.block == "age_at_length":
                raise ValueError(f"Entry {number} of data: the Beaufort Assessment Model reads no ages at length.")
        return self

    @property
    def analyses(self) -> list[str]:
        return list(dict.fromkeys(entry.analysis for entry in self.data))

    def files(self, name: str, folder: Path) -> list[Path]:
        """The old file, which must be there and must not be where the new one goes."""
        path, place = folder / self.file, f"[models.{name}] file"
        if "\0" in self.file or not path.is_file():
            raise ProjectError(f'{place}: there is no file "{self.file}". Give its path from the project file.')
        if path.resolve().is_relative_to((folder / "out").resolve()):
            raise ProjectError(f'{place}: "{self.file}" is in out/, which a refresh writes. Copy it elsewhere first.')
        return [path]
