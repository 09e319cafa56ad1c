"""Everything that leaves the warehouse, searched for the values of cells of two vessels."""

import io
import re
import shutil

import pytest
from docx import Document
from python_calamine import CalamineWorkbook

from fishhouse import DataError, Project, ProjectError
from fishhouse.reports.export.export import export
from fishhouse.reports.export.options import Options
from tests.projects import paper_on, paper_text
from tests.reports.confidentiality.fishery import ANALYSES, PAIR, TELLTALES, project_file
from tests.reports.papers import published

OWN_TABLE = """changes = true
[papers.paper.tables.own]
caption = "Landings."
query = "SELECT year, region, sum(weight_kg) AS kg FROM landings GROUP BY ALL"
"""


def publish(release, folder, analyses=ANALYSES):
    return published(release, folder, *analyses, settings=OWN_TABLE)


def cells_in(workbook):
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook))
    return " ".join(
        str(cell) for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python() for cell in row
    )


def exports(release):
    for results in map(release.results, ANALYSES):
        yield cells_in(export(results, Options("xlsx")))
        for options in (Options("csv"), Options("ss3"), Options("ss3", missing="interpolate"), Options("bam")):
            try:
                yield export(results, options).decode()
            except (DataError, ProjectError) as error:
                assert re.search("No year of|gives no index|there is no value for", str(error))
                yield str(error)


def secrets_in(text):
    """The planted values and the vessels' names."""
    numbers = {round(float(found.replace(",", ""))) for found in re.findall(r"\b\d[\d,]*(?:\.\d+)?\b", text)}
    return numbers & set(TELLTALES) | {name for name in PAIR if name in text}


def assert_no_secret(*outputs):
    for output in outputs:
        assert not secrets_in(re.sub(r",(?!\d{3}\b)", " ", output))


def test_no_chapter_or_export_holds_a_thin_cell(planted, tmp_path):
    text = publish(planted, tmp_path)
    assert_no_secret(text, cells_in((tmp_path / "out/paper_tables.xlsx").read_bytes()), *exports(planted))
    assert "results that rest on fewer than 3 vessels or dealers are withheld" in text
    assert "results for 2007 are withheld, because an input is confidential then." in text


def test_no_format_that_a_project_writes_holds_a_thin_cell(planted_folder, tmp_path):
    """All formats are set from one document, so one chapter, the changes and an author's table stand for the rest."""
    project, out = Project(shutil.copytree(planted_folder, tmp_path, dirs_exist_ok=True)), tmp_path / "out"
    toml = project_file() + paper_on("proxy", formats=["html", "docx", "pdf"]) + OWN_TABLE
    (tmp_path / "fishhouse.toml").write_text(toml)
    project.run()
    word = " ".join(Document(out / "paper.docx").element.xpath("//w:t/text() | //wp:docPr/@descr"))
    papers = paper_text(out / "paper.html"), paper_text(out / "paper.pdf"), word
    assert all("are withheld" in paper for paper in papers)
    table = project.export("comps", "csv", table="samples").decode()
    assert_no_secret(*papers, cells_in((out / "paper_tables.xlsx").read_bytes()), table.replace(",", " "))
    with pytest.raises(DataError, match="Left out: 2007, withheld as confidential"):
        project.export("total", "ss3")


def test_the_search_finds_every_value_when_the_rule_is_off(release_of, planted_folder, tmp_path):
    release = release_of(planted_folder, 1)
    frames = [release.results(name).table(table) for name in ANALYSES for table in release.results(name).tables]
    assert secrets_in(" ".join(frame.to_csv(sep=" ") for frame in frames)) >= set(TELLTALES)
    assert secrets_in(publish(release, tmp_path, ["proxy"])) >= {73_739, 77_773, 78_787}


@pytest.mark.filterwarnings("error")
def test_every_chapter_and_export_works_when_everything_is_withheld(release_of, planted_folder, tmp_path):
    release = release_of(planted_folder, 100)
    text = publish(release, tmp_path)
    assert not re.search(r"\bnan\b|\bNone\b|<NA>", text)
    assert not any(map(secrets_in, [text, *exports(release)]))
