"""Next period's report from this one's. Reserves are checked against a chain-ladder by hand."""

import openpyxl
import pytest
from pytest import approx

from glnxl import examples
from glnxl.errors import InputError
from glnxl.udfs import GLN_RESERVE
from glnxl.workbook.files.sources import Source
from glnxl.workbook.prior import Prior, prior_from_file, prior_from_names
from glnxl.workbook.report import Inputs
from tests import monthly_books
from tests.analysis.test_change import at_ages
from tests.workbook.report.books import (
    RELEASED,
    chain_ladder,
    cut_back,
    in_sight,
    row_of,
    stored,
    text_of,
    under,
    write,
)

HEADER, *ROWS = examples.cells("taylor_ashe")
NOW = [HEADER, *([2000 + row[0], *row[1:]] for row in ROWS)]
THEN = cut_back(NOW)
SHEETS = ["summary", "change", "whatif"]


def typed_ultimates(**ultimates):
    return [
        ["Origin", "Ultimate"],
        *([row[0], ultimates.get(f"y{row[0]:.0f}")] for row in THEN[1:]),
    ]


def rolled(tmp_path, then=THEN, now=NOW, today=None, **how):
    write(then, tmp_path / "old.xlsx", sheets=SHEETS, **how)
    prior = prior_from_file(Source(tmp_path / "old.xlsx"))
    report = write(now, tmp_path / "new.xlsx", sheets=SHEETS, prior=prior, **(today or {}))
    assert not [
        problem for problem in report.problems if "Change" in problem or "What-if" in problem
    ]
    return in_sight(tmp_path / "new.xlsx"), " ".join(report.warnings)


def reserve_of(cells, typed=(), **ultimates):
    latest, ultimate = chain_ladder(cells, typed)
    for year, amount in ultimates.items():
        ultimate[int(year[1:]) - 2001] = amount
    return (ultimate - latest).sum()


def test_assumptions_inputs_scenarios_and_selections_are_carried_over(tmp_path):
    inputs = Inputs([0.6], 0.8, booked=1e7, scenarios=["discount=1%", "exposure=1 1 1 1 1 1 1 1 1"])
    how = {"options": "factors=- 2", "by_origin": typed_ultimates(y2008=7e6), "inputs": inputs}
    book, warnings = rolled(tmp_path, **how, live=True)
    opening, *_, closing = under(book["Change"], "Origin", "Opening")["Total"]
    assert opening == approx(reserve_of(THEN, [None, 2], y2008=7e6))
    assert closing == approx(reserve_of(NOW, [None, 2], y2008=7e6))
    assert [
        row_of(book["Assumptions"], label)[0] for label in ("Quantile", "Confidence level")
    ] == [0.6, 0.8]
    assert row_of(book["Summary"], "Booked reserve") == ["not given"]
    assert [row[0] for row in book["What-if"] if len(row) == 7] == ["discount=1%"]
    for words in ("typed ultimate of 2008", "selected factors", "new origin 2010"):
        assert words in warnings
        assert words in text_of(book["Summary"])


def test_actual_is_the_latest_diagonal_and_expected_the_last_closes_forecast(tmp_path):
    book, _ = rolled(tmp_path, options="model=mack")
    first = sum(row[1] for row in THEN[1:-1])
    factor = 1 + sum(row[2] for row in THEN[1:-1]) / first
    expected, actual, _ = under(book["Change"], "Origin", "Expected")[2009]
    assert (expected, actual) == (approx(NOW[9][1] * (factor - 1)), NOW[9][2])


def test_todays_options_replace_the_old_and_show_under_assumptions(tmp_path):
    book, _ = rolled(tmp_path, options="factors=- 2", today={"options": "factors=- 1.8"})
    steps = under(book["Change"], "Origin", "Opening")["Total"]
    assert steps[0] == approx(reserve_of(THEN, [None, 2]))
    assert steps[-1] == approx(reserve_of(NOW, [None, 1.8]))
    assert steps[5] < 0


def test_todays_selections_do_not_reach_back_into_a_report_that_had_none(tmp_path):
    by_origin = [*typed_ultimates(y2008=7e6), [2010.0, None]]
    book, _ = rolled(tmp_path, options="model=odp", today={"by_origin": by_origin})
    assert under(book["Change"], "Origin", "Opening")["Total"][0] == approx(reserve_of(THEN))


def test_the_old_valuation_date_does_not_cut_the_new_data(tmp_path):
    book, warnings = rolled(tmp_path, then=NOW, options="model=odp; valuation=2009")
    opening, *_, closing = under(book["Change"], "Origin", "Opening")["Total"]
    assert [opening, closing] == approx([reserve_of(THEN), reserve_of(NOW)])
    assert "valuation date was not carried over" in warnings


def test_an_ultimate_that_payments_have_overtaken_is_dropped(tmp_path):
    book, warnings = rolled(tmp_path, options="model=odp", by_origin=typed_ultimates(y2009=1e6))
    assert row_of(book["Summary"], "As selected" if "Ultimates" in book else "Mack")[0] == approx(
        reserve_of(NOW)
    )
    assert "typed ultimate of 2009 was not carried over" in warnings


def test_factors_are_dropped_when_the_ages_have_moved(tmp_path):
    then = [["Origin", *(12.0 * age - 3 for age in THEN[0][1:])], *THEN[1:]]
    now = [["Origin", *(12.0 * age for age in NOW[0][1:])], *NOW[1:]]
    book, warnings = rolled(tmp_path, then, now, options="method=chainladder; factors=9")
    assert row_of(book["Summary"], "As selected")[0] == approx(reserve_of(NOW))
    assert "factors was not carried over" in warnings


