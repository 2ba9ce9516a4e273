"""The states between two closes, and the move of the reserve from each to the next."""

from dataclasses import replace
from typing import Any

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.by_origin import ByOrigin
from glnxl.analysis.options import Options
from glnxl.analysis.origin_labels import find_origins, rows_at
from glnxl.arrays import Floats
from glnxl.errors import FitError, InputError
from glnxl.methods.selection import Factors
from glnxl.models import WhatIf
from glnxl.models.forecast import quotient
from glnxl.triangle import Label, Triangle, label_text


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
        self._gone = [i for i in range(len(then.origins)) if i not in self._in_prior]
        self.origins: list[Label] = [*(then.origins[i] for i in self._gone), *now.origins]
        self.diagonals = self._diagonals_since()
        self.experienced = self._experienced()
        self.restated = self._restated()

    def steps(self) -> dict[str, Floats]:
        """Opening, the six steps that add up to the move, and Closing."""
        prior = self.opening.reserves
        opening = np.append(prior[self._gone], rows_at(prior, self._in_prior, 0.0))
        restated, closing = (self._rows(each.reserves) for each in (self.restated, self.closing))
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
        before = self._rows(self.restated.triangle.latest)
        return self._old_rows(self.closing.triangle.latest) - before

    def expected_paid(self) -> Floats:
        """What they were expected to pay in that time, on accidents of any date."""
        then = self.restated.changed(discount=WhatIf.discount, unearned="include")
        return self._rows(then.by_origins(self._due(then) * then.payments.amounts(then.means)))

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

    def _old_rows(self, amounts: Floats) -> Floats:
        return self._rows(amounts[: len(self.restated.triangle.origins)])

    def _carried_forward(self, then: Analysis) -> Floats:
        """The last close's payments at today's value. Those that have fallen due count in full."""
        now, payments = self.closing.triangle, then.payments
        passed = (self.diagonals + now.elapsed - then.triangle.elapsed) / now.periods_per_year
        # What is left of today's part period falls in the middle of the time that is left.
        years = np.maximum(payments.years - passed, (1 - now.elapsed) / 2 / now.periods_per_year)
        discount, due = WhatIf(discount=then.options.what_if.discount), self._due(then)
        growth = (1 - (1 - due) * (1 - discount.value(years))) / discount.value(payments.years)
        return self._rows(then.by_origins(payments.amounts(then.means) * growth))

    def _newly_earned(self, carried: Floats) -> Floats:
        """Under unearned=exclude, the expected cost of the accidents since in the newest origin."""
        before = self.restated.covered
        if before[-1] == 1:
            return np.zeros(len(carried))
        accidents = float(self.experienced.covered[len(before) - 1])
        return self._carried_forward(replace(self.restated, accidents=accidents)) - carried

    def _diagonals_since(self) -> int:
        now, then = self.closing.triangle, self.opening.triangle
        grains = {(each.periods_per_year, each.periods_per_origin) for each in (now, then)}
        shared = [(i, place) for i, place in enumerate(self._in_prior) if place is not None]
        offsets = {int(now.starts[i] - then.starts[place]) for i, place in shared}
        if len(grains) > 1 or len(offsets) != 1:
            raise InputError(
                f"prior has the origins {_span(then)}, and today's triangle {_span(now)}. Give "
                "both the same labels and the same length of periods."
            )
        diagonals = now.valuation - then.valuation - offsets.pop()
        if diagonals + now.elapsed < then.elapsed:
            raise InputError(
                "prior stands at a later date than the triangle. Give today's triangle first. If "
                "prior ends in a part period, give its valuation in prior_options."
            )
        return diagonals

    def _experienced(self) -> Analysis:
        opening, closing, now = self.opening, self.closing, self.closing.triangle
        if opening.incurred and not closing.incurred:
            raise InputError("The prior close has an incurred triangle. Give today's as well.")
        options, excluded = self._old_options, opening.triangle.excluded
        if options.exclude == closing.options.exclude:
            excluded = now.excluded
        elif excluded is not None:
            excluded = rows_at(excluded, self._in_prior, False, now.shape[1])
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
        return ByOrigin(**merged)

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
        if earlier.elapsed == prior.elapsed:
            return replace(earlier, earned=prior.earned)
        origins, developments = earlier.shape
        short = rows_at(prior.increments, self._in_prior[:origins], 0.0, developments)
        before = np.pad(earlier.cumulative[:, :-1], ((0, 0), (1, 0)))
        is_latest = earlier.calendar == earlier.valuation
        return replace(
            earlier,
            increments=np.where(is_latest, short, earlier.increments),
            cumulative=np.where(is_latest, before + short, earlier.cumulative),
            elapsed=prior.elapsed,
            earned=prior.earned,
        )


def _span(triangle: Triangle) -> str:
    return f"{label_text(triangle.origins[0])} to {label_text(triangle.origins[-1])}"
