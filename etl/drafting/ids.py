"""Finds the id of a tow or trip, and the headers by which another file refers to it, by trying them."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

from fishhouse.etl.drafting.columns import SYNONYMS, Found, says
from fishhouse.etl.drafting.tables import Header, Table
from fishhouse.etl.kinds import COLUMNS

MOST_TRIED, MOST_PARTS = 7, 4
Key = list[Header]


def find_id(table: Table, found: Found, name: str, parts: Sequence[Header] | None) -> Key | None:
    """The headers that tell tows or trips apart, and on whose rows the year, place and effort never differ.

    `parts` are the headers, such as the species, that tell the rows of one apart. None if those may be alike.
    """
    describing = [header for column, header in found.items() if column != name]

    def size(key: Key) -> int | None:
        rows, ids = table.count(key)
        if rows < 0.9 * table.rows or table.count(key, describing)[1] > 1.01 * ids:
            return None
        return ids if parts is None or table.count(key, parts)[1] >= (0.8 if parts else 0.98) * rows else None

    # Among several species, a header that differs on every row is likelier the row's own number than an id.
    most = table.rows - bool(parts and table.count(parts[:1])[1] > 1)
    last_resort = None
    for keys in _candidates(table, found, name, parts or ()):
        if sizes := [(ids, n) for n, key in enumerate(keys) if (ids := size(key))]:
            ids, n = min(sizes)
            if ids <= most or keys[n] == [found.get(name)]:
                return keys[n]
            last_resort = last_resort or keys[n]
    return last_resort


def _candidates(table: Table, found: Found, name: str, parts: Sequence[Header]) -> Iterator[list[Key]]:
    """Keys to try, in rounds: those that agencies are known to use, then ever longer ones of whatever might serve."""
    if name in found and says(found[name].words, name):
        yield [[found[name]]]
    for names in SYNONYMS["keys"][name]:
        if len(known := list(filter(None, map(table.header, names)))) == len(names):
            yield [known]
    if name in found:
        yield [[found[name]]]
    spoken_for = [header for column, header in found.items() if column != name] + list(parts)
    ids = [h for h in table.headers if h not in spoken_for and says(h.words, SYNONYMS["id_parts"]) and _is_label(h)]
    ids = sorted(ids, key=lambda header: header != found.get(name))[: MOST_TRIED - 2]
    within = [
        found[column] for column in ("year", "vessel", "date", "towed_at", "season", "stratum") if column in found
    ]
    for length in range(1, MOST_PARTS + 1):
        keys = map(list, combinations([*within[:4], *ids], length))
        yield [key for key in keys if key[-1] in ids or (name == "trip_id" and {"vessel", "date"} <= _of(found, key))]


def _of(found: Found, key: Key) -> set[str]:
    return {column for column, header in found.items() if header in key}


def _is_label(header: Header) -> bool:
    return header.numbers < 0.9 or (header.is_whole and header.zeros < 0.05)


def measures(found: Found) -> list[Header]:
    """Small numbers would match a small id by chance."""
    return [header for name, header in found.items() if COLUMNS[name].type == "number"]


def find_reference(child: Table, others: Collection[Header], parent: Table, key: Key) -> tuple[Key, float, bool] | None:
    """The child's headers for a parent's key, the share of its ids that they find, and whether zeros must go for that.

    `others` are the child's headers that mean something else.
    """
    free = [header for header in child.headers if header not in others and _is_label(header)]
    reference: Key = []
    for part in key:
        if same := child.header(part.name):
            reference.append(same)
            continue
        shares = {n: _met(child, [other], parent, [part]) for n, other in enumerate(free) if other not in reference}
        if not (likely := [(met, -n) for n, (met, ids, _) in shares.items() if met >= 0.8 * ids]):
            return None
        reference.append(free[-max(likely)[1]])
    met, ids, exactly = _met(child, reference, parent, key)
    return (reference, met / ids, exactly < met) if met and met >= ids / 2 else None


def _met(child: Table, reference: Key, parent: Table, key: Key) -> tuple[int, int, int]:
    """Of the child's different ids: those that the parent has, leading zeros aside; all; and those spelled alike."""
    ids = [
        f"""SELECT DISTINCT {" || '|' || ".join(header.text for header in headers)} AS id FROM {table.raw}"""
        for table, headers in ((child, reference), (parent, key))
    ]
    bare = without_zeros("id")
    return child.db.execute(
        f"WITH child AS ({ids[0]}), parent AS ({ids[1]}) "
        f"SELECT count(*) FILTER ({bare} IN (SELECT {bare} FROM parent)), count(id), "
        "count(*) FILTER (id IN (FROM parent)) FROM child"
    ).fetchall()[0]


def without_zeros(name: str) -> str:
    """SQL for an id without the zeros that lead each of its parts."""
    return f"regexp_replace({name}, '(^|[|])0+([0-9])', '\\1\\2', 'g')"
