"""`glnxl.fit`, and the Fit that it gives."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from glnxl.analysis import Table, figures, parse_options, prepare
from glnxl.analysis.change.prior import PriorRanges
from glnxl.analysis.exposure import with_labelled_exposure
from glnxl.analysis.remarks import grave
from glnxl.analysis.tables import (
    capital,
    change,
    check,
    forecasts,
    inference,
    selection,
    splits,
    triangles,
    ultimates,
)
from glnxl.api.inputs import (
    as_argument,
    as_by_origin,
    as_options,
    as_triangle,
    known_form,
    labelled_values,
)
from glnxl.api.outputs import as_frame, as_numbers
from glnxl.errors import InputError
from glnxl.triangle import Reading, Triangle


def fit(
    triangle: object,
    options: str | None = None,
    *,
    by_origin: object = None,
    incurred: object = None,
    **named: object,
) -> "Fit":
    """Fit a model to a run-off triangle.

    Args:
        triangle: A DataFrame, an array or a list of rows, in any layout that a sheet may have; a
            `glnxl.triangle.Triangle`; or a chainladder Triangle with one index and one column.
        options: The worksheet functions' options as text, such as "model=odp; discount=3%".
        by_origin: A DataFrame indexed by origin, with any of the columns Premium, Loss ratio,
            Exposure, Method, Basis and Ultimate. A Series, dict or list of numbers is premium.
        incurred: The triangle of paid plus case reserves, in any form that `triangle` takes.
        **named: Options as keywords. A Series or dict of `exposure` is matched by label.

    Returns:
        The Fit, whose methods give the figures and tables.

    Raises:
        InputError: An input or option cannot be read.
        FitError: The model has no answer for this triangle.

    Warns:
        UserWarning: For each sign that the result is absurd or misread. `Fit.check` has the rest.

    >>> from glnxl.examples import cells
    >>> round(fit(cells("raa"), model="odp").reserve(), 3)
    52135.228
    """
    exposure = labelled_values(named.get("exposure"))
    if exposure:
        del named["exposure"]
    named = known_form(triangle, incurred) | named
    ranges = as_triangle(triangle), as_options(options, named), as_by_origin(by_origin)
    fitted = Fit(*ranges, as_triangle(incurred), exposure=exposure)
    with np.errstate(all="ignore"):
        for warning in grave(fitted._analysis):
            warnings.warn(warning, stacklevel=2)
    return fitted


class Fit:
    """A model on a triangle. Each method is the worksheet function of the same name.

    `glnxl.fit` makes one from arrays and DataFrames.

    Args:
        cells: The triangle, as rows of cells or as a Triangle.
        options: The options, as text or as rows of a name and its values.
        by_origin: The table by origin, as rows of cells.
        incurred: The incurred triangle, as rows of cells or as a Triangle.
        exposure: Rows of an origin's label and its exposure.
    """

    def __init__(
        self,
        cells: object,
        options: object,
        by_origin: object = None,
        incurred: object = None,
        *,
        exposure: object = None,
    ) -> None:
        self._cells, parsed = (cells, incurred), parse_options(options)
        if isinstance(cells, Triangle) and parsed.reading != Reading():
            raise InputError(
                "A Triangle has been read already, so options such as amounts and valuation do "
                "nothing. Pass its cells instead, or remove them."
            )
        with np.errstate(all="ignore"):
            self._analysis = prepare(cells, parsed, by_origin, incurred, what_ifs=True)
            if exposure:
                self._analysis = with_labelled_exposure(self._analysis, exposure)
            self._analysis.total  # noqa: B018

    def __repr__(self) -> str:
        return f"<glnxl.Fit: {self._analysis.model.name}, reserve {self.reserve():,.2f}>"

    def reserve(self, part: object = None) -> Any:
        """The point forecast of the future payments.

        Args:
            part: None for the total, an origin's label, "calendar 1" for the next period, a
                sequence of such parts, or an array of weights shaped like the amounts.

        Returns:
            A float, or an array if a sequence was given.
        """
        return self._numbers(figures.reserve, part)

    def se(self, part: object = None) -> Any:
        """The standard error of the reserve, process and estimation error together.

        Args:
            part: As in `reserve`.

        Returns:
            A float, or an array if a sequence was given.
        """
        return self._numbers(figures.se, part)

    def quantile(self, p: object, part: object = None) -> Any:
        """The amount that covers the future payments with probability p.

        Args:
            p: A probability, or a sequence of them.
            part: As in `reserve`.

        Returns:
            A float, or an array if a sequence was given.
        """
        return self._numbers(figures.quantile, p, part)

    def tvar(self, p: object, part: object = None) -> Any:
        """The mean of the future payments beyond their quantile at p.

        Args:
            p: A probability, or a sequence of them.
            part: As in `reserve`.

        Returns:
            A float, or an array if a sequence was given.
        """
        return self._numbers(figures.tvar, p, part)

    def percentrank(self, amount: object, part: object = None) -> Any:
        """The chance that an amount covers the future payments.

        Args:
            amount: A booked reserve, or a sequence of them.
            part: As in `reserve`.

        Returns:
            A float, or an array if a sequence was given.
        """
        return self._numbers(figures.percentrank, amount, part)

    def bartlett(self, split: object) -> Any:
        """Bartlett's test that parts of the triangle share one variance.

        Args:
            split: 6 for the first six origins against the rest, text such as "calendar 14", or an
                array of group names shaped like the amounts.

        Returns:
            The p-value.
        """
        return self._numbers(splits.bartlett, split)

    def forecast(self, by: str = "origin", p: object = None) -> pd.DataFrame:
        """The reserve with its standard errors and quantiles.

        Args:
            by: "origin", "calendar" or "development".
            p: The probability of the quantile, or a sequence of them. 0.995 if omitted.

        Returns:
            A row for each period, then "Total".
        """
        return self._frame(forecasts.forecast, by, p)

    def compare(self, p: object = None) -> pd.DataFrame:
        """The five models side by side.

        Args:
            p: The probability of the quantile, or a sequence of them. 0.995 if omitted.

        Returns:
            A row for each origin, then "Total". A model that fails is NaN, with a warning.
        """
        return self._frame(forecasts.compare, p)

    def recursive(self, diagonals: int = 2, p: object = None) -> pd.DataFrame:
        """The forecasts as they stood without the latest diagonals.

        Args:
            diagonals: The most to leave out.
            p: The probability of the quantile, or a sequence of them. 0.995 if omitted.

        Returns:
            A row for each number left out and each origin.
        """
        return self._frame(forecasts.recursive, diagonals, p)

    def backtest(self, diagonals: int = 1) -> pd.DataFrame:
        """Actual against expected on the latest diagonals.

        Args:
            diagonals: How many to test.

        Returns:
            A row for each origin, then "Total", with the percentile of what was paid.
        """
        return self._frame(forecasts.backtest, diagonals)

    def simulate(self, draws: int) -> pd.DataFrame:
        """Joint draws of the future payments.

        Args:
            draws: How many, up to 1,000,000.

        Returns:
            A row for each draw, and a column for each origin and the total.
        """
        return self._frame(forecasts.simulate, draws)

    def factors(self) -> pd.DataFrame:
        """The model's development factors.

        Returns:
            By development period: the factor to the next, that to ultimate, the share developed.
        """
        return self._frame(forecasts.factors)

    def square(self) -> pd.DataFrame:
        """The triangle completed by forecasts.

        Returns:
            The amounts in the form and the order that they came in.
        """
        return self._frame(triangles.square)

    def residuals(self) -> pd.DataFrame:
        """The standardised residuals.

        Returns:
            A table laid out as the triangle.
        """
        return self._frame(triangles.residuals)

    def triangle(self, show: str = "incremental") -> pd.DataFrame:
        """The triangle as it was read.

        Args:
            show: "incremental", "cumulative", "treatment", "residual" or "completed".

        Returns:
            Origins down, oldest first, and development periods across.
        """
        return self._frame(triangles.triangle, show)

    def cells(self) -> pd.DataFrame:
        """Each known increment with its fitted value and residual.

        Returns:
            A row for each cell, indexed by origin and development.
        """
        return self._frame(triangles.cells)

    def anova(self) -> pd.DataFrame:
        """The analysis of variance of the predictors apc, ac and ad.

        Returns:
            A row for each predictor, with F and p against the larger ones.
        """
        return self._frame(inference.anova)

    def estimates(self) -> pd.DataFrame:
        """The canonical parameters, on the log scale.

        Returns:
            A row for each with its standard error, t and p; then s², RSS and df.
        """
        return self._frame(inference.estimates)

    def ftest(self, restrictions: object, values: object = None) -> pd.DataFrame:
        """The F test of linear restrictions Rξ = r.

        Args:
            restrictions: R, with a column for each row of `estimates` that is a parameter.
            values: r. Zeros if omitted.

        Returns:
            One row: F, its degrees of freedom and p.
        """
        return self._frame(inference.ftest, restrictions, values)

    def encompass(self) -> pd.DataFrame:
        """Harnau's test between the log-normal and the over-dispersed Poisson model.

        Returns:
            A row for each model, with its p-value.
        """
        return self._frame(inference.encompass)

    def verdict(self) -> pd.DataFrame:
        """What the tests say of the model, in plain words.

        Returns:
            The overall finding, then a row for each question.
        """
        return self._frame(inference.verdict)

    def splittest(self, split: object) -> pd.DataFrame:
        """The tests of a common variance and of common parameters.

        Args:
            split: As in `bartlett`.

        Returns:
            A row for each group, then one for each test.
        """
        return self._frame(splits.splittest, split)

    def splits(self) -> pd.DataFrame:
        """Bartlett's test and the common-mean F test on the paper's three splits.

        Returns:
            A row for each split.
        """
        return self._frame(splits.splits)

    def links(self, show: str = "ratios") -> pd.DataFrame:
        """The link ratios, their usual averages, and the selected factors.

        Args:
            show: "ratios", or "used" to mark those that are left out.

        Returns:
            A row for each origin; then the averages, the selection, the factors to ultimate.
        """
        return self._frame(selection.links, show)

    def ultimates(self) -> pd.DataFrame:
        """Every method that the inputs allow, beside the selection.

        Returns:
            A row for each origin, then "Total", ending in case reserves, IBNR and unpaid.
        """
        return self._frame(ultimates.ultimates)

    def tails(self) -> pd.DataFrame:
        """The three tail curves through the selected factors.

        Returns:
            A column for each curve: its factors, and the tail that it gives.
        """
        return self._frame(selection.tails)

    def macktests(self) -> pd.DataFrame:
        """Mack's tests for a calendar effect and for correlated link ratios.

        Returns:
            A row for each test.
        """
        return self._frame(selection.mack_tests)

    def change(
        self,
        prior: object = None,
        prior_options: str | None = None,
        prior_by_origin: object = None,
        prior_incurred: object = None,
        show: str = "steps",
    ) -> pd.DataFrame:
        """Why the reserve has moved since the last close.

        Args:
            prior: Its triangle. If omitted, this one less its latest diagonal.
            prior_options: Its options, as text. This fit's if omitted.
            prior_by_origin: Its table by origin. This fit's if omitted.
            prior_incurred: Its incurred triangle, or "none". If omitted, it is cut from this fit's.
            show: "steps", or "payments" for actual against expected since then.

        Returns:
            A row for each origin, then "Total": Opening, six steps, and Closing.
        """
        tables = as_by_origin(prior_by_origin), as_triangle(prior_incurred)
        ranges = PriorRanges(as_triangle(prior), prior_options, *tables)
        return self._frame(lambda analysis: change.change(analysis, ranges, show, *self._cells))

    def runoff(self, p: object = None) -> pd.DataFrame:
        """The reserve's run-off, and the capital that each year needs.

        Args:
            p: The probability that the capital covers. 0.995 if omitted.

        Returns:
            A row for each future year.
        """
        return self._frame(capital.run_off, p)

    def riskmargin(self) -> Any:
        """The cost-of-capital risk margin, for reserve risk alone.

        Returns:
            Its value today.
        """
        return self._numbers(capital.risk_margin)

    def check(self) -> pd.DataFrame:
        """How the inputs were read, each cell adjusted or left out, and what to beware of.

        Returns:
            A row for each remark: its kind, and its words.
        """
        return self._frame(lambda analysis: check.check(lambda: analysis))

    def _numbers(self, compute: Callable[..., figures.Figures], *arguments: object) -> Any:
        with np.errstate(all="ignore"):
            return as_numbers(compute(self._analysis, *map(as_argument, arguments)))

    def _frame(self, compute: Callable[..., Table], *arguments: object) -> pd.DataFrame:
        with np.errstate(all="ignore"):
            return as_frame(compute(self._analysis, *map(as_argument, arguments)))
