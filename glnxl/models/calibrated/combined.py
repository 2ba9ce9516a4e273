"""Payments forecast from paid and from incurred, each weighed by its record on this book."""

from collections.abc import Iterator

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.models.calibrated import source_remarks
from glnxl.models.calibrated.constants import GAP_SHARE, Widths
from glnxl.models.calibrated.development import TINY, Development
from glnxl.models.calibrated.forecast import CalibratedForecast
from glnxl.models.calibrated.inputs import Inputs
from glnxl.models.calibrated.one_year import Restrained
from glnxl.models.calibrated.outstanding import Outstanding
from glnxl.models.calibrated.reliance import Reliance, reliance
from glnxl.models.calibrated.run_off import RunOff, expected_outstanding
from glnxl.models.calibrated.sizes import with_stand_in
from glnxl.models.model import Model
from glnxl.models.simulation import Drawer, DrawnForecast
from glnxl.models.sums import Sums, add_up
from glnxl.triangle import Triangle


class CombinedForecast(CalibratedForecast):
    """Each future payment is a weighted mean of its forecasts from paid and from incurred.

    Both foretell the same payment, so a draw gives both the same luck, and the mean of the two
    is not made to look safer than either.
    """

    def __init__(self, triangle: Triangle, model: Model, widths: Widths, inputs: Inputs) -> None:
        super().__init__(triangle, model, widths, inputs)
        self.outstanding = outstanding = Outstanding(self.development, inputs)
        origin, link = triangle.future_cells[0], self.projection.link
        by_paid = self.projection.means
        by_incurred = expected_outstanding(outstanding) * outstanding.payout[link]

        # Case reserves have a head start only while they are set as they always were.
        odds = 1.0 if outstanding.change else widths.incurred_odds
        odds *= _lead_of_incurred(self.development, outstanding)
        self._record = odds / (1 + odds)
        # Incurred has no record at an age where it has no link ratio.
        untried = np.abs(by_paid) @ (outstanding.usable.sum(axis=0)[link] == 0)
        weight = self._record * (1 - untried / (np.abs(by_paid).sum() + TINY))
        self.weights: Floats = weight * (inputs.latest_case >= 0)  # of incurred, by origin
        self._weight = self.weights[origin]
        self._from = ((1 - self._weight) * by_paid, self._weight * by_incurred)

        totals = np.array([by_paid, by_incurred]) @ (self._weight > 0)
        gap = np.ptp(totals) / (np.abs(totals).mean() + TINY)
        adequacy_sd = float(np.hypot(widths.adequacy_sd, GAP_SHARE * gap))
        self._run_off = RunOff(outstanding, adequacy_sd, widths.rate_widening)

    @property
    def means(self) -> Floats:
        means: Floats = np.add(*self._from) * self.development.unit
        return means

    def expected_cost(self, ultimates: Floats) -> Floats:
        """From incurred, it is what should have been reported by now and what is still to be, less
        what stays unpaid at the end of the triangle. The two sources keep their weights."""
        outstanding, unit = self.outstanding, self.development.unit
        assert self.inputs.incurred is not None
        to_date = with_stand_in(self.inputs.incurred, outstanding.share * outstanding.size * unit)
        to_come = outstanding.latest - outstanding.case - outstanding.unpaid_at_end
        by_incurred = to_date + to_come * unit
        by_paid = super().expected_cost(ultimates)
        cost: Floats = (1 - self.weights) * by_paid + self.weights * by_incurred
        return cost

    def draw_cells(self, random: np.random.Generator, size: int) -> tuple[Floats, Floats]:
        chance = self._chance(random, size)
        return self._blend(self._from_paid(chance), self._run_off.draw(chance, random, None))

    def drawer(self, sums: Sums) -> Drawer:
        return DrawnForecast.drawer(self, sums)  # the short cut knows nothing of incurred

    def _view(self, revise: Restrained, diagonals: int) -> Drawer:
        def draw(random: np.random.Generator, size: int) -> tuple[Floats, Floats]:
            chance = self._chance(random, size)
            expected, paid = self._from_paid(chance)
            by_incurred = self._run_off.draw(chance, random, diagonals)
            return self._blend((revise(expected), revise(paid)), by_incurred)

        return draw

    def _blend(
        self, by_paid: tuple[Floats, Floats], by_incurred: Iterator[tuple[Ints, Floats]]
    ) -> tuple[Floats, Floats]:
        """In place, since the draws are large."""
        weight = self._weight[:, None]
        for drawn in by_paid:
            drawn *= 1 - weight
        for cells, payments in by_incurred:
            payments *= weight[cells] * self.development.unit
            for drawn, added in zip(by_paid, payments, strict=True):
                drawn[cells] += added
        return by_paid

    def _fitted(self) -> tuple[Floats, Floats]:
        expected, sd = super()._fitted()
        outstanding = self.outstanding
        weight = self.weights[:, None] * outstanding.usable
        own_sd = np.sqrt(outstanding.size[:, None] * outstanding.payment_variance)
        return (
            expected + weight * (outstanding.payout * outstanding.before - expected),
            sd + weight * (own_sd - sd),
        )

    def reliance(self) -> Reliance:
        from_paid, from_incurred = self._from
        return reliance(self.development, from_paid, (self.outstanding, from_incurred))

    def warnings(self) -> list[str]:
        means = self.means / self.development.unit
        doubts = source_remarks.of_outstanding(self.outstanding, self._record, means)
        return [*super().warnings(), *doubts]


def _lead_of_incurred(development: Development, outstanding: Outstanding) -> float:
    """How many times further past diagonals have moved the forecast from paid than the other.

    Each is the root mean square, over the diagonals, of the total change in the ultimates.
    """
    to_ultimate = np.append((1 + development.rate)[::-1].cumprod()[::-1], 1)[1:]
    left = outstanding.left[1:]
    revisions = (
        development.deviations * to_ultimate,
        outstanding.surprises * (1 - left) + outstanding.deviations * left,
    )
    period, root = development.triangle.calendar[:, 1:].ravel(), np.sqrt(outstanding.recency)
    of_paid, of_incurred = (
        np.linalg.norm(add_up(period, (revision * root).ravel(), 1)) + TINY
        for revision in revisions
    )
    return float(of_paid / of_incurred)
