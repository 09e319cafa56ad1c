"""Exports an analysis as the last refresh left it."""

from fishhouse.common.errors import ProjectError
from fishhouse.common.progress import log
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import read_project
from fishhouse.query.reading import reading
from fishhouse.refresh.plan import make_plan
from fishhouse.refresh.texts import in_brief
from fishhouse.reports.export.export import export
from fishhouse.reports.export.options import Options, by_level
from fishhouse.reports.kit.results import Release


def months_of(words: list[str]) -> float | dict[str, float]:
    """What --month says: one month, or one for each group."""
    given = by_level("--month", words)
    try:
        return float(given) if isinstance(given, str) else {level: float(month) for level, month in given.items()}
    except ValueError:
        raise ProjectError("--month takes a number, as in --month 10 or --month FALL=10.") from None


def export_analysis(folder: Folder, analysis: str, options: Options) -> bytes:
    with reading(folder) as db:
        project = read_project(folder)
        results = Release(db, project.min_vessels).results(analysis)
        for step in make_plan(folder, project, db).stale:
            if step.thing == ("analysis", analysis):
                log.warning(f"{analysis} is out of date ({in_brief(step.reasons)}). To refresh it, use fishhouse run.")
        return export(results, options)
