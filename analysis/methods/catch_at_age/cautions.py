"""What a reader of catch at age should know."""

import json

import pandas as pd

from fishhouse.analysis.engine.groups import Group, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.catch_at_age.settings import Settings
from fishhouse.analysis.screening.fish_checks import warn_of_mixed_length_types
from fishhouse.common.concerns import Level
from fishhouse.common.quoting import text

SLIGHT_SHARE, NOTABLE_SHARE = 0.01, 0.1


def find_weaknesses(run: Run, settings: Settings) -> None:
    _find_unlike_inputs(run, settings)
    cells = run.frame("cell_samples")
    cells = cells[~cells.all_regions]
    for group, years in split(cells, run.by):
        _find_gaps_in_key(run, settings, group, years)
        if settings.growth:
            _find_gaps_in_curves(run, group, years)
    if settings.growth and (cells.beyond_curve > 0.9 * cells.fish).fillna(False).all():
        run.find("curve_below_all_fish")
    if isinstance(settings.growth, str) and settings.age_rounding == "nearest" and _has_offset(run, settings.growth):
        run.find("offset_ages_rounded_up")


def _find_unlike_inputs(run: Run, settings: Settings) -> None:
    warn_of_mixed_length_types(run, ["fish", "aged"], within=settings.key_by)
    [facts] = run.rows("length_and_age_checks")
    if facts["fractional_ages"]:
        run.find("key_ages_rounded_down", n=facts["fractional_ages"])
    if not 0.2 < facts["length_ratio"] < 5:
        run.find("aged_lengths_unlike")


def _find_gaps_in_key(run: Run, settings: Settings, group: Group, cells: pd.DataFrame) -> None:
    evidence = f"SELECT * FROM {run.relation('samples')} WHERE unassigned > 0"
    for code, fish in (("fish_without_key", cells.keyless), ("classes_without_ages", cells.unassigned - cells.keyless)):
        for year, share in zip(cells.year, fish / cells.fish, strict=True):
            level: Level = "serious" if share > NOTABLE_SHARE else "caveat" if share >= SLIGHT_SHARE else "note"
            if share > 1e-12:
                run.find(code, group, [year], level=level, most=100 * share, evidence=evidence)
    if len(thin := cells.year[cells.thinly_aged > NOTABLE_SHARE * cells.fish]):
        effect = "are too small" if settings.key == "classes" else "rest on the shape of the model"
        run.find("thinly_aged_classes", group, thin, effect=effect)


def _find_gaps_in_curves(run: Run, group: Group, cells: pd.DataFrame) -> None:
    if len(lacking := cells.year[cells.beyond_curve.isna()]):
        run.find("fish_without_curve", group, lacking)
    if len(beyond := cells[cells.beyond_curve > NOTABLE_SHARE * cells.fish]):
        run.find("fish_beyond_curve", group, beyond.year, most=(beyond.beyond_curve / beyond.fish).max())


def _has_offset(run: Run, analysis: str) -> bool:
    query = f"SELECT settings FROM meta.settings WHERE kind = 'analysis' AND lower(name) = lower({text(analysis)})"
    return any(json.loads(found).get("age_offset") not in (None, "0") for (found,) in run.db.execute(query).fetchall())
