"""Actual against expected: what the model forecast for the latest diagonals."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from glnxl.arrays import Floats
from glnxl.errors import FitError
from glnxl.models import Distribution, Model, Payments, Sums, WhatIf, fit
from glnxl.models.sums import add_up
from glnxl.triangle import Label, Triangle


@dataclass(frozen=True)
class Backtest:
    """One value for each origin, then one for their total."""

    origins: list[Label]
    expected: Floats
    actual: Floats
    se: Floats
    percentile: Floats


def as_it_stood(triangle: Triangle, diagonals: int) -> Triangle:
    """The triangle so many diagonals ago, if there was one."""
    earlier = triangle.earlier(diagonals) if diagonals <= triangle.valuation else None
    if earlier is None or not earlier.used.any():
        raise FitError(
            f"Nothing is left of the triangle without its latest {diagonals} diagonals. "
            "Leave out fewer."
        )
    return earlier


def backtest(triangle: Triangle, model: Model, diagonals: int) -> Backtest:
    """The model as it stood so many diagonals ago, against what was then paid."""
    earlier = as_it_stood(triangle, diagonals)
    return against_paid(triangle, Payments(earlier, WhatIf()), fit(earlier, model).distribution)


def against_paid(
    triangle: Triangle,
    payments: Payments,
    forecast: Callable[[Sums], Distribution],
    shares: Floats | None = None,
) -> Backtest:
    """The payments of an earlier state of the triangle, against what it has paid since.

    Only cells that the earlier one could forecast count: no new origin or development. `shares`
    has the part of each origin's latest cell that is covered, if that is not all of it.
    """
    origin, development = cells = payments.triangle.future_cells
    paid = triangle.increments[cells]
    seen = ~np.isnan(paid)
    if not seen.any():
        raise FitError(
            "The latest diagonals hold no amount that the earlier triangle could forecast. "
            "Leave out more of them."
        )
    origins, row = np.unique(origin[seen], return_inverse=True)
    group, covered = np.full(len(payments.origin), -1), np.ones(len(payments.origin))
    group[: len(paid)][seen] = row
    if shares is not None:
        is_latest = triangle.calendar[origin, development] == triangle.valuation
        covered[: len(paid)][is_latest] = shares[origin[is_latest]]

    def weighted(weights: Floats) -> Distribution:
        by_origin = payments.grouped(group, len(origins), weights)
        return forecast(Sums.stack([by_origin, payments.grouped(np.minimum(group, 0), 1, weights)]))

    distribution = weighted(covered)
    if (covered < 1).any():
        # A share q of a period has q of its process variance, whereas a weight of q gives only q².
        missing = weighted(np.sqrt(covered * (1 - covered))).moments.process_se
        distribution = distribution.plus(None, missing)
    actual = np.append(add_up(row, paid[seen], len(origins)), paid[seen].sum())
    percentile = distribution.percentrank(actual[:, None])[:, 0]
    moments = distribution.moments
    labels = [triangle.origins[origin] for origin in origins]
    return Backtest(labels, moments.mean, actual, moments.se, percentile)
