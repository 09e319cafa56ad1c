"""DuckDB lets a PIVOT statement end in ORDER BY or LIMIT, which SQLGlot reads only after a SELECT around it."""

from itertools import accumulate

import sqlglot
from sqlglot.tokens import TokenType

_DEEPER = {TokenType.L_PAREN: 1, TokenType.R_PAREN: -1}


def with_pivots_wrapped(sql: str) -> str:
    """PIVOT t ON a ORDER BY b becomes FROM (PIVOT t ON a) ORDER BY b. Any other SQL is returned as it is."""
    if "pivot" not in sql.lower():
        return sql
    tokens = sqlglot.tokenize(sql, read="duckdb")
    depths = list(accumulate(_DEEPER.get(token.token_type, 0) for token in tokens))
    insertions = []
    for at, pivot in enumerate(tokens):
        if pivot.token_type not in (TokenType.PIVOT, TokenType.UNPIVOT):
            continue
        has_on = False
        for token, depth in zip(tokens[at:], depths[at:], strict=True):
            if depth < depths[at] or (depth == depths[at] and token.token_type == TokenType.JOIN and not has_on):
                break  # its end, or a PIVOT clause of a table that is then joined
            if depth == depths[at] and token.token_type == TokenType.ON:
                has_on = True
            elif depth == depths[at] and has_on and token.token_type in (TokenType.ORDER_BY, TokenType.LIMIT):
                insertions += [(pivot.start, "FROM ("), (token.start, ") ")]
                break
    for position, words in sorted(insertions, reverse=True):
        sql = sql[:position] + words + sql[position:]
    return sql
