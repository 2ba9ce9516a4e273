import csv
import sys

import openpyxl
import pytest
from pytest import approx

from glnxl import examples
from glnxl.cli import main
from tests.workbook.report.books import chain_ladder, cut_back, in_sight, row_of


@pytest.fixture
def glnxl(tmp_path, monkeypatch, capsys):
    """Runs a command in a folder that holds raa.csv. Gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("GLNXL_TEMPLATES", raising=False)
    for settings in ("APPDATA", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(settings, str(tmp_path / "settings"))
    with (tmp_path / "raa.csv").open("w", newline="") as file:
        csv.writer(file).writerows(examples.cells("raa"))

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["glnxl", *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return run


def test_demo_reports_on_the_papers_triangle(glnxl):
    assert glnxl("demo")[:2] == (0, "Wrote glnxl-demo.xlsx.\n")
    assert row_of(in_sight("glnxl-demo.xlsx")["Forecast"], "Total")[1] == approx(1_656_585.594)


def test_the_demo_of_a_close_has_selections_on_paid_and_incurred(glnxl):
    assert glnxl("demo", "--close")[0] == 0
    totals = row_of(in_sight("glnxl-demo.xlsx")["Ultimates"], "Total")
    assert totals[:3] == [330_627, 449_626, 732_144]  # the sums of Friedland's columns


def test_warnings_are_printed(glnxl):
    _, _, errors = glnxl("demo", "--options", "predictor=apc; trend=last")
    assert errors.startswith("Warning: ")
    assert "quantile" in errors


@pytest.mark.parametrize("prior", ["old.csv", "old-report.xlsx"])
def test_prior_is_the_last_triangle_or_the_last_report(glnxl, tmp_path, prior):
    then = cut_back(examples.cells("raa"))
    with (tmp_path / "old.csv").open("w", newline="") as file:
        csv.writer(file).writerows(then)
    options = ["--options", "model=mack"]
    glnxl("report", "old.csv", "--only", "summary", *options)
    signed = (tmp_path / "old-report.xlsx").read_bytes()
    again = ["report", "raa.csv", "--only", "change", "--prior", prior]
    assert glnxl(*again, *(options if prior == "old.csv" else ()))[0] == 0
    latest, ultimate = chain_ladder(then)
    opening, *_, closing = row_of(in_sight("raa-report.xlsx")["Change"], "Total")
    assert [opening, closing] == approx([(ultimate - latest).sum(), 52_135.228])
    assert glnxl(*again, "-o", prior)[0] == 2
    assert (tmp_path / "old-report.xlsx").read_bytes() == signed


def test_report_takes_the_committees_inputs(glnxl):
    status, _, _ = glnxl(
        *("report", "raa.csv", "--options", "model=odp", "--title", "Facultative"),
        *("--booked", "52135.228", "--confidence", "50%", "--quantiles", "0.5, 99%"),
        *("--scenario", "tail=1.1", "--scenario", "model=mack"),
    )
    book = in_sight("raa-report.xlsx")
    assert (status, book["Summary"][1]) == (0, ["Facultative"])
    assert row_of(book["Summary"], "Its confidence level") == approx([0.5])
    assert row_of(book["Summary"], "Reserve with risk adjustment") == approx([52_135.228])
    assert row_of(book["Forecast"], "Origin")[-3:] == ["SE/Reserve", "50%", "99%"]
    assert row_of(book["What-if"], "model=mack")[3] == approx(26_909.011)


def test_a_live_report_holds_formulas_with_their_results(glnxl):
    glnxl("report", "raa.csv", "--live", "-o", "live.xlsx", "--options", "model=odp")
    assert "GLN_RESERVE(" in openpyxl.load_workbook("live.xlsx")["Summary"]["A6"].value
    assert row_of(in_sight("live.xlsx")["Forecast"], "Total")[1] == approx(52_135.228)


def test_what_could_not_be_computed_is_told(glnxl):
    _, output, errors = glnxl("report", "raa.csv", "--options", "nonpositive=error")
    assert "raa-report.xlsx" in output
    assert errors.count("1982, development 7") == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["absent.csv"], "absent.csv"),
        (["raa.csv", "--options", "modle=odp"], "model"),
        (["raa.csv", "-o", "out.csv"], ".xlsx"),
        (["raa.csv", "-o", "absent/out.xlsx"], "Cannot write"),
        (["raa.csv", "--confidence", "75"], "--confidence"),
        (["raa.csv", "--quantiles", " "], "--quantiles"),
        (["raa.csv", "--booked", "nan"], "booked"),
        (["raa.csv", "--scenario", "tial=1.1"], "tail"),
        (["raa.csv", "--templates", "absent"], "no file or folder"),
    ],
)
def test_bad_input_gets_one_message_and_leaves_no_file(glnxl, tmp_path, arguments, words):
    status, output, errors = glnxl("report", *arguments)
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert words in errors
    assert [path.name for path in tmp_path.iterdir()] == ["raa.csv"]


def test_the_input_is_never_overwritten(glnxl, tmp_path):
    book = openpyxl.Workbook()
    for row in examples.cells("raa"):
        book.active.append(row)
    book.save("raa.xlsx")
    before = (tmp_path / "raa.xlsx").read_bytes()
    assert glnxl("report", "raa.xlsx", "-o", "raa.xlsx")[0] == 2
    assert (tmp_path / "raa.xlsx").read_bytes() == before


def test_the_copy_that_templates_makes_is_used_and_never_replaced(glnxl, tmp_path):
    assert glnxl("templates")[0] == 0
    copy = tmp_path / "settings" / "glnxl" / "templates" / "report.xlsx"
    book = openpyxl.load_workbook(copy)
    book["Summary"]["A1"] = "Our reserve"
    book.save(copy)
    assert glnxl("templates")[0] == 2
    glnxl("report", "raa.csv", "--only", "summary")
    book = in_sight("raa-report.xlsx")
    assert list(book) == ["Summary", "Assumptions", "Triangle"]
    assert book["Summary"][0] == ["Our reserve"]


def test_a_last_close_that_cannot_be_compared_is_a_failure(glnxl, tmp_path):
    header, *rows = cut_back(examples.cells("raa"))
    with (tmp_path / "other.csv").open("w", newline="") as file:
        csv.writer(file).writerows([header, *([row[0] - 50, *row[1:]] for row in rows)])
    status, _, errors = glnxl("report", "raa.csv", "--only", "change", "--prior", "other.csv")
    assert status == 1
    assert "same labels" in errors
    assert (tmp_path / "raa-report.xlsx").exists()
