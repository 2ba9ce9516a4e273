"""A chain-ladder whose ranges are calibrated to real run-off. It can use premium and incurred."""

from glnxl.arrays import Floats
from glnxl.models.calibrated.combined import CombinedForecast
from glnxl.models.calibrated.constants import Widths
from glnxl.models.calibrated.forecast import CalibratedForecast
from glnxl.models.calibrated.inputs import Inputs
from glnxl.models.calibrated.part_year import completed
from glnxl.models.model import Model
from glnxl.triangle import Triangle

__all__ = ["Widths", "completed", "fit"]


def fit(
    triangle: Triangle,
    model: Model,
    widths: Widths | None = None,
    *,
    premium: Floats | None = None,
    incurred: Triangle | None = None,
) -> CalibratedForecast:
    """Forecast the payments of `triangle`, from it and from whichever other sources are given.

    `premium` has a value for each origin, NaN where absent. `incurred` is paid plus case
    reserves, on the same origins. Other `widths` are for cross-validating the model, not for
    reserving with it.
    """
    inputs = Inputs(triangle, premium, incurred)
    with_incurred = inputs.has_open_cases and inputs.has_case_history
    kind = CombinedForecast if with_incurred else CalibratedForecast
    return kind(triangle, model, widths or Widths(), inputs)
