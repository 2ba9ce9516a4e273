"""The Data and Pattern sheets under a selection, and what is said of a part period."""

import numpy as np
import pytest

from glnxl import udfs
from tests.workbook.report.books import chain_ladder, in_sight, made_up, text_of, under, write

CELLS = made_up(6, 6, 1e6)
LATEST, ULTIMATES = chain_ladder(CELLS)
PREMIUM, RATIO, TYPED = 1.5e6, 0.7, 1.2e6


def selections():
    """A typed ultimate beyond the last period for the oldest origin, and BF for the newest."""
    rows = [[row[0], PREMIUM, RATIO, "chainladder", None] for row in CELLS[1:]]
    rows[0][4], rows[-1][3] = TYPED, "bf"
    by_hand = ULTIMATES.copy()
    by_hand[0], by_hand[-1] = TYPED, LATEST[-1] + (1 - LATEST[-1] / ULTIMATES[-1]) * RATIO * PREMIUM
    return [["Origin", "Premium", "Loss ratio", "Method", "Ultimate"], *rows], by_hand


@pytest.mark.parametrize("live", [False, True])
def test_the_sheets_follow_the_choices_by_origin(tmp_path, live):
    table, by_hand = selections()
    path = tmp_path / "report.xlsx"
    how = {"options": "discount=3%", "by_origin": table, "sheets": ["data", "estimates"]}
    write(CELLS, path, live=live, **how)
    sheets = in_sight(path)
    assert [sum(row[1:]) for row in sheets["Data"][-6:]] == pytest.approx(by_hand)
    pattern = sheets["Pattern"]
    shares = [row[-1] for row in under(pattern, "Origin", "Method").values()]
    assert shares[:-1] == pytest.approx(LATEST / by_hand)
    first = next(row for row in pattern if row[0] == 12)
    assert first[-1] == pytest.approx(LATEST[-1] / ULTIMATES[-1])
    assert "These are the selected paid factors. They do not follow" in text_of(pattern)


def first_quarter():
    """The latest diagonal holds a quarter of a year."""
    cells = made_up(7, 7, 1e6)
    for age, row in enumerate(reversed(cells[1:]), 1):
        row[age] /= 4
    diagonal = [row[age] for age, row in enumerate(reversed(cells[1:]), 1)]
    return cells, "amounts=incremental; valuation=2007-03-31; unearned=include", diagonal


@pytest.mark.parametrize("more", ["", "model=mack", "method=chainladder; tail=1.1; discount=3%"])
def test_the_verdict_quotes_what_was_paid_in_a_part_period(more):
    cells, options, diagonal = first_quarter()
    finding = udfs.GLN_VERDICT(cells, f"{options}; {more}")[-1][-1]
    # The earlier triangle had neither the newest origin nor the last development period.
    assert f"What was paid was {sum(diagonal[1:-1]):,.0f}," in finding
    expected = udfs.GLN_BACKTEST(cells, None, f"{options}; {more * ('model' in more)}")[-1][1]
    assert f"against {expected:,.0f} forecast for the 25% of the period" in finding


def test_a_short_cell_is_set_against_the_fit_for_its_own_months():
    """Under the over-dispersed Poisson model, an origin's fitted amounts add up to what it paid."""
    cells, options, _ = first_quarter()
    header, *rows = udfs.GLN_CELLS(cells, f"{options}; model=odp")
    amount, fitted = (
        np.array([row[header.index(name)] for row in rows]) for name in ("Amount", "Fitted")
    )
    assert fitted.sum() == pytest.approx(amount.sum())
