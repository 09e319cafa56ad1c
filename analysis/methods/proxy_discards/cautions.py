"""What a reader of proxy discards should be warned of."""

import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.proxy_discards.settings import Settings
from fishhouse.common.phrases import counted, in_group, listed, year_ranges


def warn_of_weaknesses(run: Run, settings: Settings) -> None:
    _warn_of_coverage(run, settings)
    annual, superratio, proxies = (run.frame(step) for step in ("annual", "superratio", "proxies"))
    names_vessels = run.has_values("contributors", "vessel")
    for group, rates in run.groups("rates"):
        if len(surveys := set(rates.survey)) == 1:
            lacking, effect = ("donor", "proxies") if "target" in surveys else ("target", "estimates")
            run.warn(f"The {lacking} has no estimates at all{in_group(group)}, so there are no {effect} for it.")
        for survey, rows in rates.groupby("survey"):
            _warn_of_survey(run, settings, group, str(survey), rows, names_vessels)
            _warn_of_few_fish(run, group, str(survey), rows[rows.few_landed], names_vessels)
        if len(surveys) == 2:
            _warn_of_superratio(run, settings, group, rows_of(superratio, group), rates)
        if "target" in surveys:
            _warn_of_annual(run, settings, group, rows_of(annual, group), rows_of(proxies, group), rates)


def _warn_of_coverage(run: Run, settings: Settings) -> None:
    """`where` applies only to the target, and one download holds every fleet and state."""
    for column in sorted({"fleet", "region"} - set(settings.by)):
        target, donor = (run.levels(f"input_{survey}", column) for survey in ("target", "donor"))
        if column == "region" and target and donor and target != donor:
            run.warn(
                f"The target covers the regions {listed(target)}, but the donor covers {listed(donor)}. "
                "Each was added up over its own."
            )
        for survey, fleets in (("target", target), ("donor", donor)):
            if column == "fleet" and len(fleets) > 1:
                run.warn(f"The {survey} pools {len(fleets)} fleets: {listed(fleets)}.")


def _warn_of_survey(
    run: Run, settings: Settings, group: Group, survey: str, rates: pd.DataFrame, names_vessels: bool
) -> None:
    believed = rates if survey == "donor" else rates[rates.year >= settings.reliable_from]
    no_variance = (rates.landings.notna() & rates.landings_var.isna()) | (
        rates.discards.notna() & rates.discards_var.isna()
    )
    faults = {
        "a blank or negative estimate of landings in {}, so its total is unknown": rates.year[rates.landings.isna()],
        "a blank or negative estimate of discards in {}, so its total is unknown": believed.year[
            believed.discards.isna()
        ],
        "zero landings in {}, so it has no discard rate then": believed.year[believed.landings == 0],
        "a missing variance in {}, so whatever rests on that estimate has no CV": rates.year[no_variance],
    }
    for fault, years in faults.items():
        if len(years):
            opening = f"The {survey}{in_group(group)} has"
            public = f"{opening} {fault.format('some years')}." if names_vessels and "zero" in fault else None
            run.warn(f"{opening} {fault.format(year_ranges(years))}.", public)


def _warn_of_few_fish(run: Run, group: Group, survey: str, rates: pd.DataFrame, names_vessels: bool) -> None:
    if len(rates):
        opening = f"The {survey}'s discard rate{in_group(group)} rests on very few landed fish in"
        each = [
            f"{row.year} (a rate of {row.rate:,.{1 if row.rate >= 1 else 3}f} from "
            f"{counted(row.landings, 'fish', 'fish')})"
            for row in rates.itertuples()
        ]
        run.warn(f"{opening} {listed(each, 8)}.", f"{opening} some years." if names_vessels else None)


def _warn_of_superratio(run: Run, settings: Settings, group: Group, found: pd.DataFrame, rates: pd.DataFrame) -> None:
    if not settings.ratio_years:
        return
    wanted = set(range(settings.ratio_years[0], settings.ratio_years[1] + 1))
    for survey, rows in rates.groupby("survey"):
        if lacking := wanted - set(rows.year[rows.rate.notna()]):
            effect = "there is no superratio" if lacking == wanted else "its mean is over the other years"
            run.warn(
                f"Within ratio_years the {survey}{in_group(group)} has no rate in {year_ranges(lacking)}, so {effect}."
            )
    if (found.donor_rate == 0).any():
        run.warn(
            f"The donor{in_group(group)} discarded nothing in {year_ranges(wanted)}, so the superratio is undefined. "
            "Its proxies are set to 0 and have no CV: that is an assumption, not an estimate."
        )
    elif (found.value == 0).any():
        run.warn(
            f"The target{in_group(group)} discarded nothing in {year_ranges(wanted)}, so the superratio and its "
            "proxies are 0."
        )


def _warn_of_annual(
    run: Run, settings: Settings, group: Group, annual: pd.DataFrame, proxies: pd.DataFrame, rates: pd.DataFrame
) -> None:
    target, donor = (set(rates.year[rates.survey == survey]) for survey in ("target", "donor"))
    early = annual[annual.source == "proxy"]
    if lacking := (set(annual.year) | donor) - target:
        run.warn(f"The target{in_group(group)} has no estimates in {year_ranges(lacking)}, and so no discards then.")
    if donor and (lacking := set(early.year) - donor):
        run.warn(f"The donor{in_group(group)} has no estimates in {year_ranges(lacking)}.")
    if len(years := early.year[early.value.isna()]):
        run.warn(f"There is no proxy for {year_ranges(years)}{in_group(group)}: those discards are unknown, not zero.")
    if early.empty:
        run.warn(f"No year of the target is before reliable_from ({settings.reliable_from}), so no proxy is used.")
    added = proxies[proxies.term_added & (proxies.approach == settings.approach)]
    if len(added):
        run.warn(
            f"Goodman's variance of the proxy is negative in {year_ranges(added.year)}{in_group(group)}, because its "
            "factors are so imprecise. The last term was added instead of subtracted."
        )
