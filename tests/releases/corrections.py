"""The differences that were made on purpose, because the earlier result was wrong.

Each is also a row of docs/changes.md. Keep a rule as narrow as its reason.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from glnxl.udfs import GLN_CHECK
from tests.releases.differences import FIGURES, REFUSED, SHAPE


class Correction(NamedTuple):
    """It excuses these kinds of difference from versions before `version`, where it `applies`.

    `applies` is given the call and the checkout's answer.
    """

    version: str
    kinds: tuple[str, ...]
    applies: Callable
    reason: str


def _named(pattern):
    return lambda call, _: re.search(pattern, call.name)


def _adjusts_a_cell(call, answer):
    if call.function == "forecast":
        return "Adjusted:" in answer["message"]
    if call.function == "portfolio":
        return "Adjusted:" in str(answer["table"])
    if call.function.startswith("Fit."):
        return False
    given = call.named_arguments()
    shows_the_amounts_as_read = call.function == "GLN_TRIANGLE" and not given.get("show")
    if shows_the_amounts_as_read or "triangle" not in given:
        return False
    # GLN_COMPARE fits the default model whichever one the options name.
    options = None if call.function == "GLN_COMPARE" else given.get("options")
    return any(kind == "Adjusted" for kind, _ in GLN_CHECK(given["triangle"], options))


CORRECTIONS = (
    Correction(
        "1.1.0",
        (FIGURES,),
        _adjusts_a_cell,
        "The default model's rule for zero, negative and tiny increments jumped at zero.",
    ),
    Correction(
        "1.1.0",
        (REFUSED,),
        _named(r"^files/.*/case_balances\.csv"),
        "Balances of case reserves were added up as if they were payments.",
    ),
    Correction(
        "1.1.0",
        (FIGURES,),
        _named(r"^files/.*/loss_ratios\.xlsx"),
        "Loss ratios were added up without their premium.",
    ),
    Correction(
        "1.1.0",
        (REFUSED, FIGURES, SHAPE),
        _named(r"^files/.*/side_by_side\.xlsx"),
        "Paid and incurred side by side were fitted as one triangle.",
    ),
    Correction(
        "1.1.0",
        (FIGURES,),
        _named(r"^files/.*/portfolio_double\.xlsx.*: portfolio"),
        "A portfolio's total counted the same business twice.",
    ),
)


def reason_for(call, kind, answer, version):
    """Why this call may differ from its answer in that version, or None."""
    for each in CORRECTIONS:
        is_earlier = _numbers(version) < _numbers(each.version)
        if is_earlier and kind in each.kinds and each.applies(call, answer):
            return each.reason
    return None


def _numbers(version):
    return tuple(map(int, re.findall(r"\d+", version)[:3]))
