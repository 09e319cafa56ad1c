"""One paper with hostile titles and labels, in every format, read back with other libraries than wrote it."""

import datetime
import re
import shutil
import subprocess
import zipfile
from types import SimpleNamespace
from unittest import TestCase

import docx
import pypdf
import pytest
from lxml import html
from PIL import Image
from python_calamine import CalamineWorkbook

from fishhouse.common.errors import FishhouseError
from fishhouse.reports.document.blocks import SIMULATED
from fishhouse.reports.render.press import pressing
from fishhouse.reports.render.publish import write_paper
from tests.reports.toy_papers import HASH, ToyRelease, annual, paper_of, results

TITLE = "<b>& {{ 7 * 7 }}"
LABEL = "=1+1 <i>$x$ *y*"
VALUES = [f"{1000.126 + 100 * n:,.2f}" for n in range(11)]
LONG = {
    "query": "SELECT range AS n, 'word ' || repeat('m', 200 * (range = 3)::INT) AS x FROM range(70)",
    "caption": "C",
}


WIDE = {
    "query": f"SELECT range AS year, {', '.join(f'123456 AS c{n}' for n in range(15))} FROM range(30)",
    "caption": "Wide.",
}
TABLE_SIZES = {"a": 44, "b": 18, "c": 18, "d": 18, "e": 40, "f": 12, "g": 45, "h": 18}


def write(folder, formats, **settings):
    release = ToyRelease(results(label=LABEL, frame=annual(withheld=2011), simulated=True))
    paper = paper_of(release, title=TITLE, formats=formats, date=datetime.date(2025, 8, 14), **settings)
    return write_paper(release, "paper", paper, folder, folder / "out")


@pytest.fixture(scope="module")
def out(tmp_path_factory, toy_method):
    folder = tmp_path_factory.mktemp("formats")
    written = write(folder, ["pdf", "docx", "html"], tables={"long": LONG, "wide": WIDE})
    assert sorted(written) == sorted(path for path in (folder / "out").rglob("*") if path.is_file())
    return folder / "out"


@pytest.fixture(scope="module")
def pdf(out):
    return pypdf.PdfReader(out / "paper.pdf")


@pytest.fixture(scope="module")
def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in pdf.pages]


def tags(element):
    element = element.get_object()
    if isinstance(element, dict):
        yield element
        for child in element.get("/K", []):
            yield from tags(child)


def test_the_pdf_has_the_text_the_numbers_and_its_true_page_count(pdf, pages):
    assert f"Example Author. 2025. {TITLE}. SEDAR00-DW-00." in pages[0]
    assert f"{len(pages)} pp." in pages[0]
    assert pdf.metadata.title == TITLE
    assert f"We indexed {LABEL} for" in pages[1]
    assert re.findall(r"\d,\d{3}\.\d\d", " ".join(pages)) == VALUES
    assert all(SIMULATED in page for page in pages)


def test_a_long_table_repeats_its_number_and_header(pages):
    [continued] = [page for page in pages if "Table 2 (continued)" in page]
    assert "N X" in continued
    assert "69 word" in continued


def test_the_pdf_is_accessible(pdf):
    root = pdf.trailer["/Root"]
    found = list(tags(root["/StructTreeRoot"]))
    assert root["/Lang"] == "en-US"
    assert {"Abstract", "Tables"} <= {entry.title for entry in pdf.outline if not isinstance(entry, list)}
    assert {tag["/A"]["/Scope"] for tag in found if tag.get("/S") == "/TH"} == {"/Row", "/Column"}
    alts = [tag["/Alt"] for tag in found if tag.get("/S") == "/Figure"]
    assert f"{LABEL} rises." in alts
    assert any(alt.startswith("y bar =") for alt in alts)


def test_the_pdf_holds_the_very_picture_of_the_figure_file(out, pdf, pages):
    [page] = [page for page, text in zip(pdf.pages, pages, strict=True) if "Figure 1. Trend" in text]
    with Image.open(out / "paper_figures" / "figure_01_trend.png") as saved:
        assert saved.tobytes() in [
            picture.image.tobytes() for picture in page.images if picture.image.size == saved.size
        ]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_no_word_of_the_pdf_passes_the_margin(out):
    boxes = html.fromstring(subprocess.check_output(["pdftotext", "-bbox", out / "paper.pdf", "-"]))
    for page in boxes.iter("page"):
        margin = 54 if float(page.get("width")) > 700 else 72
        assert max(float(word.get("xmax")) for word in page.iter("word")) <= float(page.get("width")) - margin + 1


def test_the_word_file_has_real_headings_captions_tables_and_orientation(out):
    file = docx.Document(out / "paper.docx")
    styled = [(paragraph.style.name, paragraph.text) for paragraph in file.paragraphs]
    assert {("Title", TITLE), ("Heading 1", "Methods"), ("Caption", f"Table 1. Index of {LABEL}.")} <= set(styled)
    assert [cell.text for cell in file.tables[0].columns[1].cells] == ["Estimate", LABEL, *VALUES, "*"]
    assert len(file.tables[0]._tbl.xpath(".//w:tblHeader")) == 2
    assert all(SIMULATED in part.header.paragraphs[0].text for part in file.sections)
    assert all((part.page_width > part.page_height) == (part.orientation == 1) for part in file.sections)
    assert 1 in [part.orientation for part in file.sections]
    assert f"{LABEL} rises." in file.element.xpath("//wp:docPr/@descr")
    fields = " ".join(file.element.xpath("//w:instrText/text()"))
    assert set(re.findall(r"REF (\w+)", fields)) <= set(file.element.xpath("//w:bookmarkStart/@w:name"))
    assert "SEQ Table" in fields


