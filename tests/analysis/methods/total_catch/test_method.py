import pandas as pd
import pytest

from fishhouse.common.errors import DataError
from tests.projects import exclusions, findings, paper_on, paper_text, run_project, sources, warnings

TOML = (
    sources(landings="table", discards="table")
    + '[analyses.total]\nmethod = "total_catch"\ncomponents = { us_landings = "landings", discards = "discards" }\n'
)
LANDINGS = "year,value,cv\n2000,10,0\n2001,30,0.1\n2002,20,0.1\n2003,5,\n2004,8,\n"


def test_components_add_up_and_a_hole_is_not_a_zero(tmp_path):
    discards = "year,value,cv\n2001,10,0.4\n2002,,\n2004,2,0.5\n"
    project = run_project(tmp_path, TOML + paper_on("total"), landings=LANDINGS, discards=discards)
    annual = project.sql("FROM total.annual ORDER BY year").set_index("year")
    assert annual.value.dropna().to_dict() == {2000: 10, 2001: 40, 2004: 10}
    assert annual.cv[2001] == pytest.approx(5 / 40)  # standard errors of 3 and 4
    assert pd.isna(annual.cv[2004])
    assert exclusions(project, "total") == {("components", "blank value"): 1}
    assert "unknown in 2002 and 2003, for lack of a value for discards" in warnings(project, "total")
    assert "includes no discards in 2000" in warnings(project, "total")
    assert "whose total is known, US landings (2000–2004) made up 80%" in paper_text(tmp_path / "out" / "paper.html")


@pytest.mark.parametrize(
    ("discards", "message"),
    [("year,value\n2001,-1\n", "negative in 2001"), ("year,value\n2001,1\n2001,2\n", "more than one row")],
)
def test_impossible_components_are_refused(bench, discards, message):
    with pytest.raises(DataError, match=message):
        bench.run(TOML, landings=LANDINGS, discards=discards)


def test_discards_that_miss_a_gear_make_the_total_a_lower_bound_and_whole_ones_do_not(tmp_path):
    toml = sources(ratios="table", landings="landings")
    for name, where in {"whole": "gear = 'trawl'", "partial": "TRUE"}.items():
        toml += f"""
            [analyses.{name}_discards]
            method = "discard_ratios"
            ratios = "ratios"
            landings = "SELECT * FROM landings WHERE {where}"
            cells = ["gear"]
            [analyses.{name}]
            method = "total_catch"
            components = {{ discards = "{name}_discards.annual" }}
            """
    files = {"ratios": "year,gear,ratio,cv\n2001,trawl,2,0.1\n2002,trawl,2,0.1\n"}
    files["landings"] = "year,gear,weight_kg\n2001,trawl,1000\n2002,trawl,1000\n2002,pot,900\n"
    project = run_project(tmp_path, toml + paper_on("partial"), **files)
    assert project.sql("FROM partial.annual ORDER BY year").lower_bound.tolist() == [False, True]
    assert list(findings(project, "partial")["landings_without_ratio"].years) == [2002]
    assert [code for code, found in findings(project, "whole").items() if found.level != "note"] == []
    text = paper_text(tmp_path / "out" / "paper.html")
    assert "2+" in text and "have no discard ratio" in text
