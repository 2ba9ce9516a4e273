"""Listings: a row for each payment or position, with its accident date, its own date and amount.

The steps are `columns` and `listing` (which column is which), `records` (every row, checked),
`payments` (the movement that each row makes), `summary` (added up by quarter or month) and
`to_triangle`. A summary can be kept as cells, and read again.

`payments` turns positions into movements with `loss_runs`, `histories` and `snapshots`, and finds
the incurred with `incurred`.
"""

from glnxl.triangle.reading.listing.reader import read_listing

__all__ = ["read_listing"]
