"""The commands that start, check and refresh a project."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

import fishhouse
from fishhouse import ProjectError
from fishhouse.cli import terminal
from fishhouse.cli.arguments import HERE, OutputOption, ProjectOption, expanded
from fishhouse.config.folder import Folder
from fishhouse.refresh.texts import describe_changes, describe_status

ReportFormat = Annotated[Literal["text", "json"], Option("--format", help="For people, or for programs.")]


def init(
    folder: Annotated[Path, Argument(metavar="DIR", help="The folder to start the project in, or to add to.")],
    files: Annotated[list[Path] | None, Argument(metavar="[FILE]...", help="Extracts, after --from.")] = None,
    example: Annotated[list[str] | None, Option(metavar="NAME", help="Add a working example, or all.")] = None,
    from_files: Annotated[bool, Option("--from", help="Draft a project from the files.")] = False,
) -> None:
    """Start a project from an example, or from your own files."""
    from fishhouse.config import starter

    if from_files != bool(files) or not (example or files):
        raise ProjectError(f"Say what to start from: --from FILE..., or --example NAME.\n{starter.list_examples()}")
    if example:
        starter.add_examples(Folder.at(folder), example)
    if files:
        starter.add_drafted_sources(Folder.at(folder), expanded(files))


def check(project: ProjectOption = HERE) -> None:
    """Report every problem in the project file and the extracts."""
    fishhouse.Project(project).check()
    print("No problems found.")


def run(
    names: Annotated[list[str] | None, Argument(metavar="[NAME]...", help="Only these, and what they need.")] = None,
    force: Annotated[bool, Option("--force", help="Build even what is up to date.")] = False,
    no_papers: Annotated[bool, Option("--no-papers", help="Build the warehouse, but nothing in out/.")] = False,
    accept: Annotated[bool, Option("--accept", help="Let new data go beyond the limits under [refresh].")] = False,
    quiet: Annotated[bool, Option("--quiet", help="Print only warnings and errors.")] = False,
    project: ProjectOption = HERE,
) -> None:
    """Load, analyse and render whatever is out of date."""
    if quiet:
        terminal.show_only_warnings()
    fishhouse.Project(project).run(*names or (), force=force, papers=not no_papers, accept=accept)


def restore(project: ProjectOption = HERE) -> None:
    """Bring back the warehouse and papers from before the last refresh."""
    fishhouse.Project(project).restore()


def status(format_: ReportFormat = "text", project: ProjectOption = HERE) -> None:
    """Say what is out of date, and why."""
    _print_report(fishhouse.Project(project).status(), format_, describe_status)


def changes(format_: ReportFormat = "text", project: ProjectOption = HERE) -> None:
    """Say what the last refresh changed: files, rows and estimates."""
    _print_report(fishhouse.Project(project).changes(), format_, describe_changes)


def preview(
    paper: Annotated[str, Argument(metavar="PAPER", help="The name of a paper.")],
    once: Annotated[bool, Option("--once", help="Write it once, instead of whenever its text is saved.")] = False,
    project: ProjectOption = HERE,
) -> None:
    """Write a paper's HTML again whenever its text is saved."""
    from fishhouse.refresh.preview import preview

    preview(Folder.at(project), paper, once=once)


def schema(output: OutputOption = None) -> None:
    """Print the JSON Schema by which editors complete and check fishhouse.toml."""
    from fishhouse.config.schema import schema_text

    if output is None:
        print(schema_text(), end="")
    elif output.suffix.lower() == ".json":
        output.write_text(schema_text(), encoding="utf-8")
    else:
        raise ProjectError(f"End the name {output.name} in .json.")


def _print_report(report: dict[str, Any], format_: str, describe: Callable[[dict[str, Any]], str]) -> None:
    print(json.dumps(report, indent=2, ensure_ascii=False) if format_ == "json" else describe(report))
