"""The files that papers and models wrote under out/: their record, and whether they are still as written."""

import hashlib
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import ProjectError
from fishhouse.config.folder import Folder
from fishhouse.etl.warehouse import meta
from fishhouse.etl.warehouse.ledger import Thing


class Output(NamedTuple):
    maker: Thing
    sha256: str


def is_main(file: str) -> bool:
    """Whether a file under out/ is one to open first, and not a paper's figure, workbook or provenance."""
    return not ("_figures/" in file or file.endswith(("_tables.xlsx", "_provenance.html")))


def sha256_of(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def note_preview(folder: Folder, path: Path) -> None:
    """Remember a file that we wrote in out/ between refreshes, so that it is not taken for the user's edit."""
    folder.previews.mkdir(parents=True, exist_ok=True)
    (folder.previews / path.name).write_text(sha256_of(path) or "", encoding="ascii")


def is_preview(folder: Folder, path: Path) -> bool:
    note = folder.previews / path.name
    return note.is_file() and note.read_text(encoding="ascii") == sha256_of(path)


def recorded(db: DuckDBPyConnection) -> dict[str, Output]:
    """Each file that we wrote, by its path under out/."""
    found = db.execute("FROM meta.outputs ORDER BY file").fetchall()  # format 1 has no kind
    return {file: Output(Thing(kind[0] if any(kind) else "paper", name), sha) for name, file, sha, *kind in found}


def record(db: DuckDBPyConnection, maker: Thing, written: list[Path], out: Path) -> None:
    taken = {file.lower(): output.maker for file, output in recorded(db).items()}
    files = {path.relative_to(out).as_posix(): path for path in written}
    for file in files:
        if other := taken.get(file.lower()):
            raise ProjectError(f"The {other} and the {maker} would both write out/{file}. Rename one.")
    meta.record(db, "outputs", [(maker.name, file, sha256_of(path), maker.kind) for file, path in files.items()])


def faults(outputs: dict[str, Output], maker: Thing, out: Path) -> list[str]:
    """What has happened to the files of a paper or model since they were written."""
    found = {file: sha256_of(out / file) for file, output in outputs.items() if output.maker == maker}
    return [
        f"out/{file} {'was altered' if sha256 else 'is missing'}"
        for file, sha256 in found.items()
        if sha256 != outputs[file].sha256
    ]
