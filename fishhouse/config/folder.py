"""Where things are in a project's folder."""

import os
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Folder:
    root: Path

    @classmethod
    def at(cls, path: str | os.PathLike[str]) -> "Folder":
        """The project in a folder, or that of a project file."""
        root = Path(os.path.expanduser(path)).absolute()  # noqa: PTH111 (Path.expanduser fails on a name like ~old)
        return cls((root.parent if root.name == "fishhouse.toml" else root).resolve())

    @property
    def project_file(self) -> Path:
        return self.root / "fishhouse.toml"

    @property
    def warehouse(self) -> Path:
        """Resolved, so that a refresh replaces the file behind a link and not the link."""
        return (self.root / "warehouse.duckdb").resolve()

    @property
    def out(self) -> Path:
        return self.root / "out"

    @property
    def private(self) -> Path:
        """Fishhouse's own files: the lock, the prompt's history, a refresh's work, and what that replaced."""
        return self.root / ".fishhouse"

    @property
    def work(self) -> Path:
        return self.private / "work"

    @property
    def previous(self) -> Path:
        """The warehouse from before the last refresh, and the files of out/ that it replaced or removed."""
        return self.private / "previous"

    @property
    def previews(self) -> Path:
        """The SHA-256 of each paper's last preview."""
        return self.private / "previews"

    @property
    def failure(self) -> Path:
        """Why the last run failed, if it did."""
        return self.private / "failure.txt"
