"""The options that choose the actuary's own estimate."""

import re
from collections.abc import Sequence
from typing import get_args

from glnxl.analysis.arguments import choice, number, single, squeezed
from glnxl.analysis.options.option import Option, one_of, yearly_rate
from glnxl.errors import InputError
from glnxl.methods import BASES, CURVES, METHODS, Basis, Curve, Method
from glnxl.methods.selection import Factors, SpreadRule
from glnxl.methods.tails import LARGEST_TAIL
from glnxl.models import MODELS
from glnxl.models.model import Average, HighLow
from glnxl.triangle import Cell, is_blank, label_text, quoted

SMALLEST_TAIL = 0.5
LONGEST_TAIL = 100  # years
LARGEST_LOSS_RATIO = 5.0  # anything more is likelier a percentage without its sign
KEEP_AVERAGE = "-"

_METHOD_NAMES: dict[str, Method] = {
    **{method: method for method in METHODS},
    "cl": "chainladder",
    "dfm": "chainladder",
    "development": "chainladder",
    "bornhuetterferguson": "bf",
    "bornhutterferguson": "bf",
    "cc": "capecod",
    "stanardbuhlmann": "capecod",
    "expectedlossratio": "elr",
    "expectedloss": "elr",
    "expectedclaims": "elr",
    "lossratio": "elr",
    "ielr": "elr",
}
_BASIS_NAMES: dict[str, Basis] = {basis: basis for basis in BASES} | {"reported": "incurred"}
_CURVE_NAMES: dict[str, Curve] = {curve.replace("_", ""): curve for curve in CURVES}
_DASHES = {KEEP_AVERAGE, "\N{EN DASH}", "\N{EM DASH}"}


def _letters(cell: object) -> str:
    return re.sub(r"[\W_]", "", squeezed(cell)).replace("ü", "u")


def method_named(cell: object, name: str = "value of method") -> Method:
    """A method by its name here, or by another that actuaries use."""
    letters = _letters(cell)
    if letters in _METHOD_NAMES:
        return _METHOD_NAMES[letters]
    if letters in MODELS:
        raise InputError(
            f"{letters} is a model, which gives the range, and not a method. Write the option "
            f"model={letters}; the method model then takes its mean as the best estimate."
        )
    return choice(cell, name, METHODS)


def basis_named(cell: object, name: str = "value of basis") -> Basis:
    """A basis by its name here, or by another that actuaries use."""
    return _BASIS_NAMES.get(squeezed(cell)) or choice(cell, name, BASES)


def parse_model(cells: Sequence[Cell], name: str) -> str:
    """The option `model`, which users take for the place to name a method."""
    cell = single(cells, name)
    if (method := _METHOD_NAMES.get(_letters(cell), "model")) != "model":
        raise InputError(
            f"{quoted(cell)} is a method, not a model. Write method={method} for the best "
            f"estimate; model ({', '.join(MODELS)}) gives the range around it."
        )
    return choice(cell, f"value of {name}", MODELS)


def checked_loss_ratio(ratio: float, name: str) -> float:
    """A loss ratio, unless it is negative or looks like a percentage without its sign."""
    if ratio < 0:
        raise InputError(f"{name} is negative. Write a loss ratio as 70% or 0.7.")
    if ratio > LARGEST_LOSS_RATIO:
        raise InputError(
            f"{name} is {label_text(ratio)}, which is {ratio:,.0%} of premium. "
            f"For {label_text(ratio)}%, write {label_text(ratio)}% or {ratio / 100:.6g}."
        )
    return ratio


def _tail(cells: Sequence[Cell], name: str) -> float | Curve:
    cell = single(cells, name)
    if isinstance(cell, str) and cell.strip()[:1].isalpha():
        return _CURVE_NAMES.get(_letters(cell)) or choice(cell, f"curve for {name}", CURVES)
    factor = number(cell, name)
    if not SMALLEST_TAIL <= factor < LARGEST_TAIL:
        raise InputError(
            f"{name} is a factor on the ultimate, from {SMALLEST_TAIL} to under {LARGEST_TAIL:g}, "
            f"not {label_text(factor)}. For 5% more, write 1.05."
        )
    return factor


