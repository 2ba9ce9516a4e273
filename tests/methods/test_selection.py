"""The selection on books small enough to work by hand, and on awkward ones."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from glnxl.udfs import GLN_CHECK, GLN_FORECAST, GLN_OPTIONS, GLN_RESERVE, GLN_SE
from glnxl.udfs.selection import GLN_LINKS, GLN_MACKTESTS, GLN_TAILS, GLN_ULTIMATES
from tests.company.cases import Case
from tests.methods.books import INCURRED, PAID, PREMIUM, by_origin, numbers, ultimates
from tests.triangles import RAA, TA, amounts, changed, columns, labelled, rows

NAN = np.nan


def book(*origins):
    width = len(origins[0])
    square = np.array([[*row, *[NAN] * (width - len(row))] for row in origins], dtype=float)
    return changed(labelled(square), (0, 0, "Cumulative paid"))


# Factors of 2, 1.5 and 4/3 by volume: a quarter of the ultimate is paid in each period.
SMALL = book([90, 200, 310, 1240 / 3], [110, 200, 290], [100, 200], [50])
SMALL_PREMIUM = [["Origin", "Premium"], *([2001.0 + i, 1000.0] for i in range(4))]


def reserves(cells, options, table=None, incurred=None, by="origin"):
    found = GLN_FORECAST(cells, by, None, options, table, incurred)
    return columns(found)["Reserve"][:-1]


def test_each_origin_takes_its_own_method_and_a_typed_ultimate_overrides_it():
    table = by_origin(
        SMALL_PREMIUM,
        Method={2002: "elr", 2003: "Bornhuetter-Ferguson", 2004: "bf"},
        Loss_ratio={2003: 0.6},
        Ultimate={2004: 350.0},
    )
    options = "method=chainladder; loss_ratio=40%"
    assert_allclose(reserves(SMALL, options, table), [0, 110, 300, 300], atol=1e-9)
    assert_allclose(reserves(SMALL, options, table, by="calendar"), [360, 250, 100])
    shown = ultimates(options, table, SMALL, None)["Method"]
    assert shown == ["chainladder", "elr", "bf", "typed"]


def test_origins_without_a_choice_keep_the_models_mean():
    table = by_origin(Ultimate={2008: 50_000.0})
    for options in (None, "tail=1.05"):
        expected = [*reserves(PAID, options)[:-1], 50_000 - 3409]
        assert_allclose(reserves(PAID, options, table), expected, atol=1e-8)


def test_both_is_the_mean_and_a_basis_alone_means_the_chain_ladder():
    table = ultimates("basis=both", by_origin(Basis={1999: "Incurred", 2000: "paid"}))
    paid, incurred = (numbers(table[f"Chain-ladder {basis}"]) for basis in ("paid", "incurred"))
    expected = (paid + incurred) / 2
    expected[1:3] = incurred[1], paid[2]
    assert_allclose(table["Selected"], expected)


def test_a_finished_origin_pays_what_is_selected_next_period():
    table = by_origin(SMALL_PREMIUM, Ultimate={2001: 1240 / 3 + 20})
    plain, more = (reserves(SMALL, "method=chainladder", t, by="calendar") for t in (None, table))
    assert_allclose(np.subtract(more[:3], plain), [20, 0, 0], atol=1e-9)


def test_a_curves_payments_fall_when_the_curve_says():
    curve = np.array(columns(GLN_TAILS(RAA))["Exponential"][9:12])
    oldest = np.nansum(amounts(RAA)[0])
    options = "method=chainladder; factors=" + "- " * 9
    plain = np.array(reserves(RAA, options, by="calendar"))
    with_tail = np.array(reserves(RAA, f"{options}; tail=exponential", by="calendar"))
    assert with_tail[0] - plain[0] == pytest.approx(oldest * (curve[0] - 1))


def test_a_curve_runs_on_from_the_models_own_ultimates():
    tail = columns(GLN_TAILS(TA))["Weibull"][-1]
    own, curved = (columns(GLN_FORECAST(TA, None, None, o)) for o in (None, "tail=weibull"))
    assert_allclose(curved["Ultimate"], tail * np.array(own["Ultimate"]))


def test_the_spread_is_the_models_scaled_to_the_selection():
    options = "method=bf; loss_ratio=75%"
    own, selected = (columns(GLN_FORECAST(PAID, None, None, o, PREMIUM)) for o in (None, options))
    assert_allclose(selected["SE/Reserve"][1:-1], own["SE/Reserve"][1:-1])


@pytest.mark.parametrize(
    "options",
    [
        "factors=2.5 - 1.2",
        "factors=2,5 - 1,2 -",
        "factors=2.5,,1.2",
        "factors=2.5, -, 120%",
        [["factors", 2.5, None, 1.2, None]],
        [["factors", 2.5, "-", "1.2"]],
    ],
)
def test_ways_to_write_factors(options):
    for written in (options, GLN_OPTIONS(options)):
        assert_allclose(rows(GLN_LINKS(SMALL, written))["Selected"], [2.5, 1.5, 1.2, 1])


def test_a_selected_factor_stands_in_where_no_ratio_is_left():
    options = "exclude=2001:4; factors=- - 1.1"
    assert GLN_RESERVE(SMALL, 2002.0, options) == pytest.approx(29)


def test_an_origin_with_nothing_paid_gets_its_share_of_the_prior():
    cells = changed(SMALL, (4, 1, 0.0))
    options = "method=bf; loss_ratio=40%"
    assert GLN_RESERVE(cells, 2004.0, options, SMALL_PREMIUM) == pytest.approx(300)


def test_where_no_origin_pays_in_its_first_period_the_whole_prior_is_to_come():
    cells = changed(SMALL, *((origin, 1, 0.0) for origin in range(1, 5)))
    for method in ("bf", "benktander"):
        options = f"method={method}; loss_ratio=40%"
        assert GLN_RESERVE(cells, 2004.0, options, SMALL_PREMIUM) == pytest.approx(400)


def test_a_ratio_from_zero_is_in_no_simple_average():
    table = rows(GLN_LINKS(changed(SMALL, (1, 1, 0.0))))
    assert table[2001][0] == ""
    assert table["Simple"][0] == pytest.approx((200 / 110 + 2) / 2)
    assert table["Volume"][0] == pytest.approx(600 / 210)


def test_recoveries_that_cancel_the_payments_do_not_blow_up_the_cash_flow():
    table = by_origin(SMALL_PREMIUM, Ultimate={2004: 60.0})
    options = "factors=2 0.5001 1"
    plain, typed = (reserves(SMALL, options, t, by="calendar") for t in (None, table))
    assert_allclose(np.subtract(typed, plain), [5, 5, 0], atol=0.01)


@pytest.mark.parametrize("hole", [(3, 2), (5, 6), (2, 1)])
@pytest.mark.parametrize("cumulative", [False, True])
def test_with_a_hole_the_chain_ladder_is_still_macks(hole, cumulative):
    cells = changed(labelled(amounts(TA).cumsum(axis=1)) if cumulative else TA, (*hole, None))
    expected = reserves(cells, "model=mack")
    assert_allclose(reserves(cells, "method=chainladder"), expected, atol=1e-6)


def test_trend_and_decay_are_by_year_whatever_the_grain():
    labels = [f"2001 Q{quarter}" for quarter in range(1, 5)]
    quarterly, premium = (
        [table[0], *([label, *row[1:]] for label, row in zip(labels, table[1:], strict=True))]
        for table in (SMALL, SMALL_PREMIUM)
    )
    by_quarter = f"method=capecod; claims_trend={1.05**4 - 1}; decay={0.8**4}"
    expected = reserves(SMALL, "method=capecod; claims_trend=5%; decay=0.8", SMALL_PREMIUM)
    assert_allclose(reserves(quarterly, by_quarter, premium), expected)


def test_last_three_means_three_ratios_for_years_by_quarter():
    random = np.random.default_rng(1)
    cumulative = random.uniform(50, 100, (5, 20)).cumsum(axis=1)
    cumulative[4 * np.arange(5)[:, None] + np.arange(20) > 19] = NAN
    cells = labelled(cumulative)
    cells[0][1:] = (3.0 * np.arange(1, 21)).tolist()
    expected = cumulative[2:, 1].sum() / cumulative[2:, 0].sum()
    assert rows(GLN_LINKS(cells))["Volume, last 3"][0] == pytest.approx(expected)


def test_a_point_estimate_needs_no_variance():
    cells = book([100, 200], [150])
    assert GLN_RESERVE(cells, None, "method=chainladder") == pytest.approx(150)
    assert not isinstance(GLN_SE(cells, None, "method=chainladder"), float)


def test_exclude_chooses_the_ratios_of_both_triangles():
    options = "basis=incurred; exclude=2007:24"
    incurred = amounts(INCURRED)[2:9]
    expected = incurred[:, 1].sum() / incurred[:, 0].sum()
    assert rows(GLN_LINKS(PAID, options, None, INCURRED))["Selected"][0] == pytest.approx(expected)


def test_the_ratios_left_out_are_marked():
    table = rows(GLN_LINKS(SMALL, "highlow=drop; exclude=2001:3", None, None, "used"))
    assert [table[origin][0] for origin in (2001, 2002, 2003)] == ["excluded", "excluded", 2]
    assert [table[origin][1] for origin in (2001, 2002, 2003)] == ["excluded", 1.45, ""]


@pytest.mark.parametrize("function", [GLN_LINKS, GLN_ULTIMATES, GLN_TAILS, GLN_MACKTESTS])
def test_tables_keep_their_shape_when_the_selection_changes(function):
    def outline(table):
        return table[0], [row[0] for row in table]

    expected = outline(function(PAID))
    for options in ("method=bf; basis=both; tail=weibull", "highlow=drop; factors=4; diagonals=2"):
        assert outline(function(PAID, options, PREMIUM, INCURRED)) == expected


def test_a_negligible_tail_does_not_delay_a_reserve():
    settled = labelled(
        np.where(np.add.outer(range(6), range(6)) < 6, [60.0, 40, 0, 0, 0, 0], np.nan)
    )
    typed = [["Origin", "Ultimate"], *([2001.0 + i, 150.0 if i == 4 else None] for i in range(6))]
    for tail in (1, 1 + 1e-9):
        options = f"amounts=incremental; model=mack; discount=21%; tail={tail}"
        assert GLN_RESERVE(settled, 2005, options, typed) == pytest.approx(50 / 1.1, rel=1e-4)


def test_a_factor_that_decides_the_curve_is_warned_of():
    def said(last):
        cells = changed(TA, (1, 10, last))
        return str(GLN_CHECK(cells, "amounts=incremental; method=chainladder; tail=exponential"))

    assert "barely above 1" in said(100.0)
    assert "barely above 1" not in said(67_948.0)


def test_factors_of_one_leave_no_overshoot_in_a_part_year():
    close = Case("chainladder", "mack", "Q2", line="Motor", basis="incurred", noise=False).close
    assert close(GLN_ULTIMATES)["IBNR"].min() < -1000
    typed = close.setting(incurred_factors="1 " * 8)(GLN_ULTIMATES)
    assert typed["IBNR"][:-2] == pytest.approx(0, abs=1e-6)
