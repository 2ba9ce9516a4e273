"""One column of a table, and what its heading and a sample of its cells show it to hold."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache
from operator import itemgetter

import numpy as np

from glnxl.errors import InputError
from glnxl.triangle.cells import Cell, is_blank, label_text, quoted
from glnxl.triangle.reading.labels.headings import Measure, heading_words, measure_of
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.dates import Day, read_day
from glnxl.triangle.reading.table.numbers import read_numbers

Row = Sequence[Cell]

MOST_CODES = 40  # a column with more different values than this is no column of codes

_MOSTLY = 0.7
_WORD = re.compile(r"[^\W\d]")
_MID_MONTH = range(3, 26)  # the days that open or close no period, even as its last working day
_PART_WORDS = {"Q": "quarter", "H": "half", "M": "month"}
_QUARTERS = "i janmar jfm", "ii aprjun amj", "iii julsep jas", "iv octdec ond"
_HALVES = "i janjun", "ii juldec"
_NAMED = 12  # columns in one message


@dataclass(frozen=True)
class PartOfYear:
    """A column of quarters or months that goes with a column of years."""

    at: int
    heading: str
    letter: str  # Q, H or M


@dataclass(frozen=True, eq=False)
class Column:
    """`cells` are a sample of those that are not blank."""

    at: int
    heading: str
    cells: list[Cell]
    part: PartOfYear | None = None

    @property
    def label(self) -> str:
        """The column, as an option would name it."""
        return self.heading or f"column {self.at + 1}"

    @property
    def name(self) -> str:
        """The column, for a message."""
        name = quoted(self.heading) if self.heading else self.label
        return f"{name} with {quoted(self.part.heading)}" if self.part else name

    @cached_property
    def words(self) -> str:
        """The heading in lower case, with its words apart."""
        return heading_words(self.heading)

    def says(self, *patterns: re.Pattern[str]) -> bool:
        """Whether the heading has a word of any of these."""
        return any(pattern.search(self.words) for pattern in patterns)

    def is_headed(self, text: str) -> bool:
        """Whether a user who writes this means this column."""
        own = self.label, self.part.heading if self.part else self.label
        return plain_text(text) in map(plain_text, own)

    def in_rows(self, rows: Sequence[Row]) -> list[Cell]:
        """The column's cells in these rows. A year and its part make one label."""
        cells = list(map(itemgetter(self.at), rows))
        if self.part is None:
            return cells
        parts, letter = map(itemgetter(self.part.at), rows), self.part.letter
        return [_period(year, part, letter) for year, part in zip(cells, parts, strict=True)]

    @cached_property
    def measure(self) -> Measure | None:
        """What the heading says that the amounts are."""
        if measure := measure_of(self.heading):
            return measure
        return (
            "incurred"
            if self.says(words.INCURRED)
            else "case"
            if self.says(words.BALANCE)
            else None
        )

    @cached_property
    def names_a_period(self) -> bool:
        """Whether the heading is that of a date or period, as 'Paid month' is and 'Paid' is not."""
        is_amount = self.says(words.RUNNING_TOTAL, words.AMOUNT_AT_DATE)
        return self.says(words.DATE, words.PERIOD) and not is_amount

    @cached_property
    def is_claim_number(self) -> bool:
        """Whether it tells one claim from another."""
        is_fractional = any(isinstance(cell, float) and cell % 1 for cell in self.cells)
        return words.CLAIM_NUMBER.fullmatch(self.words) is not None and not is_fractional

    @cached_property
    def has_few_values(self) -> bool:
        """Whether the same few values come again and again, as codes do."""
        return len(set(map(label_text, self.cells))) <= MOST_CODES

    @cached_property
    def holds_names(self) -> bool:
        """Whether most of it is text that is no number, date or period."""
        texts = [cell for cell in self.cells if isinstance(cell, str) and _WORD.search(cell)]
        return 2 * len(texts) > len(self.cells) and not (self.days or self.holds_numbers)

    @cached_property
    def days(self) -> list[Day]:
        """The sample's dates or periods; none unless most of it is such."""
        if not any(read_day(cell).either for cell in self.cells[:: len(self.cells) // 4 + 1]):
            return []
        days = [day for day in map(read_day, self.cells) if day.either]
        return days if len(days) >= _MOSTLY * len(self.cells) else []

    @cached_property
    def holds_periods(self) -> bool:
        """Whether it holds years, quarters or months, and not days."""
        return 2 * sum(day.more_days > 0 for day in self.days) > len(self.days)

    @cached_property
    def is_surely_dates(self) -> bool:
        """Whether it holds dates or periods that could not be amounts."""
        is_period = self.says(words.PERIOD) and self.says(
            words.ACCIDENT, words.PAYMENT, words.AS_AT
        )
        is_date = self.says(words.DATE) and self.names_a_period
        if not (is_date or is_period) and {*map(type, self.cells)} <= {float}:
            return False  # before the slow reading of amounts as dates
        is_spelt = 2 * sum(day.is_number for day in self.days) < len(self.days)
        return bool(self.days) and (is_spelt or is_date or (is_period and self.holds_periods))

    @cached_property
    def is_scattered(self) -> bool:
        """Whether its dates fall anywhere in the month, unlike those of a long table."""
        return not self.holds_periods and all(
            len({date.fromordinal(day).day for day in days if day}.intersection(_MID_MONTH)) > 2
            for days in self._readings()
        )

    def _readings(self) -> list[list[int]]:
        """The days under each order of day and month that the most cells allow."""
        both = [day.day_first for day in self.days], [day.month_first for day in self.days]
        return [days for days in both if days.count(0) == min(each.count(0) for each in both)]

    @cached_property
    def holds_numbers(self) -> bool:
        """Whether most of it could be amounts."""
        counts = (np.isfinite(read_numbers(self.cells, mark)).sum() for mark in ("point", "comma"))
        return bool(self.cells) and any(count >= _MOSTLY * len(self.cells) for count in counts)

    @property
    def may_be_references(self) -> bool:
        """Whether it holds whole numbers that are headed as records, or too alike for payments."""
        numbers = read_numbers(self.cells, "point")
        is_whole = bool(((numbers > 0) & (numbers % 1 == 0)).all())
        return is_whole and (self.says(words.RECORD) or numbers.max() < 4 * numbers.min())


@lru_cache(maxsize=4096)
def _period(year: Cell, part: Cell, letter: str) -> Cell:
    """'2022 Q3' from 2022 and 3. A half that is missing leaves a label that is no period."""
    if is_blank(year) or is_blank(part):
        return None if is_blank(year) else f"no {_PART_WORDS[letter]}"
    year_text, part_text = (label_text(each).strip().removesuffix(".0") for each in (year, part))
    if (number := part_number(part_text, letter)) is None:
        return f"{year_text} {part_text}"
    return f"{year_text}-{number:02}" if letter == "M" else f"{year_text} {letter}{number}"


def part_number(text: str, letter: str) -> int | None:
    """The number of a month, quarter or half that is written as 3, 3rd, III or Jul-Sep."""
    if found := re.fullmatch(r"([0-9]{1,2})(?:st|nd|rd|th|\.)?", text):
        return int(found[1])
    spelt = "".join(re.findall(r"\b[a-z]{1,3}", text.lower()))
    names = _QUARTERS if letter == "Q" else _HALVES if letter == "H" else ()
    return next((at for at, each in enumerate(names, 1) if spelt in each.split()), None)


def plain_text(text: object) -> str:
    """Text in which case and spaces do not matter."""
    return "".join(label_text(text).casefold().split())


def claim_column(columns: Sequence[Column]) -> Column | None:
    """The column that tells one claim from another, if there is one."""
    return next((each for each in columns if each.is_claim_number and each.cells), None)


def labels_of(columns: Sequence[Column]) -> str:
    """The first few columns, for a message."""
    return ", ".join(each.label for each in columns[:_NAMED])


def column_headed(columns: Sequence[Column], heading: str, option: str) -> Column:
    """The column that an option or a flag names."""
    for column in columns:
        if column.is_headed(heading):
            return column
    raise InputError(
        f"No column is headed {quoted(heading)} that {option} could take. "
        f"Its headings are: {labels_of([each for each in columns if each.heading or each.cells])}."
    )
