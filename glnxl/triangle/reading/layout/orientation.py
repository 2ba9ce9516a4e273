"""Do the origins run down the rows, or across the columns?"""

from functools import cache
from itertools import pairwise

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.errors import InputError
from glnxl.triangle.reading.amounts.form_evidence import evident_form
from glnxl.triangle.reading.grid.cell_arrays import Sheet
from glnxl.triangle.reading.labels.axis import Axis
from glnxl.triangle.reading.layout.arrange import arrange, start_in_steps
from glnxl.triangle.reading.layout.block import Block
from glnxl.triangle.reading.layout.latest_diagonal import (
    StrayAmountError,
    find_diagonal,
    may_be_reversed,
)
from glnxl.triangle.reading.options import Reading

# Steps from one amount to the next, for their pattern to put custom in doubt, and to overrule it.
_ENOUGH, _AMPLE = 15, 25
# What rows can look like, from weak evidence of being origins to strong.
_NEITHER, _LEVEL, _INCREMENTAL, _CUMULATIVE = range(4)


class _Attempt:
    """The triangle that a block makes if its rows are origins."""

    def __init__(self, sheet: Sheet, block: Block, reading: Reading) -> None:
        arranged = arrange(sheet, block, reading)
        found = find_diagonal(arranged.values, arranged.places, arranged.step, reading)
        origins, developments = arranged.values.shape
        self.index = np.where(arranged.calendar(found.step) > found.valuation, -1, arranged.index)
        self.step, self.fit = found.step, found.on_it / found.crossed
        self.is_as_laid = not (arranged.by_calendar or arranged.newest_first)
        starts_late = np.isnan(arranged.values[0, 0])
        self.is_unusual = arranged.by_calendar or (arranged.newest_first and starts_late)
        # Under a filler, a quiet book shows little of its latest diagonal.
        self.may_be_quiet = (
            bool(found.filler) and found.valuation == origins - 1 >= developments - 1
        )


def runs_across(sheet: Sheet, block: Block, reading: Reading) -> bool:
    if block.is_long or reading.origins != "auto":
        return reading.origins == "across" and not block.is_long
    left, top, values = block.left, block.top, sheet.at(block.index)
    if left and top and left.dated and top.dated:  # nothing is paid before its origin
        later = np.sign(np.array(top.points) - np.array(left.points)[:, None])
        return bool(later[np.abs(values) > 0].sum() < 0)
    down, across = _as_origins(left, top, values), _as_origins(top, left, values.T)
    if down != across:
        return across > down
    return _by_amounts(sheet, block, values, reading)


def _as_origins(axis: Axis | None, other: Axis | None, values: Floats) -> int:
    """How well the labels of these rows suit origins: above zero for, below against."""
    if axis is None:
        return 0
    if not axis.dated:
        return {"origin": 1, "development": -1, "": 0}[axis.role]
    is_ages = other is not None and other.role == "development"
    return -2 if not is_ages and start_in_steps(values[axis.order].T) else 2


def _by_amounts(sheet: Sheet, block: Block, values: Floats, reading: Reading) -> bool:
    """With no word from the labels, origins run down unless shape or amounts speak against it."""
    empty = np.isnan(values)
    # A staircase of blanks is the same turned over: only quiet cells make one way fit better.
    shape_tells = not (empty.any() and np.array_equal(empty, empty.T))
    is_by_size = may_be_reversed(values)

    def attempts(sheet: Sheet) -> list[_Attempt | None]:
        return [_attempt(sheet, each, reading) for each in (block, block.turned())]

    first_attempts = cache(lambda: attempts(sheet))

    def turned_by(now: Sheet) -> str:
        if _is_customary(now.at(block.index)):
            return ""
        down, across = attempts(now) if is_by_size else first_attempts()
        if down is None or across is None:
            return "shape" if across and shape_tells else ""
        if shape_tells and abs(down.fit - across.fit) > 0.4 and max(down.fit, across.fit) > 0.8:
            is_better = across.fit > down.fit and not (down.may_be_quiet and across.step == 1)
            return "shape" if is_better else ""
        return "amounts" if _develop_down_columns(now, down, across.index, reading) else ""

    reason = sheet.ask(turned_by)
    if reason == "amounts":
        block.warnings.append(
            "No label says which way the origins run. The amounts develop down the columns, so "
            "each column is taken as an origin. If each row is one, set origins=down."
        )
    return bool(reason)


