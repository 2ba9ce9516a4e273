"""Each origin's place on a pattern, its chain-ladder ultimate, and when the rest is paid."""

from functools import cached_property

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.methods.pattern import Pattern
from glnxl.models.forecast import quotient
from glnxl.triangle import Triangle

# Where payments and recoveries to come net to less than this share of their gross amount,
# scaling the pattern would blow both up.
LEAST_NET_SHARE = 0.5
# With less than this share of the ultimate to come, a pattern is no guide to a large reserve.
LEAST_TO_COME = 1e-4


class Projection:
    """A triangle as it stands, on its pattern.

    `passed` is the share of each origin's latest period's development that has taken place: less
    than 1 only in a part period, when the pattern's own triangle has that period completed.
    `overshoot` is what the rest of that period takes back, as a share of the amount at its end.
    """

    def __init__(
        self,
        pattern: Pattern,
        triangle: Triangle | None = None,
        passed: Floats | None = None,
        overshoot: Floats | float = 0.0,
    ) -> None:
        self.pattern = pattern
        self.triangle = triangle or pattern.triangle
        self.age = (~self.triangle.future).sum(axis=1) - 1
        self._reached: Floats | float = 1.0  # the share of the amount at the end of the period
        if passed is not None and ((passed < 1).any() or np.any(overshoot)):
            rest = np.where(passed < 1, (1 - passed) * pattern.earlier_shares[self.age], 0)
            self._reached = passed + rest + overshoot * pattern.share_of_falls

    @cached_property
    def current(self) -> Floats:
        """Each origin's amount now, missing cells estimated. NaN for one with no amount at all."""
        pattern = self.pattern
        cumulative = pattern.links.cumulative
        current: Floats = cumulative[np.arange(len(self.age)), self.age]
        if pattern.triangle is not self.triangle and self.triangle.elapsed < 1:
            current -= pattern.triangle.latest - self.triangle.latest
        for origin in np.isnan(current).nonzero()[0].tolist():
            if len(known := np.flatnonzero(~np.isnan(cumulative[origin]))):
                since = pattern.factors[known[-1] : self.age[origin]].prod()
                reached = np.broadcast_to(self._reached, current.shape)[origin]
                current[origin] = cumulative[origin, known[-1]] * since * reached
            elif not self.triangle.future[origin, -1]:
                current[origin] = 0
        return current

    @cached_property
    def base(self) -> Floats:
        """What the development to come is added to, to make an ultimate.

        A missing payment is past, so as in every model it is in neither the latest amount nor the
        reserve. A missing incurred amount is part of the ultimate, so its estimate counts.
        """
        if self.pattern.role == "paid":
            return self.triangle.latest
        return np.where(np.isnan(self.current), 0.0, self.current)

    @cached_property
    def developed(self) -> Floats:
        """Each origin's share of its ultimate so far. NaN where the factors give no such share."""
        developed: Floats = self.pattern.developed[self.age] * self._reached
        developed[developed < 0] = np.nan
        return developed

    @cached_property
    def ultimates(self) -> Floats:
        """By the chain-ladder."""
        to_come = self.pattern.to_ultimate[self.age] / self._reached - 1
        ultimates: Floats = self.base + self.current * to_come
        return ultimates

    def payments(self, unpaid: Floats) -> Floats:
        """These amounts spread over the periods to come: origins by periods, with the tail's.

        An origin whose pattern has next to nothing to come pays in its next period, which may add a
        column.
        """
        developed, rows = self.pattern.developed, np.arange(len(self.age))
        later = np.arange(len(developed) + 1) > self.age[:, None]  # with a column to spare
        shares = np.concatenate([developed[:1], developed[1:] - developed[:-1], [0.0]])
        ahead = np.where(later, shares, 0.0)
        ahead[rows, self.age] = developed[self.age] * (1 - self._reached)
        own: Floats | float = 0.0
        if not shares.min() >= 0:
            # With recoveries, the chain-ladder's own payments stand and only the rest is spread.
            ahead, own = np.nan_to_num(ahead), self._chain_ladder_payments(later)
            cancels = np.abs(ahead.sum(axis=1)) < LEAST_NET_SHARE * np.abs(ahead).sum(axis=1)
            ahead[cancels] = np.abs(ahead[cancels])
            unpaid = unpaid - own.sum(axis=1)
        net = ahead.sum(axis=1)
        size = np.abs(np.nan_to_num(self.current)) + np.abs(unpaid)
        room = np.abs(net) / LEAST_TO_COME * size
        on_pattern = np.clip(unpaid, -room, room)
        payments: Floats = own + ahead * quotient(on_pattern, net)[:, None]
        payments[rows, self.age + 1] += unpaid - on_pattern
        return payments if payments[:, -1].any() else payments[:, :-1]

    def _chain_ladder_payments(self, later: Mask) -> Floats:
        growth = np.where(later, np.append(self.pattern.growth, 1), 1.0)
        growth[np.arange(len(self.age)), self.age] = 1 / self._reached
        added = np.diff(growth.cumprod(axis=1), axis=1, prepend=1)
        payments: Floats = np.nan_to_num(self.current)[:, None] * added
        return payments
