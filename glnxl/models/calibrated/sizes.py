"""How large an origin will be, to judge by the origins around it and by its premium."""

import numpy as np

from glnxl.arrays import Floats
from glnxl.models.calibrated.constants import NEIGHBOUR_YEARS, PREMIUM_ODDS
from glnxl.models.forecast import quotient
from glnxl.triangle import Triangle

LEAST_LEFT = 0.2  # of an amount that has reversed or is still to come, as a measure of size


def nearness(years: Floats) -> Floats:
    """The weight that each of these times gives to each of the others."""
    apart = np.abs(years[:, None] - years)
    return np.where(apart > 0, 0.5 ** (apart / NEIGHBOUR_YEARS), 0)


def share_developed(triangle: Triangle, before: Floats, added: Floats) -> Floats:
    """Of each origin, roughly: by the chain-ladder, kept positive where amounts reverse."""
    total = before.sum(axis=0)
    backwards = quotient(total, np.maximum(total + added.sum(axis=0), LEAST_LEFT * total), 1.0)
    developed = np.append(backwards[::-1].cumprod()[::-1], 1.0)
    share: Floats = developed[(~triangle.future).sum(axis=1) - 1]
    return share


def with_stand_in(triangle: Triangle, to_date: Floats) -> Floats:
    """What each origin was expected to show by now, with any stand-in for months not yet seen.

    A claim in the months seen raises the newest origin's level, but not that stand-in.
    """
    unseen, amount = triangle.stand_in
    return np.append(to_date[:-1], (1 - unseen) * to_date[-1] + amount)


def sizes_by_neighbours(
    triangle: Triangle, latest: Floats, share: Floats, premium: Floats
) -> tuple[Floats, Floats]:
    """Each origin's ultimate as the others foretell it, and the weight of premium in that.

    One guide is the neighbours' own size. The other is their loss ratio times this origin's
    premium, as in the Cape Cod method. Neither uses the origin's own amount, so their errors in
    foretelling those amounts set the odds.
    """
    near = nearness(triangle.starts / triangle.periods_per_year)
    alike = quotient(near @ latest, near @ share)
    used_up = near @ (premium * share)
    priced = (premium > 0) & (used_up > 0)
    if not priced.any():
        return alike, np.zeros(len(alike))
    by_premium = premium * quotient(near @ (latest * priced), used_up)
    # On the scale of roots, amounts of any size are about equally noisy.
    error_alike, error_by_premium = (
        np.sum((np.sqrt(latest) - np.sqrt(size * share))[priced] ** 2)
        for size in (alike, by_premium)
    )
    in_favour = PREMIUM_ODDS * error_alike**2
    weight = priced * quotient(in_favour, in_favour + error_by_premium**2, 1.0)
    return alike + weight * (by_premium - alike), weight
