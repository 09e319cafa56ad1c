"""The errors that a user can cause, each with the exit status that the command line gives it."""

import difflib
import errno
import re
from collections.abc import Iterable

NO_ROOM = re.compile("No space left|not enough space|quota exceeded|File too large", re.IGNORECASE)


class FishhouseError(Exception):
    """A problem that the user can fix. The message names the place and the fix."""

    exit_status = 1


class DataError(FishhouseError):
    """An extract cannot be read, or an estimate cannot be made from it."""


class ProjectError(FishhouseError):
    """The project file, a query or a command's arguments are wrong."""

    exit_status = 2


class BusyError(FishhouseError):
    """Another process holds the project or its warehouse."""

    exit_status = 75


def describe_failure(error: Exception) -> str:
    if NO_ROOM.search(str(error)):
        return "The disk is full. Free some space, and try again."
    if not isinstance(error, OSError):
        return str(error)
    advice = " Check its owner and permissions." if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS) else ""
    path = error.filename2 or error.filename
    return f"{f'{path}: ' if path else ''}{error.strerror or error}.{advice}"


def suggest(word: str, options: Iterable[str]) -> str:
    """A sentence that offers the options nearest to a wrong word, or lists the first few if none is near."""
    spelling = {option.casefold(): option for option in sorted(options)}
    if near := difflib.get_close_matches(word.casefold(), spelling, n=3):
        return "Did you mean " + " or ".join(f'"{spelling[option]}"' for option in near) + "?"
    if not spelling:
        return "There is none to choose from."
    listed = ", ".join(f'"{option}"' for option in list(spelling.values())[:20])
    return f"Choose from {listed}{', ...' if len(spelling) > 20 else '.'}"
