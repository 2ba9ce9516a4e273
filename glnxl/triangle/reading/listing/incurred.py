"""Incurred from the listing that gives the payments: by a column, or by its reserve rows."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from glnxl.arrays import Floats, Ints, Mask
from glnxl.errors import InputError
from glnxl.triangle.reading.listing.histories import (
    Followed,
    Follower,
    rows_with_balances,
    settled,
)
from glnxl.triangle.reading.listing.listing import is_case_reserve
from glnxl.triangle.reading.listing.loss_runs import Movements
from glnxl.triangle.reading.listing.records import Records
from glnxl.triangle.reading.listing.snapshots import are_snapshots, releases_of
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import first_rows
from glnxl.triangle.reading.table.claims import last_rows
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.dates import months_of
from glnxl.triangle.reading.table.incurred_rows import ReserveRows
from glnxl.triangle.reading.table.positions import CENT, running_totals, steps_of

_RARELY = 0.03  # as a share of the rows
_FEWEST = 5  # steps or claims, for a pattern in them to mean something
_OFTEN_REOPENED = 0.1  # of the claims
_FEW_SETTLED = 0.2  # of the oldest third of the claims


def incurred_movements(records: Records, reserves: ReserveRows | None) -> Movements:
    """Each row's movement in incurred, where the rows are transactions."""
    listing = records.listing
    amounts, column = records.amounts(listing.amount), listing.incurred
    paid = amounts if reserves is None else np.where(reserves.rows, 0.0, amounts)
    if column is listing.amount or (column is None and reserves is None):
        return _incurred_alone(records, listing.amount)
    if column is None and reserves is not None:
        figures = np.where(reserves.releases, -amounts, amounts) * reserves.rows
        found = _reserves(records, listing.amount, figures, reserves.rows)
    elif column is not None and is_case_reserve(column):
        found = _reserves(records, column, *_figures(records, column))
    elif column is not None:
        found = _incurred_less_paid(records, column, paid)
    doubts = [] if found.releases else doubts_of_reserves(records, found.movements)
    return replace(found, movements=paid + found.movements, warnings=[*found.warnings, *doubts])


def doubts_of_reserves(records: Records, movements: Floats) -> Iterator[str]:
    """Most old claims are settled, so reserves that stay on them have been misread."""
    if movements.sum() < -1 and records.amounts(records.listing.amount).sum() > 0:
        yield (
            f"The case reserves come to {movements.sum():,.2f}. If they are booked as credits, "
            "change their sign."
        )
    claims = records.whole_claims
    days = records.accident[0][first_rows(claims)]
    oldest = (days <= np.quantile(days, 1 / 3)) & (np.bincount(claims, np.abs(movements)) > CENT)
    share = settled(claims, movements)[oldest].mean() if oldest.any() else 1.0
    if records.claim_numbers is not None and oldest.sum() > 2 * _FEWEST and share < _FEW_SETTLED:
        yield (
            f"Only {share:.0%} of the oldest claims end with no case reserve, and together they "
            f"keep {movements[oldest[claims]].sum():,.2f}. If they are settled, the releases of "
            "their reserves are missing or misread, and the incurred is wrong."
        )


def _figures(records: Records, column: Column) -> tuple[Floats, Mask]:
    """A column without the option's signs, since a recovery's row shows a position as any does."""
    numbers = records.body.numbers(column)
    return np.nan_to_num(numbers), ~np.isnan(numbers)


def _incurred_alone(records: Records, column: Column) -> Movements:
    """A listing with one column of amounts, which is given as the incurred."""
    amounts = records.amounts(column)
    if column.says(words.MOVEMENT) or (amounts < 0).mean() > _RARELY:
        return Movements(amounts, [f"{column.name} is read as movements in incurred."], [])
    steps = steps_of(records.whole_claims, records.moments, amounts)
    if column.says(words.RUNNING_TOTAL) or (column.measure == "incurred" and steps.show_positions):
        return _positions(records, column, *_figures(records, column), 0.0)
    return Movements(amounts, [], [_as_movements(column)])


def _as_movements(column: Column) -> str:
    return (
        f"The amounts in {column.name} are added up as movements in incurred. If each is the "
        "claim's position at that date, or they are payments, the triangle is wrong."
    )


def _reserves(records: Records, column: Column, figures: Floats, rows: Mask) -> Movements:
    """Reserves are released as claims close, so movements are often negative, and balances not."""
    is_column = column is not records.listing.amount
    is_headed = is_column and column.says(words.MOVEMENT)
    if is_headed or (figures < 0).sum() > _RARELY * np.count_nonzero(figures):
        note = f"The case reserves in {column.name} are read as movements."
        return Movements(figures, [note], [])
    if not is_column and are_snapshots(records, figures, rows):
        days = records.paid[1]
        note = "The reserve rows are read as every balance at their dates."
        releases = releases_of(days, figures, rows, np.unique(days[rows]).astype(np.intp))
        return Movements(figures, [note], [], releases=releases)
    rows = rows_with_balances(records, column) if is_column else rows
    return _positions(records, column, figures, rows, 0.0)


