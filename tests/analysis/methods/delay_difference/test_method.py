import re

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from fishhouse.analysis.methods.delay_difference.settings import Settings
from fishhouse.common.errors import DataError
from fishhouse.examples.forage_stock.simulate import available, simulate_stock
from tests.analysis.methods.delay_difference.stocks import (
    CATCH,
    FALL,
    SURVEYS,
    TRUTH,
    analysis,
    assess,
    assess_in,
    survey,
)
from tests.bench import Bench
from tests.projects import exclusions, paper_on, paper_text, warnings

EVERYTHING = """
bootstrap = 40
retrospective = 2
profiles = { natural_mortality = [0.7, 0.8], q = { fall_older = [3e-4] }, catch_cv = [0.2] }
"""
LISTED = FALL + survey("spring", "covariates = { net = [1980, 1990] }", timing=0.26)
CURVE = "model,parameter,estimate\nschnute,rho,{}\nschnute,j,{}\nvon_bertalanffy,k,0.9\n"
THIN = CATCH.year.isin([1980, 2002])  # the years in which one vessel landed it all
FROM_CURVE = analysis(growth='growth = "SELECT * FROM curve"')


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    """The project, its folder, and the text of its paper before the rule of three vessels was lifted."""
    folder = tmp_path_factory.mktemp("full")
    landings = pd.concat([CATCH.assign(vessel=np.where(THIN, "A", vessel)) for vessel in "ABC"])
    source = '[sources.landed]\nkind = "landings"\nfiles = "landed.csv"\n'
    landings.assign(weight_kg=landings.value * 1000 / 3).to_csv(folder / "landed.csv", index=False)
    catch = "SELECT year, sum(weight_kg) / 1000 AS value FROM landed GROUP BY year"
    toml = source + analysis(EVERYTHING, LISTED, catch=catch) + paper_on("model")
    assess_in(folder, toml)
    withheld = paper_text(folder / "out" / "paper.html")
    return assess_in(folder, toml + "[confidentiality]\nmin_vessels = 1\n"), folder, withheld


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return assess(Bench(tmp_path_factory.mktemp("plain")).estimate)


def table(project, name):
    return project.sql(f"FROM model.{name} ORDER BY ALL")


def test_the_tables_agree_with_each_other(full):
    annual, terms, residuals = (table(full[0], name) for name in ("annual", "likelihood", "residuals"))
    [reference], [status] = (table(full[0], name).itertuples() for name in ("reference", "status"))
    assert annual.fitted_catch_mt.to_numpy() == pytest.approx(CATCH.value)
    assert annual.biomass_mt[1:].to_numpy() == pytest.approx((annual.spawning_biomass_mt + annual.recruitment_mt)[1:])
    assert terms.value.sum() == pytest.approx(2 * terms.set_index("component").value["total"])
    squares = (np.log(residuals.observed / residuals.predicted) ** 2 / np.log1p(residuals.cv**2)).sum()
    assert terms.dropna(subset="survey").value.sum() == pytest.approx(squares / 2)
    assert (reference.first_year, reference.last_year, status.year) == (1968, 2001, 2002)
    assert status.b_ratio == pytest.approx(annual.average_biomass_mt.iloc[-1] / reference.bmsy_mt)
    assert table(full[0], "production_curve").production_mt.max() == pytest.approx(reference.msy_mt, rel=1e-3)
    assert status.p_overfishing == pytest.approx((table(full[0], "bootstrap").f_ratio.dropna() > 1).mean())


def test_a_profile_at_the_base_value_is_the_base_fit(full):
    runs = table(full[0], "profiles")
    assert list(runs.profile) == ["base", "natural_mortality", "natural_mortality", "q", "catch_cv", "no_covariates"]
    assert runs.objective_change[2] == pytest.approx(0, abs=1e-8)
    assert list(runs.objective_change[3:] > 0) == [True, False, True]


