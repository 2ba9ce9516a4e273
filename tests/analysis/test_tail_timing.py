"""When a typed tail is paid."""

import numpy as np
import pytest
from pytest import approx

from glnxl.udfs import GLN_CHECK, GLN_FORECAST, GLN_RESERVE, GLN_SE
from tests.triangles import TA, amounts, bare, columns, labelled

# Three origins of 100 each, which pay 50, 30 and 20.
CELLS = labelled(np.array([[50.0, 30, 20], [50, 30, np.nan], [50, np.nan, np.nan]]))
PLAIN = "amounts=incremental; model=odp; tail=1.1"


def warned(options, cells=TA):
    return " ".join(text for kind, text in GLN_CHECK(cells, options) if kind == "Warning")


@pytest.mark.parametrize("method", ["model", "chainladder"])
@pytest.mark.parametrize(
    ("years", "flows"),
    [
        ("", [60, 30, 10]),
        ("0.5", [60, 30, 10]),
        ("2", [55, 30, 10, 5]),
        ("2.5", [54, 28, 10, 6, 2]),
    ],
)
def test_a_tail_is_paid_evenly_over_its_years(method, years, flows):
    asked = f"{PLAIN}; method={method}; tail_years={years}"
    assert columns(GLN_FORECAST(CELLS, "calendar", None, asked))["Reserve"] == approx([*flows, 100])
    worth = np.array(flows) @ 1.04 ** -(np.arange(len(flows)) + 0.5)
    assert GLN_RESERVE(CELLS, None, f"{asked}; discount=4%") == approx(worth)


def test_the_years_hold_at_any_grain():
    asked = f"{PLAIN}; grain=quarter; tail_years=0.5"
    flows = columns(GLN_FORECAST(bare(amounts(CELLS)), "calendar", None, asked))["Reserve"]
    assert flows == approx([55, 30, 10, 5, 100])


@pytest.mark.parametrize("model", ["gln", "mack"])
def test_the_timing_leaves_the_undiscounted_error(model):
    asked = f"model={model}; tail=1.2"
    assert GLN_SE(TA, None, f"{asked}; tail_years=7") == approx(GLN_SE(TA, None, asked))


def test_the_check_warns_where_the_timing_matters():
    spread_out = GLN_RESERVE(TA, None, "tail=1.29; discount=4%; tail_years=5")
    assert f"would be {spread_out:,.0f}" in warned("tail=1.29; discount=4%")
    assert "next period's payments" in warned("tail=1.29")
    assert "tail_years" not in warned("tail=1.29; discount=4%; tail_years=1")
    assert "tail_years" not in warned("tail=1.01; discount=4%")
    for unused in ("tail_years=3", "tail=weibull; tail_years=3"):
        assert "tail_years changes nothing" in warned(unused)
