"""Answering fishhouse sql: at once, or at an interactive prompt."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fishhouse.common.errors import FishhouseError
from fishhouse.common.progress import log
from fishhouse.config.folder import Folder
from fishhouse.query.browse import print_dictionary
from fishhouse.query.reading import final_semicolon, print_results, reading
from fishhouse.query.result_files import save_result

HELP = "End a query with ;   .tables [NAME] lists tables or columns   Tab completes names   .quit leaves"


def answer(folder: Folder, query: str | None, format_: str | None, dialect: str, output: Path | None) -> None:
    if query is None:
        interact(folder, format_ or "table", dialect)
    elif output:
        save_result(folder, query, format_, dialect, output)
    else:
        print_results(folder, query, format_ or "table", dialect)


def interact(folder: Folder, format_: str, dialect: str) -> None:
    """The warehouse is open only while a query runs, so an idle prompt holds up nobody and sees each refresh."""
    with reading(folder) as db:
        listed = db.execute("SELECT table_schema || '.' || table_name, column_name FROM information_schema.columns")
        names = sorted({name for row in listed.fetchall() for name in row})
    print(HELP, file=sys.stderr)
    with _line_editing(folder, names):
        while True:
            try:
                entry = _read_entry()
                if entry.rstrip(";").lower() in (".quit", ".exit", "quit", "exit", "\\q"):
                    return
                _respond(folder, entry, format_, dialect)
            except FishhouseError as error:
                log.error(error)
            except KeyboardInterrupt:
                print(file=sys.stderr)
            except EOFError:
                print(file=sys.stderr)
                return


def _respond(folder: Folder, entry: str, format_: str, dialect: str) -> None:
    command, _, argument = entry.partition(" ")
    if command.rstrip(";") == ".tables":
        print_dictionary(folder, argument.strip("; "), format_)
    elif command.startswith(".") or command == "help":
        print(HELP, file=sys.stderr)
    elif entry:
        print_results(folder, entry, format_, dialect)


def _read_entry() -> str:
    entry = input("fishhouse> ").strip()
    if not entry or entry.startswith((".", "\\")) or entry.lower() in ("quit", "exit", "help"):
        return entry
    while final_semicolon(entry) is None:
        entry += "\n" + input("       ... ")
    return entry


@contextmanager
def _line_editing(folder: Folder, names: list[str]) -> Iterator[None]:
    try:
        import readline
    except ImportError:  # on Windows, whose console recalls the lines of this session by itself
        yield
        return

    def complete(start: str, index: int) -> str | None:
        return [*(name for name in names if name.lower().startswith(start.lower())), None][index]

    history = folder.private / "history"
    readline.set_completer(complete)
    readline.set_completer_delims(" \t\n,()=<>+-*/;")
    readline.parse_and_bind("bind ^I rl_complete" if "libedit" in (readline.__doc__ or "") else "tab: complete")
    readline.set_history_length(1000)
    with suppress(OSError):
        readline.read_history_file(history)
    try:
        yield
    finally:
        with suppress(OSError):  # somebody who may only read the project has no history
            folder.private.mkdir(exist_ok=True)
            readline.write_history_file(history)
