"""Drafts a project from extracts. Every table is tried in a scratch warehouse, so that what is written runs."""

import re
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection
from pydantic import ValidationError

from fishhouse.common.errors import FishhouseError
from fishhouse.common.phrases import listed
from fishhouse.common.progress import log
from fishhouse.common.quoting import text
from fishhouse.etl.drafting.analyses import Loaded, paper_of, propose
from fishhouse.etl.drafting.blocks import Block, comment
from fishhouse.etl.drafting.files import Files, layout_of, sort_files
from fishhouse.etl.drafting.joins import joined
from fishhouse.etl.drafting.sources import Draft, draft_table, plain
from fishhouse.etl.drafting.tables import Table
from fishhouse.etl.sources.headers import header_key, unused
from fishhouse.etl.sources.loader import load_source
from fishhouse.etl.sources.source import Source
from fishhouse.etl.warehouse import ledger, meta
from fishhouse.etl.warehouse.file import RESERVED_NAMES, connect
from fishhouse.etl.warehouse.ledger import Thing

TryAnalysis = Callable[[DuckDBPyConnection, str, dict[str, Any], dict[str, str]], None]
"""Runs an analysis, given its name, its keys and the kind of each source. It raises the user's error if it cannot."""

PREFACE = "This was drafted from your files. Confirm each line that is marked GUESS, then: fishhouse run"
LINES_SHOWN = 8
MOST_SET_ASIDE = 0.05
# Words of the loader's advice, the key that follows it, and why that is only a guess.
REMEDIES = (
    ("is ambiguous, as no date", "date_format", "%m/%d/%Y", 'no date shows the order. It could be "%d/%m/%Y"'),
    ('Set date_format = "excel"', "date_format", "excel", 'the dates are numbers. It could be "excel_1904" or "sas"'),
    ("could have decimals or thousands", "decimal", ".", 'no number shows the decimal mark. It could be ","'),
    ('set repeats = "sum"', "repeats", "sum", 'some catches have several rows. If each repeats the whole, "collapse"'),
    ('set on_error = "set_aside"', "on_error", "set_aside", "some rows cannot be read. See meta.rejected"),
)


def draft_project(paths: Sequence[Path], folder: Path, taken: set[str], try_analysis: TryAnalysis) -> str:
    """TOML for a project in `folder`, which uses none of the names that are taken."""
    folder = folder.resolve()  # through a link, ".." would lead somewhere else
    with tempfile.TemporaryDirectory(prefix="fishhouse-") as scratch, connect(Path(scratch, "trial.duckdb")) as db:
        meta.create(db)
        trial = Trial(db, folder, {*taken, *RESERVED_NAMES})
        blocks = [*trial.sources(sort_files(paths, folder)), *trial.analyses(try_analysis)]
    return "\n\n".join([comment(PREFACE), *(block.toml() for block in blocks)]) + "\n"


@dataclass
class Trial:
    db: DuckDBPyConnection
    folder: Path
    taken: set[str]
    loaded: list[Loaded] = field(default_factory=list)

    def sources(self, groups: list[Files]) -> Iterator[Block]:
        drafts: list[Draft] = []
        for number, files in enumerate(groups):
            log.info(f"Looking at {next(iter(files.paths))}")
            if layout := layout_of(files.headers):
                block = Block("sources", self._name(files.name or layout))
                block.guess("layout", layout, "the files have its headers")
                block.keys |= files.keys
                yield self._tried(block, files)
                continue
            block = Block("sources", f"as read {number}", {"kind": "table"} | files.keys)
            if self._load(block, files):
                drafts += draft_table(Table(self.db, block.name, files))
            else:
                block.name = self._name(files.name or "table")
                yield self._tried(block, files)
        for draft in (drafts := joined(drafts)):
            files, siblings = draft.table.files, [other for other in drafts if other.table is draft.table]
            draft.block.name = self._name(draft.kind if siblings[1:] else files.name or draft.kind)
            used = {"", *(key for other in siblings for key in other.headers)}
            if draft is siblings[-1] and (others := [name for name in files.headers if header_key(name) not in used]):
                draft.block.remarks.append(f"Headers that extra would carry along: {listed(others, most=30)}")
            yield self._tried(draft.block, files, draft)
            if not draft.block.works and not siblings[1:] and draft.kind != "table":
                block = plain(draft.table).block
                block.name, block.remarks = draft.block.name, ["Until then, this loads the files as they are."]
                yield self._tried(block, files)

    def _name(self, wanted: str) -> str:
        return unused(wanted, self.taken)

    def _tried(self, block: Block, files: Files, draft: Draft | None = None) -> Block:
        if self._load(block, files):
            self.loaded.append(Loaded(self.db, block.name, Source(**block.keys), draft))
            found = f"SELECT message FROM meta.warnings WHERE source = {text(block.name)} AND level = 'serious'"
            block.remarks += [message for (message,) in self.db.execute(found).fetchall()]
        return block

    def _load(self, block: Block, files: Files) -> bool:
        """Load a source, following the loader's advice as long as it has any. If that fails, the block says why."""
        first = ""
        while problem := self._problem(block, files):
            first = first or problem
            if "list it under may_lack" in problem and "may_lack" not in block.keys:
                block.guess(
                    "may_lack", re.findall(r'there is no column "(.+?)" \(', problem), "only some files have these"
                )
            elif remedy := next((r for words, *r in REMEDIES if words in problem and r[0] not in block.keys), None):
                block.guess(*remedy)
            else:
                _give_up(block, "As drafted, this does not load:", first)
                return False
        counts = f"SELECT count(*) / (SELECT sum(rows) FROM meta.files WHERE source = {text(block.name)})"
        [(lost, n)] = self.db.execute(
            f"{counts}, count(*) FROM meta.rejected WHERE source = {text(block.name)}"
        ).fetchall()
        if n > 1 and lost > MOST_SET_ASIDE:
            block.keys.pop("on_error")
            _give_up(block, "As drafted, too much of this cannot be read:", self._problem(block, files))
        return block.works

    def _problem(self, block: Block, files: Files) -> str:
        ledger.forget(self.db, Thing("source", block.name))
        try:
            load_source(self.db, block.name, Source(**block.keys), files.extracts(self.folder))
        except (FishhouseError, ValidationError) as error:
            ledger.forget(self.db, Thing("source", block.name))
            return str(error)
        return ""

    def analyses(self, try_analysis: TryAnalysis) -> Iterator[Block]:
        kinds = {source.name: source.kind for source in self.loaded}
        by_source: dict[str, list[Block]] = {}
        for alternatives in filter(None, propose(self.loaded)):
            for block in alternatives:
                block.name = self._name(block.name)
                if self._runs(block, try_analysis, kinds):
                    by_source.setdefault(list(block.keys.values())[1], []).append(block)
                    break
                self.taken.remove(block.name)
            yield block
        for source, blocks in by_source.items():
            yield paper_of(self._name(f"{source}_paper"), blocks)

    def _runs(self, block: Block, try_analysis: TryAnalysis, kinds: dict[str, str]) -> bool:
        if block.works:
            log.info(f"Trying {block.keys['method']}")
            try:
                try_analysis(self.db, block.name, block.keys, kinds)
            except (FishhouseError, ValidationError) as error:
                _give_up(block, "As drafted, this does not run:", str(error))
        return block.works


def _give_up(block: Block, opening: str, problem: str) -> None:
    lines = problem.splitlines()
    block.works = False
    block.remarks = [
        opening,
        *(lines if len(lines) <= LINES_SHOWN else [*lines[: LINES_SHOWN - 3], "...", *lines[-2:]]),
    ]
