"""The places on a sheet that hold a triangle, each with its title."""

import numpy as np

from glnxl.arrays import Mask
from glnxl.triangle.cells import CellError
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.reader import is_listing, is_long_table, is_summary
from glnxl.triangle.search.headers import cut_at_headers, headers_in
from glnxl.triangle.search.region import CellRange, Region
from glnxl.triangle.search.shapes import attempt, could_be_triangle, is_sizeable
from glnxl.triangle.search.spacers import rejoined, with_labels, without_neighbours
from glnxl.triangle.search.titles import TitledBlock, titled
from glnxl.triangle.triangle import Triangle

_MOST_ISLANDS = 2000
_MARGINS = 2  # the rows or columns of titles and labels around a square


def triangles_on(sheet: Region, reading: Reading) -> list[TitledBlock]:
    """The whole sheet if it is one triangle with its titles, or else each triangle on it."""
    found = _places(sheet, reading)
    blocks = [titled(each, sheet, found) for each in found]
    return [each for each in blocks if len(blocks) == 1 or not each.is_derived()] or blocks


def _places(sheet: Region, reading: Reading) -> list[Region]:
    parts = labelled_islands(sheet)
    found = [with_labels(block, sheet) for part in parts for block in _in_island(part, reading)]
    if len(parts) < 2 or _have_own_headers(found) or _are_twin_squares(found):
        return found
    whole = attempt(sheet, reading)
    if whole and all(_reads_from(whole, sheet, part) for part in found):
        return [sheet] if is_sizeable(whole) else []
    others = [part for part in parts if part not in found]
    if len(found) == 1 and any(_could_continue(found[0].box, part) for part in others):
        return [sheet]  # with its fault, and not cut down to the part that happens to read
    return found


def _in_island(island: Region, reading: Reading) -> list[Region]:
    """An island that does not read may be triangles that touch each other, or something else."""
    if len(island.rows) < 3 or len(island.rows[0]) < 3:
        return []
    if is_summary(island.rows) or is_listing(island.rows, reading):
        return [island]
    triangle = attempt(island, reading)
    if triangle and not _has_numbers_to_spare(triangle, island):
        return [island] if is_sizeable(triangle) else []
    if not triangle and is_long_table(island.rows, reading):
        return [island]
    blocks = [each for each in cut_at_headers(island) if could_be_triangle(each, reading)]
    if len(blocks) > 1 or (blocks and not triangle and attempt(blocks[0], reading)):
        return blocks
    return [island] if blocks or could_be_triangle(island, reading) else []


def _has_numbers_to_spare(triangle: Triangle, region: Region) -> bool:
    """Whether a second triangle could hide among the numbers that the first does not use."""
    numbers = sum(type(cell) is float for row in region.rows for cell in row)
    is_wide = triangle.source.order is not None
    return is_wide and numbers - sum(triangle.shape) > 1.7 * triangle.used.sum()


def _have_own_headers(blocks: list[Region]) -> bool:
    """The pieces of one triangle, parted by an empty line, would not each start the same ages."""
    starts = [each.start for block in blocks for each in headers_in(block)[:1]]
    return len(blocks) > 1 and len(set(starts)) < len(starts)


def _are_twin_squares(blocks: list[Region]) -> bool:
    """Full squares with no ages would read as one table, though each has room for a triangle."""
    shapes = {(len(each.rows), len(each.rows[0])) for each in blocks}
    if len(blocks) < 2 or len(shapes) > 1:
        return False
    ((height, width),) = shapes
    return abs(height - width) <= _MARGINS


def _could_continue(box: CellRange, part: Region) -> bool:
    """Whether numbers lie in line with a block, one empty row or column away."""
    other = part.box
    is_stacked = other.left == box.left and 2 in (other.top - box.bottom, box.top - other.bottom)
    is_beside = other.top == box.top and 2 in (other.left - box.right, box.left - other.right)
    has_numbers = any(isinstance(cell, float | CellError) for row in part.rows for cell in row)
    return (is_stacked or is_beside) and has_numbers


def labelled_islands(sheet: Region) -> list[Region]:
    """The islands, each with any labels that a spacer row or column sets apart from it."""
    labelled = [with_labels(part, sheet) for part in islands(sheet)]
    return rejoined(without_neighbours(labelled, sheet), sheet)


def islands(region: Region) -> list[Region]:
    """The blocks of cells that empty rows and columns set apart."""
    filled = np.array([[cell is not None for cell in row] for row in region.rows], dtype=bool)
    boxes: list[CellRange] = []
    waiting = [(0, 0, filled)] if filled.size else []
    while waiting and len(boxes) < _MOST_ISLANDS:
        top, left, cells = waiting.pop()
        rows, columns = _runs(cells), _runs(cells.T)
        if len(rows) > 1:
            waiting += [(top + start, left, cells[start:end]) for start, end in rows]
        elif len(columns) > 1:
            waiting += [(top, left + start, cells[:, start:end]) for start, end in columns]
        else:
            top, left = top + region.top, left + region.left
            (first, below), (start, beyond) = rows[0], columns[0]
            boxes.append(CellRange(top + first, left + start, top + below - 1, left + beyond - 1))
    return [region] if len(boxes) == 1 else [region.within(box) for box in sorted(boxes)]


def _runs(filled: Mask) -> list[list[int]]:
    """The start and end of each run of rows that hold something."""
    edges = np.flatnonzero(np.diff(filled.any(axis=1), prepend=False, append=False))
    runs: list[list[int]] = edges.reshape(-1, 2).tolist()
    return runs


def _reads_from(triangle: Triangle, region: Region, part: Region) -> bool:
    """Whether the triangle that a region gives takes amounts from this part of it."""
    if triangle.source.index is None:
        return True
    rows, columns = divmod(triangle.source.index[triangle.used], len(region.rows[0]))
    box = part.box
    rows, columns = rows + region.top, columns + region.left
    inside = (
        (rows >= box.top) & (rows <= box.bottom) & (columns >= box.left) & (columns <= box.right)
    )
    return bool(inside.any())
