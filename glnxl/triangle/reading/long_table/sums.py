"""Rows of a long table that fall in one cell: whether they may be added up, and their sum."""

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.errors import InputError
from glnxl.triangle.cells import label_text
from glnxl.triangle.reading.long_table.table import LongTable
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import combined, first_rows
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


def cell_sums(
    long: LongTable, column: Column, amounts: Floats, reading: Reading
) -> tuple[Floats, list[str]]:
    """The sum in each of `long.cells`, and a warning if any total to date had to be carried on.

    A total to date that has no row in a later cell still belongs in it.
    """
    shape = len(long.origin.axis.points) + 1, len(long.development.axis.points) + 1
    amounts, ages = np.nan_to_num(amounts), long.development.codes
    sums = np.bincount(long.cells, amounts, shape[0] * shape[1]).astype(float)
    others = [each for each in long.columns if each is not column and each not in long.periods]
    others += [each for each in long.periods if each.says(words.CLASS) or each.is_claim_number]
    accounts = accounts_in_runs(long.origin.codes, ages, parting_columns(long.body, others))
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
