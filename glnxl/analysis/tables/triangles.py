"""The tables that have a value for each cell of the triangle."""

import numpy as np
from scipy import special

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.arguments import chosen
from glnxl.analysis.parts import TAIL
from glnxl.analysis.table import Table, Value, unless_nan
from glnxl.arrays import Floats
from glnxl.diagnostics.remarks import treatments
from glnxl.errors import FitError
from glnxl.triangle import Label, Triangle

Cells = list[list[Value]]

SHOWS = ("incremental", "cumulative", "treatment", "residual", "completed")


def square(analysis: Analysis) -> Table:
    """The triangle completed by forecasts: cumulative if it came so, and in its own order."""
    return _as_it_came(analysis.triangle, _values(_completed(analysis)))


def residuals(analysis: Analysis) -> Table:
    """Standardised residuals, laid out as the triangle."""
    return _as_it_came(analysis.triangle, _values(_residuals(analysis)))


def triangle(analysis: Analysis, show: object = None) -> Table:
    """The triangle as it was read, oldest origin first, whatever its layout in the range."""
    match chosen(show, "show", SHOWS):
        case "incremental":
            cells = _values(analysis.triangle.increments)
        case "cumulative":
            cells = _values(analysis.triangle.cumulative)
        case "residual":
            cells = _values(_residuals(analysis))
        case "completed":
            cells = _values(_completed(analysis))
        case _:
            try:
                cells = treatments(analysis.triangle, analysis.forecast).tolist()
            except FitError:
                cells = treatments(analysis.triangle, None).tolist()
    return _labelled(analysis.triangle, cells)


def cells(analysis: Analysis) -> Table:
    """A row for each known increment, with its fitted value and residual, for charts."""
    read, in_sample = analysis.triangle, analysis.forecast.in_sample()
    known = ~np.isnan(read.increments)
    residuals = in_sample.residuals[known]
    ranks = residuals.argsort(kind="stable").argsort() + 1  # NaN sorts last, and gets no score
    scores = special.ndtri((ranks - 0.375) / (np.isfinite(residuals).sum() + 0.25))
    scores[np.isnan(residuals)] = np.nan
    # A short cell's amount covers only part of its period, and so must the value fitted to it.
    shares = np.where(read.calendar == read.valuation, analysis.paid_shares[:, None], 1.0)
    fitted = (in_sample.fitted * shares)[known]
    figures = np.column_stack([read.increments[known], fitted, residuals, scores])
    marks = treatments(read, analysis.forecast)[known].tolist()
    periods = [read.calendar_label(period) for period in range(read.valuation + 1)]
    kinds = ["Origin", "Development", "Calendar"]
    rows: Cells = []
    header = [*kinds, *(f"{kind} number" for kind in kinds)]
    header += ["Amount", "Fitted", "Residual", "Normal score", "Treatment"]
    places = np.column_stack([np.argwhere(known), read.calendar[known]]).tolist()
    for (i, j, k), row, mark in zip(places, _values(figures), marks, strict=True):
        labels = read.origins[i], read.developments[j], periods[k]
        rows.append([*labels, i + 1.0, j + 1.0, k + 1.0, *row, mark])
    return Table(header, rows, labels=2)


def _completed(analysis: Analysis) -> Floats:
    triangle, payments = analysis.triangle, analysis.payments
    ahead = np.zeros((triangle.shape[0], triangle.shape[1] + payments.has_tail))
    amounts = np.nan_to_num(payments.amounts(analysis.means), nan=np.inf, posinf=np.inf)
    np.add.at(ahead, (payments.origin, payments.development), amounts)
    past, periods = triangle.increments, ahead[:, : triangle.shape[1]]
    if triangle.form == "cumulative":
        past, ahead = triangle.cumulative, triangle.latest[:, None] + ahead.cumsum(axis=1)
    # A short cell gains the rest of its period.
    np.copyto(ahead[:, : triangle.shape[1]], past + periods, where=~triangle.future)
    return ahead


def _residuals(analysis: Analysis) -> Floats:
    in_sample = analysis.forecast.in_sample()
    fitted = np.isfinite(in_sample.fitted) & ~analysis.forecast.off_the_log_scale()
    return np.where(fitted, np.nan_to_num(in_sample.residuals), np.nan)


def _values(values: Floats) -> Cells:
    return [list(map(unless_nan, row)) for row in values.tolist()]


def _labelled(triangle: Triangle, cells: Cells) -> Table:
    header: list[Label] = ["Origin", *triangle.developments, TAIL]
    rows: Cells = [[label, *row] for label, row in zip(triangle.origins, cells, strict=True)]
    return Table(header[: len(rows[0])], rows)


def _as_it_came(triangle: Triangle, cells: Cells) -> Table:
    table = _labelled(triangle, cells)
    order = slice(None, None, -1 if triangle.source.newest_first else 1)
    if not triangle.source.transposed:
        return Table(table.header, table.rows[order])
    by_origin = zip(triangle.origins[order], cells[order], strict=True)
    return Table.of_columns(("Development", table.header[1:]), *by_origin)
