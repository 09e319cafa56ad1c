"""Writing a paper in each of its formats, with a workbook of its tables and a folder of its figures."""

from contextlib import nullcontext
from pathlib import Path

from fishhouse.common.phrases import counted
from fishhouse.common.progress import log
from fishhouse.reports.document.figures import save_figures
from fishhouse.reports.kit.names import Naming, naming
from fishhouse.reports.kit.results import Release
from fishhouse.reports.paper.assemble import assemble
from fishhouse.reports.paper.sandbox import Templates
from fishhouse.reports.paper.settings import Paper, file_stem
from fishhouse.reports.render.to_html import write_html
from fishhouse.reports.render.to_pdf import Typesetter
from fishhouse.reports.render.to_workbook import write_workbook


def write_paper(release: Release, name: str, paper: Paper, folder: Path, out: Path) -> list[Path]:
    """Write a paper of the project in `folder` under `out`, and list every file written."""
    templates = Templates(name, paper, folder)
    stem = file_stem(name)
    paths = {format_: out / f"{stem}.{format_}" for format_ in paper.formats}
    figures, workbook = out / f"{stem}_figures", out / f"{stem}_tables.xlsx"
    out.mkdir(parents=True, exist_ok=True)
    with naming(Naming(paper.labels)), Typesetter() if "pdf" in paths else nullcontext() as typesetter:
        document = assemble(release, name, paper, templates)
        log.info(
            "Setting its %s and %s", counted(len(document.tables), "table"), counted(len(document.figures), "figure")
        )
        if typesetter:
            typesetter.start(document, templates, figures, paths["pdf"])
        pictures = save_figures(document.figures, figures)
        write_workbook(document, workbook)
        if "docx" in paths:
            from fishhouse.reports.render.to_word import write_word

            write_word(document, figures, paths["docx"])
        if typesetter and typesetter.finish() is None:
            del paths["pdf"]
            paths["html"] = out / f"{stem}.html"
    if "html" in paths:
        write_html(document, templates, figures, paths["html"])
    return [*paths.values(), workbook, *pictures]
