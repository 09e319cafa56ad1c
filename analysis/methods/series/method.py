"""Builds series, which computes nothing: it puts the user's series where a paper can show them."""

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.series.settings import Settings


def build(run: Run, settings: Settings) -> None:
    run.require_rows("annual", "series")
    shown = set(run.frame("annual").name)
    for name in settings.series:
        if name not in shown:
            run.find("empty_series", names=[name])
