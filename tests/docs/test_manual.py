"""The manual is complete, and agrees with the code."""

import re
import tomllib
from typing import get_args

import pytest
from pydantic import BaseModel

from fishhouse.analysis.engine.dictionary import dictionary
from fishhouse.analysis.engine.registry import METHODS, settings_class
from tests.manual import DOCS, blocks, page

PAGES = [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]


def keys_of(annotation):
    """Every key of a settings class, and of the tables inside it."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return {key for name, field in annotation.model_fields.items() for key in (name, *keys_of(field.annotation))}
    return {key for argument in get_args(annotation) for key in keys_of(argument)}


@pytest.mark.parametrize("method", METHODS)
def test_every_setting_and_result_table_is_documented(method):
    words = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", page(f"methods/{method}")))))
    assert (keys_of(settings_class(method)) - {"method", "accept"} | set(dictionary(method).results)) - words == set()
    assert f"(docs/methods/{method}.md)" in PAGES[0].read_text(encoding="utf-8")


@pytest.mark.parametrize("method", METHODS)
def test_the_analyses_on_a_methods_page_are_valid(method):
    tables = [tomllib.loads(block).get("analyses", {}) for block in blocks(f"methods/{method}", "toml")]
    shown = [analysis for table in tables for analysis in table.values() if "method" in analysis]
    assert method in {settings_class(analysis["method"]).model_validate(analysis).method for analysis in shown}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_links_lead_somewhere(path):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", path.read_text(encoding="utf-8")):
        file, _, anchor = link.partition("#")
        target = path.parent / file if file else path
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            assert anchor in {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}, link
