"""The selection rule and the limits against the tables of SEDAR9-DW6."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from fishhouse.analysis.fitting.families import BINOMIAL, LOGNORMAL
from fishhouse.analysis.methods.cpue_index.delta import lognormal_limits
from fishhouse.analysis.methods.cpue_index.models import Component, Score, formula
from fishhouse.analysis.methods.cpue_index.selection import Search

PUBLISHED = Path(__file__).with_name("published")
FINAL_MODELS = {
    ("WEST", "1986-1997", "binomial"): "vessel + year",
    ("WEST", "1986-1997", "lognormal"): "vessel + year",
    ("EAST", "1986-1997", "binomial"): "vessel + year",
    ("EAST", "1986-1997", "lognormal"): "vessel + year + tripcat + month",
    ("WEST", "1998-2004", "binomial"): "vessel + month + year",
    ("WEST", "1998-2004", "lognormal"): "vessel + redsnapper_season + year + month",
    ("EAST", "1998-2004", "binomial"): "vessel + month + tripcat + year",
    ("EAST", "1998-2004", "lognormal"): "vessel + year + tripcat + month",
}


def scores_of(table):
    """Each printed model's score, by its factors. A step's base is what the step before did not pass on."""
    scores, candidates = {}, set(table.factor) - {"base"}
    for _, step in table.groupby("step"):
        base = frozenset(candidates - set(step.factor))
        for row in step.itertuples():
            scores[base | {row.factor} - {"base"}] = Score(row.df, row.deviance)
    return scores


@pytest.mark.parametrize(("key", "final"), FINAL_MODELS.items())
def test_the_rule_picks_the_published_model_with_the_published_statistics(key, final):
    table = pd.read_csv(PUBLISHED / "vermilion_headboat_stepwise.csv").set_index(["zone", "period", "component"])
    table = table[table.index == key].assign(factor=lambda rows: rows.factor.str.lower())
    scores, trips = scores_of(table), np.ones(table.df.max() + 1)
    component = Component(BINOMIAL if key[2] == "binomial" else LOGNORMAL, {}, {}, trips, trips)
    search = Search(lambda terms: scores[frozenset(factor for (factor,) in terms)], component.chisq, 1, 0.05)
    search.forward([(factor,) for factor in sorted(set(table.factor) - {"base"})])

    assert formula(search.terms) == final
    assert len(search.trials) == len(table)
    printed = table.set_index(["step", "factor"])
    for trial in (trial for trial in search.trials if trial.term):
        row = printed.loc[trial.step, trial.term[0]]
        assert trial.pct_reduction == pytest.approx(row.pct_reduction, abs=0.011)
        assert trial.chisq == pytest.approx(row.chisq, abs=0.15)
        assert component.log_likelihood(trial.score) == pytest.approx(row.loglik, abs=0.11)
        assert np.isnan(trial.p) == np.isnan(row.p)


def test_the_limits_are_those_of_all_38_published_rows():
    table = pd.read_csv(PUBLISHED / "vermilion_headboat_index.csv")
    assert len(table) == 38
    limits = lognormal_limits(table["index"].to_numpy(), table.cv.to_numpy())
    np.testing.assert_allclose(limits, [table.lci, table.uci], atol=0.003, rtol=0)
