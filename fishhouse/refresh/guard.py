"""Noticing new data that have lost records or moved past estimates, and stopping a refresh that goes beyond a limit."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from duckdb import DuckDBPyConnection

from fishhouse.common.errors import DataError
from fishhouse.common.findings import Finding, Findings
from fishhouse.common.phrases import counted, listed, year_ranges
from fishhouse.common.quoting import text
from fishhouse.config.project_file import Declarations
from fishhouse.etl.warehouse.ancestry import Ancestry
from fishhouse.etl.warehouse.estimates import revisions
from fishhouse.etl.warehouse.ledger import Thing
from fishhouse.etl.warehouse.rows import Counts, columns_of, count_by_year, hashed_rows
from fishhouse.etl.warehouse.warnings import refresh_findings_of, store_findings
from fishhouse.refresh.recipes import Edits

ROWS_LOST_PCT, REVISION_PCT = 10, 25  # beyond these there is a finding, whatever the limits
FEW_ROWS = 2  # a thin year that loses no more has had a correction, not a loss


class Guard:
    """Make one before anything is dropped. What is beyond a limit is kept for `stop_if_beyond_limits`."""

    def __init__(self, db: DuckDBPyConnection, project: Declarations, run: int, *, accept: bool) -> None:
        self.db, self.project, self.run, self.accept = db, project, run, accept
        self.edits = Edits(db, project)
        self.findings: list[Finding] = []
        self._beyond: list[str] = []

    def judge_rows(self, source: str, before: Counts) -> None:
        """`before` is the source's staging rows by year at the last refresh."""
        files = self._changes("file, change, coalesce(rows_before, 0) - coalesce(rows_after, 0)", "file", source)
        if not files:
            return
        edited = self.edits.of_source(source)
        if edited:  # its staging rows are other rows now, so only the files can tell
            files = [file for file in files if file[1] == "revised" or "files" not in edited]
            [(now,)] = self.db.execute(f"SELECT sum(rows) FROM meta.files WHERE source = {text(source)}").fetchall()
            lost: Counts = {None: sum(n for _, _, n in files)}
            before = {None: now + lost[None]}
        else:
            lost = self._rows_lost(source, before)
        if any(n > 0 for n in lost.values()):
            gone, added = ([file for file, change, _ in files if change == kind] for kind in ("removed", "added"))
            self._report_loss(source, before, lost, gone if len(gone) > len(added) else [])

    def _rows_lost(self, source: str, before: Counts) -> Counts:
        """By year. A catch row whose tow is gone has lost its year, but is still there."""
        changed = self._changes("year, removed - added, removed + revised", "row", source)
        if not any(touched for _, _, touched in changed):
            return {}
        if "year" not in columns_of(self.db, source):
            return {year: net for year, net, _ in changed if year in before}
        now = count_by_year(self.db, hashed_rows(self.db, source))
        return {year: n - now.get(year, 0) for year, n in before.items()}

    def _changes(self, columns: str, of: str, source: str) -> list[tuple[Any, ...]]:
        query = f"SELECT {columns} FROM meta.{of}_changes WHERE source = {text(source)} AND run = {self.run}"
        return self.db.execute(f"{query} ORDER BY ALL").fetchall()

    def _report_loss(self, source: str, before: Counts, lost: Counts, files: list[str]) -> None:
        limit = self.project.limits.max_rows_lost_pct
        n, of = sum(lost.values()), sum(before.values())
        overall = 100 * n / max(of, 1)
        shares = {year: 100 * gone / before[year] for year, gone in lost.items() if year is not None}
        emptied = [year for year, share in shares.items() if share >= 100]
        thinned = [
            year
            for year, share in shares.items()
            if share < 100 and (_exceeds(share, limit) or (share > ROWS_LOST_PCT and lost[year] > FEW_ROWS))
        ]
        beyond = _exceeds(max([overall, *shares.values()]), limit)
        if not (beyond or files or emptied or thinned or overall > ROWS_LOST_PCT):
            return
        what = [f"It lost {n:,} of its {counted(of, 'row')} ({_percent(overall)})"] * (n > 0)
        what += [f"{listed(files, 4)} {'is' if len(files) == 1 else 'are'} no longer there"] * bool(files)
        what += [f"No row is left in {year_ranges(emptied)}"] * bool(emptied)
        if thinned:
            worst = max(thinned, key=shares.__getitem__)
            what += [f"{worst} lost {lost[worst]:,} of its {before[worst]:,} ({_percent(shares[worst])})"]
        evidence = f"SELECT file, change, rows_before, rows_after FROM meta.file_changes WHERE source = {text(source)}"
        values = {"years": [*emptied, *thinned], "evidence": evidence, "what": ". ".join(what)}
        self._find(Thing("source", source), "records_lost", values, f"max_rows_lost_pct = {limit:g}" if beyond else "")

    def judge_estimates(self, headlines: Mapping[str, Sequence[str]]) -> None:
        """`headlines` gives the analyses just built, and the tables of each that hold its main estimates."""
        limit = self.project.limits.max_revision_pct
        least = REVISION_PCT if limit is None else min(limit, REVISION_PCT)
        for name in sorted(headlines.keys() - self.edits.among(headlines)):
            query = f"FROM ({revisions(self.db, name, headlines[name], self.run)}) WHERE change_pct > {least} + 1e-9"
            query += " ORDER BY change_pct DESC, label, year"
            if moves := self.db.execute(query).fetchall():
                years, most = [year for _, year, *_ in moves if year is not None], moves[0][-1]
                values = {"years": years, "evidence": query, "most": most, "what": _describe_move(*moves[0][:-1])}
                broken = f"max_revision_pct = {limit:g}" if _exceeds(most, limit) else ""
                self._find(Thing("analysis", name), "estimates_revised", values, broken)

    def _find(self, thing: Thing, code: str, values: dict[str, Any], broken_limit: str) -> None:
        declared = self.project.sources[thing.name] if thing.kind == "source" else self.project.analyses[thing.name]
        found = Findings(str(thing), declared.accept)
        found.add(code, **values)
        store_findings(self.db, thing, found)
        if broken_limit and not self.accept:
            [finding] = found
            self._beyond.append(f"{thing}: {finding.public_message} {values['what']}. The limit is {broken_limit}.")
        else:
            self.findings += found

    def pass_on(self, analyses: Collection[str]) -> None:
        """Give each analysis the losses of the sources behind it, as it has their other findings."""
        losses = {name: refresh_findings_of(self.db, Thing("source", name)) for name in self.project.sources}
        for name in analyses if any(losses.values()) else ():
            accept = self.project.analyses[name].accept
            inherited = [
                replace(finding, inherited=True, accepted=finding.accepted or finding.code in accept)
                for source in Ancestry(self.db).sources_behind(name)
                for finding in losses[source]
            ]
            store_findings(self.db, Thing("analysis", name), inherited)
            self.findings += [] if self._beyond else inherited

    def stop_if_beyond_limits(self) -> None:
        if self._beyond:
            first = "The refresh was stopped, as the new data go beyond the limits under [refresh]."
            last = "Check that the extracts are whole. If they are right, use fishhouse run --accept."
            raise DataError("\n".join([first, *self._beyond, last]))


def _exceeds(percent: float, limit: float | None) -> bool:
    return limit is not None and percent > limit + 1e-9


def _percent(share: float) -> str:
    return f"{share:.0f}%" if share >= 10 else f"{share:.2g}%"


def _describe_move(label: str, year: int | None, before: float | None, now: float | None) -> str:
    which = " ".join(filter(None, [str(year or ""), f"({label})" if label and year else label]))
    if before is None:
        return f"The composition of {which} moved most"
    return f"The estimate for {which} was {_number(before)} and is now {'missing' if now is None else _number(now)}"


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
