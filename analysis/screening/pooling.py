"""Finds records that an agency's files keep apart for good reason, and that an analysis adds together."""

from sqlglot import exp

from fishhouse.analysis.engine.blanks import column
from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.screening.queries import Queries

FLORIDA, COASTS = ("12", "FL", "FLORIDA"), ("6", "7")  # MRIP's codes: 6 is the South Atlantic and 7 the Gulf


def find_pooled_records(run: Run) -> None:
    for setting in run.kinds():
        columns = set(run.columns(f"input_{setting}"))
        if {"year", "region", "sub_reg"} <= columns:
            is_coast = exp.cast(column("sub_reg"), "VARCHAR").isin(*COASTS)
            in_florida = exp.and_(exp.Upper(this=column("region")).isin(*FLORIDA), is_coast)
            _find_mixed(run, "florida_coasts_pooled", setting, "sub_reg", in_florida)
        if {"year", "species", "drflag", "kept_lb", "discarded_lb"} <= columns:
            weighed = exp.or_(column("kept_lb") > 0, column("discarded_lb") > 0)
            own = exp.and_(weighed, column("species").eq(run.species)) if run.species else weighed
            _find_mixed(run, "dressed_and_round_weights", setting, "drflag", own)


def _find_mixed(run: Run, code: str, setting: str, name: str, condition: exp.Expr) -> None:
    by = [grouping for grouping in run.by if grouping in run.columns(f"input_{setting}")]
    rows = Queries(
        run, {"records": f"input_{setting}"}, {"code": column(name), "condition": condition}, {"by_columns": by}
    )
    for mixed in rows.rows("mixed_codes"):
        run.find(code, {grouping: mixed[grouping] for grouping in by}, mixed["years"])
