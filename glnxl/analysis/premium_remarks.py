"""What is said of premium and exposure, above all those of an origin that is not over."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.arrays import Floats
from glnxl.diagnostics.remarks import amount_text
from glnxl.errors import GlnError
from glnxl.triangle import label_text

_ROUNDING = 1e-9  # of the reserve


def premium_notes(analysis: Analysis) -> Iterator[str]:
    """What premium=earned has made of the premium that was given."""
    given, triangle = analysis.premium, analysis.triangle
    if analysis.options.selection.premium != "earned" or given is None or np.isnan(given[-1]):
        return
    if triangle.earned == 1:
        yield "Every origin period is over, so premium=earned changes nothing."
        return
    yield (
        f"The premium of {label_text(triangle.origins[-1])}, {amount_text(given[-1])}, is earned "
        f"over {triangle.earned:.0%} of its period. That is "
        f"{amount_text(given[-1] / triangle.earned)} for the whole of it."
    )


def unused_premium(analysis: Analysis) -> Iterator[str]:
    """The methods take a premium column in the triangle's own range, but the model does not."""
    is_beside = analysis.by_origin.premium is None and analysis.triangle.premium is not None
    if is_beside and analysis.model.name == "calibrated":
        yield (
            "model=calibrated does not use the premium in the triangle's range. To use it, give it "
            "in by_origin."
        )


def premium_warnings(analysis: Analysis) -> Iterator[str]:
    """Where the reserve depends on which premium was given, and that is in doubt."""
    given, stated = analysis.premium, analysis.options.selection.premium
    if stated == "earned" and given is None:
        yield "The option premium changes nothing, since no premium is given."
    if analysis.triangle.earned == 1:
        return
    yield from _of_exposure(analysis)
    if given is None or stated == "whole":
        return
    looks_earned = _looks_earned(given, analysis.triangle.earned)
    if stated == "earned" and looks_earned is not False:
        return
    with suppress(GlnError):  # the reserve's own failure is reported in its place
        other = analysis.changed(premium="whole" if stated else "earned")
        both = (other, analysis) if stated else (analysis, other)
        whole, earned = (float(each.reserves.sum()) for each in both)
        if abs(whole - earned) > _ROUNDING * abs(whole):
            yield _doubt(analysis, given, amount_text(whole), amount_text(earned))


def _doubt(analysis: Analysis, given: Floats, whole: str, earned: str) -> str:
    triangle = analysis.triangle
    newest = label_text(triangle.origins[-1])
    if analysis.options.selection.premium == "earned":
        lead, looks = "premium=earned is set, but the", "the whole period's"
    elif _looks_earned(given, triangle.earned):
        lead, looks = "The", "the part earned to date"
    else:
        return (
            f"Only {triangle.earned:.0%} of {newest} has passed. Its premium is taken to be that "
            "of the whole period. Set premium=whole to confirm that, or premium=earned if it is "
            "the part earned so far."
        )
    return (
        f"{lead} premium of {newest} ({amount_text(given[-1])}, after {amount_text(given[-2])}) "
        f"looks like {looks}. The reserve is {earned} with premium=earned, and {whole} with "
        "premium=whole. Set the one that is true."
    )


def _of_exposure(analysis: Analysis) -> Iterator[str]:
    model, triangle = analysis.model, analysis.triangle
    if model.exposure is None or model.has_origin_effects:
        return
    if _looks_earned(np.array(model.exposure), triangle.earned):
        yield (
            f"The exposure of {label_text(triangle.origins[-1])} looks like the part earned to "
            "date, which would understate its reserve. Give that of the whole period: "
            f"{amount_text(model.exposure[-1] / triangle.earned)} at the same rate."
        )


def _looks_earned(amounts: Floats, passed: float) -> bool | None:
    """Whether the newest is nearer to `passed` of a usual amount than to all of it, in logs.

    The usual amount is the one before it, grown as that one grew. None if there is no guide.
    """
    *before, newest = amounts[-3:].tolist()
    if not (before and before[-1] > 0 and newest > 0):
        return None
    growth = before[-1] / before[0] if before[0] > 0 else 1.0
    return bool(newest < np.sqrt(passed) * before[-1] * np.clip(growth, 0.8, 1.25))
