"""Tables that are worked out from a triangle of claims, known by their numbers alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.triangle.search.evidence.candidate import Candidate
from glnxl.triangle.triangle import Triangle

_FEWEST_CELLS = 10  # with fewer, two tables could agree by chance
_NOISY = 0.005  # the share of real claims that a chain-ladder fit leaves over, at least
_TIGHT = 0.05  # of a triangle's own noise, that a table made from it may differ by
_CORRELATED = 0.9
_NEAR_FIT = 0.15  # how far the fitted values of another model may lie from the chain-ladder's
_RESAMPLED = 2  # times a triangle's own noise, within which a resample lies
_MOST_CELLS = 0.9  # must agree, so that a corner may be treated in another way
_FAR_SMALLER = 3


@dataclass(frozen=True, eq=False)
class Fit:
    """A table, and the chain-ladder fit to it that a working sheet would start from."""

    table: Candidate
    triangle: Triangle

    @cached_property
    def factors(self) -> Floats:
        """The volume-weighted link ratios."""
        earlier, later = self.triangle.cumulative[:, :-1], self.triangle.cumulative[:, 1:]
        both = np.isfinite(earlier + later)
        ratios = np.where(both, later, 0).sum(axis=0) / np.where(both, earlier, 0).sum(axis=0)
        return np.where(np.isfinite(ratios), ratios, 1.0)

    @cached_property
    def fitted(self) -> Floats:
        """The increments that lead to each origin's latest amount by those ratios."""
        developed = np.cumprod([1.0, *self.factors])
        ages = np.maximum((~self.triangle.future).sum(axis=1) - 1, 0)
        fitted = np.outer(self.triangle.latest / developed[ages], np.diff(developed, prepend=0))
        return np.where(np.isnan(self.triangle.increments), np.nan, fitted)

    @cached_property
    def noise(self) -> float:
        """The share of the increments that the fit leaves over."""
        return _share(self.triangle.increments - self.fitted, self.triangle.increments)

    @cached_property
    def pearson(self) -> Floats:
        """The Pearson residuals of the increments."""
        residuals: Floats = (self.triangle.increments - self.fitted) / np.sqrt(abs(self.fitted))
        return residuals

    @cached_property
    def mack(self) -> Floats:
        """The weighted residuals of the link ratios."""
        earlier, later = self.triangle.cumulative[:, :-1], self.triangle.cumulative[:, 1:]
        residuals: Floats = (later - self.factors * earlier) / np.sqrt(abs(earlier))
        return residuals


def worked_from(own: Fit, source: Fit, *, comes_later: bool) -> str:
    """What a table holds if it is worked out from the source, such as "the residuals of"."""
    if not source.noise > _NOISY or source.table.numbers.size < _FEWEST_CELLS:
        return ""
    if has_residuals_of(own.table, source):
        return "terms made from the residuals of"
    if own.triangle.shape != source.triangle.shape:
        return ""
    if _is_function_of(own.table, source.triangle):
        return "the logarithms or roots of"
    if _is_fitted(own, source):
        return "fitted values of"
    # A rescaling holds both ways. The claims are the far larger, else the titled, else the first.
    ratio = own.table.largest / source.table.largest
    if own.table.says_claims != source.table.says_claims:
        comes_later = source.table.says_claims
    is_second = ratio < 1 / _FAR_SMALLER or (comes_later and ratio < _FAR_SMALLER)
    if is_second and _is_rescaled(own.triangle, source):
        return "the rescaled amounts of"
    return "a resample of" if _is_resample(own, source) else ""


def has_residuals_of(table: Candidate, source: Fit) -> bool:
    """Whether it holds the source's residuals, or a power of them."""
    # A link's residual may stand under the age at its start or at its end.
    kinds = source.pearson, source.mack, np.pad(source.mack, ((0, 0), (1, 0)))
    return any(_scatter_alike(table.written, residuals) for residuals in kinds)


def scatters_about(own: Fit, source: Fit) -> bool:
    """Whether it lies about as near the source's fit as the source does, as a resample would."""
    if own.triangle.shape != source.triangle.shape or not source.noise > _NOISY:
        return False
    distance = _share(own.triangle.increments - source.fitted, source.fitted)
    is_copy = np.allclose(own.triangle.latest, source.triangle.latest, rtol=1e-3)
    return distance < min(_RESAMPLED * source.noise, 0.5) and not is_copy


def combined_from(table: Candidate, others: Sequence[Fit]) -> str:
    """What a table holds if each cell is one other table's divided by, or less, a second's."""
    alike = [each for each in others if each.triangle.shape == table.written.shape]
    for first, second in permutations(alike, 2):
        top, bottom = first.triangle.cumulative, second.triangle.cumulative
        names = first.table.found.name, second.table.found.name
        rounding = max(first.table.last_digit, second.table.last_digit)
        is_case = (first.table.measure, second.table.measure) == ("incurred", "paid")
        if is_case and _equal(table, top - bottom, rounding):
            return "{} less {}".format(*names)
        # Only the smaller of two tables is their quotient, lest claims over a count pass for one.
        is_quotient = table.largest < first.table.largest and first.noise > _NOISY
        if is_quotient and any(_equal(table, scale * top / bottom) for scale in (1, 100)):
            return "{} divided by {}".format(*names)
    return ""


