import pytest

from tests.projects import exclusions, paper_on, paper_text, run_project, sources


@pytest.mark.parametrize("together", ["true", "false"])
def test_a_paper_shows_the_series_as_given(tmp_path, together):
    analysis = f"""
        [analyses.states]
        method = "series"
        title = "State surveys"
        unit = "kg per tow"
        together = {together}
        series.RI = "SELECT year, ri AS value FROM staging.given"
        series.MA = "SELECT year, ma AS value FROM staging.given"
        """
    given = "year,ri,ma\n2000,1.5,\n2001,2.5,7\n"
    project = run_project(tmp_path, sources(given="table") + analysis + paper_on("states"), given=given)
    assert exclusions(project, "states") == {("series", "blank value"): 1}
    text = paper_text(tmp_path / "out" / "paper.html")
    assert "The RI series went from 1.50 in 2000 to 2.50 kg per tow in 2001, and the MA series stood at 7" in text
