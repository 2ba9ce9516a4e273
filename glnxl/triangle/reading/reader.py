"""From a range of cells to a Triangle."""

import numpy as np

from glnxl.errors import GlnError
from glnxl.triangle.cells import Grid
from glnxl.triangle.reading.amounts.measure import Premium
from glnxl.triangle.reading.amounts.read_amounts import read_amounts
from glnxl.triangle.reading.grid.cell_arrays import read_sheet
from glnxl.triangle.reading.listing import read_listing
from glnxl.triangle.reading.listing.columns import is_listing
from glnxl.triangle.reading.listing.summary import is_summary
from glnxl.triangle.reading.long_table.table import find_long_table, in_years
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.reading.remembered import remembered_layout
from glnxl.triangle.regroup import regroup
from glnxl.triangle.triangle import Triangle

__all__ = ["is_listing", "is_long_table", "is_summary", "read_triangle"]

_DEFAULTS = Reading()


def read_triangle(
    grid: Grid,
    reading: Reading | None = None,
    *,
    premium: Premium | None = None,
    role: Role = "paid",
) -> Triangle:
    """Read a triangle in any layout of docs/input.md, or raise an InputError that says why not.

    Args:
        grid: The range, as rows of cells.
        reading: The options that settle what the range leaves open.
        premium: Gives the premium of a triangle's origins, or None. It is asked for only where
            the cells may be loss ratios, and comes before the range's own premium.
        role: With "incurred", the incurred column or triangle of a range that has several.
    """
    reading = reading or _DEFAULTS
    with np.errstate(all="ignore"):  # amounts too large to compute with are refused in the end
        if listed := read_listing(grid, reading, role):
            return listed
        sheet = read_sheet(grid, reading)
        reading = in_years(sheet, reading)
        layout = remembered_layout(sheet, reading, role)
        if isinstance(layout, Triangle):
            return layout
        return regroup(read_amounts(sheet, layout, reading, role, premium), reading)


def is_long_table(grid: Grid, reading: Reading) -> bool:
    """Whether a range has a row for each cell of a triangle."""
    try:
        return find_long_table(read_sheet(grid, reading), reading) is not None
    except GlnError:
        return False
