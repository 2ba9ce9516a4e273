"""A listing added up by quarter or month. It is small enough to keep in a workbook, and holds the
listing's own count and sum, so that the triangle can still be reconciled to them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.errors import InputError
from glnxl.triangle.cells import Cell, Grid, is_blank, label_text
from glnxl.triangle.reading.listing.columns import SUMMARY_TITLE
from glnxl.triangle.reading.listing.payments import Payments
from glnxl.triangle.reading.listing.valuation import stated_valuation
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.table.body import combined
from glnxl.triangle.reading.table.dates import Days, months_of, read_day
from glnxl.triangle.reading.table.numbers import read_numbers
from glnxl.triangle.regroup import group_months

# Users' workbooks hold these words, so they must not change.
_DATES = ("First accident", "Last accident", "First payment", "Last payment")
_HEADINGS = (*_DATES, "Rows", "Amount")
_COUNT, _SUM, _END = "Rows in the listing", "Sum of the listing", "The listing ends on"
_NOTE, _WARNING = "Note", "Warning"
_MADE_WITH, _RUN, _BATCH = "Made with", "A run stands at", "A batch is booked on"

_QUARTER, _YEAR_DAYS = 3, 366


@dataclass(frozen=True, eq=False)
class Summary:
    """A line for each accident period and payment period that the listing has rows for."""

    accident: Ints  # the first and the last day of each line: 2 by lines
    paid: Ints  # the same
    rows: Ints
    amounts: Floats
    listed_rows: int
    listed_sum: float
    end: date  # the last payment, in any class
    notes: list[str]
    warnings: list[str]
    made_with: dict[str, str]  # the options that chose its rows and columns
    runs: list[int]  # the days of its loss runs, if it is a stack of them
    batches: list[int]  # or the days of its bookings, if they come once a quarter or less often

    def cells(self) -> list[list[Cell]]:
        """The summary as a range that `from_cells` reads."""
        lines: list[Sequence[Cell]] = [
            (SUMMARY_TITLE,),
            (_COUNT, float(self.listed_rows)),
            (_SUM, self.listed_sum),
            (_END, self.end),
            *((_MADE_WITH, f"{name}={value}") for name, value in self.made_with.items()),
            *((_RUN, date.fromordinal(day)) for day in self.runs),
            *((_BATCH, date.fromordinal(day)) for day in self.batches),
            *((_NOTE, note) for note in self.notes),
            *((_WARNING, warning) for warning in self.warnings),
            _HEADINGS,
        ]
        days = (map(date.fromordinal, each.tolist()) for each in (*self.accident, *self.paid))
        lines += zip(*days, self.rows.astype(float).tolist(), self.amounts.tolist(), strict=True)
        return [[*line, *[None] * (len(_HEADINGS) - len(line))] for line in lines]

    @classmethod
    def from_cells(cls, grid: Grid) -> "Summary | None":
        """The summary that a range holds, or None if it holds something else."""
        if not is_summary(grid):
            return None
        rows = [row for row in grid if not all(map(is_blank, row))]
        try:
            top = [tuple(row[: len(_HEADINGS)]) for row in rows].index(_HEADINGS)
            facts = {row[0]: row[1] for row in rows[:top]}
            columns = dict(zip(_HEADINGS, zip(*rows[top + 1 :], strict=True), strict=False))
            days = np.array([[read_day(cell).either for cell in columns[name]] for name in _DATES])
            counts, amounts, (listed_rows, listed_sum) = (
                read_numbers(cells, "point")
                for cells in (columns["Rows"], columns["Amount"], [facts[_COUNT], facts[_SUM]])
            )
            end = date.fromordinal(read_day(facts[_END]).either)
            runs, batches = (
                sorted(read_day(row[1]).either for row in rows[:top] if row[0] == kind)
                for kind in (_RUN, _BATCH)
            )
            numbers = [*counts, *amounts, listed_rows, listed_sum]
            is_whole = all([*days.ravel(), *runs, *batches]) and np.isfinite(numbers).all()
        except (KeyError, ValueError, IndexError):
            is_whole = False
        if not is_whole or (days[3] < days[0]).any():
            raise InputError(
                "This summary of a listing has been changed, or is not selected whole. Select all "
                "of it, or make it again from the listing."
            )
        notes, warnings, settings = (
            [label_text(row[1]) for row in rows[:top] if row[0] == kind]
            for kind in (_NOTE, _WARNING, _MADE_WITH)
        )
        made_with = {name: value for name, _, value in (each.partition("=") for each in settings)}
        return cls(
            accident=days[:2],
            paid=days[2:],
            rows=counts.astype(np.intp),
            amounts=amounts,
            listed_rows=int(listed_rows),
            listed_sum=float(listed_sum),
            end=end,
            notes=notes,
            warnings=warnings,
            made_with=made_with,
            runs=runs,
            batches=batches,
        )


def is_summary(grid: Grid) -> bool:
    """Whether a range is the summary of a listing."""
    return bool(len(grid) and len(grid[0])) and grid[0][0] == SUMMARY_TITLE


def summarise(payments: Payments, reading: Reading) -> dict[tuple[str, ...], Summary]:
    """A summary for each class that has rows: by quarter, or by month if the options need that."""
    end = payments.end
    valuation = stated_valuation(reading)
    if valuation is None and not payments.runs:
        _refuse_stray_last_payment(payments)
    valuation = valuation or end
    origin, development = group_months(reading.group or "year")
    accidents = months_of(payments.accident[0]) // min(origin, _QUARTER)
    paid = months_of(payments.paid[0]) // (1 if valuation.month % 3 else min(development, _QUARTER))
    parts = accidents - accidents.min(), paid - paid.min(), payments.paid[0] > valuation.toordinal()
    key = payments.classes.astype(np.int64)
    for part in parts:
        key *= int(part.max()) + 1
        key += part
    line = combined(key)
    amounts = np.bincount(line, payments.amounts).astype(float)
    rows = np.bincount(line[: payments.listed], minlength=len(amounts))
    accident, paid_on = (
        _spans(line, len(rows), days) for days in (payments.accident, payments.paid)
    )
    classes = np.zeros(len(rows), dtype=np.intp)
    classes[line] = payments.classes
    ends = np.searchsorted(classes, np.arange(len(payments.names) + 1))
    listed_rows = np.bincount(classes, rows, len(payments.names)).astype(int).tolist()
    listed_sums = np.bincount(payments.classes, payments.amounts, len(payments.names)).tolist()
    return {
        name: Summary(
            accident=accident[:, own],
            paid=paid_on[:, own],
            rows=rows[own],
            amounts=amounts[own],
            listed_rows=listed_rows[at],
            listed_sum=listed_sums[at],
            end=end,
            notes=payments.notes,
            warnings=payments.warnings,
            made_with=payments.made_with,
            runs=_runs_of(payments, at),
            batches=payments.batches,
        )
        for at, (name, own) in enumerate(
            zip(payments.names, map(slice, ends, ends[1:]), strict=True)
        )
        if listed_rows[at]
    }


def _runs_of(payments: Payments, of_class: int) -> list[int]:
    """A class has only the runs that it has rows in."""
    if not payments.runs:
        return []
    own = payments.paid[1][: payments.listed][payments.classes[: payments.listed] == of_class]
    found: list[int] = np.intersect1d(payments.runs, own).tolist()
    return found or payments.runs


def _spans(line: Ints, lines: int, days: tuple[Days, Days]) -> Ints:
    """The first and the last day of each line."""
    first, last = np.full(lines, date.max.toordinal(), np.int32), np.zeros(lines, np.int32)
    np.minimum.at(first, line, days[0])
    np.maximum.at(last, line, days[1])
    return np.array([first, last], dtype=np.intp)


def _refuse_stray_last_payment(payments: Payments) -> None:
    """A mistyped year must not become the valuation date."""
    first, paid = payments.paid
    at = int(paid.argmax())
    earlier = paid[paid < first[at]]
    is_batch = paid[at] in payments.batches
    if len(earlier) and first[at] - earlier.max() > _YEAR_DAYS and not is_batch:
        raise InputError(
            f"Row {payments.rows[at]:,} of {payments.place} is paid on "
            f"{date.fromordinal(paid[at])}, over a year after the payment before it, on "
            f"{date.fromordinal(earlier.max())}. Correct it, or set valuation to the date at which "
            "the listing stands."
        )
