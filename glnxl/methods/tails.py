"""Development beyond the triangle: a typed factor, or a curve through the selected factors."""

import math
from dataclasses import dataclass

import numpy as np

from glnxl.arrays import Floats
from glnxl.errors import FitError
from glnxl.methods.selection import Curve
from glnxl.models.mack_tail import FEWEST_POINTS, developing, straight_line
from glnxl.models.payments import typed_tail_shares

TAIL_PERIODS = 100
LARGEST_TAIL = 100.0  # as for a typed one

# The slopes between which the product of all later factors is finite.
_CONVERGES: dict[Curve, tuple[float, float]] = {
    "exponential": (-np.inf, 0.0),
    "inverse_power": (-np.inf, -1.0),
    "weibull": (0.0, np.inf),
}


@dataclass(frozen=True)
class TailCurve:
    """A straight line through the factors f above 1, numbered k = 1, 2, and so on:

    exponential    log(f - 1) on k
    inverse_power  log(f - 1) on log k
    weibull        log log(f / (f - 1)) on log k
    """

    name: Curve
    intercept: float
    slope: float
    links: int  # in the triangle

    @classmethod
    def through(cls, factors: Floats, name: Curve, option: str = "tail") -> "TailCurve":
        """The least-squares fit. `option` is how a message names the choice."""
        rising = developing(factors)
        if len(rising) < FEWEST_POINTS:
            raise FitError(
                f"{option}={name} needs two development factors above 1 to draw a curve through, "
                f"and there {'is one' if len(rising) else 'are none'}. "
                f"Give a factor instead, such as {option}=1.02."
            )
        k, excess = rising.astype(float) + 1, factors[rising] - 1
        x = k if name == "exponential" else np.log(k)
        y = np.log(np.log1p(1 / excess) if name == "weibull" else excess)
        return cls(name, *straight_line(x, y), len(factors))

    def factors(self, k: Floats) -> Floats:
        """The curve's factors for the links with these numbers."""
        x = k if self.name == "exponential" else np.log(k)
        with np.errstate(over="ignore", divide="ignore"):
            level: Floats = np.exp(self.intercept + self.slope * x)
            return -1 / np.expm1(-level) if self.name == "weibull" else 1 + level

    def run_on(self, option: str = "tail") -> Floats:
        """The factors of the periods after the triangle."""
        lowest, highest = _CONVERGES[self.name]
        if lowest < self.slope < highest:
            factors = self.factors(np.arange(1.0, TAIL_PERIODS + 1) + self.links)
            if math.prod(factors.tolist()) < LARGEST_TAIL:
                return factors
        raise FitError(
            f"{option}={self.name} does not converge: the development factors fall too slowly "
            f"(the curve's slope is {self.slope:.3g}). Try another curve, select the later "
            f"factors, or give a factor such as {option}=1.05."
        )


def typed_tail_factors(tail: float, years: float | None, periods_per_year: int) -> Floats:
    """The factor of each period after the triangle, for a tail that is paid evenly."""
    reached = np.append(1, typed_tail_shares(tail, years, periods_per_year)).cumsum()
    factors: Floats = reached[1:] / reached[:-1]
    return factors
