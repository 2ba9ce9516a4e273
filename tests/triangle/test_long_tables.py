"""Long tables with split periods, codes and repeats, and tables of one diagonal."""

import calendar
import csv
import re
from datetime import date

import numpy as np
import pytest
from pytest import approx

import glnxl
from glnxl import examples
from glnxl.errors import InputError
from glnxl.triangle import Reading, read_triangle
from glnxl.triangle.search import classes_in
from glnxl.workbook.files import load_cells
from tests.triangle.sheets import AGES, CUMULATIVE, INCREMENTS, YEARS, long, read, said

HEADINGS = ["Origin", "Development", "Amount"]
ROWS = long(amounts=INCREMENTS)


def assert_reads(grid, expected=CUMULATIVE, **options):
    triangle = read(grid, **options)
    np.testing.assert_allclose(triangle.cumulative, expected)
    return triangle


def typed(**shares):
    rows = [[*row[:2], row[2] * share, name] for name, share in shares.items() for row in ROWS]
    return [[*HEADINGS, "Type"], *rows]


def test_xyz_as_a_long_table_gives_its_published_chain_ladder():
    paid, incurred = (read(examples.cells(name)) for name in ("xyz_paid", "xyz_incurred"))
    cells = np.argwhere(~np.isnan(paid.cumulative))
    rows = [
        [paid.origins[i], paid.developments[j], paid.cumulative[i, j], incurred.cumulative[i, j]]
        for i, j in cells
    ]
    grid = [["Origin", "Development", "Paid", "Incurred"], *rows]
    assert glnxl.fit(grid, "model=mack; column=Paid").reserve() == approx(282_567.72)
    with pytest.raises(InputError, match="column=Paid"):
        read(grid)


@pytest.mark.parametrize("first", range(12))
@pytest.mark.parametrize(
    "spelling", ["{a} - {b} {end}", "{a}-{b} {end}", "{a} {start} to {b} {end}"]
)
def test_quarters_may_be_named_by_their_months(first, spelling):
    def name(quarter):
        (start, a), (end, b) = (divmod(12 * 2020 + first + 3 * quarter + at, 12) for at in (0, 2))
        a, b = calendar.month_abbr[a + 1], calendar.month_abbr[b + 1]
        return spelling.format(a=a, b=b, start=start, end=end)

    origins = [name(quarter) for quarter in range(10)]
    for heading, later in (
        ("Age", lambda i, j: 3.0 * j + 3),
        ("Paid in", lambda i, j: name(i + j)),
    ):
        grid = [["Quarter", heading, "Paid"], *long(origins, later)]
        assert assert_reads(grid).periods_per_year == 4


