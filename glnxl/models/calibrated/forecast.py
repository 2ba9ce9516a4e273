"""The calibrated model's forecast: exact means, and draws around them."""

from dataclasses import replace

import numpy as np

from glnxl.arrays import Floats
from glnxl.errors import FitError
from glnxl.models.calibrated import remarks, source_remarks
from glnxl.models.calibrated.constants import CALM_DOUBT, Widths
from glnxl.models.calibrated.development import TINY, Development
from glnxl.models.calibrated.inputs import Inputs
from glnxl.models.calibrated.one_year import OneYearForecast, Restrained, Revision
from glnxl.models.calibrated.pace import Pace
from glnxl.models.calibrated.projection import Projection
from glnxl.models.calibrated.reliance import Reliance, reliance
from glnxl.models.calibrated.shocks import ALL, Cells, Chance, Shocks, pick
from glnxl.models.calibrated.sizes import with_stand_in
from glnxl.models.forecast import InSample, quotient
from glnxl.models.model import Model
from glnxl.models.simulation import Drawer, DrawnForecast, Sample
from glnxl.models.sums import Sums, add_up
from glnxl.triangle import Triangle

ABSURD = 100  # times the chain-ladder's ultimate
FEWEST_PILOT_DRAWS = 100  # else a tenth of the draws


