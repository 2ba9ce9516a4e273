"""Cumulative or incremental? The amounts decide where they are clear, and nothing is guessed."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from glnxl.arrays import Floats
from glnxl.errors import FitError, InputError
from glnxl.triangle.reading.amounts.form_evidence import Form, are_link_ratios, evident_form
from glnxl.triangle.reading.labels.headings import measure_of
from glnxl.triangle.reading.options import Reading, Role

_WORDS: dict[Form, re.Pattern[str]] = {
    "incremental": re.compile(r"\bin[ck]r[eé]m|\bincr?\b|non[- ]?cumul|\bde-?cumul"),
    "cumulative": re.compile(r"(?<!non)(?<!non[- ])(?<!de-)\b(?:[ck]umul|ac?cumul|cum\b)"),
}


class Decision(NamedTuple):
    form: Form
    reason: str
    warnings: tuple[str, ...] = ()


def decide_form(values: Floats, titles: str, reading: Reading, role: Role) -> Decision:
    """By the option, the amounts or the heading, in that order. Otherwise ask."""
    is_open = reading.amounts == "auto" and reading.unit == "auto"
    if is_open and are_link_ratios(values) and measure_of(titles) != "ratio":
        raise InputError(
            "These look like development factors, not amounts. Select the triangle of claims, or "
            "if they are amounts, set amounts=cumulative or amounts=incremental."
        )
    evident, named = evident_form(values), _named_forms(titles)
    # The option may be meant for the paid triangle, and incurred increments are plain to see.
    is_called_incremental = named == ("incremental",) or reading.amounts == "incremental"
    if role == "incurred" and (evident == "cumulative" or not (evident or is_called_incremental)):
        return Decision("cumulative", "they do not jump about as movements in incurred claims do")
    if reading.amounts != "auto":
        doubt = f"The option says amounts={reading.amounts}, but they look {evident}. Check it."
        doubts = () if evident in (None, reading.amounts) else (doubt,)
        return Decision(reading.amounts, "the option amounts says so", doubts)
    if evident and named in ((evident,), (), tuple(_WORDS)):
        trend = "rise and fall" if evident == "incremental" else "build up and level off"
        doubt = f"So small a triangle shows its form only faintly. Confirm with amounts={evident}."
        is_faint = not named and values.shape[1] > 1 and min(values.shape[1], values.size // 6) < 6
        reason = f"they {trend} from one development period to the next"
        return Decision(evident, reason, (doubt,) if is_faint else ())
    if not evident and len(named) == 1:
        return Decision(named[0], "the heading says so")
    if not evident and (cells := np.count_nonzero(values == values)) < sum(values.shape):
        raise FitError(
            f"With {cells} amounts the triangle is too small: no degrees of freedom are left for "
            "the variance. Select a larger one. For a selected reserve with no range, set "
            "amounts=cumulative or amounts=incremental."
        )
    raise InputError(
        f"The heading calls the amounts {named[0]}, but they look {evident}. "
        "Set amounts=cumulative or amounts=incremental."
        if evident
        else "The amounts could be cumulative or incremental. "
        "Set amounts=cumulative or amounts=incremental."
    )


@lru_cache(maxsize=16)
def _named_forms(titles: str) -> tuple[Form, ...]:
    return tuple(form for form, words in _WORDS.items() if words.search(titles))


def both_forms(values: Floats, form: Form) -> tuple[Floats, Floats]:
    """The increments and the cumulative amounts."""
    if form == "incremental":
        return values, values.cumsum(axis=1)
    increments = values.copy()
    increments[:, 1:] -= values[:, :-1]
    # Totals that differ only by the rounding of their sums did not move.
    increments[np.abs(increments) < 1e-14 * np.abs(values)] = 0.0
    return increments, values
