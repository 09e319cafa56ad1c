"""Turns the files of one source into the table raw.NAME and the view staging.NAME."""

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import ProjectError
from fishhouse.common.findings import Findings
from fishhouse.common.phrases import listed
from fishhouse.common.quoting import identifier
from fishhouse.etl.kinds import KINDS
from fishhouse.etl.sources.copies import compare_files
from fishhouse.etl.sources.expressions import parse_expressions
from fishhouse.etl.sources.extracts import Extract
from fishhouse.etl.sources.faults import FAULTS, SET_ASIDE, Problems
from fishhouse.etl.sources.fields import read_fields
from fishhouse.etl.sources.mapping import Mapper, expected_headers
from fishhouse.etl.sources.plausibility import (
    point_out_emptied_years,
    point_out_implausible,
    point_out_padded_codes,
)
from fishhouse.etl.sources.raw import Raw, load_raw
from fishhouse.etl.sources.repeats import view_query
from fishhouse.etl.sources.set_aside import set_aside
from fishhouse.etl.sources.source import Source
from fishhouse.etl.sources.staging import VALUE_ERRORS, Staging
from fishhouse.etl.warehouse import meta
from fishhouse.etl.warehouse.catalog import comment
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.etl.warehouse.warnings import store_findings


def load_source(db: DuckDBPyConnection, name: str, source: Source, extracts: list[Extract]) -> None:
    """Create raw.NAME and staging.NAME, and record in meta what was read, set aside and found odd.

    The error that it raises holds all the source's problems, and leaves a partly built source behind. It must not be
    called inside a transaction, because a file that DuckDB refuses is tidied and tried again.
    """
    problems = Problems(db, name, source.kind, Findings(str(thing := Thing("source", name)), source.accept))
    raw = load_raw(problems, source, extracts, expected_headers(source))
    if not raw.parts and not problems.errors:
        problems.error(f"{listed([extract.label for extract in extracts])}: it is empty. Fetch it again.")
    if not raw.parts:
        problems.raise_any(faults=False)
    compare_files(problems, source, raw)
    files_are_sound = not problems.errors
    staging = _stage(problems, source, raw)
    query, excluded = "", []
    try:
        if not problems.errors or (files_are_sound and _can_tell_repeats(problems, source, staging)):
            query = view_query(staging, KINDS[source.kind], source.repeats)
        problems.raise_any(faults=source.on_error == "stop")
        set_aside(staging)
        point_out_implausible(staging)
        point_out_emptied_years(staging)
        excluded = staging.count_left_out()
    except VALUE_ERRORS as error:
        problems.errors.append(staging.blame(error))
        problems.raise_any(faults=source.on_error == "stop")
    db.execute(f"CREATE VIEW {identifier('staging', name)} AS {query}; DROP TABLE {FAULTS}")
    db.execute(f"BEGIN; DROP TABLE IF EXISTS {SET_ASIDE}")  # one write to the disk, not one for each comment
    _describe(db, name, source, raw, staging)
    meta.record(db, "files", [(name, e.label, e.sha256, e.bytes, raw.rows[e.label]) for e in extracts])
    meta.record(db, "excluded", [(name, reason, n) for reason, n in excluded])
    meta.record(db, "located", [(name, staging.select(", ".join(map(identifier, ["_file", "_line", *staging.docs]))))])
    store_findings(db, thing, problems.findings)
    meta.record(db, "lineage", [("staging", name, "raw", name)])
    db.execute("COMMIT")


def _stage(problems: Problems, source: Source, raw: Raw) -> Staging:
    """The source's keys in their order: columns, types and units, derive, where, exclude."""
    expressions = parse_expressions(problems, source)
    feeds = Mapper(problems, source, raw, expressions).feeds()
    staging = Staging.of(problems, raw, read_fields(problems, source, raw, feeds, expressions))
    problems.remove_faulty_rows()
    staging.derive(expressions)
    if expressions.where:
        staging.keep(expressions.where)
    staging.exclude(expressions.exclude)
    point_out_padded_codes(staging, expressions)
    return staging


def _can_tell_repeats(problems: Problems, source: Source, staging: Staging) -> bool:
    """Despite other errors. With faulty SQL, or without a part of the key, rows would only seem to repeat."""
    unread = [name for name in KINDS[source.kind].key if name in source.columns and staging.lacking.get(name)]
    return not unread and not any(isinstance(error, ProjectError) for error in problems.errors)


def _describe(db: DuckDBPyConnection, name: str, source: Source, raw: Raw, staging: Staging) -> None:
    simulated = "Simulated data. " if source.simulated else ""
    remarks = "".join(f" {part.label}: {', '.join(part.remarks)}." for part in raw.parts[:20] if part.remarks)
    columns = {column.name: "Text of the column with this header, as read" for column in raw.columns}
    columns["_file"] = "File that the row is from, relative to the project"
    columns["_line"] = "Line of the file on which the row starts, or its row in a sheet or a Parquet or SAS file"
    comment(db, "raw", name, f"{simulated}One row per row of the source's files, as read.{remarks}", columns)
    doc = f"{simulated}One row is {KINDS[source.kind].row}, with canonical names, types and units."
    comment(db, "staging", name, doc, staging.docs, view=True)
