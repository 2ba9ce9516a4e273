"""Rows of development labels, which show where a triangle starts when no empty line does."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from glnxl.triangle.cells import Cell
from glnxl.triangle.reading.labels.spellings import is_year, meanings
from glnxl.triangle.search.region import CellRange, Region

_STEPS = (1, 3, 6, 12)
_SHORTEST = 3
_LATEST_FIRST_AGE = 24
_HEADING_ROWS = 4
_MOST_ROWS = 5000  # a longer block is a list


class Header(NamedTuple):
    """A run of evenly spaced labels, by its row and columns in a region. `start` is its first."""

    row: int
    first: int
    last: int
    start: float


def headers_in(region: Region) -> list[Header]:
    """Every run of labels such as 12, 24, 36 or 2015, 2016, 2017, row by row."""
    rows = region.rows if len(region.rows) <= _MOST_ROWS else []
    return [Header(at, *run) for at, row in enumerate(rows) for run in _runs(row)]


def ages_atop(region: Region) -> list[Header]:
    """The runs of labels in the first few rows, where a table's own would be."""
    return headers_in(Region(region.rows[:_HEADING_ROWS]))


def cut_at_headers(region: Region) -> list[Region]:
    """The block under each header, with its origin labels and its headed columns on the right."""
    headers, rows = headers_in(region), region.rows
    blocks = []
    for header in headers:
        beside = [each for each in headers if each.row == header.row and each != header]
        taken = max((each.last for each in beside if each.last < header.first), default=-1)
        left = max(header.first - 1, taken + 1)
        limit = min((each.first - 1 for each in beside if each.first > header.last), default=None)
        right = header.last
        while right + 1 < (limit or len(rows[0])) and rows[header.row][right + 1] is not None:
            right += 1
        under = [each for each in headers if each.first <= header.last and each.last >= left]
        end = min((each.row for each in under if each.row > header.row), default=len(rows))
        bottom = _last_row(region, header, left, end)
        top, edge = region.top, region.left
        blocks.append(
            region.within(CellRange(top + header.row, edge + left, top + bottom, edge + right))
        )
    return blocks


def _last_row(region: Region, header: Header, left: int, end: int) -> int:
    """A block ends at a caption, or at the second of two empty rows among its amounts."""
    last = header.row
    for at in range(header.row + 1, end):
        cells = region.rows[at][left : header.last + 1]
        if at > last + (3 if last == header.row else 2) or (
            at > header.row + 1 and is_caption(cells)
        ):
            break
        if cells.count(None) < len(cells):
            last = at
    return last


def is_caption(cells: Sequence[Cell]) -> bool:
    """Whether a row has words alone, and so few that they head no columns."""
    filled = [cell for cell in cells if cell is not None]
    is_origin = len(filled) == 1 and len(str(filled[0]).split()) < 3 and meanings(filled[0])
    return 0 < len(filled) < 3 and all(isinstance(c, str) for c in filled) and not is_origin


def _runs(row: Sequence[Cell]) -> Iterator[tuple[int, int, float]]:
    points = [_point(cell) for cell in row]
    steps = [None if a is None or b is None else b - a for a, b in pairwise(points)]
    first = 0
    while first < len(steps):
        last, start = first + 1, points[first]
        while last < len(steps) and steps[last] == steps[first]:
            last += 1
        if start is not None and steps[first] in _STEPS and last - first + 1 >= _SHORTEST:
            is_spelt = not isinstance(row[first], float)
            if is_spelt or 0 <= start <= _LATEST_FIRST_AGE or is_year(start):
                yield first, last, start
                last += 1
        first = last


def _point(cell: Cell) -> float | None:
    """A label as a number, or as a count of months."""
    if isinstance(cell, float):
        return cell if cell.is_integer() else None
    for meaning in meanings(cell)[:1]:
        if meaning.family not in ("day first", "month first"):
            return meaning.value
        day = date.fromordinal(int(meaning.value))
        return 12 * day.year + day.month
    return None
