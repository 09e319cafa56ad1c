"""One analysis in one format, with a note of everything that was left out or assumed."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import pandas as pd

from fishhouse.common.errors import DataError, ProjectError
from fishhouse.common.progress import log
from fishhouse.reports.document.blocks import SIMULATED
from fishhouse.reports.export import at_age, bam, ss3, tabular
from fishhouse.reports.export.bins import on_ages
from fishhouse.reports.export.blocks import ASSUMED_CVS, Block, blocks_of, offered, with_cvs
from fishhouse.reports.export.inputs import AtAge, Composition, Series
from fishhouse.reports.export.model_text import comment
from fishhouse.reports.export.options import Options
from fishhouse.reports.export.removals import Unit, in_unit, without_holes
from fishhouse.reports.kit.results import Results

BAM_COUNTS_DISCARDS = (
    "These are in 1000 lb, and the model reads discards in thousands of fish. Give --mean-weight-kg to convert them."
)
ONE_MONTH = "All groups have month {:g}. To give each its own, repeat --month LEVEL=MONTH."


def export(results: Results, options: Options) -> bytes:
    """The content of the file. Its notes are logged too, since a CSV file has no place for them."""
    blocks = [] if options.table else blocks_of(results, for_model=options.for_model, has_cv=bool(options.cv))
    if options.for_model:
        return _model_file(results, blocks, options)
    notes = _notes(results, blocks, [])
    frames: dict[str, list[pd.DataFrame]] = {}
    for block in blocks:
        frames.setdefault(f"export_{block.source.kind}", []).append(tabular.tidy(block))
    sheets = {name: pd.concat(parts) for name, parts in frames.items()}
    tables = {name: results.table(name) for name in ([options.table] if options.table else results.tables)}
    if options.format == "xlsx":
        said = [*notes, *(finding.public_message for finding in results.findings)]
        return tabular.as_workbook(sheets | tables, list(dict.fromkeys(said)), simulated=results.simulated)
    frame = pd.concat(sheets.values()) if sheets else next(iter(tables.values()))
    return tabular.as_csv(frame, simulated=results.simulated)


def cautions(results: Results) -> list[str]:
    """What must go wherever an analysis's numbers do."""
    serious = [finding.public_message for finding in results.findings if finding.level == "serious"]
    rule = [results.confidentiality] * bool(results.withholds or results.unchecked)
    return [SIMULATED] * results.simulated + serious + rule


def _notes(results: Results, blocks: list[Block], vectors: list[AtAge]) -> list[str]:
    notes = cautions(results) + [f"{block.source.title}. {note}" for block in blocks for note in block.notes]
    notes += [f"{source.title}. {note}" for source in vectors for note in source.notes]
    for note in notes:
        log.warning(note)
    return notes


def _model_file(results: Results, blocks: list[Block], options: Options) -> bytes:
    vectors = [source for source in offered(results) if isinstance(source, AtAge)]
    if not blocks and not vectors:
        raise ProjectError(
            f"{results.name} gives no index, catch, discards or composition for an assessment model. "
            "Export its tables with --format csv or xlsx."
        )
    blocks = list(_first_of_each_kind(results.name, blocks, options))
    notes = _notes(results, blocks, vectors)
    filled = [block for block in blocks if any(len(fleet.rows) for fleet in block.fleets)]
    if not filled and not vectors:
        raise DataError(f"No year of {results.name} can be exported. {' '.join(notes)}")
    lines = [comment(f"From the Fishhouse analysis {results.name} ({results.method})."), *map(comment, notes)]
    for block in filled:
        lines += ["#", *(ss3.lines(block, options) if options.format == "ss3" else bam.lines(block))]
    for source in vectors:
        lines += ["#", *at_age.lines(source, results.by, options)]
    return "\n".join([*lines, ""]).encode()


def _first_of_each_kind(analysis: str, blocks: list[Block], options: Options) -> Iterator[Block]:
    for kind in dict.fromkeys(block.source.kind for block in blocks):
        block = next(block for block in blocks if block.source.kind == kind)
        source = block.source
        try:
            block = _series(block, source, options) if isinstance(source, Series) else _ages(block, source, options)
        except DataError as error:
            raise DataError(f"{analysis}, {kind}: {error}") from None
        timed = options.format == "ss3" and kind != "catch" and not isinstance(options.month, Mapping)
        if timed and len({fleet.group.get("season") for fleet in block.fleets}) > 1:
            block = Block(
                replace(block.source, notes=[*block.source.notes, ONE_MONTH.format(options.month)]), block.fleets
            )
        yield block


def _series(block: Block, series: Series, options: Options) -> Block:
    fleets = block.fleets
    if series.kind != "index":
        counted = series.unit == "fish" or (series.kind == "discards" and options.mean_weight_kg)
        unit: Unit = "1000 fish" if counted else "mt" if options.format == "ss3" else "1000 lb"
        fleets = [in_unit(fleet, series.unit, unit, options.mean_weight_kg) for fleet in fleets]
        if series.kind == "catch" and (options.format == "ss3" or options.missing):
            fleets = [without_holes(fleet, options.missing) for fleet in fleets]
        uncounted = [BAM_COUNTS_DISCARDS] * (series.kind == "discards" and unit == "1000 lb")
        series = replace(series, unit=unit, notes=[*series.notes, *uncounted])
    return Block(series, [with_cvs(fleet, options.cv or ASSUMED_CVS.get(series.kind, 0)) for fleet in fleets])


def _ages(block: Block, composition: Composition, options: Options) -> Block:
    if composition.kind == "lengths" or not options.ages:
        return block
    ages = range(options.ages[0], options.ages[1] + 1)
    return Block(composition, [on_ages(fleet, composition, ages) for fleet in block.fleets])
