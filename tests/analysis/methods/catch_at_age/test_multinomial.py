import numpy as np
import pytest
from scipy.linalg import block_diag
from scipy.special import softmax

from fishhouse.analysis.methods.catch_at_age.multinomial import determined_classes, fit_smooth_key

MIDPOINTS = np.arange(212.5, 400, 25)
TRUTH = softmax(np.outer(MIDPOINTS - 300, [0, 0.015, 0.03, 0.04]) + np.array([0, 0.8, 0.5, -0.3]), axis=1)
SHARES = np.array([1, 3, 5, 6, 4, 3, 2, 1]) / 25


def test_probabilities_and_errors_are_those_of_statsmodels():
    from statsmodels.discrete.discrete_model import MNLogit
    from statsmodels.tools.numdiff import approx_fprime

    counts = np.random.default_rng(1).multinomial([20, 30, 0, 50, 40, 30, 10, 5], TRUTH)
    design = np.column_stack([np.ones(8), MIDPOINTS / 100])
    classes, ages = np.repeat(np.indices(counts.shape).reshape(2, -1), counts.ravel(), axis=1)
    fitted = MNLogit(ages, design[classes]).fit(disp=False)

    def predict(coefficients):
        return fitted.model.predict(coefficients.reshape(2, -1, order="F"), design)

    def variance(quantity):
        gradient = approx_fprime(fitted.params.ravel("F"), quantity, centered=True)
        return np.diag(gradient @ fitted.cov_params() @ gradient.T)

    key = fit_smooth_key(MIDPOINTS, counts.astype(float))
    assert key.probability == pytest.approx(fitted.predict(design), abs=1e-7)
    assert key.se.ravel() ** 2 == pytest.approx(variance(lambda b: predict(b).ravel()), rel=1e-4)
    assert key.variance_of_sum(SHARES) == pytest.approx(variance(lambda b: SHARES @ predict(b)), rel=1e-4)


def test_the_propagated_error_is_the_scatter_among_simulated_keys():
    """The part of the scatter that is linear in the counts is taken from their known covariance, not from the draws.

    That measures it more closely with 100 keys than their plain standard deviation would with 1,000.
    """
    counts = np.random.default_rng(2).multinomial(60, TRUTH, (100, 8))
    keys = [fit_smooth_key(MIDPOINTS, drawn.astype(float)) for drawn in counts]
    design = np.column_stack([np.ones(100), counts[:, :, 1:].reshape(100, -1)])
    slopes, unexplained, rank, _ = np.linalg.lstsq(design, [SHARES @ key.probability for key in keys])
    covariance = block_diag(0, *(60 * (np.diag(p) - np.outer(p, p)) for p in TRUTH[:, 1:]))
    scatter = np.sqrt(np.diag(slopes.T @ covariance @ slopes) + unexplained / (100 - rank))
    assert np.sqrt(np.mean([key.variance_of_sum(SHARES) for key in keys], axis=0)) == pytest.approx(scatter, rel=0.07)


@pytest.mark.parametrize(
    "counts",
    [
        [[9, 0, 0, 0], [0, 6, 0, 2], [0, 1, 0, 7]],
        [[9, 0, 0], [4, 4, 0], [0, 5, 5], [0, 0, 3]],
        [[3, 0, 1]],
        [[0, 4], [0, 2]],
    ],
    ids=["an age apart and one absent", "ages that only touch", "one class", "one age"],
)
def test_a_key_without_a_finite_peak_tends_to_the_observed_shares(counts):
    counts = np.array(counts, float)
    n = counts.sum(axis=1, keepdims=True)
    key, observed = fit_smooth_key(MIDPOINTS[: len(counts)], counts), counts / n
    assert key.probability == pytest.approx(observed, abs=1e-6)
    assert key.se == pytest.approx(np.sqrt(observed * (1 - observed) / n), abs=1e-3)


def test_only_gaps_that_the_aged_fish_bear_on_are_filled():
    counts = np.array([[0, 0, 0], [5, 0, 0], [0, 0, 0], [0, 4, 1], [0, 0, 0], [0, 1, 4], [0, 0, 0]])
    assert determined_classes(counts).tolist() == [False, True, False, True, True, True, True]
