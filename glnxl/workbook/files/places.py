"""The sheet and the cells that --sheet and --range name."""

from collections.abc import Iterator
from pathlib import Path

from glnxl.errors import InputError
from glnxl.triangle.search.blocks import labelled_islands
from glnxl.triangle.search.region import EVERYTHING, CellRange, Region
from glnxl.workbook.files.book import Book, split_reference
from glnxl.workbook.files.opening import explained

_LISTED = 12
_EMPTY = Region([])


def where(path: Path, sheet: str, region: Region) -> str:
    """A place in a file, in words."""
    return f"{path.name}, {f'sheet {sheet}, ' if sheet else ''}{region.box}"


def listed(items: list[str]) -> str:
    """The first few of many names."""
    more = f" and {len(items) - _LISTED} more" if len(items) > _LISTED else ""
    return ", ".join(items[:_LISTED]) + more


def find_place(
    path: Path, book: Book, sheet: str | None, range: str | None
) -> tuple[str | None, CellRange]:
    """The sheet, if one is named, and the cells that the user asks for."""
    in_range, cells = split_reference(range or "")
    sheet, in_range = (
        _sheet_named(path, book, name) if name else None for name in (sheet, in_range)
    )
    if sheet and in_range and sheet != in_range:
        raise InputError(f"--sheet names {sheet}, but --range names {in_range}. Give one sheet.")
    sheet = sheet or in_range
    if not cells:
        return sheet, EVERYTHING
    if box := CellRange.parse(cells):
        return sheet, box
    with explained(path):
        names = [each for each in book.names() if not each.name.startswith("_xl")]
    same = [each for each in names if each.name.casefold() == cells.casefold()]
    same = [each for each in same if each.scope == sheet] or [
        each for each in same if sheet is None or each.scope is None
    ]
    if not same:
        known = sorted({each.name for each in names if each.box})
        raise InputError(
            f"--range {cells} is neither cells such as A1:K11 nor a name defined in {path.name}."
            + (f" Its names are: {listed(known)}." if known else "")
        )
    if len(same) > 1:
        scopes = listed([str(each.scope) for each in same])
        raise InputError(f"The name {cells} is defined on several sheets: {scopes}. Add --sheet.")
    if same[0].box is None:
        raise InputError(
            f"The name {cells} is a formula or a broken reference, not one block of cells. "
            "Give the cells, as in --range A1:K11."
        )
    if sheet and same[0].sheet != sheet and same[0].scope is None:
        raise InputError(
            f"The name {cells} is on sheet {same[0].sheet}. Leave out --sheet {sheet}."
        )
    return same[0].sheet, same[0].box


def _sheet_named(path: Path, book: Book, name: str) -> str:
    if book.sheets == [""]:
        raise InputError(f"{path.name} is a text file and has no sheets. Leave out --sheet.")
    for spelling in (str, lambda text: text.strip().casefold()):
        for sheet in book.sheets:
            if spelling(sheet) == spelling(name):
                return sheet
    raise InputError(f"{path.name} has no sheet {name}. Its sheets are: {listed(book.sheets)}.")


def regions(
    path: Path, book: Book, sheets: list[str], box: CellRange
) -> Iterator[tuple[str, Region]]:
    """The cells asked for on each sheet that has any. One cell stands for the block it is in."""
    for sheet in sheets:
        with explained(path):
            region = book.region(sheet, EVERYTHING if box.is_one_cell else box)
        if box.is_one_cell:
            parts = [part for part in labelled_islands(region) if part.box.holds(*box[:2])]
            region = max(parts, key=lambda part: len(part.rows) * len(part.rows[0]), default=_EMPTY)
        if region.rows:
            yield sheet, region
