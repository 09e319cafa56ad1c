"""Builds natural_mortality, which is all SQL, and checks the curve and the longevity that it is given."""

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.natural_mortality.settings import Curve, Settings
from fishhouse.common.errors import DataError, ProjectError
from fishhouse.common.phrases import in_group, listed

LENGTH_MODELS = ("von_bertalanffy", "sloped_von_bertalanffy")
STEEPEST = 15
"""M at the first age over the point estimate. Beyond this the curve's length there is close to nothing."""


def build(run: Run, settings: Settings) -> None:
    given = settings.growth if isinstance(settings.growth, Curve) else None
    columns = list(run.columns("input_growth"))
    run.bind_columns(curve_columns=columns[: columns.index("model")])
    run.bind(
        **{name: getattr(given, name, None) for name in Curve.model_fields},
        model=_model(run, settings) if isinstance(settings.growth, str) else None,
        estimator=settings.point if isinstance(settings.point, str) else "given",
        given_m=None if isinstance(settings.point, str) else float(settings.point),
        shown_ages=settings.shown_ages,
        scaled_ages=settings.scaled_ages,
        length_exponent=settings.length_exponent,
    )
    _refuse_unusable_curves(run, columns[: columns.index("model")])
    _find_weaknesses(run, settings)


def _model(run: Run, settings: Settings) -> str:
    wanted = [settings.growth_model] if settings.growth_model else LENGTH_MODELS
    fitted = run.levels("input_growth", "model")
    if not (model := next((model for model in wanted if model in fitted), None)):
        raise ProjectError(f'growth: {settings.growth} does not fit "{wanted[0]}". Add that to its models.')
    return model


def _refuse_unusable_curves(run: Run, curve_columns: list[str]) -> None:
    for _, curves in run.groups("growth_curves"):
        if len(curves) > 1:
            column = listed(name for name in curve_columns if name not in run.by)
            raise ProjectError(f"growth has a curve for each {column}. Name that under by, or pick one with where.")
    for group, lengths in run.groups("lengths"):
        if len(ages := lengths.age[lengths.length <= 0]):
            raise DataError(
                f"The growth curve{in_group(group)} gives a zero or negative length at age {ages.iloc[0] + 0.5:g}, the "
                f"middle of age {ages.iloc[0]}. Give ages and scale_ages that leave it out, or check t0."
            )


def _find_weaknesses(run: Run, settings: Settings) -> None:
    for row in run.rows("summary"):
        group = {column: row[column] for column in run.by}
        if row["first_m"] is None:
            run.find("mortality_without_curve", group)
        elif row["first_m"] > STEEPEST * row["m"]:
            run.find("mortality_too_steep", group, age=settings.shown_ages[0])
        if row["oldest"] is not None and int(row["oldest"]) > settings.max_age:
            run.find("max_age_exceeded", group, age=settings.max_age, most=int(row["oldest"]))
    estimates = {row["estimator"]: row for row in run.rows("estimates")}
    prior = estimates["hamel_cope"]
    if "given" in estimates and not prior["lower"] <= estimates["given"]["m"] <= prior["upper"]:
        run.find("mortality_against_longevity")
