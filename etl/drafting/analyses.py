"""Proposes the analyses that drafted sources allow. Each proposal is a list of alternatives, the fullest first."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from duckdb import DuckDBPyConnection

from fishhouse.common.phrases import listed
from fishhouse.common.quoting import identifier, text
from fishhouse.etl.drafting.blocks import Block
from fishhouse.etl.drafting.columns import SYNONYMS, says, species_in
from fishhouse.etl.drafting.sources import AMOUNTS, ANY_SPECIES, CATCH, IDS, Draft
from fishhouse.etl.kinds import code_sql
from fishhouse.etl.sources.headers import snake_case
from fishhouse.etl.sources.source import Source
from fishhouse.etl.warehouse.catalog import column_types

MOST_LEVELS, FEWEST_FISH = 15, 30
TITLES = {
    "survey_index": "A survey index",
    "cpue_index": "A standardized index",
    "recreational_catch": "Recreational catch",
    "discard_ratios": "Discard ratios",
    "landings_summary": "Landings",
    "compositions": "Length compositions",
    "growth": "Growth",
    "maturity": "Maturity",
}


@dataclass(frozen=True)
class Loaded:
    """A source of the draft, in the scratch warehouse. `where` narrows the questions to one species."""

    db: DuckDBPyConnection
    name: str
    source: Source
    draft: Draft | None = None  # None for a layout
    where: str = "true"

    @property
    def kind(self) -> str:
        return self.source.kind

    def common_name(self, code: str) -> str | None:
        """What the files call the species with this code, if they say."""
        raw = identifier("raw", self.name)
        headers = {snake_case(header): identifier(header) for header in column_types(self.db, f"FROM {raw}")}
        coded = headers.get(snake_case(self.source.columns.get("species", ["species"])[0]))
        if not (coded and (named := headers.get("common") or headers.get("common_name"))):
            return None
        query = f"SELECT lower(mode({named})) FROM {raw} WHERE {code_sql(coded)} = {text(code)}"
        return self.db.execute(query).fetchall()[0][0]

    def ask(self, aggregate: str) -> Any:
        rows = f"{identifier('staging', self.name)} WHERE {self.where}"
        return self.db.execute(f"SELECT {aggregate} FROM {rows}").fetchall()[0][0]

    def has(self, column: str) -> bool:
        return bool(self.ask(f"count({identifier(column)})"))

    def groupings(self, *columns: str) -> list[str]:
        """The columns with a few levels, and hardly a blank."""
        fits = f"count(DISTINCT {{0}}) BETWEEN 2 AND {MOST_LEVELS} AND count({{0}}) >= 0.95 * count(*)"
        return [column for column in columns if self.ask(fits.format(column))]


def propose(sources: list[Loaded]) -> Iterator[list[Block]]:
    for source in sources:
        children = [s for s in sources if s.draft and source.draft and s.draft.parent is source.draft]
        if catch := next((child for child in children if child.kind == CATCH.get(source.kind)), None):
            yield list(_indices(source, catch, [s for s in sources if s.kind == "strata"]))
        elif source.kind == "intercept_catch":
            interviews = (other.name for other in sources if other.kind == "intercepts")
            yield [
                _start("recreational_catch", source, "count(*)", intercepts=n, catch=source.name)[0] for n in interviews
            ]
        elif source.kind == "observer_hauls":
            yield [_start("discard_ratios", source, "sum(discarded_lb)", observer=source.name)[0]]
        elif source.kind == "landings":
            block, chosen = _start("landings_summary", source, "sum(weight_kg)", landings=source.name)
            if breakdown := chosen.groupings("region", "gear", "fleet"):
                block.guess("breakdown", breakdown, "the columns with a few levels")
            yield [block]
        elif source.kind == "fish":
            yield from ([block] for block in _of_fish(source))


def _start(method: str, source: Loaded, amount: str, **inputs: str) -> tuple[Block, Loaded]:
    """An analysis of the species that the files are named for, or else of the commonest; and that species' rows."""
    block = Block("analyses", method, {"method": method} | inputs)
    ranked = f"SELECT species FROM {identifier('staging', source.name)} WHERE species IS NOT NULL GROUP BY species"
    if not (species := [name for (name,) in source.db.execute(f"{ranked} ORDER BY {amount} DESC, 1").fetchall()]):
        return block, source
    named = source.draft and species_in(source.draft.table.files.name)
    chosen = next((name for name in species if snake_case(name) == snake_case(named or "")), species[0])
    block.guess("species", chosen, f"one of {len(species)} species in the files" if species[1:] else "the only one")
    if chosen.isdigit():
        called = source.common_name(chosen) or (None if species[1:] else named)
        block.guess("species_name", called or f"species {chosen}", "what a paper calls it")
    elif "." in chosen or "_" in chosen:
        block.guess("species_name", snake_case(chosen).replace("_", " "), "what a paper calls it")
    return block, replace(source, where=f"species = {text(chosen)}")


