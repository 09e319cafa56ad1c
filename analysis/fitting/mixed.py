"""Adds independent normal intercepts to a binomial or normal model of cell totals, as R's lme4 does.

The intercepts are s u, where u is standard normal and s is each term's standard deviation (for the normal model, as a
multiple of the residual one). The likelihood is smooth and even in s, so that 0 is an ordinary point and no bound.
The term with most levels is the head of the equations, and so costs next to nothing.
"""

from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations

import numpy as np

from fishhouse.analysis.fitting.descent import quasi_newton
from fishhouse.analysis.fitting.design import Codes, Cross, Equations, Factors, FitError, Floats, Mask, Span
from fishhouse.analysis.fitting.families import BINOMIAL
from fishhouse.analysis.fitting.glm import MAX_ITERATIONS, Fit

FIRST_SD, NO_SD = 0.5, 1e-4
MODE_SETTLED = 1e-9
NUDGE = 1e-6


@dataclass(frozen=True)
class MixedFit(Fit):
    """`sd` is by random term, and NaN for one that the fixed effects absorb. `intercepts` are the predicted ones.

    `spread` is the covariance of the coefficients in `span.kept`, for a dispersion of 1.
    """

    random: Factors
    sd: Floats
    intercepts: Floats
    spread: Floats
    dispersion: float

    @cached_property
    def eta(self) -> Floats:
        return self.design.predict(self.coefficients) + self.random.predict(self.intercepts)

    def _covariance(self, contrasts: Floats) -> Floats:
        return contrasts[:, self.span.kept] @ self.spread @ contrasts[:, self.span.kept].T


class _Problem:
    """What both likelihoods need. `fixed` and `levels` say where the kept columns and the intercepts are in `joint`."""

    def __init__(self, plain: Fit, random: Factors) -> None:
        assert isinstance(plain.design, Factors)
        self.plain, self.design, self.random, self.kept = plain, plain.design, random, plain.span.kept
        self.n, self.t = plain.n * ~plain.separated, plain.t * ~plain.separated
        self.joint = self.design.beside(random)
        self.fixed = self._places(self.design, 0)[self.kept]
        self.levels = self._places(random, len(self.design.sizes))
        self.term = np.zeros(random.width, np.intp)
        for term, columns in enumerate(random.columns):
            self.term[columns] = term
        self.free = np.array([self._adds_to_fixed(term) for term in range(len(random.sizes))])

    def by_term(self, values: Floats) -> Floats:
        return np.bincount(self.term, values)[self.free]

    def scales(self, sd: Floats) -> Floats:
        """The standard deviation of each intercept, from those of the free terms."""
        return _spread_out(sd, self.free)[self.term]

    def joint_equations(self, cross: Cross, sd: Floats) -> tuple[Equations, Floats]:
        """The equations for the fixed effects and u together, and what each column was multiplied by."""
        scale, ridge = np.zeros(self.joint.width), np.ones(self.joint.width)
        scale[self.fixed], ridge[self.fixed], scale[self.levels] = 1, 0, self.scales(sd)
        return _penalized(cross, scale, ridge), scale

    def fixed_covariance(self, equations: Equations) -> Floats:
        units = np.zeros((len(self.fixed), self.joint.width))
        units[np.arange(len(units)), self.fixed] = 1
        return equations.solve(units)[:, self.fixed]

    def sd_curvature(self, sd: Floats, learned: Floats, slope: Floats) -> Floats:
        """Roughly the information, from how much is `learned` of each u. Near 0 it vanishes, and the slope tells."""
        return 2 * self.by_term(learned**2) / sd**2 + np.abs(slope / sd)

    def result(self, beta: Floats, sd: Floats, u: Floats, spread: Floats, dispersion: float = 1) -> MixedFit:
        sd = sd * (np.abs(sd) > NO_SD)
        plain, coefficients = self.plain, np.zeros(self.design.width)
        coefficients[self.kept] = beta
        sds = np.where(self.free, np.abs(_spread_out(sd, self.free)) * np.sqrt(dispersion), np.nan)
        fixed = plain.design, plain.family, plain.n, plain.t, coefficients, plain.separated, plain.span, plain.whole
        return MixedFit(*fixed, self.random, sds, self.scales(sd) * u, spread, dispersion)

    def _places(self, part: Factors, first: int) -> Codes:
        places = np.zeros(part.width, np.intp)
        for columns, there in zip(part.columns, self.joint.columns[first:], strict=False):
            places[columns] = np.arange(there.start, there.stop)
        return places

    def _adds_to_fixed(self, term: int) -> bool:
        if len(np.unique(self.random.codes[term][self.n > 0])) > self.plain.span.rank:
            return True
        return Span(self.design.beside(self.random.only([term])), self.n > 0).rank > self.plain.span.rank


