"""The delay curve of amounts that overshoot and then fall, as incurred amounts often do.

Such a curve is one delay curve for what is reported, less a slower one for what is released.
Each pair counts by how well it fits the chain-ladder's pattern.
"""

from dataclasses import dataclass

import numpy as np

from glnxl.arrays import Floats
from glnxl.models.forecast import quotient
from glnxl.models.sums import add_up

# Of the ultimate: from the first of these net falls to the second, this curve takes over.
SLIGHT_FALL, CLEAR_FALL = 0.002, 0.02
MISFIT = 0.003  # of the ultimate: no pair of curves is trusted to fit a period more closely
# Whole periods cannot tell quick reporting from slower reporting that is largely released again.
# So, before the fit, small releases and delays of a nearly exponential shape count for more.
USUAL_RELEASE, MOST_RELEASED = 0.2, 0.6  # of what is reported
LOG_SHAPE_SD = 0.5
CANCELLING = 0.1  # of a period's rises and falls: a smaller net amount is too near zero to share
LEAST_SHARE = 1e-3


@dataclass(frozen=True)
class Overshoot:
    """By development period. In its early part, an origin adds `shares` of the period's net amount
    and `excess` of its ultimate. The excess is gone again by the period's end."""

    shares: Floats
    excess: Floats
    doubt: Floats  # the standard deviation of the two together, as a share of the ultimate


def weight_of_falls(pattern: Floats, errors: Floats) -> float:
    """From 0 to 1: how clearly the pattern falls, beyond its standard errors."""
    return float(np.interp((-pattern - errors).clip(0).sum(), [SLIGHT_FALL, CLEAR_FALL], [0, 1]))


def fit_overshoot(
    pattern: Floats, errors: Floats, curves: tuple[Floats, Floats, Floats], rising: Floats
) -> Overshoot:
    """The mean over pairs of `thinned_curves`, by how well each fits.

    `pattern` is each period's net share of the ultimate, and `errors` are its standard errors,
    infinite where no whole cell shows it. `rising` has the shares that a rising curve gives.
    """
    whole, early, shapes = curves
    sizes, moments = _signed_sizes(pattern, 1 / (errors**2 + MISFIT**2), whole, shapes)
    net, seen = sizes @ whole, sizes @ early
    cancelled = (CANCELLING * np.abs(sizes) @ whole) ** 2
    shares = quotient(seen * net + cancelled * rising, net**2 + cancelled).clip(LEAST_SHARE, 1)
    gaps = early - shares * whole
    excess = sizes @ gaps
    variance = ((moments @ gaps) * gaps).sum(axis=0) - excess**2
    return Overshoot(shares, excess, np.sqrt(variance.clip(0)))


def _signed_sizes(
    pattern: Floats, precision: Floats, whole: Floats, shapes: Floats
) -> tuple[Floats, Floats]:
    """The posterior mean of each curve's multiple, negative for a release; and their products'."""
    gram, score = (whole * precision) @ whole.T, whole @ (precision * pattern)
    speed = whole.cumsum(axis=1).sum(axis=1)
    fast, slow = np.nonzero(speed[:, None] > speed)

    # Weighted least squares gives the two multiples of each pair.
    ff, fs, ss = gram[fast, fast], gram[fast, slow], gram[slow, slow]
    reported = quotient(ss * score[fast] - fs * score[slow], ff * ss - fs**2).clip(0)
    released = quotient(reported * fs - score[slow], ss).clip(0, MOST_RELEASED * reported)
    misfit = precision @ pattern**2 - 2 * (reported * score[fast] - released * score[slow])
    misfit += reported**2 * ff - 2 * reported * released * fs + released**2 * ss

    logs = -misfit / (2 * max(misfit.min(), 1))
    logs -= quotient(released, reported) / USUAL_RELEASE
    logs -= (np.log(shapes[fast]) / LOG_SHAPE_SD) ** 2 / 2
    weights = np.exp(logs - logs.max())
    weights /= weights.sum()

    count = len(whole)
    sizes = add_up(fast, weights * reported, count) - add_up(slow, weights * released, count)
    squares = add_up(fast, weights * reported**2, count)
    moments = np.diag(squares + add_up(slow, weights * released**2, count))
    moments[fast, slow] = moments[slow, fast] = -weights * reported * released
    return sizes, moments
