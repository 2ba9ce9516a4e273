"""Kuang and Nielsen's generalized log-normal chain-ladder."""

from functools import cached_property

import numpy as np
from scipy import special

from glnxl.arrays import Floats, Mask
from glnxl.errors import FitError
from glnxl.models.continuation import Continuation
from glnxl.models.design import IDENTIFIED, Design, design_of
from glnxl.models.distribution import Distribution, Moments, Student
from glnxl.models.forecast import InSample, pattern_factors, quotient
from glnxl.models.model import Model
from glnxl.models.regression import Regression, require_identified
from glnxl.models.simulation import Drawn, DrawnForecast
from glnxl.models.sums import Sums
from glnxl.triangle import Triangle

LARGE_S2 = 0.25
ORDINARY_EXCESS = 1.25  # of what an origin is fitted to have paid; more is taken as a large claim
LARGEST_LOG_SHOCK = 100.0  # keeps a draw finite when few degrees of freedom make it absurd
# A cell's draws run away if its 1-in-10,000 is absurd beside both its own median and the total's
# t quantile. The restraint comes in from the first figure of each pair to the second.
RARE = 0.9999
RUNAWAY_LOG_SHOCKS = 10.0, 14.0
RUNAWAY_MULTIPLES = 50.0, 500.0  # of the distance from the reserve to that t quantile


def positive_cells(triangle: Triangle, model: Model) -> Mask:
    """The cells that have a logarithm."""
    positive: Mask = triangle.used & (triangle.increments > 0)
    if model.nonpositive == "error" and (others := np.argwhere(triangle.used & ~positive)).size:
        origin, development = others[0]
        raise FitError(
            f"The increment at {triangle.cell_name(origin, development)} is "
            f"{triangle.increments[origin, development]:,.10g}, which has no logarithm "
            f"({len(others)} such in all). Use nonpositive=adjust, or model=odp."
        )
    return positive


def linked_cells(triangle: Triangle, model: Model, positive: Mask) -> Mask:
    """The positive cells, less any that only zeros and negatives link to the main body of them.

    The logs cannot set such an origin's level against the others'.
    """
    if not model.has_origin_effects or not positive.any():
        return positive
    design = design_of(triangle, "ac", positive)
    if design.present.sum() - len(design.basis) == 1:
        return positive
    whole = design_of(triangle, "ac", triangle.used)
    if whole.present.sum() - len(whole.basis) > 1:
        return positive  # missing cells cut the triangle in two, and the fit will say so
    level = design.null_vector[design.origin]  # equal for the origins of one linked body
    together = np.abs(level[:, None] - level) < IDENTIFIED
    largest = together[(together @ positive.sum(axis=1)).argmax()]
    linked: Mask = positive & largest[:, None]
    return linked


def regress(triangle: Triangle, model: Model, cells: Mask) -> Regression:
    """Least squares on the logs of the given positive cells."""
    design = design_of(triangle, model.predictor, cells)
    logs = np.log(triangle.increments[cells])
    if model.exposure is not None:
        logs -= model.offset(triangle)[design.origin_of_cell]
    return least_squares(design, logs)


def least_squares(design: Design, logs: Floats) -> Regression:
    """The fit of a design to one value for each of its cells, with the design's weights."""
    effects = design.inverse @ design.rows.totals(design.weights * logs)
    residuals = logs - design.rows.times(effects)
    return Regression(design, effects, residuals, float(design.weights * residuals @ residuals))


