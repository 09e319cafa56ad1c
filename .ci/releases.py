"""Holds today's code to each release: that release builds its own examples, and we open and refresh what it wrote.

Every table that it offered must read the same before the refresh, and hold the same rows after it.
"""

import io
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path

import duckdb
import pandas as pd

import fishhouse
from fishhouse.common.quoting import identifier

RELEASES = ["a0c22af"]
ROOT = Path(__file__).resolve().parents[1]


def check_out(commit: str, folder: Path) -> None:
    """As a folder that Python can import it from."""
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    for name in ("sql", "etl", "analysis", "reports", "examples"):
        (folder / name).rename(folder / "fishhouse" / name)


def build_examples(code: Path, project: Path) -> None:
    def released(*arguments: str | Path) -> None:
        environment = os.environ | {"PYTHONPATH": str(code)}
        subprocess.run([sys.executable, "-m", "fishhouse", *arguments], cwd=code, env=environment, check=True)

    released("init", project, "--example", "all")
    file = project / "fishhouse.toml"
    toml = re.sub(r"(?m)^formats = .*\n", "", file.read_text(encoding="utf-8"))
    file.write_text(re.sub(r"(?m)^\[papers\.\w+\]$", '\\g<0>\nformats = ["html"]', toml), encoding="utf-8")
    released("run", "--quiet", "--no-papers", "--project", project)


def public_tables(code: Path, project: Path) -> Iterator[str]:
    declared = tomllib.loads((project / "fishhouse.toml").read_text(encoding="utf-8"))
    yield from (identifier("staging", source) for source in declared["sources"])
    for name, analysis in declared["analyses"].items():
        dictionary = code / "fishhouse" / "sql" / analysis["method"] / "dictionary.toml"
        results = tomllib.loads(dictionary.read_text(encoding="utf-8"))["results"]
        yield from (identifier(name, table) for table in (*results, "exclusions"))


def differences(project: Path, tables: dict[str, pd.DataFrame]) -> Iterator[str]:
    for table, then in tables.items():
        now = fishhouse.Project(project).sql(f"SELECT {', '.join(map(identifier, then))} FROM {table} ORDER BY ALL")
        for column in now.select_dtypes("datetime").columns.difference(then.select_dtypes("datetime").columns):
            now[column] = now[column].dt.strftime("%Y-%m-%d")  # a table's dates were text in the first release
        try:
            pd.testing.assert_frame_equal(now, then, rtol=1e-6, atol=1e-9)
        except AssertionError as error:
            yield f"{table}: {str(error)[:600]}"


def check(commit: str, scratch: Path) -> list[str]:
    code, project = scratch / "code", scratch / "project"
    check_out(commit, code)
    build_examples(code, project)
    with duckdb.connect(shutil.copy(project / "warehouse.duckdb", scratch), read_only=True) as db:
        tables = {table: db.execute(f"FROM {table} ORDER BY ALL").df() for table in public_tables(code, project)}
    faults = [f"As written, {fault}" for fault in differences(project, tables)]
    fishhouse.Project(project).run()
    faults += [f"Refreshed, {fault}" for fault in differences(project, tables)]
    print(f"{commit}: {len(tables)} tables, {len(faults)} differences")
    return faults


if __name__ == "__main__":
    for release in RELEASES:
        with tempfile.TemporaryDirectory() as folder:
            if found := check(release, Path(folder)):
                sys.exit("\n".join(found))
