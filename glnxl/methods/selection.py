"""The choices that make the actuary's best estimate."""

from dataclasses import dataclass
from typing import Literal, get_args

from glnxl.models.model import Average, HighLow

Method = Literal["model", "chainladder", "bf", "benktander", "capecod", "elr"]
Basis = Literal["paid", "incurred", "both"]
Curve = Literal["exponential", "inverse_power", "weibull"]
Premium = Literal["whole", "earned"]
SpreadRule = Literal["scaled", "widened"]
Factors = tuple[float | None, ...]  # first link first; None keeps the average

METHODS: tuple[Method, ...] = get_args(Method)
BASES: tuple[Basis, ...] = get_args(Basis)
CURVES: tuple[Curve, ...] = get_args(Curve)


@dataclass(frozen=True)
class Selection:
    """The options that choose the best estimate. Each field is the option of its name."""

    method: Method | None = None  # None: see `default_method`
    basis: Basis = "paid"
    average: Average = "volume"
    highlow: HighLow = "keep"
    factors: Factors = ()
    incurred_factors: Factors = ()
    tail: float | Curve = 1.0
    incurred_tail: float | Curve = 1.0
    loss_ratio: float | None = None
    claims_trend: float = 0.0  # a year
    decay: float = 1.0  # a year
    tail_years: float | None = None
    premium: Premium | None = None  # None takes it as whole, and warns if it looks earned
    spread: SpreadRule = "scaled"

    @property
    def default_method(self) -> Method:
        """`method` if it is given; else the chain-ladder, if any choice concerns link ratios."""
        if self.method is not None:
            return self.method
        plain = self.average == "volume" and self.highlow == "keep" and not self.factors
        return "model" if plain and self.basis == "paid" else "chainladder"
