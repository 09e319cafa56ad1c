"""Builds ageing_error. SQL does all the sums; Python adds what needs a distribution, and smooths the SD at age."""

from scipy.special import chdtrc, stdtrit
from sqlglot import exp

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.ageing_error.settings import Settings
from fishhouse.analysis.methods.ageing_error.spread import fit_spread
from fishhouse.common.errors import DataError

FEWEST_FISH = 30
CLEAR_BIAS_P = 0.01


def build(run: Run, settings: Settings) -> None:
    run.bind(reader_texts=[exp.cast(exp.column(name, quoted=True), "VARCHAR") for name in settings.readers])
    _refuse_unreadable(run)
    run.require_rows("used_readings", "readings")
    tests = run.frame("symmetry_sums")
    run.write("symmetry", tests.assign(p=chdtrc(tests.df.where(tests.df > 0), tests.chisq)))
    means = run.frame("reader_means")
    margin = stdtrit(means.fish.where(means.fish > 1) - 1, 0.975) * means.se
    run.write("age_bias", means.assign(lower=means.mean_age - margin, upper=means.mean_age + margin))
    spreads = [
        (group, fit_spread(*(rows[column].to_numpy(float) for column in ("mean_age", "variance", "fish"))))
        for group, rows in run.groups("variances")
    ]
    run.write("spread", [{**group, "factor": factor, "power": power} for group, (factor, power) in spreads])
    _find_weaknesses(run)


def _refuse_unreadable(run: Run) -> None:
    for row in run.rows("unreadable")[:1]:
        place = f'readings, column {row["reader"]}: "{row["reading"]}"'
        if row["is_number"]:
            raise DataError(
                f"{place} is not a whole number. Agreement is judged on whole years: give the counts of annuli, "
                "or round them down in a SELECT."
            )
        raise DataError(
            f"{place} is not an age. If it marks a structure that could not be read, list it under the source's na "
            "key, or make it NULL with nullif in a SELECT."
        )


def _find_weaknesses(run: Run) -> None:
    for row in run.rows("codes"):
        run.find("reading_codes", names=[row["reading"]])
    if run.rows("wild_readings"):
        run.find("readings_far_apart", evidence=f"FROM {run.relation('wild_readings')}")
    for group, rows in run.groups("precision"):
        if rows.fish.item() < FEWEST_FISH:
            run.find("readings_few", group)
        elif rows.agreement_pct.item() == 100:
            run.find("readings_identical", group)
    for group, rows in run.groups("symmetry"):
        if (rows.p < CLEAR_BIAS_P).any():
            run.find("readings_biased", group, evidence=f"FROM {run.relation('age_bias')}")
    for group, rows in run.groups("samples"):
        if rows.youngest.item() == rows.oldest.item():
            run.find("readings_one_age", group)
