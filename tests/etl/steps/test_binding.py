import duckdb
import pytest

from fishhouse.common.errors import ProjectError
from fishhouse.etl.steps import binding, files

ODD = 'it\'s "odd"; --'


def run(sql, values=None, **columns):
    db = duckdb.connect()
    db.execute("""CREATE TABLE t AS FROM (VALUES (1, 'a', 10), (1, 'b', 20), (2, 'b', 40)) AS v (year, "group", x)""")
    return db.execute(binding.to_sql(binding.bind(binding.parse_select(sql, "test"), values or {}, columns))).fetchall()


@pytest.mark.parametrize(
    ("by", "expected"),
    [([], [(70, 3)]), (["group"], [("a", 10, 1), ("b", 60, 2)]), (["year"], [(1, 30, 2), (2, 40, 1)])],
)
def test_a_list_of_columns_may_be_empty_or_hold_a_keyword(by, expected):
    sql = """
        WITH sums AS (SELECT by_columns, sum(x) AS total FROM t GROUP BY by_columns)
        SELECT DISTINCT by_columns, total, count(*) OVER (PARTITION BY by_columns) AS n
        FROM t INNER JOIN sums USING (by_columns) ORDER BY by_columns
    """
    assert run(sql, by_columns=by) == expected


def test_values_keep_their_text_and_type():
    values = {"words": ODD, "share": 0.1, "nothing": None, "years": (1990, 1999)}
    assert run("SELECT $words, typeof($share), $share, $nothing, $years[2]", values) == [
        (ODD, "DOUBLE", 0.1, None, 1999)
    ]


def test_an_expression_keeps_its_precedence():
    assert run("SELECT 2 * $effort FROM t WHERE x = 10", {"effort": binding.parse_expression("x + 1", "effort")}) == [
        (22,)
    ]


def test_a_users_column_cannot_shadow_a_computed_one():
    with pytest.raises(ProjectError, match='"year" of its own'):
        run("SELECT by_columns, 1 AS year FROM t", by_columns=["year"])


def test_a_cte_is_a_table_only_outside_its_scope():
    tree = binding.parse_select("WITH a AS (FROM a), b AS (FROM a JOIN s.b USING (x)) FROM b, c", "test")
    assert binding.tables_read(tree) == {("", "a"), ("s", "b"), ("", "c")}


@pytest.mark.parametrize("sql", ["SELECT 1; DROP TABLE t", "DELETE FROM t", "SELECT 'open", "SELECT 1 +"])
def test_anything_but_one_select_is_refused(sql):
    with pytest.raises(ProjectError, match=r"^The input"):
        binding.parse_select(sql, "The input")


@pytest.mark.parametrize("sql", ["FROM read_csv('x.csv')", "FROM warehouse.staging.tows"])
def test_a_stored_query_reads_no_file_and_names_no_catalog(sql):
    with pytest.raises(ProjectError, match="Read only tables of the warehouse"):
        binding.refuse_outside_reads(binding.parse_select(sql, "test"), "test")


def test_steps_are_ordered_by_what_they_read(tmp_path):
    (tmp_path / "a.sql").write_text("-- One row per year.\n-- Stored as a table: it is slow.\nSELECT x FROM z")
    (tmp_path / "z.sql").write_text("-- Rows.\nSELECT x FROM input_tows")
    (tmp_path / "unused.sql").write_text("SELECT 1")
    found = files.read_steps(tmp_path)
    assert files.build_order(["a"], found) == ["input_tows", "z", "a"]
    assert (found["a"].doc, found["a"].stored, found["z"].stored) == ("One row per year.", True, False)


def test_a_date_can_be_taken_apart_as_text():
    query = "SELECT left(landed, 4), landed LIKE '%-03-%' FROM (SELECT DATE '2019-03-14' AS landed)"
    assert duckdb.sql(binding.to_sql(binding.parse_select(query, "A test"))).fetchall() == [("2019", True)]
