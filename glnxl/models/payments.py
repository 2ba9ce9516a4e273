"""Which future payments are asked for, and what inflation and discounting make of them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.errors import InputError
from glnxl.models.schedule import Schedule, model_schedule
from glnxl.models.sums import Departures, FittedTail, Sums, add_up
from glnxl.triangle import Triangle

By = Literal["origin", "calendar", "development"]
Unearned = Literal["include", "exclude"]


@dataclass(frozen=True)
class WhatIf:
    """The options that change the future payments without changing the fit."""

    tail: float = 1.0
    inflation: float = 0.0
    discount: tuple[float, ...] = (0.0,)  # spot rates for years 1, 2, …; the last one goes on
    unearned: Unearned | None = None  # None includes it, with a warning
    tail_years: float | None = None  # None pays a typed tail in one development period

    def tail_shares(self, triangle: Triangle) -> Floats:
        """What the tail pays in each period after the triangle, per unit paid up to then."""
        return typed_tail_shares(self.tail, self.tail_years, triangle.periods_per_year)

    def value(self, years: Floats) -> Floats:
        """The value now of one unit, at today's prices, that is paid so many years ahead."""
        term = (np.ceil(years.round(9)).astype(int) - 1).clip(0, len(self.discount) - 1)
        worth: Floats = ((1 + self.inflation) / (1 + np.array(self.discount)[term])) ** years
        return worth


def typed_tail_shares(tail: float, years: float | None, periods_per_year: int) -> Floats:
    """A tail factor's excess over 1, spread evenly over so many years, or else one period."""
    if tail == 1:
        return np.zeros(0)
    periods = max(round((years or 0) * periods_per_year, 9), 1)
    ends = np.minimum(np.arange(np.ceil(periods) + 1), periods)
    shares: Floats = (tail - 1) * np.diff(ends) / periods
    return shares


