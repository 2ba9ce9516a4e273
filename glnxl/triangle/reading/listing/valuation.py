"""The date at which a listing stands. Only its last payment shows that, unless the user says."""

from datetime import date

from glnxl.errors import InputError
from glnxl.triangle.periods import GRAIN_WORDS, day_name
from glnxl.triangle.reading.labels.dates import parse_valuation
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.table.dates import last_day

# Days without a payment that may close a period: a weekend for a month, or else a holiday week.
_QUIET_DAYS = {1: 3, 3: 7, 6: 7, 12: 7}


def stated_valuation(reading: Reading) -> date | None:
    """The day that the option valuation gives, if it is set."""
    if not reading.valuation:
        return None
    return date.fromisoformat(day_name(parse_valuation(reading.valuation, reading.dates)))


def evident_valuation(last_payment: date, months: int, reading: Reading, *, is_batch: bool) -> date:
    """The end of the development period, `months` long, that the last payment comes close to.

    `is_batch` says that the last payment is one of a whole period's, all booked together.
    """
    month = month_of_day(last_payment)
    period_end, month_end = last_day(month - month % months + months - 1), last_day(month)
    if (period_end - last_payment).days <= _QUIET_DAYS[months]:
        return period_end
    if reading.partial in ("omit", "whole"):
        return last_payment
    is_month_over = (month_end - last_payment).days <= _QUIET_DAYS[1]
    if reading.partial == "use" and is_month_over:
        return month_end
    suggested = month_end if is_month_over else last_payment if is_batch else last_day(month - 1)
    raise InputError(
        f"The last payment is on {last_payment}, which is not near the end of a "
        f"{GRAIN_WORDS[months]} period. Say at what date the listing stands, as in "
        f"valuation={suggested}."
    )


def month_of_day(day: date) -> int:
    """The month that a day is in, counted from January of year 0."""
    return 12 * day.year + day.month - 1


def months_through(day: date) -> float:
    """The months from the start of year 0 to the end of a day."""
    month = month_of_day(day)
    return month + day.day / last_day(month).day
