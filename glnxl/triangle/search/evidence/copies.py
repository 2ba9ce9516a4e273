"""One book of claims that a workbook holds several times, as on its working sheets."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np

from glnxl.arrays import Floats
from glnxl.triangle.search.evidence.candidate import Candidate
from glnxl.triangle.triangle import Triangle

_FEWEST_CELLS = 6
_FEWEST_ORIGINS = 4
_UNITS = (1.0, 1e3, 1e-3, 1e6, 1e-6)  # a copy may be in thousands or millions
_TELLING = 1e5  # a total of so many times its rounding does not recur by chance


def copies(tables: Mapping[int, Candidate], added: Collection[int]) -> Iterator[tuple[int, int]]:
    """Each of those `added` that repeats another table's business, with that table.

    The other `tables` are those left out as incurred claims or the like. Tables that are named as
    different lines of business are never copies, nor are those of different files.
    """
    read = [at for at, each in tables.items() if each.largest]
    kept = [at for at in read if at not in added]
    for at in sorted(set(read) - set(kept), key=lambda at: (*_precedence(tables[at]), at)):
        original = next((each for each in kept if _is_copy(tables[at], tables[each])), None)
        if original is None:
            kept.append(at)
        else:
            yield at, original


def _precedence(table: Candidate) -> tuple[bool, int, float, int]:
    """A table that reads comes first, then one with more origins, a smaller unit, more cells."""
    origins = len(table.triangle.origins) if table.triangle else 0
    thousands = np.log10(1 + abs(table.size)) // 3
    return not table.is_read, -origins, -thousands, -table.numbers.size


def _is_copy(table: Candidate, other: Candidate) -> bool:
    own, whole = table.triangle, other.triangle
    if not (own and whole) or table.sheet[0] != other.sheet[0] or table.is_other_line(other):
        return False
    if table.measure == "paid" and other.measure not in ("paid", None):
        return False  # a book that is settled has the same paid and incurred amounts
    if table.is_read and not other.is_read:
        return False
    for unit in _UNITS:
        slack = max(table.last_digit, other.last_digit * unit, 1e-9 * table.largest)
        slack = min(slack, 1e-3 * table.largest)
        has_same_total = abs(table.size - other.size * unit) <= slack * table.numbers.size
        if has_same_total and _have_same_latest(own, whole, unit, slack):
            return True
    return _is_part_of(table, other)


def _have_same_latest(own: Triangle, other: Triangle, unit: float, slack: float) -> bool:
    """Origin by origin; or in all, if one has years where the other has quarters."""
    if len(own.origins) != len(other.origins):
        total = own.latest.sum()
        return bool(abs(total - unit * other.latest.sum()) <= slack < abs(total) / _TELLING)
    if _agree(own.latest, unit * other.latest, slack, _FEWEST_ORIGINS):
        return True
    is_alike = own.shape == other.shape
    return is_alike and _agree(own.increments, unit * other.increments, slack, _FEWEST_CELLS)


def _is_part_of(table: Candidate, other: Candidate) -> bool:
    """Whether it is the other at an earlier date, or some of the other's origins."""
    own, whole = table.triangle, other.triangle
    if not (own and whole) or own.origins[0] not in whole.origins:
        return False
    if own.origins[-1] not in whole.origins:
        return False  # it has later business, which must not be lost
    first = whole.origins.index(own.origins[0])
    height, width = min(own.shape[0], whole.shape[0] - first), min(own.shape[1], whole.shape[1])
    slack = min(max(table.last_digit, other.last_digit, 1e-9 * table.largest), 1e-3 * table.largest)
    if abs(own.cumulative[0, 0] - whole.cumulative[first, 0]) > slack:  # most pairs end here
        return False
    shared = whole.cumulative[first : first + height, :width]
    return _agree(own.cumulative[:height, :width], shared, slack, _FEWEST_CELLS)


def _agree(first: Floats, second: Floats, slack: float, fewest: int) -> bool:
    both = np.isfinite(first + second)
    is_telling = np.count_nonzero(first[both]) >= fewest
    return bool(is_telling and (np.abs(first - second)[both] <= slack).all())
