from datetime import date, datetime

import numpy as np
import pytest

from glnxl.errors import InputError, SourceCellError
from glnxl.triangle import CellError, Reading
from glnxl.triangle.reading.listing import read_listing
from glnxl.triangle.search import classes_in
from tests.triangle.listings import HEADINGS, added_up, payments, serial, spelt
from tests.triangle.sheets import CUMULATIVE, body, framed, long, put, said

ROWS = payments()
LISTING = [HEADINGS, *ROWS]
TOTAL = sum(amount for *_, amount in ROWS)
SEPTEMBER = date(2023, 9, 30)


def read(grid, **options):
    return read_listing(grid, Reading(**options))


def assert_adds_up(grid, expected=None, **options):
    triangle = read(grid, **options)
    np.testing.assert_allclose(
        triangle.increments, added_up(ROWS) if expected is None else expected
    )
    return triangle


def assert_refused(grid, message, **options):
    with pytest.raises(InputError, match=message):
        read(grid, **options)


def test_a_listing_becomes_years_and_is_reconciled():
    triangle = assert_adds_up(LISTING)
    assert triangle.origins == tuple(range(2018, 2024)) and triangle.developments[:2] == (12, 24)
    assert (triangle.elapsed, triangle.earned, triangle.calendar_label(6)) == (1, 1, 2024)
    assert f"{len(ROWS)} rows add up to {TOTAL:,.2f}, and the triangle to {TOTAL:,.2f}" in said(
        triangle
    )
    assert triangle.source.warnings() == []


@pytest.mark.parametrize(
    ("group", "months"),
    [
        ("quarter", (3, 3)),
        ("year quarter", (12, 3)),
        ("half", (6, 6)),
        ("Yearly, monthly", (12, 1)),
    ],
)
def test_group_sets_the_periods(group, months):
    triangle = assert_adds_up(LISTING, added_up(ROWS, *months), group=group)
    assert triangle.periods_per_year == 12 // months[1]
    assert triangle.periods_per_origin == months[0] // months[1]


@pytest.mark.parametrize(
    "spell",
    [
        serial,
        lambda day: serial(day) + 0.75,
        lambda day: f"{serial(day):.0f}",
        lambda day: datetime(day.year, day.month, day.day, 23, 59),
        lambda day: float(f"{day:%Y%m%d}"),
        *(
            form.format
            for form in (
                "{:%Y-%m-%d}",
                "{:%d/%m/%Y}",
                "{:%m/%d/%y}",
                "{:%d.%m.%Y} 10:15",
                "{:%Y-%m-%d}T08:00:00Z",
                "{:%d-%b-%Y}",
                "{:%B %d, %Y}",
                "{:%d%b%Y}",
            )
        ),
    ],
)
def test_dates_are_read_in_any_spelling(spell):
    assert_adds_up([HEADINGS, *spelt(ROWS, spell)])


@pytest.mark.parametrize(
    "headings",
    [
        None,
        ["Accident", "Paid", "Amount"],
        ["DOL", "TransactionDate", "NetPaid"],
        ["Date de survenance", "Date de règlement", "Montant"],
        ["Schadendatum", "Zahlungsdatum", "Betrag"],
        ["Loss date", "Loss payment date", "Loss"],
        ["Date 1", "Date 2", "EUR"],
    ],
)
@pytest.mark.parametrize("spell", [serial, lambda day: day])
def test_columns_are_found_in_any_order(headings, spell):
    grid = [*([headings] if headings else []), *spelt(ROWS, spell)]
    assert_adds_up(grid)
    assert_adds_up([row[::-1] for row in grid])


def test_titles_totals_and_other_columns_are_passed_over():
    rows = [[40_000.0 + at, a, a, p, 30_000.0, x] for at, (a, p, x) in enumerate(ROWS)]
    headings = ["Claim no", "Loss date", "Report date", "Paid on", "Limit", "Paid"]
    subtotal = ["Subtotal", *[None] * 4, sum(row[-1] for row in rows[:50])]
    ends = [[None] * 6, [*[None] * 5, TOTAL], ["Source: ledger"]]
    grid = [["Motor"], [], headings, *rows[:50], subtotal, headings, *rows[50:], *ends]
    assert "Totals are passed over, in row 54" in said(assert_adds_up(grid))
    assert_refused(put(grid, (53, 5, 99.0)), "Row 54 .* is not the total")


