"""The forecast distributions of several sums at once."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from glnxl.arrays import Floats
from glnxl.errors import FitError

LARGEST_CV = 10.0  # Up to here a log-normal's 99.5% quantile is as high as the normal's, or nearly.
_NEARLY_NORMAL = 1e-5  # a log-normal's coefficient of variation


class Distribution(ABC):
    """Moments have one value per sum. The methods give a row per sum and a column per input."""

    @property
    @abstractmethod
    def moments(self) -> "Moments": ...

    @property
    def mean(self) -> Floats:
        """The point forecast of each sum."""
        return self.moments.mean

    @abstractmethod
    def quantile(self, p: Floats) -> Floats: ...

    @abstractmethod
    def tvar(self, p: Floats) -> Floats:
        """The mean beyond each quantile."""

    @abstractmethod
    def percentrank(self, amounts: Floats) -> Floats:
        """The chance that each amount suffices. `amounts` is one row, or a row per sum."""

    def continuous(self) -> "Distribution":
        """The same moments, with quantiles that do not jump as a mean passes zero."""
        return self

    @abstractmethod
    def plus(self, own: "Self | None", gap: Floats) -> "Distribution":
        """With two more independent errors, both of mean zero: that of `own`, and one shock to
        all the sums, whose standard deviation in each is its `gap`."""


@dataclass(frozen=True)
class Moments:
    mean: Floats
    process_se: Floats
    estimation_se: Floats

    @classmethod
    def from_variances(cls, mean: Floats, process: Floats, estimation: Floats) -> "Moments":
        return cls(mean, np.sqrt(process), np.sqrt(np.maximum(estimation, 0)))

    @property
    def se(self) -> Floats:
        return np.hypot(self.process_se, self.estimation_se)

    def plus(self, own: "Moments | None", gap: Floats | float = 0.0) -> "Moments":
        """With an independent error added, and a gap, which counts as estimation error."""
        process, estimation = self.process_se, np.hypot(self.estimation_se, gap)
        if own is None:
            return Moments(self.mean, process, estimation)
        return Moments(
            self.mean, np.hypot(process, own.process_se), np.hypot(estimation, own.estimation_se)
        )


class PointForecast(Distribution):
    """Means alone, where the model has no range. All else fails with the model's reason."""

    def __init__(self, mean: Floats, reason: FitError) -> None:
        self._mean, self.reason = mean, reason

    @property
    def mean(self) -> Floats:
        return self._mean

    @property
    def moments(self) -> Moments:
        raise self.reason

    def quantile(self, p: Floats) -> Floats:
        raise self.reason

    def tvar(self, p: Floats) -> Floats:
        raise self.reason

    def percentrank(self, amounts: Floats) -> Floats:
        raise self.reason

    def plus(self, own: Self | None, gap: Floats) -> Distribution:
        return self


class Student(Distribution):
    """mean + se × t(df)."""

    def __init__(self, moments: Moments, df: float) -> None:
        self._moments = moments
        self._mean, self._se = moments.mean[:, None], moments.se[:, None]
        self.df = df

    @property
    def moments(self) -> Moments:
        return self._moments

    def quantile(self, p: Floats) -> Floats:
        return self._mean + self._se * special.stdtrit(self.df, p)

    def tvar(self, p: Floats) -> Floats:
        df = self.df
        if round(df, 2) <= 1:
            raise FitError(
                "With one degree of freedom the t distribution has no mean beyond a quantile. "
                "Use GLN_QUANTILE, or a larger triangle."
            )
        t = special.stdtrit(df, p)
        density = (1 + t**2 / df) ** (-(df + 1) / 2) / (np.sqrt(df) * special.beta(df / 2, 0.5))
        beyond: Floats = self._mean + self._se * (df + t**2) / (df - 1) * density / (1 - p)
        return beyond

    def percentrank(self, amounts: Floats) -> Floats:
        t = _standardised(amounts - self._mean, self._se)
        return np.asarray(special.stdtr(self.df, t), dtype=np.float64)

    def plus(self, own: Self | None, gap: Floats) -> Distribution:
        return Student(self.moments.plus(own.moments if own else None, gap), self.df)


class LogNormal(Distribution):
    """A known amount plus a log-normal with these moments; normal if its mean is not positive."""

    def __init__(self, moments: Moments, known: Floats) -> None:
        self._moments = moments
        self._known = known[:, None]
        self._mean, self._se = moments.mean[:, None] - self._known, moments.se[:, None]
        self._positive = self._mean > 0
        self._level = np.where(self._positive, self._mean, 1.0)
        self._sigma = np.sqrt(np.log1p((self._se / self._level) ** 2))

    @property
    def moments(self) -> Moments:
        return self._moments

    def quantile(self, p: Floats) -> Floats:
        z = special.ndtri(p)
        skewed = self._mean * np.exp(self._sigma * z - self._sigma**2 / 2)
        return self._known + np.where(self._positive, skewed, self._mean + self._se * z)

    def tvar(self, p: Floats) -> Floats:
        z = special.ndtri(p)
        skewed = self._mean * special.ndtr(self._sigma - z) / (1 - p)
        normal = self._mean + self._se * np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) / (1 - p)
        return self._known + np.where(self._positive, skewed, normal)

    def percentrank(self, amounts: Floats) -> Floats:
        excess = amounts - self._known
        logs = np.log(np.maximum(excess / self._level, np.finfo(float).tiny))
        skewed = np.where(
            excess > 0, _standardised(logs + self._sigma**2 / 2, self._sigma), -np.inf
        )
        normal = _standardised(excess - self._mean, self._se)
        return special.ndtr(np.where(self._positive, skewed, normal))

    def continuous(self) -> "LogNormal":
        """As its mean falls to zero, a log-normal's quantiles do too, whatever its error. So beyond
        LARGEST_CV the known amount is lowered, and the law turns by degrees into the normal."""
        level, se = self._mean[:, 0], self.moments.se
        if not (is_wild := (level > 0) & (se > LARGEST_CV * level)).any():
            return self
        cv = np.maximum(LARGEST_CV**2 * level / np.where(is_wild, se, 1.0), _NEARLY_NORMAL)
        return LogNormal(self.moments, np.where(is_wild, self.mean - se / cv, self._known[:, 0]))

    def plus(self, own: Self | None, gap: Floats) -> Distribution:
        """The shock is symmetric, so the known amount is lowered to keep the third moment."""
        before = LogNormal(self.moments.plus(own.moments if own else None), self._known[:, 0])
        before = before.continuous()
        if not gap.any():
            return before
        moments, se = before.moments.plus(None, gap), before.moments.se
        is_moved = before._positive[:, 0] & (gap != 0)
        cv = se / before._level[:, 0]
        skewness = cv * (cv**2 + 3) * (se / np.where(is_moved, moments.se, np.inf)) ** 3
        # This solves c³ + 3c = skewness for the log-normal's coefficient of variation c.
        cv = np.maximum(2 * np.sinh(np.arcsinh(skewness / 2) / 3), _NEARLY_NORMAL)
        return LogNormal(
            moments, np.where(is_moved, moments.mean - moments.se / cv, self._known[:, 0])
        )


def _standardised(gap: Floats, se: Floats) -> Floats:
    """gap / se. A certain amount is met by itself and by anything above it."""
    certain = np.where(gap >= 0, np.inf, -np.inf)
    scores: Floats = np.divide(gap, se, out=certain, where=se > 0)
    return scores