def _tail_years(cells: Sequence[Cell], name: str) -> float:
    years = number(single(cells, name), name)
    if not 0 < years <= LONGEST_TAIL:
        raise InputError(
            f"{name} is a number above 0 and up to {LONGEST_TAIL}, not {label_text(years)}."
        )
    return years


def _factor_items(cell: Cell) -> list[Cell]:
    """A comma parts the factors, unless it stands between two digits and no point is in sight."""
    if not isinstance(cell, str):
        return [cell]
    comma = "," if "." in cell else r"(?<!\d),|,(?!\d)"
    return [*re.split(rf"\s*(?:{comma})\s*|\s+(?![\s%])", cell.strip())]


def _factors(cells: Sequence[Cell], name: str) -> Factors:
    factors: list[float | None] = []
    for place, item in enumerate((each for cell in cells for each in _factor_items(cell)), 1):
        if is_blank(item) or squeezed(item) in _DASHES:
            factors.append(None)
        elif (factor := number(item, f"Factor {place} of {name}")) > 0:
            factors.append(factor)
        else:
            raise InputError(
                f"Factor {place} of {name} is {label_text(factor)}. A factor must be above zero: "
                f"write 1 for no development, or {KEEP_AVERAGE} to keep the average."
            )
    while factors and factors[-1] is None:
        factors.pop()
    return tuple(factors)


def factors_text(cells: Sequence[Cell], name: str) -> str:
    """Selected factors as one text, each in its place."""
    factors = _factors(cells, name)
    return " ".join(KEEP_AVERAGE if each is None else label_text(each) for each in factors)


def _decay(cells: Sequence[Cell], name: str) -> float:
    decay = number(single(cells, name), name)
    if not 0 <= decay <= 1:
        raise InputError(
            f"{name} is a weight from 0 to 1, such as 0.75 or 75%, not {label_text(decay)}."
        )
    return decay


SELECTION_OPTIONS: dict[str, Option] = {
    "method": Option(
        "",
        "The best estimate. If blank it is the model's own mean, or chainladder once average, "
        "highlow, factors or basis is set.",
        lambda cells, name: method_named(single(cells, name)),
        METHODS,
    ),
    "basis": Option(
        "paid",
        "The triangle that the method projects; both is the mean of the two.",
        lambda cells, name: basis_named(single(cells, name)),
        BASES,
    ),
    "average": one_of(
        get_args(Average), "The average of the link ratios that diagonals and exclude leave."
    ),
    "highlow": one_of(
        get_args(HighLow), "Whether to drop the highest and lowest of three or more link ratios."
    ),
    "factors": Option(
        "",
        "Selected development factors, first link first. A blank or - keeps the average.",
        _factors,
    ),
    "incurred_factors": Option("", "The same as factors, for the incurred triangle.", _factors),
    "incurred_tail": Option("1", "The same as tail, for the incurred triangle.", _tail),
    "loss_ratio": Option(
        "",
        "The expected loss ratio for bf, benktander and elr, where by_origin gives none.",
        lambda cells, name: checked_loss_ratio(number(single(cells, name), name), name),
    ),
    "claims_trend": Option(
        "0",
        "For capecod, the yearly rise in claims against premium, from one origin to the next.",
        lambda cells, name: yearly_rate(single(cells, name), name),
    ),
    "decay": Option(
        "1", "For capecod, the weight of another origin for each year that it lies away.", _decay
    ),
    "spread": one_of(
        get_args(SpreadRule),
        "The range around your own estimate: the model's, scaled to it; or that, widened by the "
        "gap between your estimate and the model's.",
    ),
}

TAIL_OPTION = Option(
    "1",
    "For payments beyond the triangle: a known factor on the ultimate, or the curve exponential, "
    "inverse_power or weibull through the development factors.",
    _tail,
)

TAIL_YEARS_OPTION = Option(
    "",
    "The years over which a tail factor is paid, evenly. If blank it is paid in one development "
    "period.",
    _tail_years,
)
