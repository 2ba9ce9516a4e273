"""What is said of the range around a selection."""

from collections.abc import Iterator

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.selection import Estimate
from glnxl.diagnostics.remarks import amount_text
from glnxl.models.distribution import LARGEST_CV, LogNormal, PointForecast
from glnxl.models.spread import LARGEST_SCALE
from glnxl.models.sums import add_up

LARGE_GAP = 0.5  # standard errors; widening by such a gap adds an eighth to the range
MATERIAL = 0.05  # of an origin's reserve
MATERIAL_GAP = 0.01  # of the whole reserve, or of its error
_ROUNDING = 1e-9  # of the reserve


def spread_notes(analysis: Analysis) -> Iterator[str]:
    """How the range was made from the model's."""
    if analysis.selected is None or isinstance(analysis.total, PointForecast):
        return
    yield (
        "The range is the model's, with each origin's spread scaled by its selected reserve over "
        "the model's."
    )
    if (unscaled := analysis.best_estimate.unscaled != 0).any():
        yield (
            f"The selected reserve is over {LARGEST_SCALE:g} times the model's for "
            f"{Estimate(analysis).names(unscaled)}. The scale is held there, and the rest takes "
            "an error of its own, in the proportion of the nearest origin that has one."
        )
    if analysis.options.selection.spread == "widened":
        yield (
            "The range is widened by one shock to all origins. Its standard deviation is the gap "
            f"between the selected reserve and the model's: {amount_text(abs(_gap(analysis)))}."
        )


def spread_warnings(analysis: Analysis) -> Iterator[str]:
    """Where the range is too narrow for the selection, or `spread` has nothing to widen."""
    is_widened = analysis.options.selection.spread == "widened"
    if analysis.selected is None:
        yield from _collapsed_quantiles(analysis)
        if is_widened:
            yield (
                "The option spread changes nothing, since the reserve is the model's own. It "
                "needs a method, selected factors or a typed ultimate."
            )
        return
    if isinstance(analysis.total, PointForecast):
        return
    yield from _taken_as_certain(analysis)
    gap, se = _gap(analysis), analysis.total.moments.se.item()
    gaps = analysis.unpaid - analysis.best_estimate.model_reserves
    if is_widened and (offset := float(np.linalg.norm(gaps))) > max(se, 2 * abs(gaps.sum())):
        yield (
            "The selection is far above the model for some origins and far below it for others. "
            "The one shock of spread=widened lets those gaps offset. Were they independent, they "
            f"would give an error of {amount_text(offset)}, against the total's {amount_text(se)}."
        )
    if not is_widened and abs(gap) > LARGE_GAP * se + _ROUNDING * abs(analysis.total.mean.item()):
        yield (
            f"The selected reserve is {amount_text(abs(gap))} {'above' if gap > 0 else 'below'} "
            "the model's, and the range does not allow for that disagreement. Set spread=widened, "
            f"which takes the standard error from {amount_text(se)} to "
            f"{amount_text(np.hypot(se, gap))}."
        )


def _collapsed_quantiles(analysis: Analysis) -> Iterator[str]:
    """Mack's own quantiles are log-normal, as in other software, even where that misleads."""
    if not isinstance(analysis.total, LogNormal):
        return
    moments = analysis.distribution(analysis.payments.with_total("origin")).moments
    is_wild = (moments.mean > 0) & (moments.se > LARGEST_CV * moments.mean)
    is_wild &= moments.se > MATERIAL_GAP * moments.se[-1]
    if is_wild.any():
        names = "the total" if is_wild[-1] else Estimate(analysis).names(is_wild[:-1])
        yield (
            f"The standard error of {names} is over {LARGEST_CV:g} times the reserve, so the "
            "log-normal quantiles there are too low. method=chainladder gives the same reserve, "
            "with quantiles that allow for this."
        )


def _taken_as_certain(analysis: Analysis) -> Iterator[str]:
    best, names = analysis.best_estimate, Estimate(analysis).names
    if (certain := analysis.spread.without_error()).any():
        yield (
            f"The selected reserve for {names(certain)} is taken as certain, since no other origin "
            "has an error to compare with."
        )
    if analysis.options.selection.spread == "widened":
        return
    origin, reserves = analysis.triangle.future_cells[0], np.abs(best.model_reserves)
    forecast = add_up(origin, np.abs(analysis.means), len(reserves))
    gaps = np.abs(analysis.unpaid - best.model_reserves)
    is_known = (forecast < MATERIAL * reserves) & (best.unscaled == 0) & ~certain
    if (gaps @ is_known) > MATERIAL_GAP * np.abs(analysis.unpaid).sum():
        yield (
            f"The model's reserve for {names(is_known & (gaps > 0))} has little or no error, "
            "since it is mostly a tail or the rest of a part period. The selected reserve differs "
            "from it, yet has no more error. Set spread=widened."
        )


def _gap(analysis: Analysis) -> float:
    """The selected reserve less the model's, with inflation and discounting."""
    if analysis.options.selection.spread != "widened":
        analysis = analysis.changed(spread="widened")
    departures = analysis.payments.total().departures
    return departures.gap.item() if departures else 0.0
