"""What an index's records give cause to say, before any model is fitted. findings.toml has the wording."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.analysis.screening.joins import find_left_out
from fishhouse.common.phrases import label
from fishhouse.etl.kinds import COLUMNS

FEW_POSITIVE_TRIPS = 5
MOST_CLASSES, MOST_WHOLE_CLASSES = 20, 60  # weeks of the year are classes still
NOTABLE_LOSS = 0.01
MEASURED = re.compile(r"depth|temp|sst|sal(in|$|_)|oxy|(^|_)(lat|lon)|dist|speed|dura|soak|length|weight|julian|hour")
CODED = re.compile(r"(^|_)(id|no|num|number|code)$|vessel|boat|captain|dealer|permit|port|station|site|area|grid|strat")
FAR_OUT = 5  # times the range of all the other values

Find = Callable[..., None]


def finder(run: Run, settings: Settings) -> Find:
    """Raises a finding in which the records go by their own name."""
    sample, samples = settings.sample_names(run.value("trips_kind") == "tows")
    return partial(run.find, sample=sample, samples=samples)


def find_lost_records(run: Run, settings: Settings, find: Find) -> None:
    if settings.trip_hours and (types := run.rows("untimed_types")):
        find("untimed_trip_type", names=[row["trip_type"] for row in types])
    for group, years in run.groups("uncounted"):
        counts = years.assign(unknown=years["uncounted_trips"], records_positive=years["positive_trips"])
        find_left_out(run, group, counts, run.value("sample"), "the species was caught but not counted")
    barren, evidence = run.frame("barren_levels"), f"FROM {run.relation('barren_levels')}"
    measured = _find_measurements(run, barren, find)
    for key, levels in split(barren, [*run.by, "factor"]):
        factor, group = key["factor"], {column: key[column] for column in run.by}
        if factor == "year":
            find("year_without_positives", group, levels["level"], evidence=evidence)
        elif factor not in measured:
            lost = {"names": levels["level"], "n": levels["trips"].sum()}
            find("level_without_positives", group, factor=factor, evidence=evidence, **lost)


def _find_measurements(run: Run, barren: pd.DataFrame, find: Find) -> list[str]:
    measured = []
    for key, levels in split(run.frame("factor_levels"), ["factor"]):
        if _looks_measured(factor := key["factor"], levels["level"].drop_duplicates()):
            lost, total = barren["trips"][barren["factor"] == factor].sum(), levels["trips"].sum()
            sizes = {"most": levels["level"].nunique(), "n": lost, "total": total}
            find(
                "measurement_as_factor",
                level="serious" if lost > NOTABLE_LOSS * total else None,
                factor=factor,
                **sizes,
            )
            measured.append(factor)
    return measured


def _looks_measured(factor: str, levels: pd.Series) -> bool:
    """Many values, all numbers, that are fractions, or are named as a measurement is, or are too many to be classes."""
    kind = COLUMNS[factor].type if factor in COLUMNS else ""
    if len(levels) <= MOST_CLASSES or kind not in ("", "number"):
        return False
    values = pd.to_numeric(levels, errors="coerce")
    if values.isna().any():
        return False
    if kind or (values % 1).any():
        return True
    return not CODED.search(factor) and (bool(MEASURED.search(factor)) or len(levels) > MOST_WHOLE_CLASSES)


def find_stray_covariates(trips: pd.DataFrame, settings: Settings, group: Group, find: Find) -> None:
    """A code for "not measured", such as -999, would set the slope by itself."""
    for name in settings.covariates:
        values = np.unique(trips[name].to_numpy(float))
        if len(values) < MOST_CLASSES // 2:
            continue
        reach = FAR_OUT * (values[-2] - values[1])
        if stray := [end for end, near in (values[:2], values[:-3:-1]) if abs(end - near) > reach]:
            n = np.isin(trips[name].to_numpy(float), stray).sum()
            find("stray_covariate", group, factor=name, names=map(label, stray), n=n)


def find_species_without_coefficients(run: Run, settings: Settings, find: Find) -> None:
    for group, species in split(run.frame("associations"), settings.subset_by):
        for status, rows in species[species["status"] != "estimated"].groupby("status"):
            find("species_without_coefficient", group, status=status, names=rows["species"])


def find_gaps(run: Run, settings: Settings, find: Find) -> None:
    """The shared screening tells of a year that has records, but none that can be used."""
    annual, received = run.frame("nominal_rates"), run.frame("received_years")
    for group, usable in run.groups("before_subsetting"):
        years, own = set(usable["year"]), rows_of(annual, group)
        if gaps := set(range(min(years), max(years))) - set(rows_of(received, group)["year"]):
            find("index_year_unsampled", group, gaps)
        if len(thin := own["year"][own["positive_trips"].between(1, FEW_POSITIVE_TRIPS - 1)]):
            find("few_positive_records", group, thin)
        if lost := years - set(own["year"]):
            find("year_lost_to_subsetting", group, lost)
    if settings.previous and not run.has_values("previous", "value"):
        find("previous_index_unmatched")
