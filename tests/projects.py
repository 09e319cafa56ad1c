"""Small projects for tests: write some files and a project file, run it, and query the result."""

import subprocess
import textwrap
from pathlib import Path

import pandas as pd
import pytest

import fishhouse

SHARED = Path(__file__).resolve().parents[2] / "shared"
needs_shared_data = pytest.mark.skipif(not (SHARED / "data").is_dir(), reason="the agency files are not beside us")


def write_project(folder, toml, **files):
    """Each keyword becomes NAME.csv, from text or a DataFrame."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "fishhouse.toml").write_text(textwrap.dedent(toml), encoding="utf-8")
    for name, content in files.items():
        csv = content.to_csv(index=False) if isinstance(content, pd.DataFrame) else textwrap.dedent(content).lstrip()
        (folder / f"{name}.csv").write_text(csv, encoding="utf-8")
    return fishhouse.Project(folder)


def run_project(folder, toml, **files):
    project = write_project(folder, toml, **files)
    project.run()
    return project


def sources(**kinds):
    """The [sources] tables for files named after them: sources(tows="tows", catch="tow_catch")."""
    return "".join(f'[sources.{name}]\nkind = "{kind}"\nfiles = "{name}.csv"\n' for name, kind in kinds.items())


def paper_on(*analyses, formats=("html",)):
    """A [papers] table that writes out/paper.html, which is far quicker to make than a PDF."""
    settings = f"analyses = {list(analyses)}\nformats = {list(formats)}"
    return f'\n[papers.paper]\ntitle = "A test"\nauthors = ["Example Author"]\nnumber = "SEDAR00-DW-00"\n{settings}\n'


def paper_text(path):
    """The words of an HTML or PDF paper, on one line."""
    if path.suffix == ".pdf":
        return " ".join(subprocess.run(["pdftotext", path, "-"], capture_output=True, text=True).stdout.split())
    from lxml import html

    page = html.parse(path)
    for equation in page.xpath("//img[@class='equation']"):
        equation.text = equation.attrib.pop("alt")
    for cell in page.xpath("//td | //th"):
        cell.tail = f" {cell.tail or ''}"
    return " ".join(" ".join([page.find("body").text_content(), *page.xpath("//img/@alt")]).split())


def exclusions(project, analysis):
    """{(input, reason): n}"""
    return {(row.input, row.reason): row.n for row in project.sql(f'FROM "{analysis}".exclusions').itertuples()}


def warnings(project, analysis):
    return "\n".join(project.sql(f'FROM "{analysis}".warnings').message)


def findings(project, analysis):
    """{code: its row of the table warnings}. Of several with one code, the first."""
    return {row.code: row for row in reversed(list(project.sql(f'FROM "{analysis}".warnings').itertuples()))}
