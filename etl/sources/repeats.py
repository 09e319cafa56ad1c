"""Rows that share a key: collapsed if they agree, summed if the source says so, and otherwise refused."""

from fishhouse.common.quoting import identifier, text
from fishhouse.etl.kinds import Kind
from fishhouse.etl.sources.staging import Staging
from fishhouse.etl.sources.values.cells import one_of, staging_query

COUNT_WEIGHTS = {"number": "weight_kg", "kept_n": "kept_kg", "landings_n": "landings_kg"}
"""Each count of fish in a catch record, with the weight of the same fish. A count of 0 beside a weight is unknown."""


def view_query(staging: Staging, kind: Kind, repeats: str | None) -> str:
    """The SELECT of the staging view. It groups rows only if some do share a key."""
    # A column that is blank throughout has no type yet.
    columns = {n: "CAST(NULL AS DOUBLE)" if t == '"NULL"' else identifier(n) for n, t in staging.types().items()}
    keys, groups = [identifier(name) for name in kind.key], ""
    # A row with a blank id repeats no other. A blank in an optional part of the key, the sex, is a value like any.
    has_key = " AND ".join(f"{identifier(name)} IS NOT NULL" for name in kind.key if name in kind.required)
    blank, repeated = _count_keys(staging, keys, has_key) if keys else (0, 0)
    if repeated:
        if (repeats := repeats or kind.repeats) == "sum":
            columns = {name: _combined(staging, kind, name, value) for name, value in columns.items()}
        else:
            _refuse_clashes(staging, kind, has_key, agreeing=repeats == "collapse")
            keys = list(map(identifier, columns))
        keys += [f"CASE WHEN NOT ({has_key}) THEN (_file, _line) END"] * bool(blank)
        groups = f"GROUP BY {', '.join(keys)}"
    return staging.select(", ".join(f"{value} AS {identifier(name)}" for name, value in columns.items()), groups)


def _count_keys(staging: Staging, keys: list[str], has_key: str) -> tuple[int, int]:
    hashed = staging.select(f"CASE WHEN {has_key} THEN hash({', '.join(keys)}) END AS key")
    return staging.problems.db.execute(staging_query("key_counts", hashed=hashed)).fetchall()[0]


def _combined(staging: Staging, kind: Kind, name: str, value: str) -> str:
    """The kind's own numbers add up, to an unknown total if one is blank, a negative code or a count never made.

    Other columns keep a value that all the rows share.
    """
    if name in kind.key:
        return value
    if (column := staging.canonical.get(name)) and column.type == "number" and column.adds_up:
        known = f"{value} >= 0"
        if (weight := COUNT_WEIGHTS.get(name)) in staging.canonical:
            known += f" AND ({value} = 0 AND {weight} > 0) IS NOT TRUE"
        return f"CASE WHEN count(*) = 1 OR count(*) FILTER ({known}) = count(*) THEN fsum({value}) END"
    return f"CASE WHEN count({value}) = count(*) AND min({value}) = max({value}) THEN min({value}) END"


def _refuse_clashes(staging: Staging, kind: Kind, has_key: str, *, agreeing: bool) -> None:
    """Note as faults all rows of a key that has several or, if those that agree may stay, several that differ."""
    problems = staging.problems
    others = [name for name in staging.docs if name not in kind.key]
    parts = ", ".join(map(identifier, kind.key))
    given = [name for name in kind.key if name in kind.required or staging.lacking.get(name) != set(staging.files)]
    if agreeing:
        # Hashes find the keys at fault, so that only their rows need to be written out as text.
        digest = f"hash({', '.join(map(identifier, others))})"
        differ = f"GROUP BY {parts} HAVING min({digest}) <> max({digest})"
        clashing = staging.select(f"hash({parts})", f"WHERE {has_key} {differ}")
        if not problems.db.execute(f"{clashing} LIMIT 1").fetchall():
            return
        has_key += f" AND hash({parts}) IN ({clashing})"
    cells = ", ".join(f"coalesce(CAST({identifier(name)} AS VARCHAR), 'blank')" for name in others)
    content = f"[{cells}]" if agreeing else "[_file, lpad(CAST(_line AS VARCHAR), 12, '0')]"
    keyed = staging.select(f"_file, _line, row({parts}) AS key, {content} AS content", f"WHERE {has_key}")
    by_row = one_of("other[2]", problems.numbered_by_row) if problems.numbered_by_row else "false"
    place = f"concat(if(other[2] = _file, '', other[2] || ', '), if({by_row}, 'row ', 'line '), other[3])"
    if agreeing:
        at = "list_position(list_transform(range(1, len(content) + 1), lambda n: content[n] = other[1][n]), false)"
        name = f"[{', '.join(map(text, others))}][{at}]"
        problem = f"concat('has ', {name}, ' ', content[{at}], ' here, but ', other[1][{at}], ' on ', {place})"
        fix = f"Rows with one {' and '.join(given)} must agree. Correct them, or give columns.{kind.key[0]} a list "
        fix += f"of headers that tells them apart, under {problems.section}."
    else:
        problem = f"'is also on ' || {place}"
        fix = f'Under {problems.section}, set repeats = "sum" if such rows are parts of one catch, or repeats = '
        fix += '"collapse" if each repeats the whole catch, as the rows of a length extract do.'
    value = f"concat_ws(', ', {', '.join(f'key[{n}]' for n in range(1, len(kind.key) + 1))})"
    rows = f"SELECT _file, _line, {value} AS value, {problem} AS problem"
    problems.fault(f"{rows} FROM ({staging_query('repeated_rows', keyed=keyed)})", ", ".join(given), fix)
