"""Sheets laid out as the triangle: the data, and the residuals."""

from collections.abc import Sequence

import numpy as np

from glnxl import udfs
from glnxl.triangle import Label
from glnxl.workbook.engine import number_formats as formats
from glnxl.workbook.engine.number_formats import CellFormat
from glnxl.workbook.engine.page import (
    Chart,
    ChartAxis,
    ChartSeries,
    ReportPage,
    SheetTable,
    TableRange,
)
from glnxl.workbook.sheets.function_tables import FunctionTable, body_of, chart_data
from glnxl.workbook.sheets.run import ReportRun

_TREATMENTS = ("adjusted", "omitted", "excluded", "missing")
_COMPLETED = (
    "In the form that it came in. It follows your selections and any tail, before inflation and "
    "discounting."
)
_SHORT_CELLS = " The latest diagonal includes the forecast for the rest of its period."
_RESIDUALS = "They are the model's, whatever you select."
_SHORT_RESIDUALS = " The latest diagonal's are of its amounts as estimated for the whole period."
_FEW_PERIODS = 10
_PERIODS = ("Origin", "Development", "Calendar")
_CELLS = (
    *_PERIODS,
    *(f"{period} number" for period in _PERIODS),
    *("Amount", "Fitted", "Residual", "Normal score", "Treatment"),
)


def _triangle(page: ReportPage, run: ReportRun, show: str, spare: int = 0) -> FunctionTable:
    headings, rows = ["Origin", *run.triangle.developments], len(run.triangle.origins) + 1
    return FunctionTable(
        page, run, udfs.GLN_TRIANGLE, show, headings=headings, rows=rows, spare=spare
    )


def _put(page: ReportPage, run: ReportRun, show: str, kind: CellFormat) -> TableRange:
    answer = _triangle(page, run, show)
    return answer.put(show, answer.shown([formats.LABEL, kind])).body(1)


def data(page: ReportPage, run: ReportRun) -> None:
    """The Data sheet."""
    increments = _put(page, run, "incremental", run.amount)
    _put(page, run, "cumulative", run.amount)
    plain = run.under(page, "the undiscounted payments", "inflation=0; discount=0")
    answer = _triangle(page, plain, "completed", spare=1).hidden()
    square = answer.put("completed", answer.view([formats.LABEL, run.amount]))
    ages, origins = len(run.triangle.developments), len(run.triangle.origins)
    completed = TableRange(square, 1, 1, origins, ages)
    if square.width > ages + 1:
        tail = square.column(ages + 1, 1)
        page.highlight(tail, "forecast", "ISNUMBER({0})", tail)
    page.put("scope", _COMPLETED + _SHORT_CELLS * (run.triangle.elapsed < 1))
    treatments = page.keep("Treatment of each cell", _triangle(page, run, "treatment").table).body(
        1
    )
    for word in _TREATMENTS:
        page.highlight(increments, word, f'{{0}}="{word}"', treatments)
    # A forecast is a completed cell with neither an amount nor a treatment.
    page.highlight(completed, "forecast", 'AND({0}="",{1}="")', increments, treatments)
    for word in (*_TREATMENTS, "forecast"):
        page.put(f"key.{word}", word, formats.CENTRED)
        key = page.tables[f"key.{word}"].whole()
        page.highlight(key, word, '{0}<>""', key)


def residuals(page: ReportPage, run: ReportRun) -> None:
    """The Residuals sheet."""
    page.heat_maps.append(_put(page, run, "residual", formats.RESIDUAL))
    page.put("scope", _RESIDUALS + _SHORT_RESIDUALS * (run.triangle.elapsed < 1))
    triangle = run.triangle
    most = int(np.count_nonzero(~triangle.future))
    cells = FunctionTable(
        page, run, udfs.GLN_CELLS, headings=_CELLS, rows=most + 1, varies=True
    ).hidden()
    labels = {
        "origin": triangle.origins,
        "development": triangle.developments,
        "calendar": [triangle.calendar_label(period) for period in range(triangle.valuation + 1)],
    }
    axes = [_period_axis(*each) for each in labels.items()]
    wanted = map(cells.column, (*(heading for heading, _ in axes), "Residual", "Normal score"))
    *periods, residual, score = chart_data(
        page, "Charts", (body_of(cells.table, j) for j in wanted)
    )

    y = ChartAxis("Standardised residual", formats.RATIO)
    for by, x, (_, axis) in zip(labels, periods, axes, strict=True):
        series = [ChartSeries("Residual", x, residual, "dots", 0)]
        page.charts[by] = Chart(
            f"Residuals by {by} period", series, axis, y, scatter=True, legend=False
        )
    line = page.keep("Normal line", SheetTable([[-3.0], [3.0]])).column(0)
    page.charts["qq"] = Chart(
        "Normal QQ plot",
        [
            ChartSeries("Residual", score, residual, "dots", 0),
            ChartSeries("Normal", line, line, "dashes", 1),
        ],
        ChartAxis("Normal quantile", formats.RATIO),
        y,
        scatter=True,
        legend=False,
    )


def _period_axis(by: str, labels: Sequence[Label]) -> tuple[str, ChartAxis]:
    """GLN_CELLS' column of labels if an axis can show them, and else its column of numbers."""
    numeric = all(isinstance(label, float) for label in labels)
    steps = np.diff(np.array(labels, dtype=float)) if numeric else np.zeros(1)
    few = len(labels) <= _FEW_PERIODS  # Excel would put ticks between them
    if steps.size and steps.min() == steps.max() > 0:
        return by.capitalize(), ChartAxis(by.capitalize(), step=float(steps[0]) if few else None)
    title = f"{by.capitalize()} period, counted from the first"
    return f"{by.capitalize()} number", ChartAxis(title, step=1 if few else None)
