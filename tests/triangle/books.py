"""Books of claims for the search to find, and a plain chain-ladder to check it by."""

import numpy as np

N = 8
AGES = np.arange(N)
CALENDAR = np.add.outer(AGES, AGES)


def square(seed, size=20_000):
    """A full square of increments, with noise of its own."""
    random = np.random.default_rng(seed)
    means = size * np.outer(random.uniform(0.8, 1.4, N), np.exp(-0.5 * AGES))
    return (means * random.lognormal(0, 0.2, (N, N))).round()


def past(amounts):
    return np.where(CALENDAR < N, amounts, np.nan)


def fitted(increments):
    """The chain-ladder's increments, for the whole square."""
    paid = increments.cumsum(axis=1)
    links = [paid[: N - 1 - j, j + 1].sum() / paid[: N - 1 - j, j].sum() for j in range(N - 1)]
    developed = np.cumprod([1, *links])
    return np.outer(paid[AGES, N - 1 - AGES] / developed[::-1], np.diff(developed, prepend=0))


def reserve(increments):
    return fitted(increments)[CALENDAR >= N].sum()


def block(amounts, title="", *, rows=0, columns=0):
    """With its labels, and so many empty rows under the ages and columns beside the origins."""
    gap, width = [None] * columns, 1 + columns + amounts.shape[1]
    ages = ["Year", *gap, *(12.0 * (age + 1) for age in range(amounts.shape[1]))]
    body = [
        [2015.0 + at, *gap, *(None if np.isnan(cell) else cell for cell in row)]
        for at, row in enumerate(amounts.tolist())
    ]
    top = [[title, *[None] * (width - 1)]] if title else []
    return [*top, ages, *[[None] * width] * rows, *body]


def down(*blocks):
    return [row for each in blocks for row in (*each, [], [])]


def across(left, right, gap=1):
    return [[*first, *[None] * gap, *second] for first, second in zip(left, right, strict=True)]
