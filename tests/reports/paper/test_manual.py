"""The examples of docs/papers.md, run on a real project."""

from PIL import Image

import fishhouse
from fishhouse.reports.paper.settings import OwnImage, OwnTable, Paper, Reference
from tests.examples.small import add_small_example
from tests.manual import blocks, page
from tests.projects import paper_text

MANUAL = page("papers")


def shown(language):
    return "\n".join(blocks("papers", language))


def test_every_setting_is_documented():
    keys = [key for model in (Paper, OwnTable, OwnImage, Reference) for key in model.model_fields]
    assert [key for key in keys if f"`{key}`" not in MANUAL] == []


def test_the_examples_work(tmp_path):
    add_small_example(tmp_path, "survey")
    with (tmp_path / "fishhouse.toml").open("a", encoding="utf-8") as file:
        file.write("\n" + shown("toml").replace('"pdf", "docx", ', ""))
    (tmp_path / "paper" / "templates").mkdir(parents=True, exist_ok=True)
    (tmp_path / "paper" / "discussion.md").write_text(shown("markdown"), encoding="utf-8")
    (tmp_path / "paper" / "templates" / "survey_index.md.j2").write_text(shown("jinja"), encoding="utf-8")
    Image.new("RGB", (400, 300), "grey").save(tmp_path / "paper" / "strata.png")
    project = fishhouse.Project(tmp_path)
    project.run("butterfish")

    fall = project.sql("FROM survey_weight.annual WHERE season = 'FALL'").set_index("year").value
    text = paper_text(tmp_path / "out" / "butterfish.html")
    assert f"was {fall[2024]:#.3g} kg per tow in 2024. It peaked in {fall.idxmax()} (Table 1; Figure 2)." in text
    assert "Stations were drawn afresh for each cruise, and catches of butterfish" in text
    assert "As Cochran (1977) shows" in text
    assert "SIMULATED DATA" in text
