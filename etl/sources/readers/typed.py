"""Reads Parquet and SAS files, whose typed values become text so that they are checked like any others."""

import re
from dataclasses import replace

import duckdb

from fishhouse.common.quoting import identifier
from fishhouse.etl.sources.readers.part import File, Part, Scan
from fishhouse.etl.warehouse.catalog import column_types
from fishhouse.etl.warehouse.file import connect

SAS7BDAT = bytes(12) + b"\xc2\xea\x81\x60"
XPORT = b"HEADER RECORD*******LIB"
Formats = dict[str, str | None]
EXACT_BELOW = {"DOUBLE": 2**53, "FLOAT": 2**24}  # a longer id has lost its end, and must not look whole
# A SAS date is a count of days since 1960, and a datetime or time is one of seconds. Only its format says which, also
# where that shows just a part, such as the month. These are the names without their widths, national ones included.
_NATIONAL = "(EUR|AFR|CAT|CRO|CSY|DAN|DES|DEU|ENG|ESP|FIN|FRA|FRS|HUN|ITA|MAC|NLD|NOR|POL|PTG|RUS|SLO|SVE)DF"
SAS_FORMATS = {
    "datetime": r"DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC|WEEKV)|([BE]|IS|ND)8601(D[NTXZ]|LX)"
    rf"|NLDATM\w*|{_NATIONAL}DT|JDATE[A-Z]*T|JNENGOT\w?",
    "time": r"TIME|TIMEAMPM|TOD|HHMM|HOUR|MMSS|([BE]|IS|ND)8601(T[MXZ]|LZ)|NLTIM(E|AP)|JTIME\w+",
    "date": r"DATE|DAY|DOWNAME|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|YYQZ|JULDAY|JULIAN|PDJUL[GI]|MONNAME"
    r"|MONTH|MONYY|YYMON|QTRR?|YEAR|WEEK(DATE|DATX|DAY|[UVW])|YYWEEK[UVW]|WORDDAT[EX]|([BE]|IS|ND)8601DA|NLDATE\w*"
    rf"|{_NATIONAL}(DD|DE|DN|DWN|MN|MY|WDX|WKX)|H(EB)?DATE|MINGUO|J?NENGOW?|JDATE\w+",
}


def read_parquet(file: File) -> Part:
    scan = Scan("*", "read_parquet", "hive_partitioning = false", file.literal())
    table = scan.of_files([scan.path])
    try:
        with connect() as db:
            types = column_types(db, f"FROM {table}")
            [(rows,)] = db.execute(f"SELECT count(*) FROM {table}").fetchall()
    except duckdb.Error:
        raise file.error("it is a Parquet file that is damaged or cut short. Fetch it again.") from None
    file.check_width(len(types))
    cells = [_as_text(identifier(name), type_, file.source.decimal) for name, type_ in types.items()]
    part = Part(
        file.label, [" ".join(name.split()) for name in types], replace(scan, cells=", ".join(cells)), lines=rows
    )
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
                frame, described = read(opened, encoding=encoding, disable_datetime_conversion=True)
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, ValueError, OverflowError) as error:
            reason = error
            continue
        copy = file.fresh()
        with connect() as db:
            _with_dates(db.from_df(frame), described.original_variable_types).write_parquet(str(copy.path))
        return read_parquet(copy)
    raise file.error(f"the SAS file cannot be read ({reason}). Fetch it again, or set encoding under {file.section}.")


def _with_dates(table: duckdb.DuckDBPyRelation, formats: Formats) -> duckdb.DuckDBPyRelation:
    """The table, with each count of days or seconds as what its format says it is. One too large for that stays."""
    columns = []
    for name, type_ in zip(table.columns, table.types, strict=True):
        value = column = identifier(name)
        bare = (formats.get(name) or "").upper().rstrip("0123456789.")
        kind = next((kind for kind, names in SAS_FORMATS.items() if re.fullmatch(names, bare)), None)
        if kind and str(type_) == "DOUBLE":
            seconds = f"floor({column}) * 86400" if kind == "date" else column
            moment = f"TIMESTAMP '1960-01-01' + to_microseconds(CAST(({seconds}) * 1e6 AS BIGINT))"
            value = f"coalesce(CAST(CAST(TRY({moment}) AS {kind}) AS VARCHAR), CAST({column} AS VARCHAR))"
        columns.append(f"{value} AS {column}")
    return table.select(", ".join(columns))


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