def fit_normal(plain: Fit, random: Factors, squares: float) -> MixedFit:
    """By restricted maximum likelihood. `squares` is the sum of the squared responses."""
    problem = _Problem(plain, random)
    if max(np.count_nonzero(random.totals(plain.n)[columns]) for columns in random.columns) >= plain.n.sum():
        raise FitError("has a random term with a level for every record")
    if plain.n.sum() <= plain.span.rank or squares + plain.loss <= 1e-10 * squares:
        raise FitError("has no residual variance")
    evaluate = partial(_Restricted, problem, problem.joint.cross(plain.n), problem.joint.totals(plain.t), squares)
    start = np.full(problem.free.sum(), FIRST_SD)
    best = quasi_newton(evaluate, start) if len(start) else evaluate(start)
    spread = problem.fixed_covariance(best.equations)
    return problem.result(best.solution[problem.fixed], best.at, best.solution[problem.levels], spread, best.variance)


class _Restricted:
    """Minus the restricted log-likelihood, with the fixed effects and the residual variance profiled out."""

    def __init__(self, problem: _Problem, cross: Cross, totals: Floats, squares: float, at: Floats) -> None:
        self.at, df = at, problem.n.sum() - len(problem.kept)
        self.equations, scale = problem.joint_equations(cross, at)
        self.solution = self.equations.solve(scale * totals)
        self.variance = max(float(squares - self.solution @ (scale * totals)) / df, 1e-300)
        self.value = (self.equations.log_determinant() + df * np.log(self.variance)) / 2
        learned = 1 - _diagonal(self.equations.inverted())[problem.levels]
        self.gradient = problem.by_term(learned - self.solution[problem.levels] ** 2 / self.variance) / at
        self.curvature = np.diag(problem.sd_curvature(at, learned, self.gradient))


def fit_binomial(plain: Fit, random: Factors) -> MixedFit:
    """By Laplace's approximation. The covariance allows for the error in the standard deviations."""
    problem, mode = _Problem(plain, random), np.zeros(random.width)
    p = len(problem.kept)
    if not p:  # every cell is separated
        return problem.result(np.zeros(0), np.zeros(0), mode, np.zeros((0, 0)))

    def evaluate(at: Floats) -> _Laplace:
        nonlocal mode
        point = _Laplace(problem, at, mode).at_mode()
        mode = point.u
        return point

    best = quasi_newton(evaluate, np.r_[plain.coefficients[problem.kept], np.full(problem.free.sum(), FIRST_SD)])
    varied = np.r_[np.ones(p, bool), np.abs(best.at[p:]) > NO_SD]
    spread = Equations((np.zeros(0), np.zeros((0, varied.sum())), best.hessian(varied))).inverted()[2]
    return problem.result(best.at[:p], best.at[p:], best.u, spread[:p, :p])


