"""The totals and subtotals in a listing, which must agree with its rows."""

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.errors import InputError
from glnxl.triangle.reading.table.body import Body
from glnxl.triangle.reading.table.chosen_rows import ChosenRows

_CENT = 0.01


def check_totals(
    body: Body, amounts: Floats, is_total: Mask, is_dated: Mask, chosen: ChosenRows
) -> None:
    """A total is the sum of the rows since the top, or since an earlier total, or of all rows.

    It may be of every row, or of those that the options choose.
    """
    if not len(totals := np.flatnonzero(is_total)):
        return
    every = np.where(is_total, 0.0, amounts)
    versions = every * is_dated, every, chosen.signed(every) * chosen.kept(), chosen.signed(every)
    running = np.cumsum(versions, axis=1)
    starts = np.hstack([np.zeros((len(versions), 1)), running[:, totals]])
    for count, at in enumerate(totals.tolist(), 1):
        stated, above = amounts[at], running[:, at]
        since_last, slack = above - starts[:, count - 1], max(_CENT, 1e-9 * abs(stated))
        if np.abs(since_last - stated).min() <= slack or stated in np.round(since_last):
            continue
        sums = np.hstack([running[:, -1:], above[:, None] - starts[:, :count]])
        if np.abs(sums - stated).min() > slack:
            raise InputError(
                f"{body.row_name(at)} has {stated:,.2f} and no accident date, and is not the total "
                f"of the rows above it, which is {above[0]:,.2f}. If it is a payment, give it its "
                "dates. If it is a total, look for missing rows, or take it out."
            )
