import logging
import os

import pytest

import fishhouse
from fishhouse.common.errors import ProjectError
from fishhouse.config.folder import Folder
from fishhouse.refresh import preview
from tests.projects import paper_text

PROJECT = """
[sources.counts]
kind = "table"
files = "counts.csv"

[analyses.shown]
method = "series"
title = "Counts"
unit = "fish"
series.adults = "counts"

[papers.note]
title = "A note"
analyses = ["shown"]
formats = ["html"]
text.discussion = "discussion.md"
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("preview")
    (root / "fishhouse.toml").write_text(PROJECT)
    (root / "counts.csv").write_text("year,value\n2001,3\n2002,7\n")
    (root / "discussion.md").write_text("First thoughts.")
    fishhouse.Project(root).run()
    return Folder(root)


def test_a_preview_has_the_new_text_and_draws_and_changes_nothing_else(folder, monkeypatch):
    warehouse = folder.warehouse.read_bytes()
    monkeypatch.setattr("fishhouse.reports.document.figures._drawn", None)
    (folder.root / "discussion.md").write_text('It reached {{ value("shown.annual", "value", year=2002) }}.')
    preview.preview(folder, "note", once=True)
    assert "It reached 7." in paper_text(folder.out / "note.html")
    assert folder.warehouse.read_bytes() == warehouse
    with pytest.raises(ProjectError, match=r'no paper "nite". Did you mean "note"'):
        preview.preview(folder, "nite", once=True)


def test_watching_outlives_a_mistake_and_follows_each_save(folder, monkeypatch, caplog):
    saves = ["{{ nonsense }}", None, "Second thoughts."]

    def save(_):
        if not saves:
            raise KeyboardInterrupt
        if text := saves.pop(0):
            (path := folder.root / "discussion.md").write_text(text)
            os.utime(path, (len(saves), len(saves)))

    monkeypatch.setattr(preview, "sleep", save)
    with caplog.at_level(logging.INFO, "fishhouse"):
        preview.preview(folder, "note", once=False)
    assert caplog.text.count("discussion.md, line 1") == 1
    assert caplog.text.count("Wrote") == 2
    assert "Second thoughts." in paper_text(folder.out / "note.html")
