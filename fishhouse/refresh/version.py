"""Fishhouse's version, as a refresh judges it."""

import hashlib
from functools import cache
from pathlib import Path

import fishhouse.analysis
import fishhouse.etl
import fishhouse.reports
import fishhouse.sql

RELEASE = "0.1.0"

_CODE = {".css", ".csv", ".j2", ".md", ".mplstyle", ".py", ".sql", ".toml"}


@cache
def version() -> str:
    """The release, then a digest of all that makes results: they go stale when the code changes, released or not."""
    digest = hashlib.sha256()
    packages = (fishhouse.sql, fishhouse.etl, fishhouse.analysis, fishhouse.reports)
    own = [Path(__file__).parents[1] / name for name in ("common", "config", "refresh")]
    for root in [*(Path(package.__path__[0]) for package in packages), *own]:
        for name in sorted(path.relative_to(root).as_posix() for path in root.rglob("*") if path.suffix in _CODE):
            digest.update(name.encode() + b"\0" + (root / name).read_bytes().replace(b"\r\n", b"\n") + b"\0")
    return f"{RELEASE}+{digest.hexdigest()[:12]}"
