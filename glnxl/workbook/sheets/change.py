"""Why the reserve has moved since the last close."""

from itertools import pairwise

from glnxl import udfs
from glnxl.analysis.change.prior import NO_INCURRED
from glnxl.diagnostics.remarks import amount_text
from glnxl.workbook.close import CloseInputs
from glnxl.workbook.engine import formulas as xl
from glnxl.workbook.engine import number_formats as formats
from glnxl.workbook.engine.formulas import Formula, Value
from glnxl.workbook.engine.page import Chart, ChartAxis, ChartSeries, ReportPage, SheetTable
from glnxl.workbook.sheets.function_tables import FunctionTable, body_of, chart_data, labels_of
from glnxl.workbook.sheets.given import prior_names
from glnxl.workbook.sheets.run import ReportRun

_STEPS = ("Opening", "Restated", "Paid", "Experience", "Unwinding", "Assumptions", "New", "Closing")
_PAYMENTS = ("Expected", "Actual", "Difference")
_LEVEL, _RISE, _FALL = 0, 4, 2  # the template's chart colours
_ROUNDING = 1e-9
_NO_PRIOR = (
    "No earlier report was given. Opening is this triangle less its latest diagonal, valued under "
    "today's assumptions, so it is not what was booked then."
)


def can_compare(close: CloseInputs) -> bool:
    """Whether there is a last close, or else a shorter triangle that can stand in for one."""
    if close.prior:
        return True
    ranges = close.cells, None, close.options, None, close.by_origin, close.incurred
    return isinstance(udfs.GLN_CHANGE(*ranges), list)


def change(page: ReportPage, run: ReportRun) -> None:
    """The Change sheet."""
    answer = _asked(page, run, _STEPS)
    table = answer.put("steps", answer.shown([formats.LABEL, run.amount], total=True))
    totals = [table.at(len(table.rows) - 1, answer.column(step)) for step in _STEPS]
    page.put("source", _source(run, totals[0]), formats.NOTE)
    page.charts["waterfall"] = _waterfall(page, run, totals)

    answer = _asked(page, run, _PAYMENTS, "payments")
    table = answer.put("payments", answer.shown([formats.LABEL, run.amount], total=True))
    charted = map(answer.column, ("Expected", "Actual"))
    expected, actual = chart_data(page, "Payments", (body_of(table, j) for j in charted))
    series = [
        ChartSeries("Expected", labels_of(table), expected, "columns", 5),
        ChartSeries("Actual", labels_of(table), actual, "columns", 0),
    ]
    title = "Paid since the last close"
    page.charts["payments"] = Chart(title, series, ChartAxis(), ChartAxis(kind=run.amount))


def put_total_change(page: ReportPage, run: ReportRun) -> None:
    """The steps in total, for the Summary."""
    if not can_compare(run.close):
        page.put("change.source", "There is no earlier close to compare with.")
        page.put("change.note", "")
        page.put_table("change", SheetTable([list(_STEPS), [None] * len(_STEPS)]))
        return
    answer = _asked(page, run, _STEPS).hidden()
    totals = [answer.table.at(len(answer.table.rows) - 1, answer.column(step)) for step in _STEPS]
    answer.put("change", SheetTable([list(_STEPS), list(totals)], [run.amount]))
    page.put("change.source", _source(run, totals[0]), formats.NOTE)


def _asked(
    page: ReportPage, run: ReportRun, figures: tuple[str, ...], show: str | None = None
) -> FunctionTable:
    given: dict[str, Value] = {**prior_names(run)}
    if (last := run.close.prior) and last.options is not None and last.cells and run.incurred:
        given.setdefault("incurred", NO_INCURRED)  # or today's would stand in for the report's
    prior = map(given.get, ("cells", "options", "by_origin", "incurred"))
    headings, rows = ["Origin", *figures], len(run.triangle.origins) + 2
    return FunctionTable(page, run, udfs.GLN_CHANGE, *prior, show, headings=headings, rows=rows)


def _source(run: ReportRun, opening: Formula) -> str:
    """What Opening is, and whether it is what the last report showed."""
    prior = run.close.prior
    if prior is None:
        return _NO_PRIOR
    if prior.options is None:
        return f"Opening is the triangle in {prior.title}, valued under today's assumptions."
    source = (
        f"Opening is the last report ({prior.title})"
        if prior.title
        else "Opening is the last report"
    )
    found, reported = opening.value, prior.reported
    if isinstance(found, float) and reported and abs(found / reported - 1) > _ROUNDING:
        return (
            f"{source}, worked out again. That report showed {amount_text(reported)}, which "
            f"differs by {amount_text(reported - found)}: its cells or glnxl have changed since."
        )
    return f"{source}, under its own assumptions."


def _waterfall(page: ReportPage, run: ReportRun, totals: list[Formula]) -> Chart:
    """Each step is a column from the running total before it to the one after. It stands on an
    unseen column, and has a part on each side of zero, since payments can exceed the opening."""
    running: list[list[Value]] = [[0.0]]
    levels = page.keep("Waterfall: running total", SheetTable(running))
    for row, step in enumerate(totals[:-1]):
        running.append([xl.if_error(xl.arithmetic(levels.at(row, 0), "+", step), 0.0)])
    ends = [levels.at(row, 0) for row in range(len(running))]
    rows: list[list[Value]] = []
    for name, (before, after) in zip(_STEPS, [*pairwise(ends), (ends[0], ends[-1])], strict=True):
        low, high = xl.least(before, after), xl.greatest(before, after)
        above = xl.arithmetic(xl.greatest(high, 0.0), "-", xl.greatest(low, 0.0))
        below = xl.arithmetic(xl.least(low, 0.0), "-", xl.least(high, 0.0))
        unseen = xl.arithmetic(xl.greatest(low, 0.0), "+", xl.least(high, 0.0))
        if name in (_STEPS[0], _STEPS[-1]):
            parts: list[Value] = [above, below, *[0.0] * 4]
        else:
            rises = xl.compare(after, ">", before)
            parts = [0.0, 0.0, *(xl.if_(rises, part, 0.0) for part in (above, below))]
            parts += [xl.if_(rises, 0.0, part) for part in (above, below)]
        rows.append([name, unseen, *parts])
    table = page.keep("Waterfall", SheetTable(rows))
    names = table.column(0)
    series = [ChartSeries("Base", names, table.column(1), "unseen", 0)]
    for name, colour in (("Reserve", _LEVEL), ("Rise", _RISE), ("Fall", _FALL)):
        for side in ("above zero", "below zero"):
            points = table.column(len(series) + 1)
            series.append(ChartSeries(f"{name}, {side}", names, points, "stack", colour))
    title = "From the last close to this one"
    return Chart(title, series, ChartAxis(), ChartAxis(kind=run.amount), legend=False)
