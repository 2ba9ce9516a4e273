"""What each link adds to an origin, and how noisy that is, at the triangle's average pace."""

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.errors import FitError
from glnxl.models.calibrated.constants import FURTHEST_PULL, POOLED_DF, STIFFNESS
from glnxl.models.calibrated.inputs import Inputs
from glnxl.models.calibrated.sizes import LEAST_LEFT, share_developed, sizes_by_neighbours
from glnxl.models.forecast import quotient
from glnxl.models.links import Links

TINY = 1e-9  # of the largest amount: keeps an exact or an idle triangle from dividing by zero
HARDLY_BEGUN = 0.05  # of what an origin goes on to pay


class Development:
    """Link j adds base × rate[j] to an origin, with variance base × variance[j].

    An origin's base is its cumulative amount plus a cushion. Without the cushion this is the
    chain-ladder. With it, it is the Poisson-gamma credibility blend of the origin's own payments
    and its neighbours' size, so a first payment of 1, 0 or -5 does not decide a reserve.

    Amounts are in `unit`s, and the unit is negative for a triangle of recoveries.
    """

    def __init__(self, inputs: Inputs) -> None:
        self.links = links = inputs.links
        self.triangle = triangle = links.triangle
        largest = float(np.abs(links.projected[~triangle.future]).max()) or 1.0
        self.unit = inputs.reversals.sign * largest
        self.chain_ladder = np.diff(links.projected, axis=1, prepend=0)[triangle.future]
        self.active = _active(links) | inputs.written
        self.usable: Mask = links.usable & self.active[:, None]
        self.freedom = np.maximum(self.usable.sum(axis=0) - 1, 0)
        if not self.freedom.any():
            raise FitError(
                "No degrees of freedom are left for the variance: no development period has link "
                "ratios from two origins with business. Use a larger triangle, or leave fewer "
                "cells out."
            )
        self.added = (links.after - links.before) / self.unit
        # An origin whose amounts have reversed still has a size, or its rates would be absurd.
        amounts = links.projected / self.unit
        amounts = np.maximum(amounts, LEAST_LEFT * np.maximum.accumulate(np.abs(amounts), axis=1))
        before = amounts[:, :-1] * self.usable
        latest = amounts[np.arange(len(amounts)), (~triangle.future).sum(axis=1) - 1]
        self.share = share_developed(triangle, before, self.added) * self.active
        size, self.on_premium = sizes_by_neighbours(triangle, latest, self.share, inputs.premium)
        cushion, prior_share = self._cushion(before, latest, np.maximum(size, TINY))
        self.latest = (latest + cushion) * self.active
        self.expected_to_date = self.latest * quotient(self.share, self.share + prior_share)
        self.leaning = quotient(cushion, latest + cushion)  # each origin's weight on the others
        self.base = (before + cushion[:, None]) * self.usable
        self.volume = self.base.sum(axis=0)
        self.observed = quotient(self.added.sum(axis=0), self.volume)
        self.deviations = self.added - self.observed * self.base
        self.rate, self.rate_variance, self.variance = self._pooled()

    def _cushion(self, before: Floats, latest: Floats, size: Floats) -> tuple[Floats, Floats]:
        """Large where payments are lumpy and the origins are alike in size. With it, the share of
        an origin's development that it counts for."""
        expected, dispersion = size * self.share, self._dispersion(before)
        unlikeness = np.sum((latest - expected) ** 2) / np.sum(expected**2 + TINY**2)
        weight = np.clip(dispersion / (size[self.active].mean() * unlikeness + TINY), 1e-4, 1)

        # An origin that has clearly grown or shrunk must not be pulled back to the others.
        # The root of an over-dispersed Poisson amount has a standard deviation of √dispersion / 2.
        reach = FURTHEST_PULL * np.sqrt(dispersion) / 2
        credible = np.clip(np.sqrt(expected), np.sqrt(latest) - reach, np.sqrt(latest) + reach) ** 2
        # A payment out of next to nothing shows how large a claim is; the dispersion may miss it.
        from_nothing = (self.added**2 * (np.abs(self.added) > 100 * before)).max(axis=0).sum()
        least = LEAST_LEFT * from_nothing / (np.abs(self.added).sum() + TINY)
        cushion: Floats = np.maximum(weight * size * quotient(credible, expected, 1.0), least)
        return cushion, np.maximum(weight, least / size)

    def _dispersion(self, base: Floats) -> float:
        """Variance over mean of a payment, from totals, which no tiny base can upset."""
        volume, gross = base.sum(axis=0), np.abs(self.added).sum(axis=0)
        errors = self.added - self.added.sum(axis=0) * quotient(base, volume)
        squares = (errors**2).sum(axis=0) * quotient(volume, volume + gross)
        return float(squares.sum() / (gross @ (self.freedom / (self.freedom + 1)) + TINY) + TINY)

    def _pooled(self) -> tuple[Floats, Floats, Floats]:
        """Rates, their variances and the links' variances, each drawn towards a smooth curve."""
        gross = np.abs(self.added).sum(axis=0)
        activity = _smooth(
            quotient(gross, self.volume),
            self.volume / self._dispersion(self.base),
            self.triangle.periods_per_year,
        )
        shape = activity * (1 + activity)  # how a Poisson link's variance depends on its rate
        squares = quotient(self.deviations**2, self.base).sum(axis=0)
        dispersion = quotient(squares, shape).sum() / self.freedom.sum()
        variance = (squares + POOLED_DF * dispersion * shape) / (self.freedom + POOLED_DF)

        # Before its own link ratios are seen, a rate is the curve's, give or take as much again.
        prior = activity * self.added.sum() / (gross.sum() + TINY)
        sampling = quotient(variance, self.volume)
        trust = quotient(activity**2, activity**2 + sampling)
        return trust * self.observed + (1 - trust) * prior, trust * sampling, variance


def _active(links: Links) -> Mask:
    """The origins with business. One that has paid nothing has none, unless another origin had
    hardly begun at its age and the origin before it has business."""
    past = ~links.triangle.future
    sizes = np.abs(links.projected) * past
    begun = sizes > HARDLY_BEGUN * sizes.max(axis=1, keepdims=True)
    active: Mask = begun.any(axis=1)
    could_begin = past.sum(axis=1) <= begun.argmax(axis=1).max()
    for origin in np.flatnonzero(could_begin[1:]) + 1:
        active[origin] |= active[origin - 1]
    return active


def _smooth(rates: Floats, weights: Floats, periods_per_year: int) -> Floats:
    """A positive curve through rates that may be zero: penalised quasi-Poisson, by Newton."""
    if not rates.any():
        return rates
    bends = np.diff(np.eye(len(rates)), 2, axis=0)
    penalty = STIFFNESS * periods_per_year**3 * bends.T @ bends  # ∫ (second derivative)² d years
    logs = np.log(rates + 0.05 * rates.mean())
    for _ in range(15):
        curve = np.exp(logs)
        curvature = penalty + np.diag(weights * curve + 1e-6)
        logs += np.linalg.solve(curvature, weights * (rates - curve) - penalty @ logs)
        logs = np.minimum(logs, np.log(rates.max()) + 1)
    smoothed: Floats = np.exp(np.maximum(logs, -100))
    return smoothed
