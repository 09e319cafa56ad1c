"""Which names in the data count as a vessel or a dealer."""

import re

import numpy as np
import pandas as pd
from duckdb import DuckDBPyConnection

from fishhouse.etl.warehouse.catalog import column_types

BUSINESSES = ("vessel", "dealer")
NOBODY = -1
"""The number of every placeholder."""

_ROLE = "(vessel|boat|dealer|buyer|permit|name|id)?"
_WORDS = (
    "unk(n|nown|own)?[0-9]*|un(identified|specified|named|assigned|available|recorded|reported|documented|registered)"
    "|no|none|null|nil|na|nan|nk|not(known|available|applicable|given|recorded|reported|coded|specified|listed)"
    "|missing|blank|tbd|other|others|various|multiple|misc|combined|confidential|withheld|shore|xx+"
)
_PLACEHOLDER = re.compile(f"{_ROLE}({_WORDS}){_ROLE}|0*|0*999+")


def business(name: object) -> str:
    """A name without its case, spaces and punctuation, which do not make another business. Empty for a placeholder."""
    written = str(name).strip().removesuffix(".0")
    plain = re.sub(r"[\W_]", "", written.casefold())
    return "" if _PLACEHOLDER.fullmatch(plain) or re.fullmatch("-(1|9+)", written) else plain


def numbered(names: pd.Series) -> np.ndarray:
    """A number for the business of each name, none of which is blank."""
    positions, spellings = pd.factorize(names)
    return pd.factorize(np.array([business(name) or None for name in spellings], object), sort=True)[0][positions]


def named_in(db: DuckDBPyConnection, table: str) -> pd.DataFrame:
    """Each `year` of a table with each `role` and `name` in it. A blank or a placeholder has an empty name."""
    columns = set(map(str.lower, column_types(db, table)))
    year = "TRY_CAST(year AS INTEGER)" if "year" in columns else "CAST(NULL AS INTEGER)"
    selects = [
        f"SELECT DISTINCT {year} AS year, '{role}' AS role, coalesce(CAST({role} AS VARCHAR), '') AS name FROM {table}"
        for role in BUSINESSES
        if role in columns
    ]
    found = db.execute(" UNION ALL ".join(selects)).df() if selects else pd.DataFrame(columns=["year", "role", "name"])
    return found.assign(name=found.name.map({name: business(name) for name in found.name.unique()})).drop_duplicates()


def roles_in(named: pd.DataFrame) -> list[str]:
    """Which of vessel and dealer have a real name among those that `named_in` found."""
    found = set(named.role.to_numpy()[named.name.to_numpy() != ""])
    return [role for role in BUSINESSES if role in found]
