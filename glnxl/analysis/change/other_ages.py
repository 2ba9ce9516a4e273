"""Two closes whose columns are of different ages, such as 6, 18, 30 and then 9, 21, 33."""

from dataclasses import replace

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.change.steps import Change
from glnxl.analysis.options import Options
from glnxl.analysis.origin_labels import rows_at
from glnxl.arrays import Floats, Mask
from glnxl.models.timing import shares_paid


class ChangeOfAges(Change):
    """Today's triangle has none of the last close's cells, so nothing can be seen as restated.

    Factors and exclusions belong to their ages, so the last close's do not hold for today's. What
    they did to its reserve counts as a change of assumptions.
    """

    def steps(self) -> dict[str, Floats]:
        steps = super().steps()
        dropped = self._old_rows(steps["Restated"][len(self._gone) :])
        steps["Restated"] -= dropped
        steps["Assumptions"] += dropped
        return steps

    def paid(self) -> Floats:
        return super().paid() * self._is_followed

    def expected_paid(self) -> Floats:
        return super().expected_paid() * self._is_followed

    @property
    def _is_followed(self) -> Floats:
        """1 for an origin whose latest amount is as at the close, in both triangles.

        One that has passed the last column shows an earlier age, and not what it has paid since.
        """
        then, now = (
            (each.triangle.calendar[:, -1] >= each.triangle.valuation).astype(float)
            for each in (self.opening, self.closing)
        )
        return self._of_restated(then) * self._rows(now)

    def _restated(self) -> Analysis:
        opening, (options, _) = self.opening, self._old_assumptions()
        if options is self._old_options:
            return opening
        return replace(opening, triangle=replace(opening.triangle, excluded=None), options=options)

    def _of_restated(self, amounts: Floats) -> Floats:
        return self._rows(rows_at(amounts, self._in_prior, 0.0))

    def _old_rows(self, amounts: Floats) -> Floats:
        return self._rows(amounts * self._is_old)

    def _old_assumptions(self) -> tuple[Options, Mask | None]:
        old, new = self._old_options, self.closing.options
        if old.selection == new.selection and old.exclude == new.exclude:
            return old, self.closing.triangle.excluded
        has_factors = old.selection.method is None and old.selection.factors
        method = "chainladder" if has_factors else old.selection.method
        unselected = old.changed(method=method, factors=(), incurred_factors=())
        return replace(unselected, exclude=""), None

    def _due(self, then: Analysis) -> Floats:
        payments, triangle = then.payments, then.triangle
        gone = triangle.elapsed % 1
        earlier, until = divmod(gone + self.periods, 1)
        since = 0.0 if earlier else gone
        shares = shares_paid(triangle, then.paid_factors, since, until)
        # A tail has no curve, so it goes by time.
        latest = np.append(shares, (until - since) / (1 - since))[payments.development]
        return np.select([payments.ahead <= earlier, payments.ahead == earlier + 1], [1.0, latest])
