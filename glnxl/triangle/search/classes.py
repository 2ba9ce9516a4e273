"""Every class in a range: one table with key columns, or triangles side by side."""

from collections.abc import Sequence

from glnxl.triangle.cells import Grid, is_blank
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.search.blocks import triangles_on
from glnxl.triangle.search.business import Class
from glnxl.triangle.search.keyed import keyed_classes
from glnxl.triangle.search.region import EVERYTHING, Region
from glnxl.triangle.search.relations import relate
from glnxl.triangle.search.stray_tables import stray_headings
from glnxl.triangle.search.titles import TitledBlock


def classes_in(grid: Grid, reading: Reading, keys: Sequence[str] = ()) -> list[Class]:
    """The classes of a range. If no triangle shows in it, it is one class, which will say why."""
    if keyed := keyed_classes(grid, keys, reading):
        return relate(keyed, reading)
    width = max(map(len, grid), default=0)
    rows = [
        [None if is_blank(cell) else float(cell) if type(cell) is int else cell for cell in row]
        + [None] * (width - len(row))
        for row in grid
    ]
    region = Region(rows).within(EVERYTHING)
    blocks = triangles_on(region, reading)
    if len(blocks) < 2:
        return [Class({}, grid)]
    names, stray = _names(blocks), stray_headings(region, blocks)
    return relate(
        [
            Class({"Class": name}, block.cells, title=block.title, stray_headings=stray)
            for name, block in zip(names, blocks, strict=True)
        ],
        reading,
        searched=True,
    )


def _names(blocks: list[TitledBlock]) -> list[str]:
    """Their titles, with a number for one whose title is missing or shared."""
    titles = [block.title for block in blocks]
    return [
        title if title and titles.count(title) == 1 else f"{title or 'Triangle'} {number}"
        for number, title in enumerate(titles, 1)
    ]
