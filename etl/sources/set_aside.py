"""Records the rows that were set aside, with enough of each to tell which trip or tow has lost a record."""

from contextlib import suppress

from fishhouse.common.quoting import identifier, text
from fishhouse.etl.sources.faults import FAULTS, SET_ASIDE
from fishhouse.etl.sources.staging import VALUE_ERRORS, Staging

IDS = ("tow_id", "intercept_id", "trip_id")
UNPLACED = " Catch that cannot be traced to its tow or trip counts as none, so estimates from it are too low."


def set_aside(staging: Staging) -> None:
    """Move what is left of the faulty rows out of the raw table, and list them all in meta.rejected."""
    problems = staging.problems
    problems.remove_faulty_rows()
    if not (n := problems.faulty_rows()):
        return
    problems.db.execute(
        f"INSERT INTO meta.rejected BY NAME SELECT {text(problems.name)} AS source, file, line, "
        "min(column_name) AS column_name, first(value ORDER BY column_name) AS value, "
        f"first(problem ORDER BY column_name) AS problem FROM {FAULTS} GROUP BY file, line ORDER BY file, line"
    )
    for derived in (True, False):  # the source's own SQL may fail on just these rows
        with suppress(*VALUE_ERRORS):
            _identify(staging, staging.of_rows(SET_ASIDE, derived=derived))
            break
    rows = f"FROM meta.rejected WHERE source = {text(problems.name)}"
    unplaced = problems.db.execute(f"{rows} AND record_id IS NULL LIMIT 1").fetchall()
    lost = UNPLACED if unplaced and problems.kind.endswith("_catch") else ""
    problems.find("rows_set_aside", n=n, lost=lost, evidence=f"SELECT * {rows}")


def _identify(staging: Staging, rows: str) -> None:
    """The cells of a malformed line may have shifted, so it could be of any species. So could a line of several."""
    id_, species, year = (
        next((identifier(name) for name in names if name in staging.canonical), "NULL")
        for names in (IDS, ["species"], ["year"])
    )
    is_sure = "column_name IS NOT NULL AND known.n = 1 AND known.species NOT LIKE '#%'"
    staging.problems.db.execute(
        f"UPDATE meta.rejected SET record_id = known.id, year = known.year, "
        f"species = if({is_sure}, known.species, NULL) "
        f"FROM (SELECT _file, _line, count(*) AS n, min({id_}) AS id, min({year}) AS year, "
        f"CAST(min({species}) AS VARCHAR) AS species FROM ({rows}) GROUP BY _file, _line) AS known "
        f"WHERE source = {text(staging.problems.name)} AND file = _file AND line = _line"
    )
