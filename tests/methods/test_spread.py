"""The range around a selection. Expected values are worked from the model's own table by origin."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from glnxl.models import MODELS
from glnxl.udfs import (
    GLN_CHECK,
    GLN_FORECAST,
    GLN_PERCENTRANK,
    GLN_QUANTILE,
    GLN_RESERVE,
    GLN_RUNOFF,
    GLN_SE,
    GLN_SIMULATE,
    GLN_TVAR,
)
from tests.triangles import TA, amounts, changed, columns, labelled

CELLS = labelled(amounts(TA))
PAID = np.nansum(amounts(TA), axis=1)
NOTHING_PAID = changed(CELLS, (10, 1, 0.0))


def options(model, more=""):
    return f"amounts=incremental; model={model}; draws=4000; {more}"


def reserves(**typed):
    """A table of typed ultimates, from the reserve wanted for each year, as in y2005=1e6."""
    wanted = [typed.get(f"y{2001 + i}") for i in range(10)]
    ultimates = [None if s is None else paid + s for paid, s in zip(PAID, wanted, strict=True)]
    return [["Origin", "Ultimate"], *([2001.0 + i, each] for i, each in enumerate(ultimates))]


def own(asked, cells=CELLS):
    table = columns(GLN_FORECAST(cells, None, None, asked))
    return np.array(table["Reserve"]), np.array(table["SE"])


def warned(*arguments):
    return " ".join(text for kind, text in GLN_CHECK(*arguments) if kind == "Warning")


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("ratio", [0, 0.5, 3, -2])
def test_up_to_three_times_the_spread_is_scaled(model, ratio):
    m, se = own(options(model))
    found = GLN_SE(CELLS, 2005, options(model), reserves(y2005=ratio * m[4]))
    assert found == approx(abs(ratio) * se[4], abs=1e-3)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("horizon", ["ultimate", "1"])
def test_beyond_that_the_rest_has_the_next_origins_proportion(model, horizon):
    asked = options(model, f"horizon={horizon}")
    m, se = own(asked)
    found = GLN_SE(CELLS, 2005, asked, reserves(y2005=5 * m[4]))
    assert found == approx(np.hypot(3 * se[4], 2 * m[4] * se[5] / m[5]), rel=1e-6)


@pytest.mark.parametrize("model", ["gln", "odp", "mack"])
def test_a_reserve_on_nothing_paid_has_an_independent_error(model):
    m, se = own(options(model), NOTHING_PAID)
    table = reserves(y2010=5e6 - PAID[9])
    alone = 5e6 * se[8] / m[8]
    assert GLN_SE(NOTHING_PAID, 2010, options(model), table) == approx(alone, rel=1e-3)
    assert GLN_SE(NOTHING_PAID, None, options(model), table) == approx(
        np.hypot(se[-1], alone), rel=1e-3
    )


def test_macks_law_covers_the_whole_of_such_a_reserve():
    inputs = 2010, options("mack"), reserves(y2010=5e6 - PAID[9])
    sigma = np.sqrt(np.log1p((GLN_SE(NOTHING_PAID, *inputs) / 5e6) ** 2))
    law = stats.lognorm(sigma, scale=5e6 * np.exp(-(sigma**2) / 2))
    assert GLN_QUANTILE(NOTHING_PAID, 0.995, *inputs) == approx(law.ppf(0.995))


@pytest.mark.parametrize("horizon", ["ultimate", "1"])
def test_its_draws_are_its_own(horizon):
    inputs = options("bootstrap", f"horizon={horizon}"), reserves(y2001=1e6)
    drawn = columns(GLN_SIMULATE(CELLS, 4000.0, *inputs))
    assert np.mean(drawn[2001]) == approx(1e6, rel=0.01)
    assert np.std(drawn[2001]) == approx(GLN_SE(CELLS, 2001, *inputs), rel=0.05)
    assert abs(np.corrcoef(drawn[2001], drawn[2002])[0, 1]) < 0.05
    assert np.quantile(drawn["Total"], 0.9) == approx(GLN_QUANTILE(CELLS, 0.9, None, *inputs))
    assert columns(GLN_SIMULATE(CELLS, 7.0, *inputs))[2001] == approx(drawn[2001][:7])


@pytest.mark.parametrize("model", ["odp", "mack", "bootstrap"])
def test_the_error_stays_as_the_models_reserve_passes_through_zero(model):
    asked = options(model, "factors=- - - - - - - - 1.018")
    usual = GLN_SE(CELLS, None, asked)
    near = [changed(CELLS, (1, 10, last)) for last in (100.0, 0.01, 0.0, -0.01)]
    assert [GLN_SE(cells, None, asked) for cells in near] == approx([usual] * 4, rel=0.1)
    if model != "bootstrap":  # its draws are of signed gammas, which change at zero
        tops = [GLN_QUANTILE(cells, 0.995, 2002, asked) for cells in near[1:]]
        assert tops == approx([tops[0]] * 3, rel=3e-3)


@pytest.mark.parametrize("model", ["gln", "mack", "calibrated"])
@pytest.mark.parametrize("spread", ["scaled", "widened"])
@pytest.mark.parametrize("ratio", [0, 1, 3])
def test_figures_are_continuous_in_a_typed_ultimate(model, spread, ratio):
    asked = options(model, f"spread={spread}")
    m, _ = own(asked)
    below, above = (
        columns(GLN_FORECAST(CELLS, None, 0.995, asked, reserves(y2008=ratio * m[7] + step)))
        for step in (-0.01, 0.01)
    )
    for heading in ("SE", "99.5%"):
        assert above[heading] == approx(below[heading], rel=1e-4, abs=0.1)


def test_macks_quantile_stays_as_the_reserve_passes_through_zero():
    assert "error of 2002 is over 10 times" in warned(changed(CELLS, (1, 10, 1.0)), options("mack"))
    for last in (-0.01, 0.01, 1.0):
        inputs = 2002, options("mack", "method=chainladder")
        cells = changed(CELLS, (1, 10, last))
        assert GLN_QUANTILE(cells, 0.995, *inputs) == approx(
            2.576 * GLN_SE(cells, *inputs), rel=0.01
        )


def test_payments_and_recoveries_that_cancel_keep_their_error():
    cells = changed(CELLS, (1, 10, -260_000.0))
    asked = options("mack")
    # The typed factor undoes the one before it, so 2003 has no reserve but much to pay and recover.
    before = (amounts(TA)[:2, :9].sum() / amounts(TA)[:2, :8].sum()).item()
    selected = f"{asked}; factors={'- ' * 8}{1 / before}"
    assert GLN_RESERVE(cells, 2003, selected) == approx(0, abs=1e-3)
    assert GLN_SE(cells, 2003, selected) > 0.5 * GLN_SE(cells, 2003, asked)


def test_a_neighbour_near_zero_gives_no_more_than_the_reserve():
    cells = changed(CELLS, (1, 10, 100.0))
    inputs = 2001, options("mack"), reserves(y2001=1e6)
    assert GLN_SE(cells, *inputs) == approx(GLN_RESERVE(cells, *inputs), rel=1e-4)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("by", ["origin", "calendar"])
def test_widening_adds_each_sums_gap(model, by):
    plain = options(model, "tail=1.05; tail_years=3; discount=3%")
    table = reserves(y2009=6e6, y2010=4e6)
    model_own, scaled, widened = (
        columns(GLN_FORECAST(CELLS, by, None, *inputs))
        for inputs in ((plain,), (plain, table), (f"{plain}; spread=widened", table))
    )
    assert widened["Reserve"] == approx(scaled["Reserve"])
    gaps = np.subtract(scaled["Reserve"], model_own["Reserve"])
    assert widened["SE"] == approx(np.hypot(scaled["SE"], gaps), rel=1e-6, abs=1e-3)


@pytest.mark.parametrize("model", MODELS)
def test_a_widened_distribution_agrees_with_itself(model):
    inputs = None, options(model, "spread=widened"), reserves(y2009=8e6, y2010=8e6)
    levels = (np.arange(400) + 0.5) / 400
    quantiles = np.ravel(GLN_QUANTILE(CELLS, [levels.tolist()], *inputs))
    assert quantiles.mean() == approx(GLN_RESERVE(CELLS, *inputs), rel=0.015)
    assert quantiles.std() == approx(GLN_SE(CELLS, *inputs), rel=0.04)
    assert quantiles[300:].mean() == approx(GLN_TVAR(CELLS, 0.75, *inputs), rel=0.005)
    assert GLN_PERCENTRANK(CELLS, quantiles[300], *inputs) == approx(levels[300], abs=1e-3)


def test_all_origins_share_the_shock():
    m, _ = own(options("bootstrap"))
    inputs = options("bootstrap", "spread=widened"), reserves(y2009=0.0, y2010=0.0)
    drawn = columns(GLN_SIMULATE(CELLS, 500.0, *inputs))
    assert np.array(drawn[2009]) / m[8] == approx(np.array(drawn[2010]) / m[9])


def test_the_years_of_the_run_off_add_up_to_the_whole_error():
    asked, table = options("mack", "spread=widened"), reserves(y2003=4e6, y2010=3e6)
    years = columns(GLN_RUNOFF(CELLS, None, asked, table))["SE"]
    assert years[0] == approx(GLN_SE(CELLS, None, f"{asked}; horizon=1", table))
    assert np.linalg.norm(years) == approx(GLN_SE(CELLS, None, asked, table), rel=1e-3)


def test_a_large_gap_is_advised_on():
    far, asked = reserves(y2010=9e6), options("odp")
    widened = GLN_SE(CELLS, None, f"{asked}; spread=widened", far)
    assert f"to {widened:,.0f}" in warned(CELLS, asked, far)
    assert "spread" not in warned(CELLS, f"{asked}; spread=widened", far)
    assert "spread" not in warned(CELLS, asked, reserves(y2010=5e6))
    assert "spread changes nothing" in warned(CELLS, f"{asked}; spread=widened")


def test_gaps_that_offset_are_warned_of():
    m, _ = own(asked := options("odp", "spread=widened"))
    assert "gaps offset" in warned(CELLS, asked, reserves(y2009=m[8] - 4e6, y2010=m[9] + 4e6))
    assert "gaps offset" not in warned(CELLS, asked, reserves(y2010=m[9] + 4e6))


def test_a_reserve_beyond_a_known_tail_is_warned_of():
    asked = options("odp", "tail=1.1; tail_years=5")
    assert "for 2001 has little or no error" in warned(CELLS, asked, reserves(y2001=1e6))
    assert "little or no" not in warned(CELLS, f"{asked}; method=chainladder")


def test_the_check_names_the_origins_beyond_the_scale():
    (remark,) = (
        text for _, text in GLN_CHECK(CELLS, None, reserves(y2001=1e5)) if "of its own" in text
    )
    assert "for 2001." in remark