def _incurred_less_paid(records: Records, column: Column, paid: Floats) -> Movements:
    """The movements in case reserves that a column of incurred implies."""
    figures, given = _figures(records, column)
    # Recoveries that are negative already need no sign from the option.
    moved = records.amounts(column) if figures[records.signs < 0].sum() > 0 else figures
    verdict = _holds_positions(records, column, moved, paid)
    if verdict:
        found = _positions(records, column, figures, given, paid)
        return Movements(found.movements - paid, found.notes, found.warnings)
    if verdict is None:
        return Movements(moved - paid, [], [_as_movements(column)])
    return Movements(moved - paid, [f"{column.name} is read as movements."], [])


def _holds_positions(records: Records, column: Column, moved: Floats, paid: Floats) -> bool | None:
    """Whether a column of incurred is to date. None if nothing shows that it is, or is not."""
    if column.says(words.MOVEMENT):
        return False
    claims, (figures, given) = records.whole_claims, _figures(records, column)
    has_several = np.bincount(claims, figures != 0) > 1
    if settled(claims, moved - paid)[has_several].sum() >= max(_FEWEST, 0.1 * has_several.sum()):
        return False
    # Incurred to date is at least what has been paid to date, whereas a movement seldom is.
    paid_to_date = running_totals(claims, records.moments, paid)
    telling = given & (paid_to_date - paid > CENT)
    if not telling.any():
        return column.says(words.RUNNING_TOTAL) or None
    is_seldom_below = (figures[telling] < paid_to_date[telling] - 1).mean() <= _RARELY
    if is_seldom_below or column.says(words.RUNNING_TOTAL):
        return True
    if records.claim_numbers is None:
        return None
    # It may yet be the position of each claimant or cover.
    by_part = Follower(records, column, figures, given).as_reserved(paid).movements
    return bool(settled(claims, by_part - paid)[has_several].sum() >= _FEWEST) or None


def _positions(
    records: Records, column: Column, figures: Floats, rows: Mask, paid: Floats | float
) -> Movements:
    """The change in each claim's position, over the rows that give one."""
    if records.claim_numbers is None:
        raise InputError(
            f"{column.name} seems to give each claim's position, and that needs a claim number in "
            "each row. If it gives movements, put the word 'movement' in its heading."
        )
    _refuse_todays_figures(records, column, figures, rows)
    found = Follower(records, column, figures, rows).as_reserved(paid)
    note = f"{column.name} is read as the balance after each row, for each {found.owner}."
    warnings = [*found.warnings, *_moves(records, found.latest)]
    if is_case_reserve(column):
        warnings += _revivals(column, found, figures, rows)
    return Movements(found.movements, [note], warnings)


def _revivals(column: Column, found: Followed, balances: Floats, rows: Mask) -> Iterator[str]:
    """Two balances that are mixed up seem to reopen whenever one of them is closed."""
    openings = np.bincount(found.latest, rows & (balances > 0) & (found.movements == balances))
    if (reopened := (openings > 1).sum()) > _OFTEN_REOPENED * np.count_nonzero(openings):
        yield (
            f"{column.name} falls to zero and comes back in {reopened:,} claims. If it is kept for "
            "each cover or claimant, include the column that tells those apart."
        )


def _refuse_todays_figures(records: Records, column: Column, figures: Floats, rows: Mask) -> None:
    claims = records.whole_claims
    steps = steps_of(claims[rows], records.moments[rows], figures[rows])
    is_repeated = steps.stills >= _FEWEST and not steps.rises + steps.falls
    is_earlier = np.ones(len(claims), dtype=bool)
    is_earlier[last_rows(claims, records.moments)] = False
    is_last_only = (
        is_earlier.sum() > 4 * _FEWEST and figures.any() and not figures[is_earlier].any()
    )
    if is_repeated or is_last_only:
        raise InputError(
            f"{column.name} has one figure for each claim, so it gives today's figure and no "
            "history. An incurred triangle needs the figure as it stood at each date."
        )


def _moves(records: Records, latest: Ints) -> Iterator[str]:
    """A reserve that is set up in one origin or class and released in another stays in both."""
    quarters = months_of(records.accident[0]) // 3
    columns = [
        c for c in records.listing.others if c.says(words.CLASS) and records.body.is_coded(c)
    ]
    labels = {"accident quarter": quarters} | {c.name: records.body.arrays[c] for c in columns}
    for name, each in labels.items():
        if count := len(np.unique(latest[each != each[latest]])):
            yield (
                f"{count:,} claims change {name}, and each movement stays where its row is. "
                "To reserve by it, give all the rows of a claim the latest one."
            )