def test_an_accident_year_will_do_for_years_only():
    grid = [["AY", *HEADINGS[1:]], *([float(a.year), serial(p), x] for a, p, x in ROWS)]
    assert_adds_up(grid)
    assert_adds_up(grid, added_up(ROWS, 12, 3), group="year quarter")
    assert_refused(grid, "not fine enough", group="quarter")


def test_triangles_and_long_tables_are_no_listings():
    like_serials = 30_000 + CUMULATIVE // 400
    starts = [date(2015 + at, 1, 1) for at in range(10)]
    by_date = long(starts, lambda i, j: date(2015 + i + j, 12, 29 + j % 3), like_serials)
    by_age = long([serial(day) for day in starts], amounts=like_serials)
    for grid in (
        body(like_serials),
        framed(body(like_serials), left=starts),
        [HEADINGS, *by_date],
        [HEADINGS, *spelt(by_date, "{:%d/%m/%Y}".format)],
        [["Accident date", "Age", "Paid"], *by_age],
        [["Accident year", "Age", "Paid"], *long(amounts=like_serials)],
    ):
        assert read(grid) is None


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ((7, 1, date(2017, 5, 6)), "Row 8 of the range is paid on 2017-05-06, before its accident"),
        ((7, 0, None), "Row 8 of the range has a blank in 'Accident date'"),
        ((1, 1, " "), "Row 2 of the range has a blank in 'Payment date'"),
        ((7, 1, "31/02/2020"), "Row 8 of the range has '31/02/2020' in 'Payment date'"),
        ((7, 0, date(1900, 1, 1)), "Row 8 of the range has '1900-01-01'"),
        ((7, 0, 2019.0), "Row 8 of the range has '2019'"),
        ((7, 2, "tbc"), "Row 8 of the range has 'tbc' in 'Amount'"),
        ((7, 2, True), "Row 8 of the range has 'True' in 'Amount'"),
        ((7, 1, date(2032, 12, 31)), "Row 8 of the range is paid on 2032-12-31, over a year"),
    ],
)
def test_a_faulty_row_is_named(change, message):
    assert_refused(put(LISTING, change), message)


def test_an_error_value_is_passed_on():
    with pytest.raises(SourceCellError, match="Row 8") as raised:
        read(put(LISTING, (7, 2, CellError("#REF!"))))
    assert raised.value.code == "#REF!"


def test_rows_that_pay_nothing_are_counted():
    day = date(2020, 5, 5)
    text = said(assert_adds_up([*LISTING, [day, None, 0.0], [day, None, None], [day, day, None]]))
    assert "passed over: 2." in text and "count as nothing: 1." in text


def test_day_or_month_first_is_asked_unless_a_date_shows_it():
    rows = [row for row in payments(3000) if max(row[0].day, row[1].day) <= 12]
    grid = [HEADINGS, *spelt(rows, "{:%d/%m/%Y}".format)]
    assert_refused(grid, r"in row \d+ of the range could have .* dates=dmy", valuation="2023")
    assert_adds_up(grid, added_up(rows, 12, 3), valuation="2023", dates="dmy", group="year quarter")
    assert_refused(put(grid, (3, 0, "13/01/2018"), (5, 1, "12/13/2023")), "row 4 .* but .* row 6")
    assert_refused(put(grid, (3, 0, "13/01/2018")), "row 4 .* no date under dates=mdy", dates="mdy")


def test_dates_that_excel_has_half_converted_are_refused():
    def opened_in_america(day):
        return date(day.year, day.day, day.month) if day.day <= 12 else f"{day:%d/%m/%Y}"

    assert_refused([HEADINGS, *spelt(ROWS, opened_in_america)], "swaps their day and month")


@pytest.mark.parametrize(("heading", "first"), [("Claim", 1), ("Voucher", 70_001)])
def test_reference_numbers_are_not_taken_for_missing_amounts(heading, first):
    rows = [[*dates, float(number)] for number, (*dates, _) in enumerate(ROWS, first)]
    grid = [[*HEADINGS[:2], heading], *rows]
    assert_refused(grid, f"look like references.* column={heading}")
    assert_adds_up(grid, added_up(rows), column=heading)


def test_whole_amounts_need_no_telling_heading():
    rows = [[*dates, float(round(amount))] for *dates, amount in ROWS]
    assert_adds_up([[*HEADINGS[:2], "GBP"], *rows], added_up(rows))


