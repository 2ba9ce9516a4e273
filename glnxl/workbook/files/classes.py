"""Every class in a file: a sheet or a block for each, or one table with key columns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from glnxl.errors import GlnError
from glnxl.triangle import Grid, Reading
from glnxl.triangle.reading.reader import is_listing, is_long_table
from glnxl.triangle.search import PLACE_KEYS, Class, relate
from glnxl.triangle.search.blocks import islands
from glnxl.triangle.search.headers import ages_atop
from glnxl.triangle.search.keyed import keyed_classes
from glnxl.triangle.search.region import EVERYTHING, CellRange, Region
from glnxl.triangle.search.shapes import is_meant_as_triangle
from glnxl.triangle.search.stray_tables import stray_headings
from glnxl.triangle.search.titles import TitledBlock, titled
from glnxl.workbook.files.book import Book, Name
from glnxl.workbook.files.contents import (
    Entry,
    check_calculated,
    choose,
    find_entries,
    matches,
    search_sheet,
)
from glnxl.workbook.files.load import listing_in
from glnxl.workbook.files.opening import open_book
from glnxl.workbook.files.places import find_place, regions
from glnxl.workbook.files.reports import Reports
from glnxl.workbook.files.text_listing import Progress, classes_in_text_listing

__all__ = ["Class", "FoundClasses", "find_classes"]


@dataclass(frozen=True)
class FoundClasses:
    """A file's classes, and its sheets that hold something else or are hidden."""

    classes: list[Class]
    passed_over: list[str]


_REPORT_ALONE = (
    "It is a report, whose triangles and premium are taken, but not its options or selections."
)


class _Placed(NamedTuple):
    """A class, and the cells that it comes from."""

    found: Class
    sheet: str
    box: CellRange


def find_classes(
    path: Path,
    *,
    sheet: str | None,
    range: str | None,
    keys: Sequence[str],
    reading: Reading,
    pick: str | None = None,
    progress: Progress | None = None,
) -> FoundClasses:
    """`pick` keeps only the classes with that number, or with those words in their name."""
    classes = (
        [] if sheet or range else classes_in_text_listing(path, keys, reading, "paid", progress)
    )
    passed_over: list[str] = []
    numbers: list[int | None] = []
    if not classes:
        with open_book(path, reading) as book:
            sheet, box = find_place(path, book, sheet, range)
            reports = Reports.of(path, book, sheet, box)
            finder = _Finder(path, book, box, keys, reading, reports)
            placed, passed_over = finder.in_book(sheet)
            classes = [each.found for each in placed]
            numbers = finder.numbers(sheet, placed) if pick else []
    if pick and classes:
        names = [(*each.keys.values(), each.title) for each in classes]
        lines = [(each.name, "") for each in classes]
        picked = matches(pick, names, numbers) or [choose(path, pick, names, lines, numbers)]
        classes = [classes[at] for at in picked]
    return FoundClasses(relate(classes, reading), passed_over)


