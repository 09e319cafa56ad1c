"""What a reader of a standardized index should be warned of.

A level of any factor but year may be one vessel, captain or port, so papers never name or count such levels. Nor do
they name the years in which no trip or every trip was positive: the index table shows that, unless it is confidential.
"""

import numpy as np

from fishhouse.analysis.engine.groups import Group, rows_of, split
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.cpue_index.models import Model, Term, formula
from fishhouse.analysis.methods.cpue_index.selection import ALIASED, ENTERED, WOULD_ENTER
from fishhouse.analysis.methods.cpue_index.settings import Settings
from fishhouse.analysis.methods.cpue_index.standardize import Part, Standardized
from fishhouse.analysis.methods.cpue_index.year_means import confounded_with_year, cut_off_years
from fishhouse.common.phrases import counted, in_group, listed, year_ranges

FIRTH = 'the setting penalty = "firth" keeps every level finite.'
FEW_POSITIVE_TRIPS = 5
MODEL_NAMES = {"binomial": "proportion positive model", "positive": "positive catch rate model"}


def warn_of_lost_records(run: Run, settings: Settings) -> None:
    if settings.trip_hours and (types := run.rows("untimed_types")):
        names = listed(row["trip_type"] for row in types)
        run.warn(f"Some trips of type {names} have no hours, and were excluded. Check trip_hours and its days columns.")
    for key, levels in split(run.frame("barren_levels"), [*run.by, "factor"]):
        factor, where = key["factor"], in_group({column: key[column] for column in run.by})
        if factor == "year":
            run.warn(
                f"No trip was positive in {year_ranges(levels['level'])}{where}, so there is no index then.",
                public=f"There is no index in any year with no positive trip{where}.",
            )
        else:
            run.warn(
                f"No trip was positive for {factor} {listed(levels['level'])}{where}, which excludes "
                f"{counted(levels['trips'].sum(), 'trip')}.",
                public=f"Any level of {factor} with no positive trip{where} was excluded.",
            )


def warn_of_subsetting(run: Run, settings: Settings) -> None:
    effects = {
        "never with the target": "never caught with the target. Such a species' trips have a probability of 0",
        "always with the target": "never caught without the target. Such a species' trips have a probability of 1",
    }
    for group, species in split(run.frame("associations"), settings.subset_by):
        for status, rows in species[species["status"] != "estimated"].groupby("status"):
            what = effects.get(status, "aliased with other species, or separating in combination with them")
            said = f"in the Stephens-MacCall model{in_group(group)}, as {what}."
            run.warn(
                f"There is no coefficient for {listed(rows['species'])} {said}",
                public=f"There is no coefficient for {len(rows)} species {said}",
            )


def warn_of_gaps(run: Run, settings: Settings) -> None:
    annual = run.frame("nominal_rates")
    for group, usable in run.groups("before_subsetting"):
        years, where = set(usable["year"]), in_group(group)
        if gaps := set(range(min(years), max(years))) - years:
            run.warn(f"There is no usable trip, and so no index, in {year_ranges(gaps)}{where}.")
        own = rows_of(annual, group)
        if len(thin := own["year"][own["positive_trips"].between(1, FEW_POSITIVE_TRIPS - 1)]):
            few = f"The index{where} rests on fewer than {FEW_POSITIVE_TRIPS} positive trips in"
            run.warn(f"{few} {year_ranges(thin)}.", public=f"{few} {counted(len(thin), 'year')}.")
        if lost := years - set(own["year"]):
            run.warn(f"Subsetting kept no trip in {year_ranges(lost)}{where}, so there is no index then.")
    if settings.previous and not run.has_values("previous", "value"):
        run.warn("The previous index shares no year and group with this one, so the two are not compared.")


