"""Finds the data in a Beaufort Assessment Model file. Each stock has its own template, so they are known by shape."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fishhouse.common.errors import DataError, suggest
from fishhouse.reports.export.removals import Unit
from fishhouse.reports.models.admb_text import Line, Text
from fishhouse.reports.models.settings import COMPOSITIONS

WORDS = {
    "catch": r"landing|removal|\bobs_L_",
    "discards": r"discard|release",
    "index": r"cpue|index|indices",
    "lengths": r"length|lcomp|lenc",
    "ages": r"\bages?\b|acomp|agec",
}
UNITS: dict[Unit, str] = {
    "1000 lb": r"(1,?000s?|thousands?)( of)? *(lb|pound)|\bklb",
    "mt": r"\bmt\b|metric ton|tonnes",
    "1000 fish": r"(1,?000s?|thousands?)( of)? *(fish|numbers|\))",
}


@dataclass(frozen=True)
class Section:
    """Four lines of data, and in a composition a line for each year after them.

    The first two are a first and a last year, if `unbroken`, or else a count and the years. The next two are values
    and CVs, or trips and fish. `remarks` are the comments among the four and just above them.
    """

    lines: list[Line]
    years: list[int]
    unbroken: bool
    remarks: str

    @property
    def shares(self) -> np.ndarray:
        return np.array([line.numbers for line in self.lines[4:]])

    @property
    def unit(self) -> Unit | None:
        found = [unit for unit, words in UNITS.items() if re.search(words, self.remarks, re.IGNORECASE)]
        return found[0] if len(found) == 1 else None


class BamFile:
    def __init__(self, text: Text) -> None:
        self.text = text
        words = [(line, position) for line in text.data[:2] for position in range(len(line.numbers))][:2]
        years = [line.numbers[position] for line, position in words]
        if len(years) < 2 or not _are_years(years):
            raise DataError(
                f"{text.label} does not start with the model's first and last year, as a BAM data file does."
            )
        self.start_year, self.end_year = map(int, years)
        self.end_year_word = words[1][0].at, words[1][1]
        self.sections = list(self._sections())

    def section(self, name: str, block: str) -> Section:
        """The section of this block that a comment with these words labels."""
        said = {line.at: _plain(line.remark) for line in self.text.lines if re.search(r"[a-zA-Z]{3}", line.remark)}
        labels = [at for at, remark in said.items() if _plain(name) in remark]
        if not labels:
            raise DataError(f'no comment of the file has the words "{name}". {suggest(name, said.values())}')
        for candidates in ([at for at in labels if said[at] == _plain(name)], labels):
            found = {s.lines[0].at: s for s in map(self._below, candidates) if s and self.holds(s, block)}
            if len(found) == 1:
                return found.popitem()[1]
        lines = ", ".join(str(at + 1) for at in labels[:8])
        raise DataError(
            f'"{name}" is on line {lines}, and labels {len(found)} sections of {block}. Give words that only one '
            "comment has, in or just above a section that is not commented out."
        )

    def holds(self, section: Section, block: str) -> bool:
        if block in COMPOSITIONS:
            has_shape = len(section.lines) > 4 and bool(self.bins(section, block))
        else:
            has_shape = len(section.lines) == 4
        return has_shape and bool(re.search(WORDS[block], section.remarks, re.IGNORECASE))

    def bins(self, section: Section, block: str) -> list[float]:
        """The last vector of ages, or of the midpoints of lengths, that is as long as the section's rows."""
        for line in reversed([line for line in self.text.data if line.at < self.sections[0].lines[0].at]):
            values = line.numbers
            if len(values) != section.shares.shape[1] or not np.ptp(steps := np.diff(values)) < 1e-6 < steps[0]:
                continue
            if (steps[0] == 1 and values[0] <= 5) == (block == "ages"):
                return values
        return []

    def _below(self, at: int) -> Section | None:
        following = next((line for line in self.text.data if line.at >= at), None)
        return next((section for section in self.sections if following in section.lines), None)

    def _sections(self) -> Iterator[Section]:
        data, place = self.text.data, 2
        while place + 4 <= len(data):
            head, second, one, other = (line.numbers for line in data[place : place + 4])
            unbroken = len(head) == len(second) == 1 and _are_years(head + second)
            years = list(range(int(head[0]), int(second[0]) + 1)) if unbroken else second
            if not (unbroken or (head == [len(years)] and _are_years(years))) or not len(years) == len(one) == len(
                other
            ):
                place += 1
                continue
            rows = data[place + 4 : place + 4 + len(years)]
            is_composition = len(rows) == len(years) and _are_compositions(rows)
            lines = data[place : place + 4 + len(years) * is_composition]
            remarks = [line.remark for line in self.text.lines[lines[0].at - 2 : lines[3].at]]
            yield Section(lines, [int(year) for year in years], unbroken, "\n".join(remarks))
            place += len(lines)


def _are_years(values: Sequence[float]) -> bool:
    return bool(values) and all(1800 < v < 2200 and v == int(v) for v in values) and list(values) == sorted(values)


def _are_compositions(rows: list[Line]) -> bool:
    same_width = len({len(row.numbers) for row in rows}) == 1 and len(rows[0].numbers) > 1
    return same_width and all(min(row.numbers) >= 0 and sum(row.numbers) < 1.5 for row in rows)


def _plain(words: str) -> str:
    return " ".join(words.replace("#", " ").casefold().split())
