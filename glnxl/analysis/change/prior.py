"""The last close, from its own inputs or else from today's."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.arguments import squeezed
from glnxl.analysis.by_origin import ByOrigin
from glnxl.analysis.change.dates import shift_of_ages
from glnxl.analysis.change.prior_ranges import PriorRanges, is_listing, read_prior, require_cut_back
from glnxl.analysis.inputs import is_omitted, prepare, reserves_unpaid_origins
from glnxl.analysis.options import Options, parse_options
from glnxl.analysis.origin_labels import find_origins, rows_at
from glnxl.analysis.selection_choices import group_by_choice
from glnxl.analysis.unpaid_origins import with_origins
from glnxl.errors import GlnError, InputError
from glnxl.triangle import Triangle, as_grid

__all__ = ["NO_INCURRED", "PriorRanges", "prior_close"]

NO_INCURRED = "none"  # as prior_incurred, it says that the last close had no such triangle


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
        own = read_prior(today, replace(prior, incurred=None) if had_none else prior, options)
        if is_read_again:
            require_cut_back(own.triangle, today.triangle)
        if is_omitted(prior.by_origin):
            own = _with_unpaid_origins(own, today)
        close = _with_todays(own, today, options, prior)
        if had_none or close.incurred or not today.incurred:
            return close
        # One listing may hold both paid and incurred, and then so does the last close's.
        if not is_omitted(prior.triangle) and _is_one_listing(today, cells, incurred_cells):
            incurred_cells = prior.triangle
        paid, incurred = _with_incurred_then(close, today, incurred_cells)
        table = own.by_origin.of_origins(find_origins(own.triangle, paid.origins))
        own = replace(own, triangle=paid, incurred=incurred, by_origin=table)
        return _with_todays(own, today, options, prior)
    except GlnError as error:
        error.args = (f"In the prior close: {error}",)
        raise


def _is_none(incurred: object) -> bool:
    if isinstance(incurred, Triangle) or is_omitted(incurred):
        return False
    grid = as_grid(incurred)
    return len(grid) == 1 and [*map(squeezed, grid[0])] == [NO_INCURRED]


def _is_one_listing(today: Analysis, cells: object, incurred_cells: object) -> bool:
    if isinstance(incurred_cells, Triangle) or not is_listing(today.triangle):
        return False
    return as_grid(cells) == as_grid(incurred_cells)


def _with_unpaid_origins(own: Analysis, today: Analysis) -> Analysis:
    """Today's table by origin also gives a reserve to an origin that had paid nothing then."""
    given = today.by_origin.columns()
    if not (
        given and reserves_unpaid_origins(own.options, "method" in given or "ultimate" in given)
    ):
        return own
    labels = today.triangle.origins
    incurred = own.incurred and with_origins(own.incurred, labels)
    return replace(own, triangle=with_origins(own.triangle, labels), incurred=incurred)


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


def _with_incurred_then(
    close: Analysis, today: Analysis, cells: object
) -> tuple[Triangle, Triangle | None]:
    """The last close's paid triangle, and today's incurred as it stood then, if that is known.

    Paid gains a row for an origin that had only case reserves.
    """
    assert today.incurred is not None
    paid = close.triangle
    if paid.elapsed == 1 and not shift_of_ages(paid, today.triangle):
        return paid, _cut_to(paid, today.incurred, find_origins(today.triangle, paid.origins))
    choices = group_by_choice(paid.origins, close.options.selection, close.by_origin)
    if close.model.name != "calibrated" and all(each.basis == "paid" for each in choices):
        return paid, None
    if is_listing(today.incurred):
        with suppress(InputError):  # a listing can be read as at any date that is given
            options = replace(close.options, exclude="", exposure=())
            both = prepare(paid, options, None, cells)
            return both.triangle, both.incurred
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