def test_a_tail_that_now_starts_later_is_pointed_out(tmp_path):
    assert "from development 10 and not 9" in rolled(tmp_path, options="tail=1.05")[1]


def test_exposure_by_position_never_slides_onto_other_origins(tmp_path):
    """The window of origins has rolled on, so nine exposures would still fit it."""
    how = {"options": "model=odp; predictor=a; exposure=1 2 3 4 5 6 7 8 9"}
    now = [NOW[0][:-1], *(row[:-1] for row in NOW[2:])]
    with pytest.raises(InputError, match="2010"):
        rolled(tmp_path, now=now, **how)
    given = [["Origin", "Exposure"], *([row[0], row[0] - 2000] for row in now[1:])]
    book, _ = rolled(tmp_path, now=now, today={"by_origin": given}, **how)
    assert under(book["Ultimates"], "Origin", "Premium")[2002][0] == 2


def test_selections_do_not_follow_numbered_origins_that_have_shifted(tmp_path):
    then = [THEN[0], *([i + 1.0, *row[1:]] for i, row in enumerate(THEN[1:]))]
    now = [THEN[0], *([i + 1.0, *row[1:-1]] for i, row in enumerate(NOW[2:]))]
    by_origin = [["Origin", "Ultimate"], *([i + 1.0, 9e6 if i == 7 else None] for i in range(9))]
    book, warnings = rolled(tmp_path, then, now, options="model=odp", by_origin=by_origin)
    assert "Ultimates" not in book
    assert "do not line up" in warnings


def test_a_report_of_the_first_release_rolls_forward(tmp_path):
    prior = prior_from_file(Source(RELEASED))
    now = cut_back(cut_back(examples.cells("taylor_ashe")))
    write(now, tmp_path / "a.xlsx", sheets=SHEETS, prior=prior)
    book = in_sight(tmp_path / "a.xlsx")
    signed = stored(RELEASED)["Summary"][5, 0]
    assert under(book["Change"], "Origin", "Opening")["Total"][0] == approx(signed)
    assert row_of(book["Assumptions"], "discount")[0] == 0.02
    assert row_of(book["What-if"], "model=odp; tail=1.1")


def test_a_range_that_was_extended_in_place_is_not_taken_for_the_last_close(tmp_path):
    overwritten = [row[:-1] for row in NOW[:-1]]
    prior = prior_from_names({"gln_claims": overwritten, "gln_assumptions": [["model", "odp"]]})
    report = write(NOW, tmp_path / "a.xlsx", sheets=["change"], prior=prior)
    steps = under(in_sight(tmp_path / "a.xlsx")["Change"], "Origin", "Opening")
    assert steps["Total"][0] == approx(reserve_of(THEN))
    assert "no longer has its own triangle" in " ".join(report.warnings)


def test_an_opening_that_is_not_what_was_reported_is_pointed_out(tmp_path):
    prior = Prior(THEN, options="model=odp", reported=reserve_of(THEN) + 5000)
    write(NOW, tmp_path / "a.xlsx", sheets=["summary"], prior=prior)
    assert "differs by 5,000" in text_of(in_sight(tmp_path / "a.xlsx")["Summary"])


def test_comments_stay_beside_their_origins_and_stay_text(tmp_path):
    write(THEN, tmp_path / "old.xlsx", sheets=["selections"], by_origin=typed_ultimates(y2008=7e6))
    book = openpyxl.load_workbook(tmp_path / "old.xlsx")
    ((name, cells),) = book.defined_names["gln_comments"].destinations
    (cell,) = book[name][cells][3]
    cell.value, cell.data_type = "=premium revised", "s"
    book.save(tmp_path / "old.xlsx")
    prior = prior_from_file(Source(tmp_path / "old.xlsx"))
    write(NOW, tmp_path / "new.xlsx", sheets=["selections"], prior=prior, live=True)
    rows = under(in_sight(tmp_path / "new.xlsx")["Ultimates"], "Origin", "Premium")
    assert rows[2004][-1] == "=premium revised"


def test_an_earned_premium_is_earned_on(tmp_path):
    june, september = (monthly_books.book("gamma", months).cells for months in (6, 9))
    whole = [["Origin", "Premium"], *([2015.0 + i, 24_000.0] for i in range(10))]
    plain = "model=odp; method=bf; loss_ratio=50%; unearned=exclude"
    how = {
        "by_origin": [*whole[:-1], [2024.0, 12_000.0]],
        "today": {"options": "valuation=2024 Q3"},
    }
    how["options"] = f"{plain}; premium=earned; valuation=2024 Q2"
    book, warnings = rolled(tmp_path, june, september, **how)
    *_, assumptions, _, closing = under(book["Change"], "Origin", "Opening")["Total"]
    assert closing == approx(GLN_RESERVE(september, None, f"{plain}; valuation=2024 Q3", whole))
    assert assumptions == approx(0, abs=1e-6)
    assert "scaled to 75%" in warnings


def test_a_last_report_with_no_incurred_is_not_given_todays(tmp_path):
    incurred = [HEADER, *([row[0], 4 * row[1], *row[2:]] for row in NOW[1:])]
    options = "model=calibrated; draws=200; amounts=incremental"
    book, _ = rolled(tmp_path, options=options, today={"incurred": incurred})
    opening, *_ = under(book["Change"], "Origin", "Opening")["Total"]
    assert opening == approx(GLN_RESERVE(THEN, None, options))


def test_the_chain_ladder_stays_when_factors_of_other_ages_are_left_behind(tmp_path):
    june, september = at_ages(6), at_ages(9)
    book, _ = rolled(tmp_path, june, september, options="factors=- 1.3; unearned=exclude")
    assert row_of(book["Assumptions"], "method")[0] == "chainladder"
