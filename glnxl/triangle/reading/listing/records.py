"""Every row of a listing. A row is counted, or named as no payment, or refused."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from glnxl.arrays import Floats, Ints, Mask
from glnxl.errors import InputError
from glnxl.triangle.cells import label_text
from glnxl.triangle.reading.listing.listing import Listing
from glnxl.triangle.reading.listing.totals import check_totals
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import (
    ONE_CELL,
    SAYS_TOTAL,
    Body,
    CodeBook,
    IdentityReader,
    NumberReader,
    Reader,
    combined,
    first_rows,
    read_body,
)
from glnxl.triangle.reading.table.chosen_rows import ChosenRows, named_columns
from glnxl.triangle.reading.table.claims import may_part_a_claim
from glnxl.triangle.reading.table.column import Column, Row
from glnxl.triangle.reading.table.date_column import DateColumn, TimeReader, date_order
from glnxl.triangle.reading.table.dates import Days, last_day, time_of

_QUARTERS = 4
_REUSED = 0.3  # if so many claim numbers have several accident dates, the numbers start again
_NAMED = 6  # rows in one note


@dataclass(frozen=True, eq=False)
class Records:
    """The rows that count. A date is a first and a last day, which differ if it is a period."""

    listing: Listing
    body: Body
    accident: tuple[Days, Days]
    paid: tuple[Days, Days]
    signs: NDArray[np.int8]
    dated: Mask  # among all the listing's rows, those that have both dates
    counted: Mask  # and those of them that the options choose
    last_day: int  # of all the dated rows, since the choice of rows does not move the date
    notes: list[str]
    warnings: list[str]

    def amounts(self, column: Column) -> Floats:
        """A column's amounts with their signs, and zero for a blank."""
        found: Floats = np.nan_to_num(self.body.numbers(column)) * self.signs
        return found

    @cached_property
    def claim_numbers(self) -> NDArray[Any] | None:
        """A number for each row's claim, if the listing names every row's claim."""
        column = self.listing.claim
        if column is None or not self.body.arrays[column].all():
            return None
        is_coded = self.body.is_coded(column)
        return self.body.coded(column).by_text[0] if is_coded else self.body.arrays[column]

    @cached_property
    def whole_claims(self) -> Ints:
        """Number the rows as `claims` does, but keep a claim whole if its date is corrected."""
        dated = self.claims()
        if self.claim_numbers is None:
            return dated
        numbers = combined(self.claim_numbers)
        has_several = np.bincount(numbers[first_rows(dated)]) > 1
        return dated if has_several.mean() > _REUSED else numbers

    @cached_property
    def moments(self) -> Ints:
        """The rows' order in time: by date, then by any time of day or sequence number."""
        body, payment = self.body, self.listing.payment
        finer = [c for c in body.readers if c.at == payment.at and c is not payment]
        finer += [c for c in body.readers if c.says(words.SEQUENCE) and c.holds_numbers]
        return combined(self.paid[0], *(np.nan_to_num(body.numbers(each)) for each in finer))

    def claims(self, rows: Mask | slice = slice(None)) -> Ints:
        """Number these rows by claim and accident date, or by the date alone if need be."""
        numbers = [] if self.claim_numbers is None else [self.claim_numbers[rows]]
        return combined(self.accident[0][rows], *numbers)


def read_rows(
    rows: Iterable[Row],
    listing: Listing,
    reading: Reading,
    *,
    role: Role = "paid",
    keys: Sequence[Column] = (),
    place: str = "the range",
    rows_above: int = 0,
) -> Body:
    """`rows` are those under the headings. Columns that cannot change the result are not read."""
    table = listing.table
    readers: dict[Column, Reader] = {
        each: CodeBook() for each in listing.others if each.has_few_values
    }
    if listing.claim:
        readers.setdefault(listing.claim, IdentityReader())
    if reading.amounts == "cumulative" or listing.incurred or reading.rows or role == "incurred":
        readers = _for_positions(listing) | readers
    readers |= {each: CodeBook() for each in (*keys, *named_columns(table, reading, role))}
    dates = {each: DateColumn(each.holds_periods) for each in (listing.accident, listing.payment)}
    amounts = [listing.amount, *([listing.incurred] if listing.incurred else [])]
    readers |= dates | {each: NumberReader(listing.mark) for each in amounts}

    def lacks_accident(read: dict[Column, NDArray[Any]]) -> Mask:
        return ~dates[listing.accident].are_dates(read[listing.accident])

    return read_body(rows, table, readers, lacks_accident, place, rows_above)


def _for_positions(listing: Listing) -> dict[Column, Reader]:
    """The columns that part a claim's rows, or put those of one day in order."""
    readers: dict[Column, Reader] = {}
    for column in listing.others:
        if column.says(words.SEQUENCE) and column.holds_numbers:
            readers[column] = NumberReader("point")
        elif column.says(words.IDENTIFIER, words.PART) and may_part_a_claim(column):
            readers[column] = IdentityReader()
    if any(map(time_of, listing.payment.cells)):
        readers[replace(listing.payment)] = TimeReader(None)
    return readers


