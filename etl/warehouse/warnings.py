"""Findings in the warehouse: meta.warnings for sources, and a table `warnings` in each analysis's schema."""

import json
from collections.abc import Iterable
from dataclasses import asdict

from duckdb import DuckDBPyConnection

from fishhouse.common.concerns import concerns
from fishhouse.common.findings import Finding
from fishhouse.common.quoting import identifier, text
from fishhouse.etl.warehouse.ledger import Thing


def store_findings(db: DuckDBPyConnection, thing: Thing, findings: Iterable[Finding]) -> None:
    """Add to the findings of a source, or of an analysis whose table is there."""
    source = [text(thing.name)] if thing.kind == "source" else []
    if rows := ", ".join(f"({', '.join([*source, *_cells(finding)])})" for finding in findings):
        db.execute(f"INSERT INTO {'meta.warnings' if source else identifier(thing.name, 'warnings')} VALUES {rows}")


def findings_of(db: DuckDBPyConnection, thing: Thing) -> list[Finding]:
    """Those that follow from the files and the settings, as all of a paper must."""
    return [finding for finding in all_findings_of(db, thing) if not is_of_a_refresh(finding)]


def refresh_findings_of(db: DuckDBPyConnection, thing: Thing) -> list[Finding]:
    """Those that compare a refresh with the one before."""
    return list(filter(is_of_a_refresh, all_findings_of(db, thing)))


def is_of_a_refresh(finding: Finding) -> bool:
    return finding.code in concerns() and concerns()[finding.code].home == "refresh"


def all_findings_of(db: DuckDBPyConnection, thing: Thing) -> list[Finding]:
    of_source = f"meta.warnings WHERE source = {text(thing.name)}"
    rows = of_source if thing.kind == "source" else identifier(thing.name, "warnings")
    found = db.execute(f"SELECT message, public_message, COLUMNS('^(public_message|record)$') FROM {rows}").fetchall()
    return [
        Finding(**json.loads(record[0])) if record and record[0] else _of_format_1(thing, message, public)
        for message, public, _, *record in found
    ]


def _of_format_1(thing: Thing, message: str, public: str) -> Finding:
    """Until its source or analysis is rebuilt, a warning of that format is only its two sentences."""
    advice = message.removeprefix(public).strip()
    return Finding("unclassified", "serious", "data", [public], advice, str(thing))


def _cells(finding: Finding) -> list[str]:
    """Literals, because binding parameters makes DuckDB import pandas."""
    words = map(text, (finding.message, finding.public_message, finding.code, finding.level))
    groups = f"[{', '.join(map(text, finding.groups))}]"
    record = text(json.dumps(asdict(finding)))
    return [*words, str(finding.years), groups, text(finding.origin), str(finding.accepted), record]
