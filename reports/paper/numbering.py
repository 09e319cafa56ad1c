"""The numbers of a paper's tables and figures, and the words with which its text points to them."""

import string
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, groupby, product

from fishhouse.common.errors import ProjectError, suggest
from fishhouse.reports.kit.exhibits import Exhibit, Table
from fishhouse.reports.paper.markdown import OMITTED, link


@dataclass(frozen=True)
class Numbered:
    """An exhibit with its place in the paper. `analysis` is empty for the author's own."""

    analysis: str
    exhibit: Exhibit
    letter: str
    count: int

    @property
    def name(self) -> str:
        """What an author calls it."""
        return full_name(self.analysis, self.exhibit.key)

    @property
    def kind(self) -> str:
        return kind_of(self.exhibit)

    @property
    def number(self) -> str:
        return f"{self.kind} {self.letter}{self.count}"

    @property
    def anchor(self) -> str:
        return f"{self.kind.lower()}_{self.letter}{self.count}"


class Numbering:
    """Numbers exhibits as they are added, and letters each appendix when its title first appears."""

    def __init__(self) -> None:
        self.shown: dict[str, Numbered] = {}
        self.omitted: set[str] = set()
        self._aliases: dict[str, str] = {}
        self._made_from: dict[tuple[str, str], str] = {}
        self.appendices: dict[str, str] = {}
        self._counts: Counter[tuple[str, str]] = Counter()
        self._letters = ("".join(letters) for n in count(1) for letters in product(string.ascii_uppercase, repeat=n))

    def add(self, analysis: str, exhibits: Sequence[Exhibit], omit: Collection[str] = ()) -> None:
        for exhibit in exhibits:
            name = full_name(analysis, exhibit.key)
            if name in self.shown:
                raise ProjectError(f'Two tables or figures are named "{name}". Rename one.')
            for table in exhibit.source if analysis else ():
                self._made_from.setdefault((full_name(analysis, table), kind_of(exhibit)), name)
            if name in omit or (exhibit.continues and full_name(analysis, exhibit.continues) in omit):
                self.omitted.add(name)
            else:
                self.shown[name] = self.number(analysis, exhibit)

    def alias(self, name: str, exhibit: str | None) -> None:
        """Let a name stand for an exhibit, or for one that is left out."""
        if exhibit in self.shown:
            self._aliases[name] = str(exhibit)
        else:
            self.omitted.add(name)

    def number(self, analysis: str, exhibit: Exhibit) -> Numbered:
        """The next number, for an exhibit that the text need not be able to point to."""
        letter = self.letter(exhibit.appendix) if exhibit.appendix else ""
        self._counts[kind_of(exhibit), letter] += 1
        return Numbered(analysis, exhibit, letter, self._counts[kind_of(exhibit), letter])

    def letter(self, appendix: str) -> str:
        if appendix not in self.appendices:
            self.appendices[appendix] = next(self._letters)
        return self.appendices[appendix]

    def functions(self, analysis: str = "") -> Mapping[str, Callable[..., str]]:
        """table, figure and see, for a template. An analysis's own text gives keys without the analysis's name."""
        return {
            "table": lambda *keys: self.refer(analysis, keys, "Table"),
            "figure": lambda *keys: self.refer(analysis, keys, "Figure"),
            "see": lambda *keys: self.refer(analysis, keys),
        }

    def refer(self, analysis: str, keys: Sequence[str | Sequence[str]], kind: str = "") -> str:
        """Linked words such as "Tables 2–5; Figure 1"."""
        flat = [key for given in keys for key in ([given] if isinstance(given, str) else given)]
        meant = dict.fromkeys(self._meant(full_name(analysis, key), kind) for key in flat)
        names = [name for name in meant if name not in self.omitted]
        found = [self._find(name, kind) for name in names]
        heads = {(item.analysis, item.exhibit.key) for item in found}
        sequels = (item for item in self.shown.values() if (item.analysis, item.exhibit.continues) in heads)
        found += [item for item in sequels if item.name not in names]
        found.sort(key=lambda item: (item.kind != "Table", len(item.letter), item.letter, item.count))
        return "; ".join(_phrase(list(items)) for _, items in groupby(found, lambda item: item.kind)) or OMITTED

    def _meant(self, name: str, kind: str) -> str:
        """An exhibit's own name, given that or the name of the result table that it is the first to show."""
        if name in self.omitted or (name in self.shown and kind in ("", self.shown[name].kind)):
            return name
        made = (self._made_from.get((name, one)) for one in ([kind] if kind else ["Table", "Figure"]))
        return self._aliases.get(name) or next(filter(None, made), name)

    def _find(self, name: str, kind: str) -> Numbered:
        if (found := self.shown.get(name)) is None:
            options = [other for other, item in self.shown.items() if kind in ("", item.kind)]
            raise ProjectError(
                f'The paper has no {kind.lower() or "table or figure"} "{name}". {suggest(name, options)}'
            )
        if kind not in ("", found.kind):
            raise ProjectError(f'"{name}" is a {found.kind.lower()}. Refer to it with {found.kind.lower()}() or see().')
        return found


def full_name(analysis: str, key: str) -> str:
    return f"{analysis}.{key}" if analysis else key


def kind_of(exhibit: Exhibit) -> str:
    return "Table" if isinstance(exhibit, Table) else "Figure"


def _phrase(items: list[Numbered]) -> str:
    if len(items) == 1:
        return link(items[0].number, items[0].anchor)
    *others, last = _ranges(items)
    return f"{items[0].kind}s " + (f"{', '.join(others)} and {last}" if others else last)


def _ranges(items: list[Numbered]) -> Iterator[str]:
    for _, run in groupby(enumerate(items), lambda pair: (pair[1].letter, pair[1].count - pair[0])):
        links = [link(f"{item.letter}{item.count}", item.anchor) for _, item in run]
        yield from [f"{links[0]}–{links[-1]}"] if len(links) > 2 else links
