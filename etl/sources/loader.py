"""Turns the files of one source into the table raw.NAME and the view staging.NAME."""

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import ProjectError
from fishhouse.common.phrases import listed
from fishhouse.common.quoting import identifier
from fishhouse.etl.kinds import KINDS
from fishhouse.etl.sources.copies import compare_files
from fishhouse.etl.sources.expressions import parse_expressions
from fishhouse.etl.sources.extracts import Extract
from fishhouse.etl.sources.faults import FAULTS, Findings
from fishhouse.etl.sources.fields import read_fields
from fishhouse.etl.sources.mapping import Mapper, expected_headers
from fishhouse.etl.sources.plausibility import point_out_implausible, point_out_padded_codes
from fishhouse.etl.sources.raw import Raw, load_raw
from fishhouse.etl.sources.repeats import view_query
from fishhouse.etl.sources.source import Source
from fishhouse.etl.sources.staging import VALUE_ERRORS, Staging
from fishhouse.etl.warehouse import meta
from fishhouse.etl.warehouse.catalog import comment


def load_source(db: DuckDBPyConnection, name: str, source: Source, extracts: list[Extract]) -> None:
    """Create raw.NAME and staging.NAME, and record in meta what was read, set aside and found odd.

    The error that it raises holds all the source's problems, and leaves a partly built source behind. It must not be
    called inside a transaction, because a file that DuckDB refuses is tidied and tried again.
    """
    findings = Findings(db, name)
    raw = load_raw(findings, source, extracts, expected_headers(source))
    if not raw.parts and not findings.errors:
        findings.error(f"{listed([extract.label for extract in extracts])}: it is empty. Fetch it again.")
    if not raw.parts:
        findings.raise_any(faults=False)
    compare_files(findings, source, raw)
    files_are_sound = not findings.errors
    staging = _stage(findings, source, raw)
    query, excluded = "", []
    try:
        if not findings.errors or (files_are_sound and _can_tell_repeats(findings, source, staging)):
            query = view_query(staging, KINDS[source.kind], source.repeats)
        findings.raise_any(faults=source.on_error == "stop")
        findings.remove_faulty_rows()
        findings.set_aside(source.kind)
        point_out_implausible(staging)
        excluded = staging.count_left_out()
    except VALUE_ERRORS as error:
        findings.errors.append(staging.blame(error))
        findings.raise_any(faults=source.on_error == "stop")
    db.execute(f"CREATE VIEW {identifier('staging', name)} AS {query}; DROP TABLE {FAULTS}")
    _describe(db, name, source, raw, staging)
    meta.record(db, "files", [(name, e.label, e.sha256, e.bytes, raw.rows[e.label]) for e in extracts])
    meta.record(db, "excluded", [(name, reason, n) for reason, n in excluded])
    meta.record(db, "warnings", [(name, *warning) for warning in findings.warnings])
    meta.record(db, "lineage", [("staging", name, "raw", name)])


def _stage(findings: Findings, source: Source, raw: Raw) -> Staging:
    """The source's keys in their order: columns, types and units, derive, where, exclude."""
    expressions = parse_expressions(findings, source)
    feeds = Mapper(findings, source, raw, expressions).feeds()
    quoted = {string for expression in expressions.all for string in expression.strings}
    staging = Staging.of(findings, raw, read_fields(findings, source, raw, feeds, quoted))
    findings.remove_faulty_rows()
    staging.derive(expressions)
    if expressions.where:
        staging.keep(expressions.where)
    staging.exclude(expressions.exclude)
    point_out_padded_codes(staging, expressions)
    return staging


def _can_tell_repeats(findings: Findings, source: Source, staging: Staging) -> bool:
    """Despite other errors. With faulty SQL, or without a part of the key, rows would only seem to repeat."""
    unread = [name for name in KINDS[source.kind].key if name in source.columns and staging.lacking.get(name)]
    return not unread and not any(isinstance(error, ProjectError) for error in findings.errors)


def _describe(db: DuckDBPyConnection, name: str, source: Source, raw: Raw, staging: Staging) -> None:
    simulated = "Simulated data. " if source.simulated else ""
    remarks = "".join(f" {part.label}: {', '.join(part.remarks)}." for part in raw.parts[:20] if part.remarks)
    columns = {column.name: "Text of the column with this header, as read" for column in raw.columns}
    columns["_file"] = "File that the row is from, relative to the project"
    columns["_line"] = "Line of the file on which the row starts, or its row in a sheet or a Parquet or SAS file"
    comment(db, "raw", name, f"{simulated}One row per row of the source's files, as read.{remarks}", columns)
    doc = f"{simulated}One row is {KINDS[source.kind].row}, with canonical names, types and units."
    comment(db, "staging", name, doc, staging.docs, view=True)