def _share(errors: Floats, amounts: Floats) -> float:
    return float(np.nansum(np.abs(errors)) / np.nansum(np.abs(amounts)))


def _equal(table: Candidate, expected: Floats, rounding: float = 0) -> bool:
    both = np.isfinite(table.written) & np.isfinite(expected) & (expected != 0)
    values, expected = table.written[both], expected[both]
    slack = min(max(table.last_digit, rounding), 0.01 * table.largest)
    agree = np.abs(values - expected) <= slack + 1e-4 * np.abs(expected)
    return bool(values.size >= _FEWEST_CELLS and agree.mean() >= _MOST_CELLS)


def _is_fitted(own: Fit, source: Fit) -> bool:
    """Whether it has no noise, and lies nearer the source's fit than the source itself does."""
    distance = _share(own.triangle.increments - source.fitted, source.fitted)
    is_smooth = own.noise < min(_TIGHT * source.noise, _NOISY)
    return is_smooth and distance < min(0.7 * source.noise, _NEAR_FIT)


def _is_function_of(table: Candidate, source: Triangle) -> bool:
    forms = source.increments, source.cumulative
    return any(_equal(table, of(form)) for of in (np.log, np.log10, np.sqrt) for form in forms)


def _scatter_alike(values: Floats, residuals: Floats) -> bool:
    """Whether the sizes rise and fall together within each development period.

    On a log scale this holds for any power of the residuals, and any scaling by period.
    """
    height, width = map(min, values.shape, residuals.shape)
    logs = np.log(np.abs([values[:height, :width], residuals[:height, :width]]))
    # A residual that is zero but for rounding would outweigh all the others.
    is_real = logs[1] > np.nanmax(logs[1], initial=-np.inf) - np.log(1e6)
    both = np.isfinite(logs).all(axis=0) & is_real
    counts = both.sum(axis=0)
    if both.sum() - np.count_nonzero(counts) < _FEWEST_CELLS:
        return False
    logs = np.where(both, logs, 0)
    own, other = (logs - logs.sum(axis=1, keepdims=True) / np.maximum(counts, 1))[:, both]
    # The slope tells residuals from claims, whose sizes follow their residuals only faintly.
    covariance = own @ other
    is_correlated = covariance > _CORRELATED * np.sqrt((own @ own) * (other @ other))
    return bool(is_correlated and covariance > 0.7 * (other @ other))


def _is_rescaled(own: Triangle, source: Fit) -> bool:
    """Whether each origin, or each calendar period, is the source's times a factor of its own.

    One factor for all is not enough, since a share of a treaty is business of its own.
    """
    amounts, base = own.increments, source.triangle.increments
    both = np.isfinite(amounts + base)
    if both.sum() < _FEWEST_CELLS + len(own.origins):
        return False

    def misfit(groups: Ints) -> float:
        x, y, at = base[both], amounts[both], groups[both]
        factors = np.bincount(at, x * y) / np.bincount(at, x * x)
        return _share(y - factors[at] * x, y)

    origins = np.indices(both.shape)[0]
    best = min(misfit(origins), misfit(source.triangle.calendar))
    return best < _TIGHT * source.noise and misfit(0 * origins) > max(4 * best, _NOISY / 5)


def _is_resample(own: Fit, source: Fit) -> bool:
    """Whether its Pearson residuals about the source's fit are drawn from the source's own."""
    pool = source.pearson[np.isfinite(source.pearson)]
    root = np.sqrt(abs(source.fitted))
    drawn = (own.triangle.increments - source.fitted) / root
    known = np.isfinite(drawn)
    freedom = pool.size - (sum(source.triangle.shape) - 1)
    if freedom < _FEWEST_CELLS / 2 or known.sum() < _FEWEST_CELLS:
        return False
    if np.mean(np.abs(drawn - source.pearson)[known] < 0.05 * pool.std()) > 0.5:
        return False  # a copy
    slack = own.table.last_digit / root[known] + 1e-4 * pool.std()
    for scale in (1, np.sqrt(pool.size / freedom)):
        hits = _share_matched(drawn[known], scale * pool, slack)
        by_chance = _share_matched(drawn[known] + 0.1 * pool.std(), scale * pool, slack)
        if hits >= _MOST_CELLS and by_chance < 0.5:
            return True
    return False


def _share_matched(values: Floats, pool: Floats, slack: Floats) -> float:
    pool = np.sort(pool)
    return float(np.mean(pool.searchsorted(values - slack) < pool.searchsorted(values + slack)))
