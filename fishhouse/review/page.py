"""Gathering the review from the warehouse, and writing it as one HTML file."""

import os
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from urllib.parse import quote

from duckdb import DuckDBPyConnection
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from fishhouse.common.errors import FishhouseError, ProjectError
from fishhouse.common.phrases import counted, listed
from fishhouse.common.progress import log
from fishhouse.config.folder import Folder
from fishhouse.query.public_tables import methods_of
from fishhouse.query.reading import reading, unmasked_path
from fishhouse.refresh import outputs
from fishhouse.refresh.status import last_refresh, status
from fishhouse.refresh.texts import describe_refresh
from fishhouse.review import plots
from fishhouse.review.estimates import review_analysis
from fishhouse.review.findings import review_findings
from fishhouse.review.rows import first_rows
from fishhouse.review.sources import review_source

_MARK = b'<meta name="generator" content="fishhouse review">'


def write_review(folder: Folder, output: str | os.PathLike[str] | None) -> Path:
    with reading(folder) as db:
        path = unmasked_path(folder, output or folder.root / "review.html")
        _require_room(path, is_named=bool(output))
        values = _gather(db, folder, path)
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(counted=counted, listed=listed)
    page = templates.get_template("page.html.j2").render(values | _since(folder), frame=plots)
    path.touch(mode=folder.warehouse.stat().st_mode & 0o666 | 0o200)  # it holds what the warehouse does
    path.write_text(page, encoding="utf-8", errors="replace")
    log.info(f"Wrote {path}. It is unmasked, so guard it like the extracts.")
    return path


def _require_room(path: Path, *, is_named: bool) -> None:
    if path.suffix.lower() not in (".html", ".htm") or path.is_dir():
        raise ProjectError(f"The review is a web page, so name a file that ends in .html, not {path.name}.")
    if not is_named and path.exists() and path.stat().st_size and _MARK not in path.read_bytes()[:1000]:
        raise ProjectError(f"{path} is not an earlier review. Move it, or name another file with --output.")


def _gather(db: DuckDBPyConnection, folder: Folder, page: Path) -> dict[str, Any]:
    if (refresh := last_refresh(db)) is None:
        raise ProjectError("The warehouse has not been refreshed yet. Use fishhouse run.")
    built = db.execute("SELECT kind, name, run FROM meta.builds ORDER BY run DESC, name").fetchall()
    methods = methods_of(db)
    sources = {name: review_source(db, name, run) for kind, name, run in built if kind == "source"}
    analyses = {name: review_analysis(db, name, methods[name], run) for kind, name, run in built if kind == "analysis"}
    products: dict[str, dict[str, str]] = {}
    for file, written in outputs.recorded(db).items():
        if "_figures/" not in file:
            products.setdefault(str(written.maker), {})[file] = _link(folder.out / file, page)
    work = f"SELECT kind, name, change, reason AS why FROM meta.changes WHERE run = {refresh['run']} ORDER BY rowid"
    return {
        "project": folder.root.name,
        "run": refresh["run"],
        "refresh": describe_refresh(refresh),
        "work": first_rows(db, work, 500),
        "sources": list(sources.values()),
        "analyses": sorted(analyses.values(), key=lambda one: (one.run != refresh["run"], -one.move)),
        "findings": review_findings(db, sources, analyses),
        "products": products,
    }


def _link(file: Path, page: Path) -> str:
    try:
        return "./" + quote(Path(os.path.relpath(file, page.parent)).as_posix(), errors="surrogateescape")
    except ValueError:  # on another drive
        return file.as_uri()


def _since(folder: Folder) -> dict[str, Any]:
    """What has happened since the refresh: a run that failed, and what is now out of date."""
    failure, failed_at, stale = "", "", []
    if folder.failure.is_file():
        failure = folder.failure.read_text(encoding="utf-8", errors="replace")
        failed_at = f"{datetime.fromtimestamp(folder.failure.stat().st_mtime, UTC):%Y-%m-%d %H:%M} UTC"
    try:
        stale = [f"{one['kind']} {one['name']}" for one in status(folder)["things"] if one["state"] != "current"]
    except FishhouseError:
        stale = ["the project file, which cannot be used as it is"]
    return {"failure": failure, "failed_at": failed_at, "stale": stale}
