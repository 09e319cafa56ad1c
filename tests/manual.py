"""Reading the manual, so that tests can run what it shows."""

import re
from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"
SURFACE = Path(__file__).with_name("public_surface.txt")


def page(name):
    return (DOCS / f"{name}.md").read_text(encoding="utf-8")


def blocks(name, language):
    """The code blocks of one language on a page."""
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page(name))


def pinned_surface():
    """The lines of public_surface.txt."""
    return set(SURFACE.read_text(encoding="utf-8").splitlines())


def grouping(settings):
    """The user's own columns that lead an analysis's result tables."""
    return {column for key in ("by", "cells", "key_by") for column in settings.get(key, [])}
