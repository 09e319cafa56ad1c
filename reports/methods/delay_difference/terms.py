"""What the paper calls the model's quantities, terms and runs."""

from typing import Any

import pandas as pd

from fishhouse.common.phrases import label
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import heading, plain_name

QUANTITIES = {
    "average_biomass_mt": "Average biomass (t)",
    "spawning_biomass_mt": "Spawning biomass (t)",
    "recruitment_mt": "Recruitment (t)",
    "f": "F (per year)",
    "b_ratio": "B/Bmsy",
    "f_ratio": "F/Fmsy",
    "msy_mt": "MSY (t)",
    "bmsy_mt": "Bmsy (t)",
    "fmsy": "Fmsy (per year)",
}
TRENDS = ("average_biomass_mt", "spawning_biomass_mt", "recruitment_mt", "f")
PENALTIES = {
    "recruitment": "Recruitment",
    "first_year": "First year",
    "catch": "Catch",
    "held_q": "Held q",
    "total": "Total",
}
SYMBOLS = {"natural_mortality": "M", "q": "q", "catch_cv": "Catch CV"}
DIAGNOSTICS = "Diagnostics of the delay-difference model"


def component_name(component: str) -> str:
    return PENALTIES.get(component) or heading(component.removeprefix("survey "))


def profile_name(profile: str, survey: Any) -> str:
    """What a profile changes, to stand within a sentence."""
    names = {"natural_mortality": "natural mortality", "catch_cv": "the catch CV"}
    return names.get(profile) or f"the q of the {plain_name(survey)} series"


def runs(results: Results) -> pd.DataFrame:
    """The base fit and its variants, each with a short `name` and the name of its `family`."""
    recent = results.table("profile_recent").set_index("run")
    frame = results.table("profiles").join(recent[["recent_biomass_mt", "recent_f"]], on="run")
    if "withheld" in recent:
        frame["withheld"] = frame.run.map(recent.withheld).eq(True)
    names, families = [], []
    for run in frame.itertuples():
        if run.profile in SYMBOLS:
            families.append(f"q, {heading(run.survey)}" if run.profile == "q" else SYMBOLS[run.profile])
            names.append(f"{families[-1]} = {label(run.value)}")
        else:
            families.append(heading(run.profile))
            names.append(families[-1])
    return frame.assign(name=names, family=families)


def estimates_of(results: Results, quantity: str) -> pd.DataFrame:
    estimates = results.table("estimates")
    return estimates[estimates.quantity == quantity]


def limits_source(results: Results, quantity: str) -> str:
    return "bootstrap" if (estimates_of(results, quantity).limits_from == "bootstrap").any() else "delta-method"


def only_row(results: Results, table: str) -> dict[str, Any]:
    return results.table(table).to_dict("records")[0]
