"""What is said of a typed tail, and of when it is paid."""

from collections.abc import Iterator

from glnxl.analysis.analysis import Analysis
from glnxl.diagnostics.remarks import amount_text

USUAL_YEARS = 5.0  # what a tail that is paid at once is compared with
MATERIAL_VALUE = 0.005  # of the reserve
MATERIAL_PAYMENT = 0.1  # of the next period's payments


def tail_notes(analysis: Analysis) -> Iterator[str]:
    """The factor, and its timing."""
    what_if = analysis.options.what_if
    if what_if.tail == 1:
        return
    years = what_if.tail_years
    timing = "in one period" if years is None else f"evenly over {years:g} year{'s' * (years != 1)}"
    yield (
        f"A tail factor of {what_if.tail:g} on the ultimate is taken as known. It is paid {timing} "
        "after the triangle's last period."
    )


def tail_warnings(analysis: Analysis) -> Iterator[str]:
    """Where it matters that the whole tail falls due in one period."""
    what_if = analysis.options.what_if
    if what_if.tail == 1 and what_if.tail_years is not None:
        yield "The option tail_years changes nothing: it needs a tail factor, such as tail=1.05."
    if what_if.tail == 1 or what_if.tail_years is not None:
        return
    lead = f"The tail of {what_if.tail:g} is taken to be paid in one development period."
    advice = "Set tail_years to the years that it takes."
    if what_if.inflation or any(what_if.discount):
        at_once = analysis.reserves.sum()
        spread_out = analysis.changed(tail_years=USUAL_YEARS).reserves.sum()
        if abs(spread_out - at_once) > MATERIAL_VALUE * abs(at_once):
            yield (
                f"{lead} Over {USUAL_YEARS:g} years, the reserve would be "
                f"{amount_text(spread_out)} and not {amount_text(at_once)}. {advice}"
            )
            return
    payments = analysis.payments
    next_period = payments.expected(analysis.means) * (payments.ahead == 1)
    of_tail = next_period[payments.development == len(analysis.triangle.developments)].sum()
    if abs(of_tail) > MATERIAL_PAYMENT * abs(next_period).sum():
        yield (
            f"{lead} That puts {amount_text(of_tail)} of it among the next period's payments of "
            f"{amount_text(next_period.sum())}. {advice}"
        )