class _Laplace:
    """Minus the log-likelihood `at` the fixed effects and standard deviations, if `u` is the mode there."""

    def __init__(self, problem: _Problem, at: Floats, u: Floats, offset: Floats | None = None) -> None:
        self.problem, self.at, self.u, self.sd = problem, at, u, at[len(problem.kept) :]
        if offset is None:
            coefficients = np.zeros(problem.design.width)
            coefficients[problem.kept] = at[: len(problem.kept)]
            offset = problem.design.predict(coefficients)
        self.offset, self.scale = offset, problem.scales(self.sd)
        self.eta = offset + problem.random.predict(self.scale * u)
        self.residual, self.weights = BINOMIAL.derivatives(problem.n, problem.t, self.eta)
        self.scores = problem.random.totals(self.residual)

    @cached_property
    def equations(self) -> Equations:
        return _penalized(self.problem.random.cross(self.weights), self.scale, np.ones(len(self.u)))

    @cached_property
    def penalized_loss(self) -> float:
        return float(BINOMIAL.loss(self.problem.n, self.problem.t, self.eta).sum() + self.u @ self.u)

    @cached_property
    def value(self) -> float:
        return (self.penalized_loss + self.equations.log_determinant()) / 2

    def at_mode(self) -> "_Laplace":
        point = self
        for _ in range(MAX_ITERATIONS):
            step = point.equations.solve(point.scale * point.scores - point.u)
            if (longest := np.abs(step).max()) < MODE_SETTLED:
                return point
            tried = point.moved(step)
            while longest * np.abs(point.sd).sum() > 1 and not tried.penalized_loss <= point.penalized_loss:
                step, longest = step / 2, longest / 2
                tried = point.moved(step)
            point = tried
        raise FitError("did not converge")

    def moved(self, step: Floats) -> "_Laplace":
        return _Laplace(self.problem, self.at, self.u + step, self.offset)

    @cached_property
    def inverse(self) -> Cross:
        return self.equations.inverted()

    @cached_property
    def gradient(self) -> Floats:
        """The determinant changes with the weights, and they with eta, both directly and as the mode shifts."""
        problem, random = self.problem, self.problem.random
        skew = -self.weights * np.tanh(self.eta / 2) * _variances(random, self.inverse, self.scale) / 2
        shift = self.equations.solve(self.scale * random.totals(skew))
        pull = skew - self.weights * random.predict(self.scale * shift) - self.residual
        by_sd = problem.by_term(self.u * random.totals(pull) + shift * self.scores)
        by_sd += problem.by_term(1 - _diagonal(self.inverse)) / self.sd
        return np.r_[problem.design.totals(pull)[problem.kept], by_sd]

    @property
    def curvature(self) -> Floats:
        problem, p = self.problem, len(self.problem.kept)
        by_sd = problem.sd_curvature(self.sd, 1 - _diagonal(self.inverse), self.gradient[p:])
        rough = np.diag(np.r_[np.zeros(p), by_sd])
        equations, _ = problem.joint_equations(problem.joint.cross(self.weights), self.sd)
        rough[:p, :p] = np.linalg.inv(problem.fixed_covariance(equations))
        return rough

    def hessian(self, varied: Mask) -> Floats:
        """By differences of the gradient. So small a nudge moves the mode by one step of the equations in hand."""

        def slope(nudge: Floats) -> Floats:
            near = _Laplace(self.problem, self.at + nudge, self.u)
            return near.moved(self.equations.solve(near.scale * near.scores - near.u)).gradient[varied]

        columns = np.array([slope(nudge) for nudge in NUDGE * np.eye(len(self.at))[varied]]) - slope(0 * self.at)
        return (columns + columns.T) / (2 * NUDGE)


def _penalized(cross: Cross, scale: Floats, ridge: Floats) -> Equations:
    """The equations with each column multiplied by its `scale`, and `ridge` added to the diagonal."""
    diagonal, border, block = _scaled(cross, scale)
    return Equations((diagonal + ridge[: len(diagonal)], border, block + np.diag(ridge[len(diagonal) :])))


def _scaled(cross: Cross, scale: Floats) -> Cross:
    head, rest = np.split(scale, [len(cross[0])])
    return cross[0] * head**2, cross[1] * np.outer(head, rest), cross[2] * np.outer(rest, rest)


def _diagonal(cross: Cross) -> Floats:
    return np.r_[cross[0], np.diag(cross[2])]


def _variances(random: Factors, inverse: Cross, scale: Floats) -> Floats:
    """The variance of the sum of each cell's intercepts, given the data."""
    covariance = _scaled(inverse, scale)
    variances, against_rest = random.predict(_diagonal(covariance)), np.vstack(covariance[1:])
    for (a, row), (b, column) in combinations(sorted(zip(random.columns, random.codes, strict=True), key=_start), 2):
        variances += 2 * against_rest[a, b.start - random.head : b.stop - random.head][row, column]
    return variances


def _start(term: tuple[slice, Codes]) -> int:
    return term[0].start


def _spread_out(values: Floats, places: Mask) -> Floats:
    spread = np.zeros(len(places))
    spread[places] = values
    return spread
