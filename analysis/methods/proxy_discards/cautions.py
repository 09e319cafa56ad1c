"""What a reader of proxy discards should be warned of."""

import pandas as pd

from fishhouse.analysis.engine.groups import Group, rows_of
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.proxy_discards.settings import Settings
from fishhouse.common.phrases import counted, listed


def warn_of_weaknesses(run: Run, settings: Settings) -> None:
    _warn_of_coverage(run, settings)
    annual, superratio, proxies = (run.frame(step) for step in ("annual", "superratio", "proxies"))
    for group, rates in run.groups("rates"):
        if len(surveys := set(rates.survey)) == 1:
            lacking, effect = ("donor", "proxies") if "target" in surveys else ("target", "estimates")
            run.find("survey_absent", group, fleet=_name(settings, lacking), effect=effect)
        for survey, rows in rates.groupby("survey"):
            _warn_of_survey(run, settings, group, str(survey), rows)
        if len(surveys) == 2:
            _warn_of_superratio(run, settings, group, rows_of(superratio, group), rates)
        if "target" in surveys:
            _warn_of_annual(run, settings, group, rows_of(annual, group), rows_of(proxies, group), rates)


def _name(settings: Settings, survey: str) -> str:
    return settings.target_name if survey == "target" else settings.donor_name


def _warn_of_coverage(run: Run, settings: Settings) -> None:
    """`where` applies only to the target, and one download holds every fleet and state."""
    for column in sorted({"fleet", "region"} - set(settings.by)):
        target, donor = (run.levels(f"input_{survey}", column) for survey in ("target", "donor"))
        if column == "region" and target and donor and target != donor:
            run.find(
                "regions_differ",
                ours=listed(target),
                theirs=listed(donor),
                target=settings.target_name,
                donor=settings.donor_name,
            )
        for survey, fleets in (("target", target), ("donor", donor)):
            if column == "fleet" and len(fleets) > 1:
                run.find("fleets_pooled", fleet=_name(settings, survey), pooled=listed(fleets))


def _warn_of_survey(run: Run, settings: Settings, group: Group, survey: str, rates: pd.DataFrame) -> None:
    fleet = _name(settings, survey)
    believed = rates if survey == "donor" else rates[rates.year >= settings.reliable_from]
    for what, rows in (("landings", rates), ("discards", believed)):
        if len(years := rows.year[rows[what].isna()]):
            run.find("unknown_estimate", group, years, fleet=fleet, what=what)
        if len(years := rates.year[rates[what].notna() & rates[f"{what}_var"].isna()]):
            run.find("missing_variance", group, years, fleet=fleet)
    if len(years := believed.year[believed.landings == 0]):
        run.find("zero_landings", group, years, fleet=fleet, n=len(years))
    if len(few := rates[rates.few_landed]):
        each = [
            f"a rate of {row.rate:,.{1 if row.rate >= 1 else 3}f} from {counted(row.landings, 'fish', 'fish')}"
            for row in few.itertuples()
        ]
        run.find("rate_of_few_fish", group, few.year, fleet=fleet, n=len(few), names=each)


def _warn_of_superratio(run: Run, settings: Settings, group: Group, found: pd.DataFrame, rates: pd.DataFrame) -> None:
    if not settings.ratio_years:
        return
    wanted = set(range(settings.ratio_years[0], settings.ratio_years[1] + 1))
    for survey, rows in rates.groupby("survey"):
        if lacking := wanted - set(rows.year[rows.rate.notna()]):
            effect = "there is no superratio" if lacking == wanted else "its mean is over the others"
            run.find("ratio_years_lacking", group, lacking, fleet=_name(settings, str(survey)), effect=effect)
    if (found.donor_rate == 0).any():
        run.find("donor_discarded_nothing", group, wanted, fleet=settings.donor_name)
    elif (found.value == 0).any():
        run.find("target_discarded_nothing", group, wanted, fleet=settings.target_name)


def _warn_of_annual(
    run: Run, settings: Settings, group: Group, annual: pd.DataFrame, proxies: pd.DataFrame, rates: pd.DataFrame
) -> None:
    target, donor = (set(rates.year[rates.survey == survey]) for survey in ("target", "donor"))
    early = annual[annual.source == "proxy"]
    if lacking := (set(annual.year) | donor) - target:
        run.find("survey_years_lacking", group, lacking, fleet=settings.target_name)
    if donor and (lacking := set(early.year) - donor):
        run.find("survey_years_lacking", group, lacking, fleet=settings.donor_name)
    if len(years := early.year[early.value.isna()]):
        run.find("no_proxy", group, years)
    if early.empty:
        run.find("no_year_needs_proxy", group, fleet=settings.target_name, year=settings.reliable_from)
    if len(added := proxies[proxies.term_added & (proxies.approach == settings.approach)]):
        run.find("goodman_negative", group, added.year)
