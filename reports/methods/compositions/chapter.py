"""The compositions' share of a paper: its exhibits, and the values that text.md.j2 quotes."""

from fishhouse.reports.kit.exhibits import Chapter, Figure, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.methods.compositions.figures import figures
from fishhouse.reports.methods.compositions.series import AGES, LENGTHS, all_series
from fishhouse.reports.methods.compositions.tables import tables


def chapter(results: Results) -> Chapter:
    series, declared = all_series(results), results.release.settings("source")
    exhibits: list[Table | Figure] = [*tables(results, series), *figures(results, series)]
    has_ages = bool(len(results.table("ages")))
    values = {
        "series": series,
        "by": results.by,
        "years": results.table("lengths").year,
        "regions": sorted(set(results.table("samples").region) - {"All", "Unknown"}),
        "has_ages": has_ages,
        "is_weighted": bool(results.settings.landings),
        "is_tip": any(declared[source].get("layout") == "tip" for source in results.sources),
        "lengths": LENGTHS,
        "ages": AGES,
        "shown": {exhibit.key for exhibit in exhibits},
    }
    return Chapter("Length and age compositions" if has_ages else "Length compositions", exhibits, values)
