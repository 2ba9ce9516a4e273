"""Long tables: a row for each cell, with its origin, its age or valuation date, and its amount.

`table` finds one, by the columns that `periods` picks. `amounts` chooses the column of amounts, and
`block` lays the rows out as a triangle, adding up with `sums` those that share a cell. `diagonal`
reads a table with one row for each origin, and `condensed` shortens a very long one.
"""
