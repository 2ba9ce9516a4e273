"""The reasons to doubt a selection, or the inputs that it is made from."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from glnxl.analysis.selection import Estimate
from glnxl.analysis.selection_choices import PREMIUM_METHODS, ROLES
from glnxl.arrays import Floats, Mask
from glnxl.diagnostics.remarks import amount_text
from glnxl.errors import FitError, GlnError
from glnxl.methods import Curve, Pattern, Projection, TailCurve
from glnxl.models import WhatIf
from glnxl.models.mack_tail import developing

FAR_OUTSIDE = 0.005  # the chance, on each side, of an outcome beyond the model's range
LARGE_TAIL = 1.5  # a curve that gives more has far more to say than the triangle
FAR_BELOW = 0.1  # of the development that the other factors' curve gives a link
MATERIAL_TAIL = 0.002  # the difference between two tail factors
UNLIKE = 5.0  # a selected reserve of so many times the model's has outgrown its range
MATERIAL = 0.05  # of the whole reserve
ROUNDING = 1e-6  # of paid, by which incurred or an ultimate may fall short unremarked


def doubtful_inputs(estimate: Estimate) -> Iterator[str]:
    """Of incurred and premium, whether or not the selection uses them."""
    paid, incurred = estimate.analysis.triangle, estimate.analysis.incurred
    if incurred is not None:
        below = _below(incurred.cumulative, paid.cumulative)
        above = _below(paid.cumulative, incurred.cumulative)
        if below.sum() > above.sum() and incurred.latest.sum() < paid.latest.sum():
            yield (
                "Paid and incurred seem to be swapped: incurred is below paid in most cells. Give "
                "the paid triangle first, and paid plus case reserves as incurred."
            )
        elif (short := _below(incurred.latest, paid.latest)).any():
            yield (
                f"Incurred is below paid for {estimate.names(short)}, so the case reserves are "
                "negative. Check that incurred is paid plus case reserves."
            )
        elif not (below | above).any():
            yield "Incurred is the same as paid in every cell. Check the two ranges."
    if (unusable := (estimate.given_premium <= 0) & np.isnan(estimate.premium)).any():
        yield (
            f"The premium of {estimate.names(unusable)} is not above zero, so no method uses it."
        )


def doubtful_results(estimate: Estimate) -> Iterator[str]:
    """Of the selected ultimates. A selection that has none raises its error."""
    analysis, selected = estimate.analysis, estimate.selected
    triangle = analysis.triangle
    if analysis.covered[-1] < 1:
        selected = np.append(selected[:-1], selected[-1] - estimate.unearned)
    if (below := _below(selected, triangle.latest)).any():
        yield (
            f"The selected ultimate is below what is already paid for {estimate.names(below)}, "
            "so the reserve there is negative."
        )
    if estimate.is_untimed:
        yield (
            "No factors time the payments, so the cash flow puts the whole reserve in the next "
            "period. Give the option factors."
        )
    if (empty := (estimate.premium == 0) & estimate.using(*PREMIUM_METHODS)).any():
        yield f"There is no premium and no claim for {estimate.names(empty)}, so no reserve."
    if estimate.using("capecod").any() and (absent := np.isnan(estimate.premium)).any():
        yield f"Cape Cod's loss ratio leaves out {estimate.names(absent)}, for want of premium."
    for role in dict.fromkeys(["paid", *estimate.roles]):
        yield from _doubtful_curve(estimate.pattern(role))
    for role in estimate.roles:
        yield from _doubtful_links(estimate.on(role).projection, estimate)
    for chosen, origins in estimate.groups.items():
        for role in ROLES[chosen.basis] if chosen.method == "chainladder" else ():
            projection = estimate.on(role).projection
            still = [i for i in origins if projection.current[i] == 0 and triangle.future[i, -1]]
            if still:
                yield (
                    f"The chain-ladder has no {role} amount to carry on for "
                    f"{estimate.names(still)}. If there is business, choose the method bf."
                )
    with suppress(GlnError):  # a selection stands even where the model has no range
        yield from _against_the_model(estimate)


def _doubtful_links(projection: Projection, estimate: Estimate) -> Iterator[str]:
    pattern = projection.pattern
    in_business = (projection.current != 0) | (estimate.premium > 0)
    to_come = pattern.triangle.future[in_business, 1:].any(axis=0)
    if (empty := to_come & np.isnan(pattern.typed) & ~pattern.links.before.any(axis=0)).any():
        links = ", ".join(map(pattern.link_name, np.flatnonzero(empty).tolist()))
        yield (
            f"No {pattern.role} link ratio has an amount to start from for development {links}, so "
            f"the factor is taken as 1. Select one with the option {pattern.factors_option}."
        )
    if pattern.links.filled:
        yield (
            f"Missing {pattern.role} increments are filled in by the over-dispersed Poisson fit, "
            "so that the link ratios after them can be used."
        )


def _doubtful_curve(pattern: Pattern) -> Iterator[str]:
    if not isinstance(pattern.tail_choice, str):
        return
    choice = f"{pattern.tail_option}={pattern.tail_choice}"
    if pattern.tail > LARGE_TAIL:
        yield f"{choice} gives a tail of {pattern.tail:.2f}. Compare the curves in GLN_TAILS."
    if pattern.triangle.lag and pattern.tail_choice != "exponential":
        yield (
            f"{choice} is fitted to the numbers of the links, as if the first age were a whole "
            "period. It is less here, so the tail is likely to be too low. Type the tail, or fit "
            "it to a triangle with year-end columns."
        )
    yield from _decisive_link(pattern, pattern.tail_choice)
    if (last := developing(pattern.factors)[-1]) < len(pattern.factors) - 1:
        yield (
            f"{choice} passes over the factors after {pattern.link_name(last)}, which are not "
            "above 1. It adds development where the triangle shows none."
        )


def _decisive_link(pattern: Pattern, curve: Curve) -> Iterator[str]:
    """The curves are fitted to log(f - 1), in which a factor just above 1 has no bound."""
    factors = pattern.factors.copy()
    rising = developing(factors)
    least = int(rising[factors[rising].argmin()])
    factors[least] = 1
    with suppress(FitError):  # the other factors give no curve to compare with
        others = TailCurve.through(factors, curve)
        on_curve = others.factors(np.array([least + 1.0])).item()
        tail = others.run_on().prod()
        is_far_below = pattern.factors[least] - 1 < FAR_BELOW * (on_curve - 1)
        if is_far_below and abs(tail - pattern.tail) > MATERIAL_TAIL:
            yield (
                f"The factor from {pattern.link_name(least)} is barely above 1, and pulls the "
                f"{curve} curve down to a tail of {pattern.tail:.4f}. Without it the tail is "
                f"{tail:.4f}. Select that factor with {pattern.factors_option}, or type the tail."
            )


def _against_the_model(estimate: Estimate) -> Iterator[str]:
    """Both are undiscounted, and both have the selected tail."""
    analysis = estimate.analysis
    plain = analysis.unselected(estimate.pattern("paid").tail)
    plain = plain.changed(inflation=WhatIf.inflation, discount=WhatIf.discount)
    own = plain.forecast.distribution(plain.payments.total())
    low, high = own.quantile(np.array([FAR_OUTSIDE, 1 - FAR_OUTSIDE]))[0]
    by_origin = analysis.unpaid
    unpaid = by_origin.sum()
    if not low <= unpaid <= high and not np.isclose(unpaid, low):
        yield (
            f"The selected reserve ({amount_text(unpaid)}, undiscounted) is far "
            f"{'below' if unpaid < low else 'above'} the model's own {1 - 2 * FAR_OUTSIDE:.0%} "
            f"range ({amount_text(low)} to {amount_text(high)}). Check the selection and its units."
        )
    floor = np.maximum(UNLIKE * np.abs(plain.unpaid), MATERIAL * abs(unpaid))
    if (unlike := by_origin > floor).any():
        yield (
            f"The selected reserve for {estimate.names(unlike)} is over {UNLIKE:g} times the "
            "model's, so the model's range is a poor guide there. Compare others in GLN_COMPARE."
        )


def _below(amounts: Floats, paid: Floats) -> Mask:
    return amounts < paid - ROUNDING * np.abs(paid)
