"""When the accidents that have already happened in an unfinished origin period are paid.

They are older than the period's average accident, so they are paid sooner. A triangle shows only
whole origin periods, so the difference is read from the delay curves that fit its pattern.
"""

from functools import lru_cache

import numpy as np

from glnxl.arrays import Floats
from glnxl.models.forecast import quotient
from glnxl.models.part_period_curve import TINY, curve_weights, unpaid_on
from glnxl.triangle import Triangle

ORIGIN_PERIODS = 5  # By this age a few months' head start makes no further difference.


def past_payments(
    triangle: Triangle, factors: Floats, payments: Floats, *, share: float, total: float
) -> Floats:
    """The newest origin's `payments` to come, on the first `share` of its accidents alone.

    `factors` are those of whole origin periods, NaN where unknown. The result adds up to `total`.
    """
    pattern = np.diff(np.append(1, np.nan_to_num(factors, nan=1.0)).cumprod(), prepend=0)
    shares = _past_shares(triangle, pattern, share)[: len(payments)]
    past = payments * np.pad(shares, (0, len(payments) - len(shares)), mode="edge")
    weights = np.abs(past)
    if not weights.any():
        weights[min(triangle.valuation - triangle.starts[-1] + 1, len(weights) - 1)] = 1
    adjusted: Floats = past + (total - past.sum()) * weights / weights.sum()
    return adjusted


def _past_shares(triangle: Triangle, pattern: Floats, share: float) -> Floats:
    """Of what each development period has still to pay, the part that is on those accidents."""
    step = triangle.periods_per_origin
    count = min(len(pattern), ORIGIN_PERIODS * step)
    age = triangle.valuation + triangle.elapsed - int(triangle.starts[-1])
    # With ages such as 9, 21, 33, the first period is short by this much.
    lag = age - triangle.earned * step
    whole, shares = _curves(count, lag, age, share, step, triangle.periods_per_year)
    totals = np.abs(np.nan_to_num(pattern[:count]))
    weights = curve_weights(totals, np.ones(count), 0.0, whole, step)
    found: Floats = (weights * shares.T).sum(axis=1)
    return found


@lru_cache(maxsize=4)
def _curves(
    count: int, lag: float, age: float, share: float, step: int, periods_per_year: int
) -> tuple[Floats, Floats]:
    """Curves by periods: what the whole origin pays, and the past accidents' part of the rest."""
    length = step / periods_per_year

    def paid_between(edges: Floats, span: float) -> Floats:
        """On the accidents of the first `span` years, as a share of the whole origin."""
        years = np.maximum(edges - lag, 0) / periods_per_year
        return -np.diff(unpaid_on(span, years), axis=1) / length

    edges = np.arange(count + 1.0)
    ahead = np.maximum(edges, age)
    to_come = paid_between(ahead, length)
    shares = quotient(paid_between(ahead, share * length), to_come)
    # A curve that has run out owes its last payments to the latest accidents.
    shares = np.where(to_come > TINY, shares, 0.0)
    return np.maximum(paid_between(edges, length), TINY), shares.clip(0, 1)
