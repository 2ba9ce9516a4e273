"""The move of the reserve since the last close."""

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.arguments import chosen
from glnxl.analysis.change.dates import shift_of_ages
from glnxl.analysis.change.other_ages import ChangeOfAges
from glnxl.analysis.change.prior import PriorRanges, prior_close
from glnxl.analysis.change.steps import Change
from glnxl.analysis.table import TOTAL, Table, with_total


def change(
    today: Analysis, prior: PriorRanges, show: object, cells: object, incurred_cells: object
) -> Table:
    """The steps from Opening to Closing; or the payments since, actual against expected.

    `today` was read from the two ranges of cells.
    """
    shown = chosen(show, "show", ("steps", "payments"))
    last = prior_close(today, prior, cells, incurred_cells)
    kind = ChangeOfAges if shift_of_ages(last.triangle, today.triangle) else Change
    move = kind(last, today)
    if shown == "steps":
        columns = move.steps()
    else:
        expected, actual = move.expected_paid(), move.paid()
        columns = {"Expected": expected, "Actual": actual, "Difference": actual - expected}
    return Table.of_columns(
        ("Origin", [*move.origins, TOTAL]),
        *((heading, with_total(amounts)) for heading, amounts in columns.items()),
    )
