"""What a reader of recreational catch estimates should know."""

import pandas as pd

from fishhouse.analysis.engine.groups import Group, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.recreational_catch.filters import WHOLE_STRATA, filtered_columns
from fishhouse.analysis.methods.recreational_catch.settings import CAUTION_PSE, SPIKE_RATIO, UNRELIABLE_PSE, Settings
from fishhouse.common.concerns import Level

SLIGHT_PCT, MUCH_PCT = 1, 10
DRIVING_PCT = 25
MANY_INTERVIEWS = 20


def find_weaknesses(run: Run, settings: Settings) -> None:
    filtered = filtered_columns(run)
    _find_filtered_sample(run, filtered)
    _find_lost_records(run, is_filtered=bool(filtered))
    catchless = _find_faulty_waves(run)
    _find_missing_waves(run)
    estimates = run.frame("estimates")
    for group, years in split(estimates[estimates.scope == "group"], run.by):
        _find_unknown_totals(run, group, years[~years.year.isin(catchless)])
        _find_partial_totals(run, group, years)
        _find_imprecision(run, group, years)
    for group, drivers in run.groups("drivers"):
        _find_spikes(run, group, drivers)
    if settings.previous:
        _find_unlike_previous(run)


def _find_filtered_sample(run: Run, filtered: set[str]) -> None:
    """Every interview holding the species is the sign of a file that was cut down before it came to us."""
    evidence = f"SELECT * FROM {run.relation('strata')}"
    [(sampled,)] = run.db.execute(f"SELECT sum(interviews) FROM {run.relation('sampled_psus')}").fetchall()
    if cutting := sorted(filtered - WHOLE_STRATA):
        run.find("interviews_filtered", sign=f"They are filtered by {', '.join(cutting)}.", evidence=evidence)
    elif MANY_INTERVIEWS <= sampled == run.frame("waves").positive_interviews.sum():
        run.find("interviews_filtered", sign="Every interview caught the species.", evidence=evidence)


def _find_lost_records(run: Run, *, is_filtered: bool) -> None:
    """Catch is expected to lose its interviews where those were filtered."""
    counts = {row["reason"]: row["n"] for row in run.rows("excluded")}
    if n := counts.get("blank year", 0) + counts.get("blank interview identifier", 0):
        evidence = f"SELECT * FROM {run.relation('screened_intercepts')} WHERE trip_weight > 0 AND reason IS NOT NULL"
        run.find("interviews_unplaced", n=n, evidence=evidence)
    if not is_filtered and (n := len(run.frame("orphans"))):
        run.find("catch_without_interview", n=n, evidence=f"SELECT * FROM {run.relation('orphans')}")


def _find_faulty_waves(run: Run) -> set[int]:
    """Returns the years whose catch is missing. The shared checks find most, but not where the evidence is slight."""
    evidence = f"SELECT * FROM {run.relation('wave_faults')}"
    catchless = {(row["year"], row["wave"]) for row in run.rows("catchless_waves")}
    known_lost = {row["year"] for row in run.rows("unknown_years")}
    unknown = set(known_lost)
    for wave in run.rows("wave_faults"):
        year = wave["year"]
        if (year, wave["wave"]) in catchless and year not in known_lost:
            unknown.add(year)
            names = [f"wave {wave['wave']} of {year}" if wave["wave"] is not None else str(year)]
            run.find("wave_without_catch", years=[year], names=names, evidence=evidence)
        if wave["undesigned"]:
            run.find("interviews_without_design", years=[year], n=wave["undesigned"], evidence=evidence)
        if wave["split_psus"]:
            run.find("psu_in_two_strata", years=[year], n=wave["split_psus"], evidence=evidence)
    return unknown


def _find_missing_waves(run: Run) -> None:
    overall = f"SELECT domain_id FROM {run.relation('domains')} WHERE scope = 'overall'"
    missing = f"SELECT DISTINCT year, wave FROM {run.relation('gaps')} WHERE is_whole_wave AND domain_id IN ({overall})"
    for year, wave in run.db.execute(f"{missing} ORDER BY ALL").fetchall():
        run.find("missing_waves", years=[year], names=[f"wave {wave} of {year}"], evidence=missing)


def _find_unknown_totals(run: Run, group: Group, years: pd.DataFrame) -> None:
    for column, what in {"landings_n": "landings", "discards_n": "discards", "landings_kg": "landed weight"}.items():
        if len(unknown := years.year[years[column].isna()]) and run.has_values("input_catch", column):
            evidence = f"SELECT * FROM {run.relation('interviews')} WHERE has_species AND {column} IS NULL"
            run.find("interview_catch_unknown", group, unknown, what=what, evidence=evidence)


def _find_partial_totals(run: Run, group: Group, years: pd.DataFrame) -> None:
    for code, column, step in (
        ("unsampled_regions", "unsampled_pct", "gaps"),
        ("unweighed_landings", "unweighed_pct", "annual"),
    ):
        for year, pct in years.loc[years[column] >= SLIGHT_PCT, ["year", column]].itertuples(index=False):
            level: Level = "serious" if pct >= MUCH_PCT else "caveat"
            run.find(code, group, [year], level=level, most=pct, evidence=f"SELECT * FROM {run.relation(step)}")


def _find_imprecision(run: Run, group: Group, years: pd.DataFrame) -> None:
    pse = years[["landings_pse", "discards_pse"]].max(axis=1)
    if len(unreliable := years.year[pse > UNRELIABLE_PSE]):
        run.find("pse_above_50", group, unreliable)
    if len(doubtful := years.year[pse.between(CAUTION_PSE, UNRELIABLE_PSE, inclusive="right")]):
        run.find("pse_above_30", group, doubtful)
    for lone in years[years.single_psu_strata > 0].fillna({"single_psu_pct": 0}).itertuples():
        level: Level = "caveat" if lone.single_psu_pct >= MUCH_PCT else "note"
        run.find(
            "single_psu_strata", group, [lone.year], level=level, n=lone.single_psu_strata, most=lone.single_psu_pct
        )


def _find_spikes(run: Run, group: Group, drivers: pd.DataFrame) -> None:
    evidence = f"SELECT * FROM {run.relation('drivers')} WHERE spike_ratio >= {SPIKE_RATIO}"
    for (year, what), few in drivers[drivers.spike_ratio >= SPIKE_RATIO].groupby(["year", "measure"]):
        if few.share_pct.sum() >= DRIVING_PCT:
            run.find("spike_from_few_interviews", group, [year], what=what, evidence=evidence)


def _find_unlike_previous(run: Run) -> None:
    """No recalibration of the survey has moved a series tenfold, but thousands of fish, or tonnes, would."""
    compared = run.frame("comparison")
    changes = compared.groupby("measure").change_pct.median()
    if compared.empty:
        run.find("previous_catch_unlike", sign="It has no year or group in common with the estimates.")
    elif len(unlike := changes[(changes < -90) | (changes > 900)]):
        sign = f"In {', '.join(unlike.index)} it differs more than tenfold."
        run.find("previous_catch_unlike", sign=sign, evidence=f"SELECT * FROM {run.relation('comparison')}")