def test_a_peel_is_a_fit_to_fewer_years_and_gives_mohns_rho(full, bench):
    peels = table(full[0], "retrospective").set_index(["peel", "year"]).f
    shorter = assess(bench.run, analysis('where = "year <= 2000"\nfox_first_year = 1965', LISTED))
    assert table(shorter, "reference").first_year.item() == 1965
    assert table(shorter, "annual").f.to_numpy() == pytest.approx(peels[2].to_numpy(), rel=1e-5)
    assert exclusions(shorter, "model")["surveys", "spring: outside the years of the catch"] == 2
    by_hand = (peels[1, 2001] / peels[0, 2001] + peels[2, 2000] / peels[0, 2000]) / 2 - 1
    assert table(full[0], "mohns_rho").set_index("quantity").rho["f"] == pytest.approx(by_hand)


def test_the_paper_states_the_status_and_has_every_exhibit(full):
    text, [status] = paper_text(full[1] / "out" / "paper.html"), table(full[0], "status").itertuples()
    assert f"the stock {'was' if status.overfished else 'was not'} overfished" in text
    assert f"fishing mortality was {status.f_ratio:.2f} times" in text
    keys = "kobe biomass spawners mortality recruits stock_recruit production losses bootstrap fits catchability"
    keys += " retrospective status stock fit parameters profiles profile_fit weights rho flows profile_1 profile_4"
    provenance = paper_text(full[1] / "out" / "paper_provenance.html")
    assert all(f"model.{key}" in provenance for key in keys.split())
    assert "not available" not in text


def test_units_and_row_order_change_nothing_but_the_scale(plain, bench):
    surveys = SURVEYS.assign(value=SURVEYS.value * np.where(SURVEYS.survey == "fall_older", 2204.6, 1e-3))
    shuffled = {"catch": CATCH.assign(value=CATCH.value / 1000), "surveys": surveys}
    other = assess(bench.estimate, **{name: rows.sample(frac=1, random_state=1) for name, rows in shuffled.items()})
    for name in ("annual", "reference", "status", "likelihood"):
        scaled = table(other, name)
        scaled[scaled.filter(like="_mt").columns] *= 1000
        pd.testing.assert_frame_equal(scaled, table(plain, name), rtol=1e-5)


def test_growth_can_come_from_a_fitted_curve(plain, bench):
    fitted = assess(bench.estimate, FROM_CURVE, curve=CURVE.format(np.exp(-0.2), 0.1))
    pd.testing.assert_frame_equal(table(fitted, "annual"), table(plain, "annual"), rtol=1e-6)


def test_growth_can_come_from_a_growth_analysis(bench):
    age = np.tile(np.arange(1, 9), 5)
    weight = (0.1 + 0.9 * (1 - np.exp(-0.2 * age)) / (1 - np.exp(-0.2))) * np.repeat([0.98, 0.99, 1, 1.01, 1.02], 8)
    fish = pd.DataFrame({"year": 2000, "age": age, "weight_kg": weight, "length_mm": 400 * weight ** (1 / 3)})
    curve = '[analyses.curve]\nmethod = "growth"\nfish = "fish"\nmodels = ["schnute"]\nrecruitment_age = 1\n'
    project = assess(bench.estimate, curve + analysis(growth='growth = "curve"'), fish=fish)
    [biology] = table(project, "biology").itertuples()
    assert (biology.k, biology.j) == pytest.approx((0.2, 0.1), rel=1e-4)


def test_a_negative_j_and_a_small_bootstrap_are_accepted(bench):
    project = assess(bench.estimate, analysis("bootstrap = 5", growth="growth = { k = 0.2, j = -0.1 }"))
    assert table(project, "biology").j.item() == -0.1 and len(table(project, "bootstrap")) == 5
    assert table(project, "status").limits_from.item() == "delta"


