"""Finding triangles in a workbook: their numbers, their labels, and our own reports."""

import csv
import io
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from glnxl.cli import app
from glnxl.errors import InputError
from tests.triangle.books import across, block, down, past, reserve, square
from tests.workbook.files.books import write_xlsx

LEDGER = Path(__file__).parents[1] / "data" / "ledger"
MOTOR, FIRE, MARINE = square(1), square(2, 50_000), square(3, 7000)
SQUARES = "future=ignored; amounts=cumulative"


def rows(command, path, *flags, options=""):
    arguments = [command, str(path), "--csv", "--options", f"model=mack; {options}", *flags]
    done = CliRunner().invoke(app, arguments, catch_exceptions=False)
    return list(csv.DictReader(io.StringIO(done.stdout)))


def total(*arguments, **named):
    return pytest.approx(float(rows(*arguments, **named)[-1]["Reserve"]))


def listing(path, options=""):
    with pytest.raises(InputError, match="holds") as raised:
        rows("forecast", path, options=options)
    return str(raised.value)


@pytest.mark.parametrize("command", ["forecast", "portfolio"])
@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("renumbered", "future=ignored", 11459.18612137303),
        ("spacer_row", SQUARES, 140991.759668874),
    ],
)
def test_the_second_triangle_stays_the_paid_one(command, name, options, expected):
    path = LEDGER / f"{name}.xlsx"
    assert total(command, path, "--triangle", "2", options=options) == expected
    assert listing(path) == listing(path, options) and "2  Paid" in listing(path)


def test_working_triangles_are_listed_and_left_out():
    _, residuals, resample, whole = rows("portfolio", LEDGER / "working_triangles.xlsx")
    assert float(whole["Reserve"]) == pytest.approx(141424.89170014026)
    assert all(each["Remarks"].startswith("Left out") for each in (residuals, resample))


@pytest.mark.parametrize("command", ["forecast", "portfolio"])
def test_a_table_that_only_an_option_shows_comes_after_the_list(command, tmp_path):
    sheets = {
        "Marine": MARINE.cumsum(axis=1).tolist(),
        "Motor": block(MOTOR.cumsum(axis=1)),
        "Fire": block(FIRE.cumsum(axis=1)),
    }
    path = write_xlsx(tmp_path / "book.xlsx", sheets)
    assert listing(path) == listing(path, SQUARES)
    for pick, book in {"1": MOTOR, "2": FIRE, "3": MARINE, "marine": MARINE}.items():
        assert total(command, path, "--triangle", pick, options=SQUARES) == reserve(book)


def test_the_classes_of_a_long_table_keep_their_numbers_beside_such_a_table(tmp_path):
    table = [["Class", "Origin", "Age", "Paid"]] + [
        [name, 2015 + origin, 12 * (age + 1), book[origin, : age + 1].sum()]
        for name, book in (("Motor", MOTOR), ("Fire", FIRE))
        for origin in range(8)
        for age in range(8 - origin)
    ]
    path = write_xlsx(tmp_path / "book.xlsx", {"Other": MARINE.tolist(), "Claims": table})
    for command in ("forecast", "portfolio"):
        assert total(command, path, "--triangle", "2", options=SQUARES) == reserve(FIRE)


@pytest.mark.parametrize(("under", "beside"), [(1, 0), (2, 0), (0, 1), (1, 1)])
@pytest.mark.parametrize("arrange", [across, down, lambda *pair: across(*pair, gap=0)])
def test_a_spacer_does_not_cut_off_labels_or_titles(under, beside, arrange, tmp_path):
    motor, fire = (
        block(book.cumsum(axis=1), title, rows=under, columns=beside)
        for book, title in ((MOTOR, "Motor"), (FIRE, "Fire"))
    )
    path = write_xlsx(tmp_path / "book.xlsx", {"Paid": arrange(motor, fire)})
    assert total("forecast", path, "--triangle", "fire", options=SQUARES) == reserve(FIRE)
    assert total("portfolio", path, options=SQUARES) == reserve(MOTOR) + reserve(FIRE)


def test_one_cell_stands_for_its_block_with_the_labels_beyond_a_spacer():
    path = LEDGER / "spacer_row.xlsx"
    assert total("forecast", path, "--range", "V9", options=SQUARES) == 140991.759668874


@pytest.mark.parametrize("is_row", [True, False])
def test_an_empty_line_among_the_amounts_does_not_make_two_triangles(is_row, tmp_path):
    def parted(cells):
        if is_row:
            return [*cells[:6], [None] * 9, *cells[6:]]
        return [[*row[:5], None, *row[5:]] for row in cells]

    motor, fire = parted(block(past(MOTOR), "Motor")), parted(block(past(FIRE), "Fire"))
    path = write_xlsx(tmp_path / "book.xlsx", {"Paid": across(motor, fire, gap=2)})
    assert total("portfolio", path) == reserve(MOTOR) + reserve(FIRE)


def test_stray_numbers_do_not_hide_a_title(tmp_path):
    jotted = [["Fire", *[None] * 7, 9.8], [None, None, 64_450], [], *block(past(FIRE))]
    cells = down(block(past(MOTOR), "Motor"), jotted)
    path = write_xlsx(tmp_path / "book.xlsx", {"Paid": cells})
    assert total("forecast", path, "--triangle", "fire") == reserve(FIRE)


def test_a_report_stands_for_its_triangle_beside_the_users_own_sheets(tmp_path):
    source, report = (
        write_xlsx(tmp_path / "in.xlsx", {"A": block(past(MOTOR))}),
        tmp_path / "r.xlsx",
    )
    CliRunner().invoke(app, ["report", str(source), "-o", str(report)], catch_exceptions=False)
    assert total("forecast", report) == reserve(MOTOR)
    assert [each["Sheet"] for each in rows("portfolio", report)] == ["Triangle", "Total"]
    book = openpyxl.load_workbook(report, data_only=True)
    sheet = book.create_sheet("Fire")
    for row in block(past(FIRE)):
        sheet.append(row)
    book.save(report)
    assert total("portfolio", report) == reserve(MOTOR) + reserve(FIRE)


def test_the_report_of_a_close_brings_its_incurred_claims_and_premium(tmp_path):
    path, options = tmp_path / "close.xlsx", "method=bf; loss_ratio=70%; basis=both"
    CliRunner().invoke(app, ["demo", "--close", "-o", str(path)], catch_exceptions=False)
    named = "--range", "gln_claims", "--incurred", "gln_incurred", "--by-origin", "gln_premium"
    expected = float(rows("forecast", path, *named, options=options)[-1]["Reserve"])
    assert total("portfolio", path, options=options) == expected
    with pytest.raises(InputError, match="No triangle"):
        rows("portfolio", path, "--sheet", "Summary")
