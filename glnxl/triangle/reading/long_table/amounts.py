"""Which column of a long table holds the amounts, and which the premium."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.errors import InputError
from glnxl.triangle.reading.labels.by_origin_headings import by_origin_heading
from glnxl.triangle.reading.labels.headings import measure_of, premium_among
from glnxl.triangle.reading.long_table.table import LongTable
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.chosen_rows import may_be_named
from glnxl.triangle.reading.table.column import Column, column_headed, labels_of


def amount_columns(
    long: LongTable, reading: Reading, keys: Sequence[Column] = (), classes: Ints | int = 0
) -> list[Column]:
    """The columns that could hold the amounts. `classes` number the triangle of each row."""
    if reading.column:
        return [column_headed(long.columns, reading.column, "column")]
    origins = classes * (len(long.origin.axis.points) + 1) + long.origin.codes + 1
    by_origin, doubts = np.zeros(origins.max() + 1), {}
    for column in long.columns:
        line = long.values(column)
        is_taken = column in (long.origin.column, long.development.column, *keys)
        is_row_number = column.says(words.ROW_NUMBER) or (np.diff(line) == 1).all()
        if is_taken or is_row_number or column.says(words.PREMIUM):
            continue
        if np.isnan(line).all() or (_is_sparse(line) and not column.measure):
            continue
        # An Ultimate or a Loss ratio may be filled in on some rows only.
        rows = ~np.isnan(line) if by_origin_heading(column.heading) else slice(None)
        by_origin[origins[rows]] = line[rows]
        is_by_origin = (line == by_origin[origins])[rows].all()  # as premiums are
        is_label = _is_label(column, long, reading)
        doubts[column] = _is_sparse(line), is_label, bool(is_by_origin), column in long.periods
    return [column for column, doubt in doubts.items() if doubt == min(doubts.values())]


def _is_sparse(line: Floats) -> bool:
    return 2 * int(np.count_nonzero(line == line)) < len(line)


def _is_label(column: Column, long: LongTable, reading: Reading) -> bool:
    """Whether a column's numbers are headed as references or codes."""
    is_code = column.says(words.KIND, words.IDENTIFIER) and not column.measure
    # A column that is headed just 'Claim' holds the amounts, unless another plainly does.
    has_amounts = any(each.measure in ("paid", "incurred") for each in long.columns)
    is_reference = column.is_claim_number and (column.words != "claim" or has_amounts)
    return may_be_named(column, reading) or is_reference or (is_code and column.has_few_values)


def only_column(columns: list[Column]) -> Column:
    """The column of amounts, or an error that asks which it is."""
    if not columns:
        raise InputError("The long table has no column of amounts. Include it in the range.")
    if len(columns) > 1:
        paid = min(columns, key=lambda each: each.measure != "paid")
        raise InputError(
            f"The long table has several columns of amounts: {labels_of(columns)}. "
            f"Choose one by its heading, as in column={paid.label}."
        )
    return columns[0]


def column_for(role: Role, long: LongTable, reading: Reading) -> Column:
    """The paid and the incurred triangle share their options, so `column` may be the other's."""
    is_own = measure_of(reading.column) == "incurred" and any(
        each.is_headed(reading.column) for each in long.columns
    )
    if role == "paid" or is_own:
        return only_column(amount_columns(long, reading))
    columns = amount_columns(long, replace(reading, column=""))
    incurred = [each for each in columns if measure_of(each.heading) == "incurred"]
    if len(incurred or columns) > 1:
        raise InputError(
            "The long table has several columns of amounts, and no one alone is headed as "
            "incurred. Select a range with the incurred column only."
        )
    return only_column(incurred or columns)


def premium_column(columns: Sequence[Column]) -> Column | None:
    """The one that is headed as premium, or of several the one that is earned."""
    at = premium_among({at: each.heading for at, each in enumerate(columns)})
    return None if at is None else columns[at]
