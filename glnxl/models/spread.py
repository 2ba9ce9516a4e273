"""The range around a selected reserve s, from the model's range around its own reserve m.

Each origin's spread is the model's times |s / m|, up to LARGEST_SCALE. The rest of |s| takes an
independent error, in the proportion of the nearest origin that has one. `spread=widened` adds one
shock to all origins, whose standard deviation in any sum is that sum's s - m.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.models.distribution import Distribution
from glnxl.models.forecast import Forecast, quotient
from glnxl.models.simulation import added_errors
from glnxl.models.sums import Departures, Sums

LARGEST_SCALE = 3.0
# As the model's reserve falls below this share of the largest origin, s / m loses its meaning.
NEGLIGIBLE = 1e-6
# It also loses it where payments and recoveries net to under this share of their sizes.
CANCELLING = 0.1
# An origin stands in for at most this many times its own standard error, so that one whose error
# is vanishing hands over to the next by degrees.
REACH = 100.0
ROUNDING = 1e-12  # of the largest origin


@dataclass(frozen=True, eq=False)
class Scaling:
    """Each origin's scale k. The other two arrays are shares of its selected reserve s."""

    scales: Floats
    excess: Floats  # s - k m
    unscaled: Floats  # |s| - k |m|

    @classmethod
    def of(cls, selection: Floats, own: Floats, size: float) -> "Scaling":
        """From the two sets of payments, origins by periods. `size` is the largest origin's amount.

        Where s / m loses its meaning, one amount is added to both, which draws the scale to 1.
        """
        cancelled = [
            CANCELLING * np.abs(x).sum(axis=1) - np.abs(x.sum(axis=1)) for x in (selection, own)
        ]
        selected, model = selection.sum(axis=1), own.sum(axis=1)
        padding = np.max([NEGLIGIBLE * size - np.abs(model), *cancelled], axis=0).clip(0)
        wanted, modelled = np.abs(selected) + padding, np.abs(model) + padding
        scales = np.minimum(quotient(wanted, modelled, 1.0), LARGEST_SCALE)
        excess = selected - scales * model
        excess[np.abs(excess) <= ROUNDING * size] = 0
        unscaled = np.maximum(wanted - LARGEST_SCALE * modelled, 0)
        return cls(scales, quotient(excess, selected), quotient(unscaled, np.abs(selected)))

    def departures(self, payments: Floats, gaps: Floats | None) -> Departures | None:
        """Of the selected `payments`, origins by periods. None if there is nothing to add."""
        if gaps is None and not self.excess.any():
            return None
        # Payments and recoveries that cancel must not each take a large error.
        sizes = np.abs(payments)
        reserves = quotient(sizes, sizes.sum(axis=1)[:, None]) * payments.sum(axis=1)[:, None]
        return Departures(
            np.zeros(payments.shape) if gaps is None else gaps,
            reserves * self.excess[:, None],
            reserves * self.unscaled[:, None],
        )


@dataclass(frozen=True, eq=False)
class Spread:
    """Adds a selection's own errors to the model's. Each array has a value for each origin."""

    forecast: Forecast
    reserves: Floats  # the model's
    loadings: Floats  # of the model's future cells in those reserves
    unscaled: Floats  # the part of the selected reserve that scaling leaves out

    def distribution(self, of: Callable[[Sums], Distribution], sums: Sums) -> Distribution:
        """The distribution that `of` gives the sums, with their departures added."""
        assert sums.departures is not None
        own = self._own_errors(sums)
        return of(sums).plus(None if own is None else of(own), sums.departures.gap)

    def simulate(self, of: Callable[[Sums, int], Floats], sums: Sums, draws: int) -> Floats:
        """The same as joint draws, a row for each sum."""
        assert sums.departures is not None
        own = self._own_errors(sums)
        errors = None if own is None else of(own, draws + draws % 2)
        seed = self.forecast.model.seed
        return of(sums, draws) + added_errors(errors, sums.departures.gap, seed, draws)

    def without_error(self) -> Mask:
        """The origins whose unscaled amount has no other origin to take its proportion from."""
        is_unscaled: Mask = self.unscaled != 0
        return is_unscaled & ~self._stand_ins.any(axis=1) if is_unscaled.any() else is_unscaled

    def _own_errors(self, sums: Sums) -> Sums | None:
        """Sums with a mean of zero, whose errors are those of the unscaled amounts."""
        assert sums.departures is not None
        if not sums.departures.unscaled.any():
            return None
        by_origin = sums.departures.unscaled @ self._stand_ins * self.loadings
        origin = self.forecast.triangle.future_cells[0]
        cells = np.flatnonzero(np.abs(by_origin).sum(axis=0)[origin])
        row, place = np.nonzero(weights := by_origin[:, origin[cells]])
        own = Sums(row, cells[place], weights[row, place], np.zeros(len(sums)), sums.cells)
        return replace(own, known=-own.mean(self.forecast.means))

    @cached_property
    def _stand_ins(self) -> Floats:
        """Origins by origins: the multiple of the second's error that a unit of the first takes.

        No error is taken to exceed its reserve, since their ratio has no bound near a zero reserve.
        """
        count, origin = len(self.reserves), self.forecast.triangle.future_cells[0]
        origins = Sums.of_groups(origin, count, self.loadings[origin])
        se = self.forecast.distribution(origins).moments.se
        shares = np.zeros((count, count))
        for place in np.flatnonzero(self.unscaled).tolist():
            # Of two that are equally near, the later has more to pay and the steadier proportion.
            nearest = np.lexsort((-np.arange(count), np.abs(np.arange(count) - place)))[1:]
            covered = np.minimum(REACH * se[nearest].cumsum(), abs(self.unscaled[place]))
            shares[place, nearest] = quotient(np.diff(covered, prepend=0), covered[-1:])
        return quotient(shares, np.maximum(np.abs(self.reserves), se))
