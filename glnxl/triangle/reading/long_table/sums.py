"""Rows of a long table that fall in one cell: whether they may be added up, and their sum."""

from typing import NamedTuple

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.errors import InputError
from glnxl.triangle.cells import label_text
from glnxl.triangle.reading.labels.axis import ORIGIN_WORDS
from glnxl.triangle.reading.long_table.periods import is_headed_as_later
from glnxl.triangle.reading.long_table.table import LongTable
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import combined, first_rows, is_fixed_by
from glnxl.triangle.reading.table.chosen_rows import as_option, rows_settings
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
        and is_part_of_year(each)
        and not is_fixed_by(cells, long.body.arrays[each])
    ]


def is_part_of_year(column: Column) -> bool:
    """Whether a column is headed as quarters, months or just periods, and has few values."""
    is_headed = column.says(words.QUARTER, words.HALF, words.MONTH) or column.words == "period"
    return is_headed and column.has_few_values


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


def refuse_short_last_year(long: LongTable, reading: Reading) -> None:
    """Added up over its quarters, a year that has only some of them would pass for a whole one."""
    last = np.zeros(len(long.origin.axis.points), dtype=np.intp)
    np.maximum.at(last, long.origin.codes, long.development.codes)
    is_latest = long.development.codes == last[long.origin.codes]
    for column in parts_of_years(long) if reading.partial != "whole" else ():
        codes = long.body.arrays[column]
        is_short = len(np.unique(codes[is_latest])) < len(np.unique(codes))
        if is_short and not _is_of_origins(column):
            raise InputError(
                f"The latest diagonal has only some of the periods in {column.name}. Write each "
                "period as one label, such as 2024 Q1, or as one age in months. If nothing was "
                "paid in the others, set partial=whole."
            )


def refuse_stacked_extracts(long: LongTable, stated: list[Column], reading: Reading) -> None:
    """Two extracts of one table give most of its cells twice."""
    cells = combined(long.cells)
    for column in long.body.readers:
        is_extract = column.says(words.EXTRACT) and column is not long.development.column
        if is_extract and column not in stated and not is_fixed_by(cells, long.body.arrays[column]):
            codes, texts = long.body.coded(column).by_text
            setting = ", ".join(
                [as_option("rows", column, [texts[codes[-1]]]), *rows_settings(reading)]
            )
            raise InputError(
                f"The long table gives the same cells under several values of {column.name}. Keep "
                f"the rows of one, as in {setting}. To add them up, name them all there."
            )


def _is_of_origins(column: Column) -> bool:
    is_said = column.says(ORIGIN_WORDS, words.ACCIDENT, words.OTHER_DATE)
    return is_said and not is_headed_as_later(column)


class CellSums(NamedTuple):
    """`sums` has an entry for each of `LongTable.cells`."""

    sums: Floats
    warnings: list[str]
    if_cumulative: str  # why the sums are wrong, should they turn out to be totals to date


def cell_sums(long: LongTable, column: Column, amounts: Floats, reading: Reading) -> CellSums:
    """The sum in each cell. A total to date that has no row in a later cell still belongs in it."""
    shape = len(long.origin.axis.points) + 1, len(long.development.axis.points) + 1
    given, ages = ~np.isnan(amounts), long.development.codes
    sums = np.bincount(long.cells[given], amounts[given], shape[0] * shape[1]).astype(float)
    if later := [each for each in parts_of_years(long) if not _is_of_origins(each)]:
        fault = (
            f"Totals to date cannot be added up over the periods in {later[0].name}. Write each "
            "period as one label, such as 2024 Q1, or as one age."
        )
        return CellSums(sums, [], fault)
    sides = long.origin.column, long.development.column, column
    others = [c for c in long.columns if c not in sides and not is_headed_as_later(c)]
    accounts = accounts_in_runs(
        long.origin.codes, ages, parting_columns(long.body, others).values()
    )
    if reading.amounts == "incremental" or count_repeats(accounts, ages):
        return CellSums(sums, [], "")
    accounts, ages, amounts, cells = accounts[given], ages[given], amounts[given], long.cells[given]
    moved = np.bincount(cells, movements(accounts, ages, amounts), len(sums))
    carried, listed = moved.reshape(shape).cumsum(axis=1).ravel(), np.unique(cells)
    gaps = ~np.isclose(carried[listed], sums[listed], atol=1e-9 * np.abs(amounts).sum())
    if not gaps.any():
        return CellSums(sums, [], "")
    if reading.amounts == "cumulative" or column.says(words.RUNNING_TOTAL):
        warning = (
            f"In {gaps.sum():,} cells, a total to date that has no amount keeps its last one. If "
            "it went on moving, add its rows."
        )
        return CellSums(carried, [warning], "")
    question = (
        f"The amounts in {column.name} look like totals to date, and some have none at later ages. "
        "Set amounts=cumulative to carry those on, or amounts=incremental."
    )
    if steps_of(accounts, ages, np.abs(amounts)).show_positions:
        raise InputError(question)
    return CellSums(sums, [], question)
