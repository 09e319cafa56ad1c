"""Builds discard_ratios. All of the arithmetic is in sql/discard_ratios."""

from itertools import pairwise

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.discard_ratios.cautions import warn_of_weaknesses
from fishhouse.analysis.methods.discard_ratios.cell_columns import bind_cells
from fishhouse.analysis.methods.discard_ratios.settings import Settings
from fishhouse.common.errors import DataError
from fishhouse.common.phrases import group_name

SIZE_LIMITS_LB = (0, 10, 30, 100, 300, 1_000, 3_000, 10_000, 30_000, 100_000)


def build(run: Run, settings: Settings) -> None:
    bind_cells(run, settings)
    run.bind(kept_all_from=_kept_all_from(run, settings))
    limits = sorted({*SIZE_LIMITS_LB, settings.size_split_lb or 0})
    run.write("size_classes", [{"above_lb": low, "up_to_lb": high} for low, high in pairwise([None, *limits, None])])
    run.require_rows("ratios", "observer" if settings.observer else "ratios")
    if settings.ratios:
        _refuse_repeated_ratios(run, settings)
    if settings.landings:
        run.require_rows("cell_landings", "landings")
    warn_of_weaknesses(run, settings)


def _kept_all_from(run: Run, settings: Settings) -> str:
    """Where the kept weight of all species is: in its "column", in the "records" of every species, or "nowhere"."""
    several = len(run.levels("input_observer", "species")) > 1 and "species" not in settings.by
    if not run.has_values("input_observer", "kept_all_lb"):
        if several:
            return "records"
        lack = (
            "The input observer has no kept_all_lb, and no records of other species to add up. Map that column, or "
            "give it every species' records and pick yours with the species setting (not with where or by)."
        )
    elif several and not run.has_values("input_observer", "haul_id"):
        lack = (
            "The input observer repeats kept_all_lb for each species, and has no haul_id to count it once by. Map "
            "haul_id under the source's columns key: to the trip's header, if each row is a species on a whole trip."
        )
    else:
        return "column"
    if settings.observer and settings.estimator == "kept_all":
        raise DataError(f'estimator = "kept_all" needs the kept weight of all species. {lack}')
    return "nowhere"


def _refuse_repeated_ratios(run: Run, settings: Settings) -> None:
    keys = run.frame("ratios")[[*settings.by, "year", *settings.cells]]
    if repeated := keys[keys.duplicated()].to_dict("records"):
        raise DataError(
            f"The input ratios has more than one ratio for {group_name(repeated[0])}. "
            "Add the column that tells them apart to cells or by, or keep one with where."
        )
