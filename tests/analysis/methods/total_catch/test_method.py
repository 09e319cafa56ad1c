import pandas as pd
import pytest

from fishhouse.common.errors import DataError
from tests.projects import exclusions, paper_on, paper_text, run_project, sources, warnings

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
    assert "US landings (2000–2004) made up 80%" in paper_text(tmp_path / "out" / "paper.html")


@pytest.mark.parametrize(
    ("discards", "message"),
    [("year,value\n2001,-1\n", "negative in 2001"), ("year,value\n2001,1\n2001,2\n", "more than one row")],
)
def test_impossible_components_are_refused(tmp_path, discards, message):
    with pytest.raises(DataError, match=message):
        run_project(tmp_path, TOML, landings=LANDINGS, discards=discards)
