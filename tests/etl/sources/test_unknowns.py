"""What is unknown stays so, and a year that is lost is pointed out."""

import pytest

from fishhouse.common.concerns import concerns
from tests.etl.sources.loading import load


@pytest.mark.parametrize(
    ("part", "summed"),
    [("3,4", (5, 9)), ("-9,4", (None, 9)), ("3,-9", (5, None)), ("0,4", (None, 9)), ("3,0", (5, 5)), ("0,0", (2, 5))],
)
def test_a_sum_with_a_code_or_an_uncounted_part_is_unknown(tmp_path, part, summed):
    content = f"tow_id,species,number,weight_kg\n1,cod,2,5\n1,cod,{part}\n"
    assert load(tmp_path, content, "tow_catch", repeats="sum").rows("number, weight_kg") == [summed]


def test_a_row_set_aside_keeps_its_tow_and_species(tmp_path):
    content = "cruise,haul,sp,number\nA,1,073,1o\nA,2,073,4,4\nA,3,#REF!,1\nA,4,074,1\nA,4,074,2\nA,5,073,1\n"
    keys = {"columns": {"tow_id": ["cruise", "haul"], "species": "sp"}, "derive": {"tow_id": "lower(tow_id)"}}
    loaded = load(tmp_path, content, "tow_catch", on_error="set_aside", **keys)
    rejected = [("a|1", "73"), ("a|2", None), ("a|3", None), ("a|4", "74"), ("a|4", "74")]
    assert loaded.sql("SELECT record_id, species FROM meta.rejected ORDER BY line") == rejected
    assert loaded.column("tow_id") == ["a|5"] and "counts as none" not in loaded.warnings
    assert "counts as none" in load(tmp_path, content + ",,073,x\n", "tow_catch", on_error="set_aside", **keys).warnings


def test_each_row_can_be_traced_to_its_line(tmp_path):
    loaded = load(tmp_path, "year,weight_kg\n2019,1\n\n2020,-2\n2021,3\n", "landings", where="year > 2019")
    [(located,)] = loaded.sql("SELECT query FROM meta.located")
    assert loaded.sql(f"SELECT _file, _line, year FROM ({located})") == [("a.csv", 4, 2020), ("a.csv", 5, 2021)]
    [(years, evidence)] = loaded.sql("SELECT years, record ->> 'evidence' FROM meta.warnings")
    assert (years, loaded.sql(evidence)) == ([2020], [("a.csv", 4, None, -2)])


def test_a_year_that_the_source_empties(tmp_path):
    content = "year,length_mm,mode\n2018,300,C\n2018,300,H\n2019,300,COM\n2020,3oo,C\n2021,300,C\n"
    keys = {"exclude": {"not commercial": "mode <> 'C'"}, "on_error": "set_aside"}
    loaded = load(tmp_path, content, "fish", **keys)
    assert loaded.sql("SELECT years FROM meta.warnings WHERE code = 'year_emptied_at_source'") == [([2019, 2020],)]
    assert not load(tmp_path, content.replace("COM", "C").replace("3oo", "300"), "fish", **keys).findings


def test_a_reader_is_told_no_file_column_or_value(tmp_path):
    files = {
        "one.csv": "YR,POUNDS,boat\n2019,-77,Ana\n2019,2,ANA\n2019,3,Total\n",
        "two.csv": "YR,POUNDS\n2020,1\n",
        "z": "",
    }
    loaded = load(
        tmp_path, files, "landings", columns={"year": "YR", "weight_kg": "POUNDS", "vessel": "boat"}, may_lack="boat"
    )
    assert len(loaded.findings) == 6
    said = " ".join(message for (message,) in loaded.sql("SELECT public_message FROM meta.warnings"))
    assert not [word for word in (".csv", "POUNDS", "weight_kg", "boat", "Ana", "77", "Source") if word in said]
    private = ("{header}", "{column}", "{columns}", "{file}", "{files}", "{place}", "{value}", "{names}")
    says = [concern.says for concern in concerns().values() if concern.home == "sources"]
    assert says and not [sentence for sentence in says if any(blank in sentence for blank in private)]
