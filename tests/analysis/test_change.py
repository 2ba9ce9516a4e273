"""GLN_CHANGE: each cause lands in its own column, and the columns add up."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from glnxl.udfs import GLN_CHANGE, GLN_RESERVE
from tests.company.cases import Case
from tests.monthly_books import book
from tests.triangles import TA, amounts, changed, columns, labelled

STEPS = ["Restated", "Paid", "Experience", "Unwinding", "Assumptions", "New"]
Y = amounts(TA)
NOW = labelled(Y)
AGE = np.add.outer(np.arange(10), np.arange(10))
THEN = labelled(np.where(AGE < 9, Y, np.nan)[:9, :9])

# Every origin pays 50, 30 and 20 per 100, so the chain-ladder is never surprised.
SIZES = np.array([100.0, 200, 300, 400, 500, 600])
EXACT = np.where(AGE[:6, :3] < 6, np.outer(SIZES, [0.5, 0.3, 0.2]), np.nan)
INCREMENTAL = "amounts=incremental; model=mack"


def totals(*arguments, **named):
    table = columns(GLN_CHANGE(*arguments, **named))
    moved = np.sum([table[step] for step in ["Opening", *STEPS]], axis=0)
    assert moved == approx(table["Closing"], abs=1e-6)
    return {heading: cells[-1] for heading, cells in table.items()}


@pytest.mark.parametrize("model", ["gln", "odp", "bootstrap", "mack", "calibrated"])
def test_from_the_last_reserve_to_this_one(model):
    options = f"model={model}; tail=1.05; discount=2% 3%; draws=200"
    found = totals(NOW, THEN, options)
    assert found == totals(NOW, None, options)
    assert found["Opening"] == approx(GLN_RESERVE(THEN, None, options))
    assert found["Closing"] == approx(GLN_RESERVE(NOW, None, options))
    assert found["New"] == approx(GLN_RESERVE(NOW, 2010, options))
    assert found["Paid"] == approx(-Y[:9][AGE[:9] == 9].sum())
    assert found["Restated"] == found["Assumptions"] == 0


def test_a_book_that_runs_to_plan_only_unwinds():
    found = totals(labelled(EXACT), None, f"{INCREMENTAL}; discount=10%")
    # Last year 2004 had 80 to pay and 2005 had 150, then 100 a year later.
    opening = 230 / 1.1**0.5 + 100 / 1.1**1.5
    assert found["Opening"] == approx(opening)
    assert found["Paid"] == approx(-230)
    assert found["Unwinding"] == approx(230 + 100 / 1.1**0.5 - opening)
    assert found["Experience"] == approx(0, abs=1e-9)


def test_actual_against_expected():
    surprised = changed(labelled(EXACT), (5, 2, 170.0))
    table = columns(GLN_CHANGE(surprised, None, INCREMENTAL, show="payments"))
    assert table["Expected"] == approx([0, 0, 0, 80, 150, 0, 230])
    assert table["Difference"] == approx([0, 0, 0, 0, 20, 0, 20])


def test_restated_history_has_its_own_column():
    first = changed(THEN, (3, 4, 500_000.0))
    found, plain = totals(NOW, first), totals(NOW, THEN)
    assert found["Restated"] == approx(GLN_RESERVE(THEN) - GLN_RESERVE(first))
    assert [found[step] for step in STEPS[1:]] == approx([plain[step] for step in STEPS[1:]])


def test_changed_options_have_their_own_column():
    found, plain = totals(NOW, THEN, "tail=1.1", "tail=1"), totals(NOW, THEN)
    tail = GLN_RESERVE(NOW, None, "tail=1.1") - GLN_RESERVE(NOW)
    assert found["Assumptions"] + found["New"] - plain["New"] == approx(tail)
    assert found["Experience"] == approx(plain["Experience"])


def test_rows_are_matched_by_label_and_an_origin_may_leave():
    rolled = [NOW[0][:-1], *(row[:-1] for row in NOW[:1:-1])]
    table = columns(GLN_CHANGE(rolled, THEN, "tail=1.1"))
    assert table["Origin"][:2] == [2001, 2002]
    assert table["Opening"][0] == -table["Restated"][0] == approx(0.1 * Y[0, :9].sum())


def test_todays_inputs_are_cut_back_for_the_last_close():
    premium = [["Origin", "Premium"], *([2001.0 + i, 7e6 + 1e5 * i] for i in range(10))]
    options = "method=bf; loss_ratio=70%; exclude=2009:2; factors=- - - - - - - - 1.02"
    found = totals(NOW, THEN, options, None, premium)
    assert found["Opening"] == approx(
        GLN_RESERVE(THEN, None, "method=bf; loss_ratio=70%", premium[:-1])
    )
    assert found["Assumptions"] == 0


def test_a_changed_premium_is_an_assumption():
    premium = [["Origin", "Premium"], *([2001.0 + i, 1000.0] for i in range(6))]
    before = [*premium[:5], [2005.0, 900.0]]
    options = f"{INCREMENTAL}; method=elr; loss_ratio=60%"
    found = totals(labelled(EXACT), None, options, None, premium, None, before)
    assert found["Assumptions"] == approx(60)


def test_from_one_quarter_to_the_next_within_a_year():
    june, september = book("exponential", 6), book("exponential", 9)
    now, then = (f"model=odp; unearned=exclude; valuation=2024-{d}-30" for d in ("09", "06"))
    found = totals(september.cells, june.cells, now, then)
    assert found["Opening"] == approx(june.to_date.sum(), rel=0.02)
    assert found["Paid"] == approx(september.in_all.sum() - june.in_all.sum())
    assert found["New"] == approx(3 * 1000 * 1.04**9, rel=0.05)  # three months' accidents
    assert abs(found["Experience"]) < 0.02 * found["Opening"]  # the curve is not exact
    payments = columns(GLN_CHANGE(september.cells, june.cells, now, then, show="payments"))
    assert payments["Expected"][-1] == approx(payments["Actual"][-1], rel=0.03)


def test_a_year_end_needs_no_date_of_its_own():
    march = book("exponential", 3).cells
    december = [
        march[0][:-1],
        *([*row[: 10 - i], *[None] * i] for i, row in enumerate(march[1:-1])),
    ]
    now = "model=odp; unearned=exclude; valuation=2024-03-31"
    for then in (None, "model=odp"):
        found = totals(march, december, now, then)
        assert found["Opening"] == approx(GLN_RESERVE(december, None, "model=odp"))
        assert found["Restated"] == approx(0, abs=1e-6)


def test_an_undated_close_of_the_same_year_is_not_taken_for_its_end():
    december, september = book("exponential", 12).cells, book("exponential", 9).cells
    assert "prior_options" in GLN_CHANGE(december, september, "valuation=2024-12-31").message


def test_a_factor_typed_for_the_new_link_is_an_assumption():
    old = "method=chainladder"
    plain, found = totals(NOW, THEN, old), totals(NOW, THEN, f"{old}; factors={'- ' * 8}1.1", old)
    assert found["Experience"] == approx(plain["Experience"])
    assert found["Assumptions"] + found["New"] - plain["New"] == approx(
        found["Closing"] - plain["Closing"]
    )


def test_a_new_link_with_no_ratio_takes_todays_factor():
    old = "method=chainladder; model=mack; exclude=2001:10"
    found = totals(NOW, THEN, f"{old}; factors={'- ' * 8}1.1", old)
    assert found["Assumptions"] == approx(0, abs=1e-6)


def test_the_last_close_keeps_its_incurred_or_is_refused():
    (june, september), (then, now) = (
        [book(delay, months, seed=1).cells for months in (6, 9)]
        for delay in ("gamma", "exponential")
    )
    new, old = (f"model=calibrated; draws=200; valuation=2024-{m}-30" for m in ("09", "06"))
    arguments = september, june, new, old, None, now, None
    assert "prior_incurred" in GLN_CHANGE(*arguments).message
    found = totals(*arguments, then)
    assert found["Opening"] == approx(GLN_RESERVE(june, None, old, None, then))
    assert found["Assumptions"] == 0
    assert totals(*arguments, "none")["Opening"] == approx(GLN_RESERVE(june, None, old))


def test_a_quarter_is_expected_to_pay_a_quarter_of_a_years_tail():
    june, september = book("exponential", 6), book("exponential", 9)
    now, then = (f"model=odp; valuation=2024-{m}-30; tail_years=2" for m in ("09", "06"))
    cut = [[row[:-2] for row in each.cells] for each in (september, june)]
    table = columns(GLN_CHANGE(*cut, f"{now}; tail=1.1", f"{then}; tail=1.1", show="payments"))
    assert table["Expected"][:2] == table["Actual"][:2] == [0, 0]  # they are past the last column
    march = book("exponential", 3).cells
    december = [
        march[0][:-1],
        *([*row[: 10 - i], *[None] * i] for i, row in enumerate(march[1:-1])),
    ]
    old = "model=odp; tail=1.1; tail_years=2"
    table = columns(GLN_CHANGE(march, december, f"{old}; valuation=2024 Q1", old, show="payments"))
    assert table["Expected"][0] == approx(0.05 * december[1][-1] / 4)


def test_an_origin_that_had_paid_nothing_is_in_the_opening_reserve():
    now, then = (Case("bf", "mack", date).listed for date in ("Q2", "Q1"))
    header, *rows = now.triangle
    accident, paid_on = header.index("Accident date"), header.index("Transaction date")
    new_year, april = 45292, 45383  # of 2024, as Excel numbers its days
    late = [header, *(r for r in rows if r[accident] < new_year or r[paid_on] >= april)]
    found = totals(late, None, now.text, then.text, now.by_origin)
    assert found["Opening"] == approx(GLN_RESERVE(late, None, then.text, now.by_origin))
    assert found["Restated"] == approx(0, abs=1e-6)


def test_a_typed_newest_ultimate_is_expected_to_pay_for_later_accidents_too():
    june, september = book("gamma", 6), book("gamma", 9)
    now, then = (f"method=chainladder; unearned=exclude; valuation=2024 Q{q}" for q in (3, 2))
    ultimate = june.cells[-1][1] + june.to_date[-1]
    typed = [["Origin", "Ultimate"], *([2015.0 + i, None] for i in range(9)), [2024.0, ultimate]]
    table = GLN_CHANGE(september.cells, june.cells, now, then, None, None, typed, None, "payments")
    assert columns(table)["Expected"][-2] == approx(columns(table)["Actual"][-2], rel=0.05)


def test_an_origin_past_the_last_column_shows_no_payment_as_the_ages_shift():
    now, then = ([row[:4] for row in at_ages(months)] for months in (9, 6))
    paid = columns(GLN_CHANGE(now, then, "model=mack; unearned=exclude"))["Paid"]
    assert paid[:5] == [0] * 5
    assert paid[5] == approx(then[6][3] - now[6][3])


def test_a_cell_that_the_last_close_did_not_reach_is_shared_by_time():
    june, september = book("pareto", 6).cells, book("pareto", 9).cells
    now, then = (f"model=mack; valuation=2024 Q{q}" for q in (3, 2))
    paid = columns(GLN_CHANGE(september, [row[:-1] for row in june], now, then))["Paid"]
    assert paid[0] == approx(june[1][-1] - september[1][-1], rel=0.15)


def test_a_new_origin_needs_no_premium_for_the_old_method():
    premium = [["Origin", "Premium"], *([2001.0 + i, 7e6] for i in range(9))]
    found = totals(NOW, THEN, "method=chainladder", "method=capecod", None, None, premium)
    assert found["Opening"] == approx(GLN_RESERVE(THEN, None, "method=capecod", premium))


def at_ages(months):
    """A steady book of accident years, at ages that end `months` into the latest year."""
    within = (np.arange(120) + 0.5) / 10  # the accidents' times, in months
    ages = months + 12.0 * np.arange(8)
    paid = 1200 * stats.gamma(1.5, scale=8).cdf(ages[:, None] - within).mean(axis=1)
    rows = [[2017.0 + i, *paid[: 8 - i].tolist(), *[None] * i] for i in range(8)]
    return [["Cumulative paid", *ages.tolist()], *rows]


@pytest.mark.parametrize("months", [6, 9, 12])
def test_from_one_set_of_ages_to_the_next(months):
    now, then = at_ages(months), at_ages(months - 3)
    options = "method=chainladder; model=mack; unearned=exclude; discount=4%"
    found = totals(now, then, options)
    assert found["Restated"] == found["Assumptions"] == 0
    assert found["Paid"] == approx(-300, rel=0.001)  # a steady book pays what it incurs
    assert found["New"] == approx(300, rel=0.05)
    assert found["Unwinding"] == approx(0.01 * found["Opening"], rel=0.15)
    assert abs(found["Experience"]) < 0.005 * found["Opening"]
    expected = columns(GLN_CHANGE(now, then, options, show="payments"))["Expected"][-1]
    assert expected == approx(300, rel=0.02)


def test_factors_of_other_ages_are_taken_out_as_an_assumption():
    now, then = at_ages(9), at_ages(6)
    plain = "method=chainladder; model=mack; unearned=exclude"
    typed = f"{plain}; factors=- - 1.3"
    found = totals(now, then, plain, typed)
    assert found["Experience"] == approx(totals(now, then, plain)["Experience"])
    assert found["Assumptions"] == approx(GLN_RESERVE(then, None, plain) - found["Opening"])


def test_september_is_not_taken_for_december():
    december, september = book("gamma", 12).cells, book("gamma", 9).cells
    assert "part of a period" in GLN_CHANGE(december, september).message


def test_the_same_months_can_date_both_closes():
    now = book("gamma", 9).cells
    short = [[*row[: 9 - i], 0.99 * row[9 - i], *[None] * i] for i, row in enumerate(now[1:-1])]
    then, options = [now[0][:-1], *short], "valuation=9 months; amounts=cumulative"
    assert totals(now, then, options, options)["Opening"] == approx(
        GLN_RESERVE(then, None, options)
    )


def test_the_last_closes_listing_gives_its_incurred_too():
    now, then = (Case("chainladder", "mack", date, basis="both").listed for date in ("Q3", "Q2"))
    found = now(GLN_CHANGE, then.triangle, prior_options=then.text)
    assert found["Opening"][-1] == approx(then(GLN_RESERVE))


def test_a_triangle_is_not_cut_back_within_its_latest_period():
    dates = "valuation=2024-09-30", "valuation=2024-06-30"
    assert "own triangle" in GLN_CHANGE(book("gamma", 9).cells, None, *dates).message


def test_last_september_is_not_taken_for_a_year_end():
    now = book("gamma", 9).cells
    short = [
        [*row[: 9 - i], (row[9 - i] + (row[8 - i] if i < 8 else 0)) / 2, *[None] * i]
        for i, row in enumerate(now[1:-1])
    ]
    assert "part of a period" in GLN_CHANGE(now, [now[0][:-1], *short], "valuation=2024 Q3").message


@pytest.mark.parametrize(
    ("now", "then", "words"),
    [
        (THEN, NOW, "later date"),
        (NOW, labelled(amounts(THEN), 1951), "same labels"),
        (NOW, [["text"]], "In the prior close"),
    ],
)
def test_a_prior_that_does_not_fit_is_refused(now, then, words):
    assert words in GLN_CHANGE(now, then).message
