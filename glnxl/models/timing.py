"""Timing that a triangle of whole periods does not show, from the delay curves that fit it."""

from functools import lru_cache

import numpy as np

from glnxl.arrays import Floats
from glnxl.models.forecast import quotient
from glnxl.models.part_period_curve import TINY, curve_weights, unpaid_on
from glnxl.triangle import Triangle

ORIGIN_PERIODS = 4  # Beyond this age, the shares of one period serve for all the later ones.


def past_payments(
    triangle: Triangle, factors: Floats, payments: Floats, *, share: float, total: float
) -> Floats:
    """The newest origin's `payments` to come, on the first `share` of its accidents alone.

    Those are older than the period's average accident, so they are paid sooner. `factors` are those
    of whole origin periods, NaN where unknown. The result adds up to `total`.
    """
    age = triangle.valuation + triangle.elapsed - int(triangle.starts[-1])
    starts = np.maximum(_ages(triangle, factors), age)
    ends = np.maximum(_ages(triangle, factors) + 1, age)
    whole = _paid(triangle, starts, ends)
    # A curve that has run out owes its last payments to the latest accidents.
    by_curve = np.where(whole > TINY, quotient(_paid(triangle, starts, ends, share), whole), 0.0)
    past = payments * _averaged(triangle, factors, by_curve, len(payments))
    weights = np.abs(past)
    if not weights.any():
        weights[min(triangle.valuation - triangle.starts[-1] + 1, len(weights) - 1)] = 1
    adjusted: Floats = past + (total - past.sum()) * weights / weights.sum()
    return adjusted


def shares_paid(triangle: Triangle, factors: Floats, since: float, until: float) -> Floats:
    """Of what each development period pays after the share `since` of it, the part by `until`."""
    ages = _ages(triangle, factors)
    rest = _paid(triangle, ages + since, ages + 1)
    early = quotient(_paid(triangle, ages + since, ages + until), rest)
    by_curve = np.where(rest > TINY, early, (until - since) / (1 - since))
    return _averaged(triangle, factors, by_curve, len(triangle.developments))


def _ages(triangle: Triangle, factors: Floats) -> Floats:
    """The start of each development period that the curves are read for."""
    return np.arange(min(len(factors) + 1.0, ORIGIN_PERIODS * triangle.periods_per_origin))


def _averaged(triangle: Triangle, factors: Floats, by_curve: Floats, periods: int) -> Floats:
    """A share for each of so many periods. Each curve counts by its fit to the factors nearby."""
    ages = _ages(triangle, factors)
    pattern = np.diff(np.append(1, np.nan_to_num(factors, nan=1.0)).cumprod(), prepend=0)
    curves = np.maximum(_paid(triangle, ages, ages + 1), TINY)
    totals, step = np.abs(pattern[: len(ages)]), triangle.periods_per_origin
    weights = curve_weights(totals, np.ones(len(ages)), 0.0, curves, step)
    shares = (weights * by_curve.clip(0, 1).T).sum(axis=1)[:periods]
    return np.pad(shares, (0, periods - len(shares)), mode="edge")


def _paid(triangle: Triangle, starts: Floats, ends: Floats, share: float = 1.0) -> Floats:
    """Curves by periods: the share of an origin that its first accidents pay between two ages."""
    length = triangle.periods_per_origin / triangle.periods_per_year
    years = (np.array([starts, ends]) - triangle.lag).clip(0) / triangle.periods_per_year
    # The curves are slow to evaluate, and most periods end where the next one starts.
    distinct, places = np.unique(years, return_inverse=True)
    unpaid, (first, last) = _unpaid(share * length, tuple(distinct)), places.reshape(2, -1)
    paid: Floats = (unpaid[:, first] - unpaid[:, last]) / length
    return paid


@lru_cache(maxsize=16)
def _unpaid(span: float, years: tuple[float, ...]) -> Floats:
    return unpaid_on(span, np.array(years))
