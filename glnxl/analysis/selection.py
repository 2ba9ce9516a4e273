"""The actuary's best estimate: a method for each origin, its ultimate, and its payments."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from glnxl.analysis.options.selection import (
    LARGEST_LOSS_RATIO,
    checked_loss_ratio,
)
from glnxl.analysis.selection_choices import (
    PREMIUM_METHODS,
    PRIOR_METHODS,
    ROLES,
    Choice,
    group_by_choice,
    require_paid_model,
)
from glnxl.arrays import Floats, Mask
from glnxl.errors import FitError, GlnError, InputError
from glnxl.methods import Pattern, Projection, Role, Ultimates
from glnxl.models.links import without_first_links
from glnxl.models.schedule import model_payments
from glnxl.triangle import Triangle, label_text

if TYPE_CHECKING:
    from glnxl.analysis.analysis import Analysis


@dataclass(frozen=True, eq=False)
class Selected:
    """The payments that the selection expects, before inflation, discounting and `unearned`."""

    payments: Floats  # origins by development periods, then those of the tail
    unearned: float  # the part of the newest origin's that is for accidents still to happen
    factors: Floats  # of the paid triangle
    tail: float
    tail_shares: Floats
    fitted_tail: bool


def select(analysis: "Analysis") -> Selected | None:
    """The selected payments; None where the model's own mean is all that is asked for."""
    selection, table = analysis.options.selection, analysis.by_origin
    fitted_tail = isinstance(selection.tail, str)
    is_by_origin = any(each is not None for each in (table.method, table.basis, table.ultimate))
    if not (fitted_tail or is_by_origin) and selection.default_method == "model":
        require_paid_model(Choice("model", selection.basis), "every origin")
        return None
    estimate = Estimate(analysis)
    if not fitted_tail and [*estimate.groups] == [Choice("model")]:
        return None
    if estimate.is_untimed:
        unknown = np.full(analysis.triangle.shape[1] - 1, np.nan)
        payments = estimate.untimed_payments()
        return Selected(payments, estimate.unearned, unknown, 1.0, np.zeros(0), fitted_tail=False)
    payments, pattern = estimate.payments(), estimate.pattern("paid")
    unearned = estimate.unearned + estimate.beyond_typed
    return Selected(
        payments, unearned, pattern.factors, pattern.tail, pattern.tail_shares, fitted_tail
    )


