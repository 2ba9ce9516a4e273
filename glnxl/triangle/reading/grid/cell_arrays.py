"""A range as two arrays: the number in each cell, and what kind of cell it is."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain
from math import nan
from numbers import Real
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from glnxl.arrays import Floats, Ints
from glnxl.errors import InputError
from glnxl.triangle.cells import Cell, CellError, Grid, error_named
from glnxl.triangle.limits import check_cells
from glnxl.triangle.reading.grid import numerals
from glnxl.triangle.reading.options import Reading

Kinds = NDArray[np.int8]
BLANK, NUMBER, DASH, PLACEHOLDER, TEXT, ERROR = range(6)

_PLACEHOLDER = re.compile(r"<?n[./]?a[.>n]?|\(?(?:null|none|blank)\)?|false|x+|\.+|[-=_]{3,}")


Answer = TypeVar("Answer")
Question = Callable[["Sheet"], object]


@dataclass(eq=False)
class Sheet:
    """A range, with a record of what its layout was found to rest on: see remembered.py."""

    cells: list[Cell]  # row after row
    values: Floats  # NaN where a cell holds no number; a dash is zero
    kinds: Kinds
    notes: list[str]
    warnings: list[str]
    decimal: numerals.Mark | None = None  # where the option or the text shows it
    percentages: Ints | None = None  # the cells that hold text such as 24.9%, read as 0.249
    pinned: set[int] = field(default_factory=set)  # cells whose exact contents have mattered
    asked: list[tuple[Question, object]] = field(default_factory=list)
    is_memorable: bool = True

    def ask(self, question: "Callable[[Sheet], Answer]") -> Answer:
        """Put a question about the size of the numbers, and keep it with its answer."""
        was_memorable, self.is_memorable = self.is_memorable, False  # in case it raises
        answer = question(self)
        self.is_memorable = was_memorable
        self.asked.append((question, answer))
        return answer

    def at(self, index: Ints) -> Floats:
        """The numbers in these cells, counted row after row. Cell -1 has none."""
        values = self.values.take(index)
        values[index < 0] = nan
        return values

    def kinds_at(self, index: Ints) -> Ints:
        """The kinds of these cells. Cell -1 is blank."""
        return np.where(index < 0, BLANK, self.kinds.take(index))

    def row(self, row: int) -> list[Cell]:
        width = self.kinds.shape[1]
        return self.cells[row * width : (row + 1) * width]

    def rows(self) -> list[list[Cell]]:
        """Every row."""
        return list(map(self.row, range(len(self.kinds))))

    def column(self, column: int) -> list[Cell]:
        return self.cells[column :: self.kinds.shape[1]]

    def place(self, index: int) -> str:
        row, column = divmod(index, self.kinds.shape[1])
        return f"row {row + 1}, column {column + 1} of the range"


def read_sheet(grid: Grid, reading: Reading) -> Sheet:
    lengths = set(map(len, grid))
    shape = len(grid), max(lengths, default=0)
    check_cells(*shape)
    if len(lengths) > 1:
        grid = [[*row, *[None] * (shape[1] - len(row))] for row in grid]
    cells = list(chain.from_iterable(grid))
    others = [i for i, cell in enumerate(cells) if cell is not None and type(cell) is not float]
    plain: list[Any] = cells.copy()
    texts: dict[str, list[int]] = {}
    odd: dict[int, list[int]] = {}
    for index in others:
        cell = cells[index]
        if isinstance(cell, str):
            texts.setdefault(cell, []).append(index)
        elif type(cell) is int and abs(cell) < 1e300:
            continue
        elif (number := _as_number(cell)) is not None:
            plain[index] = cells[index] = number
            continue
        else:
            odd.setdefault(_kind(cell), []).append(index)
        plain[index] = nan
    values = np.fromiter(plain, float, len(plain))
    kinds = (values == values).view(np.int8)
    sheet = Sheet(cells, values.reshape(shape), kinds.reshape(shape), [], [])
    sheet.decimal = None if reading.decimal == "auto" else reading.decimal
    for kind, indices in odd.items():
        kinds[indices] = kind
    if texts:
        _read_texts(sheet, texts, reading)
    sheet.pinned.update(others)
    return sheet


def _as_number(cell: Any) -> float | None:
    try:
        return (
            float(cell) if not isinstance(cell, bool) and isinstance(cell, Real | Decimal) else None
        )
    except (TypeError, ValueError, OverflowError):
        return None


def _kind(cell: object) -> int:
    if isinstance(cell, CellError):
        return ERROR
    if not isinstance(cell, str):
        return PLACEHOLDER if cell is False else TEXT
    text = cell.strip().lower()
    if not text:
        return BLANK
    if _PLACEHOLDER.fullmatch(text):
        return PLACEHOLDER
    return ERROR if error_named(text) else DASH if numerals.is_dash(text) else TEXT


def _read_texts(sheet: Sheet, texts: dict[str, list[int]], reading: Reading) -> None:
    values, kinds = sheet.values.ravel(), sheet.kinds.ravel()
    found = {text: each for text in texts if (each := numerals.numeral(text))}
    percents = {text: each for text in texts if "%" in text and (each := numerals.percentage(text))}
    cells = [index for text in percents for index in texts[text]]
    # A few percentages beside a triangle of money are no amounts.
    if len(cells) > 2 and len(cells) > (kinds.sum(where=kinds == NUMBER) + len(found)) / 3:
        found |= percents
        sheet.percentages = np.array(cells)
    mark = _decimal_mark(sheet, found, reading) if found else "point"
    for text, indices in texts.items():
        value = found[text].value(mark) if text in found else None
        where = indices[0] if len(indices) == 1 else indices
        if value is None:
            kinds[where] = kind = _kind(text)
            if kind == DASH:
                values[where] = 0.0
        else:
            values[where], kinds[where] = value, NUMBER
    if any(each.point != each.comma for each in found.values()):
        sheet.decimal = mark
        sheet.notes.append(f"Numbers stored as text were read with a decimal {mark}.")


def _decimal_mark(
    sheet: Sheet, found: dict[str, numerals.Numeral], reading: Reading
) -> numerals.Mark:
    if reading.decimal != "auto":
        return reading.decimal
    if mark := numerals.decimal_mark(found):
        _check_half_converted(sheet, found)
        return mark
    unclear = numerals.unclear_texts(found)
    if not all("," in text for text in unclear):
        raise numerals.unclear_mark(unclear)
    sheet.warnings.append(
        f"The comma in '{unclear[0].strip()}' and the like was taken to mark thousands. "
        "If it marks decimals, set decimal=comma."
    )
    return "point"


def _check_half_converted(sheet: Sheet, found: dict[str, numerals.Numeral]) -> None:
    """Pasted into another locale, 357.848 turns into a small number and 1.183.289 stays text."""
    if not all(re.fullmatch(r"-?\d+([.,])\d{3}(\1\d{3})+", text.strip()) for text in found):
        return
    small = sheet.values[(sheet.values > 10) & (sheet.values < 1000)]
    thousandths = small[(small % 1 != 0) & (np.abs(small * 1000 - np.rint(small * 1000)) < 1e-6)]
    if len(thousandths) > 2:
        raise InputError(
            f"'{next(iter(found)).strip()}' is text, beside numbers such as {thousandths[0]:g}: "
            "they look pasted from a locale with another decimal mark, so that thousands became "
            "decimals. Import them again, or set decimal=point or decimal=comma if they are right."
        )
