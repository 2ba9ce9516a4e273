"""England's (2002) bootstrap of the chain-ladder, with gamma process error."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from glnxl.arrays import Floats
from glnxl.models import chainladder
from glnxl.models.forecast import InSample, quotient
from glnxl.models.model import Model
from glnxl.models.poisson import PoissonForecast, is_gapless
from glnxl.models.simulation import Drawer, DrawnForecast, weighted
from glnxl.models.sums import Sums
from glnxl.triangle import Triangle


class BootstrapForecast(DrawnForecast):
    """Resample scaled Pearson residuals, refit, and draw each future cell as a signed gamma.

    Gammas of one scale add. So an origin is drawn whole, once for its positive cells and once for
    its negative, and is shared among its cells only for the sums that need them.
    """

    def __init__(self, triangle: Triangle, model: Model) -> None:
        super().__init__(triangle, model)
        self.poisson = PoissonForecast(triangle, replace(model, name="odp"))
        regression, design = self.poisson.regression, self.poisson.regression.design
        assert regression.poisson_means is not None
        df = max(1, regression.df)
        self.dispersion = float((regression.residuals**2).sum()) / df
        self._residuals = regression.residuals * np.sqrt(design.count / df)
        # A refit needs only the totals by development and origin, which are linear in residuals.
        columns = design.rows.columns
        spread = np.broadcast_to(np.sqrt(np.abs(regression.poisson_means)), columns.shape)
        cells = np.broadcast_to(np.arange(design.count), columns.shape)
        self._to_totals = csr_array(
            (spread.ravel(), (columns.ravel(), cells.ravel())), shape=(design.width, design.count)
        )
        self._totals = design.rows.totals(regression.poisson_means)[:, None]
        self._gapless = is_gapless(triangle, triangle.used)
        self._first_future = (~triangle.future).sum(axis=1)

    def refit(self, random: np.random.Generator, size: int) -> tuple[Floats, Floats]:
        """Ultimates and payment patterns of resampled triangles, a column for each."""
        design = self.poisson.regression.design
        picks = random.integers(design.count, size=(design.count, size), dtype=np.int32)
        noise = self._to_totals @ self._residuals.take(picks, mode="wrap")
        if not self._gapless:
            return self._one_step(noise)
        totals = self._totals + noise
        ultimates, pattern = chainladder.levels(
            self.triangle.used, totals[design.origin], totals[design.development]
        )
        return np.nan_to_num(ultimates, posinf=0.0), pattern

    def _one_step(self, noise: Floats) -> tuple[Floats, Floats]:
        """With gaps a refit has no formula, and for a negative total often no solution.

        As in the chain-ladder, a level is its own total over the volume that it stands on. The
        total is taken exactly, and the volume's change from one Newton step.
        """
        design = self.poisson.regression.design
        levels, response = self._volume_response
        change = np.einsum("lp,pd->ld", response, noise)
        # 1 / (1 + change) to first order, but positive and with no pole.
        refitted = levels * (1 + quotient(noise, self._totals)) * (np.hypot(1, change) - change)
        return refitted[design.origin], refitted[design.development]

    @cached_property
    def _volume_response(self) -> tuple[Floats, Floats]:
        """The fitted levels, and the relative change of their volumes for a unit in each total."""
        regression, design = self.poisson.regression, self.poisson.regression.design
        assert regression.signs is not None and regression.poisson_means is not None
        levels = regression.signs * np.exp(regression.effects) * design.present
        totals = self._totals[:, 0]
        response = np.diag(quotient(np.ones(len(totals)), totals))
        response -= design.invert(design.rows.gram(regression.poisson_means))
        # Origins and periods can trade a common factor. The one that keeps changes small is best.
        common = np.average(response[design.development], 0, np.abs(totals[design.development]))
        response[design.development] -= common
        response[design.origin] += common
        return levels[:, None], response

    def gammas(self, random: np.random.Generator, means: Floats) -> Floats:
        """Process error: a gamma around each of these means, which are not negative."""
        if not self.dispersion:
            return means
        return random.standard_gamma(means / self.dispersion) * self.dispersion

    def _draw_origins(
        self, random: np.random.Generator, ultimates: Floats, pattern: Floats
    ) -> tuple[Floats, Floats]:
        """Means and outcomes of each origin's payments and recoveries: 2 × origins × draws."""
        parts = np.zeros((2, len(pattern) + 1, pattern.shape[1]))
        parts[0, :-1], parts[1, :-1] = np.maximum(pattern, 0), np.maximum(-pattern, 0)
        ahead = parts[:, ::-1].cumsum(axis=1)[:, ::-1][:, self._first_future]
        means = np.where(ultimates > 0, ahead, ahead[::-1]) * np.abs(ultimates)
        return means, self.gammas(random, means)

    @cached_property
    def means(self) -> Floats:
        """The mean over the draws, which needs their refits alone."""
        if self.keeps_draws:  # they are at hand
            return super().means

        def total(random: np.random.Generator, size: int, wanted: slice) -> Floats:
            kept = (drawn[:, : wanted.stop - wanted.start] for drawn in self.refit(random, size))
            square: Floats = np.einsum("id,jd->ij", *kept)
            return square[self.triangle.future]

        draws = self.model.draws
        return sum(self._blocks(total, draws), np.zeros(self.triangle.future.sum())) / draws

    def draw_cells(self, random: np.random.Generator, size: int) -> tuple[Floats, Floats]:
        origin, development = self.triangle.future_cells
        ultimates, pattern = self.refit(random, size)
        means, outcomes = self._draw_origins(random, ultimates, pattern)
        expected = ultimates[origin] * pattern[development]
        # The shares of independent gammas in their sum are independent of that sum.
        shares = self.gammas(random, np.abs(expected))
        by_origin = Sums.of_groups(origin, len(ultimates)).matrix
        paid = np.zeros_like(expected)
        for side, sign in enumerate((1, -1)):
            own = shares * (sign * expected > 0)
            total = by_origin @ own
            if (lost := (total < 1e-200) & (means[side] > 0)).any():  # tiny shapes underflow
                own = np.where(lost[origin], np.maximum(sign * expected, 0), own)
                total = np.where(lost, means[side], total)
            paid += own * (sign * quotient(outcomes[side], total))[origin]
        return expected, paid

    def drawer(self, sums: Sums) -> Drawer:
        weights = self.whole_origin_weights(sums)
        if weights is None:
            return super().drawer(sums)

        @self.kept
        def draw_origins(random: np.random.Generator, size: int) -> tuple[Floats, Floats]:
            means, outcomes = self._draw_origins(random, *self.refit(random, size))
            return means[0] - means[1], outcomes[0] - outcomes[1]

        return weighted(weights, draw_origins)

    def whole_origin_weights(self, sums: Sums) -> "csr_array | None":
        """Sums by origins, if every sum weighs all of an origin's future cells alike."""
        origin = self.triangle.future_cells[0]
        counts = self.triangle.future.sum(axis=1)
        weights = quotient(sums.by_level(origin, len(counts), np.ones(sums.cells)), counts)
        alike = np.allclose(weights[sums.row, origin[sums.cell]], sums.weight, rtol=1e-12, atol=0)
        return csr_array(weights) if alike else None

    def expected_cost(self, ultimates: Floats) -> Floats:
        return self.fitted_cost(self.poisson.all_means)

    def in_sample(self) -> InSample:
        return self.poisson.in_sample()

    def factors(self) -> Floats:
        return self.poisson.factors()

    def notes(self) -> list[str]:
        return [
            f"Bootstrap of the chain-ladder, {self.model.draws:,} draws from seed "
            f"{self.model.seed}: Pearson's dispersion is {self.dispersion:,.6g}. "
            "The reserve is the mean over the draws."
        ]

    def warnings(self) -> list[str]:
        found = self.poisson.warnings()
        drawn, plain = self.total(), self.poisson.total()
        is_shifted = abs(drawn.mean - plain.mean) > 0.1 * np.abs(self.poisson.means).sum()
        if is_shifted or drawn.se > 2 * plain.se + 1e-9 * abs(plain.mean):
            found.append(
                "The bootstrap's mean or standard error is far from the chain-ladder's, because a "
                "few resampled triangles with a total near zero dominate it. Prefer model=odp."
            )
        return found
