"""The calibrated model after recoveries that take an origin's cumulative amount below zero."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from glnxl.capital import one_year
from glnxl.models import Model, Sums, calibrated
from glnxl.models.part_period import PartPeriod
from glnxl.triangle import Triangle
from tests.models.test_calibrated import total

SIZES = 1000 * 1.2 ** np.arange(10)
DEVELOPED = np.array([15, 40, 60, 75, 85, 92, 96, 98, 99, 100]) / 100
EXACT = np.outer(SIZES, DEVELOPED)
TO_PAY = SIZES @ (1 - DEVELOPED[::-1])
MODEL = Model("calibrated", draws=1000)


def known(square):
    is_past = np.add(*np.indices(square.shape)) < len(square)
    return Triangle.from_increments(np.where(is_past, np.diff(square, prepend=0), np.nan))


def recovered(origins, multiple, ago=0, lasts=10):
    """Each origin's amount of so many years ago is taken to this multiple of itself."""
    square = EXACT.copy()
    for origin in origins:
        age = 9 - origin - ago
        square[origin, age : age + lasts] += (multiple - 1) * EXACT[origin, age]
    return square


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("multiple", [-0.2, -1.5, -20])
@pytest.mark.parametrize(
    ("origins", "ago", "lasts"),
    [([5, 6, 7, 8], 0, 9), ([0, 1], 0, 9), ([3, 4, 5], 2, 9), ([3, 4, 5], 2, 1), ([1, 2], 1, 1)],
)
def test_the_reserve_is_that_of_the_book_without_them(origins, ago, lasts, multiple, sign):
    forecast = calibrated.fit(known(sign * recovered(origins, multiple, ago, lasts)), MODEL)
    assert forecast.means.sum() == approx(sign * TO_PAY, rel=0.02)
    assert 0.01 * TO_PAY < total(forecast).moments.se[0] < 0.3 * TO_PAY
    names = ", ".join(str(origin + 1) for origin in origins)
    assert f"amount of {names} below zero" in forecast.warnings()[0]


def test_with_premium_and_incurred_and_over_one_year():
    paid = recovered([5, 6, 7, 8], -5)
    incurred = known(paid + 0.7 * (SIZES[:, None] - EXACT))
    forecast = calibrated.fit(known(paid), MODEL, premium=SIZES, incurred=incurred)
    assert forecast.means.sum() == approx(TO_PAY, rel=0.02)
    high = one_year(forecast, Sums.of_all(np.ones(45))).quantile(np.array([0.995]))
    assert TO_PAY < high[0, 0] < 2 * TO_PAY


def test_the_reserve_does_not_jump_as_the_recovery_deepens():
    multiples = np.linspace(0.005, -0.06, 261)
    reserves = [calibrated.fit(known(recovered([6, 7], m)), MODEL).means.sum() for m in multiples]
    assert np.abs(np.diff(reserves)).max() < 0.03 * TO_PAY < np.ptp(reserves) / 10


def test_a_slight_reversal_is_left_as_it_is():
    square = EXACT.copy()
    square[9, 0] = -5
    assert "below zero" not in " ".join(calibrated.fit(known(square), MODEL).warnings())


def test_in_a_part_period_the_recovery_is_not_grossed_up():
    square = recovered([5, 6, 7, 8], -5)
    for origin, before in ((0, 8), (1, 7), (2, 6), (3, 5), (4, 4)):
        square[origin, before + 1] = EXACT[origin, before : before + 2].mean()
    square[9, 0] /= 4
    triangle = replace(known(square), elapsed=0.5)
    paid, _ = calibrated.completed(PartPeriod(triangle, triangle.used), None, None)
    half_a_year = SIZES[5:9] * np.diff(DEVELOPED)[3::-1] / 2
    assert paid.rest[5:9] == approx(half_a_year, rel=0.2)
    assert "6, 7, 8, 9 below zero" in calibrated.fit(paid.whole, MODEL).warnings()[0]
