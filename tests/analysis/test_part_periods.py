"""A close within the year, on monthly books whose true run-off is known."""

import numpy as np
import pytest
from pytest import approx

from glnxl import udfs
from glnxl.models import MODELS
from tests.monthly_books import DATES, DELAYS, book
from tests.triangles import columns, labelled


def options(months, more=""):
    return f"valuation={DATES[months]}; draws=400; {more}"


def said(cells, options):
    return " ".join(columns(udfs.GLN_CHECK(cells, options))["Detail"])


@pytest.mark.parametrize("months", [3, 6, 9])
@pytest.mark.parametrize("delay", DELAYS)
def test_without_noise_every_model_finds_the_truth(delay, months):
    known = book(delay, months)
    for model in MODELS:
        asked = options(months, f"model={model}; unearned=exclude")
        *origins, _, total = columns(udfs.GLN_FORECAST(known.cells, None, None, asked))["Reserve"]
        assert origins == approx(known.to_date[:-1], rel=0.03, abs=1e-4 * total), model
        assert total == approx(known.to_date.sum(), rel=0.08), model


@pytest.mark.parametrize("months", [3, 6, 9])
def test_with_noise_the_band_holds_nine_in_ten(months):
    books = [book(delay, months, seed) for seed, delay in enumerate([*DELAYS] * 15)]
    asked = options(months, "model=odp; unearned=exclude")
    ranks = np.array([udfs.GLN_PERCENTRANK(b.cells, b.to_date.sum(), None, asked) for b in books])
    assert 0.84 <= np.mean(np.abs(ranks - 0.5) < 0.45) <= 0.97


def test_cash_flows_and_discounting_run_from_the_valuation_date():
    known = book("gamma", 9)
    flows = columns(udfs.GLN_FORECAST(known.cells, "calendar", None, options(9)))
    assert flows["Calendar"][:2] == [2024, 2025]
    assert flows["Reserve"][0] == approx(known.rest_of_year, rel=0.02)
    years = np.array([0.125, *np.arange(0.75, 9)])
    discounted = udfs.GLN_RESERVE(known.cells, None, options(9, "discount=5%"))
    assert discounted == approx(flows["Reserve"][:-1] @ 1.05**-years)


def test_the_run_offs_first_year_is_the_next_twelve_months():
    june = book("gamma", 6)
    table = columns(udfs.GLN_RUNOFF(june.cells, None, options(6, "model=odp")))
    assert table["Payments"][0] == approx(june.next_twelve_months, rel=0.015)


@pytest.mark.parametrize("model", ["gln", "odp", "mack"])
def test_the_run_offs_years_hold_the_whole_error(model):
    cells, asked = book("gamma", 3, seed=1).cells, options(3, f"model={model}; unearned=exclude")
    years = columns(udfs.GLN_RUNOFF(cells, None, asked))["SE"]
    assert np.linalg.norm(years) == approx(udfs.GLN_SE(cells, None, asked))


def test_the_check_names_an_origin_whose_rest_has_no_error():
    assert "For 2015, next to nothing" in said(book("pareto", 3, seed=1).cells, options(3))


def test_a_payment_at_the_end_of_a_year_takes_that_years_spot_rate():
    cells = book("gamma", 6).cells
    flows = columns(udfs.GLN_FORECAST(cells, "calendar", None, options(6)))["Reserve"][:-1]
    worth = [1.02**-0.25, 1.02**-1, *(1.05 ** -np.arange(2.0, 10))]
    assert udfs.GLN_RESERVE(cells, None, options(6, "discount=2% 5%")) == approx(
        np.dot(flows, worth)
    )


def test_a_selection_is_held_against_the_range_of_the_part_period():
    cells, asked = book("gamma", 3, seed=1).cells, options(3, "model=odp; unearned=exclude")
    low = udfs.GLN_QUANTILE(cells, 0.005, None, asked)
    assert f"range ({low:,.0f} to" in said(cells, f"{asked}; factors=9")


def test_latest_is_what_was_paid_and_the_square_ends_at_the_ultimate():
    cells, asked = book("gamma", 6, seed=1).cells, options(6, "tail=1.1")
    table = columns(udfs.GLN_FORECAST(cells, None, None, asked))
    assert table["Latest"][:-1] == approx([row[10 - i] for i, row in enumerate(cells[1:])])
    assert columns(udfs.GLN_SQUARE(cells, asked))["Tail"] == approx(table["Ultimate"][:-1])


def test_the_chain_ladders_agree():
    cells = book("weibull", 3, seed=2).cells
    ways = "model=odp", "model=mack", "method=chainladder"
    odp, *others = (udfs.GLN_RESERVE(cells, None, options(3, way)) for way in ways)
    assert others == approx([odp, odp])


def test_the_back_test_expects_only_the_months_that_have_passed():
    table = columns(udfs.GLN_BACKTEST(book("gamma", 3).cells, 1, options(3, "model=odp")))
    assert table["Expected"] == approx(table["Actual"], rel=0.03)


def test_the_back_tests_band_holds_nine_in_ten_after_a_first_quarter():
    books = [book(delay, 3, seed) for seed, delay in enumerate([*DELAYS] * 15)]
    ranks = np.array(
        [udfs.GLN_BACKTEST(b.cells, 1, options(3, "model=odp"))[-1][-1] for b in books]
    )
    assert 0.85 <= np.mean(np.abs(ranks - 0.5) < 0.45) <= 0.97


def test_the_check_says_what_rests_on_the_curve():
    known = book("exponential", 9)
    share = known.rest_of_year / known.in_all.sum()
    assert f"which is {share:.0%} of the undiscounted" in said(known.cells, options(9))


def test_unearned_on_years_by_quarter():
    pattern = 100 * np.array([1.0, 3, 5, 7, 6, 4, 3, 2, 1, 1, 1, 1])
    origin, age = np.indices((4, 12))
    cells = labelled(np.where(4 * origin + age < 15, (origin + 1) * pattern, np.nan))
    plain = "model=mack; amounts=incremental; grain=quarter"
    ultimate, paid = 4 * pattern.sum(), 4 * pattern[:3].sum()
    assert udfs.GLN_RESERVE(cells, 2004, plain) == approx(ultimate - paid)
    excluded = udfs.GLN_RESERVE(cells, 2004, f"{plain}; unearned=exclude")
    assert excluded == approx(0.75 * ultimate - paid)
    assert "includes 3,500 for its accidents after" in said(cells, plain)
    assert "set unearned" not in said(cells, udfs.GLN_OPTIONS(plain, "unearned=include"))
