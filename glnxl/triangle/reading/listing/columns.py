"""Whether a range is a listing, and which of its columns hold the dates."""

import re
from collections.abc import Sequence
from statistics import median
from types import NoneType

from glnxl.errors import InputError
from glnxl.triangle.cells import Cell, Grid
from glnxl.triangle.reading.labels.axis import DEVELOPMENT_WORDS, ORIGIN_WORDS
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.column import Column, column_headed, labels_of
from glnxl.triangle.reading.table.columns import TITLE_ROWS, Table, find_table
from glnxl.triangle.reading.table.dates import read_day

SUMMARY_TITLE = "Summary of a listing"  # users' workbooks hold these words

_NEARLY_ALL = 0.95


def listing_table(grid: Grid, reading: Reading) -> tuple[Table, list[Column]] | None:
    """A listing's table and its columns of dates. None if the range is no listing."""
    if len(grid) < 4 or _is_square_of_numbers(grid) or SUMMARY_TITLE in grid[0][:1]:
        return None
    if not any(_could_be_payment(grid[len(grid) * share // 4]) for share in (2, 1, 3)):
        return None
    table = find_table(grid)
    dated = _date_columns(table, reading) if table else []
    return (table, dated) if table and dated else None


def is_listing(grid: Grid, reading: Reading) -> bool:
    """Whether a range is meant as a listing, even one that cannot be read."""
    return listing_table(grid, reading) is not None


def _is_square_of_numbers(grid: Grid) -> bool:
    """A quick test that spares most triangles the search: a listing of numbers alone is long."""
    row = grid[len(grid) // 2]
    return len(grid) < 2 * len(row) and {*map(type, row[1:])} <= {float, NoneType}


def _could_be_payment(row: Sequence[Cell]) -> bool:
    days = [day for day in map(read_day, filter(None, row)) if day.either]
    return len(row) > 2 and len(days) > 1 and not all(day.more_days for day in days)


def _date_columns(table: Table, reading: Reading) -> list[Column]:
    """A listing's columns of dates; none if these are not the columns of a listing."""
    headings = [each for each in (reading.accident_date, reading.payment_date) if each]
    columns = [c for c in table.columns if not (reading.column and c.is_headed(reading.column))]
    dated = [each for each in columns if each.is_surely_dates]
    dated += [c for c in columns if c not in dated and any(map(c.is_headed, headings)) and c.days]
    if len(dated) < 2:
        dated = _headed_serials(table, columns, dated) if table.is_headed else _bare_serials(table)
    telling = [each for each in dated if not each.says(words.OTHER_DATE)]
    # A long table with period ends for its origins and valuations may have other dates beside.
    is_told = headings or any(each.is_scattered for each in telling or dated)
    return dated if len(dated) > 1 and is_told else []


def _headed_serials(table: Table, columns: list[Column], dated: list[Column]) -> list[Column]:
    """Serial numbers under headings such as Accident and Paid.

    Amounts of that size are common, so a table that makes sense without the guess is left alone.
    """

    def first(pattern: re.Pattern[str]) -> Column | None:
        headed = [each for each in columns if each.says(pattern)]
        serials = (each for each in headed if each.days and each.is_scattered)
        return next((each for each in headed if each in dated), None) or next(serials, None)

    accident = first(words.ACCIDENT)
    if not accident or not accident.is_scattered or table.is_headed_by_periods:
        return []
    payment = first(words.PAYMENT)
    if not payment or payment is accident:
        return []
    rest = [each for each in table.columns if each not in (accident, payment)]
    may_be_money = accident not in dated and accident.says(words.CLAIMS)
    if may_be_money and (_gives_periods(rest) or not _is_earlier(accident, payment)):
        return []
    return [accident, payment] if any(each.holds_numbers for each in rest) else []


def _gives_periods(columns: list[Column]) -> bool:
    """Whether two of these columns could be the origins and development of a long table."""
    periods = [
        each
        for each in columns
        if each.says(ORIGIN_WORDS, DEVELOPMENT_WORDS, words.PERIOD, words.AS_AT)
        or (each.holds_periods and each.has_few_values)
    ]
    return len(periods) > 1 or any(each.says(DEVELOPMENT_WORDS) for each in periods)


def _is_earlier(accident: Column, payment: Column) -> bool:
    return _middle_day(accident) <= _middle_day(payment)


def _middle_day(column: Column) -> float:
    return median(day.either for day in column.days)


def _bare_serials(table: Table) -> list[Column]:
    """Amounts of that size are common, but no triangle is three full columns and this long."""
    lengths = {len(each.cells) for each in table.columns}
    if len(table.columns) != 3 or min(lengths) <= max(_NEARLY_ALL * max(lengths), TITLE_ROWS):
        return []
    found = [each for each in table.columns if each.days and each.is_scattered]
    return found if len(found) == 2 else []


def choose_dates(dated: list[Column], reading: Reading) -> tuple[Column, Column]:
    """The accident dates and the payment dates, or an error that asks which they are."""
    options = {"accident_date": reading.accident_date, "payment_date": reading.payment_date}
    unnamed = [c for c in dated if not c.says(words.ACCIDENT, words.PAYMENT, words.OTHER_DATE)]
    unnamed.sort(key=_middle_day)
    chosen: list[Column] = []
    for option, heading in options.items():
        left = [each for each in dated if each not in chosen]
        found = _headed_as(option, left, reading)
        if heading:
            found = [column_headed(left, heading, option)]
        elif not found and len(dated) == 2:
            found = [each for each in unnamed if each in left][:1]
        if len(found) != 1:
            raise _which_date(option, dated, found or left)
        chosen += found
    return chosen[0], chosen[1]


def _headed_as(option: str, columns: list[Column], reading: Reading) -> list[Column]:
    plain = [each for each in columns if not each.says(words.OTHER_DATE)]
    if option == "accident_date":  # 'Loss payment date' is no accident date
        found = [c for c in plain if c.says(words.ACCIDENT) and not c.says(words.PAYMENT)]
    else:
        found = [each for each in plain if each.says(words.PAYMENT)]
        as_at = [each for each in columns if each.says(words.AS_AT)]
        # A loss run may give each claim's last payment date too, but it stands at its own date.
        found = (as_at or found) if reading.amounts == "cumulative" else found
    return [each for each in found if not each.holds_periods] or found


def _which_date(option: str, dated: list[Column], likely: list[Column]) -> InputError:
    as_at = [each for each in likely if each.says(words.AS_AT)]
    example = likely[0] if option == "accident_date" else (as_at or likely)[-1]
    lacking = ""
    if option == "accident_date" and all(c.says(words.PAYMENT, words.AS_AT) for c in likely):
        lacking = " If none of them is, add a column of accident dates."
    return InputError(
        f"The listing has dates in {labels_of(dated)}, and the headings do not show which is the "
        f"{option.replace('_', ' ')}. Name it, as in {option}={example.label}.{lacking}"
    )
