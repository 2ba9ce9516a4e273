"""The methods side by side, and the table in which the actuary selects among them."""

from glnxl import udfs
from glnxl.analysis.options.selection import LARGEST_LOSS_RATIO
from glnxl.methods import BASES, METHODS
from glnxl.triangle import label_text
from glnxl.workbook.close import BY_ORIGIN_HEADINGS, by_origin_table
from glnxl.workbook.engine import number_formats as formats
from glnxl.workbook.engine.formulas import Value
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
    body_of,
    chart_data,
    labels_of,
)
from glnxl.workbook.sheets.run import MODELS_COLUMNS, ReportRun

_METHODS = (
    *("Model", "Chain-ladder paid", "Chain-ladder incurred", "ELR", "BF paid", "BF incurred"),
    *("Benktander paid", "Benktander incurred", "Cape Cod paid", "Cape Cod incurred"),
)
_GIVEN = ("Paid", "Incurred", "Premium")
ULTIMATES = (
    *("Origin", *_GIVEN, *_METHODS, "Method", "Basis", "Selected"),
    *("Loss ratio", "Paid to incurred", "Case reserves", "IBNR", "Unpaid"),
)
# GLN_ULTIMATES' columns that follow the input cells, with their headings there.
_RESULTS = {
    "Selected": "Selected ultimate",
    "Loss ratio": "Ultimate loss ratio",
    "Case reserves": "Case reserves",
    "IBNR": "IBNR",
    "Unpaid": "Unpaid",
}
_LARGEST_AMOUNT = 1e18
_HOW_TO = (
    "Type in the shaded cells, and the whole report follows. A blank takes the option on "
    "Assumptions. An ultimate that you type overrides the method."
)


def ultimates(page: ReportPage, run: ReportRun) -> None:
    """The Ultimates sheet."""
    length = len(run.triangle.origins) + 2
    answer = FunctionTable(page, run, udfs.GLN_ULTIMATES, headings=ULTIMATES, rows=length).hidden()
    answer.table.total = True
    page.put("how_to", _HOW_TO if page.live else "A blank takes the option on Assumptions.")
    _methods(page, run, answer)
    table = _selections(page, run, answer)
    for place, heading, title in (
        ("loss_ratio", "Loss ratio", "Ultimate loss ratio"),
        ("paid_to_incurred", "Paid to incurred", "Paid as a share of incurred"),
    ):
        (points,) = chart_data(page, title, [body_of(answer.table, answer.column(heading))])
        series = [ChartSeries(title, labels_of(table), points, "columns", 0)]
        if heading == "Loss ratio":
            (typed,) = chart_data(page, "Expected", [body_of(table, table.place_of(heading))])
            series.append(ChartSeries("Expected", labels_of(table), typed, "marked line", 1))
        if run.incurred or heading == "Loss ratio":
            axis = ChartAxis(kind=formats.PERCENT, limits=(0, None))
            page.charts[place] = Chart(title, series, ChartAxis(), axis, legend=len(series) > 1)
        else:
            page.charts[place] = _paid_and_unpaid(page, run, answer, labels_of(table))


def _paid_and_unpaid(
    page: ReportPage, run: ReportRun, answer: FunctionTable, origins: TableRange
) -> Chart:
    """It takes the place of paid to incurred, where there is no incurred."""
    columns = (body_of(answer.table, answer.column(name)) for name in ("Paid", "Unpaid"))
    paid, unpaid = chart_data(page, "Paid and unpaid", columns)
    series = [
        ChartSeries("Paid", origins, paid, "stack", 5),
        ChartSeries("Unpaid", origins, unpaid, "stack", 0),
    ]
    return Chart("Paid and unpaid", series, ChartAxis(), ChartAxis(kind=run.amount))


def _methods(page: ReportPage, run: ReportRun, answer: FunctionTable) -> None:
    """A live sheet keeps the columns that a premium typed later would fill."""

    def has_use(heading: str) -> bool:
        if page.live:
            return run.incurred is not None or "incurred" not in heading.lower()
        return any(cell != "" for cell in answer.table.column(answer.column(heading), 1).column())

    shown = ["Origin", *filter(has_use, (*_GIVEN, *_METHODS)), "Selected"]
    table = answer.put("methods", answer.columns(shown, [formats.LABEL, run.amount]))
    selected = table.column(table.place_of("Selected"), 1)
    page.highlight(selected, "selected", "1=1")
    for heading in (heading for heading in shown if heading in _METHODS):
        cells = table.column(table.place_of(heading), 1)
        page.highlight(cells, "selected", "AND(ISNUMBER({0}),{0}={1})", cells, selected)


def _selections(page: ReportPage, run: ReportRun, answer: FunctionTable) -> SheetTable:
    """The input cells are gln_by_origin. Comments stay outside it, where no function reads them."""
    header, *typed = by_origin_table(run.close.analysis)
    places = list(map(answer.column, _RESULTS))
    rows: list[list[Value]] = [[*header, *_RESULTS.values(), "Comment"]]
    typed.append(["Total", *[None] * (len(header) - 1)])
    for row, cells in enumerate(typed, 1):
        comment = run.close.comments.get(label_text(cells[0]))
        rows.append([*cells, *(answer.table.at(row, j) for j in places), comment])
    words = dict.fromkeys(("Origin", "Method", "Basis"), formats.LABEL)
    ratios = dict.fromkeys(("Loss ratio", "Ultimate loss ratio"), formats.PERCENT)
    special = words | ratios | {"Exposure": formats.AS_GIVEN, "Comment": formats.TYPED}
    columns = [special.get(str(heading), run.amount) for heading in rows[0]]
    table = page.put_table("selections", SheetTable(rows, columns, total=True))

    def column(heading: str) -> TableRange:
        return table.column(table.place_of(heading), 1, len(typed))

    for name, width in (
        ("gln_by_origin", len(BY_ORIGIN_HEADINGS)),
        ("gln_premium", MODELS_COLUMNS),
    ):
        page.names[str(run.name(name))] = TableRange(table, 0, 0, len(typed), width - 1)
    page.names[str(run.name("gln_comments"))] = column("Comment")
    page.entries += [
        InputCells(column("Method"), METHODS),
        InputCells(column("Basis"), BASES if run.incurred else BASES[:1]),
        InputCells(column("Loss ratio"), (), (0, LARGEST_LOSS_RATIO), "Enter a ratio such as 70%."),
        InputCells(column("Ultimate"), (), (-_LARGEST_AMOUNT, _LARGEST_AMOUNT), "Enter an amount."),
    ]
    return table
