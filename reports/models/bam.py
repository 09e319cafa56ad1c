"""Updating a Beaufort Assessment Model data file."""

from collections.abc import Iterable, Iterator

import pandas as pd

from fishhouse.common.errors import DataError
from fishhouse.common.phrases import year_ranges
from fishhouse.reports.export.bam import vector
from fishhouse.reports.export.bins import on_ages, on_lengths
from fishhouse.reports.export.blocks import Fleet
from fishhouse.reports.export.model_text import comment, sample_sizes
from fishhouse.reports.models.admb_text import Text
from fishhouse.reports.models.bam_file import BamFile, Section
from fishhouse.reports.models.estimates import Estimates
from fishhouse.reports.models.settings import COMPOSITIONS
from fishhouse.reports.models.summary import Change, mean_bin


class BamUpdate:
    def __init__(self, text: Text) -> None:
        self.text, self.file = text, BamFile(text)
        self.start_year, self.end_year = self.file.start_year, self.file.end_year
        self._years: dict[int, list[int]] = {}

    def move_end(self, year: int) -> None:
        if year < self.end_year:
            raise DataError(f"end_year is {year}, and the file's data run to {self.end_year}. It can only be later.")
        self.text.replace_word(*self.file.end_year_word, str(year))

    def replace(self, estimates: Estimates, origin: str) -> Change:
        entry = estimates.entry
        section = self.file.section(entry.name or "", entry.block)
        if (start := section.lines[0].at) in self._years:
            raise DataError(f"an earlier entry replaces the same section, at line {start + 1}.")
        new, vectors, change = (self._composition if entry.block in COMPOSITIONS else self._series)(section, estimates)
        years = self._years[start] = list(new.rows.index)
        if section.unbroken and (gaps := set(range(years[0], years[-1])) - set(years)):
            raise DataError(
                f"the model reads every year from a first to a last, and there is nothing for {year_ranges(gaps)}. "
                f"{' '.join(new.notes)} Pick an unbroken run with years = [first, last]."
            )
        heads: list[Iterable[float]] = [years[:1], years[-1:]] if section.unbroken else [[len(years)], years]
        lines = [vector(values) for values in (*heads, *vectors)]
        lines[2] += f" {comment(origin)}"
        for old, line in zip(section.lines[:4], lines, strict=False):
            self.text.replace([old.at], [line])
        if section.lines[4:]:
            self.text.replace((line.at for line in section.lines[4:]), lines[4:])
        change.title = f"{entry.name} (line {start + 1} of the old file), {entry.block}"
        return change

    def _series(self, section: Section, estimates: Estimates) -> tuple[Fleet, list[Iterable[float]], Change]:
        entry, unit = estimates.entry, None
        if entry.block != "index":
            unit = entry.unit or section.unit or ("1000 fish" if entry.block == "discards" else None)
            if not unit:
                raise DataError('the file\'s comments do not say the unit. Set unit to "1000 lb", "1000 fish" or "mt".')
        old = pd.DataFrame({"value": section.lines[2].numbers, "cv": section.lines[3].numbers}, section.years)
        series, new = estimates.series(old, unit, unbroken=section.unbroken or entry.block == "catch")
        change = Change("", f"value ({unit or series.unit})", old.value, new.rows.value, new.notes)
        if unit and unit != "1000 fish" and "gutted" in section.remarks.lower():
            change.warnings.append("The file speaks of gutted weight. No weight was converted to that.")
        return new, [new.rows.value, new.rows.cv], change

    def _composition(self, section: Section, estimates: Estimates) -> tuple[Fleet, list[Iterable[float]], Change]:
        source, [new] = estimates.compositions()
        bins = self.file.bins(section, source.kind)
        if source.kind == "ages":
            new = on_ages(new, source, bins)
        else:
            new = on_lengths(new, source, [middle - (bins[1] - bins[0]) / 2 for middle in bins])
        shares = new.rows[new.bins].to_numpy(float)
        before = mean_bin(section.years, [1] * len(section.years), section.shares, bins)
        after = mean_bin(list(new.rows.index), [1] * len(shares), shares, bins)
        change = Change("", "mean age" if source.kind == "ages" else "mean length (mm)", before, after, new.notes)
        return new, [sample_sizes(new.rows), new.rows.fish, *shares], change

    def warnings(self, end_year: int) -> Iterator[str]:
        for section in self.file.sections:
            if self.file.holds(section, "catch") or self.file.holds(section, "discards"):
                later = range(self.end_year + 1, end_year + 1) if section.years[-1] == self.end_year else ()
                start = section.lines[0].at
                if lost := {*section.years, *later} - set(self._years.get(start, section.years)):
                    advice = 'Extend the estimates, or set missing = "keep" for old years.'
                    yield (
                        f"The removals at line {start + 1} of the old file have nothing for {year_ranges(lost)}, which "
                        f"the model takes as zero. {advice if start in self._years else 'Add an entry for them.'}"
                    )
        if end_year != self.end_year:
            yield (
                f"The model now ends in {end_year}. Its other settings by year, such as the last year of recruitment "
                "deviations and their starting values, are as they were."
            )
