"""Tables by origin that stand on a sheet apart from its triangles, and so belong to no class."""

from collections.abc import Sequence

from glnxl.triangle.reading.labels.by_origin_headings import by_origin_heading
from glnxl.triangle.reading.table.columns import filled
from glnxl.triangle.search.blocks import islands
from glnxl.triangle.search.region import Region
from glnxl.triangle.search.titles import TitledBlock

_HEADING_ROWS = 3  # a title or two may stand above the headings


def stray_headings(region: Region, blocks: Sequence[TitledBlock]) -> tuple[str, ...]:
    """The headings of `by_origin` that such tables have, such as Premium and Method."""
    apart = (
        each
        for each in islands(region)
        if len(each.rows) > _HEADING_ROWS
        and not any(each.box.overlaps(block.region.box) for block in blocks)
    )
    rows = (row for each in apart for row in each.rows[:_HEADING_ROWS] if filled(row) > 1)
    headings = (by_origin_heading(cell) for row in rows for cell in row)
    return tuple(dict.fromkeys(filter(None, headings)))
