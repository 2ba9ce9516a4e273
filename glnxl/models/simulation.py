"""Forecast distributions by simulation: seeded, in blocks, and in bounded memory."""

import hashlib
import os
from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Self, TypeVar

import numpy as np

from glnxl.arrays import Floats
from glnxl.cache import Cache
from glnxl.errors import FitError
from glnxl.models.distribution import Distribution, Moments
from glnxl.models.forecast import Forecast
from glnxl.models.model import Model
from glnxl.models.sums import Sums
from glnxl.triangle import Triangle

if TYPE_CHECKING:
    from scipy.sparse import csr_array

T = TypeVar("T")
Drawer = Callable[[np.random.Generator, int], tuple[Floats, Floats]]

THREADS = min(4, os.cpu_count() or 1)
BLOCK_VALUES = 400_000  # cells × draws that one thread works on at a time
HELD_VALUES = 8_000_000  # sums × draws held at once; more sums are drawn in turns
AMONG_VALUES = 2_000_000  # sums × draws made ahead of need: 200 origins at the usual draws
KEPT_VALUES = 8_000_000  # cells × draws kept for what-ifs: a 40 by 40 at the usual draws
_SHOCK_STREAM = (0, 1)  # no block of the model's draws has this one

# Room for the cells of two such models.
_DRAWS: Cache[tuple[Floats, Floats]] = Cache(256, lambda pair: sum(x.nbytes for x in pair))


def can_keep_draws(triangle: Triangle, model: Model) -> bool:
    """Whether the draws of every future cell fit in memory."""
    return len(triangle.future_cells[0]) * model.draws <= KEPT_VALUES


def weighted(weights: "csr_array", draw: Drawer) -> Drawer:
    """What draws the sums that these weights make of another drawer's rows."""

    def draw_sums(random: np.random.Generator, size: int) -> tuple[Floats, Floats]:
        expected, paid = draw(random, size)
        return weights @ expected, weights @ paid

    return draw_sums


