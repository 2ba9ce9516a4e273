"""The worksheet functions that give a value for each cell of the triangle."""

from glnxl.analysis import Analysis, Table
from glnxl.analysis.tables import triangles
from glnxl.udfs.registry import worksheet_function


@worksheet_function(spills=True)
def GLN_SQUARE(analysis: Analysis) -> Table:
    """The triangle completed by forecasts: cumulative if it came so, and in its own order.

    The forecasts carry the what-ifs, and a tail adds a period. A long table, or one with calendar
    columns, comes back as origins by development periods. In a part period, the latest diagonal
    includes the forecast for the rest of that period.
    """
    return triangles.square(analysis)


@worksheet_function(spills=True)
def GLN_RESIDUALS(analysis: Analysis) -> Table:
    """Standardised residuals, laid out as the triangle.

    Each is divided by its own standard error, which allows for the cell's pull on the fit. A cell
    that the model fits exactly, such as a corner, shows 0. One that it does not fit is blank.
    In a part period, the latest diagonal's are of its amounts as estimated for the whole period.
    """
    return triangles.residuals(analysis)


@worksheet_function(
    spills=True,
    show='"incremental" (the default), "cumulative", "treatment", "residual" or "completed".',
)
def GLN_TRIANGLE(analysis: Analysis, show: object = None) -> Table:
    """The triangle as it was read, oldest origin first, whatever its layout in the range.

    `"treatment"` marks each cell that is adjusted, omitted, excluded or missing. `"residual"` and
    `"completed"` are the cells of GLN_RESIDUALS and GLN_SQUARE.
    """
    return triangles.triangle(analysis, show)


@worksheet_function(spills=True)
def GLN_CELLS(analysis: Analysis) -> Table:
    """A row for each known increment, with its fitted value and residual, for charts.

    Residual against Normal score is a QQ plot. A cell that the model fits exactly has neither.
    In a part period, the latest diagonal's Amount and Fitted are both for the months so far.
    """
    return triangles.cells(analysis)
