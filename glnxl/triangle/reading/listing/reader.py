"""From the cells of a listing, or of its summary, to a Triangle."""

from itertools import islice

from glnxl.triangle.cells import Grid
from glnxl.triangle.reading.listing.listing import find_listing
from glnxl.triangle.reading.listing.payments import read_payments
from glnxl.triangle.reading.listing.records import read_rows
from glnxl.triangle.reading.listing.summary import Summary, summarise
from glnxl.triangle.reading.listing.to_triangle import to_triangle
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.triangle import Triangle


def read_listing(grid: Grid, reading: Reading, role: Role = "paid") -> Triangle | None:
    """The triangle that a listing of payments adds up to, or None if the range is no listing."""
    if summary := Summary.from_cells(grid):
        return to_triangle(summary, reading, role)
    if listing := find_listing(grid, reading, role):
        body = read_rows(islice(grid, listing.table.first_row, None), listing, reading, role=role)
        payments = read_payments(body, listing, reading, role)
        return to_triangle(summarise(payments, reading)[()], reading, role)
    return None
