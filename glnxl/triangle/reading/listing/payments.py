"""From the rows of a listing to the movement that each one makes, by class."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from glnxl.arrays import Floats, Ints, Mask
from glnxl.triangle.reading.listing.bookings import batch_days
from glnxl.triangle.reading.listing.histories import Follower
from glnxl.triangle.reading.listing.incurred import doubts_of_reserves, incurred_movements
from glnxl.triangle.reading.listing.listing import Listing, is_case_reserve, reserve_columns
from glnxl.triangle.reading.listing.loss_runs import (
    Movements,
    ask_if_positions,
    read_positions,
    steps_in,
)
from glnxl.triangle.reading.listing.records import Records, check_rows
from glnxl.triangle.reading.listing.snapshots import Releases, releases_of
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.accounting import account_for
from glnxl.triangle.reading.table.body import Body, Codes
from glnxl.triangle.reading.table.chosen_rows import ChosenRows, choose_rows, rows_settings
from glnxl.triangle.reading.table.classes import Classes, find_classes
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.dates import Days
from glnxl.triangle.reading.table.incurred_rows import ReserveRows, rows_for_incurred
from glnxl.triangle.reading.table.questions import Ledger


@dataclass(frozen=True, eq=False)
class Payments:
    """An entry for each row. A date is a first and a last day, which differ if it is a period."""

    accident: tuple[Days, Days]
    paid: tuple[Days, Days]
    amounts: Floats
    rows: Codes  # as the user counts them
    classes: Ints  # places in `names`
    names: list[tuple[str, ...]]  # of every class, even one that the options leave no row of
    place: str  # "the range", or a sheet or file
    end: date  # the last date in the listing
    notes: list[str]
    warnings: list[str]
    made_with: dict[str, str]
    runs: list[int]
    batches: list[int]
    has_reserves: bool  # the amounts are incurred, by a column or by rows that say so
    listed: int  # the entries that are rows of the listing; any others release reserves


def read_payments(
    body: Body, listing: Listing, reading: Reading, role: Role = "paid", keys: Sequence[Column] = ()
) -> Payments:
    """`keys` are the columns that part the rows into classes."""
    chosen, reserve_rows = choose_rows(body, reading, role), None
    if role == "incurred":
        amounts, has_column = body.numbers(listing.incurred or listing.amount), listing.incurred
        chosen, reserve_rows = rows_for_incurred(body, chosen, amounts, has_column=bool(has_column))
    columns = _amount_columns(listing)
    records = check_rows(body, listing, chosen, reading, columns)
    counted, classes = records.counted, find_classes(body, keys, records.dated)
    reserve_rows = reserve_rows and reserve_rows.among(counted)
    classes = replace(classes, of_rows=classes.of_rows[counted])
    notes, warnings = _account(records, chosen, reading, reserve_rows, keys, classes)
    if _are_positions(records, reading, role, classes):
        found = _positions(records, reading, classes)
        if reserve_rows and not listing.incurred:
            found = _with_reserve_rows(records, found, reserve_rows.rows)
    else:
        found = _movements(records, reading, role, reserve_rows, classes)
    if (found.latest is not None or listing.incurred) and not found.runs:
        warnings += _doubts_of_parts(chosen, are_totals=found.latest is not None)
    is_batched = not (found.runs or listing.payment.holds_periods)
    latest = slice(None) if found.latest is None else found.latest
    accident, paid = (records.accident[0][latest], records.accident[1][latest]), records.paid
    if found.run_days is not None:  # an accident date may have been corrected to a later one
        paid = (days := np.maximum(found.run_days, accident[0])), days
    payments = Payments(
        accident,
        paid,
        found.movements,
        records.body.rows,
        classes.of_rows[latest],
        classes.names,
        body.place,
        date.fromordinal(found.runs[-1] if found.runs else records.last_day),
        notes + found.notes + records.notes,
        records.warnings + found.warnings + warnings,
        _made_with(listing, reading, are_positions=found.latest is not None),
        found.runs,
        batch_days(records.paid[0]) if is_batched else [],
        bool(listing.incurred or chosen.note),
        len(found.movements),
    )
    return _with_releases(payments, found.releases) if found.releases else payments


def _doubts_of_parts(chosen: ChosenRows, *, are_totals: bool) -> Iterator[str]:
    for column in chosen.passing:
        if column.says(words.PART) or (are_totals and column.says(words.KIND)):
            yield (
                f"Any balance or total to date is taken to be for each value of {column.name}. "
                "If it is the whole claim's, choosing rows by that column gives a wrong triangle."
            )


def _with_releases(payments: Payments, releases: Releases) -> Payments:
    """Add an entry for each release, with the accident date and class of its row."""
    rows = np.concatenate([np.arange(payments.listed), releases.rows])
    first, last = (np.concatenate([days, releases.days]) for days in payments.paid)
    return replace(
        payments,
        accident=(payments.accident[0][rows], payments.accident[1][rows]),
        paid=(first, last),
        amounts=np.concatenate([payments.amounts, releases.amounts]),
        rows=payments.rows[rows],
        classes=payments.classes[rows],
    )


def _with_reserve_rows(records: Records, found: Movements, rows: Mask) -> Movements:
    """In a run, a claim with no reserve row has no reserve, whereas its paid to date holds."""
    if found.run_days is None:
        doubts = doubts_of_reserves(records, found.movements * rows)
        return replace(found, warnings=[*found.warnings, *doubts])
    balances = records.amounts(records.listing.amount)
    releases = releases_of(found.run_days, balances, rows, np.array(found.runs))
    return replace(found, movements=np.where(rows, balances, found.movements), releases=releases)


def _amount_columns(listing: Listing) -> list[Column]:
    """Incurred that has a column of its own does not need the payments."""
    if listing.incurred is None:
        return [listing.amount]
    return (
        [listing.amount, listing.incurred]
        if is_case_reserve(listing.incurred)
        else [listing.incurred]
    )


def _account(
    records: Records,
    chosen: ChosenRows,
    reading: Reading,
    reserve_rows: ReserveRows | None,
    keys: Sequence[Column],
    classes: Classes,
) -> tuple[list[str], list[str]]:
    """Say what each column is for, or ask about one that could change the sum."""
    listing, columns = records.listing, _amount_columns(records.listing)
    is_settled = (records.signs < 0) | (reserve_rows.rows if reserve_rows else False)
    amounts = np.where(is_settled, 0.0, records.amounts(listing.amount))
    ledger = Ledger(
        records.body, amounts, records.claims, "listing", [*chosen.passing], rows_settings(reading)
    )
    used = [listing.accident, listing.payment, listing.amount, *columns, *keys]
    used += [listing.claim] if listing.claim else []
    if keys:  # a code that follows from the class, as its currency may, is not added over
        ledger.stated = [*ledger.stated, *classes.fixed_columns(records.body)]
    account = account_for(ledger, used, is_column_stated=bool(reading.column or listing.incurred))
    lead = (
        f"A listing: accident dates in {listing.accident.name}, payment dates in "
        f"{listing.payment.name}, amounts in {' and '.join(each.name for each in columns)}."
    )
    return [" ".join([lead, *account.notes])], [*account.warnings, *_other_reserves(listing)]


def _other_reserves(listing: Listing) -> Iterator[str]:
    if listing.incurred and is_case_reserve(listing.incurred):
        if listing.incurred.says(words.EXPENSES) and not listing.amount.says(words.EXPENSES):
            yield f"The only case reserves are in {listing.incurred.name}. Check that they are all."
        for column in reserve_columns(listing.others):
            if column is not listing.incurred:
                yield f"The case reserves in {column.name} are not in the incurred."


def _are_positions(records: Records, reading: Reading, role: Role, classes: Classes) -> bool:
    """The option may be meant for a paid triangle, beside a listing of movements in incurred."""
    if reading.amounts != "cumulative" or role == "paid":
        return reading.amounts == "cumulative"
    amounts = records.amounts(records.listing.amount)
    return records.listing.amount.measure == "paid" or not (
        steps_in(records, amounts, classes.of_rows).show_movements
    )


def _positions(records: Records, reading: Reading, classes: Classes) -> Movements:
    listing, column = records.listing, records.listing.incurred
    paid = read_positions(records, listing.amount, classes.of_rows, reading)
    if column is None or column is listing.amount:
        return paid
    if column.says(words.MOVEMENT):
        moved = records.amounts(column)
    elif paid.runs or is_case_reserve(column):
        moved = read_positions(records, column, classes.of_rows, reading).movements
    else:
        given = ~np.isnan(records.body.numbers(column))
        follower = Follower(records, column, records.amounts(column), given)
        moved = follower.as_reserved(paid.movements).movements
    reserves = moved if is_case_reserve(column) else moved - paid.movements
    warnings = [*paid.warnings, *doubts_of_reserves(records, reserves)]
    return replace(paid, movements=paid.movements + reserves, warnings=warnings)


def _movements(
    records: Records,
    reading: Reading,
    role: Role,
    reserve_rows: ReserveRows | None,
    classes: Classes,
) -> Movements:
    column = records.listing.amount
    amounts = records.amounts(column)
    is_paid = role == "paid" or column is not records.listing.incurred
    if reading.amounts == "auto" and is_paid:
        paid = amounts if reserve_rows is None else np.where(reserve_rows.rows, 0.0, amounts)
        ask_if_positions(records, column, paid, classes.of_rows, reading)
    if role == "incurred":
        return incurred_movements(records, reserve_rows)
    doubt = (
        f"The amounts in {column.name} are added up as movements. If each is the claim's position "
        "at that date, set amounts=cumulative."
    )
    is_doubtful = column.says(words.INCURRED, words.BALANCE) and reading.amounts == "auto"
    return Movements(amounts, [], [doubt] if is_doubtful else [])


def _made_with(listing: Listing, reading: Reading, *, are_positions: bool) -> dict[str, str]:
    """The choices that a summary of these payments cannot undo."""
    choices = {
        "accident_date": reading.accident_date or listing.accident.label,
        "payment_date": reading.payment_date or listing.payment.label,
        "column": listing.amount.label,
        "amounts": "cumulative" if are_positions else "",
        "rows": reading.rows,
        "subtract": reading.subtract,
    }
    return {name: value for name, value in choices.items() if value}
