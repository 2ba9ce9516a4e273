"""Whether a range is a long table, and its rows and periods."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from glnxl.arrays import Floats, Ints, Mask
from glnxl.errors import InputError
from glnxl.triangle.reading.grid.cell_arrays import BLANK, NUMBER, TEXT, Sheet
from glnxl.triangle.reading.labels.by_origin_headings import by_origin_heading
from glnxl.triangle.reading.labels.label_lines import ASIDE, caption_matches
from glnxl.triangle.reading.long_table.periods import (
    Scale,
    is_headed_as_period,
    is_regular,
    may_hold_periods,
    origin_and_development,
    scale_of,
)
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import Body, CodeBook, Reader, read_body
from glnxl.triangle.reading.table.chosen_rows import may_be_named
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.columns import TITLE_ROWS, Table, find_table

_WIDEST = 60
_WIDEST_BARE = 4  # with no headings, anything wider is more likely a triangle
_MORE_COLUMNS_THAN_ROWS = 12


@dataclass(frozen=True, eq=False)
class LongTable:
    """`body` has the rows that give a cell, without totals and notes."""

    sheet: Sheet
    body: Body
    origin: Scale
    development: Scale
    periods: list[Column]  # every column that holds periods

    @property
    def columns(self) -> list[Column]:
        """The table's columns."""
        return self.body.table.columns

    @cached_property
    def rows(self) -> Ints:
        """The sheet's row of each of the body's."""
        return self.body.rows.astype(np.intp) - 1

    @cached_property
    def cells(self) -> Ints:
        """A number for the cell of the triangle that each row falls in."""
        width = len(self.development.axis.points) + 1
        return (self.origin.codes + 1) * width + self.development.codes + 1

    def values(self, column: Column) -> Floats:
        """A column's numbers, with NaN for a cell that holds none."""
        found: Floats = self.sheet.values[self.rows, column.at]
        return found

    def taking(self, kept: Mask) -> "LongTable":
        """The table as if it had these rows alone."""
        if kept.all():
            return self
        body = self.body.taking(kept)
        origin, later = (scale_of(body, each.column) for each in (self.origin, self.development))
        if not (origin and later):
            raise InputError("The rows that the option rows keeps make no triangle. Correct it.")
        return replace(self, body=body, origin=origin, development=later)


def table_on(sheet: Sheet, fewest_columns: int = 3, *, joins_periods: bool = True) -> Table | None:
    """The sheet as a table, unless its shape or its headings are those of a triangle."""
    filled = (sheet.kinds != BLANK).sum(axis=1)
    rows = np.flatnonzero(filled >= fewest_columns)
    if len(rows) < 3 or (usual := int(filled[rows[len(rows) // 2]])) > _WIDEST:
        return None
    # Columns such as Method and Ultimate may be filled in on some rows only.
    top = sheet.cells[: (rows[0] + TITLE_ROWS) * sheet.kinds.shape[1]]
    is_short = filled[rows[-2]] < usual - 2
    if is_short and filled[rows[-2]] < usual - 2 - len({*map(by_origin_heading, top)} - {None}):
        return None
    if len(rows) < usual - _MORE_COLUMNS_THAN_ROWS:
        return None
    if usual > _WIDEST_BARE and (sheet.kinds == TEXT).sum(axis=1).max() < usual - 1:
        return None
    table = find_table(sheet.rows(), fewest_columns, joins_periods=joins_periods)
    if table is None or table.is_headed_by_periods or (is_short and not table.is_rectangular):
        return None
    return table if table.is_headed or usual <= _WIDEST_BARE else None


def find_long_table(sheet: Sheet, reading: Reading, keys: Sequence[str] = ()) -> LongTable | None:
    """The long table that a sheet holds, if that is what it is. `keys` head columns of classes."""
    found = _long_table(sheet, table_on(sheet), reading, keys)
    if found and not _has_origins_finer_than_ages(found):
        return found
    table = table_on(sheet, joins_periods=False)
    has_parts = found or (table and any(each.says(words.YEAR) for each in table.columns))
    return _long_table(sheet, table, reading, keys) if has_parts else None


def _has_origins_finer_than_ages(long: LongTable) -> bool:
    """A column of quarters beside the accident years cannot be the origins, if ages are yearly."""
    origins, ages = long.origin.axis, long.development.axis
    if long.origin.column.part is None or not origins.months:
        return False
    if ages.months:
        return ages.months > origins.months
    years = len({point // 12 for point in origins.points})
    return len(ages.points) <= years + 1 < len(origins.points)


def _long_table(
    sheet: Sheet, table: Table | None, reading: Reading, keys: Sequence[str]
) -> LongTable | None:
    if table is None:
        return None
    body = read_records(sheet, table, reading, keys)
    stated = [each for each in table.columns if reading.column and each.is_headed(reading.column)]
    stated += [each for each in table.columns if any(map(each.is_headed, keys))]
    candidates = [c for c in body.readers if c not in stated and may_hold_periods(body, c)]
    pin(sheet, candidates)
    found = [scale for each in candidates if (scale := scale_of(body, each)) and is_regular(scale)]
    pair = origin_and_development(found, is_headed=table.is_headed)
    return LongTable(sheet, body, *pair, [each.column for each in found]) if pair else None


def read_records(sheet: Sheet, table: Table, reading: Reading, keys: Sequence[str] = ()) -> Body:
    """The table's labels and codes, in the rows that are no totals, notes or repeated headings."""
    readers: dict[Column, Reader] = {
        each: CodeBook()
        for each in table.columns
        if not _is_plainly_amounts(each) or may_be_named(each, reading, keys)
    }
    rows = sheet.rows()[table.first_row :]
    kinds = sheet.kinds[table.first_row :]
    filled = (kinds != BLANK).sum(axis=1)
    kept = filled >= 2
    may_be_caption = (filled < table.usual) | ~(kinds == NUMBER).any(axis=1)
    # A method such as 'Expected loss ratio' is no caption.
    methods = [each.at for each in table.columns if by_origin_heading(each.heading) == "Method"]
    for at in np.flatnonzero(kept & may_be_caption & (kinds == TEXT).any(axis=1)).tolist():
        captions = (cell for column, cell in enumerate(rows[at]) if column not in methods)
        is_total = filled[at] < table.usual and any(caption_matches(ASIDE, c) for c in captions)
        kept[at] = not (is_total or list(rows[at]) == sheet.row(table.first_row - 1))
    return read_body(rows, table, readers).taking(kept)


def _is_plainly_amounts(column: Column) -> bool:
    if is_headed_as_period(column) or column.is_claim_number or column.has_few_values:
        return False
    is_fractional = any(isinstance(cell, float) and cell % 1 for cell in column.cells)
    return is_fractional or (column.says(words.CLAIMS) and column.holds_numbers)


def pin(sheet: Sheet, columns: Sequence[Column]) -> None:
    """Record that the layout rests on every cell of these columns."""
    for column in columns:
        for at in (column.at, *([column.part.at] if column.part else [])):
            sheet.pinned.update(range(at, len(sheet.cells), sheet.kinds.shape[1]))


def in_years(sheet: Sheet, reading: Reading) -> Reading:
    """Under `repeats=sum`, periods given as a year and its part are added up into years.

    The option `group` sets other periods.
    """
    if reading.repeats != "sum" or reading.group:
        return reading
    long = find_long_table(sheet, reading)
    if not (long and long.development.column.part):
        return reading
    sheet.notes.append(
        "By repeats=sum the parts of each year are added up. Set group to keep them."
    )
    blanks = "zero" if reading.blanks == "missing" else reading.blanks
    return replace(reading, group="year", blanks=blanks)