@dataclass(frozen=True)
class _Finder:
    path: Path
    book: Book
    box: CellRange
    keys: Sequence[str]
    reading: Reading
    reports: Reports

    def in_book(self, sheet: str | None) -> tuple[list[_Placed], list[str]]:
        """The classes of one sheet or of all, and the sheets that have none."""
        classes, passed_over = [], []
        sheets = [sheet] if sheet else self.book.sheets
        for name in sheets:
            is_hidden = name in self.book.hidden and not sheet
            try:
                found = [] if is_hidden else self._on_sheet(name)
            except GlnError as error:
                if len(sheets) == 1:
                    raise
                found = [_Placed(Class({"Sheet": name}, error), name, EVERYTHING)]
            classes += found
            if not found:
                passed_over.append(f"{name} (hidden)" if is_hidden else name or self.path.name)
        return classes, passed_over

    def numbers(self, sheet: str | None, placed: list[_Placed]) -> list[int | None]:
        """The number of each class in the list that `glnxl forecast` gives.

        That list has one line for a table with keys. Beside other tables its classes could not be
        told apart by that line, so then the classes are counted.
        """
        try:
            entries = find_entries(self.path, self.book, sheet, self.box, self.reading)
        except GlnError:
            return []
        own = [_entry_of(each, entries) for each in placed]
        listed = [at for at, entry in enumerate(own) if entry]
        if len({id(own[at]) for at in listed}) == len(listed):
            return [entry.number if entry else None for entry in own]
        counted = {at: number for number, at in enumerate(listed, 1)}
        return [counted.get(at) for at, _ in enumerate(own)]

    def _on_sheet(self, name: str) -> list[_Placed]:
        for _, region in regions(self.path, self.book, [name], self.box):
            if self.reports.wrote(region):
                return self._of_report(name, region)
            try:
                keyed = self._keyed(name, titled(region, region, []), {})
            except GlnError:
                if self.keys or not _stand_apart(blocks := self._blocks(name, region)):
                    raise
                return self._of_blocks(name, region, blocks)
            if keyed and (self.keys or all(_has_key(each.found) for each in keyed)):
                return keyed
            blocks = self._blocks(name, region)
            return (
                keyed
                if keyed and not _stand_apart(blocks)
                else self._of_blocks(name, region, blocks)
            )
        return []

    def _blocks(self, name: str, region: Region) -> list[TitledBlock]:
        blocks = search_sheet(name, region, self.box, self.reports, self.reading).blocks
        is_one_block = self.box != EVERYTHING or len(islands(region)) == 1
        if not blocks and is_one_block and is_meant_as_triangle(region):
            blocks = [titled(region, region, [])]
        is_working = self.book.sheets[1:] and all(each.is_derived() for each in blocks)
        return [] if is_working else blocks

    def _of_blocks(self, name: str, region: Region, blocks: list[TitledBlock]) -> list[_Placed]:
        placed, stray = [], stray_headings(region, blocks) if blocks else ()
        for block in blocks:
            place, rows = _place(block, blocks), block.region.rows
            keys = ({"Sheet": name} if name else {}) | place
            is_table = place and (
                is_listing(rows, self.reading) or is_long_table(rows, self.reading)
            )
            try:
                keyed = self._keyed(name, block, place) if is_table else []
            except GlnError:  # reading the block will give the reason
                keyed = []
            found = replace(_checked(keys, name, block, self.reading), stray_headings=stray)
            whole = _Placed(found, name, block.region.box)
            placed += keyed if any(_has_key(each.found) for each in keyed) else [whole]
        return placed

    def _keyed(self, name: str, block: TitledBlock, place: dict[str, str]) -> list[_Placed]:
        classes = listing_in(Entry(name, block), self.keys, self.reading)
        classes = classes or keyed_classes(block.region.rows, self.keys, self.reading)
        own = ({"Sheet": name} if self.book.sheets[1:] else {}) | place
        return [
            _Placed(replace(each, keys=own | each.keys), name, block.region.box) for each in classes
        ]

    def _of_report(self, name: str, region: Region) -> list[_Placed]:
        """The triangle that a report was made of, with its incurred claims and premium."""
        claims = self.reports.claims_on(name)
        blocks = search_sheet(name, region, self.box, self.reports, self.reading).blocks
        if not (claims and blocks):
            return []
        found = replace(
            _checked({"Sheet": name}, name, blocks[0], self.reading),
            incurred=self._cells(self.reports.beside(claims, "incurred")),
            by_origin=self._cells(self.reports.beside(claims, "premium")),
            warnings=(_REPORT_ALONE,),
        )
        return [_Placed(found, name, blocks[0].region.box)]

    def _cells(self, name: Name | None) -> Grid | None:
        found = regions(self.path, self.book, [name.sheet], name.box) if name and name.box else ()
        return next((region.rows for _, region in found), None)


def _entry_of(placed: _Placed, entries: list[Entry]) -> Entry | None:
    own = [each for each in entries if each.sheet == placed.sheet]
    same = [each for each in own if each.block.region.box == placed.box]
    return next(iter(same or [e for e in own if e.block.region.box.overlaps(placed.box)]), None)


def _has_key(found: Class) -> bool:
    """Whether a column of its table names it."""
    return any(name for heading, name in found.keys.items() if heading not in PLACE_KEYS)


def _stand_apart(blocks: list[TitledBlock]) -> bool:
    """Whether these are several tables, and not one whose rows have gaps between them."""
    has_ages = [bool(ages_atop(each.region)) for each in blocks]
    return any(has_ages[1:]) or (
        any(has_ages) and any(each.region.top <= blocks[0].region.box.bottom for each in blocks[1:])
    )


def _place(block: TitledBlock, blocks: list[TitledBlock]) -> dict[str, str]:
    """The keys that tell a triangle from the others on its sheet."""
    if len(blocks) == 1:
        return {}
    title = {"Title": block.title} if any(each.title for each in blocks) else {}
    return {"Range": str(block.region.box)} | title


def _checked(keys: dict[str, str], sheet: str, block: TitledBlock, reading: Reading) -> Class:
    try:
        check_calculated(sheet, block.region, reading)
    except GlnError as error:
        return Class(keys, error, title=block.title)
    return Class(keys, Entry(sheet, block).cells, title=block.title)
