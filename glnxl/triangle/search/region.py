"""Ranges of a sheet, and the cells in them."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from glnxl.errors import InputError
from glnxl.triangle.cells import Cell
from glnxl.triangle.limits import SIZE_LIMITS, is_too_large

LAST_ROW, LAST_COLUMN = 2**20 - 1, 2**14 - 1

Rows = list[list[Cell]]

_CORNER = re.compile(r"\$?([A-Z]{0,3})\$?([0-9]{0,7})")


def column_number(letters: str) -> int:
    """0 for A."""
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


def address(row: int, column: int) -> str:
    """A1 for row 0 and column 0."""
    letters = ""
    while column >= 0:
        column, letter = divmod(column, 26)
        letters, column = chr(65 + letter) + letters, column - 1
    return f"{letters}{row + 1}"


class CellRange(NamedTuple):
    """A range by its first and last row and column, counted from 0."""

    top: int = 0
    left: int = 0
    bottom: int = LAST_ROW
    right: int = LAST_COLUMN

    @classmethod
    def parse(cls, text: str) -> "CellRange | None":
        """A1:K11, $A$1:$K$11, A:K, 1:11 or A1."""
        corners = [_CORNER.fullmatch(part.strip()) for part in text.upper().split(":")]
        columns = sorted(column_number(each[1]) for each in corners if each and each[1])
        rows = sorted(int(each[2]) - 1 for each in corners if each and each[2])
        shapes = [(1, 1)] if len(corners) == 1 else [(2, 2), (2, 0), (0, 2)]
        if not all(corners) or len(corners) > 2 or (len(rows), len(columns)) not in shapes:
            return None
        rows, columns = rows or [0, LAST_ROW], columns or [0, LAST_COLUMN]
        is_on_sheet = rows[0] >= 0 and rows[-1] <= LAST_ROW and columns[-1] <= LAST_COLUMN
        return cls(rows[0], columns[0], rows[-1], columns[-1]) if is_on_sheet else None

    @property
    def is_one_cell(self) -> bool:
        """Whether it is a single cell."""
        return (self.top, self.left) == (self.bottom, self.right)

    @property
    def is_too_large(self) -> bool:
        """Whether it is more than is read."""
        return is_too_large(self.bottom - self.top + 1, self.right - self.left + 1)

    def holds(self, row: int, column: int) -> bool:
        """Whether a cell lies in it."""
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def overlaps(self, other: "CellRange") -> bool:
        """Whether the two share a cell."""
        share_rows = self.top <= other.bottom and other.top <= self.bottom
        return share_rows and self.left <= other.right and other.left <= self.right

    def __str__(self) -> str:
        return f"{address(self.top, self.left)}:{address(self.bottom, self.right)}"


EVERYTHING = CellRange()


def span(rows: Collection[int], columns: Collection[int]) -> CellRange:
    """The smallest range that has these rows and columns."""
    return CellRange(min(rows), min(columns), max(rows), max(columns))


@dataclass(frozen=True)
class Region:
    """Rows of one length, and where on its sheet the first cell is."""

    rows: Rows
    top: int = 0
    left: int = 0

    @classmethod
    def of_cells(cls, cells: dict[tuple[int, int], Cell], sheet: str) -> "Region":
        """The rectangle around cells that are given by row and column."""
        if not cells:
            return cls([])
        box = span(*zip(*cells, strict=True))
        if box.is_too_large:
            raise too_many_cells(sheet, box)
        rows: Rows = [[None] * (box.right - box.left + 1) for _ in range(box.bottom - box.top + 1)]
        for (row, column), cell in cells.items():
            rows[row - box.top][column - box.left] = cell
        return cls(rows, box.top, box.left)

    @property
    def box(self) -> CellRange:
        """Where it lies on its sheet."""
        width = len(self.rows[0]) if self.rows else 0
        return CellRange(self.top, self.left, self.top + len(self.rows) - 1, self.left + width - 1)

    def within(self, box: CellRange) -> "Region":
        """The part inside a box, less any empty margin."""
        top, left = max(box.top - self.top, 0), max(box.left - self.left, 0)
        rows = self.rows[top : max(box.bottom - self.top + 1, 0)]
        if left or box.right < self.box.right:
            rows = [row[left : max(box.right - self.left + 1, 0)] for row in rows]
        used = [at for at, row in enumerate(rows) if row.count(None) < len(row)]
        if not used:
            return Region([])
        rows = rows[used[0] : used[-1] + 1]
        first, last = (
            next(at for at in order if any(row[at] is not None for row in rows))
            for order in (range(len(rows[0])), reversed(range(len(rows[0]))))
        )
        if last - first + 1 < len(rows[0]):
            rows = [row[first : last + 1] for row in rows]
        return Region(rows, self.top + top + used[0], self.left + left + first)


def too_many_cells(sheet: str, box: CellRange) -> InputError:
    """The error for a sheet that is too large."""
    return InputError(
        f"The cells of sheet {sheet} span {box} or more, and {SIZE_LIMITS}. "
        "Give the triangle's own cells with --range, or copy them to a new file."
    )
