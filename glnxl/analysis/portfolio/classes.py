"""One class of a portfolio, reserved under the common options and its own."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.inputs import prepare
from glnxl.analysis.options import Options
from glnxl.analysis.portfolio.inputs import inputs_of
from glnxl.analysis.remarks import warnings
from glnxl.arrays import Floats
from glnxl.capital.copula import SCORES, Marginal
from glnxl.diagnostics.remarks import treatments
from glnxl.errors import FitError, GlnError
from glnxl.models.distribution import PointForecast
from glnxl.triangle import Triangle
from glnxl.triangle.search import Class

_NAMED = 6  # cells of each treatment; `glnxl forecast` names them all


@dataclass(frozen=True, eq=False)
class Reserved:
    """What a portfolio keeps of a class. The last two are only there if the total needs them."""

    triangle: Triangle
    latest: float
    reserve: float
    se: float
    quantiles: Floats
    remarks: list[str]
    notes: list[str]  # remarks that call for no second look
    marginal: Marginal | None
    residuals: Floats | None
    no_range: FitError | None = (
        None  # why a selected reserve has no error, and so counts as certain
    )


def reserve_class(
    each: Class, options: Options, levels: Floats, *, marginal: bool, residuals: bool
) -> Reserved:
    """The figures of the class's whole reserve. Raises whatever stops them."""
    if isinstance(each.cells, GlnError):
        raise each.cells
    inputs = inputs_of(each, each.cells, options)
    analysis = prepare(inputs.cells, options, inputs.by_origin, inputs.incurred)
    total = analysis.total
    said = [*each.warnings, *inputs.warnings]
    triangle = analysis.triangle
    if isinstance(total, PointForecast):
        said = [f"The reserve has no range. {total.reason}", *said, *warnings(analysis)]
        reserve = total.mean.item()
        return Reserved(
            triangle,
            float(triangle.latest.sum()),
            reserve,
            0.0,
            np.full(len(levels), reserve),
            said,
            inputs.notes,
            Marginal(0.0, np.full(len(SCORES), reserve)),
            np.full(triangle.shape, np.nan),
            total.reason,
        )
    moments, quantiles = total.moments, total.quantile(levels).ravel()
    if not np.isfinite([*moments.mean, *moments.se, *quantiles]).all():
        raise OverflowError
    return Reserved(
        triangle,
        float(triangle.latest.sum()),
        moments.mean.item(),
        moments.se.item(),
        quantiles,
        [*said, *warnings(analysis), *_cells_treated(analysis)],
        inputs.notes,
        Marginal.of(total, options.model.draws) if marginal else None,
        analysis.forecast.in_sample().residuals if residuals else None,
    )


def _cells_treated(analysis: Analysis) -> Iterator[str]:
    marks = treatments(analysis.triangle, analysis.forecast)
    for mark in sorted(set(marks.ravel().tolist()) - {""}):
        cells = np.argwhere(marks == mark).tolist()
        names = "; ".join(analysis.triangle.cell_name(*cell) for cell in cells[:_NAMED])
        more = f" and {len(cells) - _NAMED} more cells" if len(cells) > _NAMED else ""
        yield f"{mark.capitalize()}: {names}{more}."
