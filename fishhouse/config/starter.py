"""Starting a project, or adding to one, from examples or from the user's own files. No file is ever overwritten."""

import filecmp
import shutil
import tempfile
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from fishhouse import examples
from fishhouse.analysis.engine.inputs import Catalog
from fishhouse.analysis.engine.registry import settings_class
from fishhouse.analysis.execute import run_analysis
from fishhouse.common.errors import FishhouseError, ProjectError, suggest
from fishhouse.common.formats import table
from fishhouse.common.progress import log
from fishhouse.common.saved_text import append_text, read_toml
from fishhouse.config.folder import Folder
from fishhouse.config.schema import SCHEMA_LINE, write_schema
from fishhouse.etl.drafting.project import draft_project

OPENING = f"""{SCHEMA_LINE}
[refresh]  # a run stops, and changes nothing, if new data go beyond these
max_rows_lost_pct = 10
max_revision_pct = 25
"""


def list_examples() -> str:
    return "The examples are:\n" + table(("name", "what it shows"), list(examples.descriptions().items()))


def add_examples(folder: Folder, names: Sequence[str]) -> None:
    """Add the examples that the project does not have yet."""
    known = examples.descriptions()
    for name in names:
        if name not in (*known, "all"):
            raise ProjectError(f'There is no example "{name}". {suggest(name, [*known, "all"])}')
    for name in known if "all" in names else dict.fromkeys(names):
        text = examples.project_text(name)
        if _headings(tomllib.loads(text)) <= _declared(folder) and folder.project_file.exists():
            log.info(f"The project already has the example {name}.")
            continue
        _require_room(folder, text)
        with tempfile.TemporaryDirectory() as scratch:
            examples.write_files(name, Path(scratch))
            _copy_new_files(Path(scratch), folder.root)
        _add(folder, text)
        log.info(f"Added the example {name}: {known[name]}")
    log.info(f'Build it with: fishhouse run --project "{folder.root}"')


def add_drafted_sources(folder: Folder, files: Sequence[Path]) -> None:
    for path in files:
        if not path.is_file():
            raise ProjectError(f"There is no file {path}. Name each extract, as in --from data/*.csv.")
    taken = {heading[1:-1].partition(".")[2] for heading in _declared(folder)}
    taken |= {path.stem.lower() for path in folder.root.glob("sql/*.[sS][qQ][lL]")}
    _add(folder, draft_project([path.absolute() for path in files], folder.root, taken, _try_analysis))
    log.info(f"Drafted {folder.project_file}. Confirm each line that is marked GUESS.")
    log.info(f'Then build it with: fishhouse run --project "{folder.root}"')


def _try_analysis(db: DuckDBPyConnection, name: str, keys: dict[str, Any], sources: dict[str, str]) -> None:
    settings = settings_class(keys["method"]).model_validate(keys)
    try:
        run_analysis(db, name, settings, Catalog(sources=sources, analyses={name: settings.method}, views=set()))
    except FishhouseError:
        db.execute("ROLLBACK")
        raise


def _add(folder: Folder, text: str) -> None:
    """A new project file starts with its guard, and with a schema for editors."""
    folder.root.mkdir(parents=True, exist_ok=True)
    if not folder.project_file.exists():
        write_schema(folder)
        text = f"{OPENING}\n{text}"
    append_text(folder.project_file, text)


def _headings(tables: dict[str, object]) -> set[str]:
    return {
        f"[{section}.{name.lower()}]" for section, named in tables.items() if isinstance(named, dict) for name in named
    }


def _declared(folder: Folder) -> set[str]:
    return _headings(read_toml(folder.project_file)) if folder.project_file.exists() else set()


def _require_room(folder: Folder, text: str) -> None:
    if taken := sorted(_headings(tomllib.loads(text)) & _declared(folder)):
        raise ProjectError(
            f"{folder.project_file} already has {', '.join(taken)}. Rename yours, or use another folder."
        )


def _copy_new_files(source: Path, root: Path) -> None:
    files = {path: root / path.relative_to(source) for path in sorted(source.rglob("*")) if path.is_file()}
    for path, target in files.items():
        if target.is_symlink() or (target.exists() and not filecmp.cmp(path, target, shallow=False)):
            raise ProjectError(f"{target} exists, and the example has another file of that name. Use another folder.")
    root.mkdir(parents=True, exist_ok=True)
    for path, target in files.items():
        if not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, target)
