"""Where the past ends: the latest diagonal, whatever fills the cells beyond it."""

from typing import NamedTuple

import numpy as np

from glnxl.arrays import Floats, Ints, Mask
from glnxl.errors import InputError
from glnxl.triangle.reading.options import Reading

STEPS = (1, 4, 12, 2, 3, 6)  # development periods to an origin period, likeliest first
_FEWEST_ON_LATE_DIAGONAL = 5  # origins that must stop on it together, for that not to be chance


class Diagonal(NamedTuple):
    step: int
    valuation: int
    on_it: int  # origins whose last amount lies on it
    crossed: int  # origins that it runs through
    beyond: int  # periods by which it is later than the end of the newest origin's own period
    filler: str = ""  # the numbers that stand in the future, in words

    @property
    def is_plausible(self) -> bool:
        return self.beyond <= 0 or (self.on_it > 1 and 2 * self.on_it > self.crossed)


class StrayAmountError(Exception):
    """An amount lies well below the diagonal that the others make."""

    def __init__(self, origin: int, development: int, *, others_fit: bool) -> None:
        self.cell = origin, development
        self.others_fit = others_fit  # no origin stops short of the usual diagonal


def last_in_rows(cells: Mask) -> Ints:
    """The last marked column of each row, or -1."""
    last: Ints = (cells * np.arange(1, cells.shape[1] + 1)).max(axis=1) - 1
    return last


def moving_cells(values: Floats) -> Mask:
    """Amounts that are neither zero nor a copy of the one before, as a filler would be."""
    moving: Mask = np.abs(values) > 0
    moving[:, 1:] &= values[:, 1:] != values[:, :-1]
    return moving


def find_diagonal(values: Floats, places: Ints, step: int, reading: Reading) -> Diagonal:
    """`step` is 0 where only the shape can tell."""
    width, starts = values.shape[1], places.tolist()
    known = last_in_rows(values == values).tolist()
    moves = last_in_rows(moving_cells(values)).tolist()
    if max(moves) < 0:
        raise InputError("Every amount is zero. Select the triangle's amounts.")
    found = _best_fit(known, starts, width, step)
    if reading.future == "observed":
        return found
    newest = max(row for row, last in enumerate(known) if last >= 0)
    # A square that came by calendar period ends in empty columns.
    is_full = known[newest] == (max(known) if found.beyond > 0 else width - 1)
    if not is_full and found.is_plausible:
        if _on_it(moves, starts, found):
            if found.beyond > 0 and reading.future == "ignored":
                return _cut(found, starts[newest])
            return _before_reversal(values, places, found)
        earlier = _best_fit(moves, starts, width, found.step)
        is_usual_shape = found.beyond <= 0 and 2 * earlier.on_it <= found.crossed
        if earlier.on_it < max(earlier.crossed, 3) or is_usual_shape:
            return found  # a quiet book, in which nothing happened to move of late
        if reading.future == "auto":
            raise InputError(
                "Nothing moves on the latest diagonal, though every origin moves on an earlier "
                "one. Set future=ignored if those cells only stand in for amounts to come, or "
                "future=observed if they are real."
            )
    return _under_filler(values, places, step, moves, is_full, reading)


