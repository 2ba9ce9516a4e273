"""A triangle with its other inputs under one set of options: what every result starts from."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from glnxl.analysis.best_estimate import BestEstimate, best_estimate
from glnxl.analysis.by_origin import ByOrigin
from glnxl.analysis.fits import kept_fit
from glnxl.analysis.options import Options
from glnxl.analysis.selection import Selected, select
from glnxl.arrays import Floats
from glnxl.capital import one_year, one_year_draws
from glnxl.errors import FitError
from glnxl.models import Distribution, Forecast, Model, Payments, Sums
from glnxl.models.distribution import PointForecast
from glnxl.models.model import ModelName
from glnxl.models.part_period import PartPeriod
from glnxl.models.simulation import Drawn, DrawnForecast
from glnxl.models.spread import Spread
from glnxl.models.sums import add_up
from glnxl.triangle import Triangle


@dataclass(frozen=True, eq=False)
class Analysis:
    """Every input has the triangle's origins, oldest first. Results are computed when first used.

    `analyse` and `prepare` make one from the user's ranges.
    """

    triangle: Triangle
    options: Options
    by_origin: ByOrigin = field(default_factory=ByOrigin)
    incurred: Triangle | None = None
    expects_what_ifs: bool = False  # then a simulation keeps its draws, within a limit
    # The share of the newest origin's accidents to reserve for, if not those up to the valuation.
    accidents: float | None = None

    @cached_property
    def model(self) -> Model:
        """The options' model, with the exposure or the averages if it has a use for them."""
        model, exposure = self.options.model, self.by_origin.exposure
        if model.name == "mack":
            selection = self.options.selection
            return replace(model, average=selection.average, highlow=selection.highlow)
        if exposure is None or not model.takes("exposure"):
            return model
        return replace(model, exposure=tuple(exposure.tolist()))

    @cached_property
    def part_period(self) -> PartPeriod | None:
        """How a short latest diagonal is completed. None if the latest period is whole."""
        return self._completed(self.triangle)

    @cached_property
    def incurred_part_period(self) -> PartPeriod | None:
        """The same of the incurred triangle."""
        return self._completed(self.incurred) if self.incurred else None

    def _completed(self, triangle: Triangle) -> PartPeriod | None:
        if triangle.elapsed == 1:
            return None
        return PartPeriod(triangle, self.model.select(triangle).used)

    @property
    def whole(self) -> Triangle:
        """The triangle that is fitted: any short cells are completed."""
        return self.part_period.whole if self.part_period else self.triangle

    @property
    def whole_incurred(self) -> Triangle | None:
        """The same of the incurred triangle."""
        return self.incurred_part_period.whole if self.incurred_part_period else self.incurred

    @property
    def paid_shares(self) -> Floats:
        """The share of each origin's latest cell that has been seen."""
        return self.part_period.shares if self.part_period else np.ones(len(self.triangle.origins))

    @property
    def premium(self) -> Floats | None:
        """As it was given: in by_origin, or else in the triangle's own range."""
        premium = self.by_origin.premium
        return self.triangle.premium if premium is None else premium

    def for_whole_periods(self, premium: Floats | None) -> Floats | None:
        """Under premium=earned, the newest origin's premium is grossed up to its whole period."""
        if premium is None or self.options.selection.premium != "earned":
            return premium
        return np.append(premium[:-1], premium[-1] / self.triangle.earned)

    def with_whole_premium(self) -> "Analysis":
        """The same analysis, with a premium that holds at any other date too."""
        triangle = self.triangle
        if self.options.selection.premium != "earned":
            return self
        return replace(
            self,
            triangle=replace(triangle, premium=self.for_whole_periods(triangle.premium)),
            options=self.options.changed(premium="whole"),
            by_origin=replace(
                self.by_origin, premium=self.for_whole_periods(self.by_origin.premium)
            ),
        )

    @cached_property
    def fitted_parts(self) -> tuple[PartPeriod | None, PartPeriod | None]:
        """The part periods of paid and incurred, as the model completes them."""
        paid = self.part_period
        if paid is None or self.model.name != "calibrated":
            return paid, None
        from glnxl.models.calibrated import completed  # imports scipy.sparse, which is slow to load

        incurred = self.incurred_part_period
        with suppress(FitError):  # the fit gives the reason, if a figure needs it
            return completed(paid, incurred, self.for_whole_periods(self.by_origin.premium))
        return paid, incurred

    @cached_property
    def forecast(self) -> Forecast:
        """The model's own fit."""
        paid, incurred = self.fitted_parts
        forecast = kept_fit(
            paid.whole if paid else self.triangle,
            self.model,
            self.for_whole_periods(self.by_origin.premium),
            incurred.whole if incurred else self.incurred,
        )
        if self.expects_what_ifs and isinstance(forecast, DrawnForecast):
            forecast.keep_draws()
        return forecast

    @cached_property
    def selected(self) -> Selected | None:
        """The actuary's own estimate. None if it is the model's."""
        return select(self)

    @cached_property
    def means(self) -> Floats:
        """The model's future cells. A selection can do without them, and then they are zero."""
        try:
            return self.forecast.means
        except FitError:
            if self.selected is None:
                raise
            return np.zeros(len(self.triangle.future_cells[0]))

    @cached_property
    def rest_of_period(self) -> Floats:
        """What the model expects each origin yet to pay in a part period."""
        if (part_period := self.fitted_parts[0]) is None:
            return np.zeros(len(self.triangle.origins))
        if self.model.name in ("gln", "odp") and self.means.any():
            return part_period.rest_under(self.forecast.in_sample().fitted)
        return part_period.rest

    @cached_property
    def model_unearned(self) -> float:
        """The model's cost of the newest origin's accidents still to happen, before any tail."""
        if self.happened[-1] == 1:
            return 0.0
        triangle, part_period = self.triangle, self.fitted_parts[0]
        to_come = add_up(triangle.future_cells[0], self.means, len(triangle.origins))
        costs = triangle.latest + self.rest_of_period + to_come
        # A first cell that was grossed up raises the level by more than the claims in it, so the
        # calibrated model's ultimate can then be scaled as it is.
        is_grossed_up = part_period and part_period.cells[-1] == 0 and part_period.is_grossed_up[-1]
        if self.means.any() and not (is_grossed_up and self.model.name == "calibrated"):
            costs = self.forecast.expected_cost(costs)
        return float((1 - self.happened[-1]) * costs[-1])

    @property
    def paid_factors(self) -> Floats:
        """The development factors that time the payments. NaN where there is none."""
        return self.selected.factors if self.selected else self.forecast.factors()

    @cached_property
    def best_estimate(self) -> BestEstimate:
        """The expected payments, with the model's spread around them."""
        return best_estimate(self)

    @cached_property
    def payments(self) -> Payments:
        """The future payments, with their what-ifs."""
        triangle, what_if = self.triangle, self.options.what_if
        leaves_unearned = what_if.unearned == "exclude" and triangle.earned < 1
        if self.part_period or leaves_unearned or self.selected:
            return Payments(triangle, what_if, self.best_estimate.schedule)
        return Payments(triangle, what_if)

    @cached_property
    def happened(self) -> Floats:
        """The share of each origin's accidents that have happened."""
        happened = np.ones(len(self.triangle.origins))
        happened[-1] = self.triangle.earned if self.accidents is None else self.accidents
        return happened

    @property
    def covered(self) -> Floats:
        """The share of each origin's accidents that is reserved for."""
        is_whole = self.options.what_if.unearned != "exclude"
        return np.ones(len(self.happened)) if is_whole else self.happened

    @property
    def outstanding(self) -> Sums:
        """What is still to be paid at the start of each future year."""
        part_period = self.part_period
        return self.payments.outstanding(part_period.shares_by_age if part_period else None)

    @property
    def unpaid(self) -> Floats:
        """Each origin's reserve, before inflation and discounting."""
        return self.by_origins(self.payments.expected(self.means))

    @property
    def reserves(self) -> Floats:
        """Each origin's reserve, with inflation and discounting."""
        return self.by_origins(self.payments.amounts(self.means))

    def by_origins(self, amounts: Floats) -> Floats:
        """An amount for each of `payments`, added up by origin."""
        return add_up(self.payments.origin, amounts, len(self.triangle.origins))

    def distribution(self, sums: Sums) -> Distribution:
        """The forecast of sums that `payments` has made, to the horizon of the options."""
        try:
            if self.options.capital.is_one_year:
                return self.around_selection(partial(one_year, self.forecast), sums)
            return self.around_selection(self.forecast.distribution, sums)
        except FitError as reason:
            return PointForecast(sums.mean(self.means), reason)

    def simulate(self, sums: Sums, draws: int) -> Floats:
        """Joint draws of the same, a row for each sum."""
        is_one_year = self.options.capital.is_one_year
        draw = partial(one_year_draws, self.forecast) if is_one_year else self.forecast.simulate
        return self.spread.simulate(draw, sums, draws) if sums.departures else draw(sums, draws)

    def around_selection(self, of: Callable[[Sums], Distribution], sums: Sums) -> Distribution:
        """The distribution that `of` gives the sums, with the errors that the selection adds."""
        if sums.departures:
            return self.spread.distribution(of, sums)
        return of(sums).continuous() if self.selected else of(sums)

    @cached_property
    def spread(self) -> Spread:
        """What gives a selection the errors that scaling the model's does not."""
        best = self.best_estimate
        return Spread(self.forecast, best.model_reserves, best.model_loadings, best.unscaled)

    @cached_property
    def total(self) -> Distribution:
        """The forecast of the whole reserve."""
        total = self.distribution(self.payments.total())
        is_ultimate = not self.options.capital.is_one_year
        if isinstance(total, Drawn) and self.expects_what_ifs and is_ultimate:
            total.draw_among(lambda: self.payments.with_total("origin"))
        return total

    def changed(self, **values: Any) -> "Analysis":
        """The same inputs, with other values of options of the selection or the what-ifs."""
        return replace(self, options=self.options.changed(**values))

    def unselected(self, tail: float) -> "Analysis":
        """The model's own reserve with this tail, and with only the inputs that a model takes."""
        given = self.by_origin
        return replace(
            self,
            options=self.options.changed(method="model", basis="paid", factors=(), tail=tail),
            by_origin=ByOrigin(premium=given.premium, exposure=given.exposure),
        )

    def under(self, name: ModelName) -> "Analysis":
        """The same inputs and assumptions under another model."""
        if name == self.model.name:
            return self
        return replace(self, options=replace(self.options, model=self.options.model.rival(name)))

    def earlier(self, diagonals: int) -> "Analysis":
        """The analysis as it would have stood so many calendar periods ago."""
        if not diagonals:
            return self
        if (whole := self.with_whole_premium()) is not self:
            return whole.earlier(diagonals)
        triangle = self.triangle.earlier(diagonals)
        by_origin = self.by_origin.of_origins(range(len(triangle.origins)))
        return Analysis(
            triangle,
            self.options.for_links(len(triangle.developments) - 1),
            replace(by_origin, ultimate=None),  # it was typed with hindsight
            self.incurred.earlier(diagonals) if self.incurred else None,
        )
