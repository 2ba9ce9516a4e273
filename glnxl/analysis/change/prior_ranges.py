"""Reading the last close's own ranges, as at its own date."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.change.dates import ASK_FOR_DATE, diagonals_between, has_grown, shift_of_ages
from glnxl.analysis.inputs import is_omitted, prepare
from glnxl.analysis.options import Options
from glnxl.diagnostics.backtest import as_it_stood
from glnxl.errors import InputError
from glnxl.triangle import Reading, Triangle
from glnxl.triangle.reading.layout.valuation import MONTHS_PASSED


@dataclass(frozen=True)
class PriorRanges:
    """The last close's inputs. Each that is omitted is cut from today's."""

    triangle: object = None
    options: object = None
    by_origin: object = None
    incurred: object = None


def is_listing(triangle: Triangle) -> bool:
    """Whether it was made from dated rows, which can be read as at any date."""
    return triangle.source.index is None and bool(triangle.source.told)


def require_cut_back(then: Triangle, now: Triangle) -> None:
    """A listing can be read as at any date. A triangle's latest cells are only given another."""
    is_relabelled = then.valuation == now.valuation and then.elapsed != now.elapsed
    if is_relabelled and np.array_equal(then.latest, now.latest) and not is_listing(now):
        raise InputError(
            "Today's triangle has no amounts as at that date, which is within its latest period. "
            "Give the last close's own triangle as prior."
        )


def read_prior(today: Analysis, prior: PriorRanges, options: Options) -> Analysis:
    """The last close with only the inputs that it was given. Its premium is for whole periods."""
    todays = today.options
    # Cells or exposures that are the same as today's were named for today's triangle.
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
    is_own = bool(MONTHS_PASSED.fullmatch(reading.valuation)) and not (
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
    if reading.partial == "whole" or then.elapsed < 1 or shift_of_ages(then, now):
        return found
    is_same_period = may_be_part and reading == todays and diagonals_between(then, now) == 0
    if is_same_period or has_grown(then, now):
        raise InputError(
            "Its latest diagonal seems to cover only part of a period, and nothing shows its date. "
            f"{ASK_FOR_DATE} If that period was whole, set partial=whole."
        )
    return found