def test_unusable_survey_years_are_counted_and_the_paper_copes_with_other_options(tmp_path):
    surveys = SURVEYS.set_index(["survey", "year"]).sort_index()
    surveys.loc[[("fall_older", year) for year in (1970, 1971, 1972)], "value"] = [0, np.nan, -1]
    surveys.loc[[("fall_older", 1973), ("fall_recruits", 1973)], "cv"] = [0, np.nan]
    surveys.loc[("fall_older", 1965), :] = [5, 0.3]
    rates = pd.DataFrame({"survey": "rates", "year": TRUTH.year, "value": np.exp(-TRUTH.z), "cv": 0.3})
    tonnes = pd.DataFrame({"survey": "tonnes", "year": [1990], "value": available(TRUTH, "all", 0.5)[25], "cv": 0.2})
    listed = survey("fall_recruits", "cv = 0.4", "recruits") + survey("fall_older")
    listed += survey("rates", 'kind = "survival"', None) + survey("tonnes", 'kind = "biomass"', "all", 0.5)
    listed += survey("<b>*w*", "weight = 0", series="winter") + survey("catch", "weight = 0", series="spring")
    toml = analysis('recruitment = "beverton_holt"\ncatch_cv = 0.1', listed) + paper_on("model")
    project = assess_in(tmp_path, toml, surveys=pd.concat([surveys.reset_index(), rates, tonnes]))
    reasons = ["zero value", "blank value", "negative value", "no CV above zero"]
    reasons += ["first year, which is not split by age"]
    expected = {("surveys", f"fall_older: {reason}"): 1 for reason in reasons}
    assert exclusions(project, "model") == expected | {
        ("surveys", "rates: survival beyond the last year of the catch"): 1
    }
    assert "fall_older series is zero in 1970" in warnings(project, "model")
    assert project.sql("FROM model.residuals WHERE survey = 'fall_recruits' AND year = 1973").cv.item() == 0.4
    text = paper_text(tmp_path / "out" / "paper.html")
    assert all(
        words in text
        for words in ("Beverton–Holt", "<b>*w* series has no weight", "tonnes series was fixed at 1", "Fitted")
    )


def test_a_fox_curve_without_a_maximum_gives_no_status(tmp_path):
    truth = simulate_stock(100 * np.exp(np.arange(12) ** 2 / 25), np.full(12, 0.3))
    seen = [truth[["year"]].assign(survey=s, value=available(truth, s, 0.5), cv=0.05) for s in ("recruits", "older")]
    listed = "".join(survey(sees, "q = 1", sees, 0.5) for sees in ("recruits", "older"))
    files = {"catch": truth[["year"]].assign(value=truth.catch), "surveys": pd.concat(seen)}
    project = assess_in(tmp_path, analysis("bootstrap = 20", listed) + paper_on("model"), **files)
    assert project.sql("SELECT msy_mt, bmsy_mt, fmsy FROM model.reference").isna().all(axis=None)
    assert table(project, "status").drop(columns="year").isna().all(axis=None)
    assert "The Fox curve has no maximum" in warnings(project, "model")
    assert "The status of the stock is unknown" in paper_text(tmp_path / "out" / "paper.html")


def test_runs_that_fail_are_counted_and_have_no_numbers(tmp_path):
    settings = "bootstrap = 40\nfirst_year_sd = 4\nprofiles = { q = { rates = [0.01, 1] } }"
    rates = pd.DataFrame({"survey": "rates", "year": TRUTH.year, "value": np.exp(-TRUTH.z), "cv": 0.3})
    toml = analysis(settings, FALL + survey("rates", 'kind = "survival"\nweight = 0', None)) + paper_on("model")
    project = assess_in(tmp_path, toml, surveys=pd.concat([SURVEYS, rates]))
    runs, replicates = table(project, "profiles"), table(project, "bootstrap")
    assert list(runs.failure.notna()) == list(runs.f.isna()) == list(runs.objective.isna()) == [False, True, False]
    failed = table(project, "convergence").replicates_failed.item()
    assert 0 < failed == replicates.f.isna().sum() == (~replicates.converged).sum()
    text = paper_text(tmp_path / "out" / "paper.html")
    assert f"Of 40 bootstrap replicates, {failed} did not converge" in text
    assert "did not converge with q for rates of 0.01: biomass grew without limit" in text


