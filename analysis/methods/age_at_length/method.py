"""Builds age_at_length, which is all SQL, and says what a reader should know of its fish."""

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.age_at_length.settings import Settings
from fishhouse.analysis.screening.fish_checks import warn_of_mixed_length_types

MOST_BEYOND_BINS = 0.05


def build(run: Run, settings: Settings) -> None:
    bins = settings.bins
    run.bind(first_mm=bins.first_mm, width_mm=bins.width_mm, last_bin=bins.count - 1)
    run.require_rows("aged_fish", "fish")
    warn_of_mixed_length_types(run, ["fish"], within=run.by)
    for row in run.rows("doubts"):
        group = {column: row[column] for column in run.by}
        if row["beyond_bins"] > MOST_BEYOND_BINS:
            run.find("conditional_beyond_bins", group, most=row["beyond_bins"])
        for code, holds in {
            "conditional_fractional_ages": row["has_fractional_ages"],
            "conditional_raised_counts": row["has_raised_counts"],
            "conditional_one_age": row["has_one_age"],
        }.items():
            if holds:
                run.find(code, group)
