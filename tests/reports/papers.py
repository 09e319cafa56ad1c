"""Papers about what a warehouse holds already, without a refresh."""

import tomllib

from fishhouse.reports.paper.settings import Paper
from fishhouse.reports.render.publish import write_paper
from tests.projects import paper_on, paper_text


def published(release, folder, *analyses, settings=""):
    """The words of the paper, whose files are left in the folder's out/."""
    paper = Paper(**tomllib.loads(paper_on(*analyses) + settings)["papers"]["paper"])
    write_paper(release, "paper", paper, folder, folder / "out")
    return paper_text(folder / "out/paper.html")
