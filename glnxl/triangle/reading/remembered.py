"""Layouts kept from earlier reads, since a sheet's amounts change far more often than its shape.

Finding a layout may look at a number in three ways only, and each is checked before a layout is
used again:

- its pattern: whether it is blank, negative, a small whole number, or equal to another;
- its exact value, once the cell is in `Sheet.pinned`, as labels and titles are;
- its size, through a question put with `Sheet.ask`.
"""

import threading
from collections.abc import Callable, Hashable, Sequence
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from cachetools import LRUCache

from glnxl.errors import GlnError
from glnxl.triangle.cells import Cell
from glnxl.triangle.reading.grid.cell_arrays import Question, Sheet
from glnxl.triangle.reading.layout.find_layout import Layout, find_layout
from glnxl.triangle.reading.layout.latest_diagonal import StrayAmountError
from glnxl.triangle.reading.long_table.diagonal import read_diagonal
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.triangle import Triangle

_CELLS_KEPT = 200_000  # in all: some 30 MB
_LARGEST = 20_000  # cells; in a larger range the layout is a small part of the work
_OVERHEAD = 500  # what the rest of an entry weighs, in cells
_MONTHS = 12  # whole numbers up to this can be the parts of a year


class _Remembered(NamedTuple):
    layout: Layout
    pick: Callable[[Sequence[Cell]], object]  # the pinned cells of a range
    pinned: object
    asked: list[tuple[Question, object]]
    size: int

    def fits(self, sheet: Sheet) -> bool:
        try:
            return self.pick(sheet.cells) == self.pinned and all(
                question(sheet) == answer for question, answer in self.asked
            )
        except (GlnError, StrayAmountError):
            return False


_KEPT: LRUCache[Hashable, _Remembered] = LRUCache(_CELLS_KEPT, getsizeof=lambda each: each.size)
_LOCK = threading.Lock()


def remembered_layout(sheet: Sheet, reading: Reading, role: Role) -> Layout | Triangle:
    """What `find_layout` gives, found afresh only if the range has changed in a way that counts.

    A table of one diagonal has no layout to keep, and comes as its Triangle.
    """
    if not 0 < len(sheet.cells) <= _LARGEST:
        return read_diagonal(sheet, reading, role) or find_layout(sheet, reading, role)
    key = reading, role, _pattern(sheet)
    with _LOCK:
        kept = _KEPT.get(key)
    if kept and kept.fits(sheet):
        return kept.layout
    if diagonal := read_diagonal(sheet, reading, role):
        return diagonal
    layout = find_layout(sheet, reading, role)
    if sheet.is_memorable:
        no_amounts = np.flatnonzero(~(np.abs(sheet.values) > 0)).tolist()
        pick = itemgetter(*sheet.pinned.union(no_amounts) or [0])
        kept = _Remembered(
            layout, pick, pick(sheet.cells), sheet.asked, len(sheet.cells) + _OVERHEAD
        )
        with _LOCK:
            _KEPT[key] = kept
    return layout


def _pattern(sheet: Sheet) -> Hashable:
    values = sheet.values.ravel()
    # All but small whole numbers and blanks become -13 or 13.
    is_large = (values != np.rint(values)) | (np.abs(values) > _MONTHS)
    coarse = np.where(is_large, np.sign(values) * (_MONTHS + 1), values)
    order = np.flatnonzero(values == values)  # sorting is slow with NaN
    order = order[values[order].argsort(kind="stable")]
    ordered = values[order]
    (equal,) = (ordered[1:] == ordered[:-1]).nonzero()
    pairs = order[equal] * len(values) + order[equal + 1]
    pairs.sort()
    return sheet.values.shape, coarse.tobytes(), pairs.tobytes(), frozenset(sheet.pinned)
