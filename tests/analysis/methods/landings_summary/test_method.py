import numpy as np
import pandas as pd
import pytest

from fishhouse.analysis.methods.landings_summary.settings import Settings
from tests.projects import exclusions, findings, paper_on, paper_text, run_project, sources

PUBLIC = """
    year,region,gear,weight_kg,mesh
    2001,NC,line,3000,2
    2001,NC,trap,1000,2.5
    2001,SC,,4000,2
    2002,NC,line,9000,2
    2002,SC,line,,2
    2003,NC,line,-9,2
    2005,NC,line,0,2
    2006,NC,line,500,2
    2006,SC,line,500,2
    ,NC,line,7,2
    """
TOTAL = '[analyses.total]\nmethod = "total_catch"\ncomponents = { landed = "public.annual" }\n'


def analysis(name, settings="", landings=None):
    return f'[analyses.{name}]\nmethod = "landings_summary"\nlandings = "{landings or name}"\n{settings}\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("landings")


@pytest.fixture(scope="module")
def project(folder):
    levels = [range(2001, 2005), range(1, 13), ["NC", "SC"], ["line", "trap"]]
    clean = pd.MultiIndex.from_product(levels, names=["year", "month", "region", "gear"]).to_frame(index=False)
    clean["weight_kg"] = np.random.default_rng(1).uniform(100, 200, len(clean))
    pounds = clean.sample(frac=1, random_state=1).assign(weight_kg=clean.weight_kg / 0.45359237)
    toml = (
        sources(clean="landings", pounds="landings") + 'units = { weight_kg = "lb" }\n'
        + sources(public="landings") + 'extra = "mesh"\n'
        + analysis("public", 'breakdown = ["region", "gear", "mesh"]')
        + analysis("clean", 'by = "region"\nbreakdown = ["gear", "month"]\nunit = "lb"')
        + analysis("pounds", 'by = "region"\nbreakdown = ["gear", "month"]')
        + analysis("cut", 'where = "year < 2004 OR month < 7"', "clean")
        + TOTAL
        + paper_on("public", "clean", "cut", "total")
    )  # fmt: skip
    return run_project(folder, toml, public=PUBLIC, clean=clean, pounds=pounds)


def rows(project, query):
    return project.sql(f"{query} ORDER BY ALL").fillna(-1).to_numpy().tolist()


def test_blank_and_negative_weights_are_unknown_and_zero_is_zero(project):
    assert rows(project, "SELECT year, value, blank_records, lower_bound FROM public.annual") == [
        [2001, 8, 0, False],
        [2002, 9, 1, True],
        [2003, -1, 1, True],
        [2005, 0, 0, False],
        [2006, 1, 0, False],
    ]
    assert exclusions(project, "public") == {("landings", "blank year"): 1}


def test_parts_have_rows_only_where_there_are_records(project):
    parts = "SELECT factor, level, value, share_pct FROM public.parts WHERE year = "
    assert rows(project, parts + "2001") == [
        *(["gear", "Unknown", 4, 50], ["gear", "line", 3, 37.5], ["gear", "trap", 1, 12.5]),
        *(["mesh", "2", 7, 87.5], ["mesh", "2.5", 1, 12.5], ["region", "NC", 4, 50], ["region", "SC", 4, 50]),
    ]
    assert rows(project, parts + "2002 AND factor = 'region'") == [["region", "NC", 9, 100], ["region", "SC", -1, -1]]


def test_row_order_and_units_change_nothing_and_shares_add_up(project):
    for table in ("annual", "parts"):
        pd.testing.assert_frame_equal(
            *(project.sql(f"FROM {name}.{table} ORDER BY ALL") for name in ("clean", "pounds"))
        )
    assert np.allclose(project.sql("SELECT sum(share_pct) FROM clean.parts GROUP BY region, year, factor"), 100)


def test_each_gap_is_found_and_whole_landings_are_silent(project):
    assert {
        code: list(row.years) for code, row in findings(project, "public").items() if code.startswith("landings")
    } == {
        "landings_lower_bound": [2002],
        "landings_all_unknown": [2003],
        "landings_years_missing": [2004],
        "landings_part_absent": [2003, 2005],
        "landings_without_year": [],
    }
    assert list(findings(project, "cut")["landings_end_early"].years) == [2004]
    assert findings(project, "clean") == {}


def test_a_lower_bound_stays_marked_wherever_it_goes(project, folder):
    assert rows(project, "SELECT year FROM total.annual WHERE lower_bound AND value > 0") == [[2002]]
    assert findings(project, "total")["landings_lower_bound"].level == "serious"
    assert "2002 are lower bounds" in project.export("public", "ss3", missing="zero").decode()
    text = paper_text(folder / "out/paper.html")
    assert "9.000†" in text and "highest was at least 9 t in 2002" in text and "not available" not in text


def test_pounds_are_only_the_papers_unit(project, folder):
    tonnes = project.sql("FROM clean.annual WHERE year = 2001 AND region = 'NC'").value[0]
    assert 2.4 < tonnes < 4.8
    assert f"{tonnes * 1000 / 0.45359237:,.0f}" in paper_text(folder / "out/paper.html")


def test_a_state_with_one_dealer_is_withheld_with_a_second(tmp_path):
    landed = pd.DataFrame({"year": 2001, "region": [*"AAABBBC"], "dealer": [*"abcdefg"]})
    landed["weight_kg"] = [100e3] * 3 + [37e3] * 3 + [13.7e3]
    toml = sources(landed="landings") + analysis("landed", 'breakdown = ["region", "dealer"]') + paper_on("landed")
    run_project(tmp_path, toml, landed=landed)
    text = paper_text(tmp_path / "out/paper.html")
    assert "424.7" in text and "13.7" not in text and ("300.0" in text) != ("111.0" in text)
    assert "as far as they can be shown" in text and "accounted for" not in text


def test_the_year_is_no_breakdown():
    with pytest.raises(ValueError, match='remove "year"'):
        Settings(method="landings_summary", landings="landings", breakdown=["year"])
