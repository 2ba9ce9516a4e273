"""Rows of a long table that fall in one cell: whether they may be added up, and their sum."""

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.errors import InputError
from glnxl.triangle.cells import label_text
from glnxl.triangle.reading.long_table.periods import is_headed_as_later
from glnxl.triangle.reading.long_table.table import LongTable
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import combined, first_rows, is_fixed_by
from glnxl.triangle.reading.table.chosen_rows import rows_settings
from glnxl.triangle.reading.table.claims import accounts_in_runs, count_repeats, parting_columns
from glnxl.triangle.reading.table.column import Column, claim_column
from glnxl.triangle.reading.table.positions import movements, steps_of
from glnxl.triangle.reading.table.questions import Ledger


def ledger_of(long: LongTable, amounts: Floats, stated: list[Column], reading: Reading) -> Ledger:
    """The table's rows as they are about to be added up."""

    def claims() -> Ints:
        claim = claim_column([each for each in long.columns if long.body.is_coded(each)])
        return combined(long.origin.codes + 1, *([long.body.arrays[claim]] if claim else []))

    return Ledger(long.body, amounts, claims, "long table", stated, rows_settings(reading))


def refuse_repeats(long: LongTable, named: list[Column]) -> None:
    """Rows of one cell must differ in a column that the option rows or subtract names."""
    groups = combined(long.cells, *(long.body.coded(each).by_text[0] for each in named))
    first = first_rows(groups)[groups]
    if len(repeated := np.flatnonzero(first != np.arange(len(groups)))):
        second = repeated[0]
        origin = label_text(long.origin.axis.labels[long.origin.codes[second]])
        raise InputError(
            f"Rows {long.rows[first[second]] + 1} and {long.rows[second] + 1} of the long table "
            f"are for the same cell of origin {origin}. If it holds several triangles, keep one "
            "with the option rows, or use glnxl portfolio. To add such rows up, set repeats=sum."
        )


def parts_of_years(long: LongTable) -> list[Column]:
    """Columns of quarters or months that are no side of the triangle, yet part a cell's rows."""
    sides, cells = (long.origin.column, long.development.column), combined(long.cells)
    return [
        each
        for each in long.body.readers
        if each not in sides
        and each.says(words.QUARTER, words.HALF, words.MONTH)
        and each.has_few_values
        and not is_fixed_by(cells, long.body.arrays[each])
    ]


def refuse_mixed_ages(long: LongTable) -> None:
    """Ages in quarters count from each accident quarter, so a year's cannot be added up by age."""
    ages, origins = long.development.axis, long.origin.axis
    is_yearly = ages.months == 12 if ages.months else len(ages.points) <= len(origins.points) + 1
    for column in parts_of_years(long):
        if origins.months == 12 and not (ages.dated or is_yearly or is_headed_as_later(column)):
            raise InputError(
                f"The ages in {long.development.column.name} are shorter than a year, and may "
                f"count from the periods in {column.name}. Write each origin as one label, such as "
                "2024 Q1. If they count from the start of the year, leave that column out."
            )


def cell_sums(
    long: LongTable, column: Column, amounts: Floats, reading: Reading
) -> tuple[Floats, list[str]]:
    """The sum in each of `long.cells`, and a warning if any total to date had to be carried on.

    A total to date that has no row in a later cell still belongs in it.
    """
    shape = len(long.origin.axis.points) + 1, len(long.development.axis.points) + 1
    amounts, ages = np.nan_to_num(amounts), long.development.codes
    sums = np.bincount(long.cells, amounts, shape[0] * shape[1]).astype(float)
    sides = long.origin.column, long.development.column, column
    others = [c for c in long.columns if c not in sides and not is_headed_as_later(c)]
    parts = parting_columns(long.body, others).values()
    accounts = accounts_in_runs(long.origin.codes, ages, parts)
    if reading.amounts == "incremental" or count_repeats(accounts, ages):
        return sums, []
    moved = np.bincount(long.cells, movements(accounts, ages, amounts), len(sums))
    carried = moved.reshape(shape).cumsum(axis=1).ravel()
    listed = np.unique(long.cells)
    gaps = ~np.isclose(carried[listed], sums[listed], atol=1e-9 * np.abs(amounts).sum())
    if not gaps.any():
        return sums, []
    if reading.amounts == "cumulative" or column.says(words.RUNNING_TOTAL):
        return carried, [
            f"In {gaps.sum():,} cells, a total to date that has no row keeps its last amount. If "
            "it went on moving, add its rows."
        ]
    if steps_of(accounts, ages, amounts).show_positions:
        raise InputError(
            f"The amounts in {column.name} look like totals to date, and some have no row at later "
            "ages. Set amounts=cumulative to carry those on, or amounts=incremental."
        )
    return sums, []
