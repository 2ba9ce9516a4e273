"""Harnau and Nielsen's over-dispersed Poisson model, with the chain-ladder's point forecast."""

from functools import cached_property

import numpy as np
from scipy import special

from glnxl.arrays import Floats, Mask
from glnxl.errors import FitError
from glnxl.models import chainladder
from glnxl.models.continuation import Continuation
from glnxl.models.design import Design, Rows, design_of
from glnxl.models.distribution import Distribution, Moments, Student
from glnxl.models.forecast import Forecast, InSample, pattern_factors
from glnxl.models.model import Model
from glnxl.models.regression import Regression, require_identified
from glnxl.models.sums import Sums
from glnxl.triangle import Triangle, label_text

UNBOUNDED = 1e4  # a reserve or error of so many times what was paid

Restriction = tuple[Floats, Floats]  # R and r in R θ = r


def is_gapless(triangle: Triangle, cells: Mask) -> bool:
    """Whether the cells are the whole past, so that the chain-ladder's formula applies."""
    return bool((cells != triangle.future).all() and cells[:, 0].all() and cells[0].all())


def regress(
    triangle: Triangle, model: Model, cells: Mask, restriction: Restriction | None = None
) -> Regression:
    """Quasi-likelihood: the fitted means have the amounts' total at every level of every effect.

    A level whose total is zero has means of zero. Its cells say nothing of the variance, and do
    not count towards the degrees of freedom.
    """
    whole = design_of(triangle, model.predictor, cells)
    amounts = triangle.increments[cells]
    totals = whole.rows.totals(amounts)
    totals[np.abs(totals) <= chainladder.ROUNDING * whole.rows.totals(np.abs(amounts))] = 0
    offset = model.offset(triangle)
    effects = None
    if model.predictor == "ac" and restriction is None and is_gapless(triangle, cells):
        levels = _chain_ladder_levels(triangle, whole, totals)
        signs, effects = np.sign(levels), np.log(np.where(levels == 0, 1, np.abs(levels)))
        effects[whole.origin] -= offset
    else:
        signs = np.where(whole.present, np.sign(totals), 1.0)
        if model.predictor == "ad":
            signs[whole.origin] = 1  # a slope, not a level

    moving = cells.copy()
    moving[cells] = cell_signs(whole.rows, signs) != 0
    design = design_of(triangle, model.predictor, moving)
    amounts = triangle.increments[moving]
    scale = cell_signs(design.rows, signs) * np.exp(offset[design.origin_of_cell])
    if effects is None:
        effects = _solve(design, amounts, totals, scale, restriction)
    means = scale * np.exp(design.rows.times(effects))
    residuals = (amounts - means) / np.sqrt(np.abs(means))
    # Decided on the whole triangle, so that the fits that a test compares share one measure.
    if (triangle.increments[triangle.used] < 0).any():
        pearson = float(residuals @ residuals)
        return Regression(design, effects, residuals, pearson, "Pearson", means, signs)
    deviance = max(0.0, 2 * float(special.kl_div(amounts, means).sum()))
    return Regression(design, effects, residuals, deviance, "Deviance", means, signs)


def cell_signs(rows: Rows, signs: Floats) -> Floats:
    product: Floats = signs[rows.columns].prod(axis=0)
    return product


def _chain_ladder_levels(triangle: Triangle, design: Design, totals: Floats) -> Floats:
    ultimates, pattern = chainladder.levels(
        design.cells, totals[design.origin, None], totals[design.development, None]
    )
    if not np.isfinite(ultimates).all():
        origin = label_text(triangle.origins[int(np.isinf(ultimates).argmax())])
        raise FitError(
            f"The chain-ladder has no factor to carry {origin} on: the earlier origins had paid "
            "nothing in total at that age. Use model=gln."
        )
    return np.concatenate([pattern, ultimates]).ravel()


