"""The proxy discards' share of a paper: its exhibits, and the values that text.md.j2 quotes."""

from collections.abc import Iterator
from typing import Any

from fishhouse.analysis.engine.groups import rows_of, split
from fishhouse.analysis.methods.proxy_discards.settings import FEW_FISH, FEW_SHARE
from fishhouse.reports.kit.exhibits import Chapter, Figure, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import known
from fishhouse.reports.methods.proxy_discards.figures import figures
from fishhouse.reports.methods.proxy_discards.tables import tables
from fishhouse.reports.methods.proxy_discards.terms import APPROACHES, terms_of


def chapter(results: Results) -> Chapter:
    terms, annual, comparison = terms_of(results.settings), results.table("annual"), results.table("comparison")
    exhibits: list[Table | Figure] = [*tables(results, terms), *figures(results, terms)]
    changed = comparison[comparison.change_pct.notna()]
    superratio, series = results.table("superratio"), list(_series(results))
    assumed = [one for one in series if results.settings.approach == "superratio" and _is_assumed(one)]
    zeroed = [row for one in assumed for row in rows_of(annual, one["group"]).index]
    values = {
        "terms": terms,
        "approaches": APPROACHES,
        "series": series,
        "proxy_years": annual.year[annual.source == "proxy"].tolist(),
        "reported_years": annual.year[annual.source == "reported"].tolist(),
        "changes": list(split(changed, [name for name in results.by if name in changed])),
        "few_fish": FEW_FISH,
        "few_share": FEW_SHARE,
        "by": results.by,
        "proxies": annual[(annual.source == "proxy") & ~annual.index.isin(zeroed)],
        "assumed": [one["group"] for one in assumed],
        "reported": annual[annual.source == "reported"],
        "superratios": superratio.assign(se=superratio.value * superratio.cv),
        "sensitivity": results.table("sensitivity"),
        "changed": changed,
        "tests": _tests(series),
        "shown": {exhibit.key for exhibit in exhibits},
    }
    return Chapter(f"Proxy discards{terms.of_species} for the {terms.target}", exhibits, values)


def _is_assumed(series: dict[str, Any]) -> bool:
    """Whether the proxies are zero only for want of a superratio, and so have no course to describe."""
    values = series["proxies"].value.dropna()
    return not known((series["superratio"] or {}).get("value")) and len(values) > 0 and not values.any()


def _tests(series: list[dict[str, Any]]) -> dict[str, list[dict[str, Any]]]:
    """For each approach, how it did in the reported years of the first few groups."""
    found = [row | {"group": one["group"]} for one in series[:4] for row in one["skill"]]
    tests = {words: [row for row in found if row["approach"] == approach] for approach, words in APPROACHES.items()}
    return {words: rows for words, rows in tests.items() if rows}


def _series(results: Results) -> Iterator[dict[str, Any]]:
    for group, annual in results.groups("annual"):
        superratio, sensitivity, skill, rates = (
            rows_of(results.table(name), group) for name in ("superratio", "sensitivity", "skill", "rates")
        )
        skill = skill[skill.total_ratio.notna()]
        period = "other" if (skill.period == "other").any() else "all"
        yield {
            "group": group,
            "proxies": annual[annual.source == "proxy"],
            "reported": annual[annual.source == "reported"],
            "superratio": next(iter(superratio.to_dict("records")), None),
            "sensitivity": sensitivity,
            "skill": skill[skill.period == period].to_dict("records"),
            "few_landed": rates[rates.few_landed.eq(True) & rates.rate.notna()].nlargest(3, "rate").to_dict("records"),
        }
