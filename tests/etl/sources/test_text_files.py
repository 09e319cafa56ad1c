"""The forms in which people, Windows and spreadsheets save one table must all give the same rows."""

import codecs
import csv
import io
import random

import pytest

from tests.etl.sources.loading import load, refusal

CLEAN = 'trip_id,year,vessel,hours\n007,2019,Señora,4.5\n008,2019,"Lucky, Too",1250\n009,2020,Ana,\n'
ROWS = [("007", 2019, "Señora", 4.5), ("008", 2019, "Lucky, Too", 1250), ("009", 2020, "Ana", None)]
SEMICOLONS = "trip_id;year;vessel;hours\n007;2019;Señora;4,5\n008;2019;Lucky, Too;1.250\n009;2020;Ana;\n"
FORMS = {
    "mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "false mark": codecs.BOM_UTF8 + CLEAN.encode("cp1252"),
    "false utf-16 mark": codecs.BOM_UTF16_LE + CLEAN.encode(),
    "mark saved twice": "ï»¿" + CLEAN,
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": CLEAN.encode("cp1252"),
    "separate accent": CLEAN.replace("ñ", "n\u0303"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "cr cr lf": CLEAN.replace("\n", "\r\r\n"),
    "mixed line ends": CLEAN.replace("\n", "\r\n", 2),
    "no last line end": CLEAN.rstrip(),
    "ctrl-z": CLEAN + "\x1a",
    "semicolons": SEMICOLONS,
    "sep line": "sep=;\n" + SEMICOLONS,
    "tabs": CLEAN.replace(",", "\t").replace("\t ", ", "),
    "bars": CLEAN.replace(",", "|").replace("| ", ", "),
    "thousands": CLEAN.replace("1250", '"1,250"'),
    "spaced thousands": SEMICOLONS.replace("1.250", "1\u00a0250"),
    "spaces": CLEAN.replace(",", ", ").replace(",  ", ", "),
    "titles": 'Logbook of "trips, 2019 to 2020\n\nSpecies:,all\n' + CLEAN,
    "padded titles": "Logbook,,,\nMade by,the port office,in May,\n,,,\n" + CLEAN,
    "notes": CLEAN + "\nSource: port office, 2021\n* provisional\n3 rows selected.\n",
    "padded notes": CLEAN + ",,,\nHours are as the captain reported them,,,\n",
    "blank rows": CLEAN.replace("\n", "\n\n,,,\n  \n"),
    "blank columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "rows end in a delimiter": CLEAN.replace("\n", ",\n").replace("hours,", "hours"),
    "header ends in a delimiter": CLEAN.replace("hours", "hours,"),
    "header recurs": CLEAN.replace("009", "trip_id,year,vessel,hours\n009"),
    "ruled header": CLEAN.replace("hours\n", "hours\n-------,----,------,-----\n"),
    "header words": CLEAN.replace("trip_id,year", '" Trip\nID ",YEAR.'),
    "NA": CLEAN.replace("Ana,", "Ana,NA"),
    "SAS dot": CLEAN.replace("Ana,", "Ana, ."),
    "guarded zeros": CLEAN.replace("007", '="007"'),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", ["trips", "table"])
def test_every_form_gives_the_rows_of_the_clean_file(tmp_path, form, kind):
    loaded = load(tmp_path, FORMS[form], kind)
    assert loaded.rows("trip_id, year, vessel, hours") == ROWS
    assert not loaded.warnings
    assert kind == "trips" or list(loaded.types) == ["trip_id", "year", "vessel", "hours"]


@pytest.mark.parametrize("seed", range(12))
def test_each_row_keeps_its_cells_and_its_true_line(tmp_path, seed):
    """Python's csv module writes the file, and its lines are counted as they are written."""
    draw, out, expected = random.Random(seed), io.StringIO(), []
    writer = csv.writer(out, delimiter=",;\t"[seed % 3], lineterminator=["\n", "\r\n"][seed % 2])
    out.write(f"A title{writer.dialect.lineterminator}" * draw.randrange(3))
    writer.writerow(["n", "remark", "twice"])
    for n in range(60):
        out.write(writer.dialect.lineterminator * (seed > 3 and draw.random() < 0.1))
        remark = draw.choice(["plain", 'a 5" net', "one, two; three", "two\nlines" if seed > 7 else "one"])
        expected.append((str(n), remark, out.getvalue().count("\n") + 1))
        writer.writerow([n, remark, 2 * n])
    assert load(tmp_path, out.getvalue()).sql("SELECT n, remark, _line FROM raw.s ORDER BY _line") == expected


def test_lines_are_true_across_files_that_span_many_row_groups(tmp_path):
    rows = "".join(f"{line},{line % 7}\n" for line in range(2, 300_000))
    loaded = load(tmp_path, {"a.csv": f"line,x\n{rows}", "b.csv": f"line,y\n{rows}\n300001,1\n"}, may_lack=["x", "y"])
    assert loaded.sql("SELECT count(*), count(*) FILTER (line <> _line) FROM raw.s") == [(599_997, 0)]


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("2,2019,Ana,4,5", "has 5 fields, where the header has 4"),
        ("2,2019,Lucky, Too,", "has 5 fields"),
        ("2,2019", "has 2 fields"),
        ('2,2019,"Ana,4', "has a quotation mark that is not closed"),
    ],
)
def test_a_malformed_row_is_named_and_costs_no_other_row(tmp_path, row, problem):
    content = f'trip_id,year,vessel,hours\n1,2019,Bo,\n\n{row}\n3,2019,"Cy",3\n'
    assert f'a.csv, line 4: "{row}" {problem}' in refusal(tmp_path, content, "trips")
    loaded = load(tmp_path, content, "trips", on_error="set_aside")
    assert loaded.column("trip_id") == ["1", "3"]
    assert loaded.sql("SELECT file, line, column_name, value FROM meta.rejected") == [("a.csv", 4, None, row)]
    assert loaded.sql("SELECT rows FROM meta.files") == [(3,)]


