"""Guesses the sources that a table holds: one, or several if it repeats each tow or trip on the rows of its catch."""

from dataclasses import dataclass, field
from fnmatch import fnmatch

from fishhouse.common.phrases import listed
from fishhouse.common.quoting import identifier, text
from fishhouse.etl.drafting.blocks import Block
from fishhouse.etl.drafting.columns import (
    SYNONYMS,
    Found,
    match_columns,
    says,
    species_headers,
    species_in,
    species_patterns,
)
from fishhouse.etl.drafting.ids import Key, find_id
from fishhouse.etl.drafting.tables import Header, Table
from fishhouse.etl.drafting.units import guess_units
from fishhouse.etl.kinds import COLUMNS, KINDS
from fishhouse.etl.sources.headers import header_key, snake_case

CATCH = {"tows": "tow_catch", "trips": "trip_catch"}
IDS = {"tows": "tow_id", "tow_catch": "tow_id", "trips": "trip_id", "trip_catch": "trip_id"}
AMOUNTS = {"tow_catch": ("number", "weight_kg"), "trip_catch": ("kept_n", "kept_kg")}
SIGNS: dict[str, dict[str, float]] = {
    "tows": {"tow_id": 2, "stratum": 2, "swept_km2": 3, "depth_m": 1, "latitude": 1},
    "trips": {"trip_id": 3, "anglers": 3, "hours": 2, "trip_type": 1, "vessel": 0.5},
}
"""How strongly each column suggests that a file's rows are of that kind."""
MISSING_CODES = (-9, -99, -999, -9999, -99999)
ANY_SPECIES = "target species"


@dataclass(eq=False)
class Draft:
    """A source, and how it was come by. `parent` is the draft of the tows or trips that its rows belong to."""

    kind: str
    block: Block
    table: Table
    found: Found = field(default_factory=dict)
    key: Key = field(default_factory=list)
    parent: "Draft | None" = None
    is_padded: bool = False  # whether its ids and those that refer to them differ in their leading zeros
    also_read: list[str] = field(default_factory=list)

    @property
    def headers(self) -> set[str]:
        """The keys of those that it reads."""
        return set(map(header_key, [*self.also_read, *(header.name for header in (*self.found.values(), *self.key))]))

    def identify(self, name: str, key: Key, why: str) -> None:
        self.key = key
        self.block.guess(f"columns.{name}", key[0].name if len(key) == 1 else [part.name for part in key], why)


def draft_table(table: Table) -> list[Draft]:
    found = {kind: match_columns(table, kind) for kind in (*CATCH, *CATCH.values(), "fish", "landings")}
    if "record_type" in table.files.choice:  # such records are of use only through codes in the other types
        return [plain(table)]
    for kind in ["observer_hauls", *["catch_estimates"] * ("trip_id" not in found["trips"])]:
        columns = match_columns(table, kind)
        if columns.keys() >= set(KINDS[kind].required) and "length_mm" not in found["fish"]:
            return [mapped(table, kind, columns)]
    strength = {kind: sum(SIGNS[kind].get(name, 0) for name in found[kind]) for kind in CATCH}
    kind = max(strength, key=lambda kind: strength[kind])
    if "length_mm" in found["fish"]:
        return [*_in_fish(table, found), _fish(table, found["fish"])]
    if "weight_kg" in found["landings"] and is_dated(found["trips"]) and _is_landings(table, found, strength[kind]):
        return [_with_year(mapped(table, "landings", found["landings"]))]
    if not is_dated(found[kind]) and (strata := match_columns(table, "strata")).keys() >= {"stratum", "area_km2"}:
        return [mapped(table, "strata", strata)]
    return samples(table, kind, has_signs=strength[kind] >= 1) or [plain(table)]


def is_dated(found: Found) -> bool:
    return bool(found.keys() & {"year", "date", "towed_at"})


def _is_landings(table: Table, found: dict[str, Found], strength: float) -> bool:
    """Rows of no one tow or trip, or else of sales that say nothing of the effort."""
    is_sold = any(
        says(header.words, SYNONYMS["sales"]) for header in table.headers if header != found["trips"].get("date")
    )
    has_effort = found["trips"].keys() & {"anglers", "hours"} or found["tows"].keys() & {"stratum", "swept_km2"}
    return strength < 2 or (is_sold and not has_effort)


def samples(table: Table, kind: str, *, has_signs: bool = True) -> list[Draft]:
    """Tows or trips if the rows are dated, and their catch if there is any."""
    found, name = match_columns(table, kind), IDS[kind]
    catch = _catch(table, CATCH[kind], found)
    parts = [catch.found[part] for part in ("species", "sex", "catch_part") if part in catch.found] if catch else []
    if not is_dated(found) or not has_signs:
        if catch and name in found:
            catch.identify(name, find_id(table, found, name, parts) or [found[name]], "from the headers")
        return [catch] if catch and ("species" in catch.found or name in found) else []
    key = find_id(table, found, name, parts)
    if not key and parts and catch and "species" in catch.found:
        return [catch]  # another file may have its tows or trips
    return _together(table, kind, found, catch, key)


