"""A source's keys: columns, units, derive, where, exclude, repeats and on_error, and what is recorded of them."""

import random
import shutil

import pytest

from fishhouse.common.errors import ProjectError
from fishhouse.etl.kinds import KINDS
from fishhouse.etl.sources.extracts import find_extracts
from fishhouse.etl.sources.loader import load_source
from fishhouse.etl.sources.source import Source
from fishhouse.etl.warehouse import meta
from fishhouse.etl.warehouse.file import connect
from tests.etl.sources.loading import load, refusal

FISH = "YEAR,LEN,MODE,BIAS\n2019,15,COMMERCIAL,\n2019,16,HEADBOAT,SIZE\n2020,17,COMMERCIAL,SIZE\n1980,18,HEADBOAT,\n"
LENGTHS = {"columns": {"length_mm": "len"}}
CATCH = "tow_id,species,number,weight_kg,port\n1,cod,1,2,A\n1,cod,2,,A\n2,cod,3,4,A\n,cod,5,6,A\n,cod,5,6,A\n"


@pytest.mark.parametrize("kind", [kind for kind in KINDS.values() if kind.required and not kind.input_only])
def test_every_kind_has_all_its_columns_typed_and_explained(tmp_path, kind):
    loaded = load(tmp_path, ",".join(kind.required) + "\n" + ",".join(["2019"] * len(kind.required)), kind.name)
    assert loaded.types == {column.name: column.sql_type for column in kind.columns}
    absent = [{"count": 1, "observed": True}.get(name) for name in kind.optional]
    row = dict(zip(loaded.types, loaded.rows()[0], strict=True))
    assert [row[name] for name in kind.optional] == absent
    assert not loaded.sql("FROM duckdb_columns() WHERE table_name = 's' AND comment IS NULL")


@pytest.mark.parametrize(
    ("kind", "column", "unit", "value"),
    [
        ("fish", "length_mm", "in", 381),
        ("fish", "length_mm", "cm", 150),
        ("fish", "weight_kg", "lb", pytest.approx(6.80388555)),
        ("fish", "weight_kg", "g", 0.015),
        ("tows", "depth_m", "fm", pytest.approx(27.432)),
        ("tows", "swept_km2", "nmi2", pytest.approx(15 * 1.852**2)),
        ("observer_hauls", "kept_lb", "mt", pytest.approx(33069.339)),
    ],
)
def test_units(tmp_path, kind, column, unit, value):
    columns = dict.fromkeys([*KINDS[kind].required, column], "x")
    assert load(tmp_path, "x,y\n15,1\n", kind, columns=columns, units={column: unit}).column(column) == [value]


def test_derive_runs_in_order_after_units_and_before_where(tmp_path):
    derive = {"Big": "length_mm > 400 -- legal size", "length_mm": "length_mm + 1", "gear": "'007'", "rate": "1 / 0"}
    loaded = load(tmp_path, FISH, "fish", **LENGTHS, units={"length_mm": "in"}, derive=derive, where="mode < 'D'")
    assert loaded.rows("length_mm, big, gear, rate") == [(382, False, "7", None), (432.8, True, "7", None)]
    assert "mode" not in loaded.types


def test_derive_may_give_a_required_column_or_the_date(tmp_path):
    derive = {"trip_id": "n * 1.0::DOUBLE", "date": "make_date(y, 5, 1)"}
    loaded = load(tmp_path, "n,y,date\n1,2019,unknown\n", "trips", derive=derive)
    assert loaded.rows("trip_id, year, month") == [("1", 2019, 5)]


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"where": "yeer > 1"}, 'where: there is no column "yeer". Did you mean "year"'),
        ({"where": 'mode = "HEADBOAT"'}, "single quotes"),
        ({"where": "year >"}, "where is not valid SQL"),
        ({"where": "year"}, "true or false"),
        ({"where": "true; DROP TABLE raw.s"}, "exactly one"),
        ({"where": "year IN (SELECT year FROM 'a.csv')"}, "only the source's own columns"),
        ({"derive": {"total": "sum(year)"}}, "derive.total: it must give a value for each row"),
        ({"derive": {"a": "b", "b": "1"}}, 'derive.a: there is no column "b"'),
        ({"derive": {"weight_kg": "1"}, "units": {"weight_kg": "lb"}}, "comes after units"),
        ({"units": {"weight_kg": "lb"}}, "no file has a column weight_kg"),
        ({"exclude": {"odd": "nonesuch(year)"}}, 'exclude."odd"'),
    ],
)
def test_faults_of_the_project_file(tmp_path, keys, said):
    assert said in refusal(tmp_path, FISH, "fish", ProjectError, **LENGTHS, **keys)


