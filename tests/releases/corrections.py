"""The differences that were made on purpose, because the earlier result was wrong.

Each is also a row of docs/changes.md. Keep a rule as narrow as its reason.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from glnxl.udfs import GLN_CHECK
from tests.releases.differences import FIGURES, REFUSED, SHAPE

_MISREAD_AS_NARROW = "10048|10874|10894|22020|26468|36277|43265"  # Schedule P companies


class Correction(NamedTuple):
    """It excuses these kinds of difference from versions before `version`, where it `applies`.

    `applies` is given the call, the difference and the checkout's answer.
    """

    version: str
    kinds: tuple[str, ...]
    applies: Callable
    reason: str


def _named(pattern):
    return lambda call, *_: re.search(pattern, call.name)


def _follows_an_adjusted_cell(call, difference, answer):
    """The default model adjusts a cell, and only figures that it gives have moved."""
    if difference.columns & {"Origin", "Latest", "Amount", "Actual"}:
        return False
    if call.function == "forecast":
        return "Adjusted:" in answer["message"]
    if call.function == "portfolio":
        return "Adjusted:" in str(answer["table"])
    if call.function.startswith("Fit."):
        cells, _, keywords, _ = call.arguments
        given = {"triangle": cells, "options": f"model={keywords['model']}"}
    else:
        given = call.named_arguments()
    function = call.function.removeprefix("Fit.").removeprefix("GLN_").lower()
    shows_amounts = function == "triangle" and given.get("show") in (None, "cumulative")
    if shows_amounts or "triangle" not in given:
        return False
    options = given.get("options")
    if function == "compare":
        if not all(heading.startswith("gln ") for heading in difference.columns):
            return False
        options = None  # It fits the default model whichever one the options name.
    return any(kind == "Adjusted" for kind, _ in GLN_CHECK(given["triangle"], options))


def _is_beyond_the_scale(call, difference, _):
    """Only the range has moved, around a selection that lies far from the model for an origin."""
    if call.function == "GLN_RESERVE" or difference.columns & {"Reserve", "Ultimate", "Payments"}:
        return False
    if not call.name.startswith("functions/close"):
        return call.name.startswith("files/a close")
    given = call.named_arguments()
    inputs = given["triangle"], given["options"], given["by_origin"], given["incurred"]
    # A recursion's earlier states have selections of their own, which GLN_CHECK does not see.
    return call.function == "GLN_RECURSIVE" or "an error of its own" in str(GLN_CHECK(*inputs))


CORRECTIONS = (
    Correction(
        "1.1.0",
        (FIGURES,),
        _follows_an_adjusted_cell,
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
    Correction(
        "1.1.0",
        (REFUSED,),
        _named(r"^files/.*/same_age\.csv"),
        "Origins that all stop at one age were taken to have lost their latest amounts.",
    ),
    Correction(
        "1.2.0",
        (REFUSED,),
        _named(r"^files/.*/ledger/(no_accident_date|recoveries|settled_square)\.csv"),
        "A table with no origins was fitted, recoveries were added, and a square was valued late.",
    ),
    Correction(
        "1.2.0",
        (REFUSED, FIGURES, SHAPE),
        _named(r"^files/.*/(working_triangles|not_a_triangle|released-live)\.xlsx.*: portfolio"),
        "Workings, and a report's own tables, were taken for classes.",
    ),
    Correction(
        "1.2.0",
        (FIGURES,),
        _is_beyond_the_scale,
        "The range around a selection exploded or vanished as the model's reserve neared zero.",
    ),
    Correction(
        "1.2.0",
        (SHAPE,),
        _named(r"^schedule_p/commercial_auto 27499 sparse paid, plain"),
        "A first column that equalled the latest amounts was dropped as a column of totals.",
    ),
    Correction(
        "1.1.0",
        (REFUSED, SHAPE),
        _named(rf"^schedule_p/\w+ (?:{_MISREAD_AS_NARROW}) sparse \w+, (?:plain|bare)"),
        "A sparse triangle with no labels was read with only a few development periods.",
    ),
    Correction(
        "1.1.0",
        (REFUSED,),
        _named(r"^long_tables/no headings \+ Incurred claims.*split rows"),
        "A long table with no headings and two columns of amounts was fitted as a block.",
    ),
)


def reason_for(call, difference, answer, version):
    """Why this call may differ from its answer in that version, or None."""
    for each in CORRECTIONS:
        is_earlier = _numbers(version) < _numbers(each.version)
        if is_earlier and difference.kind in each.kinds and each.applies(call, difference, answer):
            return each.reason
    return None


def _numbers(version):
    return tuple(map(int, re.findall(r"\d+", version)[:3]))
