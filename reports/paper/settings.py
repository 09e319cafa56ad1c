"""A paper's table in the project file. Every refresh imports this, so it imports nothing heavy."""

import datetime
import hashlib
import os
import re
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, StringConstraints, field_validator, model_validator

from fishhouse.common.errors import ProjectError
from fishhouse.common.strict import Strict

Section = Literal["abstract", "introduction", "data", "methods", "results", "discussion", "acknowledgments"]
DraftedSection = Literal["abstract", "introduction", "data", "methods", "results", "discussion"]
Words = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]

WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


class Reference(Strict):
    """A work that the text may cite: `cite` is "Smith 1997", and `entry` is the full reference in Markdown."""

    cite: Words
    entry: Words


class OwnTable(Strict):
    """A table of the author's. `headers` and `digits` are by column of the query."""

    query: Words
    caption: Words
    headers: dict[str, str] = Field(default_factory=dict)
    digits: dict[str, Annotated[int, Field(ge=0, le=12)]] = Field(default_factory=dict)
    note: str = ""
    appendix: str = ""


class OwnImage(Strict):
    """A figure of the author's. `alt` describes it to those who cannot see it."""

    file: Words
    caption: Words
    alt: Words
    appendix: str = ""


class Paper(Strict):
    """One working paper: its cover, its analyses, and what its author adds or leaves out."""

    title: Words
    authors: list[Words] = Field(default_factory=list)
    number: str = ""
    affiliation: str = ""
    date: datetime.date | None = None
    analyses: list[str] = Field(default_factory=list)
    formats: list[Literal["pdf", "docx", "html"]] = Field(default=["pdf"], min_length=1)
    text: dict[Section, Words] = Field(default_factory=dict)
    replace: list[DraftedSection] = Field(default_factory=list)
    tables: dict[str, OwnTable] = Field(default_factory=dict)
    images: dict[str, OwnImage] = Field(default_factory=dict)
    references: dict[str, Reference] = Field(default_factory=dict)
    omit: list[str] = Field(default_factory=list)
    templates: Words | None = None
    labels: dict[str, Words | dict[str, Words]] = Field(default_factory=dict)
    changes: bool = False
    provenance: bool = False

    @field_validator("analyses", "formats")
    @classmethod
    def _once_each(cls, given: list[str]) -> list[str]:
        return list(dict.fromkeys(given))

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        if not (self.analyses or self.tables or self.images or self.text):
            raise ValueError('The paper is empty. Name what it reports: analyses = ["..."].')
        if twice := sorted(self.tables.keys() & self.images.keys()):
            raise ValueError(f'"{twice[0]}" names both a table and an image. Rename one.')
        if unwritten := [section for section in self.replace if section not in self.text]:
            raise ValueError(f'Nothing replaces the {unwritten[0]}. Add text.{unwritten[0]} = "FILE.md".')
        return self

    def files(self, name: str, folder: Path) -> list[Path]:
        """Every file of the project that the paper is made from. One that is missing or outside it is an error."""
        named = {f"text.{section}": file for section, file in self.text.items()}
        named |= {f"images.{key}": image.file for key, image in self.images.items()}
        root = folder / (self.templates or "")
        wanted = [(key, file, False) for key, file in named.items()]
        if self.templates:
            wanted.append(("templates", self.templates, True))
        _refuse_faults(name, folder, wanted)
        parts = sorted(path for path in root.rglob("*") if path.suffix in (".j2", ".css")) if self.templates else []
        _refuse_faults(name, folder, [("templates", os.path.relpath(path, folder), False) for path in parts])
        found = [*(folder / file for file in named.values()), *parts]
        return list(dict.fromkeys(found))

    def queries(self) -> list[str]:
        """The SELECTs behind the author's own tables."""
        return [table.query for table in self.tables.values()]


def file_stem(name: str) -> str:
    """A name that is safe for a file on any system. One that had to change gets a tag, so that no two collide."""
    safe = re.sub(r"[^\w .'-]+", "_", name)[:50].strip(" .-")
    if safe == name and safe and not WINDOWS_DEVICE.fullmatch(safe):
        return safe
    return f"{safe.replace('.', '_') or 'paper'}_{hashlib.sha256(name.encode()).hexdigest()[:6]}"


def _refuse_faults(name: str, folder: Path, wanted: list[tuple[str, str, bool]]) -> None:
    """One error for all that are wrong. Each is a setting, the path that it gives, and whether that is a folder."""
    faults = []
    for key, file, is_folder in wanted:
        place, path = f"[papers.{name}] {key}", folder / file
        if "\0" in file or not path.resolve().is_relative_to(folder.resolve()):
            faults.append(f'{place}: "{file}" is outside the project. Copy it into the project\'s folder.')
        elif not (path.is_dir() if is_folder else path.is_file()):
            kind = "folder" if is_folder else "file"
            faults.append(f'{place}: there is no {kind} "{file}". Create it, or give its path from the project file.')
    if faults:
        raise ProjectError("\n".join(faults))
