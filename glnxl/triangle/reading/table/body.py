"""The rows under a table's headings, held by column, so that millions need little memory."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from glnxl.arrays import Floats, Ints, Mask
from glnxl.errors import InputError, SourceCellError
from glnxl.triangle.cells import Cell, CellError, error_named, is_blank, label_text, quoted
from glnxl.triangle.reading.grid.numerals import Mark
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.column import Column, Row
from glnxl.triangle.reading.table.columns import Table, filled, padded
from glnxl.triangle.reading.table.numbers import read_numbers

Codes = NDArray[np.int32]

BATCH = 500  # rows; few enough that they are freed before Python's garbage collector walks them

# What is noted of a row that lacks a cell. They are bits, and a row may have both.
ONE_CELL, SAYS_TOTAL = 1, 2


class CodeBook(dict[object, int]):
    """Gives each different cell of a column a code, as it is met. Code 0 is for a blank."""

    def __init__(self) -> None:
        super().__init__()
        self.cells: list[Cell] = [None]

    def __missing__(self, cell: Any) -> int:
        if is_blank(cell):
            self[cell] = 0
        else:
            self[cell] = len(self.cells)
            self.cells.append(cell)
        return self[cell]

    def read(self, cells: Sequence[Cell]) -> Codes:
        """The code of each cell."""
        try:
            return np.fromiter(map(self.__getitem__, cells), np.int32, len(cells))
        except TypeError:  # a cell that is itself a list, which only a program can pass
            return self.read(
                [str(cell) if isinstance(cell, list | dict | set) else cell for cell in cells]
            )


class NumberReader:
    """Reads a column of amounts, and keeps each cell that is neither a number nor blank."""

    def __init__(self, mark: Mark | None) -> None:
        self.mark, self._done = mark, 0
        self.faults: dict[int, Cell] = {}  # by the place of their row under the headings

    def read(self, cells: Sequence[Cell]) -> Floats:
        """NaN where a cell holds no number."""
        numbers = read_numbers(cells, self.mark)
        for at in np.flatnonzero(~np.isfinite(numbers)).tolist():
            numbers[at] = np.nan
            if not is_blank(cells[at]):
                self.faults[self._done + at] = cells[at]
        self._done += len(cells)
        return numbers


class IdentityReader:
    """Reads a column of references, such as claim numbers, as hashes. A blank is 0."""

    def read(self, cells: Sequence[Any]) -> Ints:
        """Equal references have equal hashes, whether they are stored as numbers or as text."""
        try:
            return np.fromiter(map(hash, map(str.strip, cells)), np.intp, len(cells))
        except TypeError:
            return self.read(["" if cell is None else label_text(cell) for cell in cells])


Reader = CodeBook | NumberReader | IdentityReader


@dataclass(frozen=True, eq=False)
class Coded:
    """A column as its different cells, and which of them each row has."""

    codes: Codes
    cells: list[Cell]

    @cached_property
    def by_text(self) -> tuple[Codes, list[str]]:
        """The same with each cell as its text, in which stray spaces make no difference."""
        texts = ["" if cell is None else label_text(cell).strip() for cell in self.cells]
        places = {text: at for at, text in enumerate(dict.fromkeys(texts))}
        return np.array([places[text] for text in texts], np.int32)[self.codes], list(places)


@dataclass(frozen=True, eq=False)
class Body:
    """Each array has an entry for each row."""

    table: Table
    readers: dict[Column, Reader]
    arrays: dict[Column, NDArray[Any]]
    places: Codes  # of the rows under the headings, from 0
    marks: NDArray[np.uint8]
    place: str  # "the range", or a sheet or file
    rows_above: int

    def __len__(self) -> int:
        return len(self.places)

    @property
    def rows(self) -> Codes:
        """The number of each row, as the user counts them."""
        return self.places + (self.rows_above + self.table.first_row + 1)

    def row_name(self, at: int | np.integer) -> str:
        """One row, to begin a sentence."""
        number = int(self.places[at]) + self.rows_above + self.table.first_row + 1
        return f"Row {number:,} of {self.place}"

    def marked(self, marks: int) -> Mask:
        """The rows that have any of these marks."""
        found: Mask = (self.marks & marks) > 0
        return found

    def taking(self, kept: Mask) -> "Body":
        """These rows alone."""
        if kept.all():
            return self
        arrays = {column: array[kept] for column, array in self.arrays.items()}
        return replace(self, arrays=arrays, places=self.places[kept], marks=self.marks[kept])

    def is_coded(self, column: Column) -> bool:
        """Whether each different cell of a column was kept."""
        return isinstance(self.readers.get(column), CodeBook)

    def coded(self, column: Column) -> Coded:
        """A column that was read as codes or as numbers."""
        reader, array = self.readers[column], self.arrays[column]
        if isinstance(reader, CodeBook):
            return Coded(array, reader.cells)
        numbers, places = np.unique(array, return_inverse=True)
        cells: list[Cell] = [None, *numbers.tolist()]
        codes = np.where(np.isnan(array), 0, places + 1).astype(np.int32)
        for at in np.flatnonzero(self.faulty(column)).tolist():
            codes[at] = len(cells)
            cells.append(self.cell(column, at))
        return Coded(codes, cells)

    def numbers(self, column: Column) -> Floats:
        """The same as numbers, with NaN for a cell that holds none."""
        reader, array = self.readers[column], self.arrays[column]
        if isinstance(reader, CodeBook):
            return read_numbers(reader.cells, "point").take(array)
        return array if isinstance(reader, NumberReader) else np.full(len(self), np.nan)

    def faulty(self, column: Column) -> Mask:
        """The rows in which a column is neither a number nor blank."""
        reader = self.readers[column]
        if isinstance(reader, NumberReader):
            return np.isin(self.places, list(reader.faults))
        found: Mask = np.isnan(self.numbers(column)) & (self.arrays[column] != 0)
        return found

    def cell(self, column: Column, at: int | np.integer) -> Cell:
        """One cell of a column that was read as codes or as numbers."""
        reader, value = self.readers[column], self.arrays[column][at]
        if isinstance(reader, NumberReader):
            return reader.faults.get(int(self.places[at])) if np.isnan(value) else float(value)
        return reader.cells[value] if isinstance(reader, CodeBook) else None

    def fault(self, column: Column, at: int | np.integer, wanted: str) -> InputError:
        """The error for a cell that is not what it should be."""
        cell = self.cell(column, at)
        message = (
            f"{self.row_name(at)} has {'a blank' if is_blank(cell) else quoted(cell)} in "
            f"{column.name}, where {wanted} should be. Correct it, or take the row out."
        )
        error = error_named(cell) if isinstance(cell, str) else cell
        if isinstance(error, CellError):
            return SourceCellError(message, error.code)
        return InputError(message)


def read_body(
    rows: Iterable[Row],
    table: Table,
    readers: dict[Column, Reader],
    lacks_a_cell: Callable[[dict[Column, NDArray[Any]]], Mask] | None = None,
    place: str = "the range",
    rows_above: int = 0,
) -> Body:
    """Read some columns of the rows under a table's headings.

    `lacks_a_cell` picks, from what is read of some rows, those that could be totals or notes.
    """
    parts = {column: [reader.read([])] for column, reader in readers.items()}
    marks, rows = [np.zeros(0, np.uint8)], iter(rows)
    while batch := padded(list(islice(rows, BATCH)), len(table.headings)):
        read = {column: reader.read(column.in_rows(batch)) for column, reader in readers.items()}
        marks.append(np.zeros(len(batch), np.uint8))
        for at in np.flatnonzero(lacks_a_cell(read)).tolist() if lacks_a_cell else ():
            marks[-1][at] = _marks_of(batch[at])
        for column, array in read.items():
            parts[column].append(array)
    arrays = {column: np.concatenate(parts.pop(column)) for column in readers}
    places = np.arange(sum(map(len, marks)), dtype=np.int32)
    return Body(table, readers, arrays, places, np.concatenate(marks), place, rows_above)


def _marks_of(row: Row) -> int:
    says_total = any(isinstance(cell, str) and words.TOTAL.search(cell) for cell in row)
    return ONE_CELL * (filled(row) == 1) + SAYS_TOTAL * says_total


def combined(*columns: NDArray[Any]) -> Ints:
    """One number for each combination of the columns' values, from 0 and in their order."""
    key, size = np.zeros(len(columns[0]), dtype=np.int64), 1
    for column in columns:
        is_code = (
            column.dtype.kind != "f" and 0 <= column.min(initial=0) <= column.max(initial=0) < 2**24
        )
        codes = column if is_code else np.unique(column, return_inverse=True)[1]
        if size > 2**30:  # the product of the sizes must not overflow
            key, size = _renumbered(key, size), len(key)
        count = int(codes.max(initial=0)) + 1
        key, size = key * count + codes, size * count
    return _renumbered(key, size)


def _renumbered(key: NDArray[np.int64], size: int) -> NDArray[np.int64]:
    if size > 4 * len(key):
        return np.unique(key, return_inverse=True)[1]
    places: NDArray[np.int64] = (np.bincount(key, minlength=size) > 0).cumsum() - 1
    return places.take(key)  # quicker than sorting


def first_rows(groups: Ints) -> Ints:
    """The first row of each group, where the groups are numbered from 0."""
    first = np.full(groups.max(initial=-1) + 1, -1)
    first[groups[::-1]] = np.arange(len(groups))[::-1]
    return first


def is_fixed_by(groups: Ints, codes: NDArray[Any]) -> bool:
    """Whether all the rows of each group have the same code."""
    return bool((codes == codes[first_rows(groups)][groups]).all())