@pytest.mark.parametrize("keys", [{"derive": {"age": "mode"}}, {"where": "mode = 1"}, {"exclude": {"x": "mode = 1"}}])
def test_sql_that_fails_on_a_value_fails_the_load_and_not_an_analysis(tmp_path, keys):
    message = refusal(tmp_path, FISH, "fish", **LENGTHS, **keys)
    assert f"[sources.s] {next(iter(keys))}" in message
    assert "COMMERCIAL" in message


def test_conditions_that_quietly_lose_rows_are_pointed_out(tmp_path):
    assert "left out 2 rows in which" in load(tmp_path, FISH, "fish", **LENGTHS, where="bias = 'SIZE'").warnings
    warnings = load(tmp_path, "stratum,area_km2\n010,1\n", "strata", where="stratum IN ('010')").warnings
    assert "write '10' for '010'" in warnings
    assert "has no rows" in warnings


def test_a_row_is_counted_under_the_first_rule_that_excludes_it(tmp_path):
    rules = {"not commercial": "mode <> 'COMMERCIAL'", "biased": "bias = 'SIZE'", "quota": "quota = 'Y'"}
    loaded = load(tmp_path, FISH, "fish", **LENGTHS, where="year > 2000", exclude=rules, may_lack=["BIAS", "QUOTA"])
    assert loaded.column("length_mm") == [15]
    assert loaded.sql("SELECT reason, n FROM meta.excluded") == [("not commercial", 1), ("biased", 1)]
    assert 'The rule "quota" was not applied' in loaded.warnings


def test_a_rule_spares_the_files_that_lack_its_column(tmp_path):
    files = {"a.csv": FISH, "b.csv": "year,len\n2021,30\n"}
    loaded = load(tmp_path, files, "fish", **LENGTHS, exclude={"blank": "bias IS NULL"}, may_lack="bias")
    assert loaded.column("length_mm") == [16, 17, 30]
    assert "no column for bias in b.csv" in loaded.warnings
    assert "may_lack" in refusal(tmp_path, files, "fish", **LENGTHS, exclude={"blank": "bias IS NULL"})


def test_trips_collapse_if_they_agree(tmp_path):
    content = "trip_id,year,hours,species\n1,2019,4,cod\n1,2019,4.0,hake\n,2019,5,cod\n,2019,5,cod\n"
    assert load(tmp_path, content, "trips").rows("trip_id, hours") == [("1", 4), (None, 5), (None, 5)]
    message = refusal(tmp_path, content + "1,2019,6,ling\n", "trips")
    assert 'a.csv, line 6, column trip_id: "1" has hours 6.0 here, but 4.0 on line 2.' in message
    assert load(tmp_path, content + "1,2019,6,ling\n", "trips", on_error="set_aside").column("trip_id") == [None] * 2


def test_repeated_catch_is_refused_unless_the_source_says_what_it_is(tmp_path):
    assert 'line 3, column tow_id, species: "1, cod" is also on line 2' in refusal(tmp_path, CATCH, "tow_catch")
    summed = load(tmp_path, CATCH, "tow_catch", repeats="sum", extra="port").rows("tow_id, number, weight_kg, port")
    assert summed == [("1", 3, None, "A"), ("2", 3, 4, "A"), (None, 5, 6, "A"), (None, 5, 6, "A")]
    assert "has number 1.0 here, but 2.0" in refusal(tmp_path, CATCH, "tow_catch", repeats="collapse")
    repeated = CATCH.replace("1,cod,2,,", "1,cod,1,2,")
    assert load(tmp_path, repeated, "tow_catch", repeats="collapse").rows("number") == [(1,), (3,), (5,), (5,)]


def test_all_problems_are_reported_at_once(tmp_path):
    files = {"a.csv": "trip_id,year,hours\n1,20l9,4h\n2\n3,2019,1\n", "b.csv": "trip,year\n1,2019\n", "c.csv": "%PDF"}
    message = refusal(tmp_path, files, "trips", extra=["port"])
    for said in [
        '"20l9"',
        '"4h"',
        "a.csv, line 3",
        "b.csv: there is no column trip_id",
        "c.csv: it is a PDF",
        '"port"',
    ]:
        assert said in message


def test_a_flood_of_faults_is_cut_short_and_all_can_be_set_aside(tmp_path):
    content = "year,length_mm,age\n" + "2019,x,y\n" * 500 + "2019,300,1\n"
    message = refusal(tmp_path, content, "fish")
    assert "and 495 more rows like these" in message
    assert len(message.splitlines()) < 20
    loaded = load(tmp_path, content, "fish", on_error="set_aside")
    counts = "(SELECT count(*) FROM meta.rejected), (SELECT count(*) FROM raw.s), (SELECT rows FROM meta.files)"
    assert loaded.sql(f"SELECT {counts}") == [(500, 1, 501)]
    assert "500 unreadable rows were set aside" in loaded.warnings


