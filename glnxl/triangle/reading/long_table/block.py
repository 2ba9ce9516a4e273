"""From a long table to a block of amounts, origins down and development across."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.errors import InputError, SourceCellError
from glnxl.triangle.cells import CellError, is_blank, quoted
from glnxl.triangle.limits import check_periods
from glnxl.triangle.reading.grid.cell_arrays import NUMBER, TEXT
from glnxl.triangle.reading.labels.headings import measure_of
from glnxl.triangle.reading.layout.block import Block, titles_in
from glnxl.triangle.reading.long_table.amounts import amount_columns, column_for, premium_column
from glnxl.triangle.reading.long_table.class_gaps import doubts_of_classes
from glnxl.triangle.reading.long_table.premium import premium_cells
from glnxl.triangle.reading.long_table.sums import (
    cell_sums,
    ledger_of,
    refuse_mixed_ages,
    refuse_repeats,
    refuse_short_last_year,
    refuse_stacked_extracts,
)
from glnxl.triangle.reading.long_table.table import LongTable
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.reading.table.accounting import account_for, unused_note
from glnxl.triangle.reading.table.body import combined
from glnxl.triangle.reading.table.chosen_rows import ChosenRows, choose_rows
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.incurred_rows import rows_for_incurred
from glnxl.triangle.reading.table.questions import describes_claims


def table_block(whole: LongTable, reading: Reading, role: Role) -> Block:
    """The rows that the options choose, each in its cell."""
    sheet, chosen = whole.sheet, choose_rows(whole.body, reading, role)
    sheet.is_memorable &= not chosen.named
    if not chosen.named:
        _check_periods_known(whole)
        _check_repeats(whole, chosen, reading)
    column = sheet.ask(lambda now: column_for(role, replace(whole, sheet=now), reading).at)
    amounts = next(each for each in whole.columns if each.at == column)
    if role == "incurred" and chosen.named:
        chosen = _for_incurred(whole, chosen, amounts)
    long, kept = whole.taking(chosen.kept()), chosen.kept()
    signed = chosen.signed(whole.values(amounts))[kept]
    if chosen.named:
        chosen.check_signs(whole.values(amounts), kept)
        _check_periods_known(long)
        _check_repeats(long, replace(chosen, subtracted=chosen.subtracted[kept]), reading)
    notes = [*chosen.notes(whole.values(amounts), np.ones(len(kept), dtype=bool), reading)]
    block = _laid_out(long, amounts)
    block.warnings += chosen.warnings
    block.headings = _case_reserves_chosen(long, chosen) or block.headings
    used = [long.origin.column, long.development.column, amounts, *chosen.named]
    if block.left_premium is not None and (premium := premium_column(long.columns)):
        used.append(premium)
    repeats = len(signed) - 1 - int(combined(long.cells).max())
    if repeats or chosen.subtracted.any():
        settled = np.where(chosen.subtracted[kept], 0.0, signed)
        ledger = ledger_of(long, settled, [*chosen.passing], reading)
        asked = [each for each in used if each not in chosen.named]
        refuse_stacked_extracts(long, [*chosen.passing], reading)
        account = account_for(ledger, asked, is_column_stated=bool(reading.column))
        block.warnings += account.warnings + _add_up(long, block, amounts, signed, reading)
        block.notes[0] = " ".join([block.notes[0], *account.notes])
        notes += [f"{repeats:,} rows were added to others for the same cell."] if repeats else []
    else:
        unused = [each for each in long.columns if each not in used and each.heading and each.cells]
        block.notes[0] = " ".join([block.notes[0], *unused_note(unused)])
    block.notes += notes
    return block


def _case_reserves_chosen(long: LongTable, chosen: ChosenRows) -> tuple[str, ...]:
    """The code of the rows that are kept, if they are all case reserves, to serve as a heading."""
    for column in chosen.passing:
        codes, texts = long.body.coded(column).by_text
        kept = tuple(texts[code] for code in np.unique(codes).tolist())
        if all(measure_of(text) == "case" for text in kept) and not describes_claims(column):
            return kept
    return ()


def _for_incurred(long: LongTable, chosen: ChosenRows, column: Column) -> ChosenRows:
    has_column = column.measure == "incurred"
    found, reserves = rows_for_incurred(
        long.body, chosen, long.values(column), has_column=has_column
    )
    if reserves is not None and not has_column:
        raise InputError(
            "The option rows leaves out the long table's reserves, so the rest is not incurred. "
            "Give the table a column of incurred."
        )
    return found


def _check_repeats(long: LongTable, chosen: ChosenRows, reading: Reading) -> None:
    """A column of codes is the likeliest reason for a repeat, so its question comes first."""
    if reading.repeats == "sum":
        return
    try:
        refuse_repeats(long, chosen.named)
    except InputError:
        questions = []
        with suppress(InputError, IndexError):
            amounts = np.where(
                chosen.subtracted, 0.0, long.values(amount_columns(long, reading)[0])
            )
            ledger = ledger_of(long, amounts, [*chosen.passing], reading)
            others = (each for each in long.columns if each not in long.periods)
            questions = [found for each in others if (found := ledger.question_on(each))]
        if questions:
            raise questions[0] from None
        raise


def _laid_out(long: LongTable, column: Column) -> Block:
    """Each cell is taken from one of its rows: one with a fault if any has, or else a number."""
    sheet, origin, development = long.sheet, long.origin, long.development
    shape = len(origin.axis.points), len(development.axis.points)
    check_periods(shape[0], shape[1] - shape[0] * development.axis.dated)
    cells = long.rows * sheet.kinds.shape[1] + column.at
    kinds = sheet.kinds.take(cells)
    ranks = np.where(kinds >= TEXT, 2, ~np.isnan(sheet.values.take(cells)))
    order = np.argsort(-ranks, kind="stable")[::-1]
    index = np.full(shape, -1)
    index[origin.codes[order], development.codes[order]] = cells[order]
    above = sheet.cells[: max(long.body.table.first_row - 1, 0) * sheet.kinds.shape[1]]
    sheet.pinned.update(range(len(above)))
    is_told = measure_of(column.heading)
    texts = (column.heading,) if is_told else tuple(x for x in above if isinstance(x, str))
    titles = titles_in([*above, column.words])
    block = Block(index, origin.axis, development.axis, titles, texts, is_long=True)
    block.order = _listed_order(origin.codes)
    block.left_premium, block.warnings = premium_cells(long, column)
    block.notes.append(
        f"A long table of {len(cells):,} rows: origins in {origin.column.name}, "
        f"{'valuation dates' if development.axis.dated else 'development'} in "
        f"{development.column.name}, amounts in {column.name}."
    )
    return block


def _add_up(
    long: LongTable, block: Block, column: Column, signed: Floats, reading: Reading
) -> list[str]:
    """Put each cell's sum in the row that stands for it, unless that row has a fault."""
    sheet = long.sheet
    sheet.is_memorable = False
    refuse_mixed_ages(long)
    refuse_short_last_year(long, reading)
    sums, warnings, block.if_cumulative = cell_sums(long, column, signed, reading)
    sums = sums.reshape(block.index.shape[0] + 1, -1)[1:, 1:]
    known = ~np.isnan(sheet.at(block.index))
    sheet.values.put(block.index[known], sums[known])
    sheet.kinds.put(block.index[known & (sums != 0)], NUMBER)
    return [*warnings, *doubts_of_classes(long, signed)]


def _listed_order(codes: Ints) -> list[int] | None:
    """The origins as they first appear, if that is in order or each keeps its rows together."""
    order = list(dict.fromkeys(codes.tolist()))
    is_grouped = np.count_nonzero(np.diff(codes)) < len(order)
    return order if is_grouped or sorted(order) in (order, order[::-1]) else None


def _check_periods_known(long: LongTable) -> None:
    for scale in (long.origin, long.development):
        if (scale.codes < 0).any():
            at = int(scale.codes.argmin())
            cell = long.body.cell(scale.column, at)
            place = long.sheet.place(long.rows[at] * long.sheet.kinds.shape[1] + scale.column.at)
            message = (
                f"The long table has {'a blank' if is_blank(cell) else quoted(cell)} in {place}, "
                "where a period like those above and below it should be. Correct it, or take the "
                "row out."
            )
            if isinstance(cell, CellError):
                raise SourceCellError(message, cell.code)
            raise InputError(message)
