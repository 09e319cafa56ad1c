import json

import pytest

from tests.fishhouse.harbor import append, command, edit
from tests.projects import run_project, sources


def listed(records, *keys):
    return [tuple(record[key] for key in keys) for record in records]


def test_files_rows_and_estimates_with_new_years_apart(full, tmp_path):
    edit(tmp_path / "fishhouse.toml", '"tows.csv"', '"tows*.csv"')
    (tmp_path / "tows_2022.csv").write_text("tow_id,year,stratum\ne,2022,1\nf,2022,1\n")
    (tmp_path / "catch.csv").write_text("tow_id,species,weight_kg\ne,cod,14\nb,cod,4\na,cod,5\n")
    full.run()
    report = json.loads(command(tmp_path, "changes", "--format", "json").out)
    assert listed(report["files"], "file", "change", "rows_before", "rows_after") == [
        ("catch.csv", "revised", 3, 3),
        ("tows_2022.csv", "added", None, 2),
    ]
    assert listed(report["rows"], "source", "year", "new_year", "added", "removed", "revised") == [
        ("catch", 2020, False, 0, 0, 1),
        ("catch", 2021, False, 0, 1, 0),
        ("catch", 2022, True, 1, 0, 0),
        ("tows", 2022, True, 2, 0, 0),
    ]
    revised, new = (
        [row for row in report[key] if row["quantity"] == "value"] for key in ("revised_estimates", "new_estimates")
    )
    assert listed(revised, "year", "old_value", "new_value", "change_pct") == [(2020, 3, 4.5, 50), (2021, 5, 0, -100)]
    assert listed(new, "year", "old_value", "new_value") == [(2022, None, 7)]
    words = " ".join(command(tmp_path, "changes").out.split())
    assert "2020 value revised 3 4.5 50" in words and "Estimates for new years" in words


def test_the_order_of_rows_is_no_change(full, tmp_path):
    header, *lines = (tmp_path / "catch.csv").read_text().splitlines()
    (tmp_path / "catch.csv").write_text("\n".join([header, *reversed(lines)]))
    full.run()
    report = full.changes()
    assert listed(report["files"], "change") == [("revised",)]
    assert report["rows"] == report["revised_estimates"] == report["new_estimates"] == []


def test_a_later_refresh_reports_only_its_own_changes_but_meta_keeps_the_last_moves(full, tmp_path):
    append(tmp_path / "catch.csv", "d,cod,2\n")
    full.run()
    edit(tmp_path / "fishhouse.toml", "A note", "Another title")
    full.run()
    assert full.changes()["revised_estimates"] == []
    moves = full.sql("FROM meta.estimate_changes WHERE quantity = 'value'")
    assert (list(moves.run), list(moves.change_pct)) == ([2], [pytest.approx(20)])


def test_rows_without_ids_are_counted_as_often_as_they_occur(tmp_path):
    project = run_project(tmp_path, sources(fish="fish"), fish="year,length_mm\n2020,300\n2020,300\n2020,310\n")
    (tmp_path / "fish.csv").write_text("year,length_mm\n2020,300\n2020,311\n2019,300\n")
    project.run()
    assert listed(project.changes()["rows"], "year", "added", "removed", "revised") == [
        (2019, 1, 0, 0),
        (2020, 1, 2, 0),
    ]


def test_values_that_trade_places_are_changes(tmp_path):
    project = run_project(tmp_path, sources(t="table"), t="year,a,b\n2020,1,\n2021,2,3\n2022,4,4\n")
    (tmp_path / "t.csv").write_text("year,a,b\n2020,,1\n2021,3,2\n2022,5,5\n")
    project.run()
    assert listed(project.changes()["rows"], "added", "removed") == [(1, 1)] * 3


def test_status_says_what_is_blocked_and_writes_nothing(light, tmp_path):
    (tmp_path / "strata.csv").unlink()
    done = command(tmp_path, "status", "--format", "json")
    report = json.loads(done.out)
    assert (done.status, report["up_to_date"], report["last_refresh"]["run"]) == (0, False, 1)
    assert listed(report["things"], "name", "state")[1:3] == [("catch", "current"), ("strata", "blocked")]
    assert "1 of 5 out of date" in command(tmp_path, "status").out


def test_a_method_without_an_annual_table_compares_its_main_one(tmp_path):
    def fish(factor):
        weights = {mm: factor * 1e-8 * mm**3 * (1.01 if mm % 20 else 0.99) for mm in range(200, 500, 10)}
        return "year,length_mm,weight_kg\n" + "".join(f"2020,{mm},{kg}\n" for mm, kg in weights.items())

    growth = '[analyses.size]\nmethod = "growth"\nfish = "fish"\nmodels = ["length_weight"]\n'
    project = run_project(tmp_path, sources(fish="fish") + growth, fish=fish(1))
    (tmp_path / "fish.csv").write_text(fish(1.2))
    project.run()
    largest = max(
        project.changes()["revised_estimates"], key=lambda row: (row["quantity"] == "estimate", row["change_pct"])
    )
    assert (largest["label"], largest["change_pct"]) == (
        "model = length_weight, parameter = a",
        pytest.approx(20, 1e-3),
    )
