"""Failures of the machine, such as a full disk, as errors that a user can act on."""

from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

from fishhouse.common.errors import NO_ROOM, DataError, describe_failure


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
    return isinstance(error, kinds) or bool(NO_ROOM.search(said)) or "Could not write" in said
