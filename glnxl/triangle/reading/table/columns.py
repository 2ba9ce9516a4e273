"""Where a table's headings are, and the columns under them."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from glnxl.errors import InputError
from glnxl.triangle.cells import Cell, Grid, is_blank, label_text
from glnxl.triangle.reading.grid import numerals
from glnxl.triangle.reading.labels.axis import DEVELOPMENT_WORDS
from glnxl.triangle.reading.labels.by_origin_headings import by_origin_heading
from glnxl.triangle.reading.labels.label_lines import find_labels
from glnxl.triangle.reading.labels.spellings import part_of_year
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.column import Column, PartOfYear, Row, part_number
from glnxl.triangle.reading.table.dates import read_day

TITLE_ROWS = 20  # the most rows as wide as a table that may stand above its headings

_SAMPLE_ROWS = 200
_FEWEST_COLUMNS = 3  # an origin, a later date and an amount
_NEARLY_ALL = 0.9
_LETTER = re.compile(r"[^\W\d]")
_PARTS = (("Q", words.QUARTER, 4), ("H", words.HALF, 2), ("M", words.MONTH, 12))


@dataclass(frozen=True, eq=False)
class Table:
    """A table's columns. `first_row` is the first under the headings, counted from 0."""

    columns: list[Column]
    headings: list[str]  # of every column of the range, and empty where there is none
    first_row: int
    usual: int  # the cells that a row in its middle fills
    is_rectangular: bool  # its last rows are as full as its middle ones, unlike a triangle's

    @property
    def is_headed(self) -> bool:
        """Whether any column has a heading."""
        return any(self.headings)

    @cached_property
    def is_headed_by_periods(self) -> bool:
        """Whether its headings are labels such as Dev 1, Dev 2, as those of a triangle are."""
        try:
            labels = find_labels(self.headings)
        except InputError:
            return True
        return labels is not None and len(labels.at) >= _FEWEST_COLUMNS


