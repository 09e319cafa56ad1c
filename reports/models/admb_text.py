"""An ADMB data file as lines of words, with edits that leave the bytes of all other lines alone."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

BYTE_ORDER_MARK = b"\xef\xbb\xbf"


@dataclass(frozen=True)
class Line:
    """`at` counts from 0. `remark` is what follows a #."""

    at: int
    words: list[str]
    remark: str

    @property
    def numbers(self) -> list[float]:
        """Empty unless every word is a number."""
        try:
            return [float(word) for word in self.words]
        except ValueError:
            return []


class Text:
    def __init__(self, content: bytes, label: str) -> None:
        self.label, self._bytes = label, content.splitlines(keepends=True)
        self._end = b"\r\n" if b"\r\n" in content else b"\n"
        self._removed: set[int] = set()
        self._added: dict[int, list[str]] = {}
        split = (line.removeprefix(BYTE_ORDER_MARK).partition(b"#") for line in self._bytes)
        self.lines = [
            Line(at, [word.decode("latin-1") for word in data.split()], remark.decode("latin-1").strip())
            for at, (data, _, remark) in enumerate(split)
        ]
        self.data = [line for line in self.lines if line.words]

    def place(self, at: int) -> str:
        return f"{self.label}, line {at + 1}"

    def replace(self, old: Iterable[int], new: Sequence[str], before: int | None = None) -> None:
        """Take out the `old` lines, and put the `new` where the first of them was, or else `before` a line."""
        lines = sorted(old)
        self._removed.update(lines)
        where = lines[0] if lines else before
        assert where is not None
        self._added.setdefault(where, []).extend(new)

    def replace_word(self, at: int, position: int, word: str) -> None:
        line, start = self._bytes[at], 0
        for old in self.lines[at].words[: position + 1]:
            start = line.index(old.encode("latin-1"), start) + len(old)
        self._bytes[at] = line[: start - len(old)] + word.encode() + line[start:]

    def content(self) -> bytes:
        parts = []
        for at, line in enumerate(self._bytes):
            parts += [new.encode("ascii", "replace") + self._end for new in self._added.get(at, [])]
            parts += [] if at in self._removed else [line]
        return b"".join(parts)
