"""Compares the files of a source with each other, so that no rows count twice unnoticed."""

from fishhouse.common.quoting import identifier
from fishhouse.etl.kinds import KINDS
from fishhouse.etl.sources.faults import Problems
from fishhouse.etl.sources.raw import Raw
from fishhouse.etl.sources.source import Source
from fishhouse.etl.sources.values.cells import one_of, staging_query


def compare_files(problems: Problems, source: Source, raw: Raw) -> None:
    """Refuse a file with the same rows as another, in whatever order or format, and warn of two that overlap."""
    cells = [_comparable(identifier(column.name)) for column in raw.columns if column.header]
    if len(raw.parts) < 2 or not cells:
        return
    # Only files with as many rows as each other can be copies, and the first columns tell most of those apart.
    sizes = f"SELECT _file FROM {problems.raw} GROUP BY _file QUALIFY count(*) OVER (PARTITION BY count(*)) > 1"
    copies = [([label for (label,) in problems.db.execute(sizes).fetchall()],)]
    for width in sorted({1, min(4, len(cells)), len(cells)}):
        alike = [label for (labels,) in copies for label in labels]
        of_alike = f"{_hashed(problems, cells[:width])} WHERE {one_of('_file', alike)}"
        copies = problems.db.execute(staging_query("copied_files", hashed=of_alike)).fetchall() if alike else []
    for ((first, *others),) in copies:
        for other in others:
            problems.error(
                f"{other} holds the same data as {first}, so every row would count twice. "
                f"Remove one of them, or narrow files under {problems.section}."
            )
    if copies or (KINDS[source.kind].key and source.repeats != "sum"):
        return  # rows with a key cannot count twice
    shared = staging_query("shared_rows", hashed=_hashed(problems, cells))
    for first, second, n, share in problems.db.execute(shared).fetchall():
        if share >= 0.5 or (share >= 0.05 and n >= 20):
            problems.find("files_overlap", n=n, names=[f"{first} with {second}"])


def _hashed(problems: Problems, cells: list[str]) -> str:
    return f"SELECT _file, hash({', '.join(cells)}) AS content FROM {problems.raw}"


def _comparable(cell: str) -> str:
    """SQL for a hash that is the same for 1.50 or 1,5 in a text file and 1.5 in a workbook. A long number is an id."""
    number = f"TRY_CAST(replace({cell}, ',', '.') AS DOUBLE)"
    return f"CASE WHEN abs({number}) < 1e15 THEN hash({number}) ELSE hash(nullif(nullif(trim({cell}), 'NA'), '')) END"
