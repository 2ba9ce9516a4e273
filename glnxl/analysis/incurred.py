"""The argument `incurred`: a second triangle, laid over the paid one."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from glnxl.analysis.origin_labels import match_origins
from glnxl.arrays import Floats
from glnxl.errors import GlnError, InputError
from glnxl.triangle import Reading, Triangle, as_grid, label_text, read_triangle


def matched_incurred(incurred: Triangle, paid: Triangle) -> Triangle:
    """The incurred triangle with the paid one's labels and shape. It must stand at its date."""
    if len(incurred.origins) != len(paid.origins) or (
        _is_labelled(incurred) and _is_labelled(paid)
    ):
        match_origins(paid, incurred.origins, "incurred")
    if incurred.periods_per_year != paid.periods_per_year and _is_labelled(incurred):
        raise InputError(
            f"incurred has {incurred.periods_per_year} development periods to the year, and the "
            f"paid triangle has {paid.periods_per_year}. Give both the same periods, or use group."
        )
    if (incurred.valuation, incurred.elapsed) != (paid.valuation, paid.elapsed):
        raise InputError(
            f"incurred stands at {_date(incurred)}, and the paid triangle at {_date(paid)}. Give "
            "both as at one date, or cut the later one back with the option valuation."
        )
    if incurred.shape != paid.shape or (incurred.future != paid.future).any():
        raise InputError(
            f"incurred runs to development {label_text(incurred.developments[-1])}, and the paid "
            f"triangle to {label_text(paid.developments[-1])}. Give each origin the same "
            "development periods in both."
        )
    return replace(
        paid,
        increments=incurred.increments,
        cumulative=incurred.cumulative,
        form=incurred.form,
        source=incurred.source,
        excluded=None,
    )


def read_incurred(
    cells: object, reading: Reading, premium: Callable[[Triangle], Floats | None]
) -> Triangle:
    """The triangle in the range. A class of a portfolio may have an error in its place."""
    if isinstance(cells, Triangle):
        return cells
    if isinstance(cells, GlnError):
        raise InputError(f"In incurred: {cells}")
    try:
        return read_triangle(as_grid(cells), reading, premium=premium, role="incurred")
    except GlnError as error:
        error.args = (f"In incurred: {error}",)
        raise


def _is_labelled(triangle: Triangle) -> bool:
    return triangle.origins != tuple(np.arange(1.0, len(triangle.origins) + 1))


def _date(triangle: Triangle) -> str:
    period = label_text(triangle.calendar_label(triangle.valuation))
    name = period if triangle.dates else f"calendar period {period}"
    return f"the end of {name}" if triangle.elapsed == 1 else f"{triangle.elapsed:.0%} of {name}"
