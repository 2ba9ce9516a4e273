"""Where the last close's triangle stands beside today's."""

import numpy as np

from glnxl.analysis.origin_labels import find_origins, rows_at
from glnxl.errors import InputError
from glnxl.triangle import Triangle, label_text

ASK_FOR_DATE = (
    "Give its valuation in prior_options; or, on the command line, give its report as --prior."
)
_SAME_AMOUNT = 1e-3  # two extracts may round differently
_CLEAR_GROWTH = 1.05  # late bookings add less to a diagonal, and a further month adds more


def diagonals_between(then: Triangle, now: Triangle) -> int:
    """How many more diagonals today's triangle has."""
    if len({(each.periods_per_year, each.periods_per_origin) for each in (now, then)}) > 1:
        raise InputError(
            f"prior has {then.periods_per_year} development periods to the year, and "
            f"{then.periods_per_origin} to an origin. Today's triangle has {now.periods_per_year} "
            f"and {now.periods_per_origin}. Give both the same length of periods, or use group."
        )
    places = enumerate(find_origins(then, now.origins))
    offsets = {int(now.starts[i] - then.starts[place]) for i, place in places if place is not None}
    if len(offsets) != 1:
        raise InputError(
            f"prior has the origins {_span(then)}, and today's triangle {_span(now)}. Give both "
            "the same labels."
        )
    return now.valuation - then.valuation - offsets.pop()


def shift_of_ages(then: Triangle, now: Triangle) -> float:
    """How much older today's columns are, in periods: a quarter from 6, 18, 30 to 9, 21, 33."""
    shift = then.lag - now.lag
    if then.dates and now.dates:
        periods = (now.dates.first_month - then.dates.first_month) * now.periods_per_year / 12
        shift = periods + now.valuation - then.valuation - diagonals_between(then, now)
    # Labels can mislead, so the amounts at the first age must differ too.
    first = rows_at(then.cumulative[:, 0], find_origins(then, now.origins), np.nan)
    same = np.isclose(first, now.cumulative[:, 0], rtol=_SAME_AMOUNT) & (first != 0)
    is_same_age = 2 * same.sum() > (np.nan_to_num(first) != 0).sum()
    return 0.0 if is_same_age else round(shift, 9)


def has_grown(then: Triangle, now: Triangle) -> bool:
    """Whether the last close's latest diagonal, and only that, is clearly larger today."""
    if then.periods_per_year > 2:  # a close seldom falls within a quarter
        return False
    columns = min(then.shape[1], now.shape[1])
    today = rows_at(now.increments, find_origins(now, then.origins), np.nan, columns)
    before, is_latest = then.increments[:, :columns], then.calendar[:, :columns] == then.valuation
    moves = (np.nan_to_num(today) != 0) & ~np.isnan(before)
    differs = moves & ~np.isclose(before, today, rtol=_SAME_AMOUNT)
    latest, earlier = moves & is_latest, moves & ~is_latest
    return bool(
        2 * differs[latest].sum() > latest.sum()
        and 2 * differs[earlier].sum() < earlier.sum()
        and np.abs(today[latest]).sum() > _CLEAR_GROWTH * np.abs(before[latest]).sum()
    )


def _span(triangle: Triangle) -> str:
    return f"{label_text(triangle.origins[0])} to {label_text(triangle.origins[-1])}"
