"""The discard ratios' share of a paper: its exhibits, and the values that text.md.j2 quotes."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from fishhouse.analysis.engine.groups import rows_of
from fishhouse.reports.kit.exhibits import Chapter, Figure, Table
from fishhouse.reports.kit.results import Results
from fishhouse.reports.methods.discard_ratios.figures import figures
from fishhouse.reports.methods.discard_ratios.tables import tables
from fishhouse.reports.methods.discard_ratios.terms import terms_of


def chapter(results: Results) -> Chapter:
    terms = terms_of(results.settings)
    exhibits: list[Table | Figure] = [*tables(results, terms), *figures(results, terms)]
    annual = results.table("annual")
    values = {
        "terms": terms,
        "series": list(_series(results)),
        "years": results.table("ratios").year,
        "by": results.by,
        "ratios": results.table("ratios"),
        "annual": annual.assign(per_landed=annual.value / annual.landings_mt.where(annual.landings_mt > 0)),
        "cells": results.table("cells"),
        "leaning": _leaning(results),
        "shown": {exhibit.key for exhibit in exhibits},
    }
    return Chapter(f"Discards{terms.of_species} from {terms.origin}", exhibits, values)


def _series(results: Results) -> Iterator[dict[str, Any]]:
    groups = [group for table in ("ratios", "annual") for group, _ in results.groups(table)]
    for group in {tuple(group.values()): group for group in groups}.values():
        ratios, cells, annual, estimators, targets = (
            rows_of(results.table(name), group) for name in ("ratios", "cells", "annual", "estimators", "target_totals")
        )
        yield {
            "group": group,
            "ratios": ratios,
            "standard": estimators[estimators.estimator == "kept_all"],
            "annual": annual,
            "incomplete": annual.year[annual.complete.eq(False)].tolist(),
            "has_cv": bool(annual.cv.notna().any()),
            "cells": len(cells),
            "sources": cells.source.value_counts().to_dict(),
            "without_ratio": int(cells.source.isna().sum()),
            "commonest": _commonest(targets),
        }


def _leaning(results: Results) -> list[dict[str, Any]]:
    """The cells without a ratio of their own that give most of an observed year's discards, largest first."""
    keys, cells = [*results.by, "year"], results.table("cells")
    observed = cells[cells.source == "observed"][keys].drop_duplicates()
    rows = cells.merge(observed).merge(results.table("annual")[[*keys, "value"]])
    rows = rows[rows.source.isin(["borrowed", "average"]) & (rows.discards_mt > rows.value / 2)]
    named = [*results.by, *results.settings.cells]
    records = rows.sort_values("discards_mt", ascending=False).to_dict("records")
    return [{**row, "cell": {name: row[name] for name in named}} for row in records]


def _commonest(targets: pd.DataFrame) -> dict[Any, Any] | None:
    """The target with the most hauls, unless some target's are withheld or it has no name."""
    if len(targets) < 2 or targets.hauls.isna().any():
        return None
    leader, second = targets.nlargest(2, "hauls").to_dict("records")
    return leader if pd.notna(leader["target"]) and leader["hauls"] > second["hauls"] else None
