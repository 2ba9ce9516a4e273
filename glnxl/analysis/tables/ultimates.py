"""The methods side by side, the selection, and its split into case reserves and IBNR."""

from contextlib import suppress

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.selection import Estimate
from glnxl.analysis.selection_choices import Choice
from glnxl.analysis.table import TOTAL, Table, Value, unless_nan, with_total
from glnxl.arrays import Floats
from glnxl.errors import FitError, GlnError
from glnxl.models.forecast import quotient

SIDE_BY_SIDE = {
    "Model": Choice("model"),
    "Chain-ladder paid": Choice("chainladder"),
    "Chain-ladder incurred": Choice("chainladder", "incurred"),
    "ELR": Choice("elr"),
    "BF paid": Choice("bf"),
    "BF incurred": Choice("bf", "incurred"),
    "Benktander paid": Choice("benktander"),
    "Benktander incurred": Choice("benktander", "incurred"),
    "Cape Cod paid": Choice("capecod"),
    "Cape Cod incurred": Choice("capecod", "incurred"),
}


def ultimates(analysis: Analysis) -> Table:
    """Always the same columns: one that the inputs do not allow is blank."""
    estimate = Estimate(analysis)
    count = len(estimate.origins)
    paid = with_total(analysis.triangle.latest)
    incurred = with_total(analysis.incurred.latest) if analysis.incurred else paid * np.nan
    premium = with_total(estimate.given_premium * analysis.covered)
    selected, failures = _selected(estimate)
    selected = with_total(selected)
    choices = {i: chosen for chosen, origins in estimate.groups.items() for i in origins}
    in_order = [choices[origin] for origin in range(count)]

    def cells(figures: Floats) -> list[Value]:
        return [*map(unless_nan, figures.tolist())]

    def of_selection(figures: Floats) -> list[Value]:
        return [failures.get(row, cell) for row, cell in enumerate(cells(figures))]

    return Table.of_columns(
        ("Origin", [*estimate.origins, TOTAL]),
        ("Paid", cells(paid)),
        ("Incurred", cells(incurred)),
        ("Premium", cells(premium)),
        *(
            (heading, cells(with_total(_if_allowed(estimate, chosen))))
            for heading, chosen in SIDE_BY_SIDE.items()
        ),
        ("Method", [*(chosen.method for chosen in in_order), None]),
        ("Basis", [*(None if c.method in ("typed", "elr") else c.basis for c in in_order), None]),
        ("Selected", of_selection(selected)),
        ("Loss ratio", of_selection(selected / np.where(premium > 0, premium, np.nan))),
        ("Paid to incurred", cells(quotient(paid, incurred, np.nan))),
        ("Case reserves", cells(incurred - paid)),
        ("IBNR", of_selection(selected - incurred)),
        ("Unpaid", of_selection(selected - paid)),
    )


def _reserved_for(estimate: Estimate, chosen: Choice) -> Floats:
    return estimate.ultimates(chosen, to_date=bool(estimate.analysis.covered[-1] < 1))


def _if_allowed(estimate: Estimate, chosen: Choice) -> Floats:
    if chosen.basis == "paid" or estimate.analysis.incurred:
        with suppress(FitError):
            return _reserved_for(estimate, chosen)
    return np.full(len(estimate.origins), np.nan)


def _selected(estimate: Estimate) -> tuple[Floats, dict[int, GlnError]]:
    """The selected ultimates, and why a row has none. The row after the last is the total."""
    count = len(estimate.origins)
    selected = np.full(count, np.nan)
    failures: dict[int, GlnError] = {}
    for chosen, origins in estimate.groups.items():
        try:
            selected[origins] = _reserved_for(estimate, chosen)[origins]
        except GlnError as error:
            failures |= dict.fromkeys(origins, error)
        else:
            failures |= {i: estimate.failure(chosen, i) for i in origins if np.isnan(selected[i])}
    if failures:
        failures[count] = failures[min(failures)]
    return selected, failures
