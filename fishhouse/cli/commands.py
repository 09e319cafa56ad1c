"""The commands. Each command imports what it needs, so that --help is quick.

To add a command, write a function under @app.command() that takes `project: ProjectOption`. It may raise any
FishhouseError. To read the warehouse, use `with reading(Folder.at(project)) as db` from query/reading.py.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Exit, Option, Typer

from fishhouse import Project, ProjectError
from fishhouse.cli import terminal
from fishhouse.config.folder import Folder

app = Typer(
    cls=terminal.PlainFailures,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
)

HERE = Path()
ProjectOption = Annotated[
    Path, Option("--project", metavar="DIR", help="The project's folder, if not this one.", show_default=False)
]
ReportFormat = Annotated[Literal["text", "json"], Option("--format", help="For people, or for programs.")]


def _show_version(wanted: bool) -> None:
    if wanted:
        from fishhouse.refresh.version import version

        print(f"fishhouse {version()}")
        raise Exit


@app.callback()
def _fishhouse(
    version: Annotated[bool, Option("--version", callback=_show_version, help="Show the version and exit.")] = False,
) -> None:
    """From fishery extracts to a DuckDB warehouse and SEDAR working papers."""


@app.command()
def init(
    folder: Annotated[Path, Argument(metavar="DIR", help="The folder to start the project in, or to add to.")],
    files: Annotated[list[Path] | None, Argument(metavar="[FILE]...", help="Extracts, after --from.")] = None,
    example: Annotated[list[str] | None, Option(metavar="NAME", help="Add a working example, or all.")] = None,
    from_files: Annotated[bool, Option("--from", help="Draft sources from the headers of the files.")] = False,
) -> None:
    """Start a project from an example, or from your own files."""
    from fishhouse.config import starter

    if from_files != bool(files) or not (example or files):
        raise ProjectError(f"Say what to start from: --from FILE..., or --example NAME.\n{starter.list_examples()}")
    if example:
        starter.add_examples(Folder.at(folder), example)
    if files:
        starter.add_drafted_sources(Folder.at(folder), files)


@app.command()
def check(project: ProjectOption = HERE) -> None:
    """Report every problem in the project file and the extracts."""
    Project(project).check()
    print("No problems found.")


@app.command()
def run(
    names: Annotated[list[str] | None, Argument(metavar="[NAME]...", help="Only these, and what they need.")] = None,
    force: Annotated[bool, Option("--force", help="Build even what is up to date.")] = False,
    no_papers: Annotated[bool, Option("--no-papers", help="Build the warehouse, but no paper.")] = False,
    accept: Annotated[bool, Option("--accept", help="Let new data go beyond the limits under [refresh].")] = False,
    quiet: Annotated[bool, Option("--quiet", help="Print only warnings and errors.")] = False,
    project: ProjectOption = HERE,
) -> None:
    """Load, analyse and render whatever is out of date."""
    if quiet:
        terminal.show_only_warnings()
    Project(project).run(*names or (), force=force, papers=not no_papers, accept=accept)


@app.command()
def restore(project: ProjectOption = HERE) -> None:
    """Bring back the warehouse and papers from before the last refresh."""
    Project(project).restore()


@app.command()
def status(format_: ReportFormat = "text", project: ProjectOption = HERE) -> None:
    """Say what is out of date, and why."""
    from fishhouse.refresh.status import describe_status

    _print_report(Project(project).status(), format_, describe_status)


@app.command()
def changes(format_: ReportFormat = "text", project: ProjectOption = HERE) -> None:
    """Say what the last refresh changed: files, rows and estimates."""
    from fishhouse.refresh.changes import describe_changes

    _print_report(Project(project).changes(), format_, describe_changes)


def _print_report(report: dict[str, Any], format_: str, describe: Callable[[dict[str, Any]], str]) -> None:
    print(json.dumps(report, indent=2, ensure_ascii=False) if format_ == "json" else describe(report))


@app.command()
def sql(
    query: Annotated[str | None, Argument(metavar="[QUERY]", help="Without one, a prompt opens.")] = None,
    file: Annotated[Path | None, Option("--file", metavar="FILE", help="Read the query from a file.")] = None,
    format_: Annotated[
        Literal["table", "csv", "json", "parquet", "xlsx"] | None,
        Option("--format", help="By default a table, or what the name of --output implies."),
    ] = None,
    output: Annotated[Path | None, Option("--output", metavar="FILE", help="Save the result.")] = None,
    dialect: Annotated[
        Literal["duckdb", "oracle", "postgres", "tsql"], Option(help="The database that the query was written for.")
    ] = "duckdb",
    project: ProjectOption = HERE,
) -> None:
    """Query the warehouse, read-only."""
    from fishhouse.query.reading import print_results, save_result

    folder, query = Folder.at(project), _query_text(query, file)
    if output and query is None:
        raise ProjectError("--output needs a query. Give one, or name its file with --file.")
    if format_ in ("parquet", "xlsx") and not output:
        raise ProjectError(f"--format {format_} needs a file to write. Add --output FILE.")
    if query is None:
        from fishhouse.cli.prompt import interact

        interact(folder, format_ or "table", dialect)
    elif output:
        save_result(folder, query, format_, dialect, output)
    else:
        print_results(folder, query, format_ or "table", dialect)


def _query_text(query: str | None, file: Path | None) -> str | None:
    """The query, from wherever it was given. None asks for a prompt."""
    from fishhouse.common.saved_text import decode, read_text

    if file and query is not None:
        raise ProjectError("Give a query or --file, not both.")
    if file:
        return read_text(file)
    if query is None and sys.stdin and not sys.stdin.isatty():
        return decode(sys.stdin.buffer.read(), "The standard input")
    return query


@app.command()
def tables(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="A schema's tables, or a table's columns.")] = None,
    columns: Annotated[bool, Option("--columns", help="List the columns of every table.")] = False,
    format_: Annotated[Literal["table", "csv", "json"], Option("--format", help="How to print them.")] = "table",
    project: ProjectOption = HERE,
) -> None:
    """Show the data dictionary: what each table and column means."""
    from fishhouse.query.browse import print_dictionary

    print_dictionary(Folder.at(project), name, format_, columns=columns)


@app.command()
def lineage(
    name: Annotated[str, Argument(metavar="TABLE[.COLUMN]", help="Such as survey_weight.annual.value.")],
    project: ProjectOption = HERE,
) -> None:
    """Trace a table or column through views and fits to its files."""
    from fishhouse.query.browse import print_lineage

    print_lineage(Folder.at(project), name)


@app.command()
def export(
    analysis: Annotated[str, Argument(metavar="ANALYSIS", help="The name of an analysis.")],
    format_: Annotated[Literal["ss3", "bam", "xlsx", "csv"], Option("--format", help="The shape to write.")],
    output: Annotated[Path | None, Option("--output", metavar="FILE", help="Save it instead of printing it.")] = None,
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
    content = Project(project).export(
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


def main() -> None:
    terminal.set_up()
    app(prog_name="fishhouse")
