import numpy as np
import pytest

from fishhouse.analysis.methods.survey_index.bootstrap import bootstrap_means


def test_replicates_have_the_mean_and_variance_of_the_estimator():
    random = np.random.default_rng(1)
    sizes, shares = np.array([2, 5, 12, 1]), np.array([0.4, 0.3, 0.2, 0.1])
    strata = [random.gamma(0.5, 10, size) for size in sizes]
    means = bootstrap_means(
        np.concatenate(strata), np.repeat(list("abcd"), sizes), np.repeat(shares, sizes), 300_000, random
    )
    pairs = list(zip(shares, strata, strict=True))
    assert means.mean() == pytest.approx(sum(w * y.mean() for w, y in pairs), rel=0.005)
    assert means.var() == pytest.approx(sum(w**2 * y.var(ddof=1) / len(y) for w, y in pairs[:3]), rel=0.02)
