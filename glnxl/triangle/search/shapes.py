"""Whether a block of cells is a triangle, even a faulty one, or some other table."""

import re
from dataclasses import replace
from itertools import pairwise

from glnxl.errors import GlnError
from glnxl.triangle.cells import Cell, CellError, Grid
from glnxl.triangle.reading.labels.label_lines import find_labels
from glnxl.triangle.reading.labels.spellings import meanings
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.reader import read_triangle
from glnxl.triangle.search.headers import headers_in
from glnxl.triangle.search.region import Region
from glnxl.triangle.triangle import Triangle

_HEADING_ROWS = 10


def could_be_triangle(region: Region, reading: Reading) -> bool:
    """Even a faulty one counts, so that it is reported and not passed over."""
    if len(region.rows) < 3 or len(region.rows[0]) < 3:
        return False
    if triangle := attempt(region, reading):
        return is_sizeable(triangle)
    if _is_labelled_both_ways(region):
        return True
    counts = [sum(isinstance(cell, float) for cell in row) for row in region.rows]
    errors = sum(isinstance(cell, CellError) for row in region.rows for cell in row)
    steps = [later - earlier for earlier, later in pairwise(counts) if later != earlier]
    usual = max(set(steps), key=steps.count, default=0)
    is_staircase = steps.count(usual) >= max(3, len(steps) / 2)
    return not is_table_of_results(region) and (errors > 5 or is_staircase)


def is_table_of_results(region: Region) -> bool:
    """Whether words head its columns, such as Latest, Factor and IBNR, where periods would."""
    for row in region.rows:
        if sum(cell is not None for cell in row) > 2:
            words = [cell for cell in row if isinstance(cell, str) and not re.search(r"\d", cell)]
            return 3 * len(words) > 2 * len(row) and not headers_in(Region([row]))
    return False


def has_named_columns(region: Region) -> bool:
    """Whether any row gives most columns names of their own, and none gives them periods."""
    width = max(map(len, region.rows), default=0)
    names = ({cell for cell in row if is_name(cell)} for row in region.rows[:_HEADING_ROWS])
    is_named = any(len(each) >= max(3, width / 3) for each in names)
    return is_named and not headers_in(Region(region.rows[:_HEADING_ROWS]))


def is_name(cell: Cell) -> bool:
    """Whether a cell has words that stand for no period."""
    return isinstance(cell, str) and not re.search(r"\d", cell) and not meanings(cell)


def _is_labelled_both_ways(region: Region) -> bool:
    """Whether it has periods across and down, with numbers under them, as a full square has."""
    for header in headers_in(region)[:1]:
        rows = region.rows[header.row + 1 :]
        amounts = [cell for row in rows for cell in row[header.first : header.last + 1]]
        if len(rows) < 3 or sum(isinstance(cell, float) for cell in amounts) < 2 * len(rows):
            return False
        try:
            return any(find_labels([row[at] for row in rows]) for at in range(header.first))
        except GlnError:
            return True
    return False


def attempt(region: Region, reading: Reading) -> Triangle | None:
    """The triangle, under options that leave only its layout to fail."""
    return read_or_none(region.rows, layout_options(reading))


def layout_options(reading: Reading) -> Reading:
    """The options that bear on a layout, with the others set so that they cannot fail."""
    lenient = replace(reading, amounts="incremental", partial="whole", valuation="", group="")
    return replace(lenient, unit="amount")


def read_or_none(cells: Grid | GlnError, reading: Reading) -> Triangle | None:
    """The triangle in these cells, if they read as one."""
    try:
        return None if isinstance(cells, GlnError) else read_triangle(cells, reading)
    except (GlnError, ArithmeticError):  # a table that is no triangle must not end the search
        return None


def is_sizeable(triangle: Triangle) -> bool:
    """Whether it is more than a small table with a gap in it."""
    future, missing = triangle.future.sum(), (~triangle.used & ~triangle.future).sum()
    return bool(min(triangle.shape) >= 3 and future >= 3 and missing < 2 * triangle.used.sum())


def is_meant_as_triangle(region: Region) -> bool:
    """A sheet of little but numbers is, however small or odd, unless words label its lines."""
    cells = [cell for row in region.rows for cell in row if cell is not None]
    is_numeric = sum(isinstance(cell, float) for cell in cells) > max(0.7 * len(cells), 2)
    first_column = Region([[row[0] for row in region.rows]])
    return is_numeric and not (is_table_of_results(region) or is_table_of_results(first_column))
