"""What incurred amounts say is still to be paid, and how fast that is paid out."""

import numpy as np

from glnxl.arrays import Floats
from glnxl.models.calibrated.constants import (
    GROWTH_DOUBT,
    POOLED_CLAIMS,
    POOLED_DF,
    RECORD_YEARS,
    USUAL_PAYOUT,
)
from glnxl.models.calibrated.development import TINY, Development
from glnxl.models.calibrated.inputs import Inputs, at_valuation
from glnxl.models.calibrated.sizes import nearness, share_developed, sizes_by_neighbours
from glnxl.models.calibrated.strength import change_of_strength
from glnxl.models.forecast import quotient

LARGEST_SIZE = 5  # times the largest incurred amount yet: more comes of dividing by next to nothing


class Outstanding:
    """An origin's outstanding amount is its case reserves and the rise in incurred to come.

    Link j raises incurred by size × growth[j], and pays payout[j] of what was outstanding. As in
    Dahms' method, payments come out of reserves; but the growth goes with the origin's size, so
    an origin with nil case reserves still has some. Amounts are in the paid `unit`s.
    """

    def __init__(self, development: Development, inputs: Inputs) -> None:
        self.triangle = triangle = development.triangle
        self.usable = usable = inputs.usable & development.usable
        self.freedom = np.maximum(usable.sum(axis=0) - 1, 0)
        age = (triangle.valuation - triangle.calendar[:, 1:]) / triangle.periods_per_year
        self.recency = usable * 0.5 ** (np.maximum(age, 0) / RECORD_YEARS)
        self._near = nearness(np.arange(usable.shape[1]) / triangle.periods_per_year)

        case = np.nan_to_num(inputs.case).clip(0) / abs(development.unit)
        incurred = np.maximum(development.links.projected / development.unit + case, 0)
        self.paid = development.added * usable
        rise = self.paid + np.diff(case, axis=1) * usable
        self.share = share_developed(triangle, incurred[:, :-1] * usable, rise) * development.active
        self.size, self.leaning, self.on_premium = self._sizes(development, inputs, incurred)
        self._exposure = self.size[:, None] * usable
        self._fit_growth(case, rise, self.recency)
        self.change = change_of_strength(triangle, self.surprises, case[:, 1:], self._exposure)
        if self.change:  # it will not happen again to the younger origins
            self._fit_growth(case, rise, self.recency * ~self.change.links)

        to_come = np.append(self.growth[::-1].cumsum()[::-1], 0)
        outstanding = np.maximum(case + self.size[:, None] * to_come, 0)
        self.before = outstanding[:, :-1] * usable
        self.latest = at_valuation(triangle, outstanding)
        self.case = at_valuation(triangle, case)
        self.unreported = np.maximum(self.latest - self.case, 0)
        self._fit_payout(rise)
        # Of what is outstanding at each age, the share still unpaid at the last.
        self.left = np.append((1 - self.payout)[::-1].cumprod()[::-1], 1)
        self.unpaid_at_end = self.latest * self.left[(~triangle.future).sum(axis=1) - 1]

    def _sizes(
        self, development: Development, inputs: Inputs, incurred: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """Bornhuetter-Ferguson ultimates on incurred, drawn further towards a guide from premium.

        With them, the share of each that comes from the guide, and premium's weight in that.
        """
        triangle, share, known = self.triangle, self.share, ~np.isnan(inputs.latest_case)
        latest = at_valuation(triangle, incurred) * known
        prior, on_premium = sizes_by_neighbours(triangle, latest, share * known, inputs.premium)
        own = np.minimum(share, 1) * (1 - on_premium / 2) * known
        size = own * quotient(latest, share) + (1 - own) * prior
        on_paid = quotient(development.latest, development.share)
        size = np.where(known, size, on_paid) * development.active
        leaning = known * quotient((1 - own) * prior, size)
        return (
            np.minimum(size, LARGEST_SIZE * incurred[~triangle.future].max()),
            leaning,
            on_premium,
        )

    def _fit_growth(self, case: Floats, rise: Floats, weights: Floats) -> None:
        """A thin link is drawn towards half the growth of the links around it."""
        exposure, grain = self._exposure, self.triangle.periods_per_year
        volume = (exposure * (weights > 0)).sum(axis=0)
        observed = quotient((rise * weights).sum(axis=0), (exposure * weights).sum(axis=0))
        # What is open or moving in a year at each age: the scale of its growth and of its noise.
        moving = ((case[:, :-1] + grain * np.abs(rise)) * (weights > 0)).sum(axis=0)
        around = quotient(self._near @ moving, self._near @ volume)
        around *= (self._near * (volume > 0)).max(axis=1)  # it fades beyond the ages yet seen
        activity = np.where(volume > 0, quotient(moving, volume), around)
        self.variance = self._variances(rise - observed * exposure, activity)

        prior = activity * quotient(self._near @ (observed * volume), self._near @ moving) / 2
        doubt = (GROWTH_DOUBT * activity) ** 2 / grain
        trust = quotient(doubt * volume, doubt * volume + self.variance)
        self.growth = prior + trust * (observed - prior)
        self.growth_variance = (1 - trust) * doubt
        self.surprises = rise - self.growth * exposure

    def _fit_payout(self, rise: Floats) -> None:
        """A thin link is drawn towards those around it, and a thin book towards the usual rate."""
        paid, before = self.paid.sum(axis=0), self.before.sum(axis=0)
        grain, near = self.triangle.periods_per_year, self._near + np.eye(len(paid))
        usual = 1 - (1 - USUAL_PAYOUT) ** (1 / grain)
        nearby = _pooled(near @ paid, near @ before, usual, _typical(self.surprises, rise))
        errors = self.paid - quotient(paid, before) * self.before
        self.payout = _pooled(paid, before, nearby, _typical(errors, self.paid) / grain)
        self.deviations = self.paid - self.payout * self.before
        activity = quotient(np.abs(self.paid).sum(axis=0), self._exposure.sum(axis=0))
        self.payment_variance = self._variances(self.deviations, activity)

    def _variances(self, errors: Floats, activity: Floats) -> Floats:
        """Of each link, per unit of size, drawn towards a multiple of its activity."""
        squares = quotient(errors**2, self._exposure).sum(axis=0)
        dispersion = squares.sum() / (activity @ self.freedom + TINY)
        pooled: Floats = (squares + POOLED_DF * dispersion * activity) / (self.freedom + POOLED_DF)
        return pooled


def _typical(errors: Floats, amounts: Floats) -> float:
    """The size of a typical claim in these amounts: their variance over their mean."""
    return float((errors**2).sum() / (np.abs(amounts).sum() + TINY) + TINY)


def _pooled(paid: Floats, before: Floats, prior: Floats | float, claim: float) -> Floats:
    """paid / before, as if POOLED_CLAIMS more claims had been paid at the prior rate."""
    more = POOLED_CLAIMS * claim
    rate: Floats = prior * (paid + more) / (prior * before + more)
    return rate.clip(0, 1)
