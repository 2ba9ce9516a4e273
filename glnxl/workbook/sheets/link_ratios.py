"""The link ratios and their averages, with a row in which the actuary selects factors."""

from itertools import pairwise

from glnxl import udfs
from glnxl.analysis.tables.selection import AVERAGES, LINKS_BEYOND
from glnxl.triangle import Cell, label_text
from glnxl.workbook.engine import number_formats as formats
from glnxl.workbook.engine.formulas import Formula, Value
from glnxl.workbook.engine.page import (
    Chart,
    ChartAxis,
    ChartSeries,
    InputCells,
    ReportPage,
    SheetTable,
    TableRange,
)
from glnxl.workbook.sheets.function_tables import (
    FunctionTable,
    chart_data,
)
from glnxl.workbook.sheets.run import ReportRun

# The sheet on which each option is typed.
FACTOR_SHEETS = {"factors": "Link ratios", "incurred_factors": "Incurred link ratios"}

_SELECTED = ("Selected", "To ultimate", "Share developed")
_CURVES = ("Exponential", "Inverse power", "Weibull")
_TAILS = ("Link", "Development", "Selected", *_CURVES)
_FACTOR_LIMITS = (0.000001, 1_000_000.0)
_HOW_TO = (
    "Type a factor in a shaded cell, or leave it blank to keep the row Average. The options "
    "average, highlow, diagonals and exclude set that row, and the tail is on Assumptions too."
)
_SHORT_RATIOS = (
    " The latest period is not over, so the ratios on the latest diagonal are estimates for the "
    "whole of it."
)


def paid_links(page: ReportPage, run: ReportRun) -> None:
    """The Link ratios sheet."""
    _links(page, run.under(page, "the paid triangle", "basis=paid"), "factors")


def incurred_links(page: ReportPage, run: ReportRun) -> None:
    """The Incurred link ratios sheet."""
    _links(page, run.under(page, "the incurred triangle", "basis=incurred"), "incurred_factors")


def typed_factors(run: ReportRun, option: str) -> Formula:
    """The row in which factors are typed. Its first cell names the option, so it is options."""
    typed = getattr(run.close.analysis.options.selection, option)
    blanks: list[Cell] = [None] * (len(run.triangle.developments) - 1 - len(typed))
    return run.name(f"gln_typed_{option}", [[option, *typed, *blanks]])


def _links(page: ReportPage, run: ReportRun, option: str) -> None:
    ages = list(map(label_text, run.triangle.developments))
    links = [f"{before} to {after}" for before, after in pairwise(ages)]
    origins = len(run.triangle.origins)
    length = 1 + origins + len(AVERAGES) + 1 + len(_SELECTED)
    answer, used = (
        FunctionTable(
            page, run, udfs.GLN_LINKS, show, headings=["Origin", *links, "Tail"], rows=length
        )
        for show in (None, "used")
    )
    table = answer.put("ratios", answer.shown([formats.LABEL, formats.STATISTIC]))
    table.special = {(length - 1, j): formats.PERCENT for j in range(1, table.width)}
    ratios, marks = (
        TableRange(each, 1, 1, origins, table.width - 1)
        for each in (table, page.keep("Ratios used", used.table))
    )
    page.highlight(ratios, "struck", '{0}="excluded"', marks)
    page.shaded += [table.column(j, 1, origins) for j in range(1, len(links) + 1)]
    first_selected = length - len(_SELECTED)
    for look, first, last in (
        ("averages", origins + 1, first_selected - 1),
        ("selected", first_selected, length - 1),
    ):
        page.highlight(TableRange(table, first, 0, last, table.width - 1), look, "1=1")

    typed = typed_factors(run, option)
    (row,) = typed.value
    header: list[Value] = ["Your selection", *answer.headings[1:-1]]
    header += [None] * (len(row) - len(header))  # too many factors stay in sight, to be deleted
    entry = page.put_table("factors", SheetTable([header, row], [formats.LABEL, formats.STATISTIC]))
    page.names[str(typed)] = entry.row(1)
    if links:
        advice = "Enter a factor above zero, such as 1.05, or leave the cell blank."
        page.entries.append(InputCells(entry.row(1, 1), limits=_FACTOR_LIMITS, advice=advice))
    how_to = _HOW_TO if page.live else "A blank keeps the row Average."
    page.put("how_to", how_to + _SHORT_RATIOS * (run.triangle.elapsed < 1))
    _tails(page, run, len(links))


def _tails(page: ReportPage, run: ReportRun, links: int) -> None:
    """The early factors would dwarf the late ones, so the chart starts halfway."""
    length = links + LINKS_BEYOND + 2
    answer = FunctionTable(page, run, udfs.GLN_TAILS, headings=_TAILS, rows=length).hidden()
    names = ("Selected", *_CURVES)
    factors: list[Value] = [answer.table.at(length - 1, answer.column(name)) for name in names]
    rows: list[list[Value]] = [["Tail", *names], ["Factor", *factors]]
    answer.put("tails", SheetTable(rows, [formats.LABEL, formats.FACTOR]))

    charted = range(1 + links // 2, length - 1)
    numbers, selected, *curves = chart_data(
        page,
        "Chart",
        ([answer.table.at(i, answer.column(name)) for i in charted] for name in ("Link", *names)),
    )
    series = [
        ChartSeries(name, numbers, points, "line", colour)
        for colour, (name, points) in enumerate(zip(_CURVES, curves, strict=True), 1)
    ]
    page.charts["tails"] = Chart(
        "The later factors, and each curve through them",
        [*series, ChartSeries("Selected", numbers, selected, "point", 0)],
        ChartAxis("Link, counted from the first", limits=(charted[0] - 1, charted[-1] + 1)),
        ChartAxis(kind=formats.STATISTIC),
        scatter=True,
    )
