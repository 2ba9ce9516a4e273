"""A part period completed for the calibrated model, which takes each cell as a whole period's."""

import numpy as np

from glnxl.arrays import Floats
from glnxl.models.calibrated.constants import PREMIUM_ODDS
from glnxl.models.calibrated.reversals import Reversals
from glnxl.models.calibrated.sizes import nearness
from glnxl.models.forecast import quotient
from glnxl.models.links import Links
from glnxl.models.part_period import PartPeriod

LEAST_LEVEL_SD = 0.1  # however steady the past, a new origin's level may differ by this much
# Of a first period's amount, when half of it has been seen: the error that comes of seasons,
# backlogs and the delay curve. Whole periods show none of these.
LEAST_NOISE_SD = 0.1
LARGEST_SURPRISE = 3.0  # standard deviations: more is a large claim, and no guide to the level


def completed(
    paid: PartPeriod, incurred: PartPeriod | None, premium: Floats | None
) -> tuple[PartPeriod, PartPeriod | None]:
    """The two completions to fit, in place of the chain-ladder's."""
    reversals = Reversals(Links(paid.triangle, complete=False))
    if reversals.origins.any():
        paid = paid.of_triangle(reversals.restated(paid.triangle))
        incurred = incurred and incurred.of_triangle(reversals.restated(incurred.triangle))
    if incurred is None or paid.cells[-1] > 0:
        return paid, incurred
    if not (reversals.sign * (incurred.triangle.latest - paid.triangle.latest) > 0).any():
        return paid, incurred  # with no case reserves, the model has no use for incurred
    return _at_one_level(paid, incurred, premium)


def _at_one_level(
    paid: PartPeriod, incurred: PartPeriod, premium: Floats | None
) -> tuple[PartPeriod, PartPeriod]:
    """The rest of the newest origin's first period, at a credibility estimate of its level.

    Grossed up one by one, a few months of paid and of incurred disagree by chance, and the model
    would take that gap as a whole period's evidence against its case reserves. The level is a
    multiple of what earlier origins lead one to expect. What has been seen is never scaled.
    """
    parts = paid, incurred
    expected, variances = np.transpose([_first_amount(part, premium) for part in parts])
    amounts = np.array([part.triangle.increments[-1, 0] for part in parts])
    if not (expected[0] * expected[1] > 0 and np.isfinite(amounts).all()):
        return parts
    # The share of the whole period's amount that has been seen, with any overshoot.
    shares = np.array([part.shares[-1] + part.overshoot[-1] for part in parts]).clip(1e-6, 1 - 1e-6)
    # Past errors may be of the level or of noise, so each is allowed the whole of them.
    level_variance = max(variances.min(), LEAST_LEVEL_SD**2)
    noise = np.maximum(variances, LEAST_NOISE_SD**2) * (1 - shares) / shares
    reach = LARGEST_SURPRISE * np.sqrt(level_variance + noise)
    surprises = np.clip(amounts / (shares * expected) - 1, -reach, reach)
    posterior = 1 / (1 / level_variance + (1 / noise).sum())
    level = max(1 + posterior * (surprises / noise).sum(), 0)
    doubt = float(np.sqrt(posterior) * (1 - shares.min()))
    of_paid, of_incurred = (1 - shares) * level * expected
    return paid.with_newest(of_paid, doubt), incurred.with_newest(of_incurred, doubt)


def _first_amount(part: PartPeriod, premium: Floats | None) -> tuple[float, float]:
    """What the origins before it foretell of the newest's first amount; and the relative variance
    of such forecasts in the past. Zero if there are none."""
    triangle = part.triangle
    amounts, known = np.nan_to_num(triangle.increments[:, 0]), triangle.used[:, 0]
    before = np.tril(nearness(triangle.starts / triangle.periods_per_year))
    guides = [(np.ones(len(amounts)), 1.0)]
    if premium is not None:
        guides.append((np.nan_to_num(premium).clip(0), PREMIUM_ODDS))
    found = []
    for guide, odds in guides:
        counted = known & (guide > 0)
        forecasts = guide * quotient(before @ (amounts * counted), before @ (guide * counted))
        tried = (counted & (forecasts != 0))[:-1]
        actual, foretold = amounts[:-1][tried], forecasts[:-1][tried]
        # Steady growth leaves such forecasts short by a steady ratio, which is carried on.
        if forecasts[-1] and len(actual) > 1 and actual.sum() * foretold.sum() > 0:
            growth = actual.sum() / foretold.sum()
            squares = np.sum((actual - growth * foretold) ** 2) / np.sum((growth * foretold) ** 2)
            variance = squares * len(actual) / (len(actual) - 1)
            weight = odds / (variance + LEAST_LEVEL_SD**2) ** 2
            found.append((growth * forecasts[-1], variance, weight))
    if not found:
        return 0.0, 0.0
    expected, variances, weights = np.transpose(found)
    return float(weights @ expected / weights.sum()), float(weights @ variances / weights.sum())
