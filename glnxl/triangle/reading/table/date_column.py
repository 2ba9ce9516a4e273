"""A column of dates in a long table of rows. Each spelling is read only once."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.errors import InputError
from glnxl.triangle.cells import Cell, quoted
from glnxl.triangle.reading.table.body import CodeBook, Codes, NumberReader
from glnxl.triangle.reading.table.dates import Day, Days, read_day, time_of, without_time


class DateColumn(CodeBook):
    """A code book that also knows the day, if any, behind each code."""

    def __init__(self, holds_periods: bool) -> None:
        super().__init__()
        self._holds_periods = holds_periods
        self._days = [Day()]
        self._is_date = bytearray(1)

    def __missing__(self, cell: Any) -> int:
        # Times of day are not kept, or a million rows would make a million keys.
        plain = without_time(cell)
        if plain not in self and super().__missing__(plain):
            day = read_day(plain)
            is_date = bool(day.either) and self._holds_periods == bool(day.more_days)
            self._days.append(day if is_date else Day())
            self._is_date.append(is_date)
        return self[plain]

    def are_dates(self, codes: Codes) -> Mask:
        """Which of these codes stand for dates."""
        found: Mask = np.frombuffer(self._is_date, dtype=bool)[codes]
        return found

    def days(self, order: str) -> tuple[Days, Days]:
        """The first and last day of each code, with the day (dmy) or the month (mdy) first."""
        first = [day.month_first if order == "mdy" else day.day_first for day in self._days]
        days = np.array(first, dtype=np.int32)
        return days, days + np.array([day.more_days for day in self._days], dtype=np.int32)

    def first_where(self, test: Callable[[Day], bool]) -> int:
        """The earliest code whose day passes a test, or 0."""
        dated = (code for code, day in enumerate(self._days) if day.either and test(day))
        return next(dated, 0)

    def spelling(self, code: int) -> str:
        """The cell behind a code, for a message."""
        return quoted(self.cells[code])

    def looks_half_converted(self) -> bool:
        """Opened in another locale, 03/04/2024 becomes the wrong date and 13/04/2024 stays text."""
        texts, real = [], []
        for cell, day in zip(self.cells, self._days, strict=True):
            if day.either and day.day_first == day.month_first and not isinstance(cell, str):
                real.append(date.fromordinal(day.either).day)
            elif day.day_first != day.month_first:
                texts.append(day)
        stayed_text = bool(texts) and not any(day.day_first and day.month_first for day in texts)
        return stayed_text and len(real) > 2 and max(real) <= 12


class TimeReader(NumberReader):
    """Reads the times of day in a column of dates."""

    def read(self, cells: Sequence[Cell]) -> Floats:
        """The share of its day at which each falls."""
        return np.fromiter(map(time_of, cells), float, len(cells))


def date_order(
    columns: Sequence[DateColumn], option: str, place: Callable[[DateColumn, int], str]
) -> str:
    """dmy or mdy, for all the columns; empty if it makes no difference.

    `place` names the first cell that has a code.
    """

    def example(test: Callable[[Day], bool]) -> str:
        found = ((column, column.first_where(test)) for column in columns)
        return next(
            (f"{each.spelling(code)} in {place(each, code)}" for each, code in found if code), ""
        )

    only = {
        "dmy": example(lambda day: not day.month_first),
        "mdy": example(lambda day: not day.day_first),
    }
    unclear = example(lambda day: day.day_first != day.month_first)
    if any(column.looks_half_converted() for column in columns):
        raise InputError(
            f"{unclear} is text, while the dates up to the 12th of a month are real dates. Excel "
            "does that when it opens a file from another country, and swaps their day and month. "
            "Import the file again, and tell Excel the order of the dates."
        )
    if all(only.values()):
        raise InputError(
            f"{only['dmy']} has the day first, but {only['mdy']} has the month first. "
            "Write all the dates one way."
        )
    shown = next((order for order, cell in only.items() if cell), "")
    if shown and option not in ("auto", shown):
        raise InputError(
            f"{only[shown]} is no date under dates={option}. Correct it, or the option."
        )
    if unclear and not shown and option == "auto":
        raise InputError(
            f"{unclear} could have the day or the month first, and no other date shows which. "
            "Set dates=dmy or dates=mdy."
        )
    return shown or (option if unclear else "")
