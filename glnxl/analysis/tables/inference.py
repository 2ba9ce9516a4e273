"""A model's estimates, and the tests of it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.arguments import number
from glnxl.analysis.fits import kept_test
from glnxl.analysis.table import Table, Value, unless_nan
from glnxl.analysis.tables.forecasts import backtest
from glnxl.arrays import Floats
from glnxl.diagnostics import encompassing
from glnxl.diagnostics.anova import LARGER, misfit, nested_test
from glnxl.diagnostics.estimates import Estimates
from glnxl.diagnostics.verdict import LEVEL, Finding, Latest, findings, in_part_period
from glnxl.errors import FitError, InputError
from glnxl.models import regress
from glnxl.models.model import Predictor
from glnxl.models.regression import Regression
from glnxl.triangle import as_grid, is_blank

_ALWAYS: tuple[Predictor, ...] = ("apc", "ac", "ad")
_PAID_ALONE = "Unlike that of GLN_BACKTEST, this forecast uses no premium or incurred."
_AGAINST: tuple[Predictor, ...] = ("apc", "ac")


@kept_test
def anova(analysis: Analysis) -> Table:
    """Analysis of variance: the predictors apc, ac and ad, each tested against the larger ones."""
    own = regress(analysis.whole, analysis.model)
    own.require_freedom()
    fits: dict[Predictor, Regression | FitError] = {}
    for predictor in dict.fromkeys([*_ALWAYS, analysis.model.predictor]):
        try:
            fits[predictor] = regress(analysis.whole, analysis.model.with_predictor(predictor))
        except FitError as error:
            fits[predictor] = error

    measure = "-2 log L" if own.measure == "RSS" else own.measure
    tests = (f"{figure} vs {larger}" for larger in _AGAINST for figure in "Fp")
    rows: list[list[Value]] = []
    for name, fit in fits.items():
        row: list[Value] = [fit, fit] if isinstance(fit, FitError) else [misfit(fit), fit.df]
        for larger in _AGAINST:
            row += _f_and_p(fit, fits[larger]) if larger in LARGER[name] else [None, None]
        rows.append([name, *row])
    return Table(["Predictor", measure, "df", *tests], rows)


def _f_and_p(smaller: Regression | FitError, larger: Regression | FitError) -> list[Value]:
    if isinstance(smaller, FitError) or isinstance(larger, FitError):
        return [None, None]
    try:
        test = nested_test(smaller, larger)
    except FitError:  # the df column shows why
        return [None, None]
    return [test.statistic, test.p]


def estimates(analysis: Analysis) -> Table:
    """The canonical parameters with their standard errors, t and p; then s², RSS and df."""
    found = Estimates(analysis.whole, analysis.model)
    regression = found.regression
    figures = zip(found.names, found.values, found.se, found.t, found.p, strict=True)
    summary = {
        "s²": regression.dispersion,
        regression.measure: regression.deviance,
        "df": regression.df,
    }
    rows: list[Sequence[Value]] = [
        *([name, *map(unless_nan, row)] for name, *row in figures),
        *([name, value, None, None, None] for name, value in summary.items()),
    ]
    return Table(["Parameter", "Estimate", "SE", "t", "p"], rows)


def ftest(analysis: Analysis, restrictions: object, values: object = None) -> Table:
    """The F test of linear restrictions Rξ = r on the canonical parameters."""
    estimates = Estimates(analysis.whole, analysis.model)
    matrix, wanted = _numbers(restrictions, "restrictions"), _numbers(values, "values").ravel()
    if matrix.shape[1] != len(estimates.names):
        raise InputError(
            f"restrictions has {matrix.shape[1]} columns, and the model has "
            f"{len(estimates.names)} parameters. Give a column for each, as in GLN_ESTIMATES."
        )
    if len(wanted) not in (1, len(matrix)):
        raise InputError(
            f"values has {len(wanted)} cells for {len(matrix)} restrictions. Give one for each."
        )
    test = estimates.test(matrix, np.broadcast_to(wanted, len(matrix)))
    return Table(["F", "df 1", "df 2", "p"], [[test.statistic, test.df1, test.df2, test.p]], 0)


def _numbers(value: object, name: str) -> Floats:
    rows = [[0.0 if is_blank(c) else number(c, name) for c in row] for row in as_grid(value)]
    width = max(map(len, rows), default=0)
    return np.array([row + [0.0] * (width - len(row)) for row in rows] or [[0.0]])


@kept_test
def encompass(analysis: Analysis) -> Table:
    """Log-normal or over-dispersed Poisson? Harnau's R, with its exact p-value under each."""
    result = encompassing.encompass(analysis.whole, analysis.model)
    return Table(
        ["Model", "R", "p", "Verdict"],
        [
            [name, result.ratio, p, "Rejected" if p < LEVEL else "Passes"]
            for name, p in (("gln", result.p_lognormal), ("odp", result.p_poisson))
        ],
    )


def verdict(analysis: Analysis) -> Table:
    """What the tests say of the model, in plain words: the overall finding, then five questions."""
    table = _verdict_on_whole_periods(analysis)
    has_inputs = analysis.incurred is not None or analysis.by_origin.premium is not None
    if analysis.part_period is None and not (has_inputs and analysis.model.name == "calibrated"):
        return table
    columns: list[Any] = [table[name] for name in ("Question", "Test", "p", "Finding")]
    found = list(map(Finding, *columns))
    if analysis.part_period:
        found = in_part_period(found, analysis.triangle.elapsed, lambda: _really_paid(analysis))
    elif found[-1].p is not None:
        found[-1] = replace(found[-1], words=f"{found[-1].words} {_PAID_ALONE}")
    return _of_findings(found)


@kept_test
def _verdict_on_whole_periods(analysis: Analysis) -> Table:
    forecast = analysis.forecast  # a model that cannot be fitted has no verdict
    return _of_findings(findings(analysis.whole, forecast.model))


def _of_findings(found: list[Finding]) -> Table:
    return Table(
        ["Question", "Test", "p", "Verdict", "Finding"],
        [[each.question, each.test, each.p, each.verdict, each.words] for each in found],
    )


def _really_paid(analysis: Analysis) -> Latest:
    """The total of GLN_BACKTEST without any selection, since the verdict is on the model."""
    table = backtest(analysis.unselected(tail=1.0))
    totals = (table[name][-1] for name in ("Expected", "Actual", "SE", "Percentile"))
    return Latest(*(cast(float, each) for each in totals))
