"""Decides which columns of the files feed each column of staging, and says which are missing."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from fishhouse.common.errors import suggest
from fishhouse.common.phrases import listed
from fishhouse.common.quoting import identifier
from fishhouse.etl.kinds import COLUMNS, KINDS, Column
from fishhouse.etl.sources.expressions import Expressions
from fishhouse.etl.sources.faults import Problems
from fishhouse.etl.sources.headers import header_key, in_words, snake_case, unused
from fishhouse.etl.sources.raw import Raw, RawColumn
from fishhouse.etl.sources.source import Source
from fishhouse.etl.sources.species_columns import by_species

DATES = ("date", "towed_at")
FROM_DATES = ("year", "month")


@dataclass(frozen=True)
class Feed:
    name: str
    headers: list[RawColumn]  # several for a key, none if no file has the column
    lacking: frozenset[str]  # the files that do not have it
    column: Column | None = None  # if it is canonical
    carried: bool = True  # into staging; otherwise only derive, where or exclude read it
    spread: dict[str, RawColumn | None] = field(default_factory=dict)  # its column for each species, if each has one


def expected_headers(source: Source) -> frozenset[str]:
    names = [column.name for column in KINDS[source.kind].columns]
    mapped = [header for headers in source.columns.values() for header in headers]
    return frozenset(map(header_key, [*names, *mapped, *source.extra, *source.dates, *source.may_lack]))


@dataclass(frozen=True)
class Mapper:
    problems: Problems
    source: Source
    raw: Raw
    expressions: Expressions

    def feeds(self) -> list[Feed]:
        kind = KINDS[self.source.kind]
        feeds = {column.name: self._canonical(column) for column in kind.columns}
        spread = self._spread()
        if kind.columns:
            self._check_canonical(feeds := feeds | spread)
        else:
            feeds = {feed.name: feed for feed in self._whole_table(spread)} | spread
        for header in self.source.extra:
            self._add_extra(feeds, header)
        for name in sorted(self.expressions.inputs() - feeds.keys() - {"_file", "_line"}):
            if (feed := self._feed(name, [name], carried=False)).headers or self._may_lack([name]):
                feeds[name] = self._required(feed, [name], "a header that its SQL reads")
        for header in self.source.dates:
            feed = self._required(self._feed(snake_case(header), [header]), [header], "dates")
            if not any(other.carried and other.headers == feed.headers for other in feeds.values()):
                feeds[feed.name] = feed
        return list(feeds.values())

    def _spread(self) -> dict[str, Feed]:
        """The species, and what species_columns gives of each. A header with another use is no species."""
        if not self.source.species_columns:
            return {}
        others = expected_headers(self.source) | set(map(header_key, self.expressions.inputs()))
        unclaimed = [column for column in self.raw.columns if header_key(column.header) not in others]
        given = {
            name: by_species(self.problems, name, patterns, unclaimed)
            for name, patterns in self.source.species_columns.items()
        }
        species = dict.fromkeys(name for columns in given.values() for name in columns)
        spread = {"species": Feed("species", [], frozenset(), COLUMNS["species"], spread=species)}
        for name, columns in given.items():
            spread[name] = Feed(name, list(columns.values()), frozenset(), COLUMNS[name], spread=species | columns)
        return spread

    def _canonical(self, column: Column) -> Feed:
        name = column.name
        if name in self.expressions.derive and name not in self.expressions.inputs():
            return Feed(name, [], frozenset(self.raw.labels), column)
        feed = self._feed(name, self.source.columns.get(name, [name]), column)
        return (
            self._required(feed, self.source.columns[name], f"columns.{name}") if name in self.source.columns else feed
        )

    def _check_canonical(self, feeds: dict[str, Feed]) -> None:
        """Required columns must be in every file, and an optional one that only some have is pointed out."""
        undated = frozenset(self.raw.labels)
        for name in feeds.keys() & DATES:
            undated &= frozenset() if name in self.expressions.derive else feeds[name].lacking
        for name, feed in feeds.items():
            lacking = feed.lacking & undated if name in FROM_DATES else feed.lacking
            is_reported = name in self.source.columns and not self._may_lack(self.source.columns[name])
            if not lacking or is_reported or (name in self.expressions.derive and not feed.headers):
                continue
            is_needed = name in KINDS[self.source.kind].required or (name == "year" and feed.headers)
            if is_needed and name not in self.expressions.derive:
                for files, headers in self._by_headers(lacking):
                    self.problems.error(
                        f'{files}: there is no column {name}, which kind = "{self.source.kind}" needs. '
                        f'Name its header with columns = {{ {name} = "HEADER" }} under {self.problems.section}. '
                        + suggest(name, headers)
                    )
            elif feed.headers and feed.column:
                files, quantity = listed(sorted(lacking)), in_words(feed.column)
                self.problems.find("column_in_some_files", column=name, files=files, quantity=quantity)

    def _whole_table(self, spread: dict[str, Feed]) -> Iterator[Feed]:
        taken = set(spread)
        renamed = [column for feed in spread.values() for column in feed.headers]
        for name, headers in self.source.columns.items():
            feed = self._required(self._feed(unused(name.lower(), taken), headers), headers, f"columns.{name}")
            renamed += feed.headers if len(headers) == 1 else []
            yield feed
        for column in self.raw.columns:
            if column not in renamed:
                lacking = frozenset(self.raw.labels) - column.files
                if lacking and column.header and not self._may_lack([column.header]):
                    said = {"column": column.header, "files": listed(sorted(lacking)), "quantity": "every field"}
                    self.problems.find("column_in_some_files", level="note", **said)
                yield Feed(unused(snake_case(column.name), taken), [column], lacking)

    def _add_extra(self, feeds: dict[str, Feed], header: str) -> None:
        feed = self._required(self._feed(snake_case(header), [header]), [header], "extra")
        other = feeds.setdefault(feed.name, feed)
        if feed.headers and other.headers and other.headers != feed.headers:
            self.problems.error(
                f'{self.problems.section} extra: "{header}" would be named {feed.name}, and so is the column read '
                f'from "{other.headers[0].header}". Leave it out, or rename one of the two headers.'
            )

    def _feed(self, name: str, headers: list[str], column: Column | None = None, *, carried: bool = True) -> Feed:
        found = list(filter(None, map(self._find, headers)))
        if len(found) < len(headers):
            return Feed(name, [], frozenset(self.raw.labels), column, carried)
        lacking = frozenset(label for label in self.raw.labels if any(label not in part.files for part in found))
        return Feed(name, found, lacking, column, carried)

    def _required(self, feed: Feed, headers: list[str], named_by: str) -> Feed:
        """The feed, after noting each of its headers that some file lacks without leave to."""
        for header in (header for header in headers if feed.lacking and not self._may_lack([header])):
            column = self._find(header)
            advice = " If only some files have it, list it under may_lack." if column else ""
            for files, present in self._by_headers(frozenset(self.raw.labels) - (column.files if column else set())):
                self.problems.error(
                    f'{files}: there is no column "{header}" ({self.problems.section}, {named_by}). '
                    f"{suggest(header, present)}{advice}"
                )
        return feed

    def _may_lack(self, headers: list[str]) -> bool:
        return bool(set(map(header_key, headers)) & set(map(header_key, self.source.may_lack)))

    def _find(self, header: str) -> RawColumn | None:
        """The column with this header. Of two, the one spelled just so; they must agree if that leaves both."""
        alike = [
            column for column in self.raw.columns if header_key(column.header or column.name) == header_key(header)
        ]
        found = [column for column in alike if column.header.casefold() == header.strip().casefold()] or alike
        for other in found[1:]:
            differing = f"{identifier(found[0].name)} IS DISTINCT FROM {identifier(other.name)}"
            if self.problems.db.execute(f"FROM {self.problems.raw} WHERE {differing} LIMIT 1").fetchall():
                self.problems.error(
                    f'{listed(sorted(other.files))}: the two columns "{found[0].header}" and "{other.header}" both '
                    f'match "{header}", and their values differ. Rename or remove one of them.'
                )
        return found[0] if found else None

    def _by_headers(self, labels: frozenset[str]) -> Iterator[tuple[str, list[str]]]:
        """Files with the same headers, so that one message serves them all."""
        groups: dict[tuple[str, ...], list[str]] = {}
        for part in self.raw.parts:
            if part.label in labels:
                groups.setdefault(tuple(filter(None, part.headers)), []).append(part.label)
        return ((listed(files), list(headers)) for headers, files in groups.items())
