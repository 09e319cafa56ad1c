"""The command line. Each command is a door: it imports what it needs, so that --help is quick.

To add one, write a function that takes `project: ProjectOption`, and list it here. It may raise any FishhouseError.
To read the warehouse, use `with reading(Folder.at(project)) as db` from query/reading.py.
"""

from collections.abc import Callable
from typing import Annotated

from typer import Exit, Option, Typer

from fishhouse.cli import terminal
from fishhouse.cli.building import changes, check, init, preview, restore, run, schema, status
from fishhouse.cli.reading import export, lineage, review, snapshot, sql, tables
from fishhouse.refresh.version import version as current_version

app = Typer(
    cls=terminal.PlainFailures,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"fishhouse {current_version()}")
        raise Exit


@app.callback()
def _fishhouse(
    version: Annotated[bool, Option("--version", callback=_show_version, help="Show the version and exit.")] = False,
) -> None:
    """From fishery extracts to a DuckDB warehouse and SEDAR working papers."""


_COMMANDS: list[Callable[..., None]] = [init, schema, check, run, status, changes, review, restore, preview]
_COMMANDS += [sql, tables, lineage, export, snapshot]
for command in _COMMANDS:
    app.command()(command)


def main() -> None:
    terminal.set_up()
    app(prog_name="fishhouse", windows_expand_args=False)  # or SELECT * would name every file in the folder
