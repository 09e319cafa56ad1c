"""Writing a paper in each of its formats, with a workbook of its tables, a folder of its figures and its provenance."""

from pathlib import Path

from fishhouse.common.phrases import counted
from fishhouse.common.progress import doing, log
from fishhouse.reports.document.figure_cache import pictures
from fishhouse.reports.kit.names import naming
from fishhouse.reports.kit.results import Release
from fishhouse.reports.paper.assemble import assemble, names_in
from fishhouse.reports.paper.sandbox import Templates
from fishhouse.reports.paper.settings import Paper, file_stem
from fishhouse.reports.render.press import pressing
from fishhouse.reports.render.to_html import html, provenance_html
from fishhouse.reports.render.to_pdf import start_pdf
from fishhouse.reports.render.to_workbook import write_workbook


def write_paper(release: Release, name: str, paper: Paper, folder: Path, out: Path) -> list[Path]:
    """Write a paper of the project in `folder` under `out`, and list every file written."""
    templates = Templates(name, paper, folder)
    stem = file_stem(name)
    paths = {format_: out / f"{stem}.{format_}" for format_ in paper.formats}
    figures, workbook, origin = out / f"{stem}_figures", out / f"{stem}_tables.xlsx", out / f"{stem}_provenance.html"
    out.mkdir(parents=True, exist_ok=True)
    with naming(names_in(release, paper)), pressing() as press:
        if "pdf" in paths:
            press.open()
        document = assemble(release, name, paper, templates)
        doing(f"Setting {counted(len(document.tables), 'table')} and {counted(len(document.figures), 'figure')}")
        if "pdf" in paths:
            start_pdf(press, document, templates, figures, paths["pdf"])
        drawn = dict(pictures(document.figures, _cache(folder, name)))
        for file, png in drawn.items():
            figures.mkdir(exist_ok=True)
            (figures / file).write_bytes(png)
        if "pdf" in paths and not press.release():
            del paths["pdf"]
            paths["html"] = out / f"{stem}.html"
        write_workbook(document, workbook)
        origin.write_text(provenance_html(document, templates), encoding="utf-8")
        if "docx" in paths:
            from fishhouse.reports.render.to_word import write_word

            write_word(document, figures, paths["docx"])
    if "html" in paths:
        paths["html"].write_text(html(document, templates, drawn, paged=False), encoding="utf-8")
    if document.reminder:
        log.info(document.reminder)
    return [*paths.values(), workbook, origin, *(figures / file for file in drawn)]


def write_preview(release: Release, name: str, paper: Paper, folder: Path, out: Path) -> Path:
    """Write only the HTML of a paper, and all at once, since a browser may be reading it."""
    templates = Templates(name, paper, folder)
    with naming(names_in(release, paper)):
        document = assemble(release, name, paper, templates)
        page = html(document, templates, dict(pictures(document.figures, _cache(folder, name))), paged=False)
    out.mkdir(parents=True, exist_ok=True)
    part = out / f".{file_stem(name)}.part"
    part.write_text(page, encoding="utf-8")
    return part.replace(out / f"{file_stem(name)}.html")


def _cache(folder: Path, name: str) -> Path:
    return folder / ".fishhouse" / "figures" / file_stem(name)
