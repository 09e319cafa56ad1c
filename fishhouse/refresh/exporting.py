"""Exports an analysis as the last refresh left it."""

from fishhouse.common.progress import log
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import read_project
from fishhouse.query.reading import reading
from fishhouse.refresh.plan import in_brief, make_plan
from fishhouse.reports.export.export import Options, export
from fishhouse.reports.kit.results import Release


def export_analysis(folder: Folder, analysis: str, options: Options) -> bytes:
    with reading(folder) as db:
        project = read_project(folder)
        results = Release(db, project.min_vessels).results(analysis)
        for step in make_plan(folder, project, db).stale:
            if step.thing == ("analysis", analysis):
                log.warning(f"{analysis} is out of date ({in_brief(step.reasons)}). To refresh it, use fishhouse run.")
        return export(results, options)
