"""The dates in a table, as day numbers (`date.toordinal`)."""

import math
import re
from calendar import monthrange
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from glnxl.triangle.periods import SERIAL_ZERO
from glnxl.triangle.reading.grid import numerals
from glnxl.triangle.reading.labels.spellings import meanings

Days = NDArray[np.int32]

# A date outside these years is a placeholder, such as Excel's day 0 or 9999-12-31.
_YEARS = range(1920, 2200)
_SERIALS = range(*(date(year, 1, 1).toordinal() - SERIAL_ZERO for year in (1920, 2200)))
_NUMPY_ZERO = date(1970, 1, 1).toordinal()
_MONTHS_IN = {"month": 1, "quarter": 3, "half": 6}
_TIME = re.compile(r"[T ]\d\d?:\d\d|(?<=^\d{5})[.,]\d+$")
_CLOCK = re.compile(r"[T ](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(?:([AaPp])[Mm])?")
_DAY = 86_400  # seconds


class Day(NamedTuple):
    """What a cell means if the day is written first, and if the month is. 0 is no date."""

    day_first: int = 0
    month_first: int = 0
    more_days: int = 0  # the rest of a period such as 2015 Q1
    is_number: bool = False  # a year or a serial number, which could be an amount instead

    @property
    def either(self) -> int:
        """The day, under whichever order makes one."""
        return self.day_first or self.month_first


def months_of(days: NDArray[np.integer]) -> Days:
    """The month of each day, counted from January of year 0."""
    first = int(days.min())
    every = (np.arange(first, int(days.max()) + 1) - _NUMPY_ZERO).astype("datetime64[D]")
    months: Days = (every.astype("datetime64[M]").astype(np.int32) + 12 * 1970)[days - first]
    return months


def last_day(month: int) -> date:
    """The last day of a month that is counted from January of year 0."""
    year, before = divmod(month, 12)
    return date(year, before + 1, monthrange(year, before + 1)[1])


def read_day(cell: object) -> Day:
    """A date in any spelling, as a serial number or as 20240131; or a year, quarter or month."""
    cell = without_time(cell)
    if isinstance(cell, date):
        return Day(cell.toordinal(), cell.toordinal()) if cell.year in _YEARS else Day()
    if isinstance(cell, int):
        return _of_number(cell)
    if not isinstance(cell, str):
        return Day()
    if re.fullmatch(r"\s*[0-9]{1,8}(?:\.0)?\s*", cell):
        return _of_number(int(float(cell)))
    with suppress(ValueError):
        return read_day(date.fromisoformat(cell))
    if numerals.numeral(cell) and not numerals.could_be_month(cell):
        return Day()
    found = {each.family: int(each.value) for each in meanings(cell) if "fy" not in each.words}
    days = [found.get("day first", 0), found.get("month first", 0)]
    if any(days):
        return Day(days[0], days[1]) if date.fromordinal(max(days)).year in _YEARS else Day()
    periods = [
        (month, _MONTHS_IN[family]) for family, month in found.items() if family in _MONTHS_IN
    ]
    day = _period(*periods[0]) if len(periods) == 1 else Day()
    return day._replace(is_number=numerals.could_be_month(cell))


def time_of(cell: object) -> float:
    """The share of its day that has passed at a date's time, or 0 if it gives none."""
    if isinstance(cell, datetime):
        return (3600 * cell.hour + 60 * cell.minute + cell.second + cell.microsecond / 1e6) / _DAY
    if isinstance(cell, float):
        return cell % 1
    if not (isinstance(cell, str) and (found := _CLOCK.search(cell))):
        return 0.0
    hour, minute, second, half = found.groups("")
    hours = int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)
    return (3600 * hours + 60 * int(minute) + float(second or 0)) / _DAY


def without_time(cell: object) -> object:
    """A date in any spelling, less its time of day."""
    if isinstance(cell, str):
        time = _TIME.search(cell)
        return cell[: time.start()] if time else cell
    if isinstance(cell, datetime):
        return cell.date()
    return int(cell) if isinstance(cell, float) and math.isfinite(cell) else cell


@lru_cache(maxsize=1024)  # years and ages come again and again
def _of_number(number: int) -> Day:
    if number in _SERIALS:
        return Day(SERIAL_ZERO + number, SERIAL_ZERO + number, is_number=True)
    day = Day()
    if number in _YEARS:
        day = _period(12 * number, 12)
    elif number // 100 in _YEARS and 1 <= number % 100 <= 12:
        day = _period(12 * (number // 100) + number % 100 - 1, 1)
    elif number // 10_000 in _YEARS:
        with suppress(ValueError):
            day = read_day(date.fromisoformat(str(number)))
    return day._replace(is_number=True)


def _period(month: int, months: int) -> Day:
    first = last_day(month - 1).toordinal() + 1
    return Day(first, first, last_day(month + months - 1).toordinal() - first)
