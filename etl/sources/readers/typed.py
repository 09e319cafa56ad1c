"""Reads Parquet and SAS files, whose typed values become text so that they are checked like any others."""

import duckdb

from fishhouse.common.quoting import identifier
from fishhouse.etl.sources.readers.part import File, Part
from fishhouse.etl.warehouse.catalog import column_types
from fishhouse.etl.warehouse.file import connect

SAS7BDAT = bytes(12) + b"\xc2\xea\x81\x60"
XPORT = b"HEADER RECORD*******LIB"
EXACT_BELOW = {"DOUBLE": 2**53, "FLOAT": 2**24}  # a longer id has lost its end, and must not look whole


def read_parquet(file: File) -> Part:
    table = f"read_parquet({file.literal()}, hive_partitioning = false)"
    try:
        with connect() as db:
            types = column_types(db, f"FROM {table}")
            [(rows,)] = db.execute(f"SELECT count(*) FROM {table}").fetchall()
    except duckdb.Error:
        raise file.error("it is a Parquet file that is damaged or cut short. Fetch it again.") from None
    file.check_width(len(types))
    cells = [_as_text(identifier(name), type_, file.source.decimal) for name, type_ in types.items()]
    query = f"SELECT {', '.join(f'{cell} AS c{n}' for n, cell in enumerate(cells))} FROM {table}"
    part = Part(file.label, [" ".join(name.split()) for name in types], query, lines=rows)
    for name in (name for name in types if types[name] == "TIMESTAMP WITH TIME ZONE"):
        part.findings.append(("times_in_utc", {"names": [f"column {name} of {file.label}"]}))
    return part


def read_sas(file: File, *, transport: bool) -> Part:
    import pyreadstat

    read = pyreadstat.read_xport if transport else pyreadstat.read_sas7bdat
    # Transport files do not say their encoding, and others may say it wrongly.
    for encoding in [file.source.encoding] if file.source.encoding else [None, "windows-1252"]:
        try:
            with file.path.open("rb") as opened:
                frame, _ = read(opened, encoding=encoding)
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, ValueError, OverflowError) as error:
            reason = error
            continue
        copy = file.fresh()
        with connect() as db:
            db.from_df(frame).write_parquet(str(copy.path))
        return read_parquet(copy)
    raise file.error(f"the SAS file cannot be read ({reason}). Fetch it again, or set encoding under {file.section}.")


def _as_text(column: str, type_: str, decimal: str | None) -> str:
    value = f"CAST({column} AS VARCHAR)"
    if type_ == "TIMESTAMP WITH TIME ZONE":
        return f"CAST(timezone('UTC', {column}) AS VARCHAR)"
    if type_ in EXACT_BELOW:
        value = (
            f"CASE WHEN isnan({column}) THEN NULL WHEN abs({column}) >= {EXACT_BELOW[type_]} "
            f"THEN printf('%.16E', {column}) WHEN {column} = trunc({column}) "
            f"THEN CAST(CAST({column} AS BIGINT) AS VARCHAR) ELSE {value} END"
        )
    if decimal == "," and (type_ in EXACT_BELOW or type_.startswith("DECIMAL")):
        return f"replace({value}, '.', ',')"
    return f"nullif({value}, '')" if type_ == "VARCHAR" else value
