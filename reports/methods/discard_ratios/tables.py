"""The discard ratios' tables. One that the data cannot fill is left out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.tables import filled, label_columns, spread, with_lower_bounds
from fishhouse.reports.kit.wording import heading, level_name, sentence_case
from fishhouse.reports.methods.discard_ratios.terms import ESTIMATORS, Terms

APPENDIX = "Sampled trips in detail"
RATIO, CV, TRIPS = Column("ratio", "Ratio", 3), Column("cv", "CV", 2), Column("trips", "Trips", 0)
WEIGHTS = [Column("kept_lb", "Kept (lb)", 0), Column("discarded_lb", "Discarded (lb)", 0)]
MARKS = {"borrowed": "b", "average": "a"}
NOTES = {"average": "a Mean of the cell's observed years.", "borrowed": "b Borrowed from other cells of the same year."}
UNNAMED_TARGET = "Not recorded"


def tables(results: Results, terms: Terms) -> Iterator[Table]:
    for make in (_target_totals, _ratios, _standard, _cells, _annual, _targets, _estimators):
        yield from (table for table in make(results, terms) if len(table.frame))


def _keys(results: Results) -> list[Column]:
    return label_columns([*results.by, "year", *results.settings.cells])


def _side_by_side(table: Table, results: Results) -> Table:
    """The last cell column across the page, if it has just two levels."""
    name = results.settings.cells[-1] if results.settings.cells else None
    if name is None or table.frame[name].nunique() != 2:
        return table
    headings = table.frame[name].map(lambda level: f"{heading(name)}: {level_name(name, level).lower()}")
    return spread(replace(table, frame=table.frame.assign(**{name: headings})), [name])


def _ratios(results: Results, terms: Terms) -> Iterator[Table]:
    ratios = results.table("ratios")
    weights = f" Kept is the weight of {terms.kept} on the trips used from the {terms.origin}."
    weights = weights if results.settings.observer else ""
    table = Table(
        key="ratios",
        caption=f"{sentence_case(terms.ratios)}{terms.of_species}, by {terms.cells}.{weights} {terms.classes}".strip(),
        source=["ratios"],
        frame=ratios,
        columns=[*_keys(results), *filled(ratios, WEIGHTS), RATIO, *filled(ratios, [CV, TRIPS])],
    )
    yield _side_by_side(table, results)


def _compared(results: Results, estimators: Sequence[str], key: str, caption: str, appendix: str = "") -> Table:
    rows = results.table("estimators")
    rows = rows[rows.estimator.isin(estimators)]
    table = Table(
        key=key,
        caption=caption,
        source=["estimators"],
        appendix=appendix,
        frame=rows.assign(estimator=rows.estimator.map(lambda name: sentence_case(ESTIMATORS[name]))),
        columns=[*_keys(results), RATIO, CV, TRIPS],
    )
    return spread(table, ["estimator"])


def _standard(results: Results, terms: Terms) -> Iterator[Table]:
    chosen = results.settings.estimator
    if chosen != "kept_all" and (results.table("estimators").estimator == "kept_all").any():
        caption = (
            f"The {terms.ratios}{terms.of_species} beside the standard kept-all ratios, which divide by the kept "
            "weight of all species and so are on a different scale."
        )
        yield _compared(results, [chosen, "kept_all"], "standard", caption)


def _estimators(results: Results, terms: Terms) -> Iterator[Table]:
    caption = (
        f"Discard ratios{terms.of_species} from the {terms.origin}, by each estimator that divides by the species' own "
        "kept weight. The geometric and log-ratio estimators use only trips that both kept and discarded it."
    )
    yield _compared(results, ["aggregate", "geometric", "log_ratio"], "estimators", caption, APPENDIX)


def _cells(results: Results, terms: Terms) -> Iterator[Table]:
    cells = results.table("cells")
    marks = cells.source.map(MARKS).fillna("")
    notes = [note for source, note in NOTES.items() if (cells.source == source).any()]
    notes += ["A ratio shown as a dash is unknown, and so are the discards."] * bool(cells.source.isna().any())
    table = Table(
        key="cells",
        caption=f"Ratios applied, landings of {terms.kept} and estimated discards{terms.of_species}, by {terms.cells}.",
        source=["cells"],
        frame=cells,
        columns=[
            *_keys(results),
            RATIO,
            Column("landings_mt", "Landings (t)", 1),
            Column("discards_mt", "Discards (t)", 1),
        ],
        marks=pd.DataFrame({"ratio": marks.where(cells.ratio.notna(), "")}),
        note=" ".join(notes),
    )
    yield _side_by_side(table, results)


def _annual(results: Results, terms: Terms) -> Iterator[Table]:
    annual = results.table("annual")
    optional = [CV, Column("imputed_pct", "Imputed (%)", 0)]
    optional += [Column("without_ratio_pct", "Landings without a ratio (%)", 1)] * bool(annual.without_ratio_pct.any())
    table = Table(
        key="annual",
        caption=f"Annual landings of {terms.kept} and estimated discards{terms.of_species}. Imputed is the share of "
        "the discards that comes from borrowed or averaged ratios.",
        source=["annual"],
        frame=annual,
        columns=[
            *label_columns([*results.by, "year"]),
            Column("landings_mt", "Landings (t)", 1),
            Column("value", "Discards (t)", 1),
            *filled(annual, optional),
        ],
    )
    yield with_lower_bounds(table, "A lower bound: the total leaves out discards that are unknown.")


def _target_keys(results: Results, *between: str) -> list[Column]:
    return label_columns(list(dict.fromkeys([*results.by, *between, "target"])))


def _target_totals(results: Results, terms: Terms) -> Iterator[Table]:
    totals = results.table("target_totals")
    if totals.target.notna().any():
        keys = [column.name for column in _target_keys(results)]
        frame = totals.merge(results.table("target_shares"), on=keys, suffixes=("_total", ""))
        frame = frame.sort_values([*results.by, "hauls"], ascending=[True] * len(results.by) + [False], kind="stable")
        yield Table(
            key="target_totals",
            caption=f"Hauls in the {terms.origin} that caught {terms.species}, by target, in all years.",
            source=["target_totals", "target_shares"],
            frame=frame.fillna({"target": UNNAMED_TARGET}),
            columns=[
                *_target_keys(results),
                Column("hauls", "Hauls", 0),
                Column("hauls_pct", "Percent", 1),
                Column("cumulative_hauls", "Hauls", 0, "Cumulative"),
                Column("cumulative_pct", "Percent", 1, "Cumulative"),
            ],
        )


def _targets(results: Results, terms: Terms) -> Iterator[Table]:
    targets = results.table("targets")
    if targets.target.notna().any():
        yield Table(
            key="targets",
            caption=f"Trips in the {terms.origin} that caught {terms.species}, and the weight of it that they kept "
            "and discarded, by year and target. A trip with several targets counts under each.",
            source=["targets"],
            appendix=APPENDIX,
            frame=targets.fillna({"target": UNNAMED_TARGET}),
            columns=[*_target_keys(results, "year"), TRIPS, *WEIGHTS],
        )
