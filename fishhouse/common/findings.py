"""What was found in a source or an analysis, as records that can be merged, ranked and passed on."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from string import Formatter
from typing import Any, get_args

from fishhouse.common.concerns import Level, Topic, concerns
from fishhouse.common.phrases import group_words, listed, year_ranges

Group = Mapping[str, Any]
Scope = list[tuple[Group, list[int]]]
"""Each group that a finding touches (an empty one if there are none), with its years there (none for all)."""

MOST_SCOPES = 4
_POOLED: dict[str, Callable[[Any, Any], Any]] = {
    "n": lambda one, other: one + other,
    "total": lambda one, other: one + other,
    "names": lambda one, other: [*one, *other],
    "most": max,
    "least": min,
}


@dataclass(frozen=True)
class Finding:
    """`wording` is the fact for a reader, in pieces that the years and groups join. `advice` is for the analyst.

    `origin`, such as "source tows", is where it was found. It is `inherited` in whatever reads that.
    `evidence` is a SELECT of the warehouse whose rows show it, or empty.
    """

    code: str
    level: Level
    topic: Topic
    wording: list[str]
    advice: str
    origin: str
    scope: Scope = field(default_factory=list)
    evidence: str = ""
    accepted: bool = False
    inherited: bool = False

    @property
    def years(self) -> list[int]:
        return sorted({year for _, years in self.scope for year in years})

    @property
    def groups(self) -> list[str]:
        return [group_words(group) for group, _ in self.scope if group]

    @property
    def public_message(self) -> str:
        return self.worded()

    @property
    def message(self) -> str:
        return f"From {self.origin}: " * self.inherited + f"{self.public_message} {self.advice}".strip()

    def worded(self, name: Callable[[Group], str] = group_words) -> str:
        """The fact for a reader, with each group called as `name` says."""
        return when(self.scope, name).join(self.wording)


def when(scope: Scope, name: Callable[[Group], str] = group_words) -> str:
    """Years and groups to follow a word: " in 1990 (fall) and 1995–1997 (fall and spring)". Perhaps empty."""
    sharing: dict[tuple[int, ...], list[str]] = {}
    for group, years in scope:
        sharing.setdefault(tuple(years), []).extend(filter(None, [name(group) if group else ""]))
    if len(sharing) > MOST_SCOPES or (len(sharing) > 1 and () in sharing):
        every_year = () if () in sharing else tuple(year for years in sharing for year in years)
        sharing = {every_year: [named for names in sharing.values() for named in names]}
    phrases = [(f" in {year_ranges(years)}" if years else "") + _bracketed(names) for years, names in sharing.items()]
    return " and".join(filter(None, [",".join(phrases[:-1]), *phrases[-1:]]))


def _bracketed(names: list[str]) -> str:
    names = list(dict.fromkeys(names))
    if len(names) > 6:
        names[5:] = [f"{len(names) - 5} more"]
    return f" ({'; '.join(names) if any(',' in name for name in names) else listed(names)})" if names else ""


def ranked(findings: Iterable[Finding]) -> list[Finding]:
    """The serious first, and otherwise in the order given."""
    return sorted(findings, key=lambda finding: get_args(Level).index(finding.level))


@dataclass
class _Gathered:
    values: dict[str, Any]
    evidence: str
    scope: dict[tuple[tuple[str, Any], ...], set[int]] = field(default_factory=dict)


class Findings:
    """Gathers the findings of one source or analysis. Those that differ only in years and groups become one."""

    def __init__(self, origin: str, accept: Collection[str] = ()) -> None:
        self.origin, self.accept = origin, accept
        self._gathered: dict[tuple[str, Level, str], _Gathered] = {}

    def add(
        self,
        code: str,
        group: Group | None = None,
        years: Iterable[Any] = (),
        *,
        level: Level | None = None,
        evidence: str = "",
        **values: Any,
    ) -> None:
        """Note a concern, at its usual level unless one is given. `values` fill the blanks of its sentences.

        `{when}` is the years and groups, with a leading space. As findings merge, `n` and `total` add up, `names`
        pool, and `most` and `least` keep their extreme. Any other value keeps apart the findings in which it differs.
        `{n:# tow was|# tows were}` picks by number, also of `names`. Other formats are Python's: `{most:.0%}`.
        """
        if "names" in values:
            values["names"] = list(values["names"])
        fixed = repr(sorted((name, str(value)) for name, value in values.items() if name not in _POOLED))
        key = (code, level or concerns()[code].level, fixed)
        if gathered := self._gathered.get(key):
            gathered.values |= {k: pool(gathered.values[k], values[k]) for k, pool in _POOLED.items() if k in values}
        else:
            gathered = self._gathered[key] = _Gathered(values, evidence)
        levels = tuple((column, _plain(value)) for column, value in (group or {}).items())
        gathered.scope.setdefault(levels, set()).update(int(year) for year in years)

    def __iter__(self) -> Iterator[Finding]:
        for (code, level, _), gathered in self._gathered.items():
            concern = concerns()[code]
            scope: Scope = [(dict(levels), sorted(years)) for levels, years in gathered.scope.items()]
            values = gathered.values
            wording = [_Blanks().format(piece, **values) for piece in concern.says.split("{when}")]
            advice = f"{_Blanks().format(concern.detail, when=when(scope), **values)} {concern.do}".strip()
            accepted = code in self.accept
            yield Finding(code, level, concern.topic, wording, advice, self.origin, scope, gathered.evidence, accepted)


def _plain(value: Any) -> Any:
    """A group's value as JSON can hold it."""
    value = value.item() if hasattr(value, "item") else value
    return value if isinstance(value, str | int | float | None) else str(value)


class _Blanks(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        items = list(dict.fromkeys(value)) if isinstance(value, list) else None
        if "|" in format_spec:
            size = value if items is None else len(items)
            return format_spec.split("|")[bool(size != 1)].replace(
                "#", f"{size:,.0f}" if items is None else listed(items)
            )
        return format(value, format_spec) if items is None else listed(items)
