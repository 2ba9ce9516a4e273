"""Listings that hold more than payments: codes, positions to date, reserves and batches."""

from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np
import pytest

from glnxl.errors import InputError
from glnxl.triangle import Reading, read_triangle
from glnxl.triangle.search import classes_in
from tests.triangle.ledgers import EVENTS, YEAR_ENDS, coded, incurred, ledger, loss_runs, paid
from tests.triangle.listings import END
from tests.triangle.sheets import framed, put, said

RECOVERIES = [[e.claim, e.accident, e.day, "Salvage", e.paid / 4] for e in EVENTS if e.paid]


def read(grid, role="paid", **options):
    return read_triangle(grid, Reading(**{"valuation": "2023-12-31"} | options), role=role)


def assert_reads(grid, expected, role="paid", **options):
    triangle = read(grid, role, **options)
    np.testing.assert_allclose(triangle.cumulative, expected, atol=1e-6)
    return triangle


def assert_refused(grid, message, role="paid", **options):
    with pytest.raises(InputError, match=message):
        read(grid, role, **options)


@pytest.mark.parametrize(
    ("heading", "pay", "reserve"),
    [
        ("Code", "PAY", "RES"),
        ("Tx", "P", "R"),
        ("Kind", 1.0, 2.0),
        ("Col7", "Z1", "Z2"),
        ("Buchungsart", "Zahlung", "Rückstellung"),
        ("Note", "Payment", None),
    ],
)
def test_codes_are_listed_with_their_totals_and_the_advice_works(heading, pay, reserve):
    grid = coded(pay, reserve, heading)
    with pytest.raises(InputError, match=rf"\({sum(e.paid for e in EVENTS):,.2f}\)") as asked:
        read(grid)
    rows = str(asked.value).partition("For example: rows=")[2].rstrip(".")
    assert "leaves out" in said(assert_reads(grid, paid(), rows=rows))
    assert_reads(grid, incurred(), "incurred", rows=rows)


@pytest.mark.parametrize(
    "column",
    [
        {"Status": lambda e: "Open" if e.reserve else "Closed"},
        {"Cause": lambda e: e.line},
        {"Type": lambda e: e.line[:2]},
        {"Payment_type": lambda e: ("Indemnity", "Legal fees")[e.day.day % 2]},
    ],
)
def test_a_column_that_cannot_mark_reserves_is_named_and_not_asked_about(column):
    text = said(assert_reads(ledger(Paid=lambda e: e.paid, **column), paid()))
    assert f"whatever they have in '{next(iter(column)).replace('_', ' ')}'" in text


def test_recoveries_are_asked_about_unless_they_are_negative():
    payments = [row for row in coded() if row[3] != "RES"]
    assert_refused(payments + RECOVERIES, "subtract=Code: Salvage")
    assert_reads(payments + RECOVERIES, 0.75 * paid(), subtract="code:salvage")
    negative = payments + [[*row[:4], -row[4]] for row in RECOVERIES]
    assert_reads(negative, 0.75 * paid())
    assert_refused(negative, "negative already", subtract="Code: Salvage")


def test_reserves_are_still_asked_about_once_recoveries_are_taken_off():
    grid, subtract = coded() + RECOVERIES, "Code: Salvage"
    assert_refused(grid, "rows=Code: PAY", subtract=subtract)
    assert_reads(grid, 0.75 * paid(), subtract=subtract, rows="Code: PAY")
    assert_reads(grid, incurred() - paid() / 4, "incurred", subtract=subtract, rows="Code: PAY")


def test_the_options_are_never_ignored():
    assert_refused(coded(), "No row has 'PAID' in 'Code'.* holds: PAY, RES", rows="Code: PAY, PAID")
    assert_refused(coded(), "No column is headed 'Type'", rows="Type: PAY")
    assert_refused(coded(), "needs a heading, a colon", rows="PAY")
    assert_refused(framed(), "this range is neither", subtract="Type: Recovery", valuation="")


