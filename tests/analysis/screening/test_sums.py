import pytest

BLANKED = "(SELECT * REPLACE (if(year = 2003 AND region = 'GA', {}, weight_kg) AS weight_kg) FROM landings)"


def found_in(screen, total, unknown="NULL", clauses="GROUP BY year"):
    series = f"SELECT year, {total} AS value FROM {BLANKED.format(unknown)} {clauses}"
    return screen(method="total_catch", components={"landings": series})


@pytest.mark.parametrize(
    ("total", "unknown"),
    [
        ("sum(weight_kg) / 1000", "NULL"),
        ("sum(weight_kg / 1000)", "-9"),
        ("sum(CAST(CAST(weight_kg AS VARCHAR) AS DOUBLE))", "NULL"),
        ("sum(CASE WHEN region <> 'FL' THEN weight_kg END)", "NULL"),
        ("sum(weight_kg) FILTER (region <> 'NC')", "NULL"),
    ],
)
def test_an_unknown_value_in_the_users_sum(screen, screened_db, total, unknown):
    found = found_in(screen, total, unknown)["unknown_in_sum"]
    assert found.years == [2003] and len(screened_db.execute(found.evidence).fetchall()) == 1


@pytest.mark.parametrize(
    ("total", "clauses"),
    [
        ("sum(coalesce(weight_kg, 0))", "GROUP BY ALL"),
        ("CASE WHEN count(weight_kg) = count(*) THEN sum(weight_kg) END", "GROUP BY 1"),
        ("sum(CASE WHEN region = 'FL' THEN weight_kg END)", "GROUP BY year"),
        ("sum(weight_kg) FILTER (region = 'NC')", "GROUP BY year"),
        ("sum(weight_kg)", "WHERE year > 2003 GROUP BY year"),
    ],
)
def test_a_sum_that_allows_for_it(screen, total, clauses):
    assert found_in(screen, total, clauses=clauses) == {}
