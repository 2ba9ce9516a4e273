"""What may be amiss when the classes of a long table are added up into one triangle."""

from collections.abc import Iterator

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.triangle.cells import quoted
from glnxl.triangle.reading.long_table.amounts import premium_column
from glnxl.triangle.reading.long_table.periods import is_headed_as_period
from glnxl.triangle.reading.long_table.table import LongTable
from glnxl.triangle.reading.table.claims import parting_columns
from glnxl.triangle.reading.table.column import MOST_CODES

_FEWEST_ORIGINS = 3  # for a gap in them all not to be chance
_NEARLY_ALL = 0.9


def doubts_of_classes(long: LongTable, amounts: Floats) -> Iterator[str]:
    """A class that starts late, ends early or is the sum of the others. NaN is no amount."""
    if blanks := np.count_nonzero(np.isnan(amounts)):
        yield f"Rows with no amount add nothing to their cells: {blanks:,}."
    others = [c for c in long.columns if long.body.is_coded(c) and not is_headed_as_period(c)]
    sides = long.origin.column, long.development.column
    for column in parting_columns(long.body, [c for c in others if c not in sides]):
        codes, texts = long.body.coded(column).by_text
        if len(texts) > MOST_CODES:
            continue
        whole = np.bincount(long.cells, np.nan_to_num(amounts))
        present = np.unique(codes).tolist()
        for code in present if len(present) > 1 else ():
            own, name = codes == code, f"{quoted(texts[code])} in {column.name}"
            if gap := _gap(long, np.flatnonzero(own)):
                yield f"{name} has no rows for {gap}, so the sum lacks it there."
            sums = np.bincount(long.cells[own], np.nan_to_num(amounts[own]), len(whole))
            if len(present) > 2 and whole.any() and np.allclose(2 * sums, whole, rtol=1e-3):
                yield f"{name} equals the sum of the others. If it is their total, set rows."


def _gap(long: LongTable, rows: Ints) -> str:
    """Where a class that is otherwise complete lacks cells that the table has."""
    everyone = np.arange(len(long.cells))
    (first, last, count), (start, end, _) = (_extents(long, each) for each in (rows, everyone))
    has = count > 0
    if count.sum() < _NEARLY_ALL * (last - first + 1)[has].sum() or has.sum() < _FEWEST_ORIGINS:
        return ""
    if (first > start)[has].sum() >= _FEWEST_ORIGINS:
        return "the earliest periods"
    if (last < end)[has].all():
        return "the latest periods"
    has_premium = premium_column(long.columns) is not None
    return "the newest origin and its premium" if has_premium and has[-2] and not has[-1] else ""


def _extents(long: LongTable, rows: Ints) -> tuple[Ints, Ints, Ints]:
    """For each origin, the first and last development period in these rows, and how many."""
    shape = len(long.origin.axis.points), len(long.development.axis.points)
    listed = np.zeros(shape, dtype=bool)
    listed[long.origin.codes[rows], long.development.codes[rows]] = True
    return listed.argmax(axis=1), shape[1] - 1 - listed[:, ::-1].argmax(axis=1), listed.sum(axis=1)