def test_a_choice_of_columns_is_asked_and_the_advice_works():
    headings = ["Accident date", "Booking date", "Cheque date", "Paid gross", "Paid net"]
    grid = [headings, *([a, p, a, x, x / 2] for a, p, x in ROWS)]
    assert_refused(grid, "which is the payment date.* payment_date=Cheque date")
    assert_refused(grid, "column=Paid gross", payment_date="booking date")
    assert_adds_up(grid, payment_date="booking date", column="Paid gross")
    assert_refused([["Loss date", "Report date", "Paid"], *ROWS], "payment_date=Report date")
    assert_refused([[*HEADINGS[:2], "Paid to date"], *ROWS], "running total")
    assert_refused(LISTING, "need a claim number", amounts="cumulative")


@pytest.mark.parametrize(
    ("heading", "kinds"), [("Ccy", ("EUR", "USD")), ("Type", ("Payment", "Reserve"))]
)
def test_unlike_amounts_are_not_added_up(heading, kinds):
    grid = [[*HEADINGS, heading], *([*row, kinds[at % 7 == 0]] for at, row in enumerate(ROWS))]
    assert_refused(grid, f"mixes .* in '{heading}'")


def test_amounts_as_text_keep_their_signs_and_decimals():
    rows = put(ROWS, (5, 2, -1234.5), (6, 2, 0.0))
    german = [[a, p, f"{x:,.2f}".translate(str.maketrans(",.", ".,"))] for a, p, x in rows]
    assert_adds_up([HEADINGS, *german], added_up(rows))
    assert_adds_up([HEADINGS, *put(german, (5, 2, "(1.234,50 €)"), (6, 2, "-"))], added_up(rows))


def test_a_valuation_within_a_year_gives_a_short_period():
    triangle = assert_adds_up(LISTING, added_up(ROWS, end=SEPTEMBER), valuation="2023-09-30")
    later = [amount for _, paid, amount in ROWS if paid > SEPTEMBER]
    assert (triangle.elapsed, triangle.earned) == (0.75, 0.75)
    assert f"{sum(later):,.2f} paid after 2023-09-30, in {len(later)} of" in said(triangle)
    by_quarter = read(LISTING, valuation="2023 Q3", group="year quarter")
    assert (by_quarter.elapsed, by_quarter.earned) == (1, 0.75)
    mid_month = assert_adds_up(
        LISTING, added_up(ROWS, end=date(2023, 6, 15)), valuation="2023-06-15"
    )
    assert mid_month.elapsed == pytest.approx(5.5 / 12)


def test_the_date_suggested_is_one_that_the_listing_has_reached():
    grid = [HEADINGS, *payments(end=date(2023, 10, 16))]
    assert_refused(grid, "last payment is on 2023-10-1.* valuation=2023-09-30")


def test_a_listing_that_ends_within_a_period_asks_for_the_valuation():
    rows = payments(end=date(2023, 9, 28))
    grid = [HEADINGS, *rows]
    assert_refused(grid, "last payment is on 2023-09-28.* valuation=2023-09-30")
    assert read(grid, partial="use").elapsed == 0.75
    assert read(grid, group="quarter").elapsed == 1
    assert_adds_up(grid, added_up(rows, end=date(2022, 12, 31)), partial="omit")
    assert "nothing counts as paid from then" in said(read(grid, valuation="2023"))
    assert_refused(grid, "no payment by 2015-12-31", valuation="2015")


def test_gaps_that_would_pass_for_zeros_are_warned_of():
    recent = [row for row in ROWS if row[1].year > 2020]
    assert "If earlier payments are not listed" in said(read([HEADINGS, *recent]))
    gap = [row for row in ROWS if row[0].year not in (2020, 2023)]
    text = said(read([HEADINGS, *gap], valuation="2023"))
    assert "listed for 2020" in text and "accident after 2022" in text


def test_a_summary_reads_as_its_listing_or_is_refused():
    cells = classes_in(LISTING, Reading())[0].cells
    from_excel = [[serial(c) if isinstance(c, date) else c for c in row] for row in cells]
    assert said(assert_adds_up(from_excel)) == said(read(LISTING))
    assert_adds_up(cells, added_up(ROWS, 3, 3, SEPTEMBER), group="quarter", valuation="2023-09-30")
    assert_refused(cells, "not fine enough", group="month")
    assert_refused(cells, "not fine enough", valuation="2023-08-15")
    assert_refused(cells[:-1], "but its summary has")
    assert_refused(put(cells, (-1, 5, 1.0)), "but its summary has")
    assert_refused(put(cells, (-1, 0, None)), "has been changed")
