"""What is said of a part period, and of a newest origin that is not over."""

from collections.abc import Iterator

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.selection import Estimate
from glnxl.diagnostics.remarks import amount_text
from glnxl.models.forecast import quotient
from glnxl.models.sums import add_up
from glnxl.triangle import label_text

FAR_APART = 1.5  # the ratio of two origins' ultimates, after any change of premium
MATERIAL = 0.05  # the share of an amount that calls for a warning
NEGLIGIBLE = 1e-4  # of the reserve


def unearned_warnings(analysis: Analysis) -> Iterator[str]:
    """Unless the user has said which is meant, a reserve may hold accidents still to happen."""
    triangle = analysis.triangle
    if triangle.earned == 1:
        return
    newest, passed = label_text(triangle.origins[-1]), triangle.earned
    if analysis.options.what_if.unearned is None and _is_typed(analysis):
        yield (
            f"Only {passed:.0%} of {newest} has passed, and its typed ultimate is taken to be that "
            "of the whole period. If it is for the accidents so far, set unearned=exclude."
        )
    elif analysis.options.what_if.unearned is None:
        yield (
            f"Only {passed:.0%} of {newest} has passed, and the "
            f"reserve includes {amount_text(analysis.best_estimate.unearned)} for its accidents "
            "after the valuation date. For accident periods, set unearned=exclude. For "
            "underwriting years, or to keep them, set unearned=include."
        )
    unpaid = analysis.unpaid[-1]
    is_cut = analysis.covered[-1] < 1 and not _is_typed(analysis)
    if is_cut and unpaid < 0 < unpaid + analysis.best_estimate.unearned:
        yield (
            f"The reserve for {newest} is negative ({amount_text(unpaid)}): more has been paid "
            f"than {passed:.0%} of its accidents are expected to cost. If the book is seasonal, "
            "type that origin's ultimate."
        )


def level_warnings(analysis: Analysis) -> Iterator[str]:
    """A few months' claims can project to a level that nothing else about the origin suggests."""
    triangle = analysis.triangle
    if triangle.earned == 1 or len(triangle.origins) < 2 or _is_typed(analysis):
        return
    left_out = analysis.best_estimate.unearned if analysis.covered[-1] < 1 else 0.0
    before, newest = (triangle.latest + analysis.unpaid)[-2:] + np.array([0, left_out])
    premium = Estimate(analysis).premium[-2:]
    expected = before * (premium[1] / premium[0] if (premium > 0).all() else 1.0)
    if expected > 0 and not expected / FAR_APART < newest < expected * FAR_APART:
        yield (
            f"On {triangle.earned:.0%} of its period, {label_text(triangle.origins[-1])} projects "
            f"to {amount_text(newest)} for the whole of it, against {amount_text(before)} for "
            f"{label_text(triangle.origins[-2])}. Unless the business has changed that much, check "
            "its amounts, or reserve it from premium with the method bf."
        )


def case_reserve_warnings(analysis: Analysis) -> Iterator[str]:
    """A reserve that is not made from incurred alone can miss a large claim in its first months."""
    triangle, incurred = analysis.triangle, analysis.incurred
    if triangle.earned == 1 or incurred is None:
        return
    case, unpaid = incurred.latest[-1] - triangle.latest[-1], analysis.unpaid[-1]
    if unpaid < (1 - MATERIAL) * case:
        yield (
            f"The reserve for {label_text(triangle.origins[-1])} ({amount_text(unpaid)}) is below "
            f"its case reserves ({amount_text(case)}). Unless those will fall, reserve it with the "
            "method bf on the basis incurred."
        )


def certain_rest(analysis: Analysis) -> Iterator[tuple[str, str]]:
    """Where the rest of a part period has no later payments to take its error from."""
    if analysis.part_period is None or not analysis.means.any():
        return
    triangle, rest = analysis.triangle, np.abs(analysis.rest_of_period)
    later = add_up(triangle.future_cells[0], np.abs(analysis.means), len(rest))
    is_certain = later < MATERIAL * rest
    amount = float(rest @ is_certain)
    if amount > NEGLIGIBLE * (whole := (rest + later).sum()):
        words = (
            f"For {Estimate(analysis).names(is_certain)}, next to nothing is forecast after the "
            f"rest of this period, and that rest ({amount_text(amount)}) has little or no error. "
            "So the range is too narrow there. For any origin but the oldest, development by "
            "quarter gives it an error."
        )
        yield "Warning" if amount > MATERIAL * whole else "Model", words


def quarter_end_notes(analysis: Analysis) -> Iterator[str]:
    """What `unearned` has taken off, and how much of the reserve rests on the curve."""
    triangle, part_period = analysis.triangle, analysis.fitted_parts[0]
    newest = label_text(triangle.origins[-1])
    if analysis.covered[-1] < 1 and _is_typed(analysis):
        yield f"The typed ultimate of {newest} is taken to be that of its accidents so far."
    elif analysis.covered[-1] < 1 and (unearned := analysis.best_estimate.unearned):
        yield (
            f"{triangle.earned:.0%} of {newest} has passed. Its later accidents are left out, at "
            f"an expected cost of {amount_text(unearned)}. That suits accident periods. An "
            "underwriting year earns more slowly, and its unexpired risk is still a liability."
        )
    if part_period is None:
        return
    unpaid, payments = analysis.unpaid, analysis.payments
    rest = payments.expected(analysis.means)[payments.ahead == 1].sum()
    rest_share, newest_share = quotient(np.array([rest, unpaid[-1]]), unpaid.sum())
    yield (
        f"The latest diagonal covers {triangle.elapsed:.0%} of its period. A curve of payment "
        f"delays puts the rest of that period at {amount_text(rest)}, which is {rest_share:.0%} "
        "of the undiscounted reserve. The latest link ratios and residuals include that rest."
    )
    yield (
        f"By that curve {newest} has paid {part_period.shares[-1]:.0%} of its latest period's "
        f"amount, which leaves a doubt of about {part_period.newest_doubt:.0%} in its projected "
        f"ultimate. It has {newest_share:.0%} of the reserve. Shorter development periods, as by "
        "group=year quarter, need no curve."
    )


def _is_typed(analysis: Analysis) -> bool:
    typed = analysis.by_origin.ultimate
    return typed is not None and not np.isnan(typed[-1])
