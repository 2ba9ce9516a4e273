"""From the user's ranges and options to an Analysis, kept under the contents of them all."""

import pickle
from dataclasses import replace

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.by_origin import ByOrigin, listed_origins, read_by_origin
from glnxl.analysis.exclude import excluded_cells
from glnxl.analysis.exposure import exposure_by_origin
from glnxl.analysis.incurred import matched_incurred, read_incurred
from glnxl.analysis.options import Options, parse_options
from glnxl.analysis.unpaid_origins import room_for_origins, with_origins
from glnxl.arrays import Floats
from glnxl.cache import Cache
from glnxl.errors import GlnError
from glnxl.triangle import Cell, Triangle, as_grid, is_blank, read_triangle

# Fits are made later, so the size is an upper estimate. The constant keeps the entries few.
_ANALYSES: Cache[Analysis] = Cache(192, lambda each: 2**20 + 300 * each.triangle.increments.size)
_NO_TABLE = ByOrigin()


def analyse(
    triangle: object, options: object = None, by_origin: object = None, incurred: object = None
) -> Analysis:
    """The Analysis of these ranges. Asked again with the same contents, it is not read again."""
    key = pickle.dumps((triangle, options, by_origin, incurred))
    return _ANALYSES.get_or_compute(
        key,
        lambda: prepare(triangle, parse_options(options), by_origin, incurred, what_ifs=True),
        key_bytes=len(key),
    )


def prepare(
    triangle: object,
    options: Options,
    by_origin: object = None,
    incurred: object = None,
    *,
    what_ifs: bool = False,
) -> Analysis:
    """Read each input, and match it to the triangle's origins.

    `triangle` and `incurred` are ranges or Triangles, and `by_origin` is a range. `what_ifs` says
    that the same fit is likely to be asked about again, under other assumptions.
    """

    def table_for(read: Triangle) -> ByOrigin:
        if is_omitted(by_origin):
            return _NO_TABLE
        return read_by_origin(as_grid(by_origin), read, options.reading)

    def premium_for(read: Triangle) -> Floats | None:
        return table_for(read).premium

    if not isinstance(triangle, Triangle):
        triangle = read_triangle(as_grid(triangle), options.reading, premium=premium_for)
    second = None if is_omitted(incurred) else read_incurred(incurred, options.reading, premium_for)
    if room_for_origins(triangle) or (second and room_for_origins(second)):
        triangle, second = _with_unpaid_origins(triangle, second, by_origin, options)
    table = table_for(triangle)
    if options.exposure or table.exposure is not None:
        table = replace(table, exposure=exposure_by_origin(triangle, options, table.exposure))
    second = second and matched_incurred(second, triangle)
    if options.exclude:
        triangle = triangle.without(excluded_cells(triangle, options.exclude))
    return Analysis(triangle, options, table, second, what_ifs)


def _with_unpaid_origins(
    paid: Triangle, incurred: Triangle | None, by_origin: object, options: Options
) -> tuple[Triangle, Triangle | None]:
    """An origin that has paid nothing yet still has a reserve, if premium or incurred gives one."""
    labels: list[Cell] = [paid.origins[-1], incurred.origins[-1]] if incurred else []
    if not is_omitted(by_origin):
        listed, has_choices = listed_origins(as_grid(by_origin), paid)
        if reserves_unpaid_origins(options, has_choices):
            labels += listed
    return with_origins(paid, labels), incurred and with_origins(incurred, labels)


def reserves_unpaid_origins(options: Options, has_choices: bool) -> bool:
    """Whether a table by origin can give a reserve to an origin that has paid nothing."""
    is_by_premium = options.selection.default_method not in ("model", "chainladder")
    return has_choices or is_by_premium or options.model.name == "calibrated"


def is_omitted(argument: object) -> bool:
    """Whether an optional range is left out, or has nothing in it."""
    if isinstance(argument, Triangle | GlnError):
        return False
    return argument is None or all(is_blank(cell) for row in as_grid(argument) for cell in row)
