"""Simulated log-normal quantiles where a period is next to nothing, or the cells are too few."""

import numpy as np
import pytest

from glnxl import examples, models
from glnxl.models import Model
from glnxl.triangle import as_grid, read_triangle
from glnxl.udfs import GLN_CHECK, GLN_QUANTILE, GLN_TVAR

BY_T, DRAWN = "amounts=incremental; ", "amounts=incremental; distribution=simulated; draws=4000; "


def cells(square):
    size = len(square)
    return [[*row[: size - i].tolist(), *[None] * i] for i, row in enumerate(square)]


def settled(seed):
    random = np.random.default_rng(seed)
    pattern = np.array([100, 400, 300, 100, 30, 10, 4, 2, 1, 0.5, 0.05, 0.001])
    square = pattern * random.lognormal(0, 0.3, (12, 12))
    square[:, 6:] *= random.choice([-1, 1, 1], (12, 6))
    square[0, -1] = -0.001
    return cells(square)


@pytest.mark.parametrize("horizon", ["", "horizon=1"])
@pytest.mark.parametrize("seed", range(3))
def test_a_settled_book_stays_near_the_t_distribution(seed, horizon):
    for measure in (GLN_QUANTILE, GLN_TVAR):
        by_t, drawn = (measure(settled(seed), 0.995, None, o + horizon) for o in (BY_T, DRAWN))
        assert 0.8 * by_t < drawn < 4 * by_t


@pytest.mark.parametrize("horizon", ["", "horizon=1"])
def test_so_does_a_triangle_with_one_degree_of_freedom(horizon):
    small = cells(np.array([[100, 50, 10], [120, 30, 0], [90, 0, 0]], dtype=float))
    by_t, drawn = (GLN_QUANTILE(small, 0.995, None, o + horizon) for o in (BY_T, DRAWN))
    assert drawn < 5 * by_t


@pytest.mark.parametrize("name", ["xl_casualty", "taylor_ashe", "raa"])
def test_published_triangles_are_drawn_from_the_log_normal_itself(name):
    forecast = models.fit(read_triangle(as_grid(examples.cells(name))), Model())
    shocks = np.full((len(forecast.means), 1), 30.0)
    assert (forecast.restrained_exp(shocks) == np.exp(30.0)).all()


@pytest.mark.parametrize(("log_sd", "warns"), [(0.2, False), (1.3, True)])
def test_the_check_warns_of_a_quantile_far_above_the_t(log_sd, warns):
    wild = cells(100 * np.random.default_rng(0).lognormal(0, log_sd, (10, 10)))
    assert ("far above the t quantile" in str(GLN_CHECK(wild, DRAWN))) == warns
