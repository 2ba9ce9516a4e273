"""A class's row is what its triangle, its table by origin and its incurred give alone."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

from glnxl import examples, udfs
from glnxl.api.classes import portfolio
from glnxl.cli import app

SIZE, FIRST = 8, 2017
YEARS = [float(FIRST + i) for i in range(SIZE)]
CALIBRATED = "model=calibrated; draws=1000"
CHOICES = {
    "Loss ratio": {2023.0: 0.75, 2024.0: 0.8},
    "Method": {2022.0: "chainladder", 2023.0: "BF", 2024.0: "bf"},
    "Basis": {2022.0: "incurred", 2023.0: "both"},
    "Ultimate": dict.fromkeys(YEARS[:4], 1500.0),
}


class Book:
    """Cumulative paid and incurred, and columns by origin."""

    def __init__(self, seed, **columns):
        random = np.random.default_rng(seed)
        pattern = 0.65 ** np.arange(SIZE)
        self.paid = (400 * pattern * random.lognormal(0, 0.2, (SIZE, SIZE))).cumsum(axis=1)
        self.incurred = self.paid + 700 * pattern * random.lognormal(0, 0.2, (SIZE, SIZE))
        premium = dict(zip(YEARS, random.uniform(1400, 1900, SIZE).round().tolist(), strict=True))
        self.columns = {"Premium": premium} | columns

    def block(self, amounts):
        rows = [
            [year, *(x if i + j < SIZE and x == x else None for j, x in enumerate(row))]
            for i, (year, row) in enumerate(zip(YEARS, amounts.tolist(), strict=True))
        ]
        return [["Origin", *(12.0 * age for age in range(1, SIZE + 1))], *rows]

    def rows(self, *, once=False):
        """With `once`, a value by origin stands on the origin's first row only."""
        (_, *ages), *paid = self.block(self.paid)
        incurred = self.block(self.incurred)[1:]
        return [
            [year, age, paid[i][j + 1], incurred[i][j + 1]]
            + [None if once and j else each.get(year) for each in self.columns.values()]
            for i, year in enumerate(YEARS)
            for j, age in enumerate(ages[: SIZE - i])
        ]

    def alone(self, options, *, inputs=True):
        table = [["Origin", *self.columns]]
        table += [[year, *(each.get(year) for each in self.columns.values())] for year in YEARS]
        others = (table, self.block(self.incurred)) if inputs else ()
        return figures(udfs.GLN_FORECAST(self.block(self.paid), None, None, options, *others))


def long_table(books, key="Class", **how):
    header = ["Origin", "Development", "Paid", "Incurred", *books[0].columns, key]
    named = zip(("Motor", "Fire"), books, strict=False)
    return [header, *([*row, name] for name, book in named for row in book.rows(**how))]


def row_of(table, name):
    return next(dict(zip(table[0], row, strict=True)) for row in table if row[0] == name)


def figures(table, name="Total"):
    """To ten digits, since sums in another order differ in the last."""
    row = row_of(table, name)
    return [float(f"{row[title]:.10g}") for title in ("Reserve", "SE", "99.5%")]


def reserved(cells, options=""):
    return udfs.GLN_PORTFOLIO(cells, None, None, f"column=Paid; {options}")


@pytest.mark.parametrize("once", [False, True])
@pytest.mark.parametrize("columns", [{}, CHOICES])
@pytest.mark.parametrize(
    "options",
    [
        "",
        CALIBRATED,
        f"{CALIBRATED}; horizon=1; discount=3%",
        f"{CALIBRATED}; valuation=2023-12-31",
        "model=mack; method=capecod; basis=both; tail=1.02",
    ],
)
def test_a_class_gives_what_it_gives_alone(options, columns, once):
    books = Book(1, **columns), Book(2, **columns)
    table = reserved(long_table(books, once=once), options)
    for name, book in zip(("Motor", "Fire"), books, strict=True):
        assert figures(table, name) == pytest.approx(book.alone(options))


def test_columns_that_are_mostly_filled_are_not_taken_for_the_amounts():
    books = [Book(seed, Ultimate=CHOICES["Ultimate"]) for seed in (1, 2)]
    header, *rows = (row[:3] + row[4:] for row in long_table(books))
    header[2] = "Amount"
    table = udfs.GLN_PORTFOLIO([header, *rows])
    assert figures(table, "Motor") == books[0].alone("")
    assert "selected ultimate of '2017'" in row_of(table, "Motor")["Remarks"]


@pytest.mark.parametrize("options", [CALIBRATED, "method=bf; loss_ratio=70%"])
def test_an_origin_with_premium_and_no_payment(options):
    book = Book(1)
    book.paid[-1] = book.incurred[-1] = np.nan
    found = figures(reserved(long_table([book, Book(2)]), options), "Motor")
    book.paid[-1] = book.incurred[-1] = 0
    assert found == pytest.approx(book.alone(options))