class DrawnForecast(Forecast):
    """A forecast that can draw. A subclass gives `draw_cells`, and gets the rest.

    Block b always draws from the stream (seed, b) and its size depends on the triangle alone,
    so neither the number of threads nor the sums asked for change a draw.
    """

    def __init__(self, triangle: Triangle, model: Model) -> None:
        super().__init__(triangle, model)
        self.identity = object()  # keys its draws without keeping the forecast alive
        self.keeps_draws = False

    def keep_draws(self) -> None:
        """From now on keep the draws, if they fit, so that other sums need not make them again."""
        self.keeps_draws = can_keep_draws(self.triangle, self.model)

    def kept(self, draw: Drawer) -> Drawer:
        """The same drawer, with each block's draws made once if draws are being kept."""

        def draw_once(random: np.random.Generator, size: int) -> tuple[Floats, Floats]:
            _, block = random.bit_generator.seed_seq.entropy  # type: ignore[attr-defined]
            if block * size >= self.model.draws:
                return draw(random, size)
            key = self.identity, draw.__name__, block
            return _DRAWS.get_or_compute(key, lambda: draw(random, size))

        return draw_once if self.keeps_draws else draw

    @abstractmethod
    def draw_cells(self, random: np.random.Generator, size: int) -> tuple[Floats, Floats]:
        """Future cells by draws, twice: the means given the drawn parameters, and the outcomes."""

    def drawer(self, sums: Sums) -> Drawer:
        """What draws the same for sums, without their known part."""
        return weighted(sums.matrix, self.kept(self.draw_cells))

    @cached_property
    def means(self) -> Floats:
        def total(random: np.random.Generator, size: int, wanted: slice) -> Floats:
            expected, _ = self.kept(self.draw_cells)(random, size)
            totals: Floats = expected[:, : wanted.stop - wanted.start].sum(axis=1)
            return totals

        start = np.zeros(len(self.triangle.future_cells[0]))
        return sum(self._blocks(total, self.model.draws), start) / self.model.draws

    def distribution(self, sums: Sums) -> Distribution:
        return Drawn(self, sums)

    def simulate(self, sums: Sums, draws: int) -> Floats:
        return self.sample(sums, draws).outcomes

    def sample(self, sums: Sums, draws: int) -> "Sample":
        outcomes, draw = np.empty((len(sums), draws)), self.drawer(sums)

        def fill(random: np.random.Generator, size: int, wanted: slice) -> Floats:
            expected, paid = (
                drawn[:, : wanted.stop - wanted.start] for drawn in draw(random, size)
            )
            outcomes[:, wanted] = paid + sums.known[:, None]
            return np.array(
                [x.sum(axis=1) for x in (expected, expected**2, (paid - expected) ** 2)]
            )

        mean, square, process = sum(self._blocks(fill, draws), np.zeros((3, len(sums)))) / draws
        return Sample(
            outcomes, Moments.from_variances(mean + sums.known, process, square - mean**2)
        )

    def _blocks(
        self, work: Callable[[np.random.Generator, int, slice], T], draws: int
    ) -> Iterator[T]:
        size = int(np.clip(BLOCK_VALUES // self.triangle.increments.size, 4, 2500))

        def run(first: int) -> T:
            random = np.random.default_rng([self.model.seed, first // size])
            with np.errstate(all="ignore"):  # a thread does not inherit its caller's setting
                return work(random, size, slice(first, min(first + size, draws)))

        firsts = range(0, draws, size)
        with ThreadPoolExecutor(THREADS) as pool:
            for turn in range(0, len(firsts), 8 * THREADS):
                yield from pool.map(run, firsts[turn : turn + 8 * THREADS])


@dataclass(frozen=True)
class Sample:
    outcomes: Floats  # sums by draws
    moments: Moments

    def last(self) -> "Sample":
        """Of the last sum alone."""
        return Sample(self.outcomes[-1:], Moments(*_moment_columns(self, slice(None))[-1:].T))


_SAMPLES: Cache[Sample] = Cache(48, lambda sample: sample.outcomes.nbytes)


class Drawn(Distribution):
    """The distribution of the draws. `moments` overrides theirs where the model has a formula."""

    def __init__(self, forecast: DrawnForecast, sums: Sums, moments: Moments | None = None) -> None:
        self._forecast, self._sums, self._moments = forecast, sums, moments
        self._among: Sums | None = None

    def draw_among(self, more: Callable[[], Sums]) -> None:
        """Where the cells are too many to keep, draw this one sum as the last of `more`, so that
        a table of those need not draw again."""
        forecast = self._forecast
        if not can_keep_draws(forecast.triangle, forecast.model):
            sums = more()
            self._among = sums if len(sums) * forecast.model.draws <= AMONG_VALUES else None

    @property
    def moments(self) -> Moments:
        return self._moments or Moments(*self._over_sums(_moment_columns).T)

    def _require_reach(self, p: Floats) -> None:
        draws = self._forecast.model.draws
        if (beyond := np.minimum(p, 1 - p) * draws < 0.499).any():
            raise FitError(
                f"{draws:,} draws do not reach as far as p = {p[beyond][0]:.15g}. "
                "Raise the option draws, or ask for a less extreme p."
            )

    def quantile(self, p: Floats) -> Floats:
        self._require_reach(p)
        return self._over_sums(lambda sample, _: _quantiles(sample.outcomes, p))

    def tvar(self, p: Floats) -> Floats:
        self._require_reach(np.maximum(p, 0.5))
        draws = self._forecast.model.draws
        firsts = np.minimum(np.floor(p * draws + 1e-9).astype(int), draws - 1)
        return self._over_sums(
            lambda sample, _: np.column_stack([sample.outcomes[:, f:].mean(axis=1) for f in firsts])
        )

    def percentrank(self, amounts: Floats) -> Floats:
        each = np.broadcast_to(amounts, (len(self._sums), amounts.shape[-1]))

        def ranks(sample: Sample, rows: slice) -> Floats:
            pairs = zip(sample.outcomes, each[rows], strict=True)
            return np.array([np.searchsorted(row, x, side="right") / len(row) for row, x in pairs])

        return self._over_sums(ranks)

    def _over_sums(self, summarise: Callable[[Sample, slice], Floats]) -> Floats:
        step = max(1, HELD_VALUES // self._forecast.model.draws)
        turns = [slice(first, first + step) for first in range(0, len(self._sums), step)]
        summaries, moments = [], []
        for rows in turns:
            sample = self._sorted(rows)
            summaries.append(summarise(sample, rows))
            moments.append(_moment_columns(sample, rows))
            del sample  # or two turns would be held at once
        self._moments = self._moments or Moments(*np.concatenate(moments).T)
        return np.concatenate(summaries)

    def plus(self, own: Self | None, gap: Floats) -> Distribution:
        return _DrawnPlus(self, own, gap)

    def _sorted(self, rows: slice) -> Sample:
        if self._among:
            return Drawn(self._forecast, self._among)._sorted(slice(0, len(self._among))).last()

        def draw() -> Sample:
            sample = self._sample(rows, self._forecast.model.draws)
            sample.outcomes.sort(axis=1)
            return sample

        return _SAMPLES.get_or_compute(self._key(rows), draw)

    def _sample(self, rows: slice, draws: int) -> Sample:
        return self._forecast.sample(self._sums.between(rows.start, rows.stop), draws)

    def _key(self, rows: slice) -> Hashable:
        sums, digest = self._sums.between(rows.start, rows.stop), hashlib.blake2b()
        for part in (sums.row, sums.cell, sums.weight, sums.known):
            digest.update(part.tobytes())
        return self._forecast.identity, len(sums), digest.digest()


class _DrawnPlus(Drawn):
    """The draws of `plain`, with those of `added_errors`."""

    def __init__(self, plain: Drawn, own: Drawn | None, gap: Floats) -> None:
        by_formula = plain._moments and plain._moments.plus(own.moments if own else None, gap)
        super().__init__(plain._forecast, plain._sums, by_formula)
        self._own, self._gap = own, gap

    def draw_among(self, more: Callable[[], Sums]) -> None:
        """The added errors are those of this sum, so it is drawn alone."""

    def _sample(self, rows: slice, draws: int) -> Sample:
        plain, gap = super()._sample(rows, draws), self._gap[rows]
        own = self._own._sample(rows, draws + draws % 2) if self._own else None
        errors = added_errors(own.outcomes if own else None, gap, self._forecast.model.seed, draws)
        return Sample(
            plain.outcomes + errors, plain.moments.plus(own.moments if own else None, gap)
        )

    def _key(self, rows: slice) -> Hashable:
        return super()._key(rows), self._own and self._own._key(rows), self._gap[rows].tobytes()


def added_errors(own: Floats | None, gap: Floats, seed: int, draws: int) -> Floats:
    """Draws of the errors that `Distribution.plus` adds, a row for each sum.

    `own` has an even number of the model's draws. Each is given to its neighbour, which makes it
    independent of the model's draw that it is added to.
    """
    errors = np.outer(gap, np.random.default_rng([seed, *_SHOCK_STREAM]).standard_normal(draws))
    return errors if own is None else errors + own[:, np.arange(draws) ^ 1]


def _moment_columns(sample: Sample, _: slice) -> Floats:
    moments = sample.moments
    return np.column_stack([moments.mean, moments.process_se, moments.estimation_se])


def _quantiles(ordered: Floats, p: Floats) -> Floats:
    """As Excel's PERCENTILE.INC, on rows that are already sorted."""
    place = p * (ordered.shape[1] - 1)
    low, high = ordered[:, np.floor(place).astype(int)], ordered[:, np.ceil(place).astype(int)]
    quantiles: Floats = low + (high - low) * (place % 1)
    return quantiles
