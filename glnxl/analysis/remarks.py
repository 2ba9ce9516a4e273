"""In plain words: how the inputs were read, what was done with them, and what to beware of."""

from collections.abc import Iterator

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.premium_remarks import premium_notes, premium_warnings, unused_premium
from glnxl.analysis.quarter_end_remarks import (
    case_reserve_warnings,
    certain_rest,
    level_warnings,
    quarter_end_notes,
    unearned_warnings,
)
from glnxl.analysis.selection_remarks import selection_remarks
from glnxl.analysis.spread_remarks import spread_notes, spread_warnings
from glnxl.analysis.table import percent
from glnxl.analysis.tail_remarks import tail_notes, tail_warnings
from glnxl.arrays import Floats, Mask
from glnxl.diagnostics.grave import grave_warnings
from glnxl.diagnostics.remarks import amount_text, doubts, outliers, treatments
from glnxl.errors import FitError, GlnError
from glnxl.models import Forecast
from glnxl.models.distribution import PointForecast
from glnxl.triangle import Triangle, label_text

LINE = 250  # VBA cannot hand a cell of an array more than 255 characters

Remark = tuple[str, str]

_TREATMENTS = {
    "missing": ("Missing", "No increment is known, so left out"),
    "excluded": ("Left out", "Excluded by the options"),
    "omitted": ("Left out", "Omitted from the fit to the logs"),
    "adjusted": ("Adjusted", "Under 2.5% of its fitted value, so a stand-in replaces its log"),
}


def remarks(analysis: Analysis) -> Iterator[Remark]:
    """Pairs of a kind and its words. Those on the inputs come even if the fit then fails."""
    yield from (("Read", note) for note in _how_read(analysis))
    try:
        total = analysis.total
    except GlnError:
        yield from (("Warning", each) for each in _reading_warnings(analysis))
        yield from _cells_treated(analysis.triangle, None)
        yield from selection_remarks(analysis)
        raise
    if isinstance(total, PointForecast):
        yield "Error", f"The reserve has no standard error or quantiles. {total.reason}"
    elif not np.isfinite([total.mean, total.moments.se]).all():
        raise OverflowError
    yield from (("Warning", each) for each in [*warnings(analysis), *unused_premium(analysis)])
    if forecast := _fit_if_any(analysis):
        yield from (("Model", note) for note in [*forecast.notes(), *_settings(analysis)])
    yield from (each for each in selection_remarks(analysis) if each[0] != "Warning")
    yield from (("Selection", note) for note in spread_notes(analysis))
    yield from (("Model", note) for note in quarter_end_notes(analysis))
    yield from (each for each in certain_rest(analysis) if each[0] != "Warning")
    yield from (("What-if", note) for note in _what_ifs(analysis))
    if forecast and not isinstance(total, PointForecast):
        residuals = forecast.in_sample().residuals.round(1)
        lead = "Outliers, with their standardised residuals (check them, or use exclude)"
        lines = _named(analysis.triangle, lead, outliers(forecast), residuals)
        yield from (("Warning", line) for line in lines)
    yield from _cells_treated(analysis.triangle, forecast)


def grave(analysis: Analysis) -> list[str]:
    """The warnings that nobody should take a figure without, gravest first."""
    forecast = _fit_if_any(analysis)
    return [
        *(grave_warnings(forecast, analysis.total) if forecast else ()),
        *_reading_warnings(analysis),
        *(words for kind, words in selection_remarks(analysis) if kind == "Warning"),
        *unearned_warnings(analysis),
        *premium_warnings(analysis),
        *tail_warnings(analysis),
    ]


def warnings(analysis: Analysis) -> list[str]:
    """The grave warnings, then the model's other reasons for a second look."""
    forecast = _fit_if_any(analysis)
    selected = analysis.selected
    has_tail = (selected.tail if selected else analysis.options.what_if.tail) != 1
    return [
        *grave(analysis),
        *level_warnings(analysis),
        *case_reserve_warnings(analysis),
        *(words for kind, words in certain_rest(analysis) if kind == "Warning"),
        *spread_warnings(analysis),
        *(doubts(forecast, has_tail=has_tail, is_selected=bool(selected)) if forecast else ()),
    ]


def _fit_if_any(analysis: Analysis) -> Forecast | None:
    """A selection stands even where the model cannot be fitted."""
    try:
        return analysis.forecast
    except FitError:
        return None


def _how_read(analysis: Analysis) -> Iterator[str]:
    yield from analysis.triangle.source.notes()
    if analysis.incurred:
        yield from (f"Incurred: {note}" for note in analysis.incurred.source.notes())
    if given := analysis.by_origin.columns():
        yield f"by_origin gives the {', '.join(given).replace('_', ' ')} of each origin."
    yield from premium_notes(analysis)


def _reading_warnings(analysis: Analysis) -> Iterator[str]:
    yield from analysis.triangle.source.warnings()
    if analysis.incurred:
        yield from (f"Incurred: {each}" for each in analysis.incurred.source.warnings())
    if unused := analysis.by_origin.unused:
        yield f"These columns of by_origin are not used: {', '.join(unused)}."


def _settings(analysis: Analysis) -> Iterator[str]:
    triangle, model = analysis.triangle, analysis.model
    if model.has_calendar_effect:
        yield (
            f"The calendar effect goes on by trend={model.trend}. The standard error leaves out "
            "future calendar shocks."
        )
    if model.exposure is not None:
        yield (
            f"Exposure runs from {amount_text(model.exposure[0])} for "
            f"{label_text(triangle.origins[0])} to {amount_text(model.exposure[-1])} for "
            f"{label_text(triangle.origins[-1])}."
        )
        if model.has_origin_effects:
            yield "The origin effects absorb the exposure. It counts with predictor=a, ad or ap."


def _what_ifs(analysis: Analysis) -> Iterator[str]:
    what_if = analysis.options.what_if
    yield from tail_notes(analysis)
    if analysis.options.capital.is_one_year:
        yield (
            "With horizon=1, errors and quantiles are of next year's payments plus the reserve as "
            "it will then be set."
        )
    if what_if.inflation:
        yield f"Future payments carry extra inflation of {percent(what_if.inflation)} a year."
    if any(what_if.discount):
        rates = ", ".join(map(percent, what_if.discount))
        yield f"Future payments are discounted at {rates} a year."
    if what_if.inflation or any(what_if.discount):
        periods = analysis.triangle.periods_per_year
        yield (
            "Payments fall in the middle of their period, with "
            f"{'one period' if periods == 1 else f'{periods} periods'} to the year."
        )


def _cells_treated(triangle: Triangle, forecast: Forecast | None) -> Iterator[Remark]:
    marks = treatments(triangle, forecast)
    for mark, (kind, lead) in _TREATMENTS.items():
        lines = _named(triangle, lead, marks == mark, triangle.increments)
        yield from ((kind, line) for line in lines)


def _named(triangle: Triangle, lead: str, cells: Mask, values: Floats) -> Iterator[str]:
    """Lines that name every one of the cells, with no name parted between two."""
    line = ""
    for origin, development in np.argwhere(cells).tolist():
        name = triangle.cell_name(origin, development)
        if not np.isnan(value := values[origin, development]):
            name += f" ({amount_text(value)})"
        if line and len(line) + len(name) + 3 > LINE:
            yield f"{line}."
            line = ""
        line += f"; {name}" if line else f"{lead}: {name}"
    if line:
        yield f"{line}."
