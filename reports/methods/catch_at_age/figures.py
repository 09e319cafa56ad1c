"""The figures of a chapter on catch at age. One that the data cannot fill is left out."""

from collections.abc import Iterator, Sequence
from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from fishhouse.analysis.methods.catch_at_age.settings import Settings
from fishhouse.reports.kit.exhibits import Figure
from fishhouse.reports.kit.histograms import Curve, Histogram, Labels, histogram_figures
from fishhouse.reports.kit.plots import Panel, by_year, from_zero, group_panel, panel_figures, thousands, whole_numbers
from fishhouse.reports.kit.results import Results
from fishhouse.reports.kit.wording import count, course, known, number, sentence_case
from fishhouse.reports.methods.catch_at_age.series import Series, age_labels, key_sources, keys_of

HISTOGRAMS = "Age frequencies by year"
METHODS = {"categorical": "Categorical model (key)", "von_bertalanffy": "Inverse von Bertalanffy"}


def methods_of(settings: Settings) -> dict[str, str]:
    return {method: name for method, name in METHODS.items() if settings.growth or method == "categorical"}


def key_figures(results: Results) -> Iterator[Figure]:
    settings = results.settings
    keys = [(name, key) for name, key in keys_of(results) if key.probability.notna().any()]
    columns = 1 if len(keys) == 1 else 2 if len(keys) < 7 else 3

    def draw(key: pd.DataFrame, axes: Axes) -> None:
        widest_pt = min(400 / columns / (key.length_mm.nunique() + 1), 130 / (settings.plus_group + 1))
        area = key.probability * max(1.2 * widest_pt, 4) ** 2
        axes.scatter(key.length_mm + settings.class_mm / 2, key.age, area, linewidths=0, alpha=0.85)
        axes.margins(0.04, 0.07)
        whole_numbers(axes.yaxis, 6)
        thousands(axes.xaxis)

    return panel_figures(
        [Panel(sentence_case(name), _key_in_words(key), partial(draw, key)) for name, key in keys],
        key="keys",
        caption=f"The age-length key{'s' if len(keys) > 1 else ''}. The area of a circle is the probability of the age "
        f"in its length class. Age {settings.plus_group} includes all older fish.",
        source=key_sources(results),
        x="Length (mm)",
        y="Age (years)",
        columns=columns,
        row_height_in=2.4 if columns < 3 else 1.8,
    )


def _key_in_words(key: pd.DataFrame) -> str:
    likeliest = key.loc[key.groupby("length_mm").probability.idxmax()]
    first, last = (f"{row.age:.0f} at {number(row.length_mm)} mm" for _, row in likeliest.iloc[[0, -1]].iterrows())
    return f"The likeliest age is {first} and {last}."


def mean_age_figures(results: Results) -> Iterator[Figure]:
    methods = methods_of(results.settings)

    def draw(comparison: pd.DataFrame, axes: Axes) -> None:
        for (method, name), marker in zip(methods.items(), "os", strict=False):
            by_year(axes, comparison, f"{method}_mean_age", label=name, marker=marker, markersize=2.5)
        from_zero(axes)

    panels = [
        group_panel(group, f"The key's mean age {course(rows, 'categorical_mean_age', 'years')}.", partial(draw, rows))
        for group, rows in results.groups("comparison")
        if rows.categorical_mean_age.notna().sum() > 1
    ]
    return panel_figures(
        panels,
        key="mean_age",
        caption=f"Mean age of the measured fish, counting the plus group as age {results.settings.plus_group}.",
        source=["comparison"],
        x="Year",
        y="Mean age (years)",
        columns=2,
        row_height_in=1.75,
        shared_y=True,
    )


def histograms(settings: Settings, series: Sequence[Series]) -> Iterator[Figure]:
    methods = methods_of(settings)
    labels = Labels("Age (years)", "Fish (%)", headers=list(methods.values()), categories=age_labels(settings))
    sides = "by the key (left) and by the inverted von Bertalanffy curve (right)" if settings.growth else "by the key"
    for one in series:
        fish = one.samples.set_index("year").fish
        yield from histogram_figures(
            [
                panel
                for year, ages in one.ages.groupby("year")
                if known(fish[year])
                for panel in _year(year, fish[year], ages, methods)
            ],
            labels,
            key=one.key("histograms"),
            caption=f"Percent at age{one.aside} {sides}. Thick lines are ± one SE, and thin lines ± the mean SE, "
            "as in Saul and Ingram (2005).",
            source=[f"ages{one.suffix}", f"samples{one.suffix}"],
            appendix=HISTOGRAMS,
        )


def _year(year: int, fish: float, ages: pd.DataFrame, methods: dict[str, str]) -> Iterator[Histogram]:
    """A row of panels, of which the key's has the title and the errors."""
    for method, name in methods.items():
        is_key = method == "categorical"
        errors = [ages.se_pct, ages.se_total_pct] if is_key else []
        curve = Curve(name, ages.age, ages[f"{method}_pct"], errors=errors)
        yield Histogram(f"{year} ({count(fish, 'fish', 'fish')})" if is_key else "", [curve])
