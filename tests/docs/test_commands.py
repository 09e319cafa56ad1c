"""The commands, project file, queries and scripts that the manual shows on the survey example really work."""

from fishhouse import Project
from tests.docs.shell import run_commands
from tests.fishhouse.harbor import rows
from tests.manual import blocks


def test_commands_and_scripts(survey, monkeypatch):
    monkeypatch.chdir(survey)
    monkeypatch.setattr("logging.basicConfig", lambda **_: None)
    run_commands("sql")
    for script in blocks("commands", "python") + blocks("sql", "python"):
        exec(script, names := {})
        assert len(names["index"]) >= 30


def test_ten_queries(survey):
    queries = blocks("sql", "sql")
    assert len(queries) == 10
    assert [query for query in queries if Project(survey).sql(query).empty] == []


def test_the_project_file(survey, tmp_path):
    (tmp_path / "sql").mkdir()
    (tmp_path / "sql/fall_tows.sql").write_text(*blocks("project", "sql"))
    (tmp_path / "fishhouse.toml").write_text(
        blocks("project", "toml")[0].replace("data/", f"{survey.as_posix()}/data/")
    )
    Project(tmp_path).run(papers=False)
    assert rows(Project(tmp_path), "SELECT count(*) FROM fall.annual") == [(30,)]
