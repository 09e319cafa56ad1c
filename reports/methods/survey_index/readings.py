"""What the text says of a survey as a whole, over all its groups."""

import math
import re
from collections.abc import Sequence
from typing import Any

from fishhouse.reports.kit.results import Results
from fishhouse.reports.methods.survey_index.figures import VARIABLES

DAYLIGHT_MATTERS = (0.8, 1.25)
RARE_PCT = 10


def readings(results: Results, shown: Sequence[str]) -> dict[str, Any]:
    annual, summary = results.table("annual").dropna(subset="value"), results.table("summary")
    gains = results.table("efficiency").dropna(subset="stratification_pct")
    days = results.table("day_night").merge(annual, on=[*results.by, "year"])
    typical_cv = annual.cv.median()
    swept = annual.dropna(subset="biomass_mt")
    swept = swept[swept.year == swept.year.max()]
    return {
        "clock": [f"{int(hour):02d}:{round(hour % 1 * 60):02d}" for hour in results.settings.day_hours],
        "conditions": [key for key in shown if key in VARIABLES],
        "at_length": [key for key in shown if re.fullmatch(r"(\w+_at_length|lengths)_\d+", key)],
        "at_age": [key for key in shown if "_at_age_" in key],
        "last_biomass": swept.assign(biomass_mt=[float(f"{tonnes:.3g}") for tonnes in swept.biomass_mt]),
        "estimates": annual,
        "survey_noun": "survey" if "season" in results.by else "estimate" if results.by else "year",
        "typical_cv": typical_cv,
        # Two lognormal estimates differ by two standard errors when one is this many times the other.
        "telling_ratio": math.exp(2 * math.sqrt(2 * math.log1p(typical_cv**2))),
        "designs_judged": len(gains) if annual.strata.max() > 1 else 0,
        "designs_gained": int(summary.years_design_gained.sum()),
        "day_shares": 100 * days.day_tows / days.tows,
        "daylight_matters": not summary.mean_day_ratio.dropna().between(*DAYLIGHT_MATTERS).all(),
        "is_rare": bool((summary.positive_pct < RARE_PCT).all()),
        "samples": results.table("fish_samples").query("measured_fish > 0"),
    }
