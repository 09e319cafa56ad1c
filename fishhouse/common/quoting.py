"""Names and text made safe for SQL, for statements too simple to need a syntax tree."""

Relation = tuple[str, str]
"""A schema (empty if the SQL names none) and a table."""


def identifier(*parts: str) -> str:
    """A quoted, possibly qualified name: identifier("raw", "tows") is "raw"."tows"."""
    return ".".join('"' + part.replace('"', '""') + '"' for part in parts)


def text(value: str) -> str:
    """A string literal."""
    return "'" + value.replace("'", "''") + "'"


def folded(relation: Relation) -> Relation:
    """One spelling for all that SQL takes to mean the same relation."""
    return (relation[0] or "main").lower(), relation[1].lower()
