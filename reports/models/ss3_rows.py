"""What the rows of every Stock Synthesis block have in common."""

from dataclasses import dataclass

from fishhouse.common.errors import DataError
from fishhouse.common.phrases import listed, year_ranges
from fishhouse.reports.models.ss3_file import Row
from fishhouse.reports.models.summary import Change

MID_YEAR = 7


@dataclass(frozen=True)
class Replacement:
    old: list[Row]
    new: list[list[float]]
    change: Change


def usual_month(old: list[Row]) -> float:
    """The month that the fleet's rows have had. Where they differ, the analyst must say."""
    if len(months := sorted({row.month for row in old})) > 1:
        raise DataError(f"the file's rows are in months {listed(months)}. Give the month of the new ones.")
    return months[0] if months else MID_YEAR


def keep_unfitted(replacement: Replacement) -> None:
    """A negative fleet keeps a row out of the likelihood. Such years stay out, and new ones too if all the old were."""
    fitted = {row.year for row in replacement.old if row.fleet > 0}
    unfitted = {row.year for row in replacement.old} - fitted
    rows = [row for row in replacement.new if row[0] in unfitted or (unfitted and not fitted)]
    for row in rows:
        row[2] = -row[2]
    if rows:
        years = year_ranges(row[0] for row in rows)
        replacement.change.notes.append(f"As in the old file, the fleet is negative in {years}, which are not fitted.")