def find_table(
    grid: Grid, fewest_columns: int = _FEWEST_COLUMNS, *, joins_periods: bool = True
) -> Table | None:
    """The columns of a range, taken as a table. None if it has too few rows or columns.

    With `joins_periods`, a column of years and one of their quarters or months count as one.
    """
    sampled = (row for row in grid[:: len(grid) // _SAMPLE_ROWS + 1])
    wide = [row for row in sampled if filled(row) >= fewest_columns]
    if len(wide) < 3:
        return None
    middle = wide[len(wide) // 2]
    heading_at = heading_row(grid, fewest=max(fewest_columns, _count_words(middle) + 1))
    if heading_at is None:
        first_row = next(at for at, row in enumerate(grid) if _could_be_record(row, fewest_columns))
        headings = []
    else:
        first_row = heading_at + 1
        headings = ["" if is_blank(cell) else label_text(cell).strip() for cell in grid[heading_at]]
    rows = grid[first_row :: len(grid) // _SAMPLE_ROWS + 1]
    width = max(len(headings), *map(len, wide))
    headings += [""] * (width - len(headings))
    rows = padded(rows, width)
    columns = [_sampled(Column(at, text, []), rows) for at, text in enumerate(headings)]
    # What is given by origin need not be on every row, so a row is not short for lacking it.
    sparse = [
        c.at
        for c in columns
        if by_origin_heading(c.heading) and len(c.cells) < _NEARLY_ALL * len(rows)
    ]
    usual = filled([cell for at, cell in enumerate(middle) if at not in sparse])
    is_rectangular = filled(wide[-2]) >= usual - 2
    columns = _with_split_periods(columns, rows) if joins_periods else columns
    return Table(columns, headings, first_row, usual, is_rectangular)


def heading_row(
    grid: Grid, *, fewest: int, is_heading: Callable[[Cell], object] | None = None
) -> int | None:
    """The row near the top that has the most headings, if it fills at least `fewest` cells.

    Any word is a heading, unless `is_heading` knows them, and then the first row with one is it.
    Of two equal rows with no figures between them, the lower one heads the columns.
    """
    best, most, is_above_figures = None, fewest - 1, False
    wide = ((at, row) for at, row in enumerate(grid) if filled(row) >= fewest)
    if is_heading:
        return next((at for at, row in wide if any(map(is_heading, row))), None)
    for at, row in islice(wide, TITLE_ROWS):
        count = _count_words(row)
        if 4 * (filled(row) - count) > count:
            is_above_figures = False
        elif count > most or (count == most and is_above_figures):
            best, most, is_above_figures = at, count, True
    return best


def filled(row: Row) -> int:
    """How many cells of a row hold something."""
    return len(row) - sum(map(is_blank, row))


def padded(rows: Sequence[Row], width: int) -> Sequence[Row]:
    """The rows, with blanks added to any that is shorter than this."""
    if min(map(len, rows), default=width) >= width:
        return rows
    return [[*row, *[None] * (width - len(row))] for row in rows]


def _is_word(cell: Cell) -> bool:
    if not isinstance(cell, str) or not _LETTER.search(cell):
        return False
    return not (read_day(cell).either or numerals.numeral(cell))


def _count_words(row: Row) -> int:
    return sum(map(_is_word, row))


def _could_be_record(row: Row, fewest_columns: int) -> bool:
    """A first row that lacks a cell must not pass for a title."""
    return filled(row) >= fewest_columns or (filled(row) == 2 and not _count_words(row))


def _sampled(column: Column, rows: Sequence[Row]) -> Column:
    return replace(column, cells=[cell for cell in column.in_rows(rows) if not is_blank(cell)])


def _with_split_periods(columns: list[Column], rows: Sequence[Row]) -> list[Column]:
    """A column of years and one of their quarters or months become one column of periods."""
    kept = {column.at: column for column in columns}
    for year in columns:
        if year.says(words.YEAR) and _holds_years(year):
            parts = [each for each in _parts_of(year, columns) if each.at in kept]
            if parts:
                kept[year.at] = _sampled(replace(year, part=parts[-1]), rows)  # the finest
                for part in parts:
                    del kept[part.at]
    return list(kept.values())


def _holds_years(column: Column) -> bool:
    return bool(column.days) and all(day.more_days >= 364 for day in column.days)


def _parts_of(year: Column, columns: list[Column]) -> Iterator[PartOfYear]:
    """The columns headed as the year's is, such as 'Loss month' beside 'Loss year'."""
    later = [
        each for each in columns if each.says(DEVELOPMENT_WORDS, words.VALUATION, words.PAYMENT)
    ]
    has_own_development = any(each.names_a_period or each.says(DEVELOPMENT_WORDS) for each in later)
    for letter, unit, count in _PARTS:
        for column in columns:
            if column is year or not column.says(unit):
                continue
            stem = _without(unit, column)
            # A bare 'Quarter' beside 'Accident year' is the age, unless another column gives that.
            is_beside = not stem and column.at == year.at + 1 and has_own_development
            if stem != _without(words.YEAR, year) and not is_beside:
                continue
            if _holds_parts(column, letter, count):
                yield PartOfYear(column.at, column.heading, letter)
            elif letter == "Q" and _holds_parts(column, "M", 12):  # as 3, 6, 9 and 12
                yield PartOfYear(column.at, column.heading, "M")


def _without(unit: re.Pattern[str], column: Column) -> str:
    return "".join(re.findall(r"\w", unit.sub("", column.words)))


def _holds_parts(column: Column, letter: str, count: int) -> bool:
    texts = [label_text(cell).strip().removesuffix(".0") for cell in column.cells]
    numbers = [found for text in texts if (found := part_number(text, letter)) is not None]
    names = [text for text in texts if part_of_year(text)]
    is_mostly_parts = len(numbers) + len(names) >= 0.7 * len(texts)
    return is_mostly_parts and len({*numbers, *names}) > 1 and all(0 < n <= count for n in numbers)
