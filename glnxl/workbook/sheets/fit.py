"""The fitted model, and the tests of it."""

from glnxl import udfs
from glnxl.diagnostics.verdict import LEVEL
from glnxl.workbook.engine import formulas as xl
from glnxl.workbook.engine import number_formats as formats
from glnxl.workbook.engine.formulas import Value
from glnxl.workbook.engine.page import (
    Chart,
    ChartAxis,
    ChartSeries,
    ReportPage,
    SheetTable,
    TableRange,
)
from glnxl.workbook.sheets.function_tables import FunctionTable, body_of, chart_data, labels_of
from glnxl.workbook.sheets.run import ReportRun
from glnxl.workbook.sheets.ultimates import ULTIMATES

_FIT_ROWS = 3  # s², RSS and df end GLN_ESTIMATES
_ANOVA = ("Predictor", "-2 log L", "df", "F vs apc", "p vs apc", "F vs ac", "p vs ac")
_ESTIMATES = ("Parameter", "Estimate", "SE", "t", "p")
_FACTORS = ("Development", "Factor", "To ultimate", "Share developed")
_SELECTED = "These are the selected paid factors."
_BY_THE_OPTIONS = (
    "These are the model's factors, or the selected paid factors if the options set a method, "
    "basis, average or factors."
)
_NOT_FOLLOWED = (
    " They do not follow incurred factors, loss ratios, or the method, basis or ultimate chosen "
    "for an origin. The shares by origin do."
)
_VERDICT = ("Question", "Test", "p", "Verdict", "Finding")
_SPLITS = ("Split", "Groups", "Bartlett", "Bartlett p", "Common-mean F", "F p")
_ENCOMPASS = ("Model", "R", "p", "Verdict")
_MACK = (
    "Test",
    "Statistic",
    "Expected",
    "Lower",
    "Upper",
    "Level",
    "p-value",
    "Rejected",
    "Verdict",
)
_FORMATS = {
    **dict.fromkeys(("p", "p vs apc", "p vs ac", "Bartlett p", "F p", "p-value"), formats.P_VALUE),
    **dict.fromkeys(("df", "Groups"), formats.COUNT),
    "t": formats.RATIO,
    "Verdict": formats.LABEL,
}


def anova(page: ReportPage, run: ReportRun) -> None:
    """The ANOVA sheet."""
    answer = FunctionTable(page, run, udfs.GLN_ANOVA, headings=_ANOVA, rows=5, varies=True).hidden()
    columns = answer.formats(formats.STATISTIC, _FORMATS)
    _mark_small_p(page, answer.put("anova", answer.view(columns)))


def estimates(page: ReportPage, run: ReportRun) -> None:
    """The Estimates sheet."""
    most = sum(run.triangle.shape) + run.triangle.valuation + _FIT_ROWS  # under predictor=apc
    answer = FunctionTable(
        page, run, udfs.GLN_ESTIMATES, headings=_ESTIMATES, rows=most, varies=True
    ).hidden()
    columns = answer.formats(formats.STATISTIC, _FORMATS)
    answer.put("estimates", answer.view(columns, last=_FIT_ROWS))
    rows: list[list[Value]] = [
        [answer.from_end(answer.column(heading), back) for back in reversed(range(_FIT_ROWS))]
        for heading in ("Parameter", "Estimate")
    ]
    page.put_table("fit", SheetTable(rows, [formats.VARIANCE, formats.VARIANCE, formats.COUNT]))


def pattern(page: ReportPage, run: ReportRun) -> None:
    """The Pattern sheet."""
    rows = run.triangle.shape[1] + 1
    asked = _as_selected(page, run, _developed_by_origin(page, run))
    answer = FunctionTable(page, asked, udfs.GLN_FACTORS, headings=_FACTORS, rows=rows)
    columns = answer.formats(formats.FACTOR, {"Share developed": formats.PERCENT})
    table = answer.put("factors", answer.shown(columns))
    (developed,) = chart_data(page, "Chart", [body_of(table, answer.column("Share developed"))])
    page.charts["pattern"] = Chart(
        "Share of the ultimate developed",
        [ChartSeries("Share developed", labels_of(table), developed, "marked line", 0)],
        ChartAxis("Development"),
        ChartAxis(kind=formats.PERCENT),
        legend=False,
    )


