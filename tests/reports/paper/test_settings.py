import subprocess
import sys

import pytest
from pydantic import ValidationError

from fishhouse.common.errors import ProjectError
from fishhouse.reports.paper.settings import Paper, file_stem


def test_settings_import_nothing_heavy():
    check = "import sys, fishhouse.reports.paper.settings; print({'pandas', 'matplotlib', 'jinja2'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", check], capture_output=True, text=True).stdout.strip() == "set()"


def test_ordinary_names_are_kept_and_others_are_made_safe_and_distinct():
    assert [file_stem(name) for name in ("survey_index", "gag-2024", "año 1")] == ["survey_index", "gag-2024", "año 1"]
    awkward = ["../up", "a/b", "a\\b", "a:b", "a_b ", "CON", "nul.txt", "", ".", "..", "-rf", "x" * 300, "x" * 301]
    stems = [file_stem(name) for name in awkward]
    assert len(set(stems)) == len(awkward)
    assert all(stem.replace("_", "").isalnum() and len(stem) < 60 for stem in stems)


def test_files_are_all_that_the_paper_reads(tmp_path):
    (tmp_path / "t").mkdir()
    names = ["d.md", "map.png", "t/paper.css", "t/toy.md.j2"]
    for name in [*names, "t/notes.txt"]:
        (tmp_path / name).touch()
    image = {"file": "map.png", "caption": "A map.", "alt": "A map"}
    paper = Paper(title="T", text={"discussion": "d.md"}, images={"map": image}, templates="t")
    assert paper.files("p", tmp_path) == [tmp_path / name for name in names]


@pytest.mark.parametrize(("file", "problem"), [("../beside.md", "outside the project"), ("lost.md", "no file")])
def test_a_file_must_be_in_the_project(tmp_path, file, problem):
    (tmp_path / "project").mkdir()
    (tmp_path / "beside.md").touch()
    with pytest.raises(ProjectError, match=rf"\[papers.p\] text.discussion: .*{problem}"):
        Paper(title="T", text={"discussion": file}).files("p", tmp_path / "project")


@pytest.mark.parametrize(
    ("settings", "problem"),
    [({}, "The paper is empty"), ({"analyses": ["a"], "replace": ["abstract"]}, "Nothing replaces the abstract")],
)
def test_settings_must_hang_together(settings, problem):
    with pytest.raises(ValidationError, match=problem):
        Paper(title="T", **settings)
