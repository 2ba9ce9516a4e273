"""The reserve's run-off year by year, the capital that each year needs, and the risk margin."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.arguments import probability, single
from glnxl.analysis.table import Table, Value
from glnxl.arrays import Floats
from glnxl.capital import costs_of_capital, discount_factors, year_by_year
from glnxl.capital.updating import diagonals_ahead
from glnxl.errors import FitError
from glnxl.models import Distribution, Sums
from glnxl.triangle import Triangle

ONE_IN_200 = 0.995


def run_off(analysis: Analysis, p: object = None) -> Table:
    """A row for each future year. Amounts are valued at the year's start, and its cost today."""
    cell, years = single(p, "p"), _Years(analysis)
    level = ONE_IN_200 if cell is None else probability(cell)
    count = len(years.opening)

    def column(figures: Callable[[], Floats]) -> list[Value]:
        """The payments stand even where the model has no errors for them."""
        try:
            return list(figures().tolist())
        except FitError as reason:
            return [reason] * count

    return Table.of_columns(
        ("Year", np.arange(1.0, count + 1)),
        ("Opening reserve", years.opening),
        ("Payments", years.payments),
        ("SE", column(lambda: years.se)),
        ("Capital", column(lambda: years.capital(level))),
        ("Cost of capital", column(lambda: years.costs(level))),
    )


def risk_margin(analysis: Analysis) -> float:
    """The value today of the cost of holding each year's capital at 99.5%."""
    return float(_Years(analysis).costs(ONE_IN_200).sum())


@dataclass(frozen=True)
class _Years:
    """Each future year as it is expected today, valued at its own start."""

    analysis: Analysis

    @cached_property
    def opening(self) -> Floats:
        return self._outstanding.mean(self.analysis.means) / self._worth

    @property
    def payments(self) -> Floats:
        """As they will be paid: with inflation, and not discounted."""
        unpaid = self.analysis.changed(discount=(0.0,)).outstanding.mean(self.analysis.means)
        return -np.diff(unpaid, append=0)

    @property
    def se(self) -> Floats:
        return self._each_year(self._results.moments.se)

    def capital(self, p: float) -> Floats:
        """The loss in each year that is exceeded with chance 1 - p, or the user's own."""
        given = self.analysis.options.capital.capital
        if given is None:
            losses = self._results.quantile(np.array([p])).ravel() - self._results.moments.mean
            return self._each_year(losses).clip(0)
        if self.opening[0] <= 0:
            raise FitError(
                "The option capital runs off with the reserve, which is not above zero. Remove it."
            )
        run_off: Floats = given * self.opening.clip(0) / self.opening[0]
        return run_off

    def costs(self, p: float) -> Floats:
        options = self.analysis.options
        return costs_of_capital(self.capital(p), options.what_if.discount, options.capital)

    @cached_property
    def _outstanding(self) -> Sums:
        return self.analysis.outstanding

    @cached_property
    def _worth(self) -> Floats:
        return discount_factors(self.analysis.options.what_if.discount, len(self._outstanding) - 1)

    @cached_property
    def _results(self) -> Distribution:
        """Of the years in which the triangle, or Mack's tail after it, has something to show."""
        whole = self.analysis.whole
        last = int(whole.calendar.max()) - whole.valuation + 1
        year = whole.periods_per_year
        ends = list(range(year, last + year, year))[: len(self._outstanding)]
        sums = self._outstanding.between(0, len(ends))
        if self.analysis.part_period:
            sums = _with_whole_loadings(sums, whole, ends, self.analysis.means)
        if total := sums.departures:
            # A selection's own error shows year by year, as that of the origin it is taken from.
            # The gap to the model is one shock, which counts in full in the first year.
            yearly = total.at(np.zeros(len(ends), dtype=np.intp))
            gap = np.where(np.arange(len(ends)) == 0, total.gap, 0.0)
            sums = replace(sums, departures=replace(total, gap=gap, unscaled=yearly.unscaled))
        forecast = self.analysis.forecast
        return self.analysis.around_selection(lambda s: year_by_year(forecast, s, ends), sums)

    def _each_year(self, todays_values: Floats) -> Floats:
        return np.pad(todays_values, (0, len(self._worth) - len(todays_values))) / self._worth


def _with_whole_loadings(
    outstanding: Sums, whole: Triangle, ends: list[int], means: Floats
) -> Sums:
    """The same means, with the total's weights on every cell that a year has yet to show.

    The rest of a part period takes its error from the cells after it, which show later than it is
    paid. Without this, that share of the error would fall in no year.
    """
    total, starts = outstanding.between(0, 1), np.array([0, *ends[:-1]])
    row, entry = np.nonzero(diagonals_ahead(whole)[total.cell] > starts[:, None])
    moved = replace(outstanding, row=row, cell=total.cell[entry], weight=total.weight[entry])
    return replace(moved, known=moved.known + outstanding.mean(means) - moved.mean(means))
