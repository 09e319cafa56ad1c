"""An author may have copied any method's text from the first release as an override. It must still render."""

import subprocess
from pathlib import Path

import pytest

from fishhouse.config.folder import Folder
from fishhouse.config.project_file import read_project
from fishhouse.reports.document.blocks import spans
from fishhouse.reports.kit.names import naming
from fishhouse.reports.paper.assemble import assemble, names_in
from fishhouse.reports.paper.sandbox import Templates
from fishhouse.reports.paper.settings import Paper

METHODS = {
    "survey": ["survey_index", "survey_mortality"],
    "headboat": ["cpue_index"],
    "compositions": ["compositions"],
    "catch_at_age": ["growth", "catch_at_age"],
    "proxy_discards": ["proxy_discards"],
    "butterfish": ["discard_ratios", "total_catch", "series", "index_method", "delay_difference"],
}
MARK = "This is the override."


def released_text(method):
    command = ["git", "-C", Path(__file__).parent, "show", f"a0c22af:reports/{method}/text.md.j2"]
    try:
        return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("needs the repository's history")


@pytest.mark.parametrize("example", METHODS)
def test_released_texts_render_as_overrides(example, built, tmp_path):
    (tmp_path / "old").mkdir()
    for method in METHODS[example]:
        text = released_text(method).replace("{% block results %}", f"{{% block results %}}\n{MARK}\n\n")
        (tmp_path / "old" / f"{method}.md.j2").write_text(text, encoding="utf-8")
    folder, release = built(example)
    by_method = {settings.method: name for name, settings in read_project(Folder(folder)).analyses.items()}
    analyses = [by_method[method] for method in METHODS[example]]
    paper = Paper(title="Old", analyses=analyses, templates="old", omit=[f"{analyses[0]}.exclusions"])
    with naming(names_in(release, paper)):
        document = assemble(release, "old", paper, Templates("old", paper, tmp_path))
    assert sum(span.text == MARK for span in spans(document.body)) == len(analyses)
