"""The files that papers wrote under out/: their record in meta.outputs, and whether they are still as written."""

import hashlib
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import ProjectError
from fishhouse.common.quoting import text
from fishhouse.etl.warehouse import meta


class Output(NamedTuple):
    paper: str
    sha256: str


def sha256_of(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def recorded(db: DuckDBPyConnection) -> dict[str, Output]:
    """Each file that we wrote, by its path under out/."""
    found = db.execute("SELECT file, paper, sha256 FROM meta.outputs ORDER BY file").fetchall()
    return {file: Output(paper, sha256) for file, paper, sha256 in found}


def forget(db: DuckDBPyConnection, paper: str) -> None:
    db.execute(f"DELETE FROM meta.outputs WHERE paper = {text(paper)}")


def record(db: DuckDBPyConnection, paper: str, written: list[Path], out: Path) -> None:
    taken = {file.lower(): output.paper for file, output in recorded(db).items()}
    files = {path.relative_to(out).as_posix(): path for path in written}
    for file in files:
        if other := taken.get(file.lower()):
            raise ProjectError(f'The papers "{other}" and "{paper}" would both write out/{file}. Rename one.')
    meta.record(db, "outputs", [(paper, file, sha256_of(path)) for file, path in files.items()])


def faults(outputs: dict[str, Output], paper: str, out: Path) -> list[str]:
    """What has happened to a paper's files since they were written."""
    found = {file: sha256_of(out / file) for file, output in outputs.items() if output.paper == paper}
    return [
        f"out/{file} {'was altered' if sha256 else 'is missing'}"
        for file, sha256 in found.items()
        if sha256 != outputs[file].sha256
    ]
