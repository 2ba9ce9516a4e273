"""How much of a development period's payments falls in its first months.

A triangle of whole periods cannot show that, so it is read from curves of the delay between an
accident and its payments. Each curve counts by how well it fits the periods nearby.
"""

from functools import lru_cache

import numpy as np
from scipy import special

from glnxl.arrays import Floats
from glnxl.models.forecast import quotient

_MEAN_DELAYS = np.geomspace(0.05, 15, 60)[:, None, None]  # in years
_SHAPES = np.geomspace(0.4, 6, 24)[:, None]
_FEWER_MEANS, _FEWER_SHAPES = np.s_[::3], np.s_[4::4]
_NEARNESS = 0.75  # the weight of the fit one origin period away; it falls as a normal curve does
TINY = 1e-13  # of a curve's whole: below this a difference is rounding


def early_shares(
    totals: Floats,
    volumes: Floats,
    dispersion: float,
    *,
    elapsed: float,
    periods_per_origin: int,
    periods_per_year: int,
) -> tuple[Floats, Floats]:
    """Of each development period, the share paid when `elapsed` of it has passed, and its doubt.

    `totals` are the amounts of the period's whole cells, `volumes` the size of the origins that
    paid them, and `dispersion` an amount's variance over its mean. The doubt is the standard
    deviation of the log share among the curves that fit.
    """
    whole, early = _curves(len(totals), elapsed, periods_per_origin, periods_per_year)
    weights = curve_weights(totals, volumes, dispersion, whole, periods_per_origin)
    shares = (weights * early.T).sum(axis=1)
    doubt = np.sqrt((weights * (early.T - shares[:, None]) ** 2).sum(axis=1)) / shares
    return shares, doubt


def curve_weights(
    totals: Floats, volumes: Floats, dispersion: float, curves: Floats, periods_per_origin: int
) -> Floats:
    """Periods by curves: how far each curve counts, by its fit to the amounts nearby.

    `curves` has the share of the ultimate that each curve pays in each period.
    """
    ages = np.arange(len(totals)) / periods_per_origin
    near = _NEARNESS ** ((ages[:, None] - ages) ** 2) * (volumes > 0)
    # These are Poisson deviances, with each curve scaled to the amounts nearby.
    paid, expected = (near @ totals)[:, None], (near * volumes) @ curves.T
    deviance = 2 * (
        (near @ special.xlogy(totals, quotient(totals, volumes)))[:, None]
        - (near * totals) @ np.log(curves).T
        + special.xlogy(paid, quotient(expected, paid))
    )
    least = deviance.min(axis=1, keepdims=True)
    noise = np.maximum(dispersion, least) + TINY * (paid + TINY)
    weights: Floats = np.exp((least - deviance) / (2 * noise))
    weights /= weights.sum(axis=1, keepdims=True)
    return weights


def thinned_curves(
    count: int, elapsed: float, periods_per_origin: int, periods_per_year: int
) -> tuple[Floats, Floats, Floats]:
    """Few enough curves to try in pairs, by periods: the share of the ultimate that falls in the
    period, and the share that falls in its early part. With them, each curve's shape."""
    curves = np.array(_curves(count, elapsed, periods_per_origin, periods_per_year))
    by_kind = curves.reshape(2, -1, _MEAN_DELAYS.size, _SHAPES.size, count)
    whole, shares = by_kind[:, :, _FEWER_MEANS, _FEWER_SHAPES].reshape(2, -1, count)
    return whole, whole * shares, np.resize(_SHAPES[_FEWER_SHAPES], len(whole))


@lru_cache(maxsize=4)
def _curves(
    count: int, elapsed: float, periods_per_origin: int, periods_per_year: int
) -> tuple[Floats, Floats]:
    """Curves by periods: the share of the ultimate paid in the period, and the early part of it."""
    length = periods_per_origin / periods_per_year

    def unpaid(ages: Floats) -> Floats:
        return unpaid_on(length, ages / periods_per_year) / length

    ages = np.arange(count + 1, dtype=np.float64)
    edges = unpaid(ages)
    whole = edges[:, :-1] - edges[:, 1:]
    early = edges[:, :-1] - unpaid(ages[:-1] + elapsed)
    is_clear = whole > TINY
    shares = np.where(is_clear, quotient(early, whole), elapsed)
    return np.maximum(whole, TINY), shares.clip(1e-3 * elapsed, 1)


def unpaid_on(span: float, years: Floats) -> Floats:
    """Curves by times: what is unpaid on accidents that cost 1 a year for `span` years."""
    to_happen = np.maximum(span - years, 0)
    unpaid: Floats = to_happen + _beyond(years - span) - _beyond(years)
    return unpaid


def _beyond(years: Floats) -> Floats:
    """The mean excess of the delay over each time, a row for each curve of four families."""
    t, mean, shape = np.maximum(years, 1e-300), _MEAN_DELAYS, _SHAPES
    scaled = np.minimum(t / mean, 1e6)
    weibull = special.gammaincc(1 / shape, (scaled * special.gamma(1 + 1 / shape)) ** shape)
    x = scaled * shape
    gamma = special.gammaincc(shape + 1, x) - scaled * special.gammaincc(shape, x)
    sigma = np.sqrt(np.log1p(4 / shape**2))
    z = sigma / 2 - np.log(scaled) / sigma
    lognormal = special.ndtr(z) - scaled * special.ndtr(z - sigma)
    power = 1 + shape / 2
    unpaid = 1 / (1 + (scaled / np.sinc(1 / power)) ** power)
    loglogistic = special.betainc(1 - 1 / power, 1 + 1 / power, unpaid) - scaled * unpaid
    return (mean * np.array([weibull, gamma, lognormal, loglogistic])).reshape(-1, len(years))