def test_headers_must_exist_and_be_unambiguous(tmp_path):
    assert 'Did you mean "LEN"?' in refusal(tmp_path, FISH, "fish", columns={"length_mm": "lenn"})
    assert load(tmp_path, "trip_id,year,YEAR\n1,2019,2019\n", "trips").column("year") == [2019]
    assert "their values differ" in refusal(tmp_path, "trip_id,year,YEAR\n1,2019,2020\n", "trips")


def test_files_may_differ_from_year_to_year(tmp_path):
    files = {
        "1": "Year,Length (mm),COUNT\n2019,300,2\n",
        "2": "length_mm;YEAR\n400;2020\n",
        "3": "published\n",
        "4": "",
    }
    loaded = load(tmp_path, files, "fish")
    assert loaded.rows("year, length_mm, count") == [(2019, 300, 2), (2020, 400, 1)]
    assert loaded.sql("SELECT rows FROM meta.files") == [(1,), (1,), (0,), (0,)]
    assert "no column for count in 2" in loaded.warnings
    assert "4 is empty" in loaded.warnings


def test_a_copy_is_refused_and_an_overlap_is_pointed_out(tmp_path):
    first = "year,weight_kg\n2019,1.5\n2020,2\n"
    assert "b holds the same data as a" in refusal(tmp_path, {"a": first, "b": "WEIGHT_KG;YEAR\n2;2020\n1,5;2019\n"})
    assert "2 identical rows" in load(tmp_path, {"a": first, "b": first + "2021,3\n"}, "landings").warnings


@pytest.mark.parametrize("seed", range(3))
def test_row_order_and_file_splitting_change_nothing(tmp_path, seed):
    draw = random.Random(seed)
    rows = [f"{draw.randrange(30)},{draw.choice(['cod', 'Cod', 'hake'])},{draw.random():.3f}\n" for _ in range(200)]
    keys = {"kind": "tow_catch", "repeats": "sum"}
    whole = load(tmp_path, "tow_id,species,weight_kg\n" + "".join(rows), **keys).rows()
    draw.shuffle(rows)
    assert (
        load(tmp_path, {f"{n}": "tow_id,species,weight_kg\n" + "".join(rows[n::3]) for n in range(3)}, **keys).rows()
        == whole
    )


@pytest.mark.parametrize("name", ["select", "it's", "f", "typed", "cells"])
def test_any_name_works_and_the_view_outlives_its_files(tmp_path, name):
    (tmp_path / "a.csv").write_text('value,"it\'s ""x""",rowid,_line,n,cell\n1.5,a,9,9,1,NA\n1\n2.5,b,8,8,2,c\n')
    source = Source(kind="table", files="a.csv", simulated=True, on_error="set_aside")
    with connect(tmp_path / "one.duckdb") as db:
        meta.create(db)
        load_source(db, name, source, find_extracts(name, source, tmp_path))
    (tmp_path / "a.csv").unlink()
    with connect(shutil.move(tmp_path / "one.duckdb", tmp_path / "two.duckdb")) as db:
        assert db.execute(f'FROM staging."{name}"').fetchall() == [(1.5, "a", 9, 9, 1, None), (2.5, "b", 8, 8, 2, "c")]
        [(comment, sql)] = db.execute("SELECT comment, sql FROM duckdb_views() WHERE NOT internal").fetchall()
    assert comment.startswith("Simulated data.")
    assert "a.csv" not in sql


def test_the_view_of_clean_data_does_no_cleaning(tmp_path):
    loaded = load(tmp_path, "tow_id,species,number\n1,cod,2.5\n1,131,\n", "tow_catch")
    [(sql,)] = loaded.sql("SELECT lower(sql) FROM duckdb_views() WHERE NOT internal")
    assert not [word for word in ("regexp", "translate", "case", "group by", "distinct") if word in sql]


def test_repeated_ids_are_reported_with_other_errors_unless_they_only_seem_to_repeat(tmp_path):
    content = "tow_id,species,SX,WT\n1,cod,m,2\n1,cod,f,3\n"
    message = refusal(tmp_path, content, "tow_catch", columns={"weight_kg": "WGT"})
    assert 'no column "WGT"' in message and "is also on line" in message
    assert "is also on line" not in refusal(tmp_path, content, "tow_catch", columns={"sex": "SEXX"})
