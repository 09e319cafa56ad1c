"""Fits a smooth key to each group of aged fish, and carries its errors through to the percentages."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from fishhouse.analysis.engine.run import Run
from fishhouse.analysis.methods.catch_at_age.multinomial import SmoothKey, determined_classes, fit_smooth_key
from fishhouse.analysis.methods.catch_at_age.settings import Settings

Fitted = dict[int, tuple[pd.Index, SmoothKey]]
"""By key_id, the lower edges of the classes that a key covers, and the key."""


def write_smooth_keys(run: Run, settings: Settings) -> None:
    fitted = _fit_all(run, settings)
    run.write("smooth_key", list(_probabilities(fitted)))
    run.write("smooth_variances", list(_variances(fitted, run.frame("class_shares"))))


def _fit_all(run: Run, settings: Settings) -> Fitted:
    fitted: Fitted = {}
    grid = run.frame("key_grid")
    for key in run.rows("keys"):
        table = grid[grid.key_id == key["key_id"]].pivot(index="length_mm", columns="age", values="aged_fish")
        table = table[determined_classes(table.to_numpy(float))]
        if fit := fit_smooth_key(table.index.to_numpy() + settings.class_mm / 2, table.to_numpy(float)):
            fitted[key["key_id"]] = table.index, fit
        else:
            group = {column: key[column] for column in settings.key_by if key[column] is not None}
            run.find("smooth_key_failed", group)
    return fitted


def _probabilities(fitted: Fitted) -> Iterator[dict[str, Any]]:
    for key_id, (edges, key) in fitted.items():
        cells = product(edges, range(key.probability.shape[1]))
        for (edge, age), probability, se in zip(cells, key.probability.ravel(), key.se.ravel(), strict=True):
            yield {"key_id": key_id, "length_mm": edge, "age": age, "probability": probability, "se": se}


def _variances(fitted: Fitted, shares: pd.DataFrame) -> Iterator[dict[str, Any]]:
    for (cell_id, key_id), classes in shares.groupby(["cell_id", "key_id"]):
        edges, key = fitted[key_id]
        weights = np.zeros(len(edges))
        weights[edges.get_indexer(classes.length_mm)] = classes.share
        for age, variance in enumerate(key.variance_of_sum(weights)):
            yield {"cell_id": cell_id, "key_id": key_id, "age": age, "variance": variance}
