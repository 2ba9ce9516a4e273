"""Fits kept under the contents of what made them, so that a what-if does not fit or draw again."""

import functools
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING

from glnxl.analysis.table import Table
from glnxl.arrays import Floats
from glnxl.cache import Cache
from glnxl.models import Forecast, Model, fit
from glnxl.triangle import Triangle

if TYPE_CHECKING:
    from glnxl.analysis.analysis import Analysis

# Much of a fit is computed later, so its size is an upper estimate.
_FITS: Cache[Forecast] = Cache(128, lambda each: 2**17 + 300 * each.triangle.increments.size)
_TESTS: Cache[Table] = Cache(16, lambda table: 200 * len(table.rows) * len(table.header))


def kept_fit(
    triangle: Triangle, model: Model, premium: Floats | None, incurred: Triangle | None
) -> Forecast:
    """The model's forecast, made once."""
    if model.name != "calibrated":  # the others share a fit, whatever else is given
        premium = incurred = None
    key = (
        model,
        _contents(triangle),
        None if premium is None else premium.tobytes(),
        None if incurred is None else _contents(incurred),
    )
    return _FITS.get_or_compute(
        key, lambda: fit(triangle, model, premium=premium, incurred=incurred)
    )


def kept_test(table: "Callable[[Analysis], Table]") -> "Callable[[Analysis], Table]":
    """For a slow table that depends on the triangle and the model alone."""

    @functools.wraps(table)
    def kept(analysis: "Analysis") -> Table:
        key = table.__name__, analysis.model, _contents(analysis.whole)
        size = 2 * analysis.triangle.increments.nbytes
        return _TESTS.get_or_compute(key, lambda: table(analysis), key_bytes=size)

    return kept


def _contents(triangle: Triangle) -> Hashable:
    """All of a Triangle that a model, or what is said of its fit, may read."""
    arrays = triangle.increments, triangle.cumulative, triangle.starts, triangle.excluded
    return (
        *(None if each is None else each.tobytes() for each in (*arrays, triangle.restated)),
        *(triangle.origins, triangle.developments, triangle.valuation, triangle.dates),
        *(triangle.periods_per_year, triangle.periods_per_origin, triangle.form),
        triangle.stand_in,
    )
