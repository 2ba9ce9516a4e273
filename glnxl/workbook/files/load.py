"""The cells of the one triangle that a file, a sheet or a range holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from glnxl.errors import GlnError
from glnxl.triangle import Grid, Reading
from glnxl.triangle.reading.labels.headings import heading_words, measure_of
from glnxl.triangle.reading.listing.listing import find_listing
from glnxl.triangle.reading.options import Role
from glnxl.triangle.search import Class
from glnxl.triangle.search.keyed import keyed_classes, listed_classes
from glnxl.workbook.files.contents import (
    Entry,
    check_calculated,
    choose,
    choose_entry,
    find_entries,
    matches,
)
from glnxl.workbook.files.opening import open_book
from glnxl.workbook.files.places import find_place, where
from glnxl.workbook.files.text_listing import Progress, classes_in_text_listing, condensed_text

_CASE_RESERVES = re.compile(r"case (?:res|est|os\b)|outstanding")


@dataclass(frozen=True)
class Loaded:
    """Cells from a file, and their place in words."""

    cells: Grid
    where: str
    # What else the file has for this business, by the flag that would bring it in.
    beside: dict[str, list[str]] = field(default_factory=dict, compare=False)


def load_cells(
    path: Path | str,
    *,
    sheet: str | None = None,
    range: str | None = None,
    reading: Reading | None = None,
    pick: str | None = None,
    role: Role = "paid",
    progress: Progress | None = None,
    incurred_heading: str = "",
) -> Loaded:
    """The triangle in a file. A listing comes as its summary, which reads as the listing does.

    `range` is cells such as A1:K11, one cell of the triangle, or a defined name. `pick` is the
    number or title of one among several triangles, or of a class in a table with keys.
    `incurred_heading` names a listing's column of incurred or of case reserves.
    """
    path, reading = Path(path), reading or Reading()
    keys = () if pick else None
    how = role, progress, incurred_heading
    if not (sheet or range):
        if classes := classes_in_text_listing(path, keys, reading, *how):
            return one_class(path, path.name, classes, pick, role)
        if not pick and (short := condensed_text(path, reading, progress)):
            return Loaded(short.cells, f"{path.name}, {short.remark}")
    with open_book(path, reading) as book:
        entries = find_entries(path, book, *find_place(path, book, sheet, range), reading)
    if len(entries) == 1 and pick and (pick.isdecimal() or not matches(pick, [entries[0].names])):
        entry = entries[0]
        rows = entry.block.region.rows
        classes = listing_in(entry, (), reading, role, incurred_heading)
        classes = classes or keyed_classes(rows, (), reading)
        if any(each.keys for each in classes):
            return one_class(
                path, where(path, entry.sheet, entry.block.region), classes, pick, role
            )
    entry = choose_entry(path, entries, pick)
    place = where(path, entry.sheet, entry.block.region)
    if classes := listing_in(entry, None, reading, role, incurred_heading):
        return one_class(path, place, classes, None, role)
    check_calculated(entry.sheet, entry.block.region, reading)
    return Loaded(_under_file_name(path, entry), place, _other_measures(entry, entries))


def _other_measures(entry: Entry, entries: list[Entry]) -> dict[str, list[str]]:
    measures = {measure_of(name) for each in entries for name in each.names}
    measures -= {measure_of(name) for name in entry.names}
    return {
        flag: [f"the {measure} elsewhere in the file"]
        for flag, measure in (("--incurred", "incurred"), ("--by-origin", "premium"))
        if measure in measures
    }


def _under_file_name(path: Path, entry: Entry) -> Grid:
    """A text file has no sheet's name, so only its own may say that it holds case reserves."""
    name = heading_words(path.stem).replace("-", " ")
    is_told = not entry.sheet and not entry.block.title and _CASE_RESERVES.search(name)
    is_case = is_told and measure_of(name) == "case"
    return replace(entry.block, above=name).cells if is_case else entry.cells


def listing_in(
    entry: Entry,
    keys: Sequence[str] | None,
    reading: Reading,
    role: Role = "paid",
    incurred_heading: str = "",
) -> list[Class]:
    """The summaries of a listing on a sheet, whose messages count rows as the sheet does."""
    region = entry.block.region
    if not (listing := find_listing(region.rows, reading, role, incurred_heading)):
        return []
    rows = islice(region.rows, listing.table.first_row, None)
    place = f"sheet {entry.sheet}" if entry.sheet else "the file"
    return listed_classes(rows, listing, keys, reading, place, region.top, role)


def one_class(path: Path, place: str, classes: list[Class], pick: str | None, role: Role) -> Loaded:
    """The cells of the class that is picked, or of the only one."""
    names = [tuple(each.keys.values()) for each in classes]
    chosen = classes[choose(path, pick, names, [(each.name or "All", "") for each in classes])]
    cells = chosen.incurred if role == "incurred" and chosen.incurred else chosen.cells
    if isinstance(cells, GlnError):
        raise cells
    beside = {
        "--incurred": ["Incurred"] if chosen.incurred else [],
        "--by-origin": list(dict.fromkeys([*chosen.columns, *chosen.conflicts])),
        "--options": [f"the Options column ({chosen.options})"] if chosen.options else [],
    }
    return Loaded(cells, ", ".join(filter(None, [place, chosen.name])), beside)
