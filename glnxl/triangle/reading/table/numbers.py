"""The numbers in a column of a table, many rows at a time."""

import re
from collections.abc import Sequence
from decimal import Decimal
from math import nan
from numbers import Real
from typing import Any

import numpy as np

from glnxl.arrays import Floats
from glnxl.triangle.cells import Cell
from glnxl.triangle.reading.grid import numerals

_NUMBER = r"-?(?:[0-9]++|[1-9][0-9]{{0,2}}(?:[{0}][0-9]{{3}})++)(?:[{1}][0-9]++)?"
_MARKS = {"point": (",", "."), "comma": (".", ",")}  # of thousands, and of decimals
_PLAIN_LINES = {
    mark: re.compile(rf"(?:{_NUMBER.format(*signs)}\n)++") for mark, signs in _MARKS.items()
}


def evident_mark(cells: Sequence[Cell]) -> numerals.Mark | None:
    """The decimal mark, if some of these amounts can be read under one mark alone."""
    found = _numerals(cells)
    is_told = any(each.point != each.comma for each in found.values())
    return numerals.decimal_mark(found) if is_told else None


def read_numbers(cells: Sequence[Any], mark: numerals.Mark | None) -> Floats:
    """NaN where a cell holds no number. With no `mark`, these cells must show it if it matters."""
    kinds = set(map(type, cells))
    if kinds <= {float, int}:
        return np.array(cells, dtype=float)
    if kinds == {str}:
        lines = "\n".join([*cells, ""])
        if mark is None and not re.search("[.,]", lines):
            mark = "point"
        if mark and _PLAIN_LINES[mark].fullmatch(lines) and lines.count("\n") == len(cells):
            plain = _with_points(lines, mark)
            return np.fromiter(map(float, cells if plain == lines else plain.split()), float)
    if mark is None:
        found = _numerals(cells)
        if (mark := numerals.decimal_mark(found)) is None:
            raise numerals.unclear_mark(numerals.unclear_texts(found))
    return np.array([_amount(cell, mark) for cell in cells])


def _with_points(text: str, mark: numerals.Mark) -> str:
    thousands, decimals = _MARKS[mark]
    return text.replace(thousands, "").replace(decimals, ".")


def _numerals(cells: Sequence[Cell]) -> dict[str, numerals.Numeral]:
    texts = dict.fromkeys(cell for cell in cells if isinstance(cell, str))
    return {text: each for text in texts if (each := numerals.numeral(text))}


def _amount(cell: object, mark: numerals.Mark) -> float:
    if not isinstance(cell, str):
        return (
            float(cell) if isinstance(cell, Real | Decimal) and not isinstance(cell, bool) else nan
        )
    if "\n" not in cell and _PLAIN_LINES[mark].fullmatch(f"{cell}\n"):
        return float(_with_points(cell, mark))
    if (numeral := numerals.numeral(cell)) and (value := numeral.value(mark)) is not None:
        return value
    return 0.0 if numerals.is_dash(cell) else nan
