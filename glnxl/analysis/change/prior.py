"""The last close, from its own inputs or else from today's."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.arguments import squeezed
from glnxl.analysis.by_origin import ByOrigin
from glnxl.analysis.change.dates import ASK_FOR_DATE, diagonals_between, has_grown, shift_of_ages
from glnxl.analysis.inputs import is_omitted, prepare
from glnxl.analysis.options import Options, parse_options
from glnxl.analysis.origin_labels import find_origins, rows_at
from glnxl.analysis.selection_choices import group_by_choice
from glnxl.diagnostics.backtest import as_it_stood
from glnxl.errors import GlnError, InputError
from glnxl.triangle import Reading, Triangle, as_grid

NO_INCURRED = "none"  # as prior_incurred, it says that the last close had no such triangle
_MONTHS = re.compile(r"[\d.]+ ?m(onths?)?", re.IGNORECASE)


@dataclass(frozen=True)
class PriorRanges:
    """The last close's inputs. Each that is omitted is cut from today's."""

    triangle: object = None
    options: object = None
    by_origin: object = None
    incurred: object = None


def prior_close(
    today: Analysis, prior: PriorRanges, cells: object, incurred_cells: object = None
) -> Analysis:
    """The analysis of the last close. `today` was read from the two ranges of cells.

    Its premium is that of whole periods. Its options may select factors for links that only
    today's triangle has.
    """
    try:
        options = today.options if is_omitted(prior.options) else parse_options(prior.options)
        is_redated = options.reading.valuation not in ("", today.options.reading.valuation)
        is_read_again = is_omitted(prior.triangle) and is_redated
        if is_read_again:
            prior = replace(prior, triangle=cells)
        today = today.with_whole_premium()
        had_none = _is_none(prior.incurred)
        own = _own_inputs(today, replace(prior, incurred=None) if had_none else prior, options)
        if is_read_again:
            _require_cut_back(own.triangle, today.triangle)
        close = _with_todays(own, today, options, prior)
        if had_none or close.incurred or not today.incurred:
            return close
        # One listing may hold both paid and incurred, and then so does the last close's.
        if not is_omitted(prior.triangle) and _is_one_listing(today, cells, incurred_cells):
            incurred_cells = prior.triangle
        return replace(close, incurred=_incurred_then(close, today, incurred_cells))
    except GlnError as error:
        error.args = (f"In the prior close: {error}",)
        raise


def _is_none(incurred: object) -> bool:
    if isinstance(incurred, Triangle) or is_omitted(incurred):
        return False
    grid = as_grid(incurred)
    return len(grid) == 1 and [*map(squeezed, grid[0])] == [NO_INCURRED]


def _is_listing(triangle: Triangle) -> bool:
    return triangle.source.index is None and bool(triangle.source.told)


def _is_one_listing(today: Analysis, cells: object, incurred_cells: object) -> bool:
    if isinstance(incurred_cells, Triangle) or not _is_listing(today.triangle):
        return False
    return as_grid(cells) == as_grid(incurred_cells)


def _require_cut_back(then: Triangle, now: Triangle) -> None:
    """A listing can be read as at any date. A triangle's latest cells are only given another."""
    is_relabelled = then.valuation == now.valuation and then.elapsed != now.elapsed
    if is_relabelled and np.array_equal(then.latest, now.latest) and not _is_listing(now):
        raise InputError(
            "Today's triangle has no amounts as at that date, which is within its latest period. "
            "Give the last close's own triangle as prior."
        )


