"""The commands that read the warehouse."""

import sys
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

import fishhouse
from fishhouse import ProjectError
from fishhouse.cli.arguments import HERE, OutputOption, ProjectOption, at_home
from fishhouse.common.saved_text import decode, read_text
from fishhouse.config.folder import Folder


def sql(
    query: Annotated[str | None, Argument(metavar="[QUERY]", help="Without one, a prompt opens.")] = None,
    file: Annotated[
        Path | None, Option("--file", metavar="FILE", callback=at_home, help="Read the query from a file.")
    ] = None,
    format_: Annotated[
        Literal["table", "csv", "json", "parquet", "xlsx"] | None,
        Option("--format", help="By default a table, or what the name of --output implies."),
    ] = None,
    output: OutputOption = None,
    dialect: Annotated[
        Literal["duckdb", "oracle", "postgres", "tsql"], Option(help="The database that the query was written for.")
    ] = "duckdb",
    project: ProjectOption = HERE,
) -> None:
    """Query the warehouse, read-only."""
    from fishhouse.cli.prompt import answer

    folder, query = Folder.at(project), _query_text(query, file)
    if output and query is None:
        raise ProjectError("--output needs a query. Give one, or name its file with --file.")
    if format_ in ("parquet", "xlsx") and not output:
        raise ProjectError(f"--format {format_} needs a file to write. Add --output FILE.")
    answer(folder, query, format_, dialect, output)


def _query_text(query: str | None, file: Path | None) -> str | None:
    """The query, from wherever it was given. None asks for a prompt."""
    if file and query is not None:
        raise ProjectError("Give a query or --file, not both.")
    if file:
        return read_text(file)
    if query is None and sys.stdin and not sys.stdin.isatty():
        return decode(sys.stdin.buffer.read(), "The standard input")
    return query


def tables(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="A schema's tables, or a table's columns.")] = None,
    columns: Annotated[bool, Option("--columns", help="List the columns of every table.")] = False,
    all_: Annotated[bool, Option("--all", help="Also raw rows, the steps of each analysis, and meta.")] = False,
    format_: Annotated[Literal["table", "csv", "json"], Option("--format", help="How to print them.")] = "table",
    project: ProjectOption = HERE,
) -> None:
    """Show the data dictionary: what each table and column means."""
    from fishhouse.query.browse import print_dictionary

    print_dictionary(Folder.at(project), name, format_, columns=columns, private=all_)


def review(output: OutputOption = None, project: ProjectOption = HERE) -> None:
    """Write one page to check the last refresh on: every finding, what moved, and the rows behind it."""
    fishhouse.Project(project).review(output)


def snapshot(
    path: Annotated[Path, Argument(metavar="FILE.duckdb | DIR", help="The file, or the folder for Parquet files.")],
    format_: Annotated[Literal["duckdb", "parquet"], Option("--format", help="How to store the tables.")] = "duckdb",
    project: ProjectOption = HERE,
) -> None:
    """Copy the sources and results as plain tables, for R and other clients of DuckDB 1."""
    fishhouse.Project(project).snapshot(path, format=format_)


def lineage(
    name: Annotated[str, Argument(metavar="TABLE[.COLUMN]", help="Such as survey_weight.annual.value.")],
    project: ProjectOption = HERE,
) -> None:
    """Trace a table or column through views and fits to its files."""
    from fishhouse.query.lineage import print_lineage

    print_lineage(Folder.at(project), name)


def export(
    analysis: Annotated[str, Argument(metavar="ANALYSIS", help="The name of an analysis.")],
    format_: Annotated[Literal["ss3", "bam", "xlsx", "csv"], Option("--format", help="The shape to write.")],
    output: OutputOption = None,
    fleet: Annotated[int, Option(help="Stock Synthesis fleet number. Further by groups count up from it.")] = 1,
    month: Annotated[
        list[str] | None, Option(metavar="[GROUP=]MONTH", help="Stock Synthesis month of the observations (7).")
    ] = None,
    cv: Annotated[float | None, Option(help="The CV to assume in years that have none.")] = None,
    table: Annotated[str | None, Option(metavar="NAME", help="For csv and xlsx: this result table alone.")] = None,
    partition: Annotated[
        list[str] | None, Option(metavar="[GROUP=]PART", help="What the fish are: all, discarded or kept.")
    ] = None,
    ages: Annotated[tuple[int, int] | None, Option(metavar="FIRST LAST", help="The model's age bins.")] = None,
    missing: Annotated[
        Literal["zero", "interpolate"] | None, Option(help="What to write for a year that a catch series lacks.")
    ] = None,
    mean_weight_kg: Annotated[float | None, Option(metavar="KG", help="A fish's weight, to give numbers.")] = None,
    project: ProjectOption = HERE,
) -> None:
    """Write an analysis as input for the assessment model, or as a spreadsheet."""
    from fishhouse.query.result_files import format_for
    from fishhouse.refresh.exporting import by_level, months_of

    if output:
        format_for(output, format_)
    elif format_ == "xlsx" and sys.stdout.isatty():
        raise ProjectError("--format xlsx needs a file to write. Add --output FILE.")
    content = fishhouse.Project(project).export(
        analysis,
        format_,
        fleet=fleet,
        month=months_of(month or ["7"]),
        cv=cv,
        table=table,
        partition=by_level("--partition", partition) if partition else None,
        ages=ages,
        missing=missing,
        mean_weight_kg=mean_weight_kg,
    )
    if output:
        output.write_bytes(content)
    else:
        sys.stdout.buffer.write(content)
