"""Signs that a result is absurd: nobody should take the figure without reading these."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from glnxl.diagnostics.exclusions import half_excluded_errors
from glnxl.diagnostics.remarks import amount_text
from glnxl.errors import GlnError
from glnxl.models import Distribution, Forecast
from glnxl.models.distribution import Student
from glnxl.models.links import Links, without_first_links
from glnxl.models.lognormal import LogNormalForecast

FAR_APART = 1.5  # the ratio of two reserves that calls for a second look
NEGLIGIBLE = 1e-4  # of what has been paid: two reserves this close agree, whatever their ratio
# The middle 99% of a normal, exponential or log-normal law spans about 5 standard errors. If it
# spans under 3, most of the variance comes from the other 1%.
NARROWEST_SPAN = 3.0
FAR_ABOVE_T = 3.0  # the ratio of a simulated quantile to the t quantile that calls for a warning


def grave_warnings(forecast: Forecast, total: Distribution) -> list[str]:
    """Gravest first. `total` is the distribution of the whole reserve, as the user sees it."""
    return [
        *half_excluded_errors(forecast),
        *_against_chain_ladder(forecast),
        *_dominated_by_few_draws(forecast, total),
        *_far_above_t_quantile(forecast, total),
        *_negative_quantile(forecast, total),
    ]


def _against_chain_ladder(forecast: Forecast) -> Iterator[str]:
    triangle = forecast.triangle
    if forecast.model.name == "mack":
        return
    try:
        projected = Links(without_first_links(triangle)).projected
    except GlnError:
        return
    own, plain = forecast.means.sum(), np.diff(projected, prepend=0)[triangle.future].sum()
    allowed = (FAR_APART - 1) * min(abs(own), abs(plain))
    if abs(own - plain) > max(allowed, NEGLIGIBLE * np.abs(triangle.latest).sum()):
        gap = "has the opposite sign to" if own * plain < 0 else "is far from"
        yield (
            f"The model's reserve ({amount_text(own)}) {gap} the chain-ladder's "
            f"({amount_text(plain)}), before any tail or discounting. Look at GLN_COMPARE and "
            "GLN_RESIDUALS before relying on either."
        )


def _dominated_by_few_draws(forecast: Forecast, total: Distribution) -> Iterator[str]:
    if forecast.model.name not in ("bootstrap", "calibrated"):
        return  # the others take their standard error from a formula
    with suppress(GlnError):  # too few draws to tell
        low, high = total.quantile(np.array([0.005, 0.995]))[0]
        se = total.moments.se[0]
        if NARROWEST_SPAN * se > high - low + NEGLIGIBLE * abs(high):
            yield (
                f"A few extreme draws dominate the standard error ({amount_text(se)}), so it will "
                f"change with the seed: 99% of the draws lie between {amount_text(low)} and "
                f"{amount_text(high)}. Rely on quantiles, or take it from model=mack."
            )


def _far_above_t_quantile(forecast: Forecast, total: Distribution) -> Iterator[str]:
    if not isinstance(forecast, LogNormalForecast) or forecast.model.distribution != "simulated":
        return
    with suppress(GlnError):  # too few draws to tell
        p = np.array([0.995])
        drawn, by_t = total.quantile(p)[0, 0], Student(total.moments, forecast.df).quantile(p)[0, 0]
        if drawn - by_t > (FAR_ABOVE_T - 1) * max(abs(by_t), by_t - total.mean[0]):
            yield (
                f"The simulated 99.5% quantile ({amount_text(drawn)}) is far above the t quantile "
                f"({amount_text(by_t)}). The logs of the amounts vary too much, or are too few, "
                "to fix so high a quantile. Take the range from model=calibrated or model=mack."
            )


def _negative_quantile(forecast: Forecast, total: Distribution) -> Iterator[str]:
    with suppress(GlnError):  # too few draws, or no degrees of freedom
        reserve, low = total.moments.mean[0], total.quantile(np.array([0.05]))[0, 0]
        if low < 0 < reserve:
            yield (
                f"The 5% quantile is negative ({amount_text(low)}) under a reserve of "
                f"{amount_text(reserve)}. {_way_out(forecast)}"
            )


def _way_out(forecast: Forecast) -> str:
    model = forecast.model
    if model.trend != "line":
        return f"The slope of trend={model.trend} is too uncertain. Try trend=line or predictor=ac."
    if model.name == "gln" and model.distribution == "t":
        return (
            "The t quantiles are symmetric, which does not suit so large a standard error. "
            "For a skewed range, use distribution=simulated or model=calibrated."
        )
    if model.name == "calibrated":
        return "The model allows for net recoveries. If there can be none, read it as zero."
    if model.name == "mack":
        return "Look in GLN_LINKS for a ratio that starts from a tiny amount, and exclude it."
    return "Unless net recoveries are likely, take the range from model=calibrated or model=mack."
