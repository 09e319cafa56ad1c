"""Reads a Stock Synthesis 3.30 data file, word by word as the model does, as far as the end of its age data."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from fishhouse.common.errors import DataError, suggest
from fishhouse.reports.models.admb_text import Text

END_OF_LIST = -9999
BYCATCH = 2


@dataclass(frozen=True)
class Row:
    """Every row of data starts with a year, a month or season, and a fleet."""

    values: list[float]
    lines: range

    @property
    def year(self) -> int:
        return int(self.values[0])

    @property
    def month(self) -> float:
        return self.values[1]

    @property
    def fleet(self) -> int:
        """Negative in a row that the model predicts and does not fit."""
        return int(self.values[2])


@dataclass(frozen=True)
class Listing:
    """Rows, and the line that ends them."""

    rows: list[Row]
    end: int


@dataclass
class FileFleet:
    """`index` and `discards` are the codes of the unit and of the type of error."""

    number: int
    name: str
    type: int
    catch_unit: int
    index: tuple[int, int] = (0, 0)
    discards: tuple[int, int] | None = None


@dataclass
class _Words:
    text: Text
    section: str = "the model's dimensions"
    at: int = 0
    position: int = 0
    _rest: Iterator[tuple[int, int, str]] = field(init=False)

    def __post_init__(self) -> None:
        self._rest = ((line.at, n, word) for line in self.text.data for n, word in enumerate(line.words))

    def fault(self, what: str) -> DataError:
        return DataError(
            f"{self.text.place(self.at)}: {what}, in {self.section}. "
            "Give a Stock Synthesis 3.30 data file that the model itself reads."
        )

    def word(self) -> str:
        if not (found := next(self._rest, None)):
            raise self.fault("the file ends")
        self.at, self.position, word = found
        return word

    def number(self) -> float:
        try:
            return float(word := self.word())
        except ValueError:
            raise self.fault(f'"{word[:40]}" is not a number') from None

    def numbers(self, count: int) -> list[float]:
        return [self.number() for _ in range(count)]

    def whole(self, least: int = 0, most: int = 5000) -> int:
        if not least <= (number := self.number()) <= most or number != int(number):
            raise self.fault(f"{number:g} is not a whole number from {least} to {most}")
        return int(number)

    def bins(self) -> list[float]:
        if np.any(np.diff(edges := self.numbers(self.whole())) <= 0):
            raise self.fault("the bins do not rise")
        return edges

    def listing(self, section: str, width: int) -> Listing:
        self.section = section
        rows: list[Row] = []
        while True:
            year, first = self.number(), self.at
            if self.position:
                raise self.fault(f"a row starts in the middle of a line, where each should have {width} numbers")
            values = [year, *self.numbers(width - 1)]
            if year == END_OF_LIST:
                return Listing(rows, first)
            rows.append(Row(values, range(first, self.at + 1)))


class Ss3File:
    """Lengths are in cm. `blocks` has catch, index, and those of discards, lengths and ages that are switched on."""

    def __init__(self, text: Text) -> None:
        self.text, words = text, _Words(text)
        self.start_year, self.end_year = words.whole(), words.whole()
        self.end_year_word = words.at, words.position
        self.seasons = words.whole(1, 52)
        words.numbers(self.seasons + 2)
        self.sexes, oldest = abs(words.whole(-1, 2)), words.whole(1)
        self.fleets = self._fleets(words)
        self.blocks = {"catch": words.listing("the catch", 5)}
        self._observations(words)
        self.length_bins: list[float] = []
        self.population_bins = self._lengths(words)
        self.age_bins = words.bins()
        if self.age_bins:
            self.ageing_errors = words.whole()
            words.numbers(2 * self.ageing_errors * (oldest + 1) + 7 * len(self.fleets))
            self.length_bin_method = words.whole(1, 3)
            self.blocks["ages"] = words.listing("the age data", 9 + self.sexes * len(self.age_bins))

    def fleet(self, given: int | str) -> FileFleet:
        for fleet in self.fleets:
            if str(given).casefold() in (str(fleet.number), fleet.name.casefold()):
                return fleet
        names = suggest(str(given), [fleet.name for fleet in self.fleets])
        raise DataError(f'the file has {len(self.fleets)} fleets, and none is "{given}". {names}')

    def _fleets(self, words: _Words) -> list[FileFleet]:
        words.whole(1)  # areas
        count, fleets = words.whole(1), []
        words.section = "the list of fleets"
        for number in range(1, count + 1):
            type_, _, _, unit, _ = words.numbers(5)
            fleets.append(FileFleet(number, words.word(), int(type_), int(unit)))
        words.numbers(6 * sum(fleet.type == BYCATCH for fleet in fleets))
        return fleets

    def _observations(self, words: _Words) -> None:
        words.section = "the settings of the indices"
        for fleet in self.fleets:
            _, unit, error, _ = words.numbers(4)
            fleet.index = int(unit), int(error)
        self.blocks["index"] = words.listing("the indices", 5)
        words.section = "the settings of the discards"
        if count := words.whole():
            for _ in range(count):
                fleet = self.fleets[words.whole(1, len(self.fleets)) - 1]
                fleet.discards = words.whole(), words.whole(-3)
            self.blocks["discards"] = words.listing("the discards", 5)
        if words.whole(0, 1):
            words.number()
            words.listing("the mean body sizes", 7)

    def _lengths(self, words: _Words) -> list[float]:
        words.section, population = "the length bins", []
        if (method := words.whole(1, 3)) == 2:
            width, first, last = words.numbers(3)
            if not 0 < (last - first) / (width or np.inf) < 5000:
                raise words.fault("the width and the ends of the bins do not go together")
            population = list(np.arange(first, last + width / 2, width))
        elif method == 3:
            population = words.bins()
        if controls := words.whole(0, 2):
            if controls == 1:
                words.numbers(7 * len(self.fleets))
            while controls == 2 and words.numbers(9)[0] != END_OF_LIST:
                pass
            self.length_bins = words.bins()
            self.blocks["lengths"] = words.listing("the length data", 6 + self.sexes * len(self.length_bins))
        words.section = "the age bins"
        return population or self.length_bins
