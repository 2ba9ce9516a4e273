"""Second inputs, such as the incurred triangle: in the triangle's own file, or in another."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from glnxl.errors import InputError
from glnxl.triangle import Grid, Reading, quoted
from glnxl.triangle.reading.grid.cell_arrays import read_sheet
from glnxl.triangle.reading.labels.by_origin_headings import by_origin_heading
from glnxl.triangle.reading.labels.headings import measure_of
from glnxl.triangle.reading.labels.spellings import meanings
from glnxl.triangle.reading.listing.columns import listing_table
from glnxl.triangle.reading.long_table.diagonal import read_diagonal
from glnxl.triangle.reading.options import Role
from glnxl.triangle.reading.reader import is_long_table
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.columns import TITLE_ROWS, Table, find_table
from glnxl.triangle.search import Class
from glnxl.triangle.search.blocks import islands
from glnxl.triangle.search.headers import headers_in, is_caption
from glnxl.triangle.search.keyed import keyed_classes
from glnxl.triangle.search.origin_columns import as_table
from glnxl.triangle.search.region import EVERYTHING, CellRange, Region
from glnxl.workbook.files.book import Book
from glnxl.workbook.files.contents import check_calculated, find_entries, matches
from glnxl.workbook.files.load import Loaded, load_cells, one_class
from glnxl.workbook.files.opening import explained, open_book
from glnxl.workbook.files.places import find_place, listed, regions, where
from glnxl.workbook.files.text_listing import Progress, sample_of_text

_FILE_NAME = re.compile(r"(.*?\.(?:xls[xmb]?|ods|csv|tsv|txt))(?:#(.*))?", re.IGNORECASE)
_BY_ORIGIN_HEADING = re.compile(r"loss ?ratio|\bi?eu?lr\b|exposure|method|basis|ultimate", re.I)
_REPORTS_TRIANGLE, _REPORTS_INCURRED = "gln_claims", "gln_incurred"  # a report's defined names


@dataclass(frozen=True)
class Source:
    """A file, and the place in it, as --sheet, --range and --triangle give it."""

    path: Path
    sheet: str | None = None
    range: str | None = None
    pick: str | None = None

    def load(
        self,
        reading: Reading,
        role: Role = "paid",
        progress: Progress | None = None,
        incurred_heading: str = "",
    ) -> Loaded:
        """The triangle there."""
        return load_cells(
            self.path,
            sheet=self.sheet,
            range=self.range,
            reading=reading,
            pick=self.pick,
            role=role,
            progress=progress,
            incurred_heading=incurred_heading,
        )


def find_source(text: str, main: Source, reading: Reading) -> Source:
    """What FILE, PLACE or FILE#PLACE stands for. A PLACE alone is in the main triangle's file."""
    path, place = main.path, text.strip()
    if named := _FILE_NAME.fullmatch(place):
        path, place = Path(named[1]).expanduser(), named[2] or ""
    elif _is_file(place):
        path, place = Path(place), ""
    if not place or not _is_workbook(path):
        return Source(path, range=place) if ":" in place else Source(path, pick=place or None)
    with open_book(path, reading) as book, explained(path):
        sheets = {name.strip().casefold(): name for name in book.sheets}
        names = {each.name.casefold() for each in book.names()}
    if place.casefold() in sheets:
        return Source(path, sheet=sheets[place.casefold()])
    if place.casefold() in names or CellRange.parse(place.rpartition("!")[2]):
        is_local = path == main.path and "!" not in place and place.casefold() not in names
        own_sheet = main.sheet or (main.range or "").rpartition("!")[0].strip("'") or None
        return Source(path, own_sheet if is_local else None, place)
    return Source(path, pick=place)


def load_incurred(
    source: Source, main: Source, reading: Reading, progress: Progress | None
) -> Loaded:
    """The incurred triangle, which may come from the listing or long table of the paid one."""
    table, heading = _MainTable(main, reading), _heading_in(source, main)
    if heading and table.is_listing_with(heading):
        return main.load(reading, "incurred", progress, heading)
    by_heading = replace(reading, column=heading or "")
    if heading and table.is_long_table_with(heading, by_heading):
        return one_class(main.path, *table.classes(by_heading), main.pick, "paid")
    if heading and table.is_diagonal_with(heading):
        loaded = main.load(reading, "incurred", progress)
        return replace(loaded, where=f"{loaded.where}, column {heading}")
    is_same = source in (Source(main.path), replace(main, pick=None))
    if is_same and table.listing:  # so the class is the same too
        return main.load(reading, "incurred", progress)
    _refuse_other_count(source, main, reading)
    return _in_report(source, _REPORTS_INCURRED, reading).load(reading, "incurred", progress)


