"""Builds cpue_index. Filters, rates and scaling are in sql/cpue_index; the regressions are Python."""

from collections import defaultdict
from functools import partial

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.fitting.design import Codes, FitError
from fishhouse.analysis.methods.cpue_index import cautions
from fishhouse.analysis.methods.cpue_index.bindings import as_sql_text, bind_settings
from fishhouse.analysis.methods.cpue_index.fit_cautions import find_in_fits
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.analysis.methods.cpue_index.standardize import standardize
from fishhouse.analysis.methods.cpue_index.tables import group_tables
from fishhouse.common.errors import DataError
from fishhouse.common.phrases import in_group, listed
from fishhouse.common.progress import track

MOST_COUNTED = 10_000_000


def build(run: Run, settings: Settings) -> None:
    # SQL joins the groups to the tables that they do not lead, too.
    run.refuse_own_names([*settings.by, *settings.subset_by], run.dictionary.written.values())
    bind_settings(run, settings)
    _check_inputs(run, settings)
    find = cautions.finder(run, settings)
    if settings.subset:
        _subset(run, settings)
        cautions.find_species_without_coefficients(run, settings, find)
    else:
        run.write("trip_probabilities", [])
    run.require_rows("model_trips", "trips")
    cautions.find_lost_records(run, settings, find)
    _standardize(run, settings, find)
    cautions.find_gaps(run, settings, find)


def _check_inputs(run: Run, settings: Settings) -> None:
    if settings.catch and settings.species:
        run.require_value("catch", "species", settings.species)
    for entry in settings.group_factors:
        for column, value in entry.group.items():
            run.require_value("trips", column, as_sql_text(value))
    for factor in settings.model_columns:
        if not run.has_values("given_trips", factor) and factor != "hours":
            raise DataError(
                f"The column {factor} is blank on every trip. Map its header under the source's columns key, "
                "or take it out of the model."
            )
    if not run.has_values("screened_trips", "effort"):
        types = [row["trip_type"] for row in run.rows("untimed_types")]
        raise DataError(
            f"The effort, {settings.effort}, is blank on every trip. Map its columns under the source's columns key"
            + (f", or give the hours of the trip types {listed(types)} in trip_hours." if types else ".")
        )


def _subset(run: Run, settings: Settings) -> None:
    """Fit the Stephens-MacCall regressions. The threshold is then chosen in SQL."""
    from fishhouse.analysis.methods.cpue_index.subsetting import (  # scipy.sparse is slow to import
        associations,
        presence_of,
    )

    common = run.frame("common_species")
    caught = run.db.execute(f"FROM {run.relation('presence_matrix')}").df()  # too large to sort, and no need to
    probabilities, fits = [], []
    for group, trips in split(run.frame("subset_trips"), settings.subset_by):
        species = rows_of(common, group)["species_number"].to_numpy()
        _require_other_species(species, group)
        numbers = trips["trip_number"].to_numpy()
        try:
            presence = presence_of(numbers, species, *(caught[column].to_numpy() for column in caught))
            found = associations(presence, trips["is_positive"].to_numpy())
        except FitError as error:
            raise DataError(f"The Stephens-MacCall model{in_group(group)} {error}. Raise subset.min_share.") from error
        probabilities.append(pd.DataFrame({"trip_number": numbers, "probability": found.probability}))
        by_species = {"coefficient": found.coefficient, "se": found.se, "status": found.status}
        fits.append(pd.DataFrame({"species_number": species, **by_species}))
    run.write("trip_probabilities", _stacked(probabilities))
    run.write("species_fits", _stacked(fits))


def _require_other_species(species: Codes, group: Group) -> None:
    if not len(species):
        raise DataError(
            f"No other species is on min_share of the trips{in_group(group)}, so there is nothing to subset by. "
            "Give the catch of all species, lower subset.min_share, pool groups with subset.by, or remove subset."
        )


def _standardize(run: Run, settings: Settings, find: cautions.Find) -> None:
    candidates = run.frame("candidates")
    tables: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for group, trips in track(list(run.groups("model_trips")), "Fitting"):
        _check_numbers(trips, settings)
        cautions.find_stray_covariates(trips, settings, group, find)
        result = standardize(trips, list(rows_of(candidates, group)["factor"]), settings)
        find_in_fits(result, settings, partial(find, group=group))
        for name, rows in group_tables(result, trips, settings, run.random(*group.values())).items():
            tables[name].append(rows.assign(**group) if run.dictionary.written[name].leading else rows)
    for name, parts in tables.items():
        run.write(name, _stacked(parts))


def _check_numbers(trips: pd.DataFrame, settings: Settings) -> None:
    for name in settings.covariates:
        is_dated = pd.api.types.is_datetime64_any_dtype(trips[name])
        wrong = trips[name][is_dated | ~np.isfinite(pd.to_numeric(trips[name], errors="coerce").astype(float))]
        if len(wrong):
            raise DataError(
                f'covariates: {name} holds "{wrong.iloc[0]}", which is not a number. Make it one with the source\'s '
                "derive key, list it under the source's na key, or move the column to factors."
            )
    if settings.distribution != "delta":
        counts = (trips["cpue"] * trips["effort"]).to_numpy()
        if len(odd := counts[(np.abs(counts - counts.round()) > 1e-6) | (counts > MOST_COUNTED)]):
            raise DataError(
                f'distribution = "{settings.distribution}" needs whole counts up to {MOST_COUNTED:,}, but count gives '
                f"{odd[0]:g}. Give the fish counted, with the rest in effort; round count; or use the delta model."
            )


def _stacked(parts: list[pd.DataFrame]) -> pd.DataFrame:
    filled = [part for part in parts if len(part)]
    return pd.concat(filled, ignore_index=True) if filled else pd.DataFrame()
