"""A table that the search found, with what is needed to judge it."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath

import numpy as np

from glnxl.arrays import Floats
from glnxl.triangle.reading.labels.headings import Measure, unaccented
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.search.business import Class
from glnxl.triangle.search.evidence import words
from glnxl.triangle.search.shapes import layout_options, read_or_none
from glnxl.triangle.triangle import Triangle

_MOSTLY_RISING = 0.85  # of the steps along the rows, in amounts that are cumulative
_MOST_DECIMALS = 4


@dataclass(frozen=True, eq=False)
class Candidate:
    """`triangle` is a best guess if the table does not read under the options as they stand."""

    found: Class
    measure: Measure | None
    triangle: Triangle | None
    is_read: bool

    @property
    def sheet(self) -> tuple[str, str]:
        """Its file and sheet."""
        return self.found.keys.get("File", ""), self.found.keys.get("Sheet", "")

    @property
    def shares_sheet(self) -> bool:
        """Whether it is one of several tables on its sheet, whose name then says little of it."""
        return "Range" in self.found.keys or "Class" in self.found.keys

    @cached_property
    def place_name(self) -> str:
        """The name of its sheet, or of a file that has none."""
        file, sheet = self.sheet
        return unaccented(sheet or PurePath(file).stem)

    @cached_property
    def title(self) -> str:
        """The words that speak of this table alone."""
        own = unaccented(self.found.title)
        return own if self.shares_sheet else f"{own}, {self.place_name}"

    @cached_property
    def lines(self) -> frozenset[str]:
        """The lines of business that its title and sheet name."""
        return words.lines_in(self.found.title, self.place_name)

    @cached_property
    def says_claims(self) -> bool:
        """Whether its own title calls it claims, losses, paid or incurred."""
        said = (words.CLAIMS, words.LOSSES, words.PAID_OR_INCURRED)
        return any(each.search(self.title) for each in said)

    def says(self, pattern: re.Pattern[str]) -> str:
        """The first of these words in its title or its sheet's name, if there is one."""
        found = pattern.search(f"{self.title}, {self.place_name}")
        return found[0] if found else ""

    def is_other_line(self, other: "Candidate") -> bool:
        """Whether their names show the two to be different business."""
        return bool(self.lines - other.lines and other.lines - self.lines)

    @cached_property
    def written(self) -> Floats:
        """Its numbers to date as the table has them, origins by development periods."""
        if self.triangle is None:
            return np.empty((0, 0))
        is_cumulative = self.triangle.form == "cumulative"
        return self.triangle.cumulative if is_cumulative else self.triangle.increments

    @cached_property
    def numbers(self) -> Floats:
        """Those of them that are known, in one line."""
        known: Floats = self.written[np.isfinite(self.written)]
        return known

    @cached_property
    def largest(self) -> float:
        """The size of its largest number."""
        return float(np.abs(self.numbers).max(initial=0))

    @cached_property
    def size(self) -> float:
        """Its total to date."""
        return float(self.triangle.latest.sum()) if self.triangle else 0.0

    @cached_property
    def last_digit(self) -> float:
        """What its numbers are rounded to, such as 0.01, or 0 if they are not rounded."""
        for decimals in range(_MOST_DECIMALS + 1):
            if np.allclose(self.numbers, self.numbers.round(decimals), rtol=1e-12, atol=1e-9):
                return 10.0**-decimals
        return 0.0


def candidate(
    found: Class, measure: Measure | None, triangle: Triangle | None, reading: Reading
) -> Candidate:
    """`triangle` is the class as it reads under these options, if it does."""
    if triangle and reading.amounts != "auto":
        # One option for a whole workbook misreads any copy of the claims in the other form.
        evident = read_or_none(found.cells, replace(reading, amounts="auto"))
        if evident and evident.form != triangle.form:
            return Candidate(found, measure, evident, is_read=False)
    return Candidate(found, measure, triangle or _best_guess(found, reading), triangle is not None)


def _best_guess(found: Class, reading: Reading) -> Triangle | None:
    """A completed square is cut at the usual diagonal, and rows that rise are cumulative."""
    lenient = layout_options(reading)
    squared = replace(lenient, future="ignored")
    for options in (lenient, squared, replace(squared, origins="down")):
        if triangle := read_or_none(found.cells, options):
            steps = np.diff(triangle.increments, axis=1)
            steps = steps[np.isfinite(steps)]
            rises = np.count_nonzero(steps >= 0) >= _MOSTLY_RISING * steps.size
            return (
                read_or_none(found.cells, replace(options, amounts="cumulative"))
                if rises
                else triangle
            )
    return None
