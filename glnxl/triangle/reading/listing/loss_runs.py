"""A listing whose rows give each claim's position to date, as a stack of loss runs does."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.errors import InputError
from glnxl.triangle.reading.listing.coverage import check_coverage, doubts_of_gaps
from glnxl.triangle.reading.listing.histories import (
    Followed,
    Follower,
    rows_with_balances,
)
from glnxl.triangle.reading.listing.listing import is_case_reserve
from glnxl.triangle.reading.listing.records import Records
from glnxl.triangle.reading.listing.snapshots import Releases
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import combined, first_rows
from glnxl.triangle.reading.table.claims import (
    accounts_in_runs,
    count_repeats,
    last_rows,
    parting_columns,
)
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.dates import Days, months_of
from glnxl.triangle.reading.table.positions import (
    CENT,
    Steps,
    movements_of_sums,
    one_row_a_date,
    steps_of,
)

_ENOUGH_ROWS = 20_000  # to judge by
_FEW = 0.05  # of the claims
_MOSTLY_LISTED_AGAIN = 0.5  # of a run's claims, in the next run


@dataclass(frozen=True, eq=False)
class Movements:
    """The movement in each row. The fields with defaults are for rows that gave positions."""

    movements: Floats
    notes: list[str]
    warnings: list[str]
    latest: Ints | None = None  # for each row, its claim's row whose accident date and class hold
    runs: list[int] = field(default_factory=list)  # their days, unless each claim has its own
    run_days: Days | None = None  # that of each row
    releases: Releases | None = None


def steps_in(records: Records, amounts: Floats, classes: Ints) -> Steps:
    """How the claims' amounts move from row to row, in a sample of the accident dates."""
    # The sample's dates are one day more than whole weeks apart, so it has every weekday.
    days_apart = len(amounts) // _ENOUGH_ROWS // 7 * 14 + 1
    rows = records.accident[0] % days_apart == 0
    rows = rows if rows.any() else ~rows
    claims, times = combined(records.claims(rows), classes[rows]), records.paid[0][rows]
    firsts, sums = one_row_a_date(claims, times, amounts[rows])
    return steps_of(claims[firsts], times[firsts], sums)


def ask_if_positions(
    records: Records, column: Column, amounts: Floats, classes: Ints, reading: Reading
) -> None:
    """Adding up positions gives many times the claims, so any sign of them is a question."""
    dates, steps = records.listing.payment, steps_in(records, amounts, classes)
    is_open = steps.count > 0 and not steps.show_movements
    if dates.says(words.LAST) and not reading.payment_date and not steps.count:
        raise InputError(
            f"Each claim has one row, dated by {dates.name}, so the listing is one loss run and "
            "does not show when the earlier payments were made. Give a row for each payment, or "
            "several runs. If each claim is paid in one sum, set amounts=incremental."
        )
    if column.says(words.RUNNING_TOTAL) and (is_open or not reading.column):
        sign = f"{column.name} is headed as a running total"
    elif steps.show_positions and not (dates.is_scattered and steps.are_level):
        sign = f"The amounts in {column.name} hardly ever fall from a claim's row to its next"
    elif (dates.says(words.AS_AT) and is_open) or _lists_settled_claims_again(records, steps):
        sign = f"The rows stand as at the dates in {dates.name}"
    else:
        return
    raise InputError(
        f"{sign}. If each row is a claim's position to date, as in a loss run, set "
        "amounts=cumulative. If each row is one payment, set amounts=incremental."
    )


def _lists_settled_claims_again(records: Records, steps: Steps) -> bool:
    """Whether amounts come again unchanged on a few dates, up to the last, as in loss runs."""
    if not steps.often_repeat or records.listing.payment.is_scattered:
        return False
    claims, days = records.claims(), records.paid[1]
    return len(np.unique(claims[days == days.max()])) > (1 - _FEW) * (int(claims.max()) + 1)


def read_positions(records: Records, column: Column, classes: Ints, reading: Reading) -> Movements:
    """Each claim's change in a column since its row before."""
    if column.says(words.YEAR_TO_DATE):
        raise InputError(
            f"{column.name} starts again each year. Give each claim's amount since its accident, "
            "or each payment by itself."
        )
    positions = records.amounts(column)
    if records.claim_numbers is not None and first_rows(records.whole_claims).size == len(
        positions
    ):
        raise InputError(
            "No claim number comes twice, so the listing has no history of positions. If each row "
            "is one payment, set amounts=incremental."
        )
    if _are_runs(records):
        found = _of_runs(records, positions, classes, reading)
    else:
        found = _of_ledger(records, column)
    if not is_case_reserve(column) and steps_in(records, positions, classes).show_movements:
        doubt = f"The option says amounts=cumulative, but {column.name} often falls. Check it."
        return replace(found, warnings=[doubt, *found.warnings])
    return found