def _refuse_other_count(source: Source, main: Source, reading: Reading) -> None:
    """--triangle counts on the sheet that --sheet names, and --incurred in the whole file."""
    if source.path != main.path or not (main.sheet and source.pick and source.pick.isdecimal()):
        return
    with open_book(main.path, reading) as book:
        found = [
            [each.flags for each in find_entries(main.path, book, sheet, EVERYTHING, reading)]
            for sheet in (find_place(main.path, book, main.sheet, None)[0], None)
        ]
    on_sheet, in_file = (flags[int(source.pick) - 1 : int(source.pick)] for flags in found)
    if on_sheet and in_file and on_sheet != in_file:
        raise InputError(
            f"Number {source.pick} is {on_sheet[0]} on this sheet, and {in_file[0]} in the whole "
            "file. Give the incurred triangle's title, or its cells, as in Sheet1!A1:K11."
        )


def _in_report(source: Source, defined_name: str, reading: Reading) -> Source:
    """A report that is given whole stands for the input that it keeps under this name."""
    if source != Source(source.path) or not _is_workbook(source.path):
        return source
    with open_book(source.path, reading) as book, explained(source.path):
        names = [each.name for each in book.names() if each.name.startswith(defined_name)]
    return replace(source, range=names[0]) if len(names) == 1 else source


def _heading_in(source: Source, main: Source) -> str | None:
    """What may be the heading of a column in the main triangle's own table."""
    return source.pick if source.path == main.path else None


@dataclass(frozen=True)
class _MainTable:
    """The table that holds the main triangle. Its file is searched once, and only if need be."""

    main: Source
    reading: Reading

    @cached_property
    def _found(self) -> tuple[str, Grid]:
        """Its place and its cells; no cells if there is a choice of tables."""
        main, reading = self.main, self.reading
        with open_book(main.path, reading) as book:
            place = find_place(main.path, book, main.sheet, main.range)
            entries = find_entries(main.path, book, *place, replace(reading, column=""))
        found = matches(main.pick, [each.names for each in entries]) if main.pick else []
        if len(entries) > 1 and len(found) != 1:
            return "", []
        entry = entries[found[0] if len(entries) > 1 else 0]
        return where(main.path, entry.sheet, entry.block.region), entry.block.region.rows

    @property
    def _rows(self) -> Grid:
        return self._found[1]

    @cached_property
    def listing(self) -> Table | None:
        """Its columns, if it is a listing. A text file shows that by its first rows."""
        is_whole_file = not (self.main.sheet or self.main.range)
        sample = sample_of_text(self.main.path) if is_whole_file else None
        found = listing_table(sample or self._rows, self.reading)
        return found[0] if found else None

    def is_listing_with(self, heading: str) -> bool:
        return bool(_headed(self.listing, heading))

    def is_long_table_with(self, heading: str, reading: Reading) -> bool:
        return bool(_headed(find_table(self._rows), heading)) and is_long_table(self._rows, reading)

    def is_diagonal_with(self, heading: str) -> bool:
        """Whether it is one diagonal, and this heading is its column of incurred."""
        rows, reading = self._rows, self.reading
        if not any(each.measure == "incurred" for each in _headed(find_table(rows), heading)):
            return False
        return read_diagonal(read_sheet(rows, reading), reading, "incurred") is not None

    def classes(self, reading: Reading) -> tuple[str, list[Class]]:
        """The place of a long table, and its classes: one, unless --triangle picks among them."""
        return self._found[0], keyed_classes(self._rows, () if self.main.pick else None, reading)


def _headed(table: Table | None, heading: str) -> list[Column]:
    return [each for each in table.columns if each.is_headed(heading)] if table else []


def load_prior(source: Source, reading: Reading, progress: Progress | None) -> Loaded:
    """Last period's triangle. A report stands for the triangle that it was made from."""
    return _in_report(source, _REPORTS_TRIANGLE, reading).load(reading, "paid", progress)


