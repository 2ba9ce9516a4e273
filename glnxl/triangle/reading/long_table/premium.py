"""The premium of each origin, where a long table has a column of it."""

import numpy as np

from glnxl.arrays import Ints
from glnxl.triangle.reading.long_table.amounts import premium_column
from glnxl.triangle.reading.long_table.table import LongTable
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import combined, first_rows, is_fixed_by
from glnxl.triangle.reading.table.column import Column


def premium_cells(long: LongTable, amounts: Column) -> tuple[Ints | None, list[str]]:
    """The cell of each origin's premium, if it has one figure for each origin or for each class.

    The premiums of several classes are added up, into that cell of the sheet.
    """
    sheet, column = long.sheet, premium_column(long.columns)
    if column is None or column is amounts:
        return None, []
    given = ~np.isnan(long.values(column))
    cells, origins = (long.rows * sheet.kinds.shape[1] + column.at)[given], long.origin.codes[given]
    premiums, index = sheet.values.take(cells), np.full(len(long.origin.axis.points), -1)
    index[origins] = cells
    keys = [c for c in long.body.readers if c.says(words.CLASS) and c not in long.periods]
    classes = combined(origins, *(long.body.arrays[each][given] for each in keys))
    has_several = len(classes) > 0 and classes.max() > combined(origins).max()
    if (sheet.values.take(index[origins]) == premiums).all():
        doubt = (
            f"Every class has the same figure in {column.name}, so it counts once. If each has "
            "that much of its own, give their sum in by_origin."
        )
        return index, [doubt] if has_several else []
    if not (has_several and is_fixed_by(classes, premiums)):
        return None, []
    firsts, listed = first_rows(classes), np.unique(origins)
    sheet.is_memorable = False
    sheet.values.put(index[listed], np.bincount(origins[firsts], premiums[firsts])[listed])
    return index, []
