"""A listing's columns, each in its part: the two dates, the payments, and what gives incurred."""

from dataclasses import dataclass, replace

from glnxl.errors import InputError
from glnxl.triangle.cells import Grid
from glnxl.triangle.reading.grid.numerals import Mark
from glnxl.triangle.reading.listing.columns import choose_dates, listing_table
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.codes import is_no_case_reserve, kind_of
from glnxl.triangle.reading.table.column import Column, claim_column, column_headed, labels_of
from glnxl.triangle.reading.table.columns import Table
from glnxl.triangle.reading.table.numbers import evident_mark


@dataclass(frozen=True)
class Listing:
    """`amount` is the payments, unless the listing is read as incurred and has none."""

    table: Table
    accident: Column
    payment: Column
    amount: Column
    others: list[Column]  # which hold neither dates nor that amount
    incurred: Column | None  # incurred or case reserves, if that is wanted and a column has it
    mark: Mark | None

    @property
    def claim(self) -> Column | None:
        """The column that tells one claim from another, if there is one."""
        others = [each for each in self.others if each is not self.incurred]
        references = (c for c in others if words.REFERENCE.fullmatch(c.words) and c.cells)
        return claim_column(others) or next(references, None)


def find_listing(
    grid: Grid, reading: Reading, role: Role = "paid", incurred_heading: str = ""
) -> Listing | None:
    """None if the range is no listing. An InputError if it is one, but leaves a choice open.

    `incurred_heading` names the column of incurred or of case reserves.
    """
    if not (found := listing_table(grid, reading)):
        return None
    table, dated = found
    accident, payment = choose_dates(dated, reading)
    others = [each for each in table.columns if each not in dated]
    if role == "paid":
        amount, incurred = _paid_column(others, reading), None
    else:
        amount, incurred = _incurred_columns(others, reading, incurred_heading)
    others.remove(amount)
    cells = amount.cells + (incurred.cells if incurred else [])
    mark = evident_mark(cells) if reading.decimal == "auto" else reading.decimal
    return Listing(table, accident, payment, amount, others, incurred, mark)


def with_incurred(listing: Listing) -> Listing:
    """A listing of payments with its column of incurred or case reserves, if it has just one."""
    try:
        return replace(listing, incurred=_incurred_column(listing.others))
    except InputError:
        return listing


def _incurred_column(columns: list[Column]) -> Column | None:
    """The one column of incurred, or else of case reserves. None if there is neither."""
    numbers = [each for each in _numbers(columns) if _is_of_claims_now(each)]
    incurred = [each for each in numbers if each.says(words.INCURRED) or each.measure == "incurred"]
    found = incurred or reserve_columns(columns)
    if len(found) > 1:
        raise InputError(
            f"The listing has {'incurred' if incurred else 'case reserves'} in {labels_of(found)}. "
            "If they are parts of the whole, add them up in one column. Otherwise keep the right "
            "one in the range, or give --incurred its heading."
        )
    return found[0] if found else None


def reserve_columns(columns: list[Column]) -> list[Column]:
    """Those of case reserves, but for any of recoveries, or of the balance before the row."""
    return [c for c in _numbers(columns) if is_case_reserve(c) and _is_of_claims_now(c)]


def _is_of_claims_now(column: Column) -> bool:
    return not (column.says(words.EARLIER) or is_no_case_reserve(column.heading))


def is_case_reserve(column: Column) -> bool:
    """Whether a column is headed as case reserves, or as their movements."""
    return column.measure == "case" and not column.says(words.INCURRED)


def _numbers(columns: list[Column]) -> list[Column]:
    return [each for each in columns if not each.says(words.NOT_AMOUNT) and each.holds_numbers]


def _incurred_columns(
    columns: list[Column], reading: Reading, heading: str
) -> tuple[Column, Column | None]:
    """The payments, and the incurred. The paid triangle shares its options, `column` among them."""
    second = column_headed(columns, heading, "--incurred") if heading else _incurred_column(columns)
    named = [each for each in columns if reading.column and each.is_headed(reading.column)]
    rest = [each for each in columns if each is not second]
    try:
        paid = named[0] if named and named[0] is not second else _likeliest(rest, reading)
    except InputError:
        if second is None or is_case_reserve(second):
            raise
        return second, second
    return paid, second


def _paid_column(columns: list[Column], reading: Reading) -> Column:
    if reading.column:
        return column_headed(columns, reading.column, "column")
    return _likeliest(columns, reading)


def _unlikeness_to_payments(column: Column) -> tuple[bool, ...]:
    is_aside = column.is_claim_number or column.says(words.EARLIER, words.EXPENSES)
    is_plain = column.words in ("amount", "paid", "payment", "paid amount", "payment amount")
    return is_aside, not is_plain, column.measure != "paid", "total" not in column.words


def _likeliest(columns: list[Column], reading: Reading) -> Column:
    """The one column that could be the payments."""
    if not (numbers := _numbers(columns)):
        raise InputError("The listing has no column of amounts. Include it in the range.")
    if any(each.measure in ("paid", "incurred") for each in numbers):
        numbers = [each for each in numbers if not each.is_claim_number]
    plain = [each for each in numbers if not each.says(words.INCURRED, words.BALANCE)]
    if not plain and len(numbers) == 1:
        raise InputError(
            f"The listing has no payments, but has amounts in {numbers[0].name}. To reserve on "
            f"those, set column={numbers[0].label}."
        )
    wants_totals = reading.amounts == "cumulative"
    plain = [each for each in plain if not each.says(words.EARLIER)] or plain
    if wants_totals:
        plain = [c for c in plain if not c.says(words.MOVEMENT, words.IN_PERIOD)] or plain
    plain = [each for each in plain if each.says(words.RUNNING_TOTAL) == wants_totals] or plain
    plain = [each for each in plain if kind_of(each.heading) != "recovery"] or plain
    headed = [each for each in plain if each.says(words.PAID, words.AMOUNT)]
    found = headed or plain
    if len(found) != 1:
        found = found or numbers
        example = min(found, key=_unlikeness_to_payments)
        raise InputError(
            f"The listing has amounts in {labels_of(found)}, and the headings do not show which "
            f"are the payments. Name them, as in column={example.label}."
        )
    if not headed and found[0].heading and found[0].may_be_references:
        raise InputError(
            f"The listing's only numbers are in {found[0].name}, and they look like references. "
            f"Include the amounts in the range. If these are they, set column={found[0].heading}."
        )
    return found[0]
