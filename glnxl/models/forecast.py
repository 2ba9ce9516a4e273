"""What every model gives."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.errors import InputError
from glnxl.models.distribution import Distribution, Moments
from glnxl.models.model import Model
from glnxl.models.sums import Sums
from glnxl.triangle import Triangle


@dataclass(frozen=True)
class InSample:
    """The fit to the past, laid out as the triangle. NaN where a cell has no such value."""

    fitted: Floats
    residuals: Floats  # standardised; a cell that the model must fit exactly has none


class Forecast(ABC):
    """A model fitted to a triangle. Future cells are in the order of `triangle.future_cells`."""

    def __init__(self, triangle: Triangle, model: Model) -> None:
        self.triangle = triangle
        self.model = model

    @property
    @abstractmethod
    def means(self) -> Floats:
        """The point forecast of each future cell."""

    @abstractmethod
    def distribution(self, sums: Sums) -> Distribution: ...

    @abstractmethod
    def in_sample(self) -> InSample: ...

    @abstractmethod
    def factors(self) -> Floats:
        """The development factor from each period to the next. NaN where there is none."""

    def simulate(self, sums: Sums, draws: int) -> Floats:
        """Joint draws of the sums, a row per sum."""
        raise InputError(
            f"model={self.model.name} gives a formula, not draws. "
            "Use model=gln, bootstrap or calibrated."
        )

    def total(self) -> Moments:
        """Of the sum of all future cells, before any what-if."""
        return self.distribution(Sums.of_all(np.ones(self.triangle.future.sum()))).moments

    def expected_cost(self, ultimates: Floats) -> Floats:
        """What a whole origin period is expected to cost, at the level of each origin.

        A chain-ladder takes all that has been paid as a guide to the level, so it gives back the
        `ultimates`. Another model leaves out what it puts down to chance.
        """
        return ultimates

    def fitted_cost(self, fitted: Floats) -> Floats:
        """Each origin's `fitted` values in its known cells, plus its forecasts."""
        known = ~np.isnan(self.triangle.increments)
        costs: Floats = self.square(np.where(known, fitted, 0.0)).sum(axis=1)
        return costs

    def off_the_log_scale(self) -> Mask:
        """The cells that `nonpositive` adjusted for or omitted."""
        return np.zeros(self.triangle.shape, dtype=bool)

    def notes(self) -> list[str]:
        """How the model was fitted, in plain sentences."""
        return []

    def warnings(self) -> list[str]:
        """Reasons to doubt this model's figures on this triangle."""
        return []

    def square(self, past: Floats) -> Floats:
        """`past`, laid out as the triangle, with the point forecasts in its future cells."""
        completed = past.copy()
        completed[self.triangle.future] = self.means
        return completed


def quotient(top: Floats, bottom: Floats, otherwise: float = 0.0) -> Floats:
    """top / bottom, and `otherwise` where the bottom is zero."""
    result = np.empty(np.broadcast(top, bottom).shape)
    result.fill(otherwise)
    np.divide(top, bottom, out=result, where=bottom != 0)
    return result


def pattern_factors(means: Floats) -> Floats:
    """The development factors of a full square of expected increments."""
    developed = np.nansum(means, axis=0).cumsum()
    return quotient(developed[1:], developed[:-1], np.nan)