@pytest.mark.parametrize("part", [lambda q: q + 1.0, lambda q: f"Q{q + 1}"])
def test_a_period_may_be_split_into_a_year_and_a_quarter(part):
    def split(quarter):
        return [2020.0 + quarter // 4, part(quarter % 4)]

    rows = [
        [*split(i), *split(i + j), x] for i, j, x in long(range(10), lambda i, j: j, INCREMENTS)
    ]
    grid = [["Loss year", "Loss quarter", "Paid year", "Paid quarter", "Amount"], *rows]
    assert assert_reads(grid).origins[5] == "2021 Q2"
    yearly = read(grid, repeats="sum", partial="use")
    assert yearly.increments[0, 1] == sum(x for a, _, b, _, x in rows if (a, b) == (2020, 2021))
    assert_reads(grid, repeats="sum", group="quarter")


def test_codes_are_asked_about_before_rows_are_added_up():
    grid = typed(Payment=1.0, Recovery=0.25, Reserve=3.0)
    for options in ({}, {"repeats": "sum"}):
        with pytest.raises(InputError, match="rows=Type: Payment; subtract=Type: Recovery"):
            read(grid, **options)
    assert_reads(grid, rows="Type: Payment")
    assert_reads(grid, 0.75 * CUMULATIVE, rows="Type: Payment", subtract="Type: Recovery")
    assert "'Type'" in said(assert_reads(typed(Indemnity=0.5, Expense=0.5), repeats="sum"))


def test_rows_of_incurred_stand_in_for_the_paid_ones():
    reading = Reading(rows="Type: Paid", amounts="incremental")
    found = read_triangle(typed(Paid=1.0, Incurred=2.0), reading, role="incurred")
    np.testing.assert_allclose(found.cumulative, 2 * CUMULATIVE)


def test_each_class_takes_off_its_own_recoveries_even_if_it_has_none():
    headings, *rows = typed(Payment=1.0, Recovery=0.25)
    motor, home = [[*row, "Motor"] for row in rows], [[*row, "Home"] for row in rows[:55]]
    grid, subtract = [[*headings, "Line"], *motor, *home], "Type: Recovery"
    motor, home = classes_in(grid, Reading(subtract=subtract))
    assert_reads(motor.cells, 0.75 * CUMULATIVE, subtract=subtract)
    assert_reads(home.cells, subtract=subtract)
    with pytest.raises(InputError, match="subtract=Type: Recovery"):
        read(classes_in(grid, Reading())[0].cells)


def test_a_total_to_date_with_no_later_rows_is_carried_on():
    open_claims = [[f"A{row[0]}", *row] for row in long()]
    closed = [[f"B{year}", year, 12.0, 500.0] for year in YEARS]
    grid = [["Claim no", "Origin", "Age", "Paid"], *open_claims, *closed]
    with pytest.raises(InputError, match="amounts=cumulative"):
        read(grid, repeats="sum")
    assert_reads(grid, CUMULATIVE + 500, repeats="sum", amounts="cumulative")


@pytest.fixture
def long_file(tmp_path):
    def written(headings, rows):
        with (tmp_path / "long.csv").open("w", newline="") as file:
            csv.writer(file).writerows([headings, *rows])
        return tmp_path / "long.csv"

    return written


def test_a_very_long_file_is_added_up_as_it_is_read(long_file):
    shares = np.random.default_rng(0).dirichlet(np.ones(400), size=len(ROWS))
    rows = [
        [f"C{at}-{n}", int(origin), int(age), round(amount * share, 6), kind]
        for at, (origin, age, amount) in enumerate(ROWS)
        for n, (share, kind) in enumerate(zip(shares[at], ["PAY", "EXP"] * 200, strict=True))
    ]
    headings, extra = ["Claim no", *HEADINGS, "Code"], ["C1", 2015, 12, 9e9, "RES"]
    options = {"repeats": "sum", "rows": "Code: PAY, EXP"}
    loaded = load_cells(long_file(headings, [*rows, extra]), reading=Reading(**options))
    assert len(loaded.cells) == 112 and "22,001 rows added up without 'Claim no'" in loaded.where
    assert_reads(loaded.cells, **options)
    with pytest.raises(InputError, match="RES"):
        read(loaded.cells, repeats="sum")
    rows[-1][3] = "tbc"
    with pytest.raises(InputError, match="tbc"):
        read(load_cells(long_file(headings, rows), reading=Reading(**options)).cells, **options)


def test_a_very_long_file_of_totals_to_date_is_read_whole(long_file):
    rows = [[f"B{n}", *row] for n in range(900) for row in long() if n % 2 or row[1] == 12]
    options = {"repeats": "sum", "amounts": "cumulative"}
    loaded = load_cells(long_file(["Broker", *HEADINGS], rows), reading=Reading(**options))
    assert_reads(loaded.cells, 450 * (CUMULATIVE + CUMULATIVE[:, :1]), **options)


LATEST = [5000.0, 4800.0, 4000.0, 2000.0]
FACTORS = "factors=2 1.25 1.04"
BY_FACTORS = 4800 * 0.04 + 4000 * 0.3 + 2000 * 1.6


@pytest.mark.parametrize(
    ("column", "options"),
    [
        (["Valuation date", *[date(2024, 12, 31)] * 4], ""),
        (["Age", *AGES[3::-1]], ""),
        (["Premium", *[9000.0] * 4], "valuation=2024-12-31"),
    ],
)
def test_one_diagonal_takes_given_factors_or_a_loss_ratio(column, options):
    grid = list(zip(["Accident year", *YEARS[-4:]], column, ["Paid", *LATEST], strict=True))
    assert glnxl.fit(grid, f"{FACTORS}; {options}").reserve() == approx(BY_FACTORS)
    with pytest.warns(UserWarning, match="No factors time the payments"):
        by_ratio = glnxl.fit(grid, f"method=elr; loss_ratio=60%; {options}", by_origin=[9000.0] * 4)
    assert by_ratio.reserve() == approx(4 * 5400 - sum(LATEST))
    with pytest.raises(glnxl.FitError, match="timing"):
        options = f"method=elr; loss_ratio=60%; discount=3%; {options}"
        glnxl.fit(grid, options, by_origin=[9000.0] * 4).reserve()


def test_one_diagonal_with_no_date_asks_for_it():
    grid = list(zip(["Accident year", *YEARS[-4:]], ["Paid", *LATEST], strict=True))
    with pytest.raises(InputError, match="set valuation"):
        read(grid)
    assert read(grid, valuation="2024-09-30").developments == (9, 21, 33, 45)


@pytest.mark.parametrize("key", ["Policy", "Scheme", "Underwriter"])
def test_numbered_keys_are_neither_origins_nor_codes_of_payments(key):
    rows = [[f"P{n:03}", *row] for n in range(1, 21) for row in long() if n == 1 or row[1] == 12]
    grid, first = [[key, "AY", "Age", "Cumulative paid"], *rows], CUMULATIVE[:, :1]
    assert_reads(grid, CUMULATIVE + 19 * first, repeats="sum")


@pytest.mark.parametrize(
    "shares",
    [
        {"Gross": 1, "Net": 0.8},
        {"Brutto": 1, "Netto": 0.8},
        {"Total": 50} | {f"Branch {n}": 1 for n in range(50)},
        {"Motor BI": 1, "Motor PD": 2, "Motor total": 3, "Fire": 5},
    ],
)
def test_views_of_one_business_are_not_added_up(shares):
    grid = [[*HEADINGS, "Segment"], *typed(**shares)[1:]]
    with pytest.raises(InputError, match="rows=Segment"):
        read(grid, repeats="sum")


@pytest.mark.parametrize("names", ["I II III IV", "3 6 9 12", "Jan-Mar Apr-Jun Jul-Sep Oct-Dec"])
def test_quarters_beside_a_year_are_read_in_any_spelling_or_refused(names):
    def table(names):
        rows = long(range(10), lambda i, j: j + 1.0)
        headings = ["Accident year", "Accident quarter", "Dev quarter", "Paid"]
        return [headings, *([2020.0 + i // 4, names[i % 4], *rest] for i, *rest in rows)]

    assert assert_reads(table(names.split())).periods_per_year == 4
    with pytest.raises(InputError, match="one label"):
        read(table(["Winter", "Spring", "Summer", "Autumn"]), repeats="sum")


def test_classes_in_different_currencies_have_no_total():
    rows = [[*row, *key] for key in (("Motor", "USD"), ("Home", "JPY")) for row in long()]
    found = classes_in([[*HEADINGS, "Line", "Currency"], *rows], Reading())
    assert [each.keys["Currency"] for each in found] == ["USD", "JPY"]


@pytest.mark.parametrize(
    "grid",
    [
        [[100.0 + 10 * at, None] for at in range(13)] + [[150.0, 1.0]],
        [[500.0, 140.0, 130.0, 220.0, 60.0, 3900.0], [None] * 5 + [1300.0]],
    ],
)
def test_steps_that_fit_no_calendar_are_refused(grid):
    with pytest.raises(InputError, match="fits no calendar"):
        read(grid)


def in_lines(**rows):
    return [[*HEADINGS, "Line"], *([*row, line] for line, own in rows.items() for row in own)]


@pytest.mark.parametrize(
    ("fire", "doubt"),
    [
        ([row for row in ROWS if row[0] + row[1] / 12 > 2020], "'Fire' .* the earliest periods"),
        ([row for row in ROWS if row[0] + row[1] / 12 < 2025], "'Fire' .* the latest periods"),
        ([[*row[:2], 2 * row[2]] for row in ROWS], "'Fire' .* equals the sum"),
        ([[*ROWS[0][:2], None], *ROWS[1:]], "no amount add nothing"),
    ],
)
def test_a_class_that_spoils_the_sum_is_named(fire, doubt):
    [warning] = read(in_lines(Motor=ROWS, Home=ROWS, Fire=fire), repeats="sum").source.warnings()
    assert re.search(doubt, warning)


def test_recoveries_to_date_that_stop_are_not_dropped():
    salvage = [[*row[:2], row[2] / 50] for row in long() if row[1] < 30]
    grid = in_lines(Paid=long(), Salvage=salvage)
    with pytest.raises(InputError, match="amounts=cumulative"):
        read(grid, subtract="Line: Salvage")
    expected = CUMULATIVE - np.nan_to_num(CUMULATIVE[:, [0, *[1] * 9]]) / 50
    assert_reads(grid, expected, subtract="Line: Salvage", amounts="cumulative")


def test_totals_to_date_are_not_added_up_over_their_quarters():
    rows = [[*row[:2], row[2] * quarter / 4, quarter] for row in long() for quarter in (1, 2, 3, 4)]
    [whole] = classes_in(grid := [[*HEADINGS, "Quarter"], *rows], Reading())
    for cells in (grid, whole.cells):
        with pytest.raises(InputError, match="periods in 'Quarter'"):
            read(cells, repeats="sum")


def test_numbered_classes_are_no_ages_and_their_premiums_add_up():
    rows = [[*row, f"Segment {n}", 100.0 * n] for n in range(1, 13) for row in long()]
    grid = [["AY", "Months", "Paid", "Segment", "Premium"], *rows]
    assert list(assert_reads(grid, 12 * CUMULATIVE, repeats="sum").premium) == [7800] * 10


def test_a_part_year_is_not_added_up_into_a_whole_one():
    rows = [
        [*row, quarter]
        for row in ROWS
        for quarter in (1.0, 2.0, 3.0, 4.0)
        if quarter < 3 or row[0] + row[1] / 12 < 2025
    ]
    with pytest.raises(InputError, match="only some of the periods"):
        read([[*HEADINGS, "Dev quarter"], *rows], repeats="sum")


def test_stacked_extracts_are_not_added_up():
    rows = [[*row, day] for day in ("2024-12-31", "2025-01-15") for row in ROWS]
    grid = [[*HEADINGS, "Extract date"], *rows]
    with pytest.raises(InputError, match="rows=Extract date: 2025-01-15"):
        read(grid, repeats="sum")
    assert_reads(grid, rows="Extract date: 2025-01-15")


def test_a_lines_premium_counts_once_for_all_its_perils():
    keys = ("Motor", "BI", 100.0), ("Motor", "PD", 100.0), ("Fire", "All risks", 30.0)
    grid = [
        [*HEADINGS, "Line", "Peril", "Premium"],
        *([*row, *key] for key in keys for row in ROWS),
    ]
    triangle = read(grid, repeats="sum")
    assert list(triangle.premium) == [130] * 10 and "count once" in said(triangle)


def test_total_losses_are_a_class_and_no_total():
    grid = in_lines(
        **{"Motor repairs": ROWS, "Motor total loss": [[*r[:2], r[2] / 3] for r in ROWS]}
    )
    assert not any(each.not_added for each in classes_in(grid, Reading()))


def test_a_diagonal_of_increments_is_refused_and_lags_from_1_are_warned_of():
    grid = list(
        zip(["AY", *YEARS[-4:]], ["Lag", 4.0, 3.0, 2.0, 1.0], ["Paid", *LATEST], strict=True)
    )
    assert "stand at 2024-12-31" in read(grid).source.warnings()[0]
    with pytest.raises(InputError, match="not its total to date"):
        read([("AY", "Lag", "Incremental paid"), *grid[1:]])
