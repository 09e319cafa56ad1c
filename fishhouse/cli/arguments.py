"""Arguments that several commands take. Windows leaves * and ~ to the program, and only a path is expanded."""

import glob
import os
from pathlib import Path
from typing import Annotated

from typer import Option


def at_home(path: Path | None) -> Path | None:
    return path and Path(os.path.expanduser(path))  # noqa: PTH111 (Path.expanduser fails on a name like ~old)


def expanded(patterns: list[Path]) -> list[Path]:
    """The files that some arguments name. One that matches nothing stays, to be reported as missing."""
    paths = [at_home(pattern) or pattern for pattern in patterns]
    found = ([path] if path.exists() else sorted(map(Path, glob.glob(str(path)))) or [path] for path in paths)  # noqa: PTH207
    return [path for matches in found for path in matches]


HERE = Path()
ProjectOption = Annotated[
    Path, Option("--project", metavar="DIR", help="The project's folder, if not this one.", show_default=False)
]
OutputOption = Annotated[
    Path | None, Option("--output", metavar="FILE", callback=at_home, help="Save it in this file.")
]
