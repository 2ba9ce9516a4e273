"""The grave warnings, and the remarks on what `exclude` leaves."""

import numpy as np
import pytest
from pytest import approx

from glnxl import udfs
from glnxl.analysis import analyse
from glnxl.diagnostics.grave import grave_warnings
from glnxl.diagnostics.remarks import doubts
from glnxl.models import MODELS
from tests import dense
from tests.triangles import TA, XL, amounts, changed, labelled, lognormal


def grave(cells, options=""):
    analysis = analyse(cells, options)
    return grave_warnings(analysis.forecast, analysis.total)


def lesser(cells, options):
    analysis = analyse(cells, options)
    return " ".join(doubts(analysis.forecast, has_tail="tail" in options))


def mistyped(origin, age, factor):
    cumulative = amounts(TA).cumsum(axis=1)
    cumulative[origin - 2001, age - 1] *= factor
    return labelled(cumulative)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("cells", [TA, XL], ids=["TA", "XL"])
def test_the_published_triangles_have_no_grave_warning(cells, model):
    assert grave(cells, f"model={model}; draws=2000") == []


@pytest.mark.parametrize(
    "options", ["model=odp; diagonals=3", "predictor=a; exposure=1 1 1 1 1 1 1 1 1 9"]
)
def test_a_reserve_far_from_the_chain_ladders(options):
    assert "is far from the chain-ladder's" in grave(TA, options)[0]


def test_the_line_is_drawn_at_one_and_a_half_times_either_way():
    plain = dense.chain_ladder(amounts(TA))[np.isnan(amounts(TA))].sum()
    sides = set()
    for last in (0.3, 0.6, 1.9, 2.2):
        options = f"predictor=a; exposure=1 1 1 1 1 1 1 {last} {last} {last}"
        ratio = udfs.GLN_RESERVE(TA, None, options) / plain
        is_far = not 2 / 3 < ratio < 1.5
        assert any("(18,680,856)" in text for text in grave(TA, options)) == is_far
        sides.add((is_far, ratio > 1))
    assert len(sides) == 4


def test_a_reserve_of_the_other_sign():
    cells = changed(TA, (1, 10, -3e6))
    assert "opposite sign" in grave(cells, "nonpositive=omit; amounts=incremental")[0]


@pytest.mark.parametrize(
    ("cells", "options", "way_out"),
    [
        (XL, "predictor=apc; trend=last", "trend=line"),
        (labelled(lognormal(5, spread=1)), "amounts=incremental", "distribution=simulated"),
    ],
)
def test_a_negative_quantile_and_its_way_out(cells, options, way_out):
    assert udfs.GLN_QUANTILE(cells, 0.05, None, options) < 0
    assert "5% quantile is negative" in (warning := grave(cells, options)[-1])
    assert way_out in warning
    followed = udfs.GLN_OPTIONS(options, way_out)
    assert udfs.GLN_QUANTILE(cells, 0.05, None, followed) > 0
    assert not any("The 5% quantile" in text for text in grave(cells, followed))


def test_a_standard_error_that_a_few_draws_dominate():
    y = amounts(TA)
    y[:, 0] = 20_000
    y[2, 3] = 6e6
    cells, options = labelled(y), "model=bootstrap; amounts=incremental"
    draws = (fitted := analyse(cells, options)).forecast.simulate(fitted.payments.total(), 10_000)[
        0
    ]
    squares = np.sort((draws - np.median(draws)) ** 2)
    assert squares[-20:].sum() > 0.5 * squares.sum()
    assert any("few extreme draws" in text for text in grave(cells, options))


@pytest.mark.parametrize("model", ["gln", "mack"])
@pytest.mark.parametrize("factor", [10, 0.1])
@pytest.mark.parametrize(("given", "other"), [(4, 5), (5, 4)])
def test_half_of_a_typing_error_names_the_other_half(model, factor, given, other):
    cells = mistyped(2003, 4, factor)
    options = f"model={model}; amounts=cumulative; exclude=2003:{given}"
    assert f"add 2003:{other} to exclude" in grave(cells, options)[0]
    followed = f"{options} 2003:{other}"
    assert grave(cells, followed) == []
    assert udfs.GLN_RESERVE(cells, None, followed) == approx(18.5e6, rel=0.05)


def test_a_real_large_payment_is_no_typing_error():
    assert grave(changed(TA, (3, 4, 9e6)), "exclude=3:4") == []
    for origin, age in np.argwhere(~np.isnan(amounts(TA)))[1:-1] + 1:
        if age < 10:
            assert not any("mistyped" in text for text in grave(TA, f"exclude={origin}:{age}"))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("model=mack; exclude=10:1", "10, development 1 changes nothing"),
        ("model=mack; exclude=9:1", "Excluding 9, development 1 drops the link ratio only"),
        ("model=mack; exclude=3:4", "3, development 4 drops the link ratio only"),
        ("exclude=3:4; tail=1.1", "to which the tail factor is applied"),
    ],
)
def test_what_an_exclusion_leaves(options, words):
    assert words in lesser(TA, options)


@pytest.mark.parametrize(
    "options", ["exclude=3:4", "model=mack; exclude=1:4", "model=mack; diagonals=3"]
)
def test_an_exclusion_that_leaves_nothing_in_the_reserve_needs_no_remark(options):
    assert "Excluding" not in lesser(TA, options)