class Estimate:
    """Every method on an analysis's inputs. Each is worked out only when it is asked for."""

    def __init__(self, analysis: "Analysis") -> None:
        self.analysis, self.selection = analysis, analysis.options.selection
        self.origins = analysis.triangle.origins
        self._patterns: dict[Role, Pattern] = {}
        self._methods: dict[Role, Ultimates] = {}

    def name(self, origin: int) -> str:
        """An origin's label."""
        return label_text(self.origins[origin])

    def names(self, origins: Mask | list[int]) -> str:
        """The labels of several, with three or more in a row as "first to last"."""
        places = np.arange(len(self.origins))[origins]
        runs = np.split(places, np.flatnonzero(np.diff(places) > 1) + 1)
        return ", ".join(
            f"{self.name(run[0])} to {self.name(run[-1])}"
            if len(run) > 2
            else ", ".join(map(self.name, run))
            for run in runs
        )

    @cached_property
    def given_premium(self) -> Floats:
        """For whole periods, from by_origin or else the triangle's range. NaN if absent."""
        premium = self.analysis.for_whole_periods(self.analysis.premium)
        return np.full(len(self.origins), np.nan) if premium is None else premium

    @cached_property
    def premium(self) -> Floats:
        """The premium that a method can use: above zero, or zero for an origin with no claims."""
        premium, analysis = self.given_premium, self.analysis
        if (usable := premium > 0).all():
            return premium
        has_claims = analysis.triangle.latest != 0
        if analysis.incurred:
            has_claims |= analysis.incurred.latest != 0
        return np.where(usable | (premium == 0) & ~has_claims, premium, np.nan)

    @cached_property
    def loss_ratio(self) -> Floats:
        """Each origin's own, or else the option's. NaN where there is neither."""
        own, default = self.analysis.by_origin.loss_ratio, self.selection.loss_ratio
        ratios = np.full(len(self.origins), np.nan if default is None else default)
        if own is None:
            return ratios
        for origin in ((own < 0) | (own > LARGEST_LOSS_RATIO)).nonzero()[0].tolist():
            checked_loss_ratio(own[origin], f"The loss ratio of {self.name(origin)}")
        return np.where(np.isnan(own), ratios, own)

    @cached_property
    def groups(self) -> dict[Choice, list[int]]:
        """The origins that share each choice."""
        return group_by_choice(self.origins, self.selection, self.analysis.by_origin)

    def using(self, *methods: str) -> Mask:
        """The origins whose method is one of these."""
        found = np.zeros(len(self.origins), dtype=bool)
        for chosen, origins in self.groups.items():
            if chosen.method in methods:
                found[origins] = True
        return found

    @property
    def roles(self) -> list[Role]:
        """The triangles whose factors make some origin's ultimate, paid first."""
        projected = (each for each in self.groups if each.method not in ("model", "typed", "elr"))
        return sorted({role for each in projected for role in ROLES[each.basis]}, reverse=True)

    def linked(self, role: Role) -> Triangle:
        """The triangle of whole periods, with no weight on the cells in `exclude`."""
        paid = self.analysis.whole
        triangle = paid if role == "paid" else self.analysis.whole_incurred
        if triangle is None:
            raise InputError(
                "The basis incurred or both needs the incurred triangle. Give it as the argument "
                "incurred; or, if the triangle itself is of incurred claims, remove the basis."
            )
        if paid.excluded is not None:
            triangle = triangle.without(paid.excluded)
        return without_first_links(triangle)

    def pattern(self, role: Role) -> Pattern:
        """The selected factors of the paid or the incurred triangle."""
        if role not in self._patterns:
            triangle = self.analysis.model.select(self.linked(role))
            self._patterns[role] = Pattern(triangle, self.selection, role)
        return self._patterns[role]

    def on(self, role: Role) -> Ultimates:
        """The methods on the paid or the incurred triangle."""
        if role not in self._methods:
            analysis, pattern = self.analysis, self.pattern(role)
            if part := analysis.part_period if role == "paid" else analysis.incurred_part_period:
                projection = Projection(pattern, part.triangle, part.shares, part.overshoot)
            else:
                triangle = analysis.triangle if role == "paid" else analysis.incurred
                projection = Projection(pattern, triangle)
            self._methods[role] = Ultimates(
                projection, self.premium, self.loss_ratio, self.selection
            )
        return self._methods[role]

    @cached_property
    def model_payments(self) -> Floats:
        """The model's own, and the tail on its ultimates."""
        analysis = self.analysis
        triangle, means = analysis.triangle, analysis.forecast.means
        shares = np.zeros(0) if self.selection.tail == 1 else self.pattern("paid").tail_shares
        return model_payments(triangle, means, analysis.rest_of_period, shares)

    def ultimates(self, chosen: Choice, *, to_date: bool = False) -> Floats:
        """Of every origin, were this its choice. NaN where the inputs do not allow it.

        `to_date` leaves out the accidents still to happen. A typed ultimate stands either way.
        """
        analysis = self.analysis
        covered = analysis.happened if to_date else 1.0
        if chosen.method == "typed":
            assert analysis.by_origin.ultimate is not None
            return analysis.by_origin.ultimate
        if chosen.method == "model":
            ultimates: Floats = analysis.triangle.latest + self.model_payments.sum(axis=1)
            if to_date:
                tail = 1.0 if self.selection.tail == 1 else self.pattern("paid").tail
                ultimates[-1] -= tail * analysis.model_unearned
            return ultimates
        if chosen.method == "elr" and self.is_untimed:
            return covered * self.premium * self.loss_ratio
        first, *second = (self.on(role).by(chosen.method, covered) for role in ROLES[chosen.basis])
        return (first + second[0]) / 2 if second else first

    @cached_property
    def unearned(self) -> float:
        """The part of the newest origin's selected ultimate for accidents still to happen."""
        if self.analysis.happened[-1] == 1:
            return 0.0
        newest = len(self.origins) - 1
        chosen = next(chosen for chosen, origins in self.groups.items() if newest in origins)
        return float(self.ultimates(chosen)[-1] - self.ultimates(chosen, to_date=True)[-1])

    @property
    def beyond_typed(self) -> float:
        """If the newest ultimate is typed for past accidents, the rest of the period at that rate.

        The pattern is that of whole periods, so this is paid out with it and then taken off.
        """
        covered = self.analysis.covered[-1]
        if covered == 1 or not self.using("typed")[-1]:
            return 0.0
        return float(self.selected[-1] * (1 / covered - 1))

    def failure(self, chosen: Choice, origin: int) -> GlnError:
        """Why an origin has no ultimate under its choice."""
        name, method, premium = self.name(origin), chosen.method, self.given_premium[origin]
        if method in PREMIUM_METHODS and np.isnan(self.premium[origin]):
            has = "none" if np.isnan(premium) else f"a premium of {label_text(premium)}"
            return InputError(
                f"The method {method} needs a premium above zero, and {name} has {has}. Give it "
                "in a Premium column of by_origin, or choose another method for that origin."
            )
        if method in PRIOR_METHODS and np.isnan(self.loss_ratio[origin]):
            return InputError(
                f"The method {method} needs a loss ratio, and {name} has none. Give the option "
                "loss_ratio, such as loss_ratio=70%, or a Loss ratio column in by_origin."
            )
        if method == "chainladder":
            return FitError(
                f"Origin {name} has no amount to carry on. Fill it in (0 if there is nothing "
                "yet), or choose a method that uses premium, such as bf."
            )
        return FitError(
            f"The method {method} has no ultimate for {name}: its factors give no share developed "
            "above zero. Select factors above zero, or choose another method for that origin."
        )

    @cached_property
    def selected(self) -> Floats:
        """The ultimate of each origin under its own choice."""
        selected = np.empty(len(self.origins))
        for chosen, origins in self.groups.items():
            selected[origins] = found = self.ultimates(chosen)[origins]
            if np.isnan(found.sum()):
                raise self.failure(chosen, origins[int(np.isnan(found).argmax())])
        return selected

    @cached_property
    def is_untimed(self) -> bool:
        """Whether the ultimates need no factors, and none can be had to time their payments."""
        if not self.using("elr", "typed").all():
            return False
        pattern = self.pattern("paid")
        return bool((pattern.links.unknown & np.isnan(pattern.typed)).any())

    def untimed_payments(self) -> Floats:
        """Each origin's reserve as one payment in its next period."""
        triangle, what_if = self.analysis.triangle, self.analysis.options.what_if
        if what_if.inflation or any(what_if.discount) or self.analysis.options.capital.is_one_year:
            raise FitError(
                "Inflation, discounting and the one-year view need the timing of the payments, and "
                "the amounts have no history to give it. Give the option factors."
            )
        ages = (~triangle.future).sum(axis=1)
        payments = np.zeros((len(ages), ages.max() + 1))
        payments[np.arange(len(ages)), ages] = self.selected - triangle.latest
        return payments

    def payments(self) -> Floats:
        """The selected ultimates less the latest amounts, spread over the periods to come."""
        modelled = self.groups.get(Choice("model"), [])
        if len(modelled) == len(self.origins):
            return self.model_payments
        unpaid = self.selected - self.analysis.triangle.latest
        unpaid[modelled] = 0
        unpaid[-1] += self.beyond_typed
        payments = self.on("paid").projection.payments(unpaid)
        if modelled:
            payments[modelled] = 0
            payments[modelled, : self.model_payments.shape[1]] = self.model_payments[modelled]
        return payments
