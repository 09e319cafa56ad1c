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
from tests.reports.confidentiality.fishery import ANALYSES, PAIR, TELLTALES, project_file, released

OWN_TABLE = """changes = true
[papers.paper.tables.own]
caption = "Landings."
query = "SELECT year, region, sum(weight_kg) AS kg FROM landings GROUP BY ALL"
"""


def publish(planted_folder, folder, min_vessels, formats):
    shutil.copytree(planted_folder, folder, dirs_exist_ok=True)
    toml = project_file(min_vessels=min_vessels) + paper_on(*ANALYSES, formats=formats) + OWN_TABLE
    (folder / "fishhouse.toml").write_text(toml)
    Project(folder).run()
    return paper_text(folder / "out/paper.html")


def cells_in(workbook):
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook))
    return " ".join(
        str(cell) for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python() for cell in row
    )


def exports(folder, min_vessels):
    with released(folder, min_vessels) as release:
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


def test_no_output_holds_a_thin_cell(planted_folder, tmp_path):
    text = publish(planted_folder, tmp_path, 3, ["html", "docx", "pdf"])
    word = Document(tmp_path / "out/paper.docx").element.xpath("//w:t/text() | //wp:docPr/@descr")
    workbook = cells_in((tmp_path / "out/paper_tables.xlsx").read_bytes())
    table = Project(tmp_path).export("comps", "csv", table="samples").decode()
    pdf = paper_text(tmp_path / "out/paper.pdf")
    assert "are withheld" in pdf
    for output in (text, pdf, " ".join(word), workbook, table.replace(",", " "), *exports(tmp_path, 3)):
        assert not secrets_in(re.sub(r",(?!\d{3}\b)", " ", output))
    assert "results that rest on fewer than 3 vessels or dealers are withheld" in text
    assert "results for 2007 are withheld, because an input is confidential then." in text
    with pytest.raises(DataError, match="Left out: 2007, withheld as confidential"):
        Project(tmp_path).export("total", "ss3")


def test_the_search_finds_every_value_when_the_rule_is_off(planted_folder):
    with released(planted_folder, 1) as release:
        frames = [release.results(name).table(table) for name in ANALYSES for table in release.results(name).tables]
    assert secrets_in(" ".join(frame.to_csv(sep=" ") for frame in frames)) >= set(TELLTALES)


@pytest.mark.filterwarnings("error")
def test_every_chapter_and_export_works_when_everything_is_withheld(planted_folder, tmp_path):
    text = publish(planted_folder, tmp_path, 100, ["html"])
    assert not re.search(r"\bnan\b|\bNone\b|<NA>", text)
    assert not any(map(secrets_in, [text, *exports(tmp_path, 100)]))
