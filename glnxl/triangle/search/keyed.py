"""One table that holds many classes: a long table, a listing, or triangles in a stack."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice

from glnxl.errors import GlnError, InputError
from glnxl.triangle.cells import Grid
from glnxl.triangle.reading.grid.cell_arrays import read_sheet
from glnxl.triangle.reading.labels.by_origin_headings import by_origin_heading
from glnxl.triangle.reading.listing.listing import Listing, find_listing, with_incurred
from glnxl.triangle.reading.listing.payments import read_payments
from glnxl.triangle.reading.listing.records import read_rows
from glnxl.triangle.reading.listing.summary import summarise
from glnxl.triangle.reading.long_table.table import find_long_table
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import Body
from glnxl.triangle.reading.table.column import Column, Row, column_headed
from glnxl.triangle.search.business import Class
from glnxl.triangle.search.keyed_long import classes_in_long_table, without_rows
from glnxl.triangle.search.stacked import OPTIONS_HEADING, named, stacked_classes


def keyed_classes(rows: Grid, keys: Sequence[str] | None, reading: Reading) -> list[Class]:
    """The triangles of a table that has key columns; none if the cells are no such table.

    With None for `keys`, the whole table is one class.
    """
    if listing := find_listing(rows, reading):
        return listed_classes(islice(rows, listing.table.first_row, None), listing, keys, reading)
    if long := find_long_table(read_sheet(rows, reading), reading, keys or ()):
        return list(classes_in_long_table(long, keys, reading))
    stacked = list(stacked_classes(rows, keys or ()))
    if keys and not stacked:
        raise InputError("--key needs a table with a column of that heading, and there is none.")
    return stacked


def listed_classes(
    rows: Iterable[Row],
    listing: Listing,
    keys: Sequence[str] | None,
    reading: Reading,
    place: str = "the range",
    rows_above: int = 0,
    role: Role = "paid",
) -> list[Class]:
    """A listing's summaries: by `keys`, or by the columns headed as classes. None gives one.

    Classes of payments come with their incurred too, where the listing has it.
    """
    headed = [c for c in listing.others if c.says(words.CURRENCY, words.CLASS) and c.cells]
    parted = [column_headed(listing.others, key, "--key") for key in keys or ()]
    parted = parted or ([] if keys is None else headed)
    both = with_incurred(listing) if keys is not None and role == "paid" else listing
    body = read_rows(
        rows, both, reading, role=role, keys=parted, place=place, rows_above=rows_above
    )
    summaries = _summaries(body, listing, reading, role, parted)
    unused = tuple(
        each.heading
        for each in listing.others
        if each not in parted
        and (by_origin_heading(each.heading) or each.is_headed(OPTIONS_HEADING))
    )
    classes = [
        Class(named(parted, key), cells, unknown_choices=unused)
        if cells
        else without_rows(named(parted, key), reading)
        for key, cells in summaries.items()
    ]
    if keys is None or role != "paid" or not (both.incurred or reading.rows):
        return classes
    try:
        incurred = _summaries(body, both, reading, "incurred", parted, only_if_shown=True)
    except GlnError as error:  # which matters only if the incurred is asked for
        return [replace(each, incurred=error) for each in classes]
    pairs = zip(classes, summaries, strict=True)
    return [replace(each, incurred=incurred.get(key)) for each, key in pairs]


def _summaries(
    body: Body,
    listing: Listing,
    reading: Reading,
    role: Role,
    keys: list[Column],
    *,
    only_if_shown: bool = False,
) -> dict[tuple[str, ...], Grid | None]:
    """None for a class that the options leave no row of."""
    payments = read_payments(body, listing, reading, role, keys)
    if only_if_shown and not payments.has_reserves:
        return {}
    found = summarise(payments, reading)
    return {key: found[key].cells() if key in found else None for key in sorted(payments.names)}