def test_the_html_stands_alone(out):
    page = html.parse(out / "paper.html")
    assert page.findtext(".//title") == page.xpath("string(//p[@class='title'])") == TITLE
    assert page.xpath("(//table)[1]/tbody/tr/td[1]/text()") == [*VALUES, "*"]
    assert LABEL in page.xpath("//th[@scope='col']/text()")
    assert all(image.get("src").startswith("data:") and image.get("alt") for image in page.iter("img"))
    assert not page.xpath("//script | //link | //i")
    assert {link[1:] for link in page.xpath("//a/@href")} <= set(page.xpath("//@id"))


def test_the_workbook_has_full_precision_and_no_formula(out):
    book = CalamineWorkbook.from_path(out / "paper_tables.xlsx")
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    assert [row[1] for row in sheets["Table 1"][3:6]] == [LABEL, 1000.126, pytest.approx(1100.126)]
    assert sheets["Table 1"][15] == [2011, "*", "*"]
    assert all(rows[1][0] == SIMULATED for rows in sheets.values())
    with zipfile.ZipFile(out / "paper_tables.xlsx") as parts:
        assert not any(b"<f>" in parts.read(name) for name in parts.namelist())


def with_own_cover(folder):
    """The settings of a paper whose cover asks for a picture from outside the project."""
    folder.joinpath("t").mkdir(parents=True)
    Image.new("RGB", (33, 44)).save(picture := folder.parent / "beside.png")
    cover = (
        f'{{% block cover %}}<p>Our {{{{ document.number }}}}</p><img alt="" src="{picture.as_uri()}">{{% endblock %}}'
    )
    (folder / "t" / "paper.html.j2").write_text(cover)
    return {"templates": "t", "omit": ["north.bins", "north.trend"]}


@pytest.fixture(scope="module")
def batch(tmp_path_factory, toy_method):
    """The files of several papers from one press, which is slow to start, and what was logged meanwhile."""
    folder, bare = tmp_path_factory.mktemp("batch"), ["north.annual", "north.bins", "north.trend"]
    short = {
        name: {"query": f"SELECT '{name} ' || range || '.' AS x FROM range({n})", "caption": name}
        for name, n in TABLE_SIZES.items()
    }
    with TestCase().assertLogs("fishhouse") as logged, pressing():
        return SimpleNamespace(
            other=write(folder / "other", ["pdf"], omit=bare),
            turning=write(folder / "turning", ["pdf"], tables={"wide": WIDE, "long": LONG}, omit=bare),
            covered=write(folder / "covered", ["pdf"], **with_own_cover(folder / "covered")),
            tables=write(folder / "tables", ["pdf"], tables=short, omit=["north.trend"]),
            again=write(folder / "again", ["pdf", "docx", "html"], tables={"long": LONG, "wide": WIDE}),
            log=logged.output,
        )


def test_the_same_paper_is_the_same_files_whatever_was_typeset_before_it(out, batch):
    assert "SEDAR00-DW-00" in pypdf.PdfReader(batch.other[0]).pages[0].extract_text()
    for path in batch.again:
        assert path.read_bytes() == (out / path.relative_to(batch.again[0].parent)).read_bytes(), path.name


def test_the_page_turns_back_after_a_landscape_table(batch):
    [turned] = [page.extract_text() for page in pypdf.PdfReader(batch.turning[0]).pages if page.mediabox.width > 700]
    assert "Tables" in turned
    assert "Wide." in turned
    assert "word" not in turned


def test_a_template_changes_the_cover_but_fetches_nothing(batch):
    first = pypdf.PdfReader(batch.covered[0]).pages[0]
    assert "Our SEDAR00-DW-00" in first.extract_text()
    assert (33, 44) not in [found.image.size for found in first.images]
    assert "beside.png, which is left out" in " ".join(batch.log)


def with_weasyprint(source, folder, monkeypatch):
    (folder / "weasyprint.py").write_text(source)
    monkeypatch.setenv("PYTHONPATH", str(folder))


def test_without_pango_the_html_is_written_and_the_fix_is_told(tmp_path, monkeypatch, caplog):
    with_weasyprint("print('noise'); raise OSError(\"cannot load library 'libpango-1.0-0'\")", tmp_path, monkeypatch)
    written = write(tmp_path, ["pdf"], omit=["north.trend"])
    assert [path.name for path in written] == ["paper.html", "paper_tables.xlsx", "paper_provenance.html"]
    assert all(command in caplog.text for command in ("apt-get install libpango", "brew install pango", "pacman -S"))


def test_another_failure_of_weasyprint_is_a_plain_error(tmp_path, monkeypatch):
    with_weasyprint("raise MemoryError('out of room')", tmp_path, monkeypatch)
    with pytest.raises(FishhouseError, match="could not write the PDF: MemoryError: out of room"):
        write(tmp_path, ["pdf"], omit=["north.trend"])


def test_provenance_is_a_page_beside_the_paper(out):
    page = html.parse(out / "paper_provenance.html")
    assert HASH in page.xpath("//td/text()")
    assert TITLE in page.findtext(".//title")
    assert not page.xpath("//script | //link | //b[contains(., '7')]")


def test_a_short_table_stays_whole_and_a_long_one_fills_the_page_that_it_starts_on(batch):
    pages = [page.extract_text() for page in pypdf.PdfReader(batch.tables[0]).pages]
    for name, n in TABLE_SIZES.items():
        assert n > 18 or any(f"{name} 0." in page and f"{name} {n - 1}." in page for page in pages)
    assert min(page.count("\n") for page in pages[1:-1]) >= 24