def _develop_down_columns(
    sheet: Sheet, down: _Attempt, turned_index: Ints, reading: Reading
) -> bool:
    rows, columns = sheet.at(down.index), sheet.at(turned_index)
    as_laid = _run_off(rows, reading)
    if (
        not down.is_unusual
        and as_laid >= _INCREMENTAL
        and (as_laid == _CUMULATIVE or _as_totals(columns, reading) != _CUMULATIVE)
    ):
        return False  # the common case, settled without the rest
    turned = _run_off(columns, reading)
    if down.is_unusual and _never_falls(columns) and not _never_falls(rows):
        as_laid = _NEITHER
    if as_laid > turned or (as_laid == turned and not down.is_unusual):
        return False
    steps = np.count_nonzero(np.abs(np.diff(columns)) > 0)
    are_totals = turned == _CUMULATIVE and _never_falls(columns)
    if steps < _ENOUGH and not (are_totals and steps >= 5 and as_laid == _NEITHER):
        return False
    if _never_falls(rows) and not (down.is_unusual or are_totals):
        return False  # a shrinking book's totals die away down the columns too
    has_paid = np.abs(rows) > 0
    if not (are_totals or down.is_unusual or has_paid[0].any()) and has_paid[:, 0].any():
        return False  # an empty first row is an origin with no business, which shows no run-off
    form = evident_form(rows)
    # Origins with no business look like development that has died away.
    is_dense = not (columns[:, 0] <= 0).any() and not (rows[:, 0] == 0).any()
    if steps >= _AMPLE and is_dense and turned > as_laid:
        if are_totals and (form != "cumulative" or _never_falls(rows)):
            return True
        if turned == _INCREMENTAL and down.is_as_laid and form == "incremental":
            return True  # the total is the same either way
    raise InputError(
        "Neither labels nor amounts show which way the origins run. "
        "Set origins=down if each row is an origin, or origins=across if each column is."
    )


def _is_customary(values: Floats) -> bool:
    """Whether this is a square triangle with its point at the bottom and origins down its side."""
    if not len(values) == values.shape[1] > 2 or np.isnan(values[0, -1]):
        return False
    firsts = values[:, 0].tolist()
    falls = sum([later < 0.98 * earlier for earlier, later in pairwise(firsts)])
    # Origins go up and down, neither building up nor dying away.
    wander = falls > len(firsts) // 8 and min(firsts) > 0 and max(firsts) < sum(firsts[-3:])
    return wander and bool(np.isnan(values[-1, 1])) and evident_form(values.T) != "cumulative"


def _attempt(sheet: Sheet, block: Block, reading: Reading) -> _Attempt | None:
    try:
        return _Attempt(sheet, block, reading)
    except (InputError, StrayAmountError):
        return None


def _never_falls(values: Floats) -> bool:
    steps = values[:, 1:] - values[:, :-1]
    return bool(20 * np.count_nonzero(steps < 0) <= np.count_nonzero(steps >= 0))


def _run_off(values: Floats, reading: Reading) -> int:
    if evidence := _as_totals(values, reading):
        return evidence
    are_increments = reading.amounts != "cumulative" and _dies_away(values, 0.35)
    return _INCREMENTAL if are_increments else _NEITHER


def _as_totals(values: Floats, reading: Reading) -> int:
    if reading.amounts == "incremental":
        return _NEITHER
    steps = values[:, 1:] - values[:, :-1]
    if _never_falls(values):
        return _CUMULATIVE if _dies_away(steps, 0.5) or (steps == 0).sum() > 2 else _LEVEL
    if evident_form(values) == "cumulative":
        return _CUMULATIVE if _dies_away(np.abs(steps), 0.15) else _LEVEL
    return _NEITHER


def _dies_away(values: Floats, share: float) -> bool:
    """Whether the last columns are small beside the largest, in the rows that reach them."""
    late = max(values.shape[1] // 4, 1)
    reaching = values[~np.isnan(values[:, -late:]).all(axis=1)]
    known = reaching == reaching
    sums, counts = reaching.sum(axis=0, where=known).tolist(), known.sum(axis=0).tolist()
    means = [total / count for total, count in zip(sums, counts, strict=True) if count]
    return len(means) > 1 and bool(sum(means[-late:]) / len(means[-late:]) < share * max(means))