def test_two_stray_quotes_do_not_swallow_the_rows_between_them(tmp_path):
    assert "line 2" in refusal(tmp_path, 'n,net,x\n1,"5 inch,1\n2,plain,2\n3,6",3\n4,plain,4\n')


def test_a_last_row_that_was_cut_short_is_no_note(tmp_path):
    assert 'line 3: "RED SNAPPER,20"' in refusal(tmp_path, "species,year,n\nGAG,2019,1\nRED SNAPPER,20")


@pytest.mark.parametrize("last", ["#2,,,", "\nGREATER AMBER JACK,1,,", "*RED,1,,", "RED SNAPPER,,,"])
def test_a_last_row_that_is_nearly_blank_is_no_note(tmp_path, last):
    assert len(load(tmp_path, f"name,a,b,c\nGAG,1,2,3\n{last}\n").rows()) == 2


def test_a_subtotal_is_pointed_out(tmp_path):
    assert "The first is a.csv, line 3" in load(tmp_path, "state,n\nNC,1\nTotal,1\nSC,2\n").warnings


def test_a_total_is_left_out_with_a_warning(tmp_path):
    loaded = load(tmp_path, "state,n\nNC,1\nSC,2\nTotal,3\n")
    assert loaded.column("n") == [1, 2]
    assert '"Total 3"' in loaded.warnings


def test_another_code_page_is_refused_until_it_is_named(tmp_path):
    content = "vessel,n\nAna,1\nЧайка,2\n".encode("cp1251")
    assert "a.csv, line 3: the text is not UTF-8" in refusal(tmp_path, content)
    assert load(tmp_path, content, encoding="cp1251").column("vessel") == ["Ana", "Чайка"]


def test_settings_override_detection(tmp_path):
    content = "a,b\n1,2\n2019~2020\n5~6\n"
    assert load(tmp_path, content, delimiter="~", header_row=3).rows('"2019", "2020"') == [(5, 6)]
    assert "Correct header_row" in refusal(tmp_path, content, header_row=9)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "it is empty"),
        ("1,2\n3,4\n", "no header"),
        (b"a,b\n1,\x002\n", "line 2: it holds zero bytes"),
        (b"%PDF-1.7\n", "it is a PDF"),
        ("<!DOCTYPE html>\n<p>Please sign in", "a web page"),
        ("a,b\n" + "1,2\n" * 300 + "x" * 1_100_000 + ",3\n4,5\n", "line 302: the line is longer than the limit"),
        ("x" * 3_000_000, "line 1: the line is longer than the limit"),
        (",".join(f"c{n}" for n in range(2001)) + "\n", "2,001 columns, and the limit is 2,000"),
    ],
    ids=range(8),
)
def test_what_is_no_table_is_refused_for_what_it_is(tmp_path, content, said):
    assert said in refusal(tmp_path, content)
