"""Incurred amounts in a part period, on books whose every month is known."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from glnxl.models import Model, calibrated
from glnxl.models.part_period import PartPeriod
from glnxl.triangle import Triangle

MONTHLY, YEARS = 100.0, 10
ULTIMATE = 12 * MONTHLY
MODEL = Model("calibrated", draws=1000)


def by_age(shape, scale):
    """An accident year's cumulative amount after each month, with gamma delays."""
    since = np.arange(12 * YEARS + 1)[:, None] - (np.arange(120) + 0.5) / 10
    amounts = stats.gamma.cdf(since, shape, scale=scale).mean(axis=1)
    return ULTIMATE * amounts / amounts[-1]


PAID, REPORTED = by_age(1.5, 16), by_age(1, 7)


def as_at(amounts, months, newest=1.0, more=0.0):
    """Ten like years; the newest has had this multiple of its usual amount, and so much more."""
    origin, development = np.indices((YEARS, YEARS))
    ages = np.minimum(12 * development + 12, 12 * (YEARS - 1 - origin) + months)
    square = np.where(origin + development < YEARS, amounts[ages], np.nan)
    square[-1, 0] = newest * square[-1, 0] + more
    return replace(Triangle.from_increments(np.diff(square, prepend=0)), elapsed=months / 12)


def completed(triangle):
    return PartPeriod(triangle, triangle.used)


@pytest.mark.parametrize("months", [3, 6, 9])
@pytest.mark.parametrize("released", [0.25, 0.5])
@pytest.mark.parametrize("delays", [((1, 1.5), (2, 10)), ((1, 4), (3, 10)), ((1, 2), (1, 15))])
def test_incurred_that_overshoots_is_carried_to_its_ultimate(delays, released, months):
    amounts = (1 + released) * by_age(*delays[0]) - released * by_age(*delays[1])
    part = completed(as_at(amounts, months))
    errors = part.triangle.latest / part.seen / ULTIMATE - 1
    assert np.abs(errors[:-1]).max() < 0.025
    assert abs(errors[-1]) < 2 * part.newest_doubt < 0.8
    assert abs(errors[-2]) < 3 * part.doubts[-2]
    year_ends = amounts[12 * np.arange(YEARS, 1, -1)]
    assert part.whole.latest[:-1] == approx(year_ends, rel=0.025)


def test_the_completion_does_not_jump_as_a_fall_appears():
    fast, slow = by_age(1, 2), by_age(2, 12)
    parts = [completed(as_at((1 + k) * fast - k * slow, 6)) for k in np.linspace(0, 0.08, 41)]
    totals = np.array([(part.triangle.latest / part.seen).sum() for part in parts])
    assert np.abs(np.diff(totals)).max() < 0.02 * ULTIMATE
    assert not parts[0].overshoot.any()
    assert parts[-1].overshoot.any()


def first_quarter(paid, incurred, premium=None):
    parts = calibrated.completed(completed(paid), completed(incurred), premium)
    forecast = calibrated.fit(parts[0].whole, MODEL, premium=premium, incurred=parts[1].whole)
    return parts[0], forecast


def newest_ultimate(forecast):
    return forecast.triangle.latest[-1] + forecast.means[-(YEARS - 1) :].sum()


@pytest.mark.parametrize("premium", [None, np.full(YEARS, 2000.0)])
@pytest.mark.parametrize(("paid", "incurred"), [(0.3, 1), (0, 1), (3, 1), (1, 0.3), (1, 2), (0, 0)])
def test_an_odd_first_quarter_is_not_taken_for_a_whole_year(paid, incurred, premium):
    _, usual = first_quarter(as_at(PAID, 3), as_at(REPORTED, 3), premium)
    part, odd = first_quarter(as_at(PAID, 3, paid), as_at(REPORTED, 3, incurred), premium)
    assert newest_ultimate(odd) == approx(ULTIMATE, rel=0.2)
    assert odd.total().se[0] < 1.5 * usual.total().se[0]
    assert part.widening()[-1] < 1.5


def test_premium_sets_the_level_of_a_first_quarter():
    premium = np.append(np.full(YEARS - 1, 2000.0), 4000)
    paid, incurred = as_at(PAID, 3, 2), as_at(REPORTED, 3, 2)
    blind, told = (newest_ultimate(first_quarter(paid, incurred, p)[1]) for p in (None, premium))
    assert blind < 1.4 * ULTIMATE
    assert told == approx(2 * ULTIMATE, rel=0.1)


@pytest.mark.parametrize("incurred", [None, as_at(REPORTED, 12)])
def test_with_no_noise_the_expected_cost_is_the_ultimate(incurred):
    forecast = calibrated.fit(as_at(PAID, 12), MODEL, incurred=incurred)
    assert forecast.expected_cost(None) == approx(np.full(YEARS, ULTIMATE), rel=0.01)


@pytest.mark.parametrize("is_paid", [False, True])
def test_a_large_claim_is_not_scaled_by_the_unearned_share(is_paid):
    """A case reserve counts as far as incurred has weight, as it does at a year end."""

    def earned_cost(claim):
        paid, incurred = as_at(PAID, 3, more=claim * is_paid), as_at(REPORTED, 3, more=claim)
        _, forecast = first_quarter(paid, incurred)
        cost = newest_ultimate(forecast) - 0.75 * forecast.expected_cost(None)[-1]
        return cost, 1 if is_paid else forecast.weights[-1]

    (without, _), (with_claim, weight) = earned_cost(0), earned_cost(400)
    assert without == approx(ULTIMATE / 4, rel=0.05)
    assert weight * 400 <= with_claim - without < 3 * 400
