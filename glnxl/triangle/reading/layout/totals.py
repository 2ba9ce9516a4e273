"""Totals, latest amounts and premiums at the edge of a triangle that has no labels."""

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.triangle.reading.grid.cell_arrays import Sheet
from glnxl.triangle.reading.layout.latest_diagonal import moving_cells


def derived_edge(sheet: Sheet, index: Ints) -> int | None:
    """0 or -1, if the first or the last row is no period of the triangle that the rest make."""
    if len(index) < 4 or index.shape[1] < 3:
        return None
    values = sheet.at(index)
    for edge, way in () if _is_whole_triangle(values) else ((-1, 1), (0, -1)):
        line, rest = values[edge], values[::way][:-1]
        is_long = np.count_nonzero(line == line) > 2
        if is_long and (_is_total(sheet, index[::way]) or _stands_out(line, rest)):
            return edge
    first_rows = index[:2]
    if sheet.ask(lambda now: _is_scale(*now.values.take(first_rows))):
        return 0
    counts = (np.abs(values[:-1]) > 0).sum(axis=1)
    is_by_calendar = 2 * counts[0] < counts[-1] and (np.diff(counts) < 0).sum() <= 1
    return -1 if is_by_calendar and sheet.ask(lambda now: _towers(now.at(index))) else None


def _is_whole_triangle(values: Floats) -> bool:
    """Whether the blanks alone make a square triangle, which has no line to spare."""
    steps = np.arange(len(values))
    is_past = steps[:, None] + steps < len(values)
    return values.shape == is_past.shape and bool(((values == values) == is_past).all())


def _is_scale(line: Floats, following: Floats) -> bool:
    """Whether it goes up in even steps, as labels do, over a row that is as long but does not."""
    first, second, third = line[:3].tolist()
    gap = second - first
    if len(line) <= 5 or not (gap > 0 and abs(third - second - gap) <= 0.004 * gap):
        return False
    is_even, others = (np.abs(np.diff(line) - gap) <= 0.004 * gap).all(), np.diff(following)
    return bool(
        is_even and np.isfinite(others).all() and np.ptp(others) > 0.05 * np.abs(others).max()
    )


def _is_total(sheet: Sheet, index: Ints) -> bool:
    """Whether the last row is the sum of the others, or repeats the last amount in each column."""
    index = index[:, ~np.isnan(sheet.at(index[-1]))]
    amounts, rest = sheet.at(index[-1]), np.nan_to_num(sheet.at(index[:-1]))
    if np.count_nonzero(amounts) < 3 or (np.count_nonzero(rest, axis=0) > 1).sum() < 2:
        return False
    if sheet.ask(lambda now: _adds_up(now.values.take(index))):
        return True
    if (rest[-1] == amounts).all() and 2 * np.count_nonzero(rest[0]) > len(amounts):
        return False  # amounts carried forward, or a last period with no movement
    nearest = len(rest) - 1 - (rest[::-1] != 0).argmax(axis=0)
    return bool((rest[nearest, np.arange(len(amounts))] == amounts).all())


def _adds_up(values: Floats) -> bool:
    """Whether the last row is the sum of the others, but for the rounding of each amount."""
    rounding = 0.5 * (len(values) - 1) ** 0.5
    for column in values.T:
        *parts, total = column.tolist()
        slack = min(rounding, 0.002 * abs(total)) + 1e-9 * abs(total)
        if not abs(sum([part for part in parts if part == part]) - total) <= slack:
            return False
    return True


def _stands_out(line: Floats, rest: Floats) -> bool:
    """Whether it is full, though the rows before it have tapered off to the triangle's point."""
    values = np.vstack([rest, line])
    width, counts = values.shape[1], (values == values).sum(axis=1)
    if counts.min() >= width - 1:  # zeros or amounts carried forward fill the future
        counts = (moving_cells(values) & moving_cells(values.T).T).sum(axis=1)
    point = len(counts) - 1 - int((counts[::-1] < counts[-1] - 1).argmax())
    taper = counts[int(counts[: point + 1].argmax()) : point + 1]
    tapers = (np.diff(taper) <= 0).all() and len(set(taper.tolist())) > max(min(rest.shape) / 2, 2)
    is_full = counts[-1] >= max(width - 1, 2 * counts[point] + 1)
    return bool(is_full and tapers and len(counts) - point <= 6)


def _towers(values: Floats) -> bool:
    """Whether the last row dwarfs the calendar periods before it throughout, as premiums do."""
    peaks = np.fmax.reduce(values[:-1], axis=0)
    return bool((peaks > 0).all() and (values[-1] > 1.3 * peaks).all())
