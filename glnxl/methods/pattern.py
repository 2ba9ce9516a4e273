"""The development pattern of one triangle: its averages, with the selections laid over them."""

from functools import cached_property
from typing import Literal

import numpy as np

from glnxl.arrays import Floats
from glnxl.errors import FitError, InputError
from glnxl.methods.selection import Selection
from glnxl.methods.tails import TailCurve, typed_tail_factors
from glnxl.models.links import Links
from glnxl.triangle import Triangle, label_text

Role = Literal["paid", "incurred"]


class Pattern:
    """The selected factors of a triangle whose periods are whole, and the tail after them."""

    def __init__(self, triangle: Triangle, selection: Selection, role: Role = "paid") -> None:
        self.triangle, self.role = triangle, role
        self.links = Links(triangle, selection.average, selection.highlow, complete=False)
        paid = role == "paid"
        self.factors_option = "factors" if paid else "incurred_factors"
        self.tail_option = "tail" if paid else "incurred_tail"
        self.tail_choice = selection.tail if paid else selection.incurred_tail
        self._tail_years = selection.tail_years if paid else None
        self.typed = self._padded(selection.factors if paid else selection.incurred_factors)

    def _padded(self, typed: tuple[float | None, ...]) -> Floats:
        links = self.triangle.shape[1] - 1
        if len(typed) > links:
            raise InputError(
                f"{self.factors_option} has {len(typed)} factors, and the {self.role} triangle has "
                f"only {links} links, the last being {self.link_name(links - 1)}. "
                f"A factor beyond that goes in the option {self.tail_option}."
            )
        padded = np.full(links, np.nan)
        padded[: len(typed)] = np.array(typed, dtype=float)
        return padded

    def link_name(self, link: int) -> str:
        """A link by its two development periods, such as "12 to 24"."""
        return " to ".join(map(label_text, self.triangle.developments[link : link + 2]))

    @cached_property
    def factors(self) -> Floats:
        """For each link of the triangle, the typed factor, or else the average."""
        averaged = np.isnan(self.typed)
        if (unknown := self.links.unknown & averaged).any():
            raise FitError(
                f"No {self.role} link ratio from development "
                f"{self.link_name(int(unknown.argmax()))} is left to average. Fill in missing "
                f"amounts, leave fewer cells out, or select one in {self.factors_option}."
            )
        return np.where(averaged, self.links.factors, self.typed)

    @property
    def share_of_falls(self) -> float:
        """How much of the averages' fall the selected factors keep, from 0 to 1."""
        selected, averaged = (
            np.nansum((1 - f).clip(0)) for f in (self.factors, self.links.factors)
        )
        return float(min(selected / averaged, 1)) if averaged else 1.0

    @cached_property
    def tail_factors(self) -> Floats:
        """The factor of each period after the triangle."""
        factors, tail, option = self.factors, self.tail_choice, self.tail_option
        if isinstance(tail, str):
            return TailCurve.through(factors, tail, option).run_on(option)
        return typed_tail_factors(tail, self._tail_years, self.triangle.periods_per_year)

    @cached_property
    def tail(self) -> float:
        """The factor from the last development period to ultimate."""
        return float(self.tail_factors.prod())

    @cached_property
    def tail_shares(self) -> Floats:
        """What each period after the triangle adds, per unit of the amount at its end."""
        shares: Floats = self.tail_factors.cumprod() * (1 - 1 / self.tail_factors)
        return shares

    @cached_property
    def growth(self) -> Floats:
        """The factor into each period, those of the tail too. The first period has 1."""
        return np.concatenate([[1.0], self.factors, self.tail_factors])

    @cached_property
    def to_ultimate(self) -> Floats:
        """The factor from the end of each development period to ultimate."""
        return np.concatenate([self.factors, [self.tail]])[::-1].cumprod()[::-1]

    @cached_property
    def earlier_shares(self) -> Floats:
        """Of the amount at the end of each period, the share that was there at its start.

        It is 1 / growth, but zero up to the period in which the first payments are made: the
        chain-ladder can carry nothing over such a link, yet a premium method must expect it all.
        """
        shares: Floats = 1 / np.where(self.growth == 0, np.nan, self.growth)
        shares[0] = 0
        if (self.factors == 1).any():  # as a link from nothing has
            shares[1 : len(self.typed) + 1][self.links.from_nothing & np.isnan(self.typed)] = 0
        return shares

    @cached_property
    def developed(self) -> Floats:
        """The share of the ultimate at the end of each period; NaN before a factor of zero."""
        return np.concatenate([self.earlier_shares[1:], [1.0]])[::-1].cumprod()[::-1]
