"""One check tells of every problem, also those that another would hide."""

from tests.fishhouse.harbor import QUICK_ANALYSIS, append, as_user, command, edit, files_of

SECOND = '[analyses.second]\nmethod = "series"\ntitle = "T"\nunit = "kg"\n'


def test_no_mistake_hides_another(full, tmp_path):
    toml = tmp_path / "fishhouse.toml"
    edit(toml, 'kind = "tow_catch"', 'kind = "tow_cach"\nunit = { weight_kg = "kgs" }')
    edit(tmp_path / "catch.csv", "a,cod,2", "a,cod,2o")
    edit(toml, 'method = "series"', 'method = "seriez"\ncolour = "red"')
    edit(toml, "SELECT year, tows FROM", "SELECT year, toes FROM")
    append(toml, SECOND + 'series.a = "SELECT year, valu FROM cod.annual"\n')
    append(toml, SECOND.replace("second", "third") + 'series = { a = "tow", b = "cots" }\n')
    append(toml, '[models.base]\nformat = "ss3"\nfile = "tows.csv"\n')
    done = command(tmp_path, "check")
    wrong = (
        '"tow_cach"',
        '"unit"',
        '"kgs"',
        '"2o"',
        '"seriez"',
        '"colour"',
        "tables.totals",
        "valu",
        '"tow"',
        '"cots"',
    )
    assert done.status == 2 and [word for word in (*wrong, "[models.base]") if word not in done.err] == []
    assert "Not tried" not in done.err and "rows_set_aside" not in done.err


def test_what_reads_a_source_that_cannot_be_loaded_is_named(full, tmp_path):
    (tmp_path / "catch.csv").unlink()
    done = command(tmp_path, "check")
    assert "catch.csv" in done.err and "Not tried until what they read is mended: analysis cod." in done.err


def test_what_reads_the_users_own_tables_is_tried_in_a_copy(light, tmp_path):
    as_user(tmp_path, "CREATE TABLE keep AS SELECT 'a' AS tow_id; CREATE TABLE staging.mine AS SELECT 1")
    append(tmp_path / "fishhouse.toml", QUICK_ANALYSIS)
    (tmp_path / "sql/kept.sql").write_text("FROM tows JOIN main.keep USING (tow_id)")
    before = files_of(tmp_path)
    assert (command(tmp_path, "check").status, files_of(tmp_path)) == (0, before)
    edit(tmp_path / "sql/kept.sql", "(tow_id)", "(year)")
    assert "sql/kept.sql" in command(tmp_path, "check").err
