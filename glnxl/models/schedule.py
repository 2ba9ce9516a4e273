"""The future payments, each as a known amount plus a multiple of the model's cells."""

from dataclasses import dataclass

import numpy as np

from glnxl.arrays import Floats, Ints, Mask
from glnxl.models.forecast import quotient
from glnxl.models.sums import Departures, add_up
from glnxl.triangle import Triangle


@dataclass(frozen=True, eq=False)
class Schedule:
    """The model's future cells come first: each is `known` + `loading` × that cell.

    Then come the payments for which the model has no cell: the rest of a part period, and the
    tail. Each of those is `known` + `loading` × the sum of its origin's future cells.
    """

    origin: Ints
    development: Ints  # a tail's periods count on from the triangle's last
    known: Floats
    loading: Floats
    departures: Departures | None = None
    fitted_tail: float | None = None  # the tail factor, if a curve gave it


def model_schedule(triangle: Triangle, tail_shares: Floats) -> Schedule:
    """The model's cells as they are. Each period of the tail adds its share of the ultimate."""
    origin, development = triangle.future_cells
    cells = len(origin)
    if not len(tail_shares):
        return Schedule(origin, development, np.zeros(cells), np.ones(cells))
    origins, developments = triangle.shape
    tail_origin, tail_period = np.indices((origins, len(tail_shares))).reshape(2, -1)
    shares = tail_shares[tail_period]
    return Schedule(
        np.concatenate([origin, tail_origin]),
        np.concatenate([development, developments + tail_period]),
        np.concatenate([np.zeros(cells), shares * triangle.latest[tail_origin]]),
        np.concatenate([np.ones(cells), shares]),
    )


def model_payments(triangle: Triangle, means: Floats, rest: Floats, tail_shares: Floats) -> Floats:
    """The model's expected payments: origins by development periods, then those of the tail.

    `rest` is what each origin has yet to pay in a part period.
    """
    expected = short_cells(triangle) * rest[:, None]
    expected[triangle.future] = means
    if not len(tail_shares):
        return expected
    return np.hstack([expected, np.outer(triangle.latest + expected.sum(axis=1), tail_shares)])


def schedule_around(
    triangle: Triangle,
    expected: Floats,
    means: Floats,
    scales: Floats,
    tail: float,
    departures: Departures | None,
) -> Schedule:
    """Payments with these `expected` values, and the model's spread times each origin's scale.

    `expected` is origins by development periods, then any tail periods, and so are `departures`.
    `means` are the model's, and `tail` is the factor by which the tail carries their spread on.
    """
    origins, developments = triangle.shape
    origin, development = triangle.future_cells
    is_short = short_cells(triangle)
    # The rest of a part period takes its share of the origin's spread from the later cells.
    rest = np.abs(expected[:, :developments] * is_short).sum(axis=1)
    in_rest = quotient(rest, np.abs(expected[:, :developments]).sum(axis=1))
    loadings = np.zeros(expected.shape)
    loadings[:, :developments] = np.where(is_short, in_rest[:, None], 1 - in_rest[:, None])
    if tail_periods := expected.shape[1] - developments:
        sizes = np.abs(expected[:, developments:])
        timing = quotient(sizes, sizes.sum(axis=1, keepdims=True), 1 / tail_periods)
        loadings[:, developments:] = (tail - 1) * timing
    loadings *= scales[:, None]

    others = np.nonzero(np.hstack([is_short, np.ones((origins, tail_periods), dtype=bool)]))
    carried = np.concatenate([means, add_up(origin, means, origins)[others[0]]])
    places = np.concatenate([origin, others[0]]), np.concatenate([development, others[1]])
    known = expected[places] - loadings[places] * carried
    return Schedule(*places, known, loadings[places], departures and departures.at(places))


def short_cells(triangle: Triangle) -> Mask:
    """The cells that cover only part of their period."""
    short: Mask = (triangle.calendar == triangle.valuation) & (triangle.elapsed < 1)
    return short