def load_by_origin(source: Source, main: Source, reading: Reading) -> Loaded:
    """The table by origin: a range as it is, or the one block with a heading such as Premium."""
    table, heading = _MainTable(main, reading), _heading_in(source, main)
    if heading and table.is_long_table_with(heading, reading):
        place, classes = table.classes(reading)
        own = [_columns_by_origin(each, heading) for each in classes]
        return one_class(main.path, place, own, main.pick, "paid")
    with open_book(source.path, reading) as book:
        sheet, box = find_place(source.path, book, source.sheet, source.range)
        tables = _tables_by_origin(source.path, book, sheet, box)
    if not tables:
        raise InputError(
            f"No table by origin was found in {source.path.name}. It needs origins in its first "
            "column, and a heading such as Premium. Or give its cells, as in Sheet1!A1:B11."
        )
    names = [(name, *_texts(region)) for name, region in tables]
    found = matches(source.pick, names) if source.pick else list(range(len(tables)))
    if len(found) != 1:
        places = [f"{name}!{region.box}".lstrip("!") for name, region in tables]
        raise InputError(
            f"{quoted(source.pick or source.sheet or source.path.name)} is not one table by "
            f"origin. Give --by-origin one of: {listed(places)}."
        )
    sheet, region = tables[found[0]]
    check_calculated(sheet, region, reading)
    return Loaded(region.rows, where(source.path, sheet, region))


def _columns_by_origin(each: Class, heading: str) -> Class:
    """The class with its columns by origin for its cells, and those left over as its by_origin.

    The heading of premium names that column alone, and any other names them all.
    """
    named = by_origin_heading(heading) or "Premium"
    taken = {
        name: cells for name, cells in each.columns.items() if named != "Premium" or name == named
    }
    rest = {name: cells for name, cells in each.columns.items() if name not in taken}
    faults = [why for name, why in each.conflicts.items() if named != "Premium" or name == named]
    table = None if faults else as_table(taken)
    refusal = InputError(
        f"{faults[0] if faults else f'The column {quoted(heading)} is empty.'} Put one value for "
        "each origin in a table of its own, and give that to --by-origin."
    )
    return Class(each.keys, table or refusal, by_origin=as_table(rest))


def _tables_by_origin(
    path: Path, book: Book, sheet: str | None, box: CellRange
) -> list[tuple[str, Region]]:
    sheets = [sheet] if sheet else [name for name in book.sheets if name not in book.hidden]
    used = list(regions(path, book, sheets, box))
    if box != EVERYTHING:
        return used
    blocks = [(name, block) for name, region in used for block in _blocks(region)]
    blocks = [each for each in blocks if not all(map(is_caption, each[1].rows))]
    headed = [each for each in blocks if any(map(_heads_by_origin, _texts(each[1])))]
    # A triangle may have a premium column too, and origins may run across a table of two rows.
    tables = [each for each in headed if len(each[1].rows) < 4 or not headers_in(each[1])]
    return tables or headed or (blocks if len(blocks) == 1 else [])


def _blocks(region: Region) -> list[Region]:
    """An empty row does not end a table, if the row after it starts with an origin."""
    blocks: list[Region] = []
    for block in islands(region):
        box = block.box
        goes_on = bool(meanings(block.rows[0][0])) and not headers_in(block)
        for at, above in enumerate(each.box for each in blocks):
            if goes_on and above.left == box.left and 1 < box.top - above.bottom <= 3:
                both = above._replace(bottom=box.bottom, right=max(above.right, box.right))
                blocks[at] = region.within(both)
                break
        else:
            blocks.append(block)
    return blocks


def _texts(region: Region) -> list[str]:
    return [cell for row in region.rows[:TITLE_ROWS] for cell in row if isinstance(cell, str)]


def _heads_by_origin(text: str) -> bool:
    return measure_of(text) == "premium" or _BY_ORIGIN_HEADING.search(text) is not None


def _is_file(text: str) -> bool:
    try:
        return Path(text).is_file()
    except (OSError, ValueError):  # a title may be too long for a file's name
        return False


def _is_workbook(path: Path) -> bool:
    return path.suffix.lower() not in (".csv", ".tsv", ".txt")
