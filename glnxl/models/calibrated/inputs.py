"""Premium and incurred amounts, lined up with the paid triangle and cleared of what is no guide."""

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.errors import InputError
from glnxl.models.calibrated.reversals import Reversals
from glnxl.models.links import Links
from glnxl.triangle import Triangle

ROUNDING = 1e-9  # of the amount paid: a smaller case reserve is nil


class Inputs:
    """`premium` is zero where it is absent or not positive. `case` holds the case reserves, laid
    out as the triangle, with the sign of the payments taken off; NaN where they are unknown.

    `links` are those to fit. They differ from `as_paid` only by the `reversals`.
    """

    def __init__(
        self, triangle: Triangle, premium: Floats | None, incurred: Triangle | None
    ) -> None:
        self.as_paid = links = Links(triangle)
        self.reversals = Reversals(links)
        self.links = self.reversals.links
        self.has_premium = premium is not None
        self.incurred = incurred
        self.has_incurred = incurred is not None
        origins = len(triangle.origins)
        given = np.zeros(origins) if premium is None else np.nan_to_num(premium).clip(0)
        self.premium: Floats = given / (given.max() or 1.0)

        case = np.full(triangle.shape, np.nan)
        self.usable: Mask = links.usable.copy()  # the links with a case reserve at both ends
        if incurred is not None:
            _require_same_periods(triangle, incurred)
            ages = min(triangle.shape[1], incurred.shape[1])
            case[:, :ages] = incurred.cumulative[:, :ages] - links.cumulative[:, :ages]
            case[np.abs(case) <= ROUNDING * np.abs(links.cumulative)] = 0
            self.usable[:, : ages - 1] &= incurred.used[:, 1:ages]
        self.case: Floats = self.reversals.sign * case
        self.usable &= ~np.isnan(case[:, :-1] + case[:, 1:])
        self.latest_case: Floats = at_valuation(triangle, self.case)
        self.written: Mask = (self.premium > 0) | (self.latest_case > 0)
        self.has_open_cases = bool((self.latest_case > 0).any())
        # A payout rate takes case reserves that were once open, and a variance two link ratios.
        self.has_case_history = bool(
            (self.case[:, :-1][self.usable] > 0).any() and (self.usable.sum(axis=0) > 1).any()
        )


def at_valuation(triangle: Triangle, amounts: Floats) -> Floats:
    """Each origin's amount in its last cell that is not future."""
    ages = (~triangle.future).sum(axis=1) - 1
    found: Floats = amounts[np.arange(len(ages)), ages]
    return found


def _require_same_periods(paid: Triangle, incurred: Triangle) -> None:
    if paid.periods_per_year != incurred.periods_per_year or not np.array_equal(
        paid.starts, incurred.starts
    ):
        raise InputError(
            "The incurred triangle must have the same origins as the paid one, and development "
            "periods of the same length. Add the finer one up with the option group."
        )
