"""A real example in every format, with a title and labels that look like markup, templates and formulas."""

import re
import shutil
import subprocess
import zipfile
from collections import Counter

import docx
import pandas as pd
import pytest
from lxml import html
from python_calamine import CalamineWorkbook

from fishhouse import examples
from tests.projects import run_project

TITLE = "<b>& {{ 7 * 7 }} $x$ *a*_b_ =1+1"
SPECIES, EAST, WEST = "*a*_b_ $x$", "=1+1", "<b>& {{ 7 * 7 }}"
DECIMAL = re.compile(r"−?\d[\d,]*[.,]\d+")

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("real_formats")
    examples.write_files("proxy_discards", folder)
    toml = examples.project_text("proxy_discards").partition("[papers")[0]
    for old, new in {"'East'": f"'{EAST}'", "'West'": f"'{WEST}'", '"gray triggerfish"': f'"{SPECIES}"'}.items():
        assert old in toml
        toml = toml.replace(old, new)
    for path in (folder / "data").glob("*.csv"):
        rows = pd.read_csv(path, dtype=str, keep_default_na=False).query("YEAR <= '2013'")
        rows.replace("gray triggerfish", SPECIES).to_csv(path, index=False)
    paper = f'title = "{TITLE}"\nanalyses = ["headboat_discards"]\nformats = ["pdf", "docx", "html"]'
    run_project(folder, f"{toml}[papers.paper]\n{paper}")
    return folder / "out"


@pytest.fixture(scope="module")
def texts(out):
    """The words of each format."""
    page = html.parse(out / "paper.html").find("body")
    for cell in page.iter("td", "th"):
        cell.tail = " "
    paragraphs = docx.Document(out / "paper.docx").element.xpath("//w:p")
    found = {
        "pdf": subprocess.check_output(["pdftotext", "-raw", out / "paper.pdf", "-"], encoding="utf-8"),
        "docx": " ".join("".join(paragraph.xpath(".//w:t/text()")) for paragraph in paragraphs),
        "html": page.text_content(),
    }
    return {name: " ".join(text.split()) for name, text in found.items()}


def test_every_format_has_the_same_numbers(texts):
    numbers = {name: Counter(DECIMAL.findall(text)) for name, text in texts.items()}
    assert numbers["html"].total() > 500
    assert numbers["pdf"] == numbers["html"] == numbers["docx"]


@pytest.mark.parametrize("format_", ["pdf", "docx", "html"])
def test_the_title_and_labels_stay_text(texts, format_):
    for words in (TITLE, f"Discards of {SPECIES} by", EAST, f"{WEST} 1986"):
        assert words in texts[format_]


def test_labels_stay_text_in_the_workbook(out):
    book = CalamineWorkbook.from_path(out / "paper_tables.xlsx")
    assert {EAST, WEST} <= {cell for row in book.get_sheet_by_name("Table 2").to_python() for cell in row}
    with zipfile.ZipFile(out / "paper_tables.xlsx") as parts:
        assert not any(b"<f>" in parts.read(name) for name in parts.namelist())
