"""Listings whose rows come on a few days only: loss runs, and payments booked in batches.

A period of such a listing ends on its last run or batch, wherever in the calendar that falls.
"""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise

import numpy as np

from glnxl.errors import InputError
from glnxl.triangle.periods import GRAIN_WORDS, GRAINS
from glnxl.triangle.reading.listing.valuation import month_of_day, months_through
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.table.dates import Days, months_of

_NEARLY_ALL = 0.95  # of the rows; a few corrections may be booked in between
_FEWEST_BATCHES, _FEWEST_ROWS = 3, 20


@dataclass(frozen=True)
class Ages:
    """How far the development periods reach."""

    elapsed: float  # the share of the latest period that has been seen
    lead: int = 0  # months by which each period ends after the calendar's does; never positive
    closed: list[int] = field(default_factory=list)  # the periods that a run closes, from year 0
    note: str = ""


def batch_days(days: Days) -> list[int]:
    """The last day of each batch, if nearly all the rows are booked a quarter or more apart."""
    if len(days) < _FEWEST_ROWS:
        return []
    first = int(days.min())
    counts = np.bincount(days - first)
    listed = np.flatnonzero(counts) + first
    months, rows = months_of(listed), counts[listed - first]
    by_month = np.bincount(months % 12, rows, 12)
    # The first of a month may be only the name of the period that it opens.
    firsts = sum(n for day, n in zip(listed.tolist(), rows, strict=True) if _is_first(day))
    for gap in (12, 6, 3):
        shares = by_month.reshape(-1, gap).sum(axis=0) / len(days)
        if shares.max() >= _NEARLY_ALL and 2 * firsts < len(days):
            inside = months % gap == shares.argmax()
            last = dict(zip(months[inside].tolist(), listed[inside].tolist(), strict=True))
            return list(last.values()) if len(last) >= _FEWEST_BATCHES else []
    return []


def _is_first(day: int) -> bool:
    return date.fromordinal(day).day == 1


def ages_at(
    valuation: date, months: int, runs: list[int], batches: list[int], reading: Reading
) -> Ages:
    """The ages of a listing that stands at this date, in periods of so many months."""
    latest = month_of_day(valuation) // months
    by_calendar = (months_through(valuation) - latest * months) / months
    days = [date.fromordinal(day) for day in runs or batches]
    if runs:
        _check_runs(valuation, months, days)
    elif not batches or by_calendar == 1 or reading.partial == "whole" or _gap(days) > months:
        return Ages(1.0 if reading.partial == "whole" else by_calendar)
    last = {month_of_day(day) // months: day for day in days if day <= valuation}
    if latest not in last:
        raise _nothing_since(valuation, days, "batch")
    ends = {period: month_of_day(day) % months + 1 for period, day in last.items()}
    earlier = Counter(end for period, end in ends.items() if period < latest)
    usual = max(earlier, key=lambda end: (earlier[end], end), default=months)
    if ends[latest] == ends.get(latest - 1):  # the dates have moved, and the new ones hold
        usual = ends[latest]
    if ends[latest] > usual:
        raise _uneven(last, latest)
    closed = [period for period, end in ends.items() if end == usual or period == latest]
    elapsed = 1.0 if reading.partial == "whole" else (ends[latest] + months - usual) / months
    note = (
        f" Each period ends with its last {'run' if runs else 'batch of payments'}, so the first "
        f"age is {usual} months."
    )
    return Ages(elapsed, usual - months, closed, note if usual < months else "")


def _gap(days: list[date]) -> int:
    """The usual number of months between two of these days."""
    gaps = Counter(b - a for a, b in pairwise(sorted(set(map(month_of_day, days)))))
    return gaps.most_common(1)[0][0] if gaps else 0


def _check_runs(valuation: date, months: int, days: list[date]) -> None:
    if not any(month_of_day(day) == month_of_day(valuation) and day <= valuation for day in days):
        raise _nothing_since(valuation, days, "run")
    if (gap := _gap([day for day in days if day <= valuation])) > months:
        group = next((word for word, each in reversed(GRAINS.items()) if each >= gap), "year")
        raise InputError(
            f"The runs are {gap} months apart, which is too few for {GRAIN_WORDS[months]} "
            f"periods. Set group={group}, or add the runs in between."
        )


def _nothing_since(valuation: date, days: list[date], kind: str) -> InputError:
    before = [day for day in days if day <= valuation][-1:]
    nearest = before + [day for day in days if day > valuation][:1]
    return InputError(
        f"The listing has no {kind} that brings it up to {valuation}. Give the date of one, as in "
        f"{' or '.join(f'valuation={day}' for day in nearest)}."
    )


def _uneven(last: dict[int, date], latest: int) -> InputError:
    before = last[max(period for period in last if period < latest)]
    return InputError(
        f"The step from {before} to {last[latest]} is longer than those before it, so its "
        f"development cannot be compared with theirs. Add the dates in between, or set "
        f"valuation={before}."
    )