def test_a_method_that_differs_by_class_names_no_class():
    books = [Book(seed, Method=dict.fromkeys(YEARS, way)) for seed, way in ((1, "cl"), (2, "cc"))]
    table = reserved(long_table(books, key="Book"))
    assert table[0][:2] == ["Book", "Latest"]
    assert figures(table, "Fire") == books[1].alone("")


@pytest.mark.parametrize(
    ("heading", "cell", "options", "is_refused"),
    [
        ("Ultimate", 1.0, "", True),
        ("Method", "elr", "", True),
        ("Premium", 1.0, CALIBRATED, True),
        ("Incurred", "ask Jo", CALIBRATED, True),
        ("Premium", 1.0, "", False),
        ("Loss ratio", 0.1, "", False),
        ("Incurred", "ask Jo", "", False),
    ],
)
def test_a_fault_stops_only_a_class_that_needs_the_column(heading, cell, options, is_refused):
    value = {"Ultimate": 1500.0, "Method": "cl", "Loss ratio": 0.7}.get(heading)
    columns = {heading: {2017.0: value}} if value else {}
    books = Book(1, **columns), Book(2, **columns)
    cells = long_table(books)
    cells[2][cells[0].index(heading)] = cell
    table = reserved(cells, options)
    assert figures(table, "Fire") == books[1].alone(options)
    if is_refused:
        assert row_of(table, "Motor")["Status"] == "Error"
        assert heading.lower() in row_of(table, "Motor")["Remarks"].lower()
        assert "2017" in row_of(table, "Motor")["Remarks"]
    else:
        assert figures(table, "Motor") == books[0].alone(options, inputs=False)


def test_a_basis_of_another_kind_is_said_not_to_be_used():
    books = [Book(seed, Basis=dict.fromkeys(YEARS, "Gross")) for seed in (1, 2)]
    table = reserved(long_table(books))
    assert figures(table, "Motor") == books[0].alone("", inputs=False)
    assert "Basis is not used" in row_of(table, "Motor")["Remarks"]


def test_exposure_is_used_where_it_counts():
    books = [Book(seed, Exposure={year: year - 2000 for year in YEARS}) for seed in (1, 2)]
    table = reserved(long_table(books), "predictor=a")
    assert figures(table, "Motor") == books[0].alone("predictor=a")
    assert "Exposure is not used" in row_of(reserved(long_table(books)), "Motor")["Remarks"]


def test_the_premiums_of_lines_that_are_added_up_are_added_too(tmp_path):
    first, second, both = Book(1), Book(2), Book(1)
    both.paid, both.incurred = first.paid + second.paid, first.incurred + second.incurred
    premiums = first.columns["Premium"], second.columns["Premium"]
    both.columns["Premium"] = {year: premiums[0][year] + premiums[1][year] for year in YEARS}
    header, *rows = long_table([first, second])
    path = saved(tmp_path, [[*header, "Company"], *([*row, "Acme"] for row in rows)])
    found, _ = run("portfolio", path, "--key", "Company", options=f"{CALIBRATED}; repeats=sum")
    assert found == pytest.approx(both.alone(CALIBRATED)[0])


@pytest.mark.parametrize(
    ("heading", "values", "words"),
    [
        ("Loss ratio", (0.9, None), "only some of the rows"),
        ("Ultimate", (1500.0, 1500.0), "of a part or of their sum"),
        ("Premium", (1500.0, None), "2024 has none"),
    ],
)
def test_one_parts_input_is_not_taken_for_a_sums(tmp_path, heading, values, words):
    books = [Book(1), Book(2)]
    for book, value in zip(books, values, strict=True):
        book.columns[heading] = book.columns.get(heading, {}) | {2024.0: value}
    header, *rows = long_table(books)
    path = saved(tmp_path, [[*header, "Company"], *([*row, "Acme"] for row in rows)])
    options = "repeats=sum; method=bf; loss_ratio=70%"
    done = CliRunner().invoke(
        app, ["portfolio", str(path), "--key", "Company", "--options", options]
    )
    assert done.exit_code
    assert words in " ".join(done.output.split())


def test_a_choice_under_another_heading_is_named_as_not_used():
    books = [Book(seed, **{"Reserving method": {2024.0: "bf"}}) for seed in (1, 2)]
    assert "Not used: 'Reserving method'" in row_of(reserved(long_table(books)), "Motor")["Remarks"]
    table = [["Origin", "Premium", "Reserving method"], *([year, 1.0, "bf"] for year in YEARS)]
    assert "not used: 'Reserving method'" in str(
        udfs.GLN_CHECK(books[0].block(books[0].paid), None, table)
    )


