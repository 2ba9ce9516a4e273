"""Mack's (1993) distribution-free chain-ladder, with log-normal quantiles."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.models.distribution import Distribution, LogNormal, Moments
from glnxl.models.forecast import Forecast, InSample
from glnxl.models.links import POWERS, Links
from glnxl.models.mack_tail import tail_variances
from glnxl.models.model import Model
from glnxl.models.sums import Sums
from glnxl.triangle import Triangle


@dataclass(frozen=True)
class Step:
    """One link, or a fitted tail, for the origins that still have it to come."""

    ahead: Ints  # the diagonals until each origin's ratio is seen; 1 is the next
    effects: Floats  # origins by sums: the change in each sum for one unit more in the ratio
    weights: Floats  # |C|^α, so that a ratio's variance is `variance` over its weight
    variance: float  # σ²
    factor_variance: float


class MackForecast(Forecast):
    """With e the change in a sum for one unit more in an origin's ratio of a link:

    process variance = Σ e² σ² / |C|^α,  estimation variance = Σ over links of Var(f) (Σ e)².

    For an origin and for the total these are Mack's formulas. Only a distribution needs σ².
    """

    def __init__(self, triangle: Triangle, model: Model) -> None:
        super().__init__(triangle, model)
        self.links = Links(triangle, model.average, model.highlow)
        self._square = self.links.projected

    @cached_property
    def means(self) -> Floats:
        return np.diff(self._square, axis=1, prepend=0)[self.triangle.future]

    def steps(self, sums: Sums) -> Iterator[Step]:
        """How each link bears on the sums, the last link first."""
        links, triangle = self.links, self.triangle
        origin, development = (index[sums.cell] for index in triangle.future_cells)
        order = np.argsort(development, kind="stable")
        edges = np.searchsorted(development[order], np.arange(triangle.shape[1] + 1))
        weights = np.abs(self._square) ** POWERS[links.average]
        ahead = triangle.future.cumsum(axis=1)
        if sums.tail:
            effects = sums.tail.weights.T * self._square[:, -1:]
            variances = tail_variances(links, sums.tail.factor)
            yield Step(ahead[:, -1] + 1, effects, weights[:, -1], *variances)
        later = np.zeros((triangle.shape[0], len(sums)))  # what a unit of amount goes on to add
        for link in reversed(range(len(links.factors))):
            (to_come,) = triangle.future[:, link + 1].nonzero()
            entries = order[edges[link + 1] : edges[link + 2]]
            place = origin[entries], sums.row[entries]
            later[place] += sums.weight[entries]
            yield Step(
                ahead[to_come, link + 1],
                later[to_come] * self._square[to_come, link, None],
                weights[to_come, link],
                links.variances[link],
                links.factor_variances[link],
            )
            later *= links.factors[link]
            later[place] -= sums.weight[entries]

    def distribution(self, sums: Sums) -> Distribution:
        process, estimation = np.zeros((2, len(sums)))
        for step in self.steps(sums):
            inverse = 1 / np.where(step.weights == 0, np.inf, step.weights)
            process += step.variance * (inverse @ step.effects**2)
            estimation += step.factor_variance * step.effects.sum(axis=0) ** 2
        moments = Moments.from_variances(sums.mean(self.means), process, estimation)
        return self.law(moments, sums)

    def law(self, moments: Moments, sums: Sums) -> Distribution:
        """The log-normal with these moments, above what is certain in the sums."""
        known = sums.known
        if sums.tail:  # a fitted tail on what is already paid is as uncertain as the rest
            known = known - (sums.tail.factor - 1) * sums.tail.weights @ self.triangle.latest
        if sums.departures:  # nor is a selection certain where it goes beyond the model's reserve
            known = known - sums.departures.excess
        return LogNormal(moments, known)

    def in_sample(self) -> InSample:
        return self.links.in_sample()

    def factors(self) -> Floats:
        return self.links.factors

    def notes(self) -> list[str]:
        return [
            f"Mack's chain-ladder on {int(self.links.usable.sum())} link ratios. Quantiles are "
            "log-normal, or normal for a reserve that is not positive."
        ]

    def warnings(self) -> list[str]:
        return self.links.warnings()