def _own_inputs(today: Analysis, prior: PriorRanges, options: Options) -> Analysis:
    """Cells or exposures that are the same as today's were named for today's triangle."""
    todays = today.options
    own = replace(
        options,
        exclude="" if options.exclude == todays.exclude else options.exclude,
        exposure=() if options.exposure == todays.exposure else options.exposure,
    )

    def read(triangle: object, reading: Reading) -> Analysis:
        ranges = prior.by_origin, prior.incurred
        return prepare(triangle, replace(own, reading=reading), *ranges).with_whole_premium()

    reading = options.reading
    # "9 months" holds for any year, so it can be the last close's own date as well as today's.
    is_own = bool(_MONTHS.fullmatch(reading.valuation)) and not (
        is_omitted(prior.options) or is_omitted(prior.triangle)
    )
    if is_own or reading.valuation not in ("", todays.reading.valuation):
        return read(prior.triangle, reading)
    triangle = prior.triangle
    if is_omitted(triangle):
        triangle = replace(as_it_stood(today.triangle, 1), excluded=None)
    found = _read_undated(lambda each: read(triangle, each), reading, today)
    # A premium that is cut from today's triangle is that of whole periods already.
    if isinstance(triangle, Triangle) and is_omitted(prior.triangle):
        return replace(found, triangle=replace(found.triangle, premium=triangle.premium))
    return found


def _read_undated(
    read: Callable[[Reading], Analysis], reading: Reading, today: Analysis
) -> Analysis:
    """With no date of its own, the last close ends in a part period only if its range shows one."""
    todays = today.options.reading
    is_dated_today = bool(todays.valuation) and reading.partial == "error"
    may_be_part = is_dated_today or reading.partial == todays.partial == "use"
    if may_be_part:
        with suppress(InputError):
            return read(replace(reading, valuation="", partial="use"))
    found = read(
        replace(reading, valuation="", partial="error" if may_be_part else reading.partial)
    )
    then, now = found.triangle, today.triangle
    if reading != todays or then.elapsed < 1 or shift_of_ages(then, now):
        return found
    is_same_period = may_be_part and diagonals_between(then, now) == 0
    if is_same_period or has_grown(then, now):
        raise InputError(
            "Its latest diagonal seems to cover only part of a period, and nothing shows its date. "
            f"{ASK_FOR_DATE}"
        )
    return found


def _with_todays(own: Analysis, today: Analysis, options: Options, prior: PriorRanges) -> Analysis:
    triangle, todays = own.triangle, today.options
    places = find_origins(today.triangle, triangle.origins)
    table = today.by_origin if is_omitted(prior.by_origin) else ByOrigin()
    if todays.exposure:
        is_shared = options.exposure == todays.exposure
        table = replace(table, exposure=today.by_origin.exposure if is_shared else None)
    if today.triangle.excluded is not None and options.exclude == todays.exclude:
        excluded = rows_at(today.triangle.excluded, places, False, triangle.shape[1])
        triangle = triangle.without(excluded & ~triangle.future)
    return Analysis(
        triangle,
        replace(options, selection=own.options.selection),
        replace(table.of_origins(places), **own.by_origin.columns()),
        own.incurred,
    )


def _incurred_then(close: Analysis, today: Analysis, cells: object) -> Triangle | None:
    """Today's incurred triangle as it stood at the last close, if that can be known."""
    assert today.incurred is not None
    paid = close.triangle
    if paid.elapsed == 1 and not shift_of_ages(paid, today.triangle):
        return _cut_to(paid, today.incurred, find_origins(today.triangle, paid.origins))
    choices = group_by_choice(paid.origins, close.options.selection, close.by_origin)
    if close.model.name != "calibrated" and all(each.basis == "paid" for each in choices):
        return None
    if _is_listing(today.incurred):
        with suppress(InputError):  # a listing can be read as at any date that is given
            options = replace(close.options, exclude="", exposure=())
            return prepare(paid, options, None, cells).incurred
    raise InputError(
        "Today's incurred triangle has no amounts as at its date. Give its own as "
        f'prior_incurred, or "{NO_INCURRED}" there if it had none. On the command line, give its '
        "report as --prior."
    )


def _cut_to(paid: Triangle, incurred: Triangle, places: list[int | None]) -> Triangle:
    increments, cumulative = (
        np.where(paid.future, np.nan, rows_at(amounts, places, np.nan, paid.shape[1]))
        for amounts in (incurred.increments, incurred.cumulative)
    )
    return replace(paid, increments=increments, cumulative=cumulative, form=incurred.form)
