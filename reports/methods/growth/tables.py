"""The growth tables."""

from collections.abc import Iterator

from fishhouse.analysis.engine.groups import rows_of
from fishhouse.reports.kit.exhibits import Column, Table
from fishhouse.reports.kit.tables import filled, label_columns
from fishhouse.reports.kit.wording import sentence_case
from fishhouse.reports.methods.growth.shown import Shown
from fishhouse.reports.methods.growth.terms import MODELS, PARAMETERS

ENDS = {"youngest": "Least", "oldest": "Greatest"}


def tables(shown: Shown) -> Iterator[Table]:
    yield _samples(shown)
    yield from (_parameters(shown, model) for model in shown.settings.models)
    yield _fits(shown)
    if shown.years.year.nunique() > 1 and "year" not in shown.by:
        yield _years(shown)


def _samples(shown: Shown) -> Table:
    length = f"Length ({shown.units['mm']})"
    counts = [Column("weighed_fish", "Weighed", 0, "Fish"), Column("aged_fish", "Aged", 0, "Fish")]
    ages = [Column(name, header, significant=3, group="Age (years)") for name, header in ENDS.items()]
    digits = int(shown.units["mm"] == "cm")
    return Table(
        key="samples",
        caption="Fish used to estimate growth.",
        source=["samples"],
        frame=shown.samples,
        columns=[
            *label_columns(shown.by),
            Column("fish", "All", 0, "Fish"),
            *(column for column in counts if shown.samples[column.name].ne(0).any()),
            Column("shortest", "Least", digits, length),
            Column("longest", "Greatest", digits, length),
            *filled(shown.samples, ages),
        ],
    )


def _parameters(shown: Shown, model: str) -> Table:
    """The estimates, with the lower triangle of their correlations, and any fit that ignores the size limit."""
    frame, keys = rows_of(shown.parameters, {"model": model}), [*shown.by, "parameter"]
    ignoring = rows_of(shown.uncorrected, {"model": model})[[*keys, "estimate", "se"]]
    frame = frame.merge(ignoring, how="left", on=keys, suffixes=("", "_ignoring"))
    labels = {name: f"{symbol} ({unit})" if unit else symbol for name, (symbol, unit) in shown.symbols.items()}
    correlations = [
        Column(f"with_{name}", symbol, 3, "Correlation with")
        for name, (symbol, _) in PARAMETERS.items()
        if f"with_{name}" in frame
    ]
    uncorrected = [
        Column(name, header, group="Size limit ignored", error="se_ignoring")
        for name, header in (("estimate_ignoring", "Estimate"), ("se_ignoring", "SE"))
    ]
    units = f" Weight is in {shown.units['kg']} and length in {shown.units['mm']}." * (model == "length_weight")
    # The multiplier is so tied to the exponent that it needs more digits than its own error supports.
    error, significant = ("", 5) if model == "length_weight" else ("se", None)
    return Table(
        key=model,
        caption=f"Parameters of the {MODELS[model]} model, with standard errors (SE) and the correlations of their "
        f"estimates.{units}",
        source=["parameters", "correlations", *["uncorrected_parameters"] * bool(len(ignoring))],
        frame=frame.assign(parameter=frame.parameter.map(labels)),
        columns=[
            *label_columns(keys),
            Column("estimate", "Estimate", significant=significant, error=error),
            Column("se", "SE", significant=significant and 2, error=error),
            *filled(frame, [*correlations, *uncorrected]),
        ],
    )


def _fits(shown: Shown) -> Table:
    fits = shown.fits.assign(place=shown.fits.model.map(list(MODELS).index)).sort_values([*shown.by, "place"])
    return Table(
        key="fits",
        caption="Fit of each growth model. AIC is comparable only between curves of the same measurements.",
        source=["fits"],
        frame=fits.assign(model=fits.model.map(lambda model: sentence_case(MODELS[model]))),
        columns=[
            *label_columns([*shown.by, "model"]),
            Column("fish", "Fish", 0),
            Column("residual_se", "Residual SE", significant=3),
            Column("unit", "Unit"),
            Column("aic", "AIC", 1),
        ],
        note="" if fits.converged.all() else "A dash marks a model that could not be fitted.",
    )


def _years(shown: Shown) -> Table:
    return Table(
        key="years",
        caption="Length-weight relation of each year. Relative weight is the year's predicted weight at the mean "
        "length of all years, over that of the pooled relation.",
        source=["length_weight_by_year"],
        frame=shown.years,
        columns=[
            *label_columns([*shown.by, "year"]),
            Column("fish", "Fish", 0),
            Column("a", "a", significant=4),
            Column("b", "b", 3),
            Column("b_se", "SE of b", 3),
            Column("relative_weight", "Relative weight", 3),
        ],
    )
