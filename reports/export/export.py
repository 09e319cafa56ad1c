"""One analysis in one format, with a note of everything that was left out or assumed."""

from dataclasses import dataclass

import pandas as pd

from fishhouse.common.errors import DataError, ProjectError, suggest
from fishhouse.common.progress import log
from fishhouse.reports.document.blocks import SIMULATED
from fishhouse.reports.export import bam, ss3, tabular
from fishhouse.reports.export.blocks import Block, blocks_of
from fishhouse.reports.export.model_text import comment
from fishhouse.reports.kit.results import Results

FORMATS = ("ss3", "bam", "xlsx", "csv")


@dataclass(frozen=True)
class Options:
    format: str
    fleet: int
    month: float
    cv: float | None
    table: str | None

    def __post_init__(self) -> None:
        if self.format not in FORMATS:
            raise ProjectError(f'There is no export format "{self.format}". {suggest(self.format, FORMATS)}')
        if self.fleet < 1 or not 1 <= self.month < 13:
            raise ProjectError("Give a fleet number of 1 or more, and a month of at least 1 and under 13.")
        if self.cv is not None and not 0 < self.cv < 100:
            raise ProjectError("A CV is above zero, such as 0.2.")
        if self.table and self.for_model:
            raise ProjectError("--table picks a result table for csv or xlsx. Leave it out for a model's format.")

    @property
    def for_model(self) -> bool:
        return self.format in ("ss3", "bam")


def export(results: Results, options: Options) -> bytes:
    """The content of the file. Its notes are logged too, since a CSV file has no place for them."""
    blocks = [] if options.table else blocks_of(results, options.fleet, for_model=options.for_model, cv=options.cv)
    notes = [SIMULATED] * results.simulated + [f"{b.source.title}. {note}" for b in blocks for note in b.notes]
    notes += [results.confidentiality] * bool(results.withholds or results.unchecked)
    for note in notes:
        log.warning(note)
    if options.for_model:
        return _model_file(results, blocks, notes, options)
    frames = {f"export_{block.source.kind}": tabular.tidy(block) for block in blocks}
    tables = {name: results.table(name) for name in ([options.table] if options.table else results.tables)}
    if options.format == "xlsx":
        return tabular.as_workbook(frames | tables, [*notes, *results.warnings], simulated=results.simulated)
    frame = pd.concat(frames.values()) if frames else next(iter(tables.values()))
    return tabular.as_csv(frame, simulated=results.simulated)


def _model_file(results: Results, blocks: list[Block], notes: list[str], options: Options) -> bytes:
    if not blocks:
        raise ProjectError(
            f"{results.name} gives no index, catch, discards or composition for an assessment model. "
            "Export its tables with --format csv or xlsx."
        )
    filled = [block for block in blocks if any(len(fleet.rows) for fleet in block.fleets)]
    if not filled:
        raise DataError(f"No year of {results.name} can be exported. {' '.join(notes)}")
    lines = [comment(f"From the Fishhouse analysis {results.name} ({results.method})."), *map(comment, notes)]
    for block in filled:
        lines += ["#", *(ss3.lines(block, options.month) if options.format == "ss3" else bam.lines(block))]
    return "\n".join([*lines, ""]).encode()
