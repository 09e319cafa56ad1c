import numpy as np
import pandas as pd
import pytest

from tests.projects import paper_on, paper_text, run_project, sources, warnings

TOML = sources(numbers="table") + '[analyses.m]\nmethod = "survey_mortality"\nnumbers = "numbers"\n'


def test_a_known_mortality_is_recovered(tmp_path):
    recruits = np.random.default_rng(1).lognormal(size=20)
    numbers = pd.DataFrame(
        {"season": season, "year": 2000 + year, "age": age, "value": recruits[year - age] * np.exp(-z * age)}
        for season, z in {"fall": 0.9, "spring": 1.4}.items()
        for year in range(6)
        for age in range(4)
    )
    project = run_project(tmp_path, TOML + 'by = ["season"]' + paper_on("m"), numbers=numbers)
    found = project.sql("SELECT min(z) AS low, max(z) AS high, count(*) AS n FROM m.z WHERE season = 'fall'").iloc[0]
    assert list(found) == pytest.approx([0.9, 0.9, 15])
    assert "was 0.90 per year in the fall and 1.40 in the spring" in paper_text(tmp_path / "out/paper.html")


def test_zeros_blanks_and_the_plus_group(bench):
    numbers = "year,age,value\n1,0,60\n1,1,30\n1,2,10\n2,0,0\n2,1,20\n2,2,5\n3,0,9\n3,1,\n3,2,4\n"
    numbers = numbers.replace("\n", "\n200").removesuffix("200")
    project = bench.run(TOML + "plus_group = 2", numbers=numbers)
    z = project.sql("FROM m.z ORDER BY year")
    assert list(z.age) == [0, 0] and z.z[0] == pytest.approx(np.log(3)) and pd.isna(z.z[1])
    survival = project.sql("FROM m.annual ORDER BY year").value
    assert survival[0] == 25 / 100 and pd.isna(survival[1])
    assert "An age has no number in 2003" in warnings(project, "m")
