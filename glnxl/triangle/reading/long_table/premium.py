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
    codes = [long.body.arrays[each][given] for each in keys]
    # The premium may be given for each line, and be repeated on the rows of its perils.
    groupings = [combined(origins, *some) for some in ([], *([each] for each in codes), codes)]
    groups = next((each for each in groupings if is_fixed_by(each, premiums)), None)
    if groups is None:
        return None, []
    firsts, listed = first_rows(groups), np.unique(origins)
    if len(firsts) > len(listed):
        sheet.is_memorable = False
        sheet.values.put(index[listed], np.bincount(origins[firsts], premiums[firsts])[listed])
    doubt = (
        f"Some classes have the same figures in {column.name}, which count once. If each has that "
        "much of its own, give their sum in by_origin."
    )
    return index, [doubt] if len(first_rows(groupings[-1])) > len(firsts) else []
