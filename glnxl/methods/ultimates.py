"""The ultimates of one triangle under each method."""

from dataclasses import dataclass
from functools import cached_property

from glnxl.arrays import Floats
from glnxl.methods.premium import benktander, bornhuetter_ferguson, cape_cod_ratios
from glnxl.methods.projection import Projection
from glnxl.methods.selection import Method, Selection


@dataclass(frozen=True, eq=False)
class Ultimates:
    """NaN marks a premium or loss ratio that is not given, and an ultimate that cannot be had."""

    projection: Projection
    premium: Floats
    loss_ratio: Floats
    selection: Selection

    def by(self, method: Method, covered: Floats | float = 1.0) -> Floats:
        """Under any method but `model`, for the first share `covered` of each origin's accidents.

        Those accidents have that share of the premium, and all of the claims so far.
        """
        projection = self.projection
        if method == "chainladder":
            return covered * projection.ultimates
        ratio = self.cape_cod_ratios if method == "capecod" else self.loss_ratio
        prior = covered * self.premium * ratio
        if method == "elr":
            return prior
        credibility = benktander if method == "benktander" else bornhuetter_ferguson
        ultimates = credibility(projection.base, projection.developed / covered, prior)
        ultimates[self.premium == 0] = 0  # no business, whatever the pattern
        return ultimates

    @cached_property
    def cape_cod_ratios(self) -> Floats:
        """From every origin that has both premium and an amount."""
        projection, triangle = self.projection, self.projection.triangle
        return cape_cod_ratios(
            projection.current,
            self.premium * projection.developed,
            triangle.starts / triangle.periods_per_year,
            trend=self.selection.claims_trend,
            decay=self.selection.decay,
        )
