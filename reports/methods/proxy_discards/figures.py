"""The proxy discards' figures. One that the data cannot fill is left out."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.engine.groups import Group, rows_of, split
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.plots import (
    GREY,
    Panel,
    by_year,
    from_zero,
    group_panel,
    on_page,
    panel_figures,
    thousands,
    whole_numbers,
)
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import course, in_group, sentence_case
from fishhouse.reports.methods.proxy_discards.terms import APPROACHES, Terms

Style = dict[str, Any]
Line = tuple[pd.DataFrame, str, Style]
"""A series, its column and how to draw it."""

APPROACH_STYLES: dict[str, Style] = {
    "superratio": {"color": "C1", "linestyle": "--", "marker": "o", "markersize": 2.5},
    "donor_rate": {"color": "C4", "linestyle": "-.", "marker": "s", "markersize": 2.5},
}
REPORTED: Style = {"color": "black", "linestyle": "-", "marker": ".", "label": "Reported"}
PROXY: Style = {**APPROACH_STYLES["superratio"], "label": "Proxy"}
PREVIOUS: Style = {**APPROACH_STYLES["superratio"], "label": "Previous assessment"}
RINGED: Style = {"color": "black", "linestyle": "none", "marker": "o", "markersize": 8, "markerfacecolor": "none"}
WIDE_RANGE = 30
"""A panel whose highest value is this many times its median is drawn on a log scale, if it may be."""


def figures(results: Results, terms: Terms) -> Iterator[Figure]:
    for draw in (_approaches, _series, _previous, _sensitivity):
        yield from draw(results, terms)


def _panel(title: str, group: Group, alt: str, lines: list[Line], results: Results, *, log: bool = False) -> Panel:
    return Panel(title + in_group(group), alt, partial(_draw, lines, results.settings.reliable_from, log))


def _draw(lines: list[Line], reliable_from: int, log: bool, axes: Axes) -> None:
    for frame, column, style in lines:
        if frame[column].notna().any():
            by_year(axes, frame, column, **style)
    years = pd.concat([frame.year for frame, _, _ in lines])
    if len(years):
        axes.set_xlim(years.min() - 1, years.max() + 1)
    whole_numbers(axes.xaxis, 6)
    axes.axvline(reliable_from - 0.5, color=GREY, linestyle=":", linewidth=0.8)
    values = pd.concat([frame[column] for frame, column, _ in lines]).dropna()
    if log and len(positive := values[values > 0]) and positive.max() > WIDE_RANGE * positive.median():
        axes.set_yscale("symlog", linthresh=10 ** math.floor(math.log10(positive.quantile(0.1))))
        axes.set_ylim(0, 3 * positive.max())
        axes.minorticks_off()
        thousands(axes.yaxis)
    else:
        from_zero(axes)
    axes.set_ylim(bottom=-0.03 * axes.get_ylim()[1] if axes.get_yscale() == "linear" else 0)  # so that zeros show


def _columns_of_groups(by_group: list[list[Panel]], key: str, caption: str, **options: Any) -> Iterator[Figure]:
    """Each group's panels down a column, two groups to a page."""
    for page, start in enumerate(range(0, len(by_group), 2)):
        groups = by_group[start : start + 2]
        panels = [panel for row in zip(*groups, strict=True) for panel in row]
        [figure] = panel_figures(panels, key=key, caption=caption, x="Year", columns=len(groups), **options)
        yield on_page(figure, page)