def _of_ledger(records: Records, column: Column) -> Movements:
    """A running total beside each transaction. A blank says nothing, and the last total holds."""
    if records.claim_numbers is None:
        raise _no_claim_numbers(records)
    given = ~np.isnan(records.body.numbers(column))
    if is_case_reserve(column):
        given = rows_with_balances(records, column)
    follower = Follower(records, column, records.amounts(column), given)
    found = follower.as_reserved(0.0) if is_case_reserve(column) else follower.as_paid()
    note = f"{column.name} is read as the position after each row, for each {found.owner}."
    days = records.accident[0]
    notes = [note, *_restated(len(np.unique(found.latest[days != days[found.latest]])))]
    warnings = [*found.warnings, *_doubts_of_totals(records, column, found)]
    return Movements(found.movements, notes, warnings, found.latest)


def _doubts_of_totals(records: Records, column: Column, found: Followed) -> Iterator[str]:
    falling = np.unique(found.latest[found.movements * records.signs < -CENT])
    is_paid = column is records.listing.amount and column.measure not in ("case", "incurred")
    if is_paid and found.movements.sum() > 0 and len(falling) > _FEW * len(np.unique(found.latest)):
        yield (
            f"{column.name} falls in {len(falling):,} claims, which is read as recoveries. If it "
            "is kept for each cover or claimant, include the column that tells those apart."
        )


def _restated(count: int) -> list[str]:
    return [f"A claim whose accident date changes keeps its latest: {count:,} do."] * bool(count)


def _are_runs(records: Records) -> bool:
    """Whether the rows stand at a few dates, on each of which most claims are listed again."""
    days = np.unique(records.paid[1])
    if len(days) > len(np.unique(months_of(days))) and records.listing.payment.is_scattered:
        return False
    if records.listing.payment.says(words.AS_AT) or len(days) == 1:
        return True
    claims, runs = records.claims(), np.searchsorted(days, records.paid[1])
    listed = np.unique(claims * (len(days) + 1) + runs)
    earlier = listed[listed % (len(days) + 1) < len(days) - 1]
    return bool(np.isin(earlier + 1, listed).mean() > _MOSTLY_LISTED_AGAIN)


def _of_runs(records: Records, positions: Floats, classes: Ints, reading: Reading) -> Movements:
    times, numbers = _run_days(records.paid[1]), records.claim_numbers
    accidents = records.accident[0]
    if numbers is None:
        claims = combined(accidents, classes)
    else:
        parts = parting_columns(records.body, records.listing.others).values()
        claims = accounts_in_runs(combined(numbers), times, [accidents, classes, *parts])
        if reading.repeats == "error" and count_repeats(claims, times):
            raise _repeat(records, combined(claims, times))
    check_coverage(records, times, claims, classes)
    last, runs = last_rows(claims, times), np.unique(times).tolist()
    moved = movements_of_sums(claims, times, positions)
    gone = times[last] < runs[-1]
    if numbers is None and _has_gaps(claims, times, runs):
        raise _no_claim_numbers(records)
    notes = [f"Each row is a claim's position in one of {len(runs)} runs."]
    notes += _restated(len(np.unique(claims[accidents != accidents[last[claims]]])))
    warnings = [*doubts_of_gaps(times, claims, moved)]
    if gone.any():
        warnings.append(
            f"Claims that are not in the last run keep their last amounts: {gone.sum():,} of them, "
            f"with {moved[gone[claims]].sum():,.2f}. If a claim leaves the runs before its last "
            "payment is shown, or is given another number, the triangle is wrong."
        )
    return Movements(moved, notes, warnings, last[claims], runs, times)


def _run_days(days: Days) -> Days:
    """A run as at the first of a month shows the position at the end of the month before."""
    listed = np.unique(days)
    firsts = [day for day in listed.tolist() if date.fromordinal(day).day == 1]
    found: Days = days - np.isin(days, firsts)
    return found


def _has_gaps(claims: Ints, times: Days, runs: list[int]) -> bool:
    """Whether any claim is missing from a run after its first."""
    rows = first_rows(combined(claims, times))
    first = np.full(claims.max() + 1, len(runs))
    np.minimum.at(first, claims[rows], np.searchsorted(runs, times[rows]))
    return len(rows) < int((len(runs) - first).sum())


def _no_claim_numbers(records: Records) -> InputError:
    column = records.listing.claim
    lack = f"some rows have none in {column.name}" if column else "no column is headed Claim number"
    return InputError(
        f"Positions to date need a claim number in each row, and {lack}. If each row is one "
        "payment, set amounts=incremental."
    )


def _repeat(records: Records, groups: Ints) -> InputError:
    first = first_rows(groups)[groups]
    second = int((first != np.arange(len(groups))).argmax())
    return InputError(
        f"{records.body.row_name(second)} is for the same claim as row "
        f"{records.body.rows[first[second]]:,}, as at {date.fromordinal(records.paid[1][second])}. "
        "If they are parts of the claim, set repeats=sum. Otherwise take one out."
    )
