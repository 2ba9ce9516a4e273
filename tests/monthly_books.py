"""Made-up books paid month by month, whose true run-off is known at any valuation date."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

YEARS = 10
DATES = {3: "2024-03-31", 6: "2024-06-30", 9: "2024-09-30", 12: "2024-12-31"}
DISPERSION, LOG_SD = 4.0, 0.6
DELAYS = {  # from accident to payment, in months
    "exponential": stats.expon(scale=14),
    "gamma": stats.gamma(2, scale=9),
    "weibull": stats.weibull_min(1.3, scale=22),
    "lognormal": stats.lognorm(0.9, scale=12),
    "pareto": stats.lomax(3, scale=24),
    "two speeds": stats.Mixture(
        [stats.make_distribution(stats.gamma)(a=a) * scale for a, scale in ((1, 6), (2, 15))]
    ),
}


@dataclass(frozen=True)
class Book:
    cells: list  # cumulative, with year-end columns and a short last diagonal
    to_date: np.ndarray  # by origin: what accidents up to the valuation date go on to pay
    in_all: np.ndarray  # the same, with the rest of the newest year's accidents
    rest_of_year: float  # what in_all pays before the year ends
    next_twelve_months: float


def book(delay, months, seed=None, noise="gamma"):
    """Ten accident years from 2015, valued after `months` of 2024 and cut off at age ten.

    With a seed, each month's payment on each accident month is random: gamma, with a variance
    in proportion to its mean, or log-normal, with one spread for all.
    """
    accident, month = np.indices((12 * YEARS, 24 * YEARS))
    within = (np.arange(10) + 0.5) / 10  # accidents are spread through their month
    paid_by = DELAYS[delay].cdf(np.maximum(np.arange(24 * YEARS + 1)[:, None] - within, 0)).mean(1)
    origin = accident // 12
    means = 1000 * 1.04**origin * np.diff(paid_by)[month - accident]
    means *= (month >= accident) & (month // 12 - origin < YEARS)
    paid = means
    if seed is not None:
        random = np.random.default_rng(seed)
        if noise == "gamma":
            paid = random.gamma(means / DISPERSION, DISPERSION)
        else:
            paid = means * random.lognormal(-(LOG_SD**2) / 2, LOG_SD, means.shape)
    is_past = month < 12 * (YEARS - 1) + months
    years = (paid * is_past).reshape(YEARS, 12, 2 * YEARS, 12).sum(axis=(1, 3))
    rows = [[2015.0 + i, *years[i, i:YEARS].cumsum().tolist(), *[None] * i] for i in range(YEARS)]
    ahead = paid * ~is_past
    has_happened = accident < 12 * (YEARS - 1) + months
    return Book(
        [["Cumulative paid", *(12.0 * age for age in range(1, YEARS + 1))], *rows],
        (ahead * has_happened).reshape(YEARS, -1).sum(axis=1),
        ahead.reshape(YEARS, -1).sum(axis=1),
        ahead[:, : 12 * YEARS].sum(),
        ahead[:, : 12 * YEARS + months].sum(),
    )