def test_a_summary_keeps_the_choices_that_it_was_made_with():
    [summary] = classes_in(coded(), Reading(rows="Code: PAY", valuation="2023"))
    assert_reads(summary.cells, paid(), rows="code: pay")
    assert_refused(summary.cells, "made with rows=Code: PAY", rows="Code: RES")
    assert_refused(summary.cells, "made without subtract", subtract="Code: RES")
    assert_refused(summary.cells, "made with column=Amount", column="Net")
    assert_reads([row for row in summary.cells if row[0] != "Made with"], paid())
    np.testing.assert_allclose(read(summary.incurred, "incurred").cumulative, incurred(), atol=1e-6)


def test_a_class_keeps_its_number_when_rows_leaves_it_out():
    grid = ledger(Line=lambda e: e.line, Paid=lambda e: e.paid)
    home, motor = classes_in(grid, Reading(rows="Line: Motor", valuation="2023"))
    assert home.keys == {"Line": "Home"} and "keeps none" in home.not_added
    assert_reads(motor.cells, paid([e for e in EVENTS if e.line == "Motor"]))


@pytest.mark.parametrize("heading", ["Paid_to_date", "Amount"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_running_total_is_asked_about_whatever_its_heading(heading, order):
    grid = ledger(EVENTS[::order], **{heading: lambda e: e.paid_to_date})
    assert_refused(grid, "amounts=cumulative")
    assert_refused(grid, "amounts=cumulative", column=grid[0][-1])
    assert_reads(grid, paid(), amounts="cumulative")


def test_loss_runs_give_paid_and_incurred():
    assert_refused(loss_runs(), "amounts=cumulative", payment_date="As at")
    assert not assert_reads(loss_runs(), paid(), amounts="cumulative").source.warnings()
    assert_reads(loss_runs(), incurred(), "incurred", amounts="cumulative", valuation="")


def test_runs_on_the_first_of_a_month_close_the_month_before():
    grid = [
        [c + timedelta(1) if c in YEAR_ENDS and at == 3 else c for at, c in enumerate(row)]
        for row in loss_runs()
    ]
    assert_reads(grid, paid(), amounts="cumulative", valuation="")


def test_a_claim_that_leaves_the_runs_keeps_its_amount():
    headings, *rows = loss_runs()
    closed_in = {row[0]: row[3] for row in rows[::-1] if not row[5]}
    grid = [headings, *(row for row in rows if row[3] <= closed_in.get(row[0], row[3]))]
    assert "keep their last" in said(assert_reads(grid, paid(), amounts="cumulative"))
    assert_refused([row[1:] for row in grid], "need a claim number", amounts="cumulative")


def test_a_claim_with_a_corrected_accident_date_counts_once():
    grid = loss_runs()
    at = next(at for at, row in enumerate(grid[1:], 1) if row[2].year == 2019 and row[4])
    assert_reads(put(grid, (at, 2, date(2018, 6, 6))), paid(), amounts="cumulative")


def test_the_parts_of_a_claim_are_followed_apart_or_asked_about():
    headings, *rows = loss_runs()
    grid = [[*headings, "Cover"], *([*row, cover] for row in rows for cover in ("BI", "PD"))]
    assert_reads(grid, 2 * paid(), amounts="cumulative")
    assert_refused([row[:-1] for row in grid], "repeats=sum", amounts="cumulative")
    assert_reads([row[:-1] for row in grid], 2 * paid(), amounts="cumulative", repeats="sum")


def test_a_period_that_no_run_closes_is_unknown():
    calendar = np.add.outer(np.arange(6), np.arange(6))
    grid = loss_runs([day for day in YEAR_ENDS if day.year not in (2018, 2021)])
    expected = np.where(np.isin(calendar, (0, 3)), np.nan, paid())
    assert "No run closes 2" in said(assert_reads(grid, expected, amounts="cumulative"))
    assert_refused(grid, "valuation=2020-12-31 or", amounts="cumulative", valuation="2021")
    assert_refused(loss_runs(), "12 months apart", amounts="cumulative", group="quarter")


def test_runs_in_mid_year_give_whole_periods_and_a_last_short_one_a_part():
    junes = [date(day.year, 6, 30) for day in YEAR_ENDS]
    triangle = read(loss_runs(junes), amounts="cumulative", valuation="")
    assert (triangle.developments[:2], triangle.elapsed, triangle.earned) == ((6, 18), 1, 0.5)
    np.testing.assert_allclose(triangle.cumulative[0], paid(months=6)[0, ::2])
    short = read(loss_runs(YEAR_ENDS[:-1] + junes[-1:]), amounts="cumulative", valuation="")
    assert (short.developments[0], short.elapsed) == (12, 0.5)
    assert_refused(loss_runs(junes + YEAR_ENDS[-1:]), "longer than those", amounts="cumulative")


@pytest.mark.parametrize(
    "column",
    [
        {"Incurred": lambda e: e.paid + e.change},
        {"Incurred": lambda e: e.paid_to_date + e.reserve},
        {"Reserve": lambda e: e.change},
        {"Reserve": lambda e: e.reserve},
        {"Change_in_reserve": lambda e: e.change},
    ],
)
def test_incurred_comes_from_a_column_of_movements_or_of_positions(column):
    grid = ledger(Paid=lambda e: e.paid, **column)
    assert_reads(grid, paid())
    assert not assert_reads(grid, incurred(), "incurred", column="Paid").source.warnings()


def test_reserve_rows_may_set_the_balance():
    grid = coded(figure=lambda e: e.reserve)
    assert "balance" in said(assert_reads(grid, incurred(), "incurred", rows="Code: PAY"))


def test_a_column_of_todays_figures_is_no_history():
    today = {e.claim: e.paid_to_date + e.reserve for e in EVENTS}
    grid = ledger(Paid=lambda e: e.paid, Incurred=lambda e: today[e.claim])
    assert_refused(grid, "today's figure", "incurred")


def booked(months):
    """Each payment is booked on the next 16th of one of these months."""
    days = [date(year, month, 16) for year in range(2018, 2025) for month in months]
    return [replace(e, day=next(day for day in days if day >= e.day)) for e in EVENTS]


def test_yearly_batches_make_whole_diagonals():
    grid, end = ledger(booked([9]), Paid=lambda e: e.paid), date(2023, 9, 30)
    triangle = assert_reads(grid, paid(booked([9]), end=end), valuation="2023-09-30")
    assert (triangle.elapsed, triangle.earned, triangle.developments[0]) == (1, 0.75, 9)
    assert_refused(grid, "valuation=2022-09-16 or valuation=2023-09-16", valuation="2023-06-30")
    assert read(grid).developments[0] == 12


def test_a_part_year_of_quarterly_batches_counts_its_batches():
    grid = ledger(booked([3, 6, 9, 12]), Paid=lambda e: e.paid)
    assert read(grid, valuation="2023-06-16").elapsed == 0.5
    assert read(grid, valuation="2023-08-31").elapsed == 0.5


@pytest.mark.parametrize(("kept", "lacking"), [((0, 2, 3), "accident"), ((0, 1, 3), "payment")])
def test_a_table_that_lacks_a_date_says_which(kept, lacking):
    grid = [[row[at] for at in kept] for row in ledger(Paid=lambda e: e.paid)]
    assert_refused(grid, f"without the {lacking} date")


@pytest.mark.parametrize(
    ("heading", "codes"),
    [
        ("Benefit_type", ["TTD", "PPD", "MED"]),
        ("Source", ["SYS", "MAN"]),
        ("GL_account", [5010.0, 5020.0]),
    ],
)
def test_unknown_codes_of_something_else_are_added_with_a_warning(heading, codes):
    grid = ledger(Paid=lambda e: e.paid, **{heading: lambda e: codes[e.day.day % len(codes)]})
    assert "all are added as payments" in assert_reads(grid, paid()).source.warnings()[0]


def test_lines_that_were_denied_are_asked_about():
    grid = ledger(Amount=lambda e: e.paid, Status=lambda e: ("Paid", "Denied")[e.day.day < 5])
    assert_refused(grid, "rows=Status: Paid")


def test_level_benefits_are_no_running_total():
    benefits = [
        replace(
            e, day=e.accident + timedelta(30 * month), paid=round(900 * 1.03 ** (month // 12), 2)
        )
        for e in EVENTS[:400]
        if not e.paid
        for month in range(14)
    ]
    assert_reads(ledger(benefits, Paid=lambda e: e.paid), paid(benefits)[:5], valuation="2023")


def test_a_run_that_lacks_a_class_is_refused_unless_each_class_stands_alone():
    grid = [row for row in loss_runs() if (row[1], row[3]) != ("Home", YEAR_ENDS[3])]
    assert_refused(grid, "2021-12-31 has no row with 'Line' Home", amounts="cumulative")
    home, _ = classes_in(grid, Reading(amounts="cumulative"))
    expected = paid([e for e in EVENTS if e.line == "Home"])
    expected[np.add.outer(np.arange(6), np.arange(6)) == 3] = np.nan
    assert_reads(home.cells, expected, amounts="cumulative")


def test_each_run_may_end_in_its_total():
    grid = loss_runs()[:1]
    for day in YEAR_ENDS:
        rows = loss_runs([day])[1:]
        grid += [*rows, ["Total", None, None, day, sum(row[4] for row in rows), None]]
    assert_reads(grid, paid(), amounts="cumulative")


def test_one_run_is_no_list_of_payments():
    latest = list({e.claim: e for e in EVENTS}.values())
    grid = put(ledger(latest, Paid=lambda e: e.paid_to_date), (0, 2, "Last payment date"))
    assert_refused(grid, "one loss run")


def test_reserves_may_be_listed_for_the_open_claims_at_each_year_end():
    headings, *rows = coded()
    reserves = [[row[0], row[2], row[3], "RES", row[5]] for row in loss_runs()[1:] if row[5]]
    ledger = [headings, *(row for row in rows if row[3] == "PAY"), *reserves]
    assert_reads(ledger, incurred(), "incurred", rows="Code: PAY")
    runs = [headings, *([row[0], row[2], row[3], "PAY", row[4]] for row in loss_runs()[1:])]
    assert_reads(runs + reserves, incurred(), "incurred", rows="Code: PAY", amounts="cumulative")


def test_a_reserve_row_needs_no_cheque_status():
    headings, *rows = coded()
    grid = [
        [*headings, "Cheque"],
        *([*row, "Cleared" if row[3] == "PAY" else None] for row in rows),
    ]
    assert_reads(grid, incurred(), "incurred", rows="Code: PAY, Cheque: Cleared")


def test_the_first_of_a_month_may_stand_for_the_month():
    grid = ledger([replace(e, day=e.day.replace(day=1)) for e in EVENTS], Paid=lambda e: e.paid)
    assert_reads(grid, paid(), valuation="")


def two_claimants(figure, *, by_claim):
    """Two claims of one accident date become one claim, with a position for each or for both."""
    twins = [replace(e, line="1") for e in EVENTS]
    twins += [replace(e, line="2", day=min(e.day + timedelta(90), END)) for e in EVENTS]
    twins.sort(key=lambda e: e.day)
    held, figures = {}, {}
    for e in twins:
        held[e.claim, e.line] = figure(e)
        both = sum(held.get((e.claim, each), 0) for each in "12")
        figures[id(e)] = both if by_claim else figure(e)
    return twins, lambda e: figures[id(e)]


@pytest.mark.parametrize("by_claim", [True, False])
@pytest.mark.parametrize("part", ["Claimant", "Cover", "Unit"])
def test_a_position_may_be_the_claims_or_each_parts(part, by_claim):
    labels = {part: lambda e: f"No {e.line}"}
    for heading, figure in (
        ("Reserve", lambda e: e.reserve),
        ("Incurred", lambda e: e.paid_to_date + e.reserve),
    ):
        twins, position = two_claimants(figure, by_claim=by_claim)
        grid = ledger(twins, Paid=lambda e: e.paid, **labels, **{heading: position})
        assert_reads(grid, incurred(twins), "incurred")
    twins, position = two_claimants(lambda e: e.paid_to_date, by_claim=by_claim)
    grid = ledger(twins, Paid=position, **labels)
    if part == "Unit" and not by_claim:  # few totals fall, and the heading gives no hint
        assert_refused(grid, "or for each value of 'Unit'", amounts="cumulative")
    else:
        assert_reads(grid, paid(twins), amounts="cumulative")


def test_the_time_of_day_orders_a_claims_positions():
    def at(e):
        return datetime(e.day.year, 12, 31) + timedelta(minutes=(e.day - e.accident).days / 2)

    shuffled = [EVENTS[at] for at in np.random.default_rng(0).permutation(len(EVENTS))]
    grid = ledger(
        [replace(e, day=at(e)) for e in shuffled], Paid=lambda e: e.paid, OS=lambda e: e.reserve
    )
    assert_reads(grid, incurred(), "incurred")


def test_a_claim_that_changes_class_keeps_one_balance():
    line = {"Line": lambda e: e.line if e.paid else "Unknown"}
    grid = ledger(Paid=lambda e: e.paid, Reserve=lambda e: e.reserve or None, **line)
    assert "claims change 'Line'" in said(assert_reads(grid, incurred(), "incurred"))


def test_releases_may_be_positive_and_reserves_for_other_amounts_are_left_out():
    headings, *rows = coded("Loss payment", "Loss reserve")
    rows = [[*row[:3], "Reserve decrease", -row[4]] if row[4] < 0 else row for row in rows]
    others = [
        [*rows[0][:3], code, 500.0] for code in ("Expense payment", "Expense reserve", "IBNR")
    ]
    triangle = assert_reads(
        [headings, *rows, *others], incurred(), "incurred", rows="Code: Loss payment"
    )
    assert "leaves out Expense payment (500.00), Expense reserve" in said(triangle)


def test_reserves_that_are_never_released_are_warned_of():
    grid = ledger(Paid=lambda e: e.paid, Reserve_movement=lambda e: abs(e.change))
    assert "releases of their reserves are missing" in said(read(grid, "incurred"))


@pytest.mark.parametrize("answers", [("N", "Y"), (0.0, 1.0), (None, "X")])
def test_a_flag_may_mark_the_recoveries(answers):
    rows = [
        [*row[:3], answers[row[3] != "PAY"], row[4]]
        for row in coded()[1:] + RECOVERIES
        if row[3] != "RES"
    ]
    grid = [coded(heading="IsRecovery")[0], *rows]
    with pytest.raises(InputError, match="subtract=IsRecovery") as asked:
        read(grid)
    assert_reads(grid, 0.75 * paid(), subtract=str(asked.value).partition("subtract=")[2][:-1])


def test_a_narrative_that_shows_reserves_is_refused():
    headings, *rows = coded("Payment to supplier", "Reserve change", "Narrative")
    assert_refused([headings, *([*r[:3], f"{r[3]} {r[0]}", r[4]] for r in rows)], "not every row")


def test_runs_of_amounts_that_often_fall_are_still_asked_about():
    rows = [[row[0], *row[2:4], row[4] + row[5]] for row in loss_runs()[1:]]
    assert_refused([["Claim no", "Loss date", "Date", "Amount"], *rows], "amounts=cumulative")


def test_a_column_of_the_run_before_or_of_recoveries_is_not_chosen():
    headings, *rows = loss_runs()
    grid = [[*headings, "Prior paid to date", "Recovery reserve"], *([*r, 1.5, 2.5] for r in rows)]
    assert_reads(grid, paid(), amounts="cumulative")
    assert_reads(grid, incurred(), "incurred", amounts="cumulative")


@pytest.mark.parametrize(
    ("heading", "codes"),
    [
        ("Transaction_type", ["Check", "ACH", "Wire"]),
        ("Nature", ["Principal", "Frais", "Divers"]),
        ("Recovery_expected", ["Y", "N"]),
    ],
)
def test_ways_of_paying_are_no_question(heading, codes):
    column = {heading: lambda e: codes[e.day.day % len(codes)]}
    assert_reads(ledger(Paid=lambda e: e.paid, **column), paid())


def test_balances_of_one_day_in_no_order_are_warned_of():
    by_year = sorted(
        (replace(e, day=date(e.day.year, 12, 31)) for e in EVENTS), key=lambda e: (e.day, e.paid)
    )
    grid = ledger(by_year, Paid=lambda e: e.paid, Reserve=lambda e: e.reserve)
    assert "not in order of time" in said(read(grid, "incurred"))