class CalibratedForecast(DrawnForecast):
    """Each origin is carried on link by link, with errors in the rates and noise in the cells.
    The payments that result are then multiplied by the unforeseen change of pace.

    The errors have mean zero and that change has mean one, so the mean of the draws is known
    exactly and no seed moves a reserve.
    """

    def __init__(self, triangle: Triangle, model: Model, widths: Widths, inputs: Inputs) -> None:
        super().__init__(triangle, model)
        self.inputs, self.links = inputs, inputs.links
        self.development = development = Development(inputs)
        self.pace = Pace(development, widths.pace_sd)

        link = triangle.future_cells[1] - 1
        rates = np.maximum(development.rate[link] * self.pace.expected, -1)
        self.projection = projection = Projection(triangle, development.latest, rates)
        known = np.abs(self.links.latest).sum() + np.abs(development.chain_ladder).sum()
        if not np.abs(projection.means).sum() <= ABSURD * (1 + known / abs(development.unit)):
            raise FitError(
                "A few payments dwarf all that came before them, and carrying such growth on "
                "gives no credible reserve. Leave them out with exclude, or use longer periods."
            )

        grain = triangle.periods_per_year
        rate_variance = widths.rate_widening**2 * development.rate_variance
        self._rate_errors = Shocks(development.rate, rate_variance, grain)
        self._noise = Shocks(projection.means, projection.bases * development.variance[link], grain)

    @property
    def means(self) -> Floats:
        return self.projection.means * self.development.unit

    def expected_cost(self, ultimates: Floats) -> Floats:
        """Of each origin, the credibility estimate of what a whole origin period at its level
        costs, to the end of the triangle: what is to come, and what it should have paid by now."""
        development = self.development
        origin, origins = self.triangle.future_cells[0], len(development.latest)
        to_come = add_up(origin, self.projection.means, origins)
        to_date = with_stand_in(self.triangle, development.expected_to_date * development.unit)
        return to_come * development.unit + to_date

    def draw_cells(self, random: np.random.Generator, size: int) -> tuple[Floats, Floats]:
        return self._from_paid(self._chance(random, size))

    def drawer(self, sums: Sums) -> Drawer:
        """The next diagonal, which is all that a back-test asks for, rests on no other cell."""
        triangle = self.triangle
        is_next = triangle.calendar[triangle.future] == triangle.valuation + 1
        if self.keeps_draws or not is_next[sums.cell].all():
            return super().drawer(sums)
        (cells,) = is_next.nonzero()
        matrix, link = sums.matrix[:, cells], self.projection.link[cells]
        latest = self.development.latest[triangle.future_cells[0][cells], None]

        def draw(random: np.random.Generator, size: int) -> tuple[Floats, Floats]:
            chance = self._chance(random, size, cells)
            errors = self._rate_errors.at(chance.rates, chance.scales)[link]
            rates = self.projection.rates[cells, None] + errors * self.pace.expected[cells, None]
            pace, expected = chance.pace * self.development.unit, latest * rates
            paid = expected + self._noise.at(chance.cells, chance.scales, cells)
            return matrix @ (expected * pace), matrix @ (paid * pace)

        return draw

    def _chance(self, random: np.random.Generator, size: int, cells: Cells = ALL) -> Chance:
        """The generator gives the same numbers, whichever cells are wanted."""
        wildness = random.standard_normal(size)
        # The variances are estimates too. The pace compounds, so its scale is held in closer.
        doubt = np.sqrt(CALM_DOUBT**2 + 0.5 / self.development.freedom.sum())
        scales = np.exp(doubt * wildness.clip(-3, 3))
        pace = self.pace.draw(random, np.exp(CALM_DOUBT * wildness.clip(-1.5, 1.5)), cells)
        rates = pick(random, len(self.development.rate), size)
        return Chance(scales, pace, rates, pick(random, len(self.projection.link), size)[cells])

    def _from_paid(self, chance: Chance) -> tuple[Floats, Floats]:
        expected = self._rate_errors.at(chance.rates, chance.scales)[self.projection.link]
        expected *= self.pace.expected[:, None]
        expected += self.projection.rates[:, None]  # a rate, until the loop makes it an amount
        paid = self._noise.at(chance.cells, chance.scales)
        bases = np.tile(self.development.latest[:, None], (2, 1, len(chance.scales)))
        for cells in self.projection.cells_of_link:
            base = bases[:, bases.shape[1] - len(cells) :]  # the newest origins have it to come
            added = base * expected.take(cells, axis=0)
            added[1] += paid.take(cells, axis=0)
            base += added
            expected[cells], paid[cells] = added
        pace = chance.pace * self.development.unit
        expected *= pace
        paid *= pace
        return expected, paid

    def one_year(self, diagonals: int) -> DrawnForecast:
        """The view so many diagonals on: their payments, and later cells' means as then set.

        Every view takes the same numbers from a generator, so the difference between two views
        is the development result between their dates.
        """
        triangle = self.triangle
        seen = triangle.calendar[triangle.future] <= triangle.valuation + diagonals
        pilot = self._blocks(
            lambda random, size, _: self._from_paid(self._chance(random, size))[1],
            max(self.model.draws // 10, FEWEST_PILOT_DRAWS),
        )
        revise = Restrained(Revision(self.development, self.pace, self.projection, seen), pilot)
        return OneYearForecast(self, self._view(revise, diagonals))

    def _view(self, revise: Restrained, diagonals: int) -> Drawer:
        def draw(random: np.random.Generator, size: int) -> tuple[Floats, Floats]:
            expected, paid = self.draw_cells(random, size)
            return revise(expected), revise(paid)

        return draw

    def sample(self, sums: Sums, draws: int) -> Sample:
        sample = super().sample(sums, draws)
        return replace(sample, moments=replace(sample.moments, mean=sums.mean(self.means)))

    def in_sample(self) -> InSample:
        development = self.development
        expected, sd = self._fitted()
        fitted, residuals = np.full((2, *self.triangle.shape), np.nan)
        fitted[:, 1:] = np.where(self.links.usable, expected, np.nan)
        spread = np.where(sd > TINY, sd, np.nan)
        added = (self.inputs.as_paid.after - self.inputs.as_paid.before) / development.unit
        residuals[:, 1:] = (added - expected) / spread * np.sign(development.unit)
        return InSample(fitted * development.unit, residuals)

    def _fitted(self) -> tuple[Floats, Floats]:
        """Origins by links: the payment expected, and the standard deviation about it."""
        development = self.development
        base = development.base
        variance = development.variance * base * (1 - quotient(base, development.volume))
        return base * development.observed, np.sqrt(np.maximum(variance, 0))

    def factors(self) -> Floats:
        return self.links.implied_factors(self.means)

    def reliance(self) -> Reliance:
        """How much of the reserve rests on each source."""
        return reliance(self.development, self.projection.means)

    def notes(self) -> list[str]:
        shares = self.reliance()
        return [
            *remarks.notes(self.model, self.development, self.pace, self.projection, shares),
            *source_remarks.notes(self.inputs, shares),
        ]

    def warnings(self) -> list[str]:
        return [
            *remarks.warnings(self.development, self.inputs.as_paid, self.means, self.reliance()),
            *source_remarks.warnings(self.inputs, self.development),
        ]
