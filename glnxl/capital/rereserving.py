"""Re-reserving: draw the next diagonals, add them to the triangle, and set the reserve again."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from glnxl.arrays import Floats
from glnxl.capital.updating import (
    Updating,
    diagonals_ahead,
    lognormal_updating,
    poisson_updating,
)
from glnxl.models import Sums, chainladder
from glnxl.models.adjusted import AdjustedForecast
from glnxl.models.bootstrap import BootstrapForecast
from glnxl.models.forecast import quotient
from glnxl.models.lognormal import LogNormalForecast
from glnxl.models.poisson import is_gapless

# Draws one path. At each year's end it gives every future cell as it is then seen: paid if it is
# past, else forecast anew. As in `draw_cells`, it comes twice: without process error, and with.
Views = Callable[[np.random.Generator, int], Iterator[tuple[Floats, Floats]]]


def lognormal_views(forecast: LogNormalForecast, ends: Sequence[int]) -> Views:
    """Least squares on the logs again, with s² as it stands.

    An adjusted model can draw amounts that have no log, so its errors are taken to first order.
    """
    updating = lognormal_updating(forecast)
    years = list(updating.years(ends))
    scales, means = forecast.scales[:, None], forecast.means[:, None]
    has_logs = not isinstance(forecast, AdjustedForecast)

    def views(random: np.random.Generator, size: int) -> Iterator[tuple[Floats, Floats]]:
        _, paid = forecast.draw_cells(random, size)
        if has_logs:
            errors = np.log(np.maximum(quotient(paid, scales, 1.0), np.finfo(float).tiny))
        else:
            errors = quotient(paid - means, scales)
        for year in years:
            change = updating.revision(year, errors[~year.later])
            if has_logs:
                revised = means * forecast.restrained_exp(change)
            else:
                revised = means + scales * change
            seen = np.where(year.later[:, None], revised, paid)
            yield seen, seen

    return views


def bootstrap_views(
    forecast: BootstrapForecast, ends: Sequence[int], *, by_origin: bool = False
) -> Views:
    """The drawn diagonals join the real triangle, not the resampled one that they came from.

    `by_origin` gives each origin's total in place of its cells, which is several times quicker.
    """
    triangle = forecast.triangle
    ahead = diagonals_ahead(triangle)
    origin, development = triangle.future_cells
    if is_gapless(triangle, triangle.used):
        rereserve = _chain_ladder_again(forecast, ends, by_origin)
    else:
        to_origins = Sums.of_groups(origin, triangle.shape[0]) if by_origin else None
        rereserve = _one_step_again(poisson_updating(forecast.poisson), ends, to_origins)

    def views(random: np.random.Generator, size: int) -> Iterator[tuple[Floats, Floats]]:
        ultimates, pattern = forecast.refit(random, size)
        expected, paid = np.empty((2, len(ahead), size))
        for year, (start, end) in enumerate(pairwise([0, *ends])):
            new, known = (ahead > start) & (ahead <= end), ahead <= end
            expected[new] = means = ultimates[origin[new]] * pattern[development[new]]
            paid[new] = np.sign(means) * forecast.gammas(random, np.abs(means))
            yield rereserve(year, expected[known]), rereserve(year, paid[known])

    return views


# From a year's number and the amounts of the future cells known by its end, to all future cells.
_Rereserve = Callable[[int, Floats], Floats]


def _chain_ladder_again(
    forecast: BootstrapForecast, ends: Sequence[int], by_origin: bool
) -> _Rereserve:
    triangle = forecast.triangle
    ahead, past = diagonals_ahead(triangle), np.nan_to_num(triangle.increments)
    origin, development = triangle.future_cells
    origins, developments = triangle.shape
    totals = [
        (
            Sums.of_groups(origin[ahead <= end], origins).matrix,
            Sums.of_groups(development[ahead <= end], developments).matrix,
        )
        for end in ends
    ]

    def rereserve(year: int, amounts: Floats) -> Floats:
        of_origins, of_developments = (matrix @ amounts for matrix in totals[year])
        known = triangle.calendar <= triangle.valuation + ends[year]
        ultimates, pattern = chainladder.levels(
            known,
            past.sum(axis=1)[:, None] + of_origins,
            past.sum(axis=0)[:, None] + of_developments,
        )
        ultimates[~np.isfinite(ultimates)] = 0
        if by_origin:
            to_come = np.zeros((developments + 1, amounts.shape[1]))
            to_come[:-1] = pattern[::-1].cumsum(axis=0)[::-1]
            seen: Floats = of_origins + ultimates * to_come[known.sum(axis=1)]
            return seen
        cells: Floats = ultimates.take(origin, axis=0)
        cells *= pattern.take(development, axis=0)
        cells[ahead <= ends[year]] = amounts
        return cells

    return rereserve


def _one_step_again(updating: Updating, ends: Sequence[int], sums: Sums | None) -> _Rereserve:
    """With gaps a refit has no formula, so one Newton step from today's fit stands in for it."""
    years, means = list(updating.years(ends)), updating.sizes[:, None]

    def rereserve(year: int, amounts: Floats) -> Floats:
        known = ~years[year].later
        errors = quotient(amounts - means[known], means[known])
        cells = means * (1 + updating.revision(years[year], errors))
        cells[known] = amounts
        return cells if sums is None else sums.matrix @ cells

    return rereserve
