"""Finds amounts that are not what they seem: a code such as 999 for unknown, and rows that are there twice."""

from sqlglot import exp

from fishhouse.analysis.engine.blanks import column
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.screening.queries import Queries, ask, relation, rows_in_years, sources_of
from fishhouse.etl.kinds import Kind
from fishhouse.etl.sources.headers import in_words
from fishhouse.etl.steps.binding import to_sql

NINES = [99, 99.9, 999, 999.9, 9990, 9999, 9999.9, 99999, 999999, 9999999]
"""9990 is 999 cm."""
LARGEST_USED = {"age": 250, "length_mm": 9998}
"""The methods leave out larger ones already."""
FEWEST_ROWS, FEWEST_REPEATS, TIMES_CHANCE = 10, 3, 5
TOTALS = {"landings": "weight_kg", "catch_estimates": "landings_n"}
PARTS = ("year", "month", "region", "fleet", "species")


def find_nines(run: Run) -> None:
    for setting, kind in run.kinds().items():
        if sources_of(run, setting):
            _find_nines_in(run, setting, kind)


def _find_nines_in(run: Run, setting: str, kind: Kind) -> None:
    held = run.columns(f"input_{setting}")
    rows = exp.select("*").from_(relation(run, f"input_{setting}"))
    if kind.name.endswith("_catch") and run.species:
        rows = rows.where(column("species").eq(run.species))
    amounts = [each for each in kind.columns if each.sql_type == held.get(each.name) == "DOUBLE"]
    amounts = [each for each in amounts if each.plausible[:1] == [0] or each.name == "value"]
    if not amounts:
        return
    tops = (exp.case().when(column(a.name) <= LARGEST_USED.get(a.name, 1e99), column(a.name)) for a in amounts)
    query = exp.select(*(exp.func("max", top) for top in tops)).from_(rows.subquery("given"))
    for amount, top in zip(amounts, run.db.execute(to_sql(query)).fetchall()[0], strict=True):
        if top not in NINES:
            continue
        codes = [code for code in NINES if code > 0.99 * top]
        [seen] = ask(run, "nines", {"records": rows}, amount=column(amount.name), codes=codes, largest=top)
        if seen["n_others"] >= FEWEST_ROWS and _stands_apart(amount.name, top, seen["n_nines"], seen["next_largest"]):
            coded = to_sql(rows.where(column(amount.name).isin(*codes)))
            dated = run.db.execute(f"SELECT DISTINCT year FROM ({coded})").fetchall() if "year" in held else []
            said = {"quantity": in_words(amount), "nines": top, "setting": setting, "column": amount.name}
            years = [year for (year,) in dated if year is not None]
            run.find("code_as_value", None, years, evidence=coded, n=seen["n_nines"], **said)


def _stands_apart(name: str, top: float, n: int, next_largest: float) -> bool:
    """One catch in a hundred that outdoes all others is of 99 fish by chance, but no fish is twice the next in age."""
    if n >= FEWEST_REPEATS:
        return top > 1.1 * next_largest
    return top > 1.5 * next_largest and (top >= 999 or name == "age")


def find_doubled_rows(run: Run) -> None:
    """Totals have no id by which a year that was pasted in twice could be refused."""
    for setting, kind in run.kinds().items():
        if kind.name in TOTALS and sources_of(run, setting):
            held = run.columns(f"input_{setting}")
            values = {"amount": column(TOTALS[kind.name]), "times_chance": TIMES_CHANCE, "fewest_rows": FEWEST_ROWS}
            columns = {"held_columns": list(held), "part_columns": [name for name in PARTS if name in held]}
            if rows := Queries(run, {"records": f"input_{setting}"}, values, columns).rows("doubled_years"):
                years, n = [row["year"] for row in rows], sum(row["doubled_rows"] for row in rows)
                evidence = rows_in_years(run, f"input_{setting}", years)
                run.find("rows_twice", None, years, evidence=evidence, n=n, setting=setting)
