"""The portfolio workbook, in the report's template: the classes, their total and their shares."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from glnxl.analysis import Table
from glnxl.analysis.portfolio import Summary
from glnxl.analysis.portfolio.total import Total
from glnxl.analysis.table import TOTAL, percent, with_total
from glnxl.errors import GlnError, InputError
from glnxl.models.forecast import quotient
from glnxl.workbook.engine import number_formats as formats
from glnxl.workbook.engine.formulas import Value
from glnxl.workbook.engine.layout import lay_out
from glnxl.workbook.engine.number_formats import CellFormat
from glnxl.workbook.engine.page import ReportPage, SheetTable
from glnxl.workbook.engine.writer import write_workbook
from glnxl.workbook.portfolio_charts import largest, shares_chart, waterfall
from glnxl.workbook.templates import load_templates

_WIDEST_MATRIX = 60
_NO_DECIMALS = 10_000  # from a reserve of this size on


def write_portfolio(
    summary: Summary,
    path: Path,
    *,
    title: str = "",
    options: str = "",
    notes: Sequence[str] = (),
    templates: Path | None = None,
) -> None:
    """Write a summary that was made with a correlation. The figures are values, not formulas."""
    total = summary.total
    if total is None:
        reason = next((str(each) for each in summary.results if isinstance(each, GlnError)), "")
        raise InputError(
            f"No triangle could be reserved. {reason}"
            if summary.failures
            else "The portfolio workbook needs a correlation, such as 25%."
        )
    page = ReportPage(live=False)
    view = "over one year" if summary.is_one_year else "to ultimate"
    page.put("title", title)
    page.put("basis", f"Options: {options or 'the defaults'}")
    page.put("scope", f"Errors and quantiles are {view}, and are of reserve risk alone.")
    largest = max(abs(each.reserve) for each in total.classes.values())
    amount = formats.amount(0 if largest >= _NO_DECIMALS else 2)
    _put_classes(page, summary, amount)
    _put_shares(page, total, int(summary.levels.argmax()), percent(summary.levels.max()), amount)
    _put_correlation(page, summary, total)
    _put_remarks(page, summary, notes)
    looks = load_templates(templates)
    layout = lay_out(looks.sheets["portfolio"], page)
    write_workbook(path, {"Portfolio": layout}, looks.palette, title, unset=[])


def _sheet_table(table: Table, kinds: list[CellFormat], *, total: bool = False) -> SheetTable:
    rows: list[list[Value]] = [
        [None if isinstance(cell, GlnError) else cell for cell in row] for row in table.cells()
    ]
    return SheetTable(rows, kinds, total=total)


def _put_classes(page: ReportPage, summary: Summary, amount: CellFormat) -> None:
    titles = ["Status", *summary.figures]
    table = Table(["Class", *titles], [[name, *map(row.get, titles)] for name, row in summary.rows])
    kinds = [formats.PERCENT if title == "SE/Reserve" else amount for title in summary.figures]
    shown = _sheet_table(table, [formats.PROSE, formats.LABEL, *kinds], total=True)
    status = page.put_table("classes", shown).column(shown.place_of("Status"), 1)
    page.highlight(status, "rejected", 'OR({0}="Error",{0}="Incomplete")', status)
    page.highlight(status, "warning", '{0}="Warning"', status)
    incomplete = "The total is incomplete: it leaves out each class whose status is Error."
    page.put("classes.note", incomplete if table["Status"][-1] == "Incomplete" else "")


def _put_shares(page: ReportPage, total: Total, at: int, level: str, amount: CellFormat) -> None:
    reserves = np.array([each.reserve for each in total.classes.values()])
    alone = np.array([each.quantiles[at] for each in total.classes.values()]) - reserves
    together = float(total.quantiles[at] - reserves.sum())
    shares = {
        "Share of reserve": quotient(reserves, reserves.sum()),
        "Share of risk": total.shares_of_risk,
    }
    columns = shares | {
        "Capital alone": alone,
        "Capital in the total": total.shares_of_risk * together,
    }
    table = Table.of_columns(
        ("Class", [*total.classes, TOTAL]),
        *((heading, with_total(values).tolist()) for heading, values in columns.items()),
    )
    kinds = [formats.PROSE, formats.PERCENT, formats.PERCENT, amount]
    page.put_table("shares", _sheet_table(table, kinds, total=True))

    names, charted = largest(list(total.classes), shares | {"Alone": alone}, by="Alone")
    page.charts["diversification"] = waterfall(
        page, names, charted.pop("Alone"), together, level, amount
    )
    page.charts["shares"] = shares_chart(page, names, charted)


def _put_correlation(page: ReportPage, summary: Summary, total: Total) -> None:
    pairs = total.correlation[np.triu_indices(len(total.classes), 1)]
    matrix, words = summary.correlations(), "Estimated." if summary.is_estimated else "As given."
    if not summary.is_estimated and len(set(pairs.tolist())) == 1:
        matrix, words = Table(["Class"], []), f"{percent(pairs[0])} between every two classes."
    elif len(total.classes) > _WIDEST_MATRIX:
        matrix = Table(["Class"], [])
        words += f" Too many to show: they run from {pairs.min():.0%} to {pairs.max():.0%}."
    page.put("correlation", words)
    page.put_table("matrix", _sheet_table(matrix, [formats.PROSE, formats.PERCENT]))


def _put_remarks(page: ReportPage, summary: Summary, notes: Sequence[str]) -> None:
    rows = [
        [name, f"Its own options: {each.options}"]
        for name, each in zip(summary.names, summary.classes, strict=True)
        if each.options
    ]
    rows += [[name, str(row["Remarks"])] for name, row in summary.rows if row.get("Remarks")]
    table = Table(["Class", "Remark"], [*rows, *(["", note] for note in notes)] or [["", "None."]])
    page.put_table("remarks", _sheet_table(table, [formats.PROSE]))
