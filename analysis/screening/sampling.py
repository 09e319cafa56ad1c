"""Which of an analysis's inputs are its tows, trips or interviews, and which hold their catch and their fish."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlglot import exp

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.screening.queries import Queries

RECORDS = {"tows": "tow", "trips": "trip", "intercepts": "interview"}
"""The kinds whose rows caught none of a species unless a catch row says otherwise, each with the name of one row."""


@dataclass(frozen=True)
class Sampling:
    """`records`, `catch` and `fish` are settings, and `id` is the column that joins them."""

    records: str
    noun: str
    id: str
    catch: str | None
    fish: list[str]


def sampling_of(run: Run) -> Sampling | None:
    kinds = run.kinds()
    if not (records := next((setting for setting, kind in kinds.items() if kind.name in RECORDS), None)):
        return None
    id_ = kinds[records].required[0]
    joined = {setting: kind.name for setting, kind in kinds.items() if id_ in run.columns(f"input_{setting}")}
    catch = next((setting for setting, kind in joined.items() if kind.endswith("_catch")), None)
    fish = [setting for setting, kind in joined.items() if kind == "fish"]
    return Sampling(records, RECORDS[kinds[records].name], id_, catch, fish)


def dated_catch(
    run: Run, sampling: Sampling, catch: str | exp.Expr, of_records: Sequence[str], of_catch: Sequence[str]
) -> exp.Query:
    """Some columns of the catch, beside some of its tow, trip or interview."""
    columns = {"record_columns": of_records, "catch_columns": of_catch, "id_columns": [sampling.id]}
    return Queries(run, {"records": f"input_{sampling.records}", "catch": catch}, {}, columns).query("dated_catch")
