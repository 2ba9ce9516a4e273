"""Rows that give a claim's position to date, as loss runs do, in place of its movements."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from glnxl.arrays import Floats, Ints
from glnxl.triangle.reading.table.body import combined, first_rows

Times = NDArray[np.integer]

# Payments are as often smaller than the one before as larger, whereas paid to date seldom falls.
_MOST_FALLS = 0.15  # as a share of the steps that move
_FEWEST_RISES = 12  # for so few falls not to be chance
_STILL = 0.25  # the share of steps that repeat an amount exactly, which payments seldom do
_INDEXATION = 0.1  # a regular benefit may rise by this much, so a smaller rise shows nothing
CENT = 0.005  # amounts that differ by less are the same, once rounded to cents


@dataclass(frozen=True)
class Steps:
    """How each claim's amounts go from one row to its next."""

    rises: int
    falls: int
    stills: int  # an amount other than zero comes again

    @property
    def count(self) -> int:
        """The steps of all three kinds."""
        return self.rises + self.falls + self.stills

    @property
    def seldom_fall(self) -> bool:
        """Whether the amounts fall no more often than recoveries would make totals fall."""
        return self.falls <= _MOST_FALLS * (self.rises + self.falls)

    @property
    def often_repeat(self) -> bool:
        """Whether many amounts are the same as the one before."""
        return self.stills > max(_FEWEST_RISES, _STILL * self.count)

    @property
    def are_level(self) -> bool:
        """Whether nearly all are, as a regular benefit's are."""
        return self.stills > (1 - _STILL) * self.count

    @property
    def show_positions(self) -> bool:
        """Whether the amounts alone show that they are running totals."""
        is_enough = self.rises >= _FEWEST_RISES or (self.rises > 2 and self.stills > _FEWEST_RISES)
        return is_enough and self.seldom_fall

    @property
    def show_movements(self) -> bool:
        """Whether the amounts fall too often, and repeat too seldom, to be positions."""
        is_falling = self.falls > max(2 * _MOST_FALLS * (self.rises + self.falls), 2)
        return is_falling and self.stills < _STILL * self.count


def in_order(claims: Ints, times: Times) -> Ints:
    """The rows by claim and time. Rows of one time keep the direction that the table runs in."""
    rows = np.argsort(claims, kind="stable")
    gaps = np.diff(times[rows])[np.diff(claims[rows]) == 0]
    is_newest_first = np.count_nonzero(gaps < 0) > np.count_nonzero(gaps > 0)
    listed = np.arange(len(claims))
    return np.lexsort((-listed if is_newest_first else listed, times, claims))


def steps_of(claims: Ints, times: Times, amounts: Floats) -> Steps:
    """Count the steps. Amounts that are all negative are taken as of the other sign."""
    order = in_order(claims, times)
    ordered = amounts[order] * (-1 if amounts.sum() < 0 else 1)
    follows = np.diff(claims[order]) == 0
    moves, earlier = np.diff(ordered)[follows], ordered[:-1][follows]
    stills = (np.abs(moves) < CENT) & (earlier != 0)
    rises = moves >= np.maximum(CENT, _INDEXATION * np.abs(earlier))
    return Steps(int(rises.sum()), int((moves <= -CENT).sum()), int(stills.sum()))


def movements(claims: Ints, times: Times, positions: Floats) -> Floats:
    """Each row's position less the claim's position before it."""
    order = in_order(claims, times)
    ordered, found = positions[order], np.empty(len(positions))
    follows = np.diff(claims[order], prepend=-1) == 0
    found[order] = np.where(follows, np.diff(ordered, prepend=0), ordered)
    return found


def running_totals(claims: Ints, times: Times, amounts: Floats) -> Floats:
    """Each claim's sum of amounts up to and including each row."""
    order = in_order(claims, times)
    sums, found = amounts[order].cumsum(), np.empty(len(amounts))
    starts = np.diff(claims[order], prepend=-1) != 0
    found[order] = sums - (sums - amounts[order])[starts][starts.cumsum() - 1]
    return found


def one_row_a_date(claims: Ints, times: Times, amounts: Floats) -> tuple[Ints, Floats]:
    """The first row of each claim at each date, and the sum of its amounts at that date."""
    groups = combined(claims, times)
    return first_rows(groups), np.bincount(groups, amounts).astype(float)


def movements_of_sums(claims: Ints, times: Times, positions: Floats) -> Floats:
    """The same as `movements`, where a claim's rows of one date add up to its position."""
    rows, sums = one_row_a_date(claims, times, positions)
    found = np.zeros(len(positions))
    found[rows] = movements(claims[rows], times[rows], sums)
    return found
