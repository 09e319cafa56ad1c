"""Presets for known agency files. Each NAME.toml in this folder holds keys of a [sources.NAME] table."""

import tomllib
from pathlib import Path
from typing import Any

from fishhouse.common.errors import suggest

FOLDER = Path(__file__).parent
ADDED_TO = ("na", "may_lack", "extra")


def layout_names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def read_layout(name: str) -> dict[str, Any]:
    if name not in layout_names():
        raise ValueError(f'Unknown layout "{name}". {suggest(name, layout_names())}')
    return tomllib.loads((FOLDER / f"{name}.toml").read_text(encoding="utf-8"))


def with_layout(given: dict[str, Any]) -> dict[str, Any]:
    """A source's keys laid over those of its layout: tables merge by key, and the user's value wins."""
    preset = read_layout(given["layout"])
    if isinstance(given.get("columns"), dict):
        for name in given["columns"].keys() - preset.get("columns", {}).keys():
            preset.get("derive", {}).pop(name, None)  # the user reads from the file what the layout would compute
    merged = preset | given
    for key in preset.keys() & given.keys():
        if isinstance(preset[key], dict) and isinstance(given[key], dict):
            merged[key] = preset[key] | given[key]
        elif key in ADDED_TO:
            added = given[key] if isinstance(given[key], list) else [given[key]]
            merged[key] = preset[key] + [item for item in added if item not in preset[key]]
    return merged