def _together(table: Table, kind: str, found: Found, catch: Draft | None, key: Key | None) -> list[Draft]:
    records, name = mapped(table, kind, found), IDS[kind]
    if kind == "tows" and "stratum" not in found:
        records.block.guess("derive.stratum", "'all'", "no header names a stratum")
    for draft in (drafts := [records, *filter(None, [catch])]):
        draft.parent = records if draft is catch else None
        if key:
            draft.identify(name, key, f"this tells the {kind} apart")
        else:
            draft.block.guess(f"derive.{name}", "_file || ':' || _line", f"no header tells the {kind} apart")
    return drafts


def _catch(table: Table, kind: str, of_records: Found) -> Draft | None:
    number, weight = AMOUNTS[kind]
    found = {name: h for name, h in match_columns(table, kind).items() if h not in of_records.values()}
    summed = next((sum_ for sum_ in SYNONYMS["sums"].get(number, []) if all(map(table.header, sum_))), None)
    has_catch = bool(summed or found.keys() & {number, weight})
    taken = [*of_records.values(), *found.values()]
    if "species" not in found and (wide := species_headers(table, taken, has_catch=has_catch)):
        patterns = species_patterns(wide, number, weight)
        for name, given in patterns.items():
            found[name] = max((h for h in wide if h.name in given or any(fnmatch(h.name, p) for p in given)), key=_size)
        draft = mapped(table, kind, {name: found[name] for name in patterns}, spread=patterns)
        draft.also_read = [header.name for header in wide]
    elif has_catch:
        draft = mapped(table, kind, {name: h for name, h in found.items() if not (summed and name == number)})
        if summed:
            draft.block.guess(f"derive.{number}", " + ".join(summed), "fish that were seen, and those only reported")
            draft.also_read = summed
        if "species" not in found:
            named = species_in(table.files.name) or ANY_SPECIES
            draft.block.guess("derive.species", text(named), "no header names a species")
    else:
        return None
    if kind == "trip_catch" and not summed and number not in draft.found:
        draft.block.guess(f"derive.{number}", "NULL", "no header holds a number of fish")
    return draft


def _size(header: Header) -> float:
    return header.filled * (1 - header.zeros)


def _in_fish(table: Table, found: dict[str, Found]) -> list[Draft]:
    """The tows and catch of a survey's length extract, each of whose rows repeats the whole catch."""
    tows = found["tows"]
    catch = {
        name: h
        for name, h in found["tow_catch"].items()
        if h not in found["fish"].values() or name in ("species", "sex")
    }
    if not (is_dated(tows) and "species" in catch and catch.keys() & set(AMOUNTS["tow_catch"])):
        return []
    if not (key := find_id(table, tows, "tow_id", None)):
        return []
    drafts = _together(table, "tows", tows, mapped(table, "tow_catch", catch), key)
    drafts[1].block.guess("repeats", "collapse", "each length repeats the whole catch")
    return drafts


def _fish(table: Table, found: Found) -> Draft:
    draft = _with_year(mapped(table, "fish", found))
    if maturity := next((h for h in table.headers if says(h.words, "matur(e|ity)")), None):
        draft.block.keys["extra"] = [maturity.name]
        draft.also_read.append(maturity.name)
    return draft


def _with_year(draft: Draft) -> Draft:
    """For the kinds that have no date of their own to take it from."""
    if "year" not in draft.found and (date := match_columns(draft.table, "trips").get("date")):
        draft.block.guess("dates", [date.name], "from its values")
        draft.block.guess("derive.year", f"year({identifier(snake_case(date.name))})", "no header is the year")
        draft.also_read.append(date.name)
    return draft


def plain(table: Table) -> Draft:
    draft = Draft("table", Block("sources", "", {"kind": "table"} | table.files.keys), table)
    if codes := sorted({int(h.lowest) for h in table.headers if h.lowest in MISSING_CODES and h.median > 0}):
        draft.block.guess("na", codes, "these look like codes for a missing value")
    kinds = listed((name for name, kind in KINDS.items() if kind.required and not kind.input_only), most=20)
    draft.block.remarks += [f"No other kind fits these headers. To use one of {kinds}, set kind and map its columns."]
    return draft


def mapped(table: Table, kind: str, found: Found, spread: dict[str, list[str]] | None = None) -> Draft:
    """A source with these columns, their units and their codes for a missing value. An id is for its caller to give."""
    block = Block("sources", "")
    block.guess("kind", kind, f"one row is {KINDS[kind].row}")
    block.keys |= table.files.keys
    for name, header in found.items():
        if spread:
            block.guess(f"species_columns.{name}", spread[name], "a column for each species")
        elif header_key(header.name) != header_key(name) and name != IDS.get(kind):
            block.guess(f"columns.{name}", header.name, "from its header")
    for name, unit, why in guess_units(table, found):
        if header_key(found[name].name) != header_key(name):
            block.guess(f"units.{name}", unit, why)
    measured = [header for name, header in found.items() if COLUMNS[name].type == "number"]
    signed = [found.get("latitude"), found.get("longitude")]
    codes = [str(int(h.lowest)) for h in measured if h.lowest in MISSING_CODES and (h not in signed or h.lowest < -180)]
    words = [h.words_for_missing for h in measured if len(h.words_for_missing) < 4]
    if codes := codes + [word for few in words for word in few if not any(map(str.isdigit, word))]:
        block.guess("na", sorted(set(codes)), "these look like codes for a missing value")
    return Draft(kind, block, table, found)
