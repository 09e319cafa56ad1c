import pytest

from fishhouse import ProjectError
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import read_project
from tests.fishhouse.harbor import ANALYSIS, PAPER, SOURCES, append, command, edit, files_of, harbor

TOML = SOURCES + ANALYSIS + PAPER.replace("A note", "Peña’s “note”")


def read(folder, content):
    (folder / "fishhouse.toml").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_project(Folder(folder))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_saved_form_reads_alike(tmp_path, encoding, line_end):
    assert read(tmp_path, TOML.replace("\n", line_end).encode(encoding)) == read(tmp_path, TOML)


def test_pasted_spaces_are_ordinary_outside_text(tmp_path):
    project = read(tmp_path, TOML.replace(" = ", "\u00a0=\u00a0").replace("Peña’s ", "Peña’s\u00a0"))
    assert project.papers["note"].title == "Peña’s\u00a0“note”"


@pytest.mark.parametrize("written", [r"'data\tows.csv'", r'"data\\tows.csv"'])
def test_backslashes_that_toml_allows(tmp_path, written):
    assert read(tmp_path, TOML.replace('"tows.csv"', written)).sources["tows"].files == [r"data\tows.csv"]


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ('"tows.csv"', "“tows.csv”", "(?s)line 3.*curly quotes"),
        ('"tows.csv"', '"tows.csv”', "(?s)line 3.*curly quotes"),
        ('"tows.csv"', r'"C:\Users\me\a.csv"', "(?s)line 3.*forward slashes"),
        ('"tows.csv"', r'"data\tows.csv"', "(?s)line 3.*forward slashes"),
        ('"tows.csv"', r'"data\new\*"', "(?s)line 3.*forward slashes"),
        ('"tows.csv"', "tows.csv", '(?s)line 3.*"quotes"'),
        ("[sources.catch]", "[sources.tows]", "only once"),
        ("[sources.catch]", "[sources.my catch]", "goes in quotes"),
        ("[sources.catch]", "[sources.catch.2020]", r'\[sources\."catch\.2020"\]'),
        ("[analyses.cod]", "[analysis.cod]", 'Did you mean "analyses"'),
        ("[analyses.cod]", "[[analyses]]", r"\[analyses\.NAME\]"),
        ("[analyses.cod]", "[analyses.Staging]", "warehouse itself uses"),
        ("[analyses.cod]", "[analyses.warehouse]", "warehouse itself uses"),
        ("[sources.catch]", "[sources.TOWS]", "Case is ignored"),
        ("[sources.catch]", '[sources.""]', "blank"),
        ("survey_index", "survey_idx", 'Did you mean "survey_index"'),
        ('method = "survey_index"', "", '"method" is required'),
        ("species =", "specis =", r'\[analyses\.cod\].*Did you mean "species"'),
        ('species = "cod"', "", '"species" is required'),
        ("bootstrap = 0", 'bootstrap = "many"', 'bootstrap cannot be "many"'),
        ("bootstrap = 0", 'measure = "numbers"', 'Did you mean "number"'),
        ('formats = ["html"]', 'analyses = ["code"]', 'Did you mean "cod"'),
        ("[papers.note]", "[confidentiality]\nmin_vessels = 0\n[papers.note]", "min_vessels cannot be 0"),
    ],
)
def test_a_mistake_names_its_place_and_its_fix(tmp_path, old, new, says):
    with pytest.raises(ProjectError, match=says):
        read(tmp_path, TOML.replace(old, new))


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (b"PK\x03\x04\0\0\x81", "not plain text"),
        (b"", "declares nothing"),
        (b"# \xc3\xa9\n# \xe9", "line 2: this is not UTF-8"),
    ],
)
def test_what_is_no_project_file(tmp_path, content, says):
    with pytest.raises(ProjectError, match=says):
        read(tmp_path, content)


def test_check_reports_everything_at_once_and_writes_nothing(tmp_path):
    harbor(tmp_path, TOML)
    before = files_of(tmp_path)
    assert command(tmp_path, "check")[:2] == (0, "No problems found.\n")
    assert files_of(tmp_path) == before
    edit(tmp_path / "catch.csv", "a,cod,2", "a,cod,2o")
    assert command(tmp_path, "check").status == 1
    edit(tmp_path / "fishhouse.toml", 'kind = "strata"', 'kind = "stratta"')
    append(tmp_path / "fishhouse.toml", 'text.introduction = "absent.md"\n')
    (tmp_path / "sql/bad.sql").write_text("SELECT yeer FROM tows")
    (tmp_path / "sql/worse.sql").write_text("FROM toes")
    done = command(tmp_path, "check")
    assert done.status == 2
    assert all(words in done.err for words in ('"2o"', "stratta", "absent.md", "yeer", "toes"))
    assert 'no source "strata"' not in done.err


def test_check_finds_a_wrong_column_in_an_analysis_and_ids_that_never_meet(tmp_path):
    harbor(tmp_path, SOURCES + ANALYSIS + 'by = ["seson"]\n' + ANALYSIS.replace("analyses.cod", "analyses.other"))
    (tmp_path / "catch.csv").write_text("tow_id,species,weight_kg\nx,cod,2\ny,cod,4\n")
    done = command(tmp_path, "check")
    assert done.status == 2 and "[analyses.cod]" in done.err and '"season"' in done.err
    assert "[analyses.other]" in done.err
