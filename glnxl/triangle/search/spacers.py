"""Empty rows and columns inside a triangle, which set its labels or some amounts apart."""

from collections.abc import Sequence
from math import nan

from glnxl.errors import GlnError
from glnxl.triangle.cells import Cell
from glnxl.triangle.reading.labels.label_lines import find_labels
from glnxl.triangle.search.headers import ages_atop, headers_in, is_caption
from glnxl.triangle.search.region import CellRange, Region
from glnxl.triangle.search.titles import title_words

_ROWS_ABOVE = 3  # how far above its amounts a row of ages may stand
_COLUMNS_BEFORE = 3  # how far to their left the origins may stand
_LABEL_COLUMNS = 3  # of a block, in which its own origins would be


def with_labels(block: Region, sheet: Region) -> Region:
    """The block, stretched over any spacer to the ages above it and the origins on its left."""
    if len(block.rows) < 3 or len(block.rows[0]) < 3:
        return block
    return _with_origins(_with_ages(block, sheet), sheet)


def without_neighbours(parts: list[Region], sheet: Region) -> list[Region]:
    """The parts, each less a last column that holds the origins of the part on its right."""
    wide = [part.box for part in parts if len(part.rows) >= 3 and len(part.rows[0]) >= 3]

    def own(part: Region) -> Region:
        box = part.box
        if box in wide and any(each.left == box.right and each.overlaps(box) for each in wide):
            return sheet.within(box._replace(right=box.right - 1))
        return part

    return list(map(own, parts))


def rejoined(parts: list[Region], sheet: Region) -> list[Region]:
    """The parts, with those made one whose origins or ages run on across an empty line."""
    by_corner = {(part.top, part.left): part for part in parts}
    taken: set[CellRange] = set()
    whole = []
    for part in parts:
        if part.box in taken:
            continue
        block = part
        while rest := _continuation(block, by_corner):
            taken.add(rest.box)
            bottom, right = map(max, block.box[2:], rest.box[2:])
            block = sheet.within(block.box._replace(bottom=bottom, right=right))
        whole.append(block)
    return whole


def _continuation(block: Region, by_corner: dict[tuple[int, int], Region]) -> Region | None:
    box = block.box
    for header in ages_atop(block)[-1:]:
        below = by_corner.get((box.bottom + 2, box.left))
        origins = [row[0] for row in block.rows[header.row + 1 :]]
        if below and header.first > 0 and _runs_on(origins, [row[0] for row in below.rows]):
            return below
        beside = by_corner.get((box.top + header.row, box.right + 2))
        if beside and _runs_on(block.rows[header.row][header.first :], beside.rows[0]):
            return beside
    for row, cells in enumerate(
        block.rows[:_ROWS_ABOVE] if len(block.rows[0]) <= _LABEL_COLUMNS else ()
    ):
        beside = by_corner.get((box.top + row, box.right + 2))  # after the first age or two
        if beside and ages_atop(beside) and _runs_on(cells[-1:], beside.rows[0]):
            return beside
    return None


def _runs_on(labels: list[Cell], more: list[Cell]) -> bool:
    """Whether the next labels carry on the same even run, upwards or downwards."""
    line = [*[cell for cell in labels if cell is not None][-2:], *more[:2]][:3]
    if len(line) < 3:
        return False
    return _are_evenly_spaced(line) or bool(headers_in(Region([line, line[::-1]])))


def _are_evenly_spaced(line: list[Cell]) -> bool:
    first, second, third = (cell if isinstance(cell, float) else nan for cell in line)
    return second - first == third - second != 0


def _are_periods(line: Sequence[Cell]) -> bool:
    """Whether most of a row or column is labels of periods, such as years."""
    try:
        labels = find_labels(line)
    except GlnError:
        return False
    if labels is None or not labels.axis.points or len(labels.at) < 3:
        return False
    is_even = labels.axis.regularity > 0.7
    return is_even and 2 * len(labels.at) > sum(cell is not None for cell in line)


def _with_ages(block: Region, sheet: Region) -> Region:
    box = block.box
    is_titled = is_caption(block.rows[0]) and title_words(block.rows[0])
    if is_titled or ages_atop(block):
        return block
    for at in range(box.top - 1, max(box.top - _ROWS_ABOVE, sheet.top) - 1, -1):
        line = Region([sheet.rows[at - sheet.top]], at, sheet.left)
        runs = [
            CellRange(at, sheet.left + each.first, at, sheet.left + each.last)
            for each in headers_in(line)
        ]
        over = [each for each in runs if each.left <= box.right and each.right >= box.left]
        if over and over[0].left >= box.left - 1:
            left, right = min(box.left, over[0].left), max(box.right, over[-1].right)
            return sheet.within(CellRange(at, left, box.bottom, right))
        cells = line.rows[0][box.left - sheet.left : box.right - sheet.left + 1]
        names_an_axis = is_caption(cells) and not title_words(cells)
        if cells.count(None) < len(cells) and not names_an_axis:
            break
    return block


def _with_origins(block: Region, sheet: Region) -> Region:
    box = block.box
    headers = ages_atop(block)
    top = box.top + (headers[0].row + 1 if headers else 0)
    nearest = range(box.left - 1, max(box.left - _COLUMNS_BEFORE, sheet.left) - 1, -1)
    left = next((at for at in nearest if any(_column(sheet, at, top, box.bottom))), None)
    if left is None or not _are_periods(_column(sheet, left, top, box.bottom)):
        return block
    own = range(box.left, box.left + (headers[0].first if headers else _LABEL_COLUMNS))
    if any(_are_periods(_column(sheet, at, top, box.bottom)) for at in own):
        return block
    return sheet.within(box._replace(left=left))


def _column(sheet: Region, column: int, top: int, bottom: int) -> list[Cell]:
    rows = sheet.rows[top - sheet.top : bottom - sheet.top + 1]
    return [row[column - sheet.left] for row in rows]
