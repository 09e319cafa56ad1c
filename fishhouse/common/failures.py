"""Failures of the machine, such as a full disk, as errors that a user can act on."""

import errno
import re
from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

from fishhouse.common.errors import DataError

_NO_ROOM = re.compile("No space left|not enough space|quota exceeded|File too large", re.IGNORECASE)


@contextmanager
def plain_failures() -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except (MemoryError, duckdb.OutOfMemoryException) as error:
        raise DataError("There is not enough memory. Close other programs, or use a larger machine.") from error
    except (OSError, duckdb.Error) as error:
        if isinstance(error, duckdb.Error) and str(error).startswith(("Query interrupted", "INTERRUPT")):
            raise KeyboardInterrupt from None
        raise DataError(describe_failure(error)) from error
    except RuntimeError as error:
        if str(error) == "Query interrupted":  # how DuckDB reports Ctrl-C
            raise KeyboardInterrupt from None
        raise


def is_the_machines(error: BaseException) -> bool:
    """Whether one of DuckDB's errors is no fault of the SQL that met it."""
    kinds = (duckdb.OutOfMemoryException, duckdb.FatalException, duckdb.InterruptException)
    said = str(error).partition("\n")[0]  # the lines after it may quote a row of the user's
    return isinstance(error, kinds) or bool(_NO_ROOM.search(said)) or "Could not write" in said


def describe_failure(error: Exception) -> str:
    if _NO_ROOM.search(str(error)):
        return "The disk is full. Free some space, and try again."
    if not isinstance(error, OSError):
        return str(error)
    advice = " Check its owner and permissions." if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS) else ""
    path = error.filename2 or error.filename
    return f"{f'{path}: ' if path else ''}{error.strerror or error}.{advice}"
