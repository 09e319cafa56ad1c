"""The examples with fewer rows, years and refits, which keep all their settings, sources, analyses and papers."""

import re

import numpy as np
import pytest

from fishhouse import examples

# Each keeps the years that its paper quotes, and those in which something goes wrong on purpose.
SIMULATIONS = {
    "compositions": {"YEARS": np.arange(2020, 2025)},
    "headboat": {"TRIPS_PER_ZONE": 3000, "VESSELS_PER_ZONE": 8},
    "life_history": {"YEARS": np.arange(2017, 2021)},
    "observer_discards": {"TRIPS_A_YEAR": 400, "COVERAGE": 0.3},
    "recreational_catch": {"YEARS": (2011, 2012, 2013, 2014, 2020)},
    "survey": {"YEARS": np.arange(2017, 2025), "OLD_VESSEL_UNTIL": 2018, "FIRST_MEASURED": 2020},
    "video_survey": {"YEARS": np.arange(2018, 2025)},
}


def shrink(patch, names=SIMULATIONS):
    for name in names:
        for constant, value in SIMULATIONS.get(name, {}).items():
            patch.setattr(f"fishhouse.examples.{name}.simulate.{constant}", value)


def add_small_example(folder, name):
    with pytest.MonkeyPatch.context() as patch:
        shrink(patch, [name])
        examples.write_files(name, folder)
    (folder / "fishhouse.toml").write_text(with_few_refits(examples.project_text(name)), encoding="utf-8")


def with_few_refits(toml):
    """Few replicates and peels, and of each profile only the ends, or the value that the discussion quotes."""
    toml = re.sub(r"(?m)^((?:profiles = . )?q = .*\[[\d.]+), .*(, [\d.]+\])", r"\1\2", toml)
    toml = toml.replace("[0.1, 0.2, 0.3, 0.4, 0.5]", "[0.5]")
    toml = toml.replace("[0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.4]", "[0.6, 1.0]")
    toml = toml.replace("bootstrap = 1000", "bootstrap = 40").replace("retrospective = 5", "retrospective = 2")
    return re.sub(r'(?m)^method = "(survey_index|index_method)"$', "\\g<0>\nbootstrap = 100", toml)
