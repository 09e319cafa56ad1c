"""The workshop's estimates against the stock that its extracts were drawn from."""

import numpy as np
import pytest

from fishhouse.examples.workshop import simulate
from fishhouse.examples.workshop import stock as true
from fishhouse.reports.models.admb_text import Text
from fishhouse.reports.models.ss3_file import Ss3File

TRUTH = true.stock().truth


@pytest.fixture(scope="module")
def project(built):
    return built("workshop")


def annual(project, analysis):
    return project.sql(f"FROM {analysis}.annual ORDER BY year").set_index("year")


def assert_within_error(estimate, cv, truth):
    """No bias, and misses as large as the CVs say."""
    misses = np.log(estimate / truth) / cv
    assert len(misses) == 20 and abs(misses.mean()) < 0.7 and 0.5 < misses.std() < 1.6


def test_life_history(project):
    growth = project.sql("FROM snapper_growth.parameters WHERE model = 'von_bertalanffy'").set_index("parameter")
    assert growth.estimate[["linf", "k", "cv"]].tolist() == pytest.approx([true.LINF, true.K, true.LENGTH_CV], rel=0.04)
    half = project.sql("FROM snapper_maturity.parameters WHERE parameter = 'at_50'").iloc[0]
    assert half.estimate == pytest.approx(true.HALF_MATURE_MM, abs=3 * half.se)


def test_removals(project):
    assert annual(project, "snapper_landings").value.to_numpy() == pytest.approx(TRUTH.landings_mt, rel=1e-4)
    discards, anglers = annual(project, "snapper_discards"), annual(project, "snapper_anglers")
    assert_within_error(discards.value, discards.cv, TRUTH.discards_mt)
    for what in ("landings", "discards"):
        fish = anglers[f"{what}_n"]
        assert_within_error(fish, anglers[f"{what}_var"] ** 0.5 / fish, TRUTH[f"angler_{what}_n"])
    total = TRUTH.landings_mt + TRUTH.angler_landings_mt + true.DISCARD_MORTALITY * TRUTH.discards_mt
    assert annual(project, "snapper_removals").value.sum() == pytest.approx(total.sum(), rel=0.03)


def test_indices(project):
    survey, logbooks = annual(project, "snapper_survey"), annual(project, "snapper_logbooks")
    density = np.average(simulate.STRATA.density, weights=simulate.STRATA.AREA_KM2)
    assert_within_error(survey.value, survey.cv, simulate.KG_A_TOW_PER_TONNE * density * TRUTH.biomass_mt)
    assert_within_error(logbooks.value, logbooks.cv, TRUTH.legal_n / TRUTH.legal_n.mean())


def test_the_models_file_holds_the_estimates(project):
    folder = project.folder
    file = Ss3File(Text((folder / "out/snapper/simulated_workshop_data.ss").read_bytes(), "new"))
    catch = {fleet: [row.values[3] for row in file.blocks["catch"].rows if row.fleet == fleet] for fleet in (1, 2)}
    assert file.end_year == 2024 and catch[1] == pytest.approx(list(TRUTH.landings_mt), rel=1e-4)
    assert catch[2] == pytest.approx(list(annual(project, "snapper_anglers").landings_n / 1000))
    middles = 10 * np.array(file.length_bins) + 25
    means = [np.dot(row.values[6:], middles) for row in file.blocks["lengths"].rows]
    assert means == pytest.approx(list(TRUTH.mean_landed_mm), rel=0.04)
    assert "To decide" not in (folder / "out/snapper/simulated_workshop_data_changes.txt").read_text(encoding="utf-8")
