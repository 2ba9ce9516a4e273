"""A latest diagonal that covers only part of its period, completed so that any model can fit it."""

from copy import copy
from dataclasses import replace

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.errors import FitError
from glnxl.models.forecast import quotient
from glnxl.models.part_period_curve import early_shares, thinned_curves
from glnxl.models.part_period_overshoot import Overshoot, fit_overshoot, weight_of_falls
from glnxl.triangle import Triangle

_ROUNDS = 200  # each round shrinks the change by at least a half, in all but odd triangles


class PartPeriod:
    """A short cell holds the share q of its period. With G the chain-ladder's share developed:

        ultimate = latest / (G before + q ΔG),   rest = ultimate × (1 - q) ΔG.

    `whole` has each short cell plus its rest, and G is the chain-ladder's on `whole`. That is the
    over-dispersed Poisson fit with log q as an offset. Arrays have a value for each origin.

    Amounts that overshoot have also added an excess x, which the rest of the period takes back:
    q ΔG + x then stands for q ΔG.
    """

    def __init__(self, triangle: Triangle, used: Mask) -> None:
        self.triangle = triangle
        self.cells = triangle.valuation - triangle.starts  # the development period of each
        self.is_short: Mask = self.cells < len(triangle.developments)
        self.cells = np.minimum(self.cells, len(triangle.developments) - 1)
        self._short = triangle.calendar == triangle.valuation
        self._before = np.pad(triangle.cumulative[:, :-1], ((0, 0), (1, 0)))
        self._linked = used & ~np.isnan(self._before)
        if not (self._linked & ~self._short)[:, 1:].any():
            raise FitError(
                "A part period is carried on by the pattern of the whole periods before it, and "
                "too few are left. Keep more with diagonals or exclude, or use shorter periods, "
                "such as group=quarter."
            )
        rising, doubt = self._read_curve()
        falls, curve = self._read_falls(rising)
        shares = rising + falls * (curve.shares - rising)
        self.shares_by_age = shares  # of each development period, whichever origin is in it
        self.shares = np.where(self.is_short, shares[self.cells], 1.0)
        self._excess = falls * curve.excess[self.cells] * self.is_short
        self.rest, self.seen, self._pattern = self._complete()
        # The excess again, as a share of the origin's amount at the end of the period.
        self.overshoot = quotient(self._excess, self._pattern[self.cells])
        # The relative error of each origin's ultimate that comes from the curve. A rising curve
        # leaves little doubt of any but the newest.
        self.doubts = falls * np.abs(quotient(curve.doubt[self.cells] * self.is_short, self.seen))
        by_curve = self.shares[-1] * np.diff(self._pattern, prepend=0)[self.cells[-1]]
        self.doubts[-1] += (
            (1 - falls) * doubt[self.cells[-1]] * abs(quotient(by_curve, self.seen[-1]))
        )
        self.is_grossed_up = np.ones(len(self.cells), dtype=bool)
        self.whole = self._with_rest()

    @property
    def newest_doubt(self) -> float:
        """The relative error of the newest origin's ultimate that comes from the curve."""
        return float(self.doubts[-1])

    def _with_rest(self) -> Triangle:
        triangle, rest = self.triangle, self._short * self.rest[:, None]
        return replace(
            triangle,
            increments=triangle.increments + rest,
            cumulative=triangle.cumulative + rest,
            elapsed=1.0,
        )

    def of_triangle(self, triangle: Triangle) -> "PartPeriod":
        """The completion of other amounts in the same cells."""
        return PartPeriod(triangle, self._linked)

    def with_newest(self, rest: float, doubt: float) -> "PartPeriod":
        """The same, with the newest origin's rest and its doubt taken from other evidence."""
        changed = copy(self)
        changed.rest = np.append(self.rest[:-1], rest)
        changed.doubts = np.append(self.doubts[:-1], doubt)
        changed.is_grossed_up = np.append(self.is_grossed_up[:-1], False)
        unseen = float(1 - self.shares[-1] - self.overshoot[-1])
        changed.whole = replace(changed._with_rest(), stand_in=(unseen, float(rest)))
        return changed

    def _read_curve(self) -> tuple[Floats, Floats]:
        """Recoveries count as movement, so that an incurred triangle has a curve too."""
        triangle, cells = self.triangle, self._linked & ~self._short
        moved = np.abs(np.where(cells, triangle.increments, 0.0))
        developed = _developed(np.abs(np.nan_to_num(self._before)) * cells, moved)
        pattern = np.diff(developed, prepend=0) * cells
        sizes = quotient(moved.sum(axis=1), pattern.sum(axis=1))[:, None]
        fitted = sizes * pattern
        freedom = cells.sum() - cells.any(axis=0).sum() - cells.any(axis=1).sum() + 1
        return early_shares(
            moved.sum(axis=0),
            (sizes * cells).sum(axis=0),
            float(quotient((moved - fitted) ** 2, fitted).sum()) / max(int(freedom), 1),
            elapsed=triangle.elapsed,
            periods_per_origin=triangle.periods_per_origin,
            periods_per_year=triangle.periods_per_year,
        )

    def _read_falls(self, rising: Floats) -> tuple[float, Overshoot]:
        """How clearly some periods fall, which no rising curve does; and a curve that does."""
        triangle, cells = self.triangle, self._linked & ~self._short
        pattern, errors = self._net_pattern(cells)
        if not (falls := weight_of_falls(pattern, errors)):
            return 0.0, Overshoot(rising, *np.zeros((2, len(rising))))
        curves = thinned_curves(
            len(rising), triangle.elapsed, triangle.periods_per_origin, triangle.periods_per_year
        )
        return falls, fit_overshoot(pattern, errors, curves, rising)

    def _net_pattern(self, cells: Mask) -> tuple[Floats, Floats]:
        """Each period's share of the ultimate in these cells, and its standard error."""
        added, before = np.where(cells, [self.triangle.increments, self._before], 0.0)
        pattern = np.diff(_developed(before, added), prepend=0)
        # Each origin's size is its last amount over the share then developed.
        last = cells & (cells[:, ::-1].cumsum(axis=1)[:, ::-1] == 1)
        sizes = quotient(((before + added) * last).sum(axis=1), last @ pattern.cumsum())
        sizes = sizes[:, None] * cells
        volumes, gross = np.abs(sizes).sum(axis=0), np.abs(added).sum(axis=0)
        squares = quotient((added - sizes * pattern) ** 2, np.abs(sizes)).sum(axis=0)
        counts = cells.sum(axis=0)
        # A period's own variance, with one more cell's worth from the dispersion of them all.
        activity = quotient(gross, volumes)
        dispersion = quotient(squares.sum(), activity @ (counts - 1).clip(0))
        variances = quotient(squares + dispersion * activity, counts * volumes, np.inf)
        return pattern, np.sqrt(variances)

    def _complete(self) -> tuple[Floats, Floats, Floats]:
        """The rest of each short cell, and the share developed now, and the pattern G."""
        triangle, short = self.triangle, self._short & self._linked
        before = np.where(self._linked, self._before, 0.0)
        added = np.where(self._linked, triangle.increments, 0.0)
        rest = (added * short).sum(axis=1) * (1 / self.shares - 1)
        for _ in range(_ROUNDS):
            pattern = _developed(before, added + short * rest[:, None])
            developed = pattern[self.cells]
            unseen = (1 - self.shares) * np.diff(pattern, prepend=0)[self.cells] - self._excess
            rest, last = triangle.latest * quotient(unseen, developed - unseen), rest
            if np.allclose(rest, last, rtol=1e-13, atol=0):
                break
        return rest, developed - unseen, pattern

    def rest_under(self, fitted: Floats) -> Floats:
        """The rest of each short cell under a model with these fitted values, where it has one."""
        own = (1 - self.shares) * fitted[np.arange(len(fitted)), self.cells]
        own -= self.overshoot * self.whole.latest
        return np.where(np.isnan(own), self.rest, own)

    def widening(self) -> Floats:
        """Each origin's spread, over that which a model finds for its cells after the short one.

        The model takes `whole` as observed. Under the over-dispersed Poisson model, the variance
        of an origin's reserve goes with (1 - G) / G, at the share G that has really been seen.
        The short diagonal's residuals are also too small, by the root of q.
        """
        odds, assumed = (quotient(1 - g, g) for g in (self.seen, self._pattern[self.cells]))
        variances = np.clip(quotient(odds, assumed, 1.0), 1, 1 / self.shares)
        variances[~self.is_grossed_up] = 1
        cells = (self._linked.sum(axis=0) > 1) & (self._linked.sum(axis=1, keepdims=True) > 1)
        weights = np.where(self._short, self.shares[:, None], 1.0)[self._linked & cells]
        widening: Floats = np.sqrt(variances / (weights.mean() if weights.size else 1))
        return widening


def _developed(before: Floats, added: Floats) -> Floats:
    """The chain-ladder's share developed at the end of each period."""
    volume = before.sum(axis=0)[1:]
    backwards = quotient(volume, volume + added.sum(axis=0)[1:], 1.0)
    return np.append(backwards[::-1].cumprod()[::-1], 1.0)