def _approaches(results: Results, terms: Terms) -> Iterator[Figure]:
    def panels(group: Group, annual: pd.DataFrame) -> list[Panel]:
        proxies, rates = (rows_of(results.table(name), group) for name in ("proxies", "rates"))
        rates = rates[rates.year.isin(annual.year)]
        target, reported = rates[rates.survey == "target"], annual[annual.source == "reported"]
        rate_lines, discard_lines = [(target, "rate", REPORTED)], [(reported, "value", REPORTED)]
        for approach, style in APPROACH_STYLES.items():
            rows, style = proxies[proxies.approach == approach], {**style, "label": sentence_case(APPROACHES[approach])}
            rate_lines.append((rows, "rate", style))
            discard_lines.append((rows, "value", style))
        for _, few in rates[rates.few_landed.eq(True)].groupby("survey"):
            rate_lines.append((few, "rate", {**RINGED, "label": "Few fish landed"}))
        chosen = proxies[proxies.approach == results.settings.approach]
        landings = [(annual, "landings", REPORTED)]
        return [
            _panel("Landings", group, f"The series {course(annual, 'landings', 'fish')}.", landings, results),
            _panel("Discard rate", group, f"The rate used {course(chosen, 'rate')}.", rate_lines, results, log=True),
            _panel("Discards", group, f"The proxy {course(chosen, unit='fish')}.", discard_lines, results, log=True),
        ]

    caption = (
        f"Landings of the {terms.target} (top), the discard rate by each approach (middle) and their product, the "
        "proxy discards (bottom). Proxies are needed only left of the dotted line, and go on to be compared "
        "with what was reported. An axis that spans a wide range is logarithmic."
    )
    return _columns_of_groups(
        [panels(group, annual) for group, annual in results.groups("annual")],
        "approaches",
        caption,
        source=["annual", "rates", "proxies"],
        y="Fish (top and bottom); discards per fish landed (middle)",
    )


def _series(results: Results, terms: Terms) -> Iterator[Figure]:
    reliable_from = results.settings.reliable_from
    quantities = ["landings", "discards"] + ["dead_discards"] * bool(terms.mortality)

    def panel(group: Group, quantity: str, rows: pd.DataFrame) -> Panel:
        early = (rows.year < reliable_from) & (quantity != "landings")
        band = {"band": ["lci", "uci"]}
        lines = [(rows[~early], "value", REPORTED | band), (rows[early], "value", PROXY | band)]
        title = sentence_case(quantity.replace("_", " "))
        return _panel(title, group, f"The series {course(rows, unit='fish')}.", lines, results)

    caption = (
        f"Landings and discards{terms.of_species} for the {terms.target}, with 95% limits (shaded) where there is a "
        f"CV. Discards before {reliable_from} are proxies by the {terms.approach} approach.{terms.mortality}"
    )
    by_group = [
        [panel(group, quantity, rows[rows.quantity == quantity]) for quantity in quantities]
        for group, rows in results.groups("intervals")
    ]
    return _columns_of_groups(by_group, "series", caption, source=["intervals"], y="Number of fish")


def _previous(results: Results, terms: Terms) -> Iterator[Figure]:
    comparison = results.table("comparison")
    compared = [name for name in results.by if name in comparison]

    def panel(group: Group, title: str, column: str, rows: pd.DataFrame) -> Panel:
        earlier = f"previous_{column}"
        alt = f"This series {course(rows, column, 'fish')}. The previous one {course(rows, earlier, 'fish')}."
        lines = [(rows, column, REPORTED | {"label": "This assessment"}), (rows, earlier, PREVIOUS)]
        return _panel(title, group, alt, lines, results)

    by_group = [
        [panel(group, "Landings", "landings", rows), panel(group, "Discards", "value", rows)]
        for group, rows in split(comparison, compared)
    ]
    caption = (
        f"{'Landings' if compared == results.by else 'Total landings'} and discards{terms.of_species} for the "
        f"{terms.target}, in this assessment and as far as the previous one gave them. This assessment's discards are "
        "proxies left of the dotted line."
    )
    return _columns_of_groups(by_group, "previous", caption, source=["comparison"], y="Number of fish")


def _sensitivity(results: Results, terms: Terms) -> Iterator[Figure]:
    def draw(rows: pd.DataFrame, axes: Axes) -> None:
        by_year(axes, rows[rows.same_start], marker="o", label="Same first year")
        by_year(axes, rows[rows.same_length], marker="s", label="Same number of years")
        by_year(axes, rows[rows.same_start & rows.same_length], label="Range used", **RINGED)
        whole_numbers(axes.xaxis, 6)
        from_zero(axes)

    panels = [
        group_panel(group, f"By last year, the superratio {course(rows)}.", partial(draw, rows))
        for group, found in results.groups("sensitivity")
        if (rows := found.assign(year=found.last_year)).value.count() > 1
    ]
    return panel_figures(
        panels,
        key="ranges",
        caption="How the superratio moves with the range of years that it is taken over.",
        source=["sensitivity"],
        x="Last year of the range",
        y="Superratio",
        columns=2,
    )
