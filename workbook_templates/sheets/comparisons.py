"""Models beside each other, and beside what happened."""

from typing import Any

from workbook_templates.canvas import Canvas
from workbook_templates.styles import (
    ASIDE,
    GREY,
    GROUP,
    INSET,
    STRONG,
    TESTS,
)

MODELS = ("Generalized log-normal", "Over-dispersed Poisson", "Bootstrap", "Mack", "Calibrated")


def comparison(book: Any) -> None:
    sheet = Canvas(book, "Model comparison", "Model comparison", [72] * 16, tab=TESTS)
    sheet.note("comparison")
    sheet.bands(1, 3, MODELS)
    sheet.freeze()
    columns = "Origin" + "|Reserve|SE/Reserve|99.5%/Reserve" * len(MODELS)
    sheet.table("comparison", columns, total=True, Reserve=GROUP | STRONG)
    sheet.charts(reserve=6, se=5, quantile=5)
    sheet.section("In total")
    sheet.table(
        "models",
        "Model*3|Reserve*2|SE/Reserve*2|99.5%*2|Remark*7",
        Remark=INSET | {"font_color": GREY},
    )


def actual_against_expected(book: Any) -> None:
    name = "Actual against expected"
    sheet = Canvas(book, name, name, [84] * 12, tab=TESTS)
    sheet.line("{{how_to}}", ASIDE)
    sheet.note("origins")
    sheet.bands(2, 2, MODELS)
    sheet.freeze()
    columns = "Origin|Actual" + "|Expected|Percentile" * len(MODELS)
    sheet.table("origins", columns, total=True, Actual=STRONG, Expected=GROUP)
    sheet.footnote(
        "The percentile is the chance that the model gave to paying no more than was paid. "
        "Shaded ones lie outside its 90% band, as one in ten should."
    )
    sheet.section("In total")
    columns = "Model*2|Expected|Actual|Difference|SE|Percentile|Remark*5"
    sheet.table("totals", columns, Percentile=STRONG, Remark=INSET | {"font_color": GREY})
    sheet.charts(origins=12)


def stability(book: Any) -> None:
    title = "Stability: the forecast with the latest diagonals left out"
    sheet = Canvas(book, "Stability", title, [80] * 13, tab=TESTS)
    sheet.note("stability")
    sheet.bands(1, 3, ("Reserve", "Ultimate", "SE/Reserve", "99.5%/Reserve"))
    sheet.freeze()
    columns = "Origin" + "|Now|1 left out|2 left out" * 4
    sheet.table("stability", columns, total=True, Now=GROUP | STRONG)
    sheet.footnote(
        "Each column is the forecast under today's assumptions, on the data of the time. Only Now "
        "has the typed ultimates. An earlier triangle has fewer origins, and may end at an "
        "earlier age, so compare origins and not totals. "
        "n/a: the model cannot be fitted to what is left."
    )
    sheet.charts(ultimate=7, se=6)
