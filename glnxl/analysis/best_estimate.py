"""The payments that are expected, with the model's spread laid around them."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from glnxl.arrays import Floats
from glnxl.errors import FitError
from glnxl.models import Sums
from glnxl.models.forecast import quotient
from glnxl.models.part_period import PartPeriod
from glnxl.models.schedule import Schedule, model_payments, schedule_around
from glnxl.models.spread import Scaling
from glnxl.models.timing import past_payments

if TYPE_CHECKING:
    from glnxl.analysis.analysis import Analysis

_WIDEST = 100.0  # made-up amounts that fit exactly leave only rounding to widen


@dataclass(frozen=True, eq=False)
class BestEstimate:
    """What a selection, a part period or `unearned` makes of the model's future cells.

    Amounts are before inflation and discounting. Arrays have a value for each origin.
    """

    schedule: Schedule
    unearned: float  # the newest origin's cost of accidents after the valuation date
    model_reserves: Floats
    model_loadings: Floats  # of the model's future cells in its own reserves
    unscaled: Floats  # the part of a selected reserve that the model's spread is not scaled to


def best_estimate(analysis: "Analysis") -> BestEstimate:
    """Start from the model's payments and the selection's, and take what is unearned off both."""
    triangle, selected, means = analysis.triangle, analysis.selected, analysis.means
    what_if = analysis.options.what_if
    tail = selected.tail if selected else what_if.tail
    tail_shares = selected.tail_shares if selected else what_if.tail_shares(triangle)
    model = model_payments(triangle, means, analysis.rest_of_period, tail_shares)
    unearned = model_unearned = tail * analysis.model_unearned
    expected = model
    if selected:
        expected, model = _equally_wide(selected.payments, model)
        unearned = selected.unearned
    widening = np.ones(len(model))
    if part_period := analysis.fitted_parts[0]:
        widening = _widening(analysis, part_period)
    if analysis.covered[-1] < 1:
        expected = _past_accidents(analysis, expected, unearned)
        model = _past_accidents(analysis, model, model_unearned) if selected else expected
    loadings = widening * analysis.covered
    scales, unscaled, departures = loadings, np.zeros(len(model)), None
    if selected:
        # The model's spread is that of whole origin periods, so their reserves set the scales. With
        # a share e covered, a reserve R is (R + (1 - e) × latest) / e for the whole period.
        offset = ((1 - analysis.covered) * triangle.latest)[:, None]
        size = float(np.abs(triangle.latest).max())
        scaling = Scaling.of(np.hstack([expected, offset]), np.hstack([model, offset]), size)
        scales, unscaled = scaling.scales * loadings, scaling.unscaled * expected.sum(axis=1)
        is_widened = analysis.options.selection.spread == "widened"
        departures = scaling.departures(expected, expected - model if is_widened else None)
    schedule = schedule_around(triangle, expected, means, scales, tail, departures)
    if selected and selected.fitted_tail:
        schedule = replace(schedule, fitted_tail=tail)
    return BestEstimate(schedule, unearned, model.sum(axis=1), loadings * tail, unscaled)


def _equally_wide(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    if (more := first.shape[1] - second.shape[1]) == 0:
        return first, second
    return np.pad(first, [(0, 0), (0, max(-more, 0))]), np.pad(second, [(0, 0), (0, max(more, 0))])


def _past_accidents(analysis: "Analysis", payments: Floats, unearned: float) -> Floats:
    """The same payments, without those of the newest origin's accidents still to happen."""
    past = payments.copy()
    past[-1] = past_payments(
        analysis.triangle,
        analysis.paid_factors,
        payments[-1],
        share=float(analysis.covered[-1]),
        total=payments[-1].sum() - unearned,
    )
    return past


def _widening(analysis: "Analysis", part_period: PartPeriod) -> Floats:
    """Widen each origin's error for the months not yet seen, and for doubt about the curve."""
    widening, whole = part_period.widening(), part_period.whole
    first = int((part_period.doubts > 0).argmax())
    origins = Sums.of_groups(whole.future_cells[0], len(widening)).between(first, len(widening))
    with suppress(FitError):  # then there is no spread to widen
        moments = analysis.forecast.distribution(origins).moments
        of_curve = part_period.doubts[first:] * np.abs(whole.latest[first:] + moments.mean)
        relative = quotient(of_curve, moments.se).clip(0, _WIDEST)
        widening[first:] = np.hypot(widening[first:], relative)
    return widening
