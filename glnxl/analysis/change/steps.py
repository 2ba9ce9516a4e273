"""The states between two closes, and the move of the reserve from each to the next."""

from dataclasses import replace
from typing import Any

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.by_origin import ByOrigin
from glnxl.analysis.change.dates import ASK_FOR_DATE, diagonals_between, shift_of_ages
from glnxl.analysis.options import Options
from glnxl.analysis.origin_labels import find_origins, rows_at
from glnxl.analysis.selection_choices import PREMIUM_METHODS
from glnxl.arrays import Floats, Mask
from glnxl.errors import FitError, InputError
from glnxl.methods.selection import Factors
from glnxl.models import WhatIf
from glnxl.models.forecast import quotient
from glnxl.triangle import Label, Triangle


class Change:
    """Four analyses, each one step from the one before.

    `opening` is the last close. `restated` has today's figures for the history that it covered.
    `experienced` has all of today's triangle, still under its assumptions. `closing` is today's.
    Results have a value for each of `origins`: any that have left the triangle, then today's.
    """

    def __init__(self, opening: Analysis, closing: Analysis) -> None:
        now, then = closing.triangle, opening.triangle
        self._old_options = opening.options.for_links(now.shape[1] - 1)
        self.opening = replace(opening, options=opening.options.for_links(then.shape[1] - 1))
        self.closing = closing.with_whole_premium()
        self._in_prior = find_origins(then, now.origins)
        self._is_old: Mask = np.array([place is not None for place in self._in_prior])
        self._gone = [i for i in range(len(then.origins)) if i not in self._in_prior]
        self.origins: list[Label] = [*(then.origins[i] for i in self._gone), *now.origins]
        self.diagonals = diagonals_between(then, now)
        self.periods = self.diagonals + now.elapsed - then.elapsed + shift_of_ages(then, now)
        if self.periods < 0:
            raise InputError(
                "prior stands at a later date than the triangle. Give today's triangle first. Or "
                f"does prior end in a part period? {ASK_FOR_DATE}"
            )
        self.experienced = self._experienced()
        self.restated = self._restated()

    def steps(self) -> dict[str, Floats]:
        """Opening, the six steps that add up to the move, and Closing."""
        prior = self.opening.reserves
        opening = np.append(prior[self._gone], rows_at(prior, self._in_prior, 0.0))
        restated = self._of_restated(self.restated.reserves)
        closing = self._rows(self.closing.reserves)
        experienced = self._old_rows(self.experienced.reserves)
        paid, carried = -self.paid(), self._carried_forward(self.restated)
        unwinding, earned = carried - restated, self._newly_earned(carried)
        old = self._old_rows(closing[len(self._gone) :])
        return {
            "Opening": opening,
            "Restated": restated - opening,
            "Paid": paid,
            "Experience": experienced - (restated + paid + unwinding + earned),
            "Unwinding": unwinding,
            "Assumptions": old - experienced,
            "New": closing - old + earned,
            "Closing": closing,
        }

    def paid(self) -> Floats:
        """What the last close's origins have paid since."""
        before = self._of_restated(self.restated.triangle.latest)
        return self._old_rows(self.closing.triangle.latest) - before

    def expected_paid(self) -> Floats:
        """What they were expected to pay in that time, on accidents of any date."""
        table = self.restated.by_origin
        if table.ultimate is not None:  # one that was typed for past accidents is grossed up
            table = replace(table, ultimate=table.ultimate / self.restated.covered)
        then = replace(self.restated, by_origin=table)
        then = then.changed(discount=WhatIf.discount, unearned="include")
        # A payment after today's last column cannot show in what was paid.
        is_shown = then.payments.schedule.development < self.closing.triangle.shape[1]
        due = is_shown * self._due(then) * then.payments.amounts(then.means)
        return self._of_restated(then.by_origins(due))

    def _due(self, then: Analysis) -> Floats:
        """The share of each of the last close's payments that was to be made by today."""
        payments = then.payments

        def passed(close: Analysis) -> Floats:
            """The share of its latest period. A tail has no curve, so it goes by time."""
            in_tail = payments.development == len(then.triangle.developments)
            return np.where(in_tail, close.triangle.elapsed, close.paid_shares[payments.origin])

        is_part = then.triangle.elapsed < 1
        before = passed(then) if is_part and not self.diagonals else np.zeros(1)
        latest = quotient(passed(self.closing) - before, 1 - before)
        periods = self.diagonals + is_part
        return np.select([payments.ahead < periods, payments.ahead == periods], [1.0, latest])

    def _rows(self, amounts: Floats) -> Floats:
        """From amounts of today's first origins."""
        return np.pad(amounts, (len(self._gone), len(self._in_prior) - len(amounts)))

    def _of_restated(self, amounts: Floats) -> Floats:
        """From amounts of the origins that `restated` has."""
        return self._rows(amounts)

    def _old_rows(self, amounts: Floats) -> Floats:
        return self._rows(amounts[: len(self.restated.triangle.origins)])

    def _carried_forward(self, then: Analysis) -> Floats:
        """The last close's payments at today's value. Those that have fallen due count in full."""
        payments, per_year = then.payments, then.triangle.periods_per_year
        # What is left of a period that has begun falls in the middle of the time that is left.
        left = (payments.ahead - then.triangle.elapsed % 1 - self.periods).clip(0)
        years = np.maximum(payments.years - self.periods / per_year, left / 2 / per_year)
        discount, due = WhatIf(discount=then.options.what_if.discount), self._due(then)
        growth = (1 - (1 - due) * (1 - discount.value(years))) / discount.value(payments.years)
        return self._of_restated(then.by_origins(payments.amounts(then.means) * growth))

    def _newly_earned(self, carried: Floats) -> Floats:
        """Under unearned=exclude, the expected cost of the accidents since in the newest origin."""
        (newest,) = find_origins(self.closing.triangle, self.restated.triangle.origins[-1:])
        if self.restated.covered[-1] == 1 or newest is None:
            return np.zeros(len(carried))
        accidents = float(self.experienced.covered[newest])
        return self._carried_forward(replace(self.restated, accidents=accidents)) - carried

    def _old_assumptions(self) -> tuple[Options, Mask | None]:
        """The last close's options for today's triangle, and the cells that they exclude."""
        options, excluded = self._old_options, self.opening.triangle.excluded
        now = self.closing.triangle
        if options.exclude == self.closing.options.exclude:
            return options, now.excluded
        if excluded is None:
            return options, None
        return options, rows_at(excluded, self._in_prior, False, now.shape[1])

    def _experienced(self) -> Analysis:
        opening, closing, now = self.opening, self.closing, self.closing.triangle
        if opening.incurred and not closing.incurred:
            raise InputError("The prior close has an incurred triangle. Give today's as well.")
        options, excluded = self._old_assumptions()
        incurred = closing.incurred if opening.incurred else None
        found = Analysis(replace(now, excluded=excluded), options, self._prior_table(), incurred)
        try:
            found.selected  # noqa: B018
        except FitError:  # a new link may have no ratio to average, and then today's factor serves
            return replace(found, options=self._with_new_factors(options))
        return found

    def _with_new_factors(self, options: Options) -> Options:
        old, new = options.selection, self.closing.options.selection
        links = self.opening.triangle.shape[1] - 1

        def joined(before: Factors, since: Factors) -> Factors:
            return (*before, *[None] * links)[:links] + since[links:] if since[links:] else before

        return options.changed(
            factors=joined(old.factors, new.factors),
            incurred_factors=joined(old.incurred_factors, new.incurred_factors),
        )

    def _prior_table(self) -> ByOrigin:
        """The prior's entries by origin. A new origin has only today's."""
        today = self.closing.by_origin.columns()
        if self.closing.triangle.premium is not None:
            today.setdefault("premium", self.closing.triangle.premium)
        merged: dict[str, Any] = {}
        for name, prior in self.opening.by_origin.of_origins(self._in_prior).columns().items():
            triples = zip(self._in_prior, prior, today.get(name, prior), strict=True)
            values = [new if place is None else old for place, old, new in triples]
            merged[name] = tuple(values) if isinstance(prior, tuple) else np.array(values)
        if "exposure" in merged:  # a new origin's reserve is not taken from this state
            merged["exposure"] = np.nan_to_num(
                merged["exposure"], nan=np.nanmean(merged["exposure"])
            )
        if "premium" in merged or self.closing.triangle.premium is None:
            merged |= self._without_premium(merged)
        return ByOrigin(**merged)

    def _without_premium(self, table: dict[str, Any]) -> dict[str, Any]:
        """A new origin with no premium takes the chain-ladder here, so that it stops nothing."""
        count = len(self._in_prior)
        lacks = ~self._is_old & np.isnan(table.get("premium", np.full(count, np.nan)))
        if not lacks.any() or self._old_options.selection.default_method not in PREMIUM_METHODS:
            return {}
        pairs = zip(table.get("method", [None] * count), lacks.tolist(), strict=True)
        return {"method": tuple("chainladder" if lack else own for own, lack in pairs)}

    def _restated(self) -> Analysis:
        earlier, opening = self.experienced.earlier(self.diagonals), self.opening
        incurred = None
        if earlier.incurred and opening.incurred:
            incurred = self._as_short_as(earlier.incurred, opening.incurred)
        return Analysis(
            self._as_short_as(earlier.triangle, opening.triangle),
            earlier.options,
            self.experienced.by_origin.of_origins(range(len(earlier.triangle.origins))),
            incurred,
        )

    def _as_short_as(self, earlier: Triangle, prior: Triangle) -> Triangle:
        """Today's triangle cannot show a part period that has grown since, so the prior's does."""
        origins, developments = earlier.shape
        earned = prior.earned
        if self._in_prior[origins - 1] is None:  # the last close had no row for its newest origin
            age = earlier.valuation + prior.elapsed - earlier.lag - int(earlier.starts[-1])
            earned = min(age / earlier.periods_per_origin, 1.0)
        if earlier.elapsed == prior.elapsed:
            return replace(earlier, earned=earned)
        short = rows_at(prior.increments, self._in_prior[:origins], np.nan, developments)
        # A cell that the prior did not reach is shared by time. A newer origin had paid nothing.
        is_newer = earlier.starts > earlier.starts[self._is_old[:origins]].max()
        by_time = earlier.increments * prior.elapsed / earlier.elapsed * ~is_newer[:, None]
        short = np.where(np.isnan(short), by_time, short)
        before = np.pad(earlier.cumulative[:, :-1], ((0, 0), (1, 0)))
        is_latest = earlier.calendar == earlier.valuation
        return replace(
            earlier,
            increments=np.where(is_latest, short, earlier.increments),
            cumulative=np.where(is_latest, before + short, earlier.cumulative),
            elapsed=prior.elapsed,
            earned=earned,
        )
