"""Weighted sums of future cells. Every reported amount is one of these."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from glnxl.arrays import Floats, Ints, Mask

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class FittedTail:
    """A tail read from a curve. Its mean is in the sums already; Mack's model adds its errors."""

    factor: float
    weights: Floats  # sums by origins: the value of one unit of the origin's tail payments


@dataclass(frozen=True, eq=False)
class Departures:
    """How far a selection lies from the model, in each payment or in each sum of payments."""

    gap: Floats  # the selection less the model's mean; zero unless the spread is widened
    excess: Floats  # the selection less the model's mean as it is scaled
    unscaled: Floats  # what takes an error of its own; in sums, it has a column for each origin

    def at(self, index: slice | Ints | tuple[Ints, Ints]) -> "Departures":
        """Those of some of the payments or sums."""
        return Departures(self.gap[index], self.excess[index], self.unscaled[index])

    @classmethod
    def stack(cls, parts: "list[Departures]") -> "Departures":
        """Those of several groups of sums, one after another."""
        return cls(
            np.concatenate([part.gap for part in parts]),
            np.concatenate([part.excess for part in parts]),
            np.concatenate([part.unscaled for part in parts]),
        )


@dataclass(frozen=True, eq=False)
class Sums:
    """Sum s is `known[s]` plus weight × cell over the entries whose `row` is s.

    `cell` counts along `Triangle.future_cells`, which has `cells` of them. No cell comes twice
    in one sum, so a variance can square the weights entry by entry.
    """

    row: Ints
    cell: Ints
    weight: Floats
    known: Floats
    cells: int
    tail: FittedTail | None = None
    departures: Departures | None = None

    @classmethod
    def of_groups(cls, group: Ints, count: int, weight: Floats | None = None) -> "Sums":
        """One sum for each group of future cells. A cell of group -1 is in none."""
        (cell,) = np.nonzero(group >= 0)
        chosen = np.ones(len(cell)) if weight is None else weight[cell]
        return cls(group[cell], cell, chosen, np.zeros(count), len(group))

    @classmethod
    def of_all(cls, weight: Floats) -> "Sums":
        """One sum, of every future cell."""
        cells = len(weight)
        return cls(np.zeros(cells, dtype=np.intp), np.arange(cells), weight, np.zeros(1), cells)

    @classmethod
    def stack(cls, parts: "list[Sums]") -> "Sums":
        if len(parts) == 1:
            return parts[0]
        tails = [part.tail for part in parts if part.tail]
        departures = [part.departures for part in parts if part.departures]
        firsts = np.cumsum([0, *(len(part) for part in parts[:-1])])
        return cls(
            np.concatenate([part.row + first for part, first in zip(parts, firsts, strict=True)]),
            np.concatenate([part.cell for part in parts]),
            np.concatenate([part.weight for part in parts]),
            np.concatenate([part.known for part in parts]),
            parts[0].cells,
            replace(tails[0], weights=np.vstack([t.weights for t in tails])) if tails else None,
            Departures.stack(departures) if departures else None,
        )

    def __len__(self) -> int:
        return len(self.known)

    def between(self, first: int, stop: int) -> "Sums":
        return self._part(first, stop, (self.row >= first) & (self.row < stop))

    def split(self, runs: Sequence[slice]) -> "Iterator[Sums]":
        """Each run of the sums in turn, with one pass over the entries for them all."""
        order = np.argsort(self.row, kind="stable")
        edges = np.append(0, np.bincount(self.row, minlength=len(self)).cumsum())
        for run in runs:
            yield self._part(run.start, run.stop, order[edges[run.start] : edges[run.stop]])

    def _part(self, first: int, stop: int, kept: Ints | Mask) -> "Sums":
        return Sums(
            self.row[kept] - first,
            self.cell[kept],
            self.weight[kept],
            self.known[first:stop],
            self.cells,
            replace(self.tail, weights=self.tail.weights[first:stop]) if self.tail else None,
            self.departures and self.departures.at(slice(first, stop)),
        )

    def mean(self, means: Floats) -> Floats:
        return self.known + add_up(self.row, self.weight * means[self.cell], len(self))

    def variance(self, variances: Floats) -> Floats:
        """The variance of each sum, if the cells are independent."""
        return add_up(self.row, self.weight**2 * variances[self.cell], len(self))

    def by_level(self, level: Ints, levels: int, values: Floats) -> Floats:
        """Σ weight × value within each level (an origin, say) of the cells: sums by levels."""
        place = self.row * levels + level[self.cell]
        totals = add_up(place, self.weight * values[self.cell], len(self) * levels)
        return totals.reshape(len(self), levels)

    @cached_property
    def matrix(self) -> "csr_array":
        """The weights, sums by cells. Unlike BLAS, its products do not vary with the threads."""
        from scipy.sparse import csr_array

        return csr_array((self.weight, (self.row, self.cell)), shape=(len(self), self.cells))


def add_up(place: Ints, values: Floats, places: int) -> Floats:
    """The total of the values at each place."""
    return np.bincount(place, values, places).astype(np.float64, copy=False)