def _developed_by_origin(page: ReportPage, run: ReportRun) -> TableRange:
    """Show what each origin has paid of its selected ultimate. Returns the column of methods."""
    length = len(run.triangle.origins) + 2
    answer = FunctionTable(page, run, udfs.GLN_ULTIMATES, headings=ULTIMATES, rows=length).hidden()
    origin, method, basis, paid, selected = map(
        answer.column, ("Origin", "Method", "Basis", "Paid", "Selected")
    )
    rows: list[list[Value]] = [["Origin", "Method", "Basis", "Share developed"]]
    for row in range(1, len(answer.table.rows)):
        words = (answer.table.at(row, column) for column in (origin, method, basis))
        share = xl.arithmetic(answer.table.at(row, paid), "/", answer.table.at(row, selected))
        rows.append([*words, xl.if_error(share, "")])
    answer.put("origins", SheetTable(rows, [*[formats.LABEL] * 3, formats.PERCENT], total=True))
    return answer.table.column(method, 1)


def _as_selected(page: ReportPage, run: ReportRun, methods: TableRange) -> ReportRun:
    """The model's factors are shown only while some origin takes the model's ultimate."""
    if run.close.analysis.options.selection.default_method != "model" or run.by_origin is None:
        page.put("scope", _BY_THE_OPTIONS + _NOT_FOLLOWED)
        return run
    found = xl.if_error(xl.look_up("model", methods.term(), 1), "")
    has_model = xl.compare(page.work("The method model, if an origin has it", found), "=", "model")
    page.put("scope", xl.join(xl.if_(has_model, _BY_THE_OPTIONS, _SELECTED), _NOT_FOLLOWED))
    return run.under(page, "the factors", xl.if_(has_model, "", "method=chainladder"))


def specification_tests(page: ReportPage, run: ReportRun) -> None:
    """The Specification tests sheet."""
    answer = verdict(page, run).hidden()
    columns = [formats.PROSE, formats.PROSE, formats.P_VALUE, formats.LABEL, formats.NOTE]
    mark_verdicts(
        page, answer.put("verdict", answer.view(columns)).column(answer.column("Verdict"))
    )

    answer = FunctionTable(page, run, udfs.GLN_SPLITS, headings=_SPLITS, rows=4, varies=True)
    columns = answer.hidden().formats(formats.STATISTIC, _FORMATS)
    _mark_small_p(page, answer.put("splits", answer.view(columns)))

    answer = FunctionTable(page, run, udfs.GLN_ENCOMPASS, headings=_ENCOMPASS, rows=3)
    table = answer.put("encompassing", answer.shown(answer.formats(formats.STATISTIC, _FORMATS)))
    mark_verdicts(page, table.column(answer.column("Verdict")))

    answer = FunctionTable(page, run, udfs.GLN_MACKTESTS, headings=_MACK, rows=3).hidden()
    shown = ("Test", "Statistic", "Lower", "Upper", "p-value", "Rejected", "Verdict")
    columns = [
        formats.LABEL,
        *[formats.STATISTIC] * 3,
        formats.P_VALUE,
        formats.CENTRED,
        formats.NOTE,
    ]
    _mark_small_p(page, answer.put("mack", answer.columns(shown, columns, total=False)))


def verdict(page: ReportPage, run: ReportRun) -> FunctionTable:
    """GLN_VERDICT: the overall finding, and five questions."""
    return FunctionTable(page, run, udfs.GLN_VERDICT, headings=_VERDICT, rows=7)


def mark_verdicts(page: ReportPage, cells: TableRange, verdicts: TableRange | None = None) -> None:
    """Colour cells by their own verdicts, or by those in other cells."""
    for word in ("Rejected", "Passes"):
        page.highlight(cells, word.lower(), f'{{0}}="{word}"', verdicts or cells)


def _mark_small_p(page: ReportPage, table: SheetTable) -> None:
    for column, kind in enumerate(table.kinds):
        if kind is formats.P_VALUE:
            cells = table.column(column, 1)
            page.highlight(cells, "rejected", f"AND(ISNUMBER({{0}}),{{0}}<{LEVEL})", cells)
