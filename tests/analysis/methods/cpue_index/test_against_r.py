"""The options of the index against R's glm, lm and emmeans, on simulated trips. R's answers are in from_r/."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.analysis.methods.cpue_index.logbooks import simulated_trips, standardized

CASES = {
    "equal": {"margins": "equal"},
    "correlated": {"variance": "correlated"},
    "gamma": {"positive": "gamma"},
    "poisson": {"positive": "poisson"},
    "interaction": {"interactions": True},
    "interaction_equal": {"interactions": True, "margins": "equal"},
}


def crossed_trips():
    """The season matters more in one area."""
    trips = simulated_trips(7, n=3000, years=5)
    fish = trips.fish * np.where(trips.area == 1, 1 + 2 * trips.season, 1)
    return trips.assign(fish=fish, cpue=fish / trips.effort)


@pytest.mark.parametrize("case", CASES)
def test_the_index_and_its_cv_are_those_of_r(case):
    theirs = pd.read_csv(Path(__file__).parent / "from_r/indices.csv").query("case == @case")
    index = standardized(crossed_trips(), ["vessel", "area", "season"], selection="all", **CASES[case]).index
    np.testing.assert_allclose(index.value, theirs.value, rtol=1e-6)
    np.testing.assert_allclose(index.cv, theirs.cv, rtol=1e-5)


if __name__ == "__main__":
    print(crossed_trips().to_csv(index=False), end="")