def _indices(records: Loaded, catch: Loaded, strata: list[Loaded]) -> Iterator[Block]:
    """By the design if the strata are known, and otherwise by a model."""
    assert records.draft
    number, weight = AMOUNTS[catch.kind]
    measure = next(filter(catch.has, (weight, number) if records.kind == "tows" else (number, weight)), number)
    positive = f"count(DISTINCT {IDS[records.kind]}) FILTER ({measure} > 0)"
    block, _ = _start("cpue_index", catch, positive, trips=records.name, catch=catch.name)
    if _lacks_zeros(records, catch):
        block.works = False
        block.remarks = [f"The files seem to lack the {records.kind} that caught none, which an index needs."]
    for areas in strata if records.kind == "tows" and block.works else []:
        if records.ask(f"count(*) FILTER (stratum IN (SELECT stratum FROM {identifier('staging', areas.name)}))"):
            inputs = {"tows": records.name, "catch": catch.name, "strata": areas.name}
            design, _ = _start("survey_index", catch, positive, **inputs)
            design.keys["measure"] = measure
            if records.groupings("season"):
                design.guess("by", ["season"], "each season is a survey of its own")
            yield design
    effort = [name for name in (["swept_km2"] if records.kind == "tows" else ["anglers", "hours"]) if records.has(name)]
    block.guess("count", measure, "what is counted or weighed")
    block.guess("effort", " * ".join(effort) or "1", "the effort that the files give")
    if any(says(header.words, SYNONYMS["video"]) for header in records.draft.table.headers):
        block.guess("sample_name", "video set", "from the headers")
    candidates = ("season", "stratum") if records.kind == "tows" else ("month", "area", "trip_type")
    fuller = replace(block, keys=dict(block.keys), remarks=list(block.remarks))
    if factors := records.groupings(*candidates):
        fuller.guess("factors", factors, "the columns with a few levels")
    if records.kind == "tows" and records.ask(f"count(depth_m) >= greatest(0.95 * count(*), {10 * FEWEST_FISH})"):
        fuller.guess("covariates", {"depth_m": 3}, "a smooth curve for depth")
    yield from [fuller] * (fuller.keys != block.keys)
    yield block


def _lacks_zeros(records: Loaded, catch: Loaded) -> bool:
    """Whether the files hold one species, and every one of many tows or trips caught it."""
    caught = " + ".join(f"coalesce({amount}, 0)" for amount in AMOUNTS[catch.kind])
    positive = catch.ask(f"count(DISTINCT {IDS[records.kind]}) FILTER ({caught} > 0)")
    return catch.ask("count(DISTINCT species)") == 1 and positive >= 0.99 * records.ask("count(*)") > FEWEST_FISH


def _of_fish(source: Loaded) -> Iterator[Block]:
    block, fish = _start("compositions", source, "count(length_mm)", fish=source.name)
    columns = column_types(source.db, f"FROM {identifier('staging', source.name)}")
    if fish.has("year") and fish.ask("count(*) FILTER (length_mm > 0)"):
        block.guess(
            "bins",
            _bins(*fish.ask("quantile_cont(length_mm, [0.001, 0.999]) FILTER (length_mm > 0)")),
            "to span the fish",
        )
        if fish.ask("count(DISTINCT length_type)") > 1:
            block.guess(
                "length_type",
                fish.ask("mode(length_type ORDER BY length_type)"),
                "the commonest. To use the others, set convert",
            )
        if "wp_size" in columns:
            block.guess("sample_weight", "wp_size", "MRIP's weight for each fish")
        else:
            block.guesses["method"] = "of the fish as sampled. To weight them, set landings or sample_weight"
        yield block
    if fish.ask(f"count(age) >= {FEWEST_FISH} AND count(DISTINCT age) > 3"):
        block, _ = _start("growth", source, "count(age)", fish=source.name)
        weighed = fish.ask(f"count(weight_kg) >= {FEWEST_FISH}")
        block.guess("models", ["von_bertalanffy", *["length_weight"] * weighed], "the fish have ages")
        yield block
    for column in (name for name in columns if name in ("mature", "maturity")):
        value = f"lower(CAST({column} AS VARCHAR))"
        for mature, immature in (("mature", "immature"), ("1", "0"), ("yes", "no"), ("true", "false")):
            if fish.ask(f"list_sort(list(DISTINCT {value}) FILTER ({column} IS NOT NULL))") == [immature, mature]:
                block, _ = _start("maturity", source, f"count({column})", fish=source.name)
                block.guess("mature", f"{value} = '{mature}'", "from its values")
                yield block


def _bins(shortest: float, longest: float) -> dict[str, int]:
    width = next((width for width in (10, 20, 50, 100) if longest - shortest <= 50 * width), 200)
    first = math.floor(shortest / width) * width
    return {"first_mm": first, "last_mm": max(math.ceil(longest / width) * width, first + width), "width_mm": width}


def paper_of(name: str, analyses: list[Block]) -> Block:
    """One paper for analyses of the same source."""
    keys = analyses[0].keys
    species = keys.get("species_name", keys.get("species", ANY_SPECIES))
    species = species.lower() if species.isupper() else species
    first, *others = (TITLES[block.keys["method"]] for block in analyses)
    title = listed([first, *map(str.lower, others)]) + ("" if species == ANY_SPECIES else f" of {species}")
    paper = Block("papers", name)
    paper.guess("title", title, "add authors and number too")
    paper.keys["analyses"] = [block.name for block in analyses]
    return paper
