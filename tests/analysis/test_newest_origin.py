"""The newest origin between year-ends: its reserve, its cash flow and its premium."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from glnxl.udfs import GLN_BACKTEST, GLN_CHECK, GLN_FORECAST, GLN_RESERVE, GLN_SE, GLN_ULTIMATES
from tests.triangles import changed, columns, labelled

# Years by quarter, at the end of a second quarter. Every year of 100 pays this pattern.
PATTERN = np.array([5.0, 10, 15, 20, 15, 10, 10, 5, 5, 5, 0, 0, 0, 0])
ORIGIN, AGE = np.indices((4, 14))
PLAIN = "amounts=incremental; grain=quarter; unearned=exclude; loss_ratio=50%; model=odp"


def paid(claim=0.0):
    increments = np.where(4 * ORIGIN + AGE < 14, PATTERN, np.nan)
    increments[3, 0] += claim
    return labelled(increments)


def premium(newest=200.0):
    return [["Origin", "Premium"], *([2001.0 + i, 200.0] for i in range(3)), [2004.0, newest]]


def warned(*arguments):
    return " ".join(text for kind, text in GLN_CHECK(*arguments) if kind == "Warning")


# With a claim of 20 more, L = 35, p = 15% and e = 50%. The first factor is typed to keep p.
@pytest.mark.parametrize(
    ("method", "ultimate"),
    [
        ("chainladder", 0.5 * 35 / 0.15),
        ("bf", 35 + (0.5 - 0.15) * 100),
        ("benktander", 35 + (1 - 0.15 / 0.5) * 70),
        ("capecod", 35 + 0.35 * 200 * (100 + 100 + 75 + 35) / (200 * (1 + 1 + 0.75 + 0.15))),
        ("elr", 50),
    ],
)
def test_what_has_been_paid_is_never_scaled(method, ultimate):
    asked = f"{PLAIN}; method={method}; factors=3"
    assert GLN_RESERVE(paid(20), 2004, asked, premium()) == approx(ultimate - 35)
    assert columns(GLN_ULTIMATES(paid(20), asked, premium()))["Selected"][3] == approx(ultimate)


@pytest.mark.parametrize("model", ["gln", "odp"])
def test_a_model_of_exposure_does_not_scale_a_claim(model):
    asked = f"{PLAIN.replace('odp', model)}; predictor=a; exposure=1 1 1 1; exclude=2004:1"
    assert GLN_RESERVE(paid(40), 2004, asked) == approx(35, rel=0.01)


def test_the_log_normal_model_does_not_scale_a_large_claim():
    asked = f"{PLAIN.replace('odp', 'gln')}; exclude=2004:1"
    assert GLN_RESERVE(paid(40), 2004, asked) == approx(35, rel=0.06)


def test_a_typed_newest_ultimate_has_the_spread_of_its_whole_period():
    typed = [["Origin", "Ultimate"], *([2001.0 + i, None] for i in range(3)), [2004.0, 80.0]]
    cells = changed(paid(), (1, 3, 17.0), (2, 4, 18.0))
    whole = GLN_RESERVE(cells, 2004, PLAIN.replace("exclude", "include"))
    assert GLN_RESERVE(cells, 2004, PLAIN, typed) == approx(80 - 15)
    scale = (80 / 0.5 - 15) / whole
    assert GLN_SE(cells, 2004, PLAIN, typed) == approx(scale * GLN_SE(cells, 2004, PLAIN))


def test_a_newest_origin_far_from_the_last_is_warned_of():
    assert "projects to 233.3 for the whole of it, against 100" in warned(
        paid(20), f"{PLAIN}; factors=3"
    )
    assert "projects" not in warned(paid(20), f"{PLAIN}; factors=3", premium(400.0))
    assert "projects" not in warned(paid(), PLAIN)


@pytest.mark.parametrize("months", [3, 6, 9])
@pytest.mark.parametrize("delay", [stats.expon(scale=3), stats.gamma(2, scale=8)])
@pytest.mark.parametrize("method", ["model", "chainladder"])
def test_past_accidents_are_paid_sooner_than_the_whole_year(months, delay, method):
    within = (np.arange(30) + 0.5) / 10  # accidents are spread through a quarter of three months
    by_quarter = np.diff(delay.cdf(3 * np.arange(41)[:, None] - within).mean(axis=1))
    quarters = months // 3

    def of_accidents(count):
        return sum(np.roll(np.append(by_quarter, [0] * 4), k) for k in range(count))

    origin, age = np.indices((6, 20 + quarters))
    cells = np.where(4 * origin + age < 20 + quarters, of_accidents(4)[age], np.nan)
    asked = f"{PLAIN}; method={method}"
    newest, total = (
        np.array(columns(GLN_FORECAST(labelled(1e4 * each), "calendar", None, asked))["Reserve"])
        for each in (cells, cells * (origin < 5))
    )
    truth = 1e4 * of_accidents(quarters)[quarters:]
    assert (newest - total)[:4] == approx(truth[:4], rel=0.02)


@pytest.mark.parametrize("way", ["method=bf", "method=capecod", "model=calibrated; draws=200"])
def test_earned_premium_gives_what_the_whole_years_gives(way):
    asked = f"{PLAIN.replace('model=odp', way)}; tail=1"
    for function in (GLN_FORECAST, GLN_BACKTEST):
        arguments = (None, None) if function is GLN_FORECAST else (None,)
        whole = function(paid(20), *arguments, asked, premium())
        assert function(paid(20), *arguments, f"{asked}; premium=earned", premium(100.0)) == whole


def test_a_premium_that_looks_earned_gets_both_figures():
    asked = f"{PLAIN}; method=bf"
    # The older years have 25 to pay. The newest has 35% of 100, or of 50.
    both = "60 with premium=earned, and 42.5 with premium=whole"
    assert both in warned(paid(), asked, premium(100.0))
    assert "looks like" not in warned(paid(), asked, premium())
    assert "taken to be that of the whole period" in warned(paid(), asked, premium())
    assert "looks like the whole" in warned(paid(), f"{asked}; premium=earned", premium())
    for stated, newest in (("whole", 100.0), ("whole", 200.0), ("earned", 100.0)):
        assert "premium" not in warned(paid(), f"{asked}; premium={stated}", premium(newest))
    assert "premium=" not in warned(paid(), f"{PLAIN}; method=chainladder", premium(100.0))


def test_the_calibrated_model_says_that_it_passes_over_a_premium_beside_the_triangle():
    beside = [[*row, each] for row, (_, each) in zip(paid(), premium(), strict=True)]
    asked = PLAIN.replace("odp", "calibrated; draws=200")
    assert "does not use the premium" in warned(beside, asked)
    assert "does not use the premium" not in warned(beside, asked, premium())


def test_a_reserve_below_the_case_reserves_is_warned_of():
    incurred = paid(60)
    assert "(35) is below its case reserves (60)" in warned(paid(), PLAIN, None, incurred)
    assert "case reserves (" not in warned(paid(), PLAIN, None, paid(20))


def test_an_exposure_that_looks_earned_is_warned_of():
    asked = f"{PLAIN}; predictor=a; exposure=10 10 10"
    assert "whole period: 10 " in warned(paid(), f"{asked} 5")
    assert "exposure" not in warned(paid(), f"{asked} 10")


def test_a_negative_reserve_on_past_accidents_is_warned_of():
    seasonal = labelled(np.where(4 * ORIGIN + AGE < 14, PATTERN + 200 * (AGE == 0), np.nan))
    assert "for 2004 is negative (-65)" in warned(seasonal, PLAIN)