def test_a_table_of_selections_apart_from_the_blocks_is_named():
    motor, fire = Book(1), Book(2)
    table = [["Origin", "Method"], *([year, "bf"] for year in YEARS)]
    rows = [["Motor"], *motor.block(motor.paid), [], *table, [], ["Fire"], *fire.block(fire.paid)]
    remarks = row_of(udfs.GLN_PORTFOLIO(rows), "Motor")["Remarks"]
    assert "apart from the triangle: Method" in remarks


def test_a_listings_selections_are_named_as_not_used():
    header, *rows = examples.cells("motor_payments")
    listing = [[*header, "Line", "Options"], *([*row, "Motor", "tail=1.1"] for row in rows)]
    table = udfs.GLN_PORTFOLIO(listing, None, None, "valuation=2025-12-31")
    assert "Not used: 'Options'" in row_of(table, "Motor")["Remarks"]


def test_a_class_with_no_range_keeps_its_reserve():
    books, own = [Book(1), Book(2)], "method=chainladder; diagonals=2"
    table = udfs.GLN_PORTFOLIO(long_table(books), 0.25, None, None, [["Fire", own]])
    motor, fire, total = (row_of(table, name) for name in ("Motor", "Fire", "Total"))
    assert fire["Reserve"] == udfs.GLN_RESERVE(books[1].block(books[1].paid), None, own)
    assert fire["SE"].code == "#NUM!"
    assert total["Reserve"] == pytest.approx(motor["Reserve"] + fire["Reserve"])
    assert total["99.5%"] == pytest.approx(motor["99.5%"] + fire["Reserve"], rel=0.01)
    assert "'Fire' as certain" in total["Remarks"]


def test_classes_that_their_options_put_at_different_dates_are_warned_of():
    own = [["Fire", "valuation=2023-12-31"]]
    table = udfs.GLN_PORTFOLIO(long_table([Book(1), Book(2)]), None, None, None, own)
    assert "2023-12-31, 2024-12-31" in row_of(table, "Total")["Remarks"]


def test_blocks_of_paid_and_incurred():
    book, other = Book(1), Book(2)
    beside = [
        ["Premium", "Method"],
        *([premium, "bf"] for premium in other.columns["Premium"].values()),
    ]
    fire = [row + more for row, more in zip(other.block(other.paid), beside, strict=True)]
    blocks = {
        "Motor paid": book.block(book.paid),
        "Motor incurred": book.block(book.incurred),
        "Fire paid": fire,
    }
    cells = [row for title, block in blocks.items() for row in ([title], *block, [], [])]
    table = udfs.GLN_PORTFOLIO(cells, None, None, CALIBRATED)
    book.columns = {"Premium": {}}
    assert figures(table, "Motor paid") == book.alone(CALIBRATED)
    assert figures(table, "Fire paid") == other.alone(CALIBRATED, inputs=False)
    assert "beside the triangle: Method, Premium" in row_of(table, "Fire paid")["Remarks"]
    assert "'Method'" in str(udfs.GLN_CHECK(fire))


def test_a_dict_of_long_tables():
    book = Book(1, **CHOICES)
    header, *rows = (row[:-1] for row in long_table([book]))
    table = portfolio({"Motor": pd.DataFrame(rows, columns=header)}, options=CALIBRATED)
    assert table.loc["Motor", "Reserve"] == pytest.approx(book.alone(CALIBRATED)[0])


def saved(folder, cells):
    with (folder / "book.csv").open("w", newline="") as file:
        csv.writer(file).writerows(cells)
    return folder / "book.csv"


def run(*arguments, options):
    """The total reserve, and what is said on standard error."""
    flags = [*map(str, arguments), "--options", options, "--csv"]
    result = CliRunner().invoke(app, flags, catch_exceptions=False)
    return float(list(csv.DictReader(io.StringIO(result.stdout)))[-1]["Reserve"]), result.stderr


def test_one_class_from_the_command_line_says_what_it_leaves(tmp_path):
    books = Book(1, **CHOICES), Book(2, **CHOICES)
    command = "forecast", saved(tmp_path, long_table(books)), "--triangle", "Fire"
    found, said = run(*command, options=CALIBRATED)
    assert found == pytest.approx(books[1].alone(CALIBRATED, inputs=False)[0])
    assert "Not used: Incurred" in said
    assert "Not used: Premium, Loss ratio, Method, Basis, Ultimate" in said
    _, said = run(*command, "--by-origin", "Premium", options=CALIBRATED)
    assert "Not used: Loss ratio, Method" in said
    flags = "--by-origin", "Loss ratio", "--incurred", "Incurred"
    found, said = run(*command, *flags, options=CALIBRATED)
    assert found == pytest.approx(books[1].alone(CALIBRATED)[0])
    assert "Not used:" not in said
