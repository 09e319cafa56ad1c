"""The index method's share of a paper: its tables, and the values that text.md.j2 quotes."""

from fishhouse.reports.kit.exhibits import Chapter, Column, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import YEAR
from fishhouse.reports.methods.index_method.figures import figures


def chapter(results: Results) -> Chapter:
    survey = f"the {results.settings.index_name or 'survey'} index"
    annual, reference = results.table("annual"), results.table("reference")
    series = Table(
        key="annual",
        caption=f"Relative F (thousand tonnes per unit of index) and the replacement ratio from {survey}.",
        source=["annual"],
        frame=annual,
        columns=[
            YEAR,
            Column("catch_mt", "Catch (t)", 0),
            Column("index", "Index"),
            *([Column("smoothed_index", "Smoothed index")] if results.settings.smoothing > 1 else []),
            Column("relative_f", "Relative F"),
            Column("replacement_ratio", "Replacement ratio", 2),
        ],
    )
    estimates = Table(
        key="reference",
        caption=f"The replacement F from {survey}, with its 80% bootstrap limits, and the regression behind it.",
        source=["reference"],
        frame=reference,
        columns=[
            Column("replacement_f", "Estimate", group="Replacement F"),
            Column("lci", "Lower", group="Replacement F"),
            Column("uci", "Upper", group="Replacement F"),
            Column("years", "Years", 0, "Regression"),
            Column("intercept", "Intercept", 3, "Regression"),
            Column("slope", "Slope", 3, "Regression"),
            Column("correlation", "Correlation", 2, "Randomization test"),
            Column("p", "p", 3, "Randomization test"),
        ],
    )
    values = {"survey": survey, "annual": annual, "fit": reference.to_dict("records")[0]}
    return Chapter(f"Index method with {survey}", [series, estimates, *figures(results, survey)], values)