def _solve(
    design: Design, amounts: Floats, totals: Floats, scale: Floats, restriction: Restriction | None
) -> Floats:
    """Newton's method on X'(amounts - means) = 0, from a weighted fit to the logs."""
    rows = design.rows
    if not design.count:
        return np.zeros(design.width)
    size = np.abs(amounts) + 0.01 * np.abs(amounts).mean() + np.finfo(float).tiny
    effects = design.invert(rows.gram(size)) @ rows.totals(size * np.log(size / np.abs(scale)))
    for _ in range(100):
        means = scale * np.exp(rows.times(effects))
        inverse = design.invert(rows.gram(means))
        step = inverse @ (totals - rows.totals(means))
        if restriction is not None:
            matrix, values = restriction
            gap = values - matrix @ (effects + step)
            step += inverse @ matrix.T @ np.linalg.solve(matrix @ inverse @ matrix.T, gap)
        change = np.abs(rows.times(step))
        if not np.isfinite(change).all():
            break
        effects = effects + step / max(1.0, change.max() / 2)
        # Weighted, since a zero that the model can fit exactly is only reached in the limit.
        if change @ np.abs(means) <= 1e-11 * size.sum():
            if (np.abs(means) < 1e-8 * np.abs(amounts)).any():
                break  # amounts that cancel were fitted as zeros, which leaves no finite variance
            return effects
    raise FitError(
        f"The over-dispersed Poisson fit with predictor={design.predictor} has no solution for "
        "these zero and negative amounts. Use model=gln or model=mack."
    )


class PoissonForecast(Forecast):
    """With m the means of the future cells, and g = Σ w m x:

    reserve = Σ w m,  se² = φ (Σ w² |m| + g'(X'WX)⁻¹g),  quantile = reserve + se t(n-p).
    """

    def __init__(self, triangle: Triangle, model: Model) -> None:
        super().__init__(triangle, model)
        self.regression = regress(triangle, model, triangle.used)
        design = self.regression.design
        self.continuation = Continuation(design, model.trend)
        moves = self.means != 0
        if moves.any() or not design.count or not moves.size:
            self.regression.require_freedom()
        if model.predictor != "ac" or not is_gapless(triangle, triangle.used):
            null_vector = design.future.times(self.continuation.extend(design.null_vector))
            require_identified(triangle, null_vector, moves)
            self._require_bounded()

    def _require_bounded(self) -> None:
        """Zeros can push an effect to infinity, and the solver then stops at a huge number."""
        size = np.abs(self.means).sum() + self.total().se[0]
        if not size <= UNBOUNDED * np.nansum(np.abs(self.triangle.increments)):
            raise FitError(
                "The zeros in this triangle give the over-dispersed Poisson model no finite "
                "forecast. Use model=gln."
            )

    @cached_property
    def all_means(self) -> Floats:
        """Fitted and forecast means on the whole square."""
        regression, design, triangle = self.regression, self.regression.design, self.triangle
        assert regression.signs is not None
        if (regression.signs[design.calendar] < 0).any():
            raise FitError(
                "A calendar period has a negative total, so its effect cannot be carried on. "
                "Use predictor=ac."
            )
        rows = design.rows_of(np.ones(triangle.shape, dtype=bool))
        sizes = np.exp(rows.times(self.continuation.extend(regression.effects)))
        means = (cell_signs(rows, regression.signs) * sizes).reshape(triangle.shape)
        return means * np.exp(self.model.offset(triangle))[:, None]

    @cached_property
    def means(self) -> Floats:
        return self.all_means[self.triangle.future]

    def distribution(self, sums: Sums) -> Distribution:
        regression = self.regression
        gradients = self.continuation.fold(regression.design.future.gradients(sums, self.means))
        moments = Moments.from_variances(
            sums.mean(self.means),
            regression.dispersion * sums.variance(np.abs(self.means)),
            regression.variance_of(gradients),
        )
        return Student(moments, max(1, regression.df))

    def expected_cost(self, ultimates: Floats) -> Floats:
        return self.fitted_cost(self.all_means)

    def in_sample(self) -> InSample:
        fitted = np.where(self.triangle.used, self.all_means, np.nan)
        return InSample(fitted, self.regression.standardised())

    def factors(self) -> Floats:
        known = self.triangle.used.any(axis=1, keepdims=True) & self.triangle.used.any(axis=0)
        return pattern_factors(self.all_means * known)

    def notes(self) -> list[str]:
        regression = self.regression
        found = [
            f"Over-dispersed Poisson, predictor {self.model.predictor}, fitted to "
            f"{regression.design.count} cells: the dispersion is {regression.dispersion:,.6g} on "
            f"{regression.df} degrees of freedom."
        ]
        if regression.measure == "Pearson":
            found.append(
                "A negative increment has no deviance, so Pearson's statistic takes its place in "
                "the dispersion and in every test."
            )
        return found

    def warnings(self) -> list[str]:
        return self.regression.freedom_warnings()
