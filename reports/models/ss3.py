"""Updating a Stock Synthesis 3.30 data file."""

from collections.abc import Iterator

from fishhouse.common.errors import DataError
from fishhouse.common.phrases import year_ranges
from fishhouse.reports.export.model_text import comment, numbers
from fishhouse.reports.models.admb_text import Text
from fishhouse.reports.models.estimates import Estimates
from fishhouse.reports.models.settings import COMPOSITIONS
from fishhouse.reports.models.ss3_compositions import PARTITION, SEX, composition_rows
from fishhouse.reports.models.ss3_file import Ss3File
from fishhouse.reports.models.ss3_rows import keep_unfitted
from fishhouse.reports.models.ss3_series import series_rows
from fishhouse.reports.models.summary import Change


class Ss3Update:
    def __init__(self, text: Text) -> None:
        self.text, self.file = text, Ss3File(text)
        self.start_year, self.end_year = self.file.start_year, self.file.end_year
        self._written: set[tuple[object, ...]] = set()
        self._catch = {
            fleet.number: {
                row.year: row.values[3] for row in self.file.blocks["catch"].rows if row.fleet == fleet.number
            }
            for fleet in self.file.fleets
        }
        self._old_catch = dict(self._catch)

    def move_end(self, year: int) -> None:
        self.text.replace_word(*self.file.end_year_word, str(year))

    def replace(self, estimates: Estimates, origin: str) -> Change:
        """Rows with a negative year, such as the equilibrium catch, are not observations, and stay."""
        entry, block = estimates.entry, estimates.entry.block
        fleet = self.file.fleet(entry.fleet or 0)
        if not (listing := self.file.blocks.get("ages" if block == "age_at_length" else block)):
            raise DataError(f"the file has no {block} for any fleet. Add that section's settings and bins to it first.")
        old = [row for row in listing.rows if abs(row.fleet) == fleet.number and row.year > 0]
        if any(row.month < 0 for row in old):
            raise DataError(f"the file pools years of {fleet.name} in a super-period, which cannot be replaced.")
        made = (composition_rows if block in COMPOSITIONS else series_rows)(self.file, fleet, old, estimates)
        samples = {(block, *row[:3], *(row[SEX : PARTITION + 1] if block in COMPOSITIONS else ())) for row in made.new}
        if twice := samples & self._written:
            raise DataError(
                f"an earlier entry gives the same {block} of {fleet.name} in {year_ranges(s[1] for s in twice)}."
            )
        self._written |= samples
        if block == "catch":
            earlier = {} if self._catch[fleet.number] is self._old_catch[fleet.number] else self._catch[fleet.number]
            self._catch[fleet.number] = earlier | {int(row[0]): row[3] for row in made.new}
        else:
            keep_unfitted(made)
        lines = [f"{numbers(row)} {comment(f'{fleet.name}, {origin}')}" for row in made.new]
        self.text.replace((at for row in made.old for at in row.lines), lines, before=listing.end)
        part = f", {entry.partition} fish" if entry.partition else ""
        made.change.title = f"{fleet.name} (fleet {fleet.number}), {block.replace('_', ' ')}{part}"
        return made.change

    def warnings(self, end_year: int) -> Iterator[str]:
        """Years in which a fleet had catch, or was still fishing at the old end, and now has no row."""
        for fleet in self.file.fleets:
            old, new = self._old_catch[fleet.number], self._catch[fleet.number]
            expected = {year for year, catch in old.items() if catch > 0 and self.start_year <= year <= end_year}
            if old.get(self.end_year) or new.get(self.end_year):
                expected |= set(range(self.end_year + 1, end_year + 1))
            if lost := expected - new.keys():
                advice = (
                    "Add an entry for it."
                    if new is old
                    else 'Extend the estimates, or set missing = "keep" for old years.'
                )
                yield f"{fleet.name} has no catch in {year_ranges(lost)}, which the model takes as zero. {advice}"
