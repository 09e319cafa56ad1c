import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from fishhouse import DataError, ProjectError
from fishhouse.analysis.methods.natural_mortality.settings import Settings
from tests.projects import findings, paper_on, paper_text, run_project, sources

CURVE = "growth = { linf = 100, k = 0.2, t0 = -1 }"
GROWTH = '[analyses.curves]\nmethod = "growth"\nfish = "fish"\nmodels = "von_bertalanffy"\nby = "sex"\n'


def analysis(name, *settings, max_age=20):
    return f'[analyses.{name}]\nmethod = "natural_mortality"\nmax_age = {max_age}\n' + "\n".join([*settings, ""])


def fish():
    """Females follow CURVE to age 20, males grow faster to age 12, and unsexed fish have too few ages for a curve."""
    kinds = [("F", 0.2, 20), ("M", 0.4, 12), ("U", 0.3, 2)]
    return pd.DataFrame(
        {"sex": sex, "age": age, "length_mm": 900 * (1 - np.exp(-k * (age + 1))) + error}
        for sex, k, oldest in kinds
        for age in range(1, oldest + 1)
        for error in (-10, 10)
    )


def by_hand(power, point, scaled, k=0.2):
    shape = (1 - np.exp(-k * (np.arange(41) + 1.5))) ** power
    return point * shape / shape[scaled].mean()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("mortality")


@pytest.fixture(scope="module")
def project(folder):
    toml = (
        sources(fish="fish")
        + GROWTH
        + analysis("alone", 'point = "then"')
        + analysis("lorenzen", CURVE)
        + analysis("charnov", CURVE, 'curve = "charnov"', "point = 0.9", "ages = [1, 5]", "scale_ages = [8, 30]")
        + analysis("steep", "growth = { linf = 100, k = 0.2, t0 = 0.49 }")
        + analysis("sexes", 'growth = "curves"', 'by = "sex"', "weight_exponent = 2.8", max_age=15)
        + analysis("males", 'growth = "curves"', "where = \"sex = 'M'\"", max_age=12)
        + paper_on("alone", "charnov", "sexes")
    )
    return run_project(folder, toml, fish=fish())


def at_age(project, name, where="true"):
    return project.sql(f"FROM {name}.at_age WHERE {where} ORDER BY age").m.to_numpy()


def test_the_point_estimates_need_only_a_maximum_age(project):
    found = project.sql("FROM alone.estimates").set_index("estimator")
    assert found.m.to_dict() == pytest.approx({"hamel_cope": 0.27, "then": 0.315041}, rel=1e-5)
    assert found.loc["hamel_cope", ["lower", "upper"]].tolist() == pytest.approx([0.14706, 0.49572], rel=1e-4)
    assert found.chosen.to_dict() == {"hamel_cope": False, "then": True}
    assert not len(at_age(project, "alone"))


def test_m_at_age_by_hand(project):
    assert at_age(project, "lorenzen") == pytest.approx(by_hand(-0.915, 0.27, slice(21))[:21])
    assert at_age(project, "charnov") == pytest.approx(by_hand(-1.5, 0.9, slice(8, 31))[1:6])


def test_each_group_takes_its_own_fitted_curve(project):
    for sex, k in (("F", 0.2), ("M", 0.4)):
        assert at_age(project, "sexes", f"sex = '{sex}'") == pytest.approx(by_hand(-0.854, 0.36, slice(16), k)[:16])
    assert np.isnan(at_age(project, "sexes", "sex = 'U'")).all()
    assert at_age(project, "males") == pytest.approx(by_hand(-0.915, 0.45, slice(13), 0.4)[:13])


def test_findings_name_only_what_is_doubtful(project):
    found = findings(project, "sexes")
    assert [list(found[code].groups) for code in ("max_age_exceeded", "mortality_without_curve")] == [
        ["sex F"],
        ["sex U"],
    ]
    assert "max_age_exceeded" not in findings(project, "males")
    assert list(findings(project, "charnov")) == ["mortality_against_longevity"]
    assert list(findings(project, "steep")) == ["mortality_too_steep"]
    assert findings(project, "lorenzen") == findings(project, "alone") == {}


def test_the_paper_and_the_export(project, folder):
    text = paper_text(folder / "out" / "paper.html")
    assert "The specified rate of 0.9 lies outside that range" in text
    assert "not available" not in text
    exported = project.export("lorenzen", "bam").decode().splitlines()[-1].split("#")[0].split()
    assert [*map(float, exported)] == pytest.approx(at_age(project, "lorenzen"))


@pytest.mark.parametrize(
    ("setting", "error", "message"),
    [
        ("growth = { linf = 100, k = 0.2, t0 = 0.8 }", DataError, "negative length at age 0.5"),
        ('growth = "curves"', ProjectError, "a curve for each sex. Name that under by"),
    ],
)
def test_an_unusable_curve_is_refused(bench, setting, error, message):
    with pytest.raises(error, match=message):
        bench.run(sources(fish="fish") + GROWTH + analysis("m", setting), numbers_only=["curves"], fish=fish())


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"ages": [1, 5]}, "M at age needs growth"),
        ({"growth": "g", "ages": [0, 2_000_000_000]}, "less than or equal to 500"),
        ({"growth": "g", "ages": [5, 1]}, r"write \[1, 5\]"),
        ({"growth": {"linf": 1, "k": 1, "to": 0}}, 'Unknown key "to"'),
        ({"point": "hoenig"}, 'Give "hamel_cope", "then", or a yearly rate'),
        ({"by": "sex"}, "Name one under growth"),
    ],
)
def test_wrong_settings_name_the_fix(settings, message):
    with pytest.raises(ValidationError, match=message):
        Settings(method="natural_mortality", max_age=20, **settings)
