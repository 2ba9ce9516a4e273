"""Incurred from the listing that gives the payments: by a column, or by its reserve rows."""

import numpy as np

from glnxl.arrays import Floats, Ints, Mask
from glnxl.errors import InputError
from glnxl.triangle.reading.listing.listing import is_case_reserve
from glnxl.triangle.reading.listing.records import Records
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import combined
from glnxl.triangle.reading.table.claims import parting_columns
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.positions import movements, running_totals, steps_of

_RARELY, _OFTEN = 0.03, 0.25  # as shares of the rows
_FEWEST_STEPS = 5  # for it to mean something that none of them moves
_CENT = 0.005


def incurred_movements(
    records: Records, reserve_rows: Mask | None, classes: Ints
) -> tuple[Floats, list[str], list[str]]:
    """Each row's movement in incurred, with notes and warnings, where rows are transactions."""
    listing = records.listing
    paid, column = records.amounts(listing.amount), listing.incurred
    if reserve_rows is not None and column:
        paid = np.where(reserve_rows, 0.0, paid)
    elif reserve_rows is not None:
        moved, form = _reserve_movements(records, listing.amount, paid, reserve_rows, classes)
        return np.where(reserve_rows, moved, paid), [f"The reserve rows are read as {form}."], []
    if column is None:
        return paid, [], [_as_movements(listing.amount)]
    given = ~np.isnan(records.body.numbers(column))
    amounts = np.nan_to_num(records.body.numbers(column))  # a recovery's row shows a position too
    if is_case_reserve(column):
        moved, form = _reserve_movements(records, column, amounts, given, classes)
        return paid + moved, [f"Incurred is the payments plus {column.name}, read as {form}."], []
    verdict = _holds_positions(records, column, amounts, paid, given, classes)
    if verdict:
        moved = _differences(records, column, amounts, given, classes)
        return moved, [f"{column.name} is read as each claim's position after the row."], []
    if amounts[records.signs < 0].sum() > 0:  # otherwise the recoveries are negative already
        amounts = records.amounts(column)
    if verdict is None:
        return amounts, [], [_as_movements(column)]
    return amounts, [f"{column.name} is read as movements."], []


def _as_movements(column: Column) -> str:
    return (
        f"The amounts in {column.name} are added up as movements in incurred. If each is the "
        "claim's position at that date, or they are payments, the triangle is wrong."
    )


def _reserve_movements(
    records: Records, column: Column, amounts: Floats, rows: Mask, classes: Ints
) -> tuple[Floats, str]:
    """Reserves are released as claims close, so movements are often negative, and balances not."""
    is_headed = column.says(words.MOVEMENT) and column is not records.listing.amount
    if is_headed or (amounts[rows] < 0).sum() > _RARELY * np.count_nonzero(amounts[rows]):
        return amounts, "movements"
    return _differences(records, column, amounts, rows, classes), "each claim's balance"


def _holds_positions(
    records: Records, column: Column, amounts: Floats, paid: Floats, given: Mask, classes: Ints
) -> bool | None:
    """Whether a column of incurred is to date. None if nothing shows that it is, or is not."""
    if column.says(words.MOVEMENT):
        return False
    claims, times = combined(records.claims(), classes), records.paid[0]
    if column is records.listing.amount:
        steps = steps_of(claims, times, amounts)
        is_to_date = column.says(words.RUNNING_TOTAL) or steps.show_positions
        is_falling = (amounts < 0).mean() > _RARELY
        return False if is_falling else True if is_to_date else None
    # Incurred to date is at least what has been paid to date, whereas a movement seldom is.
    paid_to_date = running_totals(claims, times, paid)
    telling = given & (paid_to_date - paid > _CENT)
    if not telling.any():
        return column.says(words.RUNNING_TOTAL) or None
    share_below = (amounts[telling] < paid_to_date[telling] - 1).mean()
    if _RARELY < share_below < _OFTEN and not column.says(words.RUNNING_TOTAL):
        raise InputError(
            f"{column.name} could hold movements or each claim's position. Head it 'Incurred "
            "movement' or 'Incurred to date'."
        )
    return bool(share_below < _OFTEN)


def _differences(
    records: Records, column: Column, positions: Floats, rows: Mask, classes: Ints
) -> Floats:
    """The change in each claim's position, over the rows that give one."""
    if records.claim_numbers is None:
        raise InputError(
            f"{column.name} seems to give each claim's position, and that needs a claim number in "
            "each row. If it gives movements, put the word 'movement' in its heading."
        )
    listing, times = records.listing, records.paid[0][rows]
    claims = combined(records.claims(rows), classes[rows])
    # Each cover has a balance of its own, and so has each kind of reserve row.
    kinds = [words.CLASS] if rows.all() or listing.incurred else [words.CLASS, words.KIND]
    covers = parting_columns(records.body, [each for each in listing.others if each.says(*kinds)])
    claims = combined(claims, *(each[rows] for each in covers))
    steps = steps_of(claims, times, positions[rows])
    if steps.stills >= _FEWEST_STEPS and not steps.rises + steps.falls:
        raise InputError(
            f"{column.name} is the same in all the rows of each claim, so it gives today's figure "
            "and no history. An incurred triangle needs the figure as it stood at each date."
        )
    moved = np.zeros(len(positions))
    moved[rows] = movements(claims, times, positions[rows])
    return moved
