"""A very long table under `repeats=sum`, added up as it streams by into a short one.

The short table keeps every column of labels or codes, so it is read as the long one would be.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from glnxl.arrays import Ints
from glnxl.errors import GlnError
from glnxl.triangle.cells import Cell, Grid, label_text
from glnxl.triangle.reading.grid.cell_arrays import read_sheet
from glnxl.triangle.reading.grid.numerals import Mark
from glnxl.triangle.reading.long_table.amounts import amount_columns
from glnxl.triangle.reading.long_table.periods import is_headed_as_period
from glnxl.triangle.reading.long_table.table import LongTable, find_long_table
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import (
    Body,
    CodeBook,
    IdentityReader,
    NumberReader,
    Reader,
    combined,
    first_rows,
    read_body,
)
from glnxl.triangle.reading.table.chosen_rows import may_be_named
from glnxl.triangle.reading.table.column import Column, Row
from glnxl.triangle.reading.table.columns import Table, find_table
from glnxl.triangle.reading.table.numbers import evident_mark
from glnxl.triangle.reading.table.positions import steps_of

_NEARLY_ALL = 0.9  # of a column's cells differ, as references and free text do
_ROWS_OF_A_CLASS = 10
_MOST_ROWS = 400_000  # in the short table
_ENOUGH_ROWS = 20_000  # to tell positions from movements by


class Condensed(NamedTuple):
    """The short table, and what was done to make it."""

    cells: list[list[Cell]]
    remark: str


@dataclass(frozen=True)
class Condenser:
    """The columns to add up, and those to group by. The rest are references or free text."""

    table: Table
    amounts: list[Column]
    labels: list[Column]
    mark: Mark | None

    def condense(
        self, rows: Iterable[Row], above: Grid, reading: Reading, place: str
    ) -> Condensed | None:
        """None if the rows cannot safely be added up. `above` are the titles and headings."""
        readers: dict[Column, Reader] = {each: CodeBook() for each in self.labels}
        readers |= {each: NumberReader(self.mark) for each in self.amounts}
        references = [each for each in self.table.columns if each not in readers and not each.days]
        readers |= {each: IdentityReader() for each in references}
        body = read_body(rows, self.table, readers, place=place)
        groups = combined(*(body.arrays[each] for each in self.labels))
        has_faults = any(body.faulty(each).any() for each in self.amounts)
        if has_faults or groups.max(initial=0) > min(_MOST_ROWS, len(body) // 2):
            return None
        cells = self._cells(body, groups, above)
        long = _as_long_table(cells, reading)
        if long is None or not self._are_summed(long, reading):
            return None
        for column in references:
            hashes = body.arrays[column]
            is_class = not column.is_claim_number and _comes_again_and_again(hashes)
            if is_class or self._may_be_positions(body, hashes, groups, long, reading):
                return None
        left = [c.name for c in self.table.columns if c not in (*self.labels, *self.amounts)]
        unused = f" without {', '.join(left)}" if left else ""
        return Condensed(cells, f"{len(body):,} rows added up{unused}")

    def _cells(self, body: Body, groups: Ints, above: Grid) -> list[list[Cell]]:
        """Groups keep the order of their first rows, in which blank labels follow their own."""
        firsts = first_rows(groups)
        order = np.argsort(firsts)
        columns: dict[int, list[Cell]] = {}
        for column in self.labels:
            coded = body.coded(column)
            columns[column.at] = [coded.cells[code] for code in coded.codes[firsts[order]].tolist()]
        for column in self.amounts:
            numbers = body.numbers(column)
            sums = np.bincount(groups, np.nan_to_num(numbers))[order].tolist()
            counts = np.bincount(groups, ~np.isnan(numbers))[order].tolist()
            columns[column.at] = [x if n else None for x, n in zip(sums, counts, strict=True)]
        kept = sorted(columns)
        titles = [list(row[: len(kept)]) for row in above[:-1]]
        lines = zip(*(columns[at] for at in kept), strict=True)
        return [*titles, [self.table.headings[at] for at in kept], *map(list, lines)]

    def _are_summed(self, long: LongTable, reading: Reading) -> bool:
        """Whether the periods are among the labels and the amounts are not."""
        summed = {each.heading for each in self.amounts}
        try:
            amounts = {each.heading for each in amount_columns(long, reading)}
        except GlnError:
            return False
        periods = long.origin, long.development
        is_sound = all(s.column.heading not in summed and s.codes.min() >= 0 for s in periods)
        return is_sound and amounts <= summed

    def _may_be_positions(
        self, body: Body, claims: Ints, groups: Ints, long: LongTable, reading: Reading
    ) -> bool:
        """A claim's total to date must be followed from row to row, which the sums cannot do."""
        is_said = any(each.says(words.RUNNING_TOTAL) for each in self.amounts)
        if reading.amounts != "auto" or is_said:
            return reading.amounts != "incremental"
        ages = np.zeros(groups.max() + 1, dtype=np.intp)
        ages[np.argsort(first_rows(groups))[long.body.places]] = long.development.codes
        rows = claims % (len(claims) // _ENOUGH_ROWS + 1) == 0
        own, times = combined(claims[rows]), ages[groups[rows]]
        return any(
            steps_of(own, times, np.nan_to_num(body.numbers(each)[rows])).show_positions
            for each in self.amounts
        )


def find_condenser(sample: Grid, reading: Reading) -> Condenser | None:
    """How to shorten the table that begins with these rows, if it has a column of amounts."""
    table = find_table(sample, joins_periods=False) if reading.repeats == "sum" else None
    if not table or not all(table.headings) or table.is_headed_by_periods:
        return None
    amounts = [each for each in table.columns if _holds_amounts(each, reading)]
    labels = [c for c in table.columns if c not in amounts and _holds_labels(c, reading)]
    # A pivot table names an origin once, so its rows cannot be taken out of their order.
    fullest = max(len(each.cells) for each in table.columns)
    has_gaps = any(
        0 < len(c.cells) < fullest / 2 and (c.days or is_headed_as_period(c)) for c in labels
    )
    if not amounts or len(labels) < 2 or has_gaps:
        return None
    cells = [cell for each in amounts for cell in each.cells]
    mark = evident_mark(cells) if reading.decimal == "auto" else reading.decimal
    return Condenser(table, amounts, labels, mark)


def _holds_amounts(column: Column, reading: Reading) -> bool:
    if reading.column and column.is_headed(reading.column):
        return True
    is_label = is_headed_as_period(column) or column.is_claim_number or column.holds_periods
    if is_label or column.says(words.NOT_AMOUNT, words.PREMIUM, words.CLASS):
        return False
    return column.holds_numbers and (column.says(words.CLAIMS) or not column.has_few_values)


def _holds_labels(column: Column, reading: Reading) -> bool:
    if is_headed_as_period(column) or may_be_named(column, reading) or column.holds_periods:
        return True
    is_unique = len(set(map(label_text, column.cells))) > _NEARLY_ALL * len(column.cells)
    return not (column.is_claim_number or is_unique)


def _comes_again_and_again(hashes: Ints) -> bool:
    """Whether the values of a column have many rows each, as classes do and references do not."""
    some = hashes[hashes % (len(hashes) // _ENOUGH_ROWS + 1) == 0]
    return len(some) == 0 or len(some) > _ROWS_OF_A_CLASS * len(np.unique(some))


def _as_long_table(cells: Grid, reading: Reading) -> LongTable | None:
    try:
        return find_long_table(read_sheet(cells, reading), reading)
    except GlnError:
        return None
