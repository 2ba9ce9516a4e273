"""A newest origin that has premium or case reserves, and no payment yet."""

import numpy as np
import pytest
from pytest import approx

from glnxl.analysis.inputs import analyse
from tests.triangle.ledgers import EVENTS, coded, incurred, ledger, paid
from tests.triangle.sheets import said

OLDER = [e for e in EVENTS if e.accident.year < 2023]
PREMIUM = [["Year", "Premium"], *([float(year), 100_000.0] for year in range(2018, 2024))]
LISTING = ledger(OLDER, Paid=lambda e: e.paid)


def developed(cumulative):
    """The share of the ultimate that each age has reached, by volume-weighted factors."""
    later = ~np.isnan(cumulative[:, 1:])
    factors = np.nansum(cumulative[:, 1:], axis=0) / np.nansum(cumulative[:, :-1] * later, axis=0)
    return 1 / np.append(factors[::-1].cumprod()[::-1], 1)


@pytest.mark.parametrize("model", ["mack", "gln", "odp"])
def test_a_premium_method_gives_it_its_expected_unpaid_claims(model):
    options = f"model={model}; valuation=2023-12-31; method=bf; loss_ratio=70%"
    analysis = analyse(LISTING, options, PREMIUM)
    assert analysis.unpaid == approx(70_000 * (1 - developed(paid(OLDER))[::-1]))
    assert "no amount for 2023" in said(analysis.triangle)
    assert "no reserve" not in said(analysis.triangle)


def test_premium_that_no_method_uses_adds_no_origin():
    analysis = analyse(LISTING, "valuation=2023-12-31", PREMIUM)
    assert analysis.triangle.origins[-1] == 2022 and "no reserve here" in said(analysis.triangle)


def test_at_a_quarter_end_only_its_months_so_far_are_earned():
    options = "valuation=2023-03-31; method=elr; loss_ratio=70%; unearned=exclude"
    assert analyse(LISTING, options, PREMIUM).unpaid[-1] == approx(70_000 / 4)


@pytest.mark.parametrize("heading", ["Premium at current rate level", "Earned + unearned premium"])
def test_premium_at_another_level_is_still_premium(heading):
    table = [["Year", heading], *PREMIUM[1:-1]]
    assert list(analyse(LISTING, "valuation=2023", table).by_origin.premium) == [100_000] * 5


def test_a_year_that_has_not_begun_is_not_added():
    options = "valuation=2023-12-31; method=bf; loss_ratio=70%"
    assert analyse(LISTING, options, [*PREMIUM, [2024.0, 1e5]]).triangle.origins[-1] == 2023


def test_case_reserves_bring_it_in():
    headings, *rows = coded()
    grid = [headings, *(row for row in rows if row[1].year < 2023 or row[3] == "RES")]
    analysis = analyse(grid, "valuation=2023-12-31; rows=Code: PAY; basis=incurred", None, grid)
    cumulative = incurred() - paid() + paid(OLDER)
    assert analysis.unpaid[-1] == approx(cumulative[-1, 0] / developed(cumulative)[0])


def test_by_origin_takes_the_earned_premium_and_finds_its_origins():
    rows = [["Motor", year, 1.0, 2.0, premium] for year, premium in PREMIUM[1:-1]]
    table = [
        ["Line", "Accident year", "Unearned premium", "Written premium", "Earned premium"],
        *rows,
    ]
    found = analyse(LISTING, "valuation=2023-12-31", table).by_origin
    assert list(found.premium) == [100_000] * 5
    assert found.unused == ("'Unearned premium'", "'Written premium'")