def test_years_withheld_upstream_stay_out_of_the_paper(full):
    text, annual = full[2], table(full[0], "annual")
    assert "The status of the stock in 2002 is withheld" in text
    assert "not available" not in text
    hidden = [*annual.catch_mt[THIN], *annual.average_biomass_mt[THIN]]
    assert not any(f"{value:,.0f}" in text for value in hidden)
    assert f"{annual.catch_mt[20]:,.0f}" in text


def with_catch(year, value):
    return {"catch": CATCH.assign(value=CATCH.value.mask(CATCH.year == year, value))}


@pytest.mark.parametrize(
    ("toml", "files", "message"),
    [
        (None, with_catch(1980, np.nan), "The catch has no value for 1980"),
        (None, {"catch": CATCH.drop([5, 6, 7])}, "The catch has no value for 1970–1972"),
        (None, with_catch(1990, -4), "The catch is negative in 1990"),
        (None, {"catch": CATCH.assign(value=0)}, "The catch is 0 in every year"),
        (None, {"catch": CATCH.tail(5)}, "Too few years: the catch has 5"),
        (None, {"surveys": SURVEYS[SURVEYS.year > 1999]}, "Too few years: the surveys with weight cover 3 years"),
        (None, {"surveys": SURVEYS.assign(cv=np.nan)}, "35 no CV above zero. Give the survey a cv"),
        (analysis("fox_first_year = 2000"), {}, "Choose a year from 1965 to 1998"),
        (analysis("retrospective = 31"), {}, "Use 30 at most"),
        (analysis(listed=survey("winter", "covariates = { a = [1970, 1980] }")), {}, "cannot estimate its covariates"),
        (analysis(listed=survey("winter", "covariates = { a = [1970, 2010] }")), {}, "cannot estimate its covariates"),
        (FROM_CURVE, {"curve": CURVE.format(1.1, 0.2)}, "rho must lie between 0 and 1"),
        (FROM_CURVE, {"curve": CURVE.format(0.8, "")}, "growth has no estimate of rho and j"),
        (FROM_CURVE, {"curve": CURVE.format(0.8, 0.1) + "schnute,j,0.2\n"}, "growth holds 2 curves"),
        (
            analysis(listed=survey("fall_recruits", "q = 2e-4", "recruits") + survey("fall_older", "q = 3e-4")),
            with_catch(2002, 5e7) | {"surveys": SURVEYS.assign(cv=0.01)},
            "no F can take the catch of 2002 (50,000,000 t)",
        ),
    ],
)
def test_bad_input_stops_the_run(bench, toml, files, message):
    with pytest.raises(DataError, match=re.escape(message)):
        assess(bench.run, toml, **files)


SURVEY = {"name": "a", "index": "a", "ages": "all", "timing": 0.5}
SETTINGS = {"method": "delay_difference", "catch": "c", "natural_mortality": 0.2, "growth": "g", "surveys": [SURVEY]}


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"surveys": [SURVEY, SURVEY]}, 'Two surveys are named "a"'),
        ({"surveys": [SURVEY | {"ages": None}]}, "Say which fish"),
        ({"surveys": [SURVEY | {"kind": "survival", "ages": "older"}]}, "remove ages"),
        ({"surveys": [SURVEY | {"weight": 0}]}, "give one a weight above 0"),
        ({"profiles": {"q": {"b": [1]}}}, 'there is no survey "b"'),
        ({"growth": {"k": 0.2, "jj": 0.1}}, 'Did you mean "j"'),
    ],
)
def test_bad_settings_name_the_fix(changed, message):
    with pytest.raises(ValidationError, match=message):
        Settings(**SETTINGS | changed)


@pytest.mark.parametrize("growth", ["g", {"k": 0.2, "j": 0.1}])
def test_settings_survive_json(growth):
    settings = Settings(**SETTINGS | {"growth": growth, "profiles": {"q": {"a": [1]}}})
    assert Settings.model_validate_json(settings.model_dump_json()) == settings
    assert settings.inputs()["growth"].reference == ("g.parameters" if growth == "g" else None)
