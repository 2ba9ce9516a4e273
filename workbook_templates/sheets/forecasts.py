"""The reserve by origin and by period, and under what-ifs."""

from typing import Any

from workbook_templates.canvas import Canvas
from workbook_templates.styles import (
    ASIDE,
    ENTRY,
    INSET,
    RED,
    RESULTS,
    STRONG,
)


def forecast(book: Any) -> None:
    sheet = Canvas(book, "Forecast", "Reserve by origin", [82] * 13, tab=RESULTS)
    sheet.note("forecast")
    sheet.freeze()
    columns = "Origin|Latest|Reserve|Ultimate|SE|Process SE|Estimation SE|SE/Reserve|Quantiles"
    sheet.table("forecast", columns, total=True, Reserve=STRONG)
    sheet.footnote(
        "SE is the standard error: process and estimation error together. Errors and quantiles "
        "do not add up over origins, so the total has its own. Ultimate is Latest plus Reserve, "
        "so it too is discounted if a rate is set."
    )
    sheet.charts(ultimate=7, reserve=6)


def cash_flow(book: Any) -> None:
    sheet = Canvas(book, "Cash flow", "Cash flow", [100] * 8, tab=RESULTS, tall=True)
    sheet.note("cash_flow")
    sheet.freeze()
    columns = "Calendar|Reserve|SE|Process SE|Estimation SE|SE/Reserve|5%|95%"
    sheet.table("cash_flow", columns, total=True, Reserve=STRONG)
    sheet.footnote(
        "Payments fall in the middle of each period. Where a discount rate is set, these are "
        "present values."
    )
    sheet.charts(cash_flow=8)


def what_if(book: Any) -> None:
    sheet = Canvas(book, "What-if", "What if", [230, *[96] * 4, 112, 96, 330], tab=RESULTS)
    sheet.line("{{how_to}}", ASIDE)
    sheet.freeze()
    columns = "Scenario|Reserve|Change|Change %|SE|Risk adjustment|99.5%|Remark"
    sheet.table(
        "scenarios",
        columns,
        Scenario=ENTRY,
        Reserve=STRONG,
        Remark=INSET | {"font_color": RED, "font_size": 9},
    )
    sheet.footnote(
        "A tail factor is taken as known. It is paid over tail_years, or else in one period, after "
        "the last development period. Inflation is extra to what the triangle holds. Rates are "
        "yearly, and payments fall mid-period."
    )
    sheet.charts(scenarios=8)
