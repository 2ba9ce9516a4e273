"""Which of a range's tables join the total."""

import numpy as np
import pytest

from glnxl.triangle import Reading
from glnxl.triangle.search import Class, classes_in, relate
from tests.triangle.books import AGES, CALENDAR, N, block, down, fitted, past, square

PAID, OTHER = past(square(1)), past(square(2))
TO_DATE, FIT = PAID.cumsum(axis=1), past(fitted(PAID))
RESIDUALS = (PAID - FIT) / np.sqrt(FIT)
DRAWN = past(np.random.default_rng(0).choice(RESIDUALS[CALENDAR < N], (N, N)))
NOISE = past(np.random.default_rng(3).chisquare(1, (N, N))) * 500


def left_out(*blocks, **options):
    return [each.not_added for each in classes_in(down(*blocks), Reading(**options))]


def on_sheets(sheets, **options):
    classes = [Class({"Sheet": name}, cells) for name, cells in sheets.items()]
    return [each.name for each in relate(classes, Reading(**options)) if not each.not_added]


@pytest.mark.parametrize(
    ("amounts", "reason"),
    [
        (RESIDUALS.round(2), "both sides of zero"),
        (DRAWN, "both sides of zero"),
        ((PAID - FIT).round(), "both sides of zero"),
        ((RESIDUALS**2).round(2), "from the residuals of"),
        (2 * (PAID * np.log(PAID / FIT) - PAID + FIT), "from the residuals of"),
        (FIT.round(), "fitted values of"),
        (1.02 * FIT.cumsum(axis=1), "fitted values of"),
        ((FIT + DRAWN * np.sqrt(FIT)).round(), "a resample of"),
        (np.log(PAID).round(3), "logarithms"),
        ((100 * TO_DATE / (6e4 + 4e3 * AGES)[:, None]).round(1), "rescaled"),
        (past(np.ones((N, N))), "ones and zeros"),
        ((TO_DATE / 1000).round(2), "same business"),
        (np.where(CALENDAR < N - 1, TO_DATE, np.nan)[:-1, :-1], "same business"),
        (np.where(CALENDAR < N, PAID, fitted(PAID)).cumsum(axis=1), "same business"),
        (NOISE, "no pattern"),
        (OTHER / 9e4, "size of ratios"),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_working_table_is_known_with_no_title_wherever_it_stands(amounts, reason, order):
    claims, working = left_out(*[block(TO_DATE), block(amounts)][::order])[::order]
    assert not claims and reason in working


def test_amounts_adjusted_for_inflation_give_way_to_those_titled_as_claims():
    inflated = block((PAID * 1.04 ** (N - CALENDAR)).round(), "Step 2")
    assert [bool(each) for each in left_out(inflated, block(PAID, "Paid"))] == [True, False]


def test_a_simulation_is_known_by_the_residuals_beside_it():
    simulated = past(FIT * np.random.default_rng(1).lognormal(0, 0.15, (N, N))).round()
    first, claims, _ = left_out(block(simulated), block(PAID), block(RESIDUALS))
    assert "resample" in first and not claims
    assert left_out(block(simulated), block(PAID)) == ["", ""]


def test_case_reserves_and_averages_are_known_by_their_arithmetic():
    case, counts = past(square(4, 9000)), past(square(5, 40)).cumsum(axis=1)
    paid, _, _, balances, averages = left_out(
        block(TO_DATE, "Paid"),
        block(TO_DATE + case, "Incurred (paid + case)"),
        block(counts, "Number of claims"),
        block(case),
        block(TO_DATE / counts),
    )
    assert not paid and "less Paid" in balances and "divided by Number of claims" in averages


def test_the_forecast_half_of_a_square_is_left_out():
    future = [[None if np.isnan(x) else x for x in row] for row in OTHER[::-1, ::-1].tolist()]
    assert "lower right" in left_out(block(PAID), future)[1]


@pytest.mark.parametrize(
    "name", ["Investment income", "Interest paid", "Average paid", "Simulated", "Variance"]
)
def test_a_title_may_show_that_a_table_is_something_else(name):
    assert on_sheets({"Motor": block(PAID), name: block(OTHER)}) == ["Motor"]


@pytest.mark.parametrize(
    "name",
    [
        "Liability",
        "Sheet2",
        "Asset protection",
        "Losses before interest",
        "Fleet policies",
        "Residual market",
        "Simulated fire",
        "High severity claims",
    ],
)
def test_an_ordinary_class_is_added_whatever_its_name(name):
    assert on_sheets({"Motor": block(PAID), name: block(OTHER)}) == ["Motor", name]


def test_unusual_claims_are_added_with_no_title():
    falling = np.where(AGES > 0, -0.2 * OTHER, OTHER)
    thin = np.where(np.random.default_rng(0).random((N, N)) < 0.5, 0 * PAID, NOISE.round())
    books = [PAID, -past(square(6)), falling, thin, past(square(7, 30)), 0.4 * PAID]
    assert left_out(*map(block, books)) == [""] * len(books)


def test_accounts_are_left_out_but_a_faulty_triangle_is_not():
    kinds = ["Shares", "Loans", "Deposits", "Land", "Other"]
    accounts = [["", "Cost", "Gains", "Losses", "Value"]]
    accounts += [[kind, *row[:4]] for kind, row in zip(kinds, square(8).tolist(), strict=False)]
    faulty = block(OTHER)
    faulty[3][2] = "see note"
    sheets = {"Motor": block(PAID), "Note 7": accounts, "Fire": faulty}
    assert on_sheets(sheets, future="ignored") == ["Motor", "Fire"]


def test_a_book_on_several_working_sheets_counts_once():
    sheets = {"Input": block(PAID), "Selection": block(PAID), "Tail": block(TO_DATE)}
    assert on_sheets(sheets) == ["Input"]
    assert on_sheets(sheets, amounts="cumulative") == ["Tail"]


def test_a_later_triangle_that_fails_is_not_hidden_behind_an_earlier_one():
    earlier = np.where(CALENDAR < N - 1, TO_DATE, np.nan)[:-1, :-1]
    sheets = {"Old": block(earlier), "New": block(square(1).cumsum(axis=1))}
    assert "New" in on_sheets(sheets)


def test_loss_ratios_with_no_premium_are_not_added_to_money():
    ratios = block(OTHER.cumsum(axis=1) / 1000, "Fire loss ratios")
    assert "no premium" in left_out(block(PAID, "Motor"), ratios)[1]


def test_a_class_that_a_key_names_is_taken_at_its_word():
    classes = [Class({"Line": "A"}, block(PAID)), Class({"Line": "B"}, block(FIT))]
    assert not any(each.not_added for each in relate(classes, Reading()))
