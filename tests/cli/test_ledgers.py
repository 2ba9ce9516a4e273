"""Made-up ledgers from the command line. Their reserves come from a plain numpy chain-ladder."""

import csv
import json
import re
from pathlib import Path

import pytest
from pytest import approx
from typer.testing import CliRunner

from glnxl.cli import app
from glnxl.errors import InputError
from tests.triangle.sheets import CUMULATIVE, INCREMENTS, body, framed, long
from tests.workbook.files.books import write_csv, write_xlsx

FOLDER = Path(__file__).parents[1] / "data" / "ledger"
CASES = json.loads((FOLDER / "expected.json").read_text())


def run(command, file, options, *flags):
    return CliRunner().invoke(
        app, [command, str(FOLDER / file), "--csv", "--options", options, *flags]
    )


def total(done):
    assert done.exit_code == 0, done.exception
    *_, last = csv.DictReader(done.stdout.splitlines())
    return float(last["Reserve"])


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['options']}")
def test_each_ledger_gives_its_reserve_or_its_question(case):
    flags = case.get("flags", []) + (["--sheet", case["sheet"]] if "sheet" in case else [])
    done = run(case["command"], case["file"], case["options"], *flags)
    if "message" in case:
        assert isinstance(done.exception, InputError)
        assert re.search(case["message"], str(done.exception))
    else:
        assert total(done) == approx(case["total_reserve"], rel=1e-9)


@pytest.mark.parametrize(
    ("file", "reserve"),
    [("coded_types.csv", 55209.37039530393), ("recoveries.csv", 62128.15529431841)],
)
def test_the_example_in_a_question_gives_the_right_reserve(file, reserve):
    options = "model=mack; valuation=2024-12-31"
    advice = str(run("forecast", file, options).exception).partition("For example: ")[2]
    assert total(run("forecast", file, f"{options}; {advice.rstrip('.')}")) == approx(reserve)


def test_the_file_again_stands_for_its_own_incurred():
    file, options = "listing_incurred.csv", "model=mack; valuation=2024-12-31; basis=incurred"
    assert total(run("forecast", file, options, "--incurred", str(FOLDER / file))) == approx(
        67841.7104
    )
    assert total(run("portfolio", file, options)) == approx(67841.7104)


def test_a_report_of_a_listing_stands_for_its_paid_and_its_incurred(tmp_path):
    report, options = tmp_path / "report.xlsx", "model=mack; valuation=2024-12-31; basis=incurred"
    listing = str(FOLDER / "listing_incurred.csv")
    flags = "--incurred", "Incurred", "--options", options, "-o", str(report)
    assert CliRunner().invoke(app, ["report", listing, *flags]).exit_code == 0
    assert total(run("forecast", report, options, "--incurred", str(report))) == approx(67841.7104)


def test_a_column_beside_a_long_table_follows_its_rows(tmp_path):
    rows = [[*row, 2 * row[2], line] for line in ("Motor", "Home") for row in long()]
    path = write_csv(tmp_path / "long.csv", [["AY", "Age", "Paid", "Incurred", "Line"], *rows])
    options, flags = "basis=incurred; column=Paid", ("--incurred", "Incurred")
    reserve = 2 * 18_680_855.61 + 34_358_090  # Taylor and Ashe's reserve, and what they have paid
    assert total(run("forecast", path, f"{options}; rows=Line: Home", *flags)) == approx(reserve)
    assert total(run("forecast", path, f"{options}; repeats=sum", *flags)) == approx(2 * reserve)


def test_a_number_that_differs_between_the_sheet_and_the_file_is_asked_about(tmp_path):
    pairs = [
        [["Paid"], *framed(body(n * CUMULATIVE)), [], ["Incurred"], *framed(body(3 * CUMULATIVE))]
        for n in (1, 2)
    ]
    path = write_xlsx(tmp_path / "two.xlsx", dict(zip(("Motor", "Fire"), pairs, strict=True)))
    done = run("forecast", path, "", "--sheet", "Fire", "--triangle", "1", "--incurred", "2")
    assert "on this sheet" in str(done.exception)


@pytest.mark.parametrize("is_row", [True, False])
def test_a_spacer_after_the_first_origin_or_age_cuts_nothing_off(tmp_path, is_row):
    block = framed()
    spaced = [*block[:2], [], *block[2:]] if is_row else [[*r[:2], None, *r[2:]] for r in block]
    sheet = [["Motor"], *spaced, [], [], ["Fire"], *framed(body(CUMULATIVE / 3))]
    path = write_xlsx(tmp_path / "two.xlsx", {"Both": sheet})
    assert total(run("forecast", path, "model=mack", "--triangle", "1")) == approx(18_680_855.61)


def test_a_file_that_is_named_as_case_reserves_is_not_added_up(tmp_path):
    path = write_csv(tmp_path / "case_reserve_triangle.csv", framed(body(INCREMENTS)))
    assert "balances" in str(run("forecast", path, "").exception)


def test_classes_in_different_units_are_warned_of(tmp_path):
    titles = {"Motor": "Paid, GBP", "Fire": "Paid, GBP 000"}
    sheets = {
        name: [[title], *framed(body(CUMULATIVE / len(name)))] for name, title in titles.items()
    }
    done = run("portfolio", write_xlsx(tmp_path / "two.xlsx", sheets), "model=mack")
    assert "It is in GBP thousands" in done.stdout


def test_one_diagonal_gives_its_own_incurred(tmp_path):
    rows = [[2022.0, 36.0, 90.0, 100.0], [2023.0, 24.0, 60.0, 100.0], [2024.0, 12.0, 30.0, 100.0]]
    path = write_csv(tmp_path / "latest.csv", [["AY", "Age", "Paid", "Incurred"], *rows])
    options = "column=Paid; basis=incurred; factors=2 1.5; incurred_factors=1.2 1.1"
    assert total(run("forecast", path, options, "--incurred", "Incurred")) == approx(342 - 180)
