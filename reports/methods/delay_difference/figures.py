"""The figures of the fitted stock: its status, its course, and what it produces."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.plots import GREY, by_year, from_zero, legend_above, thousands
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import course, known, number, setting
from fishhouse.reports.methods.delay_difference.kobe import kobe
from fishhouse.reports.methods.delay_difference.terms import QUANTITIES, estimates_of, limits_source, only_row

TRENDS = {
    "average_biomass_mt": ("biomass", "Average biomass", "t"),
    "spawning_biomass_mt": ("spawners", "Spawning biomass on 1 January", "t"),
    "f": ("mortality", "Fishing mortality", "per year"),
    "recruitment_mt": ("recruits", "Recruitment on 1 January", "t"),
}
HEIGHT_IN = 2.45


def figures(results: Results) -> Iterator[Figure]:
    yield from kobe(results)
    yield from (_trend(results, quantity) for quantity in TRENDS)
    yield from (make(results) for make in (_stock_and_recruits, _production, _losses))


def _figure(
    key: str, caption: str, alt: str, source: Sequence[str], labels: tuple[str, str], draw: Callable[[Axes], None]
) -> Figure:
    def fill(canvas: Canvas) -> None:
        axes = canvas.subplots()
        draw(axes)
        axes.set(xlabel=labels[0], ylabel=labels[1])
        thousands(axes.yaxis)
        legend_above(canvas)

    return Figure(key=key, caption=caption, alt=alt, source=source, draw=fill, height_in=HEIGHT_IN)


def _reference_lines(results: Results, quantity: str) -> dict[str, float]:
    reference, share = only_row(results, "reference"), results.settings.overfished_below
    lines = {
        "average_biomass_mt": {"Bmsy": reference["bmsy_mt"]},
        "f": {"Fmsy": reference["fmsy"]},
    }
    if share < 1:
        lines["average_biomass_mt"][f"{setting(share)} × Bmsy"] = share * reference["bmsy_mt"]
    return {name: level for name, level in lines.get(quantity, {}).items() if known(level)}


def _trend(results: Results, quantity: str) -> Figure:
    key, name, unit = TRENDS[quantity]
    rows, lines = estimates_of(results, quantity), _reference_lines(results, quantity)
    surveyed = rows[rows.year >= only_row(results, "reference")["first_year"]]
    top = 1.05 * pd.Series([rows.estimate.max(), min(surveyed.uci.max(), 3 * rows.estimate.max())]).max()

    def draw(axes: Axes) -> None:
        by_year(axes, rows, "estimate", ["lci", "uci"])
        for (text, level), dashes in zip(lines.items(), ("--", ":"), strict=False):
            axes.axhline(level, color="black", linestyle=dashes, linewidth=0.9, label=text)
        axes.set_ylim(0, top if top > 0 else None)

    cut = ", which run off the top in some years" if (rows.uci > top).any() else ""
    caption = f"{name}, with 80% {limits_source(results, quantity)} limits (shaded){cut}."
    alt = f"{name} by year. It {course(rows, 'estimate', unit)}."
    return _figure(key, caption, alt, ["estimates", "reference"], ("Year", QUANTITIES[quantity]), draw)


def _points(axes: Axes, rows: pd.DataFrame, x: str, y: str) -> None:
    """A point for each year, with the last named, from zero on the x axis."""
    axes.plot(rows[x], rows[y], linestyle="none", marker="o", label="Years")
    for last in rows.dropna(subset=[x, y]).tail(1).to_dict("records"):
        axes.annotate(last["year"], (last[x], last[y]), xytext=(-3, 3), textcoords="offset points", ha="right", size=8)
    thousands(axes.xaxis)


def _stock_and_recruits(results: Results) -> Figure:
    annual, age = results.table("annual"), results.settings.recruitment_age
    rows = annual.assign(parents=annual.spawning_biomass_mt.shift(age)).dropna(subset="parents")
    curve = "Beverton–Holt curve" if results.settings.recruitment == "beverton_holt" else "Geometric mean"

    def draw(axes: Axes) -> None:
        _points(axes, rows, "parents", "recruitment_mt")
        ordered = rows.sort_values("parents")
        axes.plot(ordered.parents, ordered.expected_recruitment_mt, marker="", color=GREY, linestyle="-", label=curve)
        axes.set_xlim(left=0)
        from_zero(axes)

    when = "in the same year" if age == 0 else "a year earlier" if age == 1 else f"{age} years earlier"
    alt = f"Recruitment against spawning biomass, which {course(rows, 'parents', 't')}."
    labels = (QUANTITIES["spawning_biomass_mt"], QUANTITIES["recruitment_mt"])
    return _figure("stock_recruit", f"Recruitment against spawning biomass {when}.", alt, ["annual"], labels, draw)


def _production(results: Results) -> Figure:
    annual, reference, curve = (
        results.table("annual"),
        only_row(results, "reference"),
        results.table("production_curve"),
    )
    rows = annual[annual.year.between(reference["first_year"], reference["last_year"])]
    curve = curve[curve.average_biomass_mt <= 3 * rows.average_biomass_mt.max()]

    def draw(axes: Axes) -> None:
        axes.axhline(0, color="black", linewidth=0.5)
        _points(axes, rows, "average_biomass_mt", "production_mt")
        if len(curve):
            axes.plot(curve.average_biomass_mt, curve.production_mt, "-", marker="", color=GREY, label="Fox curve")
        if reference["bmsy_mt"] <= curve.average_biomass_mt.max():
            axes.plot(reference["bmsy_mt"], reference["msy_mt"], "D", color="black", markersize=5, label="MSY at Bmsy")
        axes.set_xlim(left=0)

    peak = f" The curve peaks at {number(reference['msy_mt'])} t." if len(curve) else ""
    return _figure(
        "production",
        f"Surplus production against average biomass in {reference['first_year']}–{reference['last_year']}.",
        f"Surplus production against average biomass. It {course(rows, 'production_mt', 't')}.{peak}",
        ["annual", "production_curve", "reference"],
        (QUANTITIES["average_biomass_mt"], "Surplus production (t)"),
        draw,
    )


def _losses(results: Results) -> Figure:
    annual = results.table("annual")
    lines = {"natural_loss_mt": "Natural mortality", "catch_mt": "Reported catch"}
    lines |= {"fitted_catch_mt": "Fitted catch"} if results.settings.catch_cv else {}
    return _figure(
        "losses",
        "Biomass lost to natural mortality from all causes, beside the catch.",
        " ".join(f"{name} {course(annual, column, 't')}." for column, name in lines.items()),
        ["annual"],
        ("Year", "Biomass removed (t)"),
        partial(_lines, annual, lines),
    )


def _lines(frame: pd.DataFrame, lines: dict[str, str], axes: Axes) -> None:
    for column, name in lines.items():
        by_year(axes, frame, column, label=name)
    from_zero(axes)
