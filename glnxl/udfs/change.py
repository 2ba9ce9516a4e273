"""The worksheet function that explains the move since the last close."""

from glnxl.analysis import Table, analyse
from glnxl.analysis.change.prior import PriorRanges
from glnxl.analysis.tables.change import change
from glnxl.udfs.registry import worksheet_function


@worksheet_function(
    spills=True,
    prior="The triangle of the last close. If omitted, this one less its latest diagonal.",
    prior_options="The options of the last close. The same as options if omitted.",
    prior_by_origin="The table by origin of the last close. Today's if omitted.",
    prior_incurred='The incurred triangle of the last close, or "none". If omitted, it is cut '
    "from today's.",
    show='"steps" (the default), or "payments" for actual against expected since the last close.',
)
def GLN_CHANGE(
    triangle: object,
    prior: object = None,
    options: object = None,
    prior_options: object = None,
    by_origin: object = None,
    incurred: object = None,
    prior_by_origin: object = None,
    prior_incurred: object = None,
    show: object = None,
) -> Table:
    """Why the reserve has moved since the last close: a row for each origin, then the total.

    Opening plus Restated, Paid, Experience, Unwinding, Assumptions and New is Closing. With no
    `prior`, a `valuation` in `prior_options` reads the same range as at that earlier date.
    """
    ranges = PriorRanges(prior, prior_options, prior_by_origin, prior_incurred)
    return change(analyse(triangle, options, by_origin, incurred), ranges, show, triangle, incurred)
