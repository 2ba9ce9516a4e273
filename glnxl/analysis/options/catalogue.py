"""Every option, with its meaning and the values it takes, grouped by what it concerns."""

from dataclasses import fields, replace
from typing import get_args, get_type_hints

from glnxl.analysis.arguments import single
from glnxl.analysis.options import capital
from glnxl.analysis.options.exposure import exposure_items
from glnxl.analysis.options.option import Option, count, free_text, list_items, one_of, yearly_rate
from glnxl.analysis.options.selection import (
    SELECTION_OPTIONS,
    TAIL_OPTION,
    TAIL_YEARS_OPTION,
    parse_model,
)
from glnxl.methods.selection import Premium
from glnxl.models import MODELS, Model
from glnxl.models.model import MAX_DRAWS, Law, Nonpositive, Predictor, Trend
from glnxl.models.payments import Unearned
from glnxl.triangle import Reading


def _of_reading(kind: type, help: str) -> Option:
    return Option("", help, free_text) if kind is str else one_of(get_args(kind), help)


_READING = {
    each.name: _of_reading(get_type_hints(Reading)[each.name], each.metadata["help"])
    for each in fields(Reading)
}

_MODEL = {
    "model": replace(
        one_of(MODELS, "The model that gives the range, and the reserve unless you select one."),
        parse=parse_model,
    ),
    "exclude": Option(
        "",
        "Increments given no weight, as origin:development labels, such as 2003:4 2007:2. They "
        "still count as paid. A mistyped cumulative amount spoils two increments, so correct it.",
        free_text,
    ),
    "diagonals": Option("", "Fit to this many of the latest diagonals only.", count(1, 100_000)),
}

_WHAT_IF = {
    "tail": TAIL_OPTION,
    "tail_years": TAIL_YEARS_OPTION,
    "inflation": Option(
        "0",
        "Future inflation a year, beyond what the triangle already holds.",
        lambda cells, name: yearly_rate(single(cells, name), name),
    ),
    "discount": Option(
        "0",
        "A yearly rate, or spot rates for years 1, 2, 3 and so on; the last one goes on.",
        lambda cells, name: tuple(yearly_rate(item, name) for item in list_items(cells, name)),
    ),
}

_MODEL_DETAILS = {
    "predictor": one_of(
        get_args(Predictor),
        "For gln and odp, the effects fitted: age or development (a), with cohort or origin (c), "
        "calendar period (p), or a straight line in the origins (d).",
    ),
    "trend": one_of(get_args(Trend), "How a calendar effect goes on into the future."),
    "distribution": one_of(
        get_args(Law), "For gln, quantiles from the paper's t distribution or from simulation."
    ),
    "nonpositive": one_of(
        get_args(Nonpositive), "For gln, what to do with zero, negative and very small increments."
    ),
    "exposure": Option(
        "",
        "For gln and odp, one positive number per origin, in the order of the triangle's rows. "
        "An Exposure column in by_origin is matched by label instead.",
        exposure_items,
    ),
    "draws": Option(str(Model.draws), "The size of a simulation.", count(100, MAX_DRAWS)),
    "seed": Option(str(Model.seed), "The same seed gives the same draws.", count(0, 2**53)),
}

_QUARTER_END = {name: _READING.pop(name) for name in ("valuation", "partial", "group")}
_QUARTER_END["unearned"] = replace(
    one_of(
        get_args(Unearned),
        "Whether the newest origin's reserve covers accidents after the valuation date. If blank "
        "it does, with a warning.",
    ),
    default="",
)
_QUARTER_END["premium"] = replace(
    one_of(
        get_args(Premium),
        "Whether the newest origin's premium is for its whole period, or is earned to date. If "
        "blank it is for the whole period, with a warning.",
    ),
    default="",
)

# In the order of a close. The last three groups are seldom needed.
GROUPS: dict[str, dict[str, Option]] = {
    "Valuation date": _QUARTER_END,
    "Model": _MODEL,
    "Best estimate": SELECTION_OPTIONS,
    "Tail, inflation and discounting": _WHAT_IF,
    "Capital": capital.OPTIONS,
    "Details of the model": _MODEL_DETAILS,
    "Reading the triangle": _READING,
    "Errors": {
        "errors": one_of(("value", "text"), "Show a failure as an error value, or as its message.")
    },
}

OPTIONS: dict[str, Option] = {
    name: each for group in GROUPS.values() for name, each in group.items()
}