class LogNormalForecast(DrawnForecast):
    """With e = exp(Xξ) on the future cells, and g = Σ w e x:

    reserve = exp(s²/2) Σ w e,  se² = s² (Σ w² e² + g'(X'X)⁻¹g),  quantile = reserve + se t(n-p).
    """

    def __init__(self, triangle: Triangle, model: Model, regression: Regression) -> None:
        super().__init__(triangle, model)
        self.regression = regression
        self.df = regression.design.effective_df
        self.continuation = Continuation(regression.design, model.trend)
        self.medians = self._future_medians()
        self.scales = self.medians  # the e of the variance

    def _future_medians(self) -> Floats:
        self.regression.require_freedom()
        design = self.regression.design
        origin, development = self.triangle.future_cells
        logs = design.future.times(self.continuation.extend(self.regression.effects))
        medians = np.exp(logs + self.model.offset(self.triangle)[origin])
        if not design.is_complete:
            moves = ~(self.still_origins[origin] | self.still_developments[development])
            null_vector = design.future.times(self.continuation.extend(design.null_vector))
            require_identified(self.triangle, null_vector, moves)
            medians *= moves
        return medians

    @cached_property
    def still_origins(self) -> Mask:
        """Origins with amounts, none of them on the log scale: they have no level to carry on."""
        design = self.regression.design
        if not self.model.has_origin_effects:
            return np.zeros(len(self.triangle.origins), dtype=bool)
        return self.triangle.used.any(axis=1) & ~design.present[design.origin]

    @property
    def still_developments(self) -> Mask:
        design = self.regression.design
        return self.triangle.used.any(axis=0) & ~design.present[design.development]

    @cached_property
    def means(self) -> Floats:
        return self.medians * float(np.exp(self.regression.dispersion / 2))

    def moments(self, sums: Sums) -> Moments:
        regression = self.regression
        gradients = self.continuation.fold(regression.design.future.gradients(sums, self.scales))
        return Moments.from_variances(
            sums.mean(self.means),
            regression.dispersion * sums.variance(self.scales**2),
            regression.variance_of(gradients),
        )

    def distribution(self, sums: Sums) -> Distribution:
        if self.model.distribution == "simulated":
            return Drawn(self, sums, self.moments(sums))
        return Student(self.moments(sums), self.df)

    def draw_cells(self, random: np.random.Generator, size: int) -> tuple[Floats, Floats]:
        spread = np.sqrt(self.df / random.chisquare(self.df, size))
        paid = self.medians[:, None] * self.draw_shocks(random, spread)
        return paid, paid  # the moments come from the formula, so no split is needed

    def draw_shocks(self, random: np.random.Generator, spread: Floats) -> Floats:
        """exp(estimation error + process error) of each future cell, at ω = s × spread."""
        future = self.regression.design.future
        errors = self._error_factor @ random.standard_normal(
            (self._error_factor.shape[1], len(spread))
        )
        shocks = random.standard_normal((len(self.medians), len(spread)))
        for columns, loadings in zip(future.columns, future.loadings, strict=True):
            shocks += loadings[:, None] * errors[columns]
        shocks *= np.sqrt(self.regression.dispersion) * spread
        return self.restrained_exp(shocks)

    def restrained_exp(self, shocks: Floats) -> Floats:
        """exp of each future cell's draws, in place. In a cell that would run away, the tangent
        takes over beyond a knee, so its tail is a multiple of the t distribution's."""
        (cells,) = self._restraint.nonzero()
        beyond = (shocks[cells] - 1 / self._restraint[cells, None]).clip(0)
        shocks[cells] -= beyond - np.log1p(beyond)
        return np.exp(np.minimum(shocks, LARGEST_LOG_SHOCK, out=shocks), out=shocks)

    @cached_property
    def _restraint(self) -> Floats:
        """Of each future cell, from 0 to 1: the reciprocal of its knee.

        A period of next to nothing has so little weight that its log level is all but unknown,
        and with very few degrees of freedom so is ω. Neither is a reason to expect vast payments.
        """
        future, factor = self.regression.design.future, self._error_factor
        covariance = factor @ factor.T
        terms = list(zip(future.columns, future.loadings, strict=True))
        leverage = sum(a * b * covariance[i, j] for i, a in terms for j, b in terms)
        t = special.stdtrit(self.df, RARE)
        rare = t * np.sqrt(self.regression.dispersion * (1 + leverage))
        multiples = quotient(
            np.abs(self.scales), t * self.moments(Sums.of_all(np.ones(len(rare)))).se
        )
        with np.errstate(divide="ignore"):  # a cell that is forecast as nothing stays nothing
            beside_total = np.interp(rare + np.log(multiples), np.log(RUNAWAY_MULTIPLES), [0, 1])
        restraint: Floats = np.interp(rare, RUNAWAY_LOG_SHOCKS, [0, 1]) * beside_total
        return restraint

    @cached_property
    def _error_factor(self) -> Floats:
        design = self.regression.design
        factor = np.zeros((design.width, len(design.basis)))
        factor[design.basis] = np.linalg.cholesky(
            design.inverse[np.ix_(design.basis, design.basis)]
        )
        return self.continuation.extend(factor)

    def all_medians(self) -> Floats:
        """exp(Xξ) on the whole square; zero where there is no level to take it from."""
        triangle, design = self.triangle, self.regression.design
        rows = design.rows_of(np.ones(triangle.shape, dtype=bool))
        logs = rows.times(self.continuation.extend(self.regression.effects)).reshape(triangle.shape)
        moves = ~self.still_origins[:, None] & triangle.used.any(axis=0)
        if self.model.has_origin_effects:
            moves &= triangle.used.any(axis=1, keepdims=True)
        if self.model.has_calendar_effect:
            (seen,) = np.nonzero(design.present[design.calendar])
            periods = triangle.calendar
            moves &= np.isin(periods, seen) | (periods < seen[0]) | (periods > seen[-1])
        return np.where(moves, np.exp(logs + self.model.offset(triangle)[:, None]), 0.0)

    def all_means(self) -> Floats:
        correction = float(np.exp(self.regression.dispersion / 2))
        return self.all_medians() * ~self.still_developments * correction

    def expected_cost(self, ultimates: Floats) -> Floats:
        """An origin effect follows what has been paid, but on the log scale, so it does not follow
        a large claim. Without origin effects, nothing that has been paid is a guide."""
        if not self.model.has_origin_effects:
            return self.fitted_cost(self.all_means())
        return np.minimum(ultimates, self.fitted_cost(ORDINARY_EXCESS * np.abs(self.all_means())))

    def in_sample(self) -> InSample:
        fitted = np.where(self.triangle.used, self.all_means(), np.nan)
        return InSample(fitted, self.regression.standardised())

    def factors(self) -> Floats:
        return pattern_factors(self.all_means())

    def off_the_log_scale(self) -> Mask:
        return self.triangle.used & ~self.regression.design.cells

    def notes(self) -> list[str]:
        regression = self.regression
        return [
            f"Generalized log-normal, predictor {self.model.predictor}, fitted to "
            f"{regression.design.count} cells: s² is {regression.dispersion:.4g} on "
            f"{round(self.df, 1):g} degrees of freedom."
        ]

    def warnings(self) -> list[str]:
        found = self.regression.freedom_warnings()
        if self.regression.dispersion > LARGE_S2:
            found.append(
                f"s² is large ({self.regression.dispersion:.3g}). The standard error and the t "
                "quantiles assume a small one, and the reserve is sensitive to very small "
                "increments. Compare with model=odp and model=calibrated."
            )
        if self.model.nonpositive == "omit" and self.off_the_log_scale().any():
            found.append(
                "Omitting zero and negative increments overstates the reserve. "
                "nonpositive=adjust allows for them."
            )
        return found