class Payments:
    """The payments of a Schedule, valued and added up. By default it is the model's own.

    Payments fall in the middle of their period, counted from the valuation date. The rest of a
    part period is the first. A tail payment whose period has gone by falls in the first too.
    """

    def __init__(
        self, triangle: Triangle, what_if: WhatIf, schedule: Schedule | None = None
    ) -> None:
        self.triangle, self.what_if = triangle, what_if
        self.schedule = schedule = schedule or model_schedule(
            triangle, what_if.tail_shares(triangle)
        )
        self.origin = schedule.origin
        self.cells = len(triangle.future_cells[0])
        developments = len(triangle.developments)
        self.development = np.minimum(schedule.development, developments)  # the tail is one
        self.has_tail = bool(len(self.origin) > self.cells and self.development[-1] == developments)

    @cached_property
    def ahead(self) -> Ints:
        """The calendar period of each payment; 1 is the next, or the rest of a part period."""
        triangle = self.triangle
        calendar = triangle.starts[self.origin] + self.schedule.development
        ahead: Ints = np.maximum(calendar - triangle.valuation + (triangle.elapsed < 1), 1)
        return ahead

    @cached_property
    def years(self) -> Floats:
        """The time from the valuation date to each payment."""
        gone = self.triangle.elapsed % 1
        middles = np.where(self.ahead == 1, (1 - gone) / 2, self.ahead - 0.5 - gone)
        return middles / self.triangle.periods_per_year

    @cached_property
    def values(self) -> Floats:
        """The value now of one unit of each payment."""
        if self.what_if.inflation == 0 and self.what_if.discount == (0,):
            return np.ones(len(self.origin))
        return self.what_if.value(self.years)

    def key(self, by: By) -> Ints:
        """Each payment's origin, development period or number of periods ahead."""
        if by == "calendar":
            return self.ahead
        return self.origin if by == "origin" else self.development

    def keys(self, by: By) -> Ints:
        """Every origin, development period or number of periods ahead that a table shows."""
        origins, developments = self.triangle.shape
        if by == "calendar":
            return np.arange(1, self.ahead.max(initial=0) + 1)
        return np.arange(origins if by == "origin" else developments + self.has_tail)

    def with_total(self, by: By) -> Sums:
        """One sum for each of `keys`, and then the total."""
        return Sums.stack([self.by(by, self.keys(by)), self.total()])

    def total(self) -> Sums:
        """One sum, of every payment."""
        return self._one_sum(self.values)

    def by(self, by: By, keys: Ints) -> Sums:
        """One sum for each of these distinct keys."""
        own = self.key(by)
        group = np.full(max(own.max(initial=0), keys.max(initial=0)) + 1, -1)
        group[keys] = np.arange(len(keys))
        return self.grouped(group[own], len(keys), self.values)

    def outstanding(self, early: Floats | None = None) -> Sums:
        """Sum t has all that is paid more than t years from now. The first is the total.

        After a part period each year ends within a period. `early` has the share of each
        development period that is paid by then. A tail's periods are shared out by time.
        """
        triangle, late = self.triangle, np.ones(len(self.origin))
        if early is not None:
            late = 1 - np.append(early, triangle.elapsed)[self.development]
        last = self.ahead.max(initial=0) - triangle.elapsed % 1
        years = np.arange(0, max(last, 1), triangle.periods_per_year)
        shares = (np.where((self.ahead == t + 1) & (t > 0), late, self.ahead > t) for t in years)
        return Sums.stack([self._one_sum(self.values * share) for share in shares])

    def weighted(self, weights: Floats) -> Sums:
        """One sum, with a weight for each payment."""
        if self.has_tail:
            raise InputError(
                "A range of weights has no cell for payments after the last development period. "
                "They come from a tail, or from a reserve on an origin that has reached that "
                'period. Ask for parts by label instead, such as "development tail".'
            )
        return self._one_sum(weights * self.values)

    def expected(self, means: Floats) -> Floats:
        """Each payment before inflation and discounting, given the means of the future cells."""
        totals = add_up(self.origin[: self.cells], means, len(self.triangle.origins))
        carried = np.concatenate([means, totals[self.origin[self.cells :]]])
        return self.schedule.known + self.schedule.loading * carried

    def amounts(self, means: Floats) -> Floats:
        """The value now of each payment, given the means of the future cells."""
        return self.expected(means) * self.values

    def grouped(self, group: Ints, count: int, values: Floats) -> Sums:
        """One sum for each group of payments, at these values. A payment of group -1 is in none."""
        cells, origins = self.cells, len(self.triangle.origins)
        weights, is_in = values * self.schedule.loading, group >= 0
        known = add_up(group[is_in], (values * self.schedule.known)[is_in], count)
        direct = Sums.of_groups(group[:cells], count, weights[:cells])
        tail = self._fitted_tail(group, count, weights)
        departures = self._departures(group, count, values)
        if not is_in[cells:].any():
            return replace(direct, known=known, tail=tail, departures=departures)
        # A payment with no cell of its own puts its weight on every future cell of its origin.
        pairs = (group * origins + self.origin)[cells:][is_in[cells:]]
        shared = add_up(pairs, weights[cells:][is_in[cells:]], count * origins)
        (pairs,) = np.nonzero(shared)
        counts = self.triangle.future.sum(axis=1)
        lengths, ends = counts[pairs % origins], counts.cumsum()[pairs % origins]
        cell = np.arange(lengths.sum()) + np.repeat(ends - lengths.cumsum(), lengths)
        rows = np.concatenate([direct.row, np.repeat(pairs // origins, lengths)])
        places, entry = np.unique(
            rows * cells + np.concatenate([direct.cell, cell]), return_inverse=True
        )
        weight = np.concatenate([direct.weight, np.repeat(shared[pairs], lengths)])
        row, cell = np.divmod(places, max(cells, 1))
        return Sums(row, cell, add_up(entry, weight, len(places)), known, cells, tail, departures)

    def _one_sum(self, values: Floats) -> Sums:
        cells, weights = self.cells, values * self.schedule.loading
        group, tail = np.zeros(len(weights), dtype=np.intp), None
        if len(weights) > cells:
            tail = self._fitted_tail(group, 1, weights)
            shared = add_up(self.origin[cells:], weights[cells:], len(self.triangle.origins))
            weights = weights[:cells] + shared[self.origin[:cells]]
        known = np.array([values @ self.schedule.known])
        departures = self._departures(group, 1, values)
        return Sums(group[:cells], np.arange(cells), weights, known, cells, tail, departures)

    def _departures(self, group: Ints, count: int, values: Floats) -> Departures | None:
        if (each := self.schedule.departures) is None:
            return None
        origins, is_in = len(self.triangle.origins), group >= 0
        places = (group * origins + self.origin)[is_in]
        gap, excess, unscaled = (
            add_up(places, (values * amounts)[is_in], count * origins).reshape(count, origins)
            for amounts in (each.gap, each.excess, each.unscaled)
        )
        return Departures(gap.sum(axis=1), excess.sum(axis=1), unscaled)

    def _fitted_tail(self, group: Ints, count: int, weights: Floats) -> FittedTail | None:
        if (factor := self.schedule.fitted_tail) is None or factor == 1:
            return None
        origins, developments = self.triangle.shape
        in_tail = (self.development == developments) & (group >= 0)
        units = add_up((group * origins + self.origin)[in_tail], weights[in_tail], count * origins)
        return FittedTail(factor, units.reshape(count, origins) / (factor - 1))
