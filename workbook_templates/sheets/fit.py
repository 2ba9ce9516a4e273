"""The fitted model, and the tests of it."""

from typing import Any

from workbook_templates.canvas import Canvas
from workbook_templates.styles import (
    ASIDE,
    DATA,
    INSET,
    STRONG,
    TESTS,
)


def specification_tests(book: Any) -> None:
    name = "Specification tests"
    sheet = Canvas(book, name, name, [230, *[112] * 5, 300], tab=TESTS)
    sheet.sheet.freeze_panes(3, 0)
    sheet.section(
        "Findings",
        "A p under 0.05 rejects the model. Where a row rests on several tests, its p is the "
        "smallest times their number.",
    )
    sheet.note("verdict")
    sheet.table(
        "verdict",
        "Question|Test*2|p|Verdict|Finding*2",
        Verdict=STRONG | {"align": "center"},
        Finding=INSET,
    )
    sheet.section(
        "The triangle split into parts",
        "Bartlett's test asks whether the parts share one variance. If they do, the F test asks "
        "whether they share one set of parameters. n/a: the model cannot be fitted to the parts.",
    )
    sheet.note("splits")
    sheet.table("splits", "Split|Groups|Bartlett|p|Common-mean F|p")
    sheet.section(
        "Log-normal or over-dispersed Poisson?",
        "Harnau's (2018) encompassing test takes each model as true in turn. A small p rejects it.",
    )
    sheet.note("encompassing")
    sheet.table("encompassing", "Model|R|p|Verdict", Verdict=STRONG | {"align": "center"})
    sheet.section(
        "Mack's tests of the chain-ladder",
        "A statistic outside Lower and Upper is rejected at Mack's own level: 95% for the calendar "
        "effect, and 50% for the correlation.",
    )
    sheet.note("mack")
    sheet.table("mack", "Test|Statistic|Lower|Upper|p-value|Rejected|Verdict", Verdict=INSET)


def residuals(book: Any) -> None:
    sheet = Canvas(
        book, "Residuals", "Standardised residuals", [76, *[44] * 20], tab=TESTS, tall=True
    )
    sheet.line(
        "Red was paid above the fit and blue below. About one in twenty should lie beyond ±2. "
        "A run of one colour along a row, column or diagonal is something that the model misses.",
        ASIDE,
    )
    sheet.line("{{scope}}", ASIDE)
    sheet.note("residual")
    sheet.freeze()
    white = {"border": 1, "border_color": "#FFFFFF", "bottom_color": "#FFFFFF", "font_size": 9}
    sheet.table("residual", "Origin|Development", Origin=STRONG, Development=white)
    sheet.charts(origin=10, development=11)
    sheet.charts(calendar=10, qq=11)


def anova(book: Any) -> None:
    sheet = Canvas(book, "ANOVA", "Analysis of variance", [110] * 7, tab=DATA)
    sheet.note("anova")
    sheet.freeze()
    sheet.table("anova", "Predictor|Statistics", Predictor=STRONG)
    sheet.end_row(7)
    for text in (
        "apc has origin, development and calendar effects. ac, the chain-ladder, has no calendar "
        "effect. In ad the origin effect is a straight line. ap has development and calendar "
        "effects, and a has development alone.",
        "Each F tests the row's predictor against a larger one. A p under 0.05, shaded, says that "
        "the row leaves out something that matters.",
    ):
        sheet.line(text, ASIDE)


def estimates(book: Any) -> None:
    sheet = Canvas(book, "Estimates", "Estimates", [200, *[110] * 4], tab=DATA, tall=True)
    sheet.end_row(5)
    sheet.samples("fit", "s²|RSS|df", 2, False, {})
    sheet.end_row(17)
    sheet.end_row(17)
    sheet.end_row(7)
    sheet.line(
        "The parameters are on the log scale. Δα is the growth from the origin before, and Δβ "
        "from the development period before.",
        ASIDE,
    )
    sheet.note("estimates")
    sheet.freeze()
    bare = {"bottom": 0}  # a live sheet keeps many empty rows, for a calendar effect
    looks = {"Parameter": bare | INSET, "Estimate": bare | STRONG, "SE": bare, "t": bare, "p": bare}
    sheet.samples("estimates", "Parameter|Estimate|SE|t|p", 0, False, looks)
    sheet.end_row(19)
    sheet.end_row(15)


def pattern(book: Any) -> None:
    sheet = Canvas(book, "Pattern", "Development pattern", [160] * 4, tab=DATA, tall=True)
    sheet.note("factors")
    sheet.freeze()
    sheet.table("factors", "Development|Factor|To ultimate|Share developed", Factor=STRONG)
    sheet.footnote("A factor takes the cumulative amount to the next period. The last is the tail.")
    sheet.line("{{scope}}", ASIDE)
    sheet.charts(pattern=4)
    sheet.section("By origin", "What each origin has paid, as a share of its selected ultimate.")
    sheet.note("origins")
    sheet.table("origins", "Origin|Method|Basis|Share developed", total=True)