def _under_filler(
    values: Floats, places: Ints, step: int, moves: list[int], is_full: bool, reading: Reading
) -> Diagonal:
    width, starts = values.shape[1], places.tolist()
    paid = last_in_rows(np.abs(values) > 0).tolist()
    newest = max(row for row, last in enumerate(paid) if last >= 0)
    known = last_in_rows(values == values).tolist()
    last_origin = max(row for row, last in enumerate(known) if last >= 0)
    last_column = max(known) if is_full else width - 1
    for filler, lasts in (("zeros", paid), ("amounts carried forward", moves)):
        found = _best_fit(lasts, starts, width, step)._replace(filler=filler)
        if lasts[newest] == last_column or not found.is_plausible:
            continue
        if not is_full and found.valuation == _best_fit(known, starts, width, step).valuation:
            continue  # this filler is not what stands on the last diagonal
        found = _before_reversal(values, places, found)
        if found.beyond > 0 and reading.future == "ignored":
            if is_full:
                break
            return _cut(found, starts[last_origin])
        if found.beyond > 0 and is_full and _may_be_settled(found, last_column, filler):
            continue
        last_start = found.step * starts[-1]
        if 2 * found.on_it <= found.crossed and not np.isnan(values[-1, 0]):
            return found._replace(valuation=max(found.valuation, last_start))
        return found
    if reading.future == "ignored":
        by_shape = max((last_column + 1) // (starts[newest] + 1), 1)
        usual = step or (by_shape if is_full else found.step)
        return _cut(found._replace(step=usual if usual in STEPS else 1), starts[last_origin])
    if is_full:
        raise InputError(
            "Amounts fill the range below the latest diagonal too, so nothing is left to forecast. "
            "Set future=ignored if those are projections or later payments, or future=observed "
            "to fit them all."
        )
    row = max(
        range(len(moves)),
        key=lambda each: (moves[each] >= 0, found.step * starts[each] + moves[each]),
    )
    usual = _cut(found, starts[last_origin]).valuation
    ends = (
        found.step * at + last
        for at, last in zip(starts, known, strict=True)
        if 0 <= last < width - 1
    )
    raise StrayAmountError(row, moves[row], others_fit=min(ends) > usual - found.step)


def _may_be_settled(found: Diagonal, last_column: int, filler: str) -> bool:
    """Whether this late diagonal could be chance, in a completed square that has stopped moving."""
    if found.on_it < found.crossed and filler != "zeros":
        return True
    is_past_oldest = found.valuation > last_column
    return is_past_oldest and found.on_it < _FEWEST_ON_LATE_DIAGONAL


def _cut(found: Diagonal, newest: int) -> Diagonal:
    return found._replace(valuation=found.step * (newest + 1) - 1, beyond=0, filler="numbers")


def _on_it(lasts: list[int], starts: list[int], found: Diagonal) -> int:
    return sum(
        last >= 0 and found.step * start + last == found.valuation
        for start, last in zip(starts, lasts, strict=True)
    )


def _best_fit(lasts: list[int], starts: list[int], width: int, step: int) -> Diagonal:
    rows = [(start, last) for start, last in zip(starts, lasts, strict=True) if last >= 0]
    fits = []
    for each in (step,) if step else STEPS:
        ends = [each * start + last for start, last in rows]
        valuation = max(ends)
        crossed = sum(valuation - width < each * start for start, _ in rows)
        beyond = valuation - each * (rows[-1][0] + 1) + 1
        fits.append(Diagonal(each, valuation, ends.count(valuation), crossed, beyond))
        if fits[-1].on_it == crossed > 1:
            break
    best = max(fits, key=lambda fit: fit.on_it)
    return best if 2 * best.on_it > best.crossed else fits[0]


def may_be_reversed(values: Floats) -> bool:
    """Whether the size of the amounts can move the diagonal, as it takes two negative ones to."""
    return int(np.count_nonzero(values < 0)) > 1


def _before_reversal(values: Floats, places: Ints, found: Diagonal) -> Diagonal:
    """Increments taken by formula end in minus the latest amount, where the totals run out."""
    if found.step == 1 and found.beyond <= 0:
        return found
    columns = found.valuation - found.step * places
    rows = np.flatnonzero((columns > 0) & (columns < values.shape[1]))
    amounts = np.nan_to_num(values[rows])
    sums, sizes = np.abs(amounts.sum(axis=1)), np.abs(amounts).sum(axis=1)
    if np.count_nonzero(sizes) < 2 or (sums > 1e-9 * sizes).any():
        return found
    filler = "the latest amounts reversed, as a difference of cumulative amounts leaves them"
    return found._replace(valuation=found.valuation - 1, beyond=found.beyond - 1, filler=filler)