def warn_of_fits(run: Run, settings: Settings, group: Group, result: Standardized) -> None:
    if fixed := result.binomial.component.fixed_by_year():
        run.warn(
            f"Year is aliased with {listed(fixed)}{in_group(group)}: no year has two levels. Such a factor's effect "
            "cannot be told from a change in abundance, and stays in the index. Consider splitting the series with by."
        )
    for part in result.parts:
        name = f"{MODEL_NAMES[part.name]}{in_group(group)}"
        _warn_of_search(run, part, name)
        if part.model and part.means:
            _warn_of_separation(run, result, part.model, name)
            _warn_of_missing_years(run, result, part, part.model, name)
            if part.means.margins != (settings.margins if part is result.positive else "equal"):
                run.warn(
                    f"Factors of the {name} are partly aliased, or separate some trips, so that equal weights on "
                    "their levels define no mean. Its levels are weighted by their share of trips instead."
                )
        else:
            run.warn(
                f"The {name}, {formula(part.terms)}, {part.failure}, so there is no index. "
                "Use fewer factors, or merge their levels with the source's derive key."
            )
    if len(years := result.years[np.isfinite(result.index.value) & np.isnan(result.index.cv)]):
        run.warn(f"There are too few trips for a CV or limits in {year_ranges(years)}{in_group(group)}.")
    if np.isnan(result.correlation):
        run.warn(f"The components' correlation over the years{in_group(group)} cannot be estimated, and is taken as 0.")


def _warn_of_search(run: Run, part: Part, name: str) -> None:
    for trial in part.trials:
        if trial.outcome == WOULD_ENTER:
            run.warn(
                f"The interaction of year with {trial.term[1]} would enter the {name}: the trend differs by "
                f"{trial.term[1]}. The index leaves it out, and so blends those trends. Consider an index for each "
                "level, with the setting by."
            )
        elif trial.outcome not in (None, ENTERED, ALIASED):
            run.warn(f"With {formula([trial.term])}, the {name} {trial.outcome}, so that term could not be tested.")
    if part.dropped:
        run.warn(
            f"The {name} has no need of {_names(part.dropped)}, being aliased with its other factors, which give "
            "the same fit without."
        )


def _warn_of_separation(run: Run, result: Standardized, model: Model, name: str) -> None:
    separated = model.fit.separated[model.cell]
    if not separated.any():
        return
    own, explained = model.component, np.zeros(len(separated), bool)
    for term in model.terms:
        level, _ = own.cells(term)
        always = np.bincount(level, 1 - own.y)[level] == 0
        explained |= always
        if term == ("year",) and always.any():
            effect = f"the {name} gives a probability of 1 with no variance, which flatters the CV; {FIRTH}"
            run.warn(
                f"Every trip was positive in {year_ranges(result.years[np.unique(level[always])])}, so {effect}",
                public=f"In any year whose trips were all positive, {effect}",
            )
        elif always.any():
            trips = np.flatnonzero(always)[np.unique(level[always], return_index=True)[1]]
            names = listed(":".join(str(own.levels[f][own.codes[f][trip]]) for f in term) for trip in trips)
            effect = f"was left out of the {name} and its means; {FIRTH}"
            run.warn(
                f"Every trip was positive for {formula([term])} {names}. Such a level {effect}",
                public=f"Any level of {formula([term])} whose trips were all positive {effect}",
            )
    if (others := separated & ~explained).any():
        effect = f"(separation), and they were left out of the {name} and its means; {FIRTH}"
        run.warn(
            f"Combinations of levels predict {counted(others.sum(), 'trip')} perfectly {effect}",
            public=f"Combinations of levels predict some trips perfectly {effect}",
        )


def _warn_of_missing_years(run: Run, result: Standardized, part: Part, model: Model, name: str) -> None:
    missing = np.isnan(part.estimate.value)
    if not missing.any():
        return
    opening = f"There is no index in {year_ranges(result.years[missing])}"
    if (apart := cut_off_years(model)).any():
        run.warn(
            f"{opening}: year is confounded with {_names(confounded_with_year(model))} in the {name}, so its "
            f"least-squares means are not estimable. No level links {year_ranges(result.years[apart])} to the best "
            "sampled year. Take the factor out, leave those years out with where, or split the series with by."
        )
    elif model.fit.separated.any():
        run.warn(f"{opening}: separation leaves the {name} without a least-squares mean; {FIRTH}")
    else:
        run.warn(f"{opening}: the {name} has too few trips for its number of levels. Use fewer factors.")


def _names(terms: list[Term]) -> str:
    return listed(formula([term]) for term in terms)
