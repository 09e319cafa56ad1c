"""Stephens and MacCall's (2004) regression of the target's presence on that of other species."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fishhouse.analysis.fitting import glm
from fishhouse.analysis.fitting.design import Codes, Cross, Floats, Mask
from fishhouse.analysis.fitting.families import BINOMIAL

TRIPS_AT_ONCE = 4096


class Presence:
    """A design with an intercept, and a column for each species that is 1 on the trips that caught it."""

    head = 1

    def __init__(self, trip: Codes, species: Codes, shape: tuple[int, int]) -> None:
        self.matrix = sparse.csr_array((np.ones(len(trip)), (trip, species)), shape=shape)
        self.width = self.indicators = 1 + shape[1]

    def predict(self, coefficients: Floats) -> Floats:
        return coefficients[0] + self.matrix @ coefficients[1:]

    def totals(self, values: Floats) -> Floats:
        return np.r_[values.sum(), values @ self.matrix]

    def cross(self, weights: Floats) -> Cross:
        """A tenth of the entries may be ones, and then small dense blocks multiply faster than the sparse whole."""
        block, root = np.zeros((self.width - 1, self.width - 1)), np.sqrt(weights)
        for start in range(0, len(weights), TRIPS_AT_ONCE):
            rows = self.matrix[start : start + TRIPS_AT_ONCE].toarray()
            rows *= root[start : start + TRIPS_AT_ONCE, None]
            block += rows.T @ rows
        return np.array([weights.sum()]), np.diag(block)[None, :], block


def presence_of(trips: Codes, species: Codes, caught_on: Codes, caught: Codes) -> Presence:
    """The design for some trips and a run of species, by their numbers, from all pairs of trip and species caught."""
    own = (caught >= species[0]) & (caught <= species[-1])
    row = np.zeros(trips.max() + 1, np.int32)
    row[trips] = np.arange(len(trips))
    return Presence(row[caught_on[own]], caught[own] - species[0], (len(trips), len(species)))


@dataclass(frozen=True)
class Associations:
    """`probability` is by trip, and the rest by species. A coefficient that is not finite and unique is NaN."""

    probability: Floats
    coefficient: Floats
    se: Floats
    status: list[str]


def associations(presence: Presence, positive: Mask) -> Associations:
    trips, target = np.ones(len(positive)), positive.astype(float)
    fit = glm.fit(presence, BINOMIAL, trips, target)
    each = np.eye(presence.width)[1:]
    coefficient = fit.estimate(each)
    found, together = presence.totals(trips)[1:], presence.totals(target)[1:]
    statuses = {
        "estimated": np.isfinite(coefficient),
        "never with the target": together == 0,
        "always with the target": together == found,
        "separates with other species": fit.whole.estimable(each),
    }
    status = np.select(list(statuses.values()), list(statuses), "aliased with other species")
    return Associations(fit.fitted, coefficient, np.sqrt(np.diag(fit.covariance(each))), status.tolist())