def check_rows(
    body: Body,
    listing: Listing,
    chosen: ChosenRows,
    reading: Reading,
    columns: Sequence[Column],
) -> Records:
    """The chosen rows that have both dates. `columns` are the amounts that will be used."""
    dates = [_DatesOf(body, column) for column in (listing.accident, listing.payment)]
    is_dated, is_undated = dates[0].known & dates[1].known, ~(dates[0].known | dates[1].known)
    numbers, kept = body.numbers(columns[0]), chosen.kept()
    is_total = body.marked(SAYS_TOTAL | ONE_CELL) & (np.abs(numbers) > 0)
    pays = np.zeros(len(body), dtype=bool)
    for column in columns:
        _refuse_faulty_amounts(body, column, kept, is_undated)
        pays |= np.abs(body.numbers(column)) > 0
    if len(lost := np.flatnonzero(kept & pays & ~is_dated & ~is_total)):
        lacking = dates[1] if dates[0].known[lost[0]] else dates[0]
        raise body.fault(lacking.column, lost[0], "a date")
    counted = kept & is_dated
    if not counted.any():
        raise InputError("No row of the listing has both its dates. Check the columns.")
    chosen.check_signs(body.numbers(listing.amount), counted)
    check_totals(body, np.nan_to_num(numbers), is_total, is_dated, chosen)
    order = _order_of(dates, reading)
    notes = [f"Dates are read with the {'day' if order == 'dmy' else 'month'} first."] * bool(order)
    notes += _passed_over(body, kept & ~is_dated & ~is_undated & ~is_total, is_total)
    notes += chosen.notes(numbers, ~is_undated & ~is_total, reading)
    blank = np.count_nonzero(counted & np.isnan(numbers) & ~pays & _is_bare(body, listing))
    warnings = [f"Rows with dates but no amount count as nothing: {blank:,}."] * bool(blank)
    records = Records(
        listing,
        body.taking(counted),
        dates[0].days(order, counted),
        dates[1].days(order, counted),
        np.where(chosen.subtracted[counted], -1, 1).astype(np.int8),
        is_dated,
        counted,
        int(dates[1].days(order, is_dated)[1].max()),
        notes,
        chosen.warnings + warnings,
    )
    records = _by_month_if_need_be(records)
    _refuse_payments_before_accidents(records, pays[counted])
    return records


def _by_month_if_need_be(records: Records) -> Records:
    """Payments that are all on the first of a month, some before their accidents, name months."""
    first, last = records.paid
    if not (last < records.accident[0]).any():
        return records
    days = [date.fromordinal(day) for day in np.unique(last).tolist()]
    if any(day.day > 1 for day in days) or len({day.month for day in days}) <= _QUARTERS:
        return records
    ends = np.array([last_day(12 * day.year + day.month - 1).toordinal() for day in days], np.int32)
    return replace(
        records,
        paid=(first, ends[np.searchsorted(np.unique(last), last)]),
        last_day=max(records.last_day, int(ends[-1])),
        notes=[
            *records.notes,
            "Each payment date stands for the month that it opens.",
        ],
    )


class _DatesOf:
    """One of the two columns of dates, as it was read."""

    def __init__(self, body: Body, column: Column) -> None:
        reader = body.readers[column]
        assert isinstance(reader, DateColumn)
        self.body, self.column, self.reader, self.codes = body, column, reader, body.arrays[column]
        self.known = reader.are_dates(self.codes)

    def days(self, order: str, rows: Mask) -> tuple[Days, Days]:
        (first, last), codes = self.reader.days(order), self.codes[rows]
        found = first[codes]
        return found, found if (first == last).all() else last[codes]


def _order_of(dates: list[_DatesOf], reading: Reading) -> str:
    def first_cell(reader: DateColumn, code: int) -> str:
        each = next(each for each in dates if each.reader is reader)
        return f"row {each.body.rows[(each.codes == code).argmax()]:,} of {each.body.place}"

    return date_order([each.reader for each in dates], reading.dates, first_cell)


def _is_bare(body: Body, listing: Listing) -> Mask | bool:
    """A row that moves only the reserve has a good reason for its blank payment."""
    return np.isnan(body.numbers(listing.incurred)) if listing.incurred else True


def _refuse_faulty_amounts(body: Body, column: Column, kept: Mask, is_undated: Mask) -> None:
    for at in np.flatnonzero(kept & body.faulty(column)).tolist():
        is_heading_again = label_text(body.cell(column, at)).strip() == column.heading
        if not (is_undated[at] and is_heading_again):
            raise body.fault(column, at, "an amount")


def _passed_over(body: Body, undated: Mask, is_total: Mask) -> list[str]:
    notes = []
    if undated.any():
        notes.append(f"Rows that lack a date and pay nothing are passed over: {undated.sum():,}.")
    if totals := body.rows[is_total].tolist():
        rows = ", ".join(f"{row:,}" for row in totals[:_NAMED])
        more = f" and {len(totals) - _NAMED:,} more" if len(totals) > _NAMED else ""
        notes.append(f"Totals are passed over, in row {rows}{more}.")
    return notes


def _refuse_payments_before_accidents(records: Records, pays: Mask) -> None:
    accident, paid = records.accident[0], records.paid[1]
    if len(early := np.flatnonzero(paid < accident)):
        at = early[pays[early].argmax()]
        more = f" {len(early):,} rows are like that." if len(early) > 1 else ""
        raise InputError(
            f"{records.body.row_name(at)} is paid on {date.fromordinal(paid[at])}, before its "
            f"accident on {date.fromordinal(accident[at])}.{more} Correct the dates."
        )
