"""Recoveries that take an origin's cumulative amount below zero, set aside as one-off events.

A rate per unit paid has no meaning across such a link. Left in, it turns the rates and the pace
negative, and the recovery is forecast to happen again to every younger origin.
"""

from dataclasses import replace

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.models.calibrated.sizes import nearness
from glnxl.models.forecast import quotient
from glnxl.models.links import Links
from glnxl.triangle import Triangle

# Each rule comes in gradually, so that no figure jumps as an amount passes a limit.
FULL_DEPTH = 0.05  # of an origin's size: this far below zero, its recoveries are wholly set aside
FULL_FALL = 0.1  # of an origin's size: a smaller fall is set aside in proportion
SLIGHT, MATERIAL = 0.01, 0.02  # of all payments: the model bears slight reversals as they are
FULL_REBOUND = 0.5  # of a recovery: an excess payment this large is wholly its repayment
PRIOR_VOLUME = 1e-3  # of a link's volume: the weight of a guess, for a link with no sound ratio


class Reversals:
    """`links` are those to fit: an ordinary payment stands in for each such recovery, and for any
    later payment that undoes it. `origins` marks those restated, and `sign` is that of a payment.
    """

    def __init__(self, links: Links) -> None:
        triangle = links.triangle
        self.links, self.sign = links, _sign_of_payments(links)
        amounts = self.sign * links.projected * ~triangle.future
        added = np.diff(amounts, axis=1, prepend=0) * ~triangle.future
        known = ~np.isnan(links.cumulative)
        sizes = np.maximum(amounts.max(axis=1), added[:, 0].clip(0).mean())
        depth = quotient(-(amounts * known).min(axis=1), FULL_DEPTH * sizes, 1.0).clip(0, 1)
        depth *= (amounts < 0).any(axis=1)
        falls = (-added).clip(0)
        share = quotient(depth @ falls.sum(axis=1), added.clip(0).sum())
        weights = depth * np.interp(share, [SLIGHT, MATERIAL], [0, 1])
        self.origins: Mask = weights > 0
        self._added_back = np.zeros(triangle.shape)  # cumulative, with the sign of the triangle
        if self.origins.any():
            aside = quotient(falls, FULL_FALL * sizes[:, None], 1.0).clip(0, 1) * (falls > 0)
            self._added_back = self.sign * _added_back(links, added, weights[:, None] * aside)
            self.links = Links(self.restated(triangle), complete=not links.unknown.any())

    def restated(self, triangle: Triangle) -> Triangle:
        """Paid or incurred amounts with the same added back, which leaves the case reserves."""
        return replace(
            triangle,
            increments=triangle.increments + np.diff(self._added_back, axis=1, prepend=0),
            cumulative=triangle.cumulative + self._added_back,
            restated=self.origins
            if triangle.restated is None
            else self.origins | triangle.restated,
        )


def _sign_of_payments(links: Links) -> float:
    """That of the total to date, unless most first amounts and most movements have the other."""
    sign = -1.0 if links.latest.sum() < 0 else 1.0
    moves = sign * np.sign(np.nan_to_num(np.diff(links.cumulative, axis=1, prepend=0)))
    firsts = moves[np.arange(len(moves)), (moves != 0).argmax(axis=1)]
    return -sign if firsts.sum() < 0 and moves.sum() < 0 else sign


def _added_back(links: Links, added: Floats, aside: Floats) -> Floats:
    """What restates each cumulative amount. `aside` is the share of each cell that is set aside."""
    triangle = links.triangle
    sound = (1 - np.maximum.accumulate(aside, axis=1)) * triangle.used
    near = nearness(triangle.starts / triangle.periods_per_year)
    first = added[:, 0].clip(0)
    ordinary = quotient(near @ first, near @ (1 - aside[:, 0]))
    # A short cell pays for part of a period; the first does so on only part of the accidents too.
    length = np.where(triangle.calendar == triangle.valuation, triangle.elapsed, 1.0)
    back = np.zeros(added.shape)
    back[:, 0] = aside[:, 0] * (ordinary * length[:, 0] ** 2 - added[:, 0])
    so_far, rate = added[:, 0] + back[:, 0], 0.0
    for age in range(1, added.shape[1]):
        is_past, held = ~triangle.future[:, age], back[:, age - 1]
        base = so_far.clip(0) * is_past * length[:, age]
        paid, weights = added[:, age], sound[:, age]
        prior = PRIOR_VOLUME * base.sum()
        # The guess is half the rate before, since development dies away.
        rate = max(float(quotient(weights @ paid + prior * rate / 2, weights @ base + prior)), 0)
        excess = paid - rate * base
        repaid = excess.clip(0, held) * quotient(excess, FULL_REBOUND * held).clip(0, 1)
        back[:, age] = held - aside[:, age] * excess - repaid
        so_far = so_far + paid + back[:, age] - held
    return back
