"""The premium of each origin, where a long table has a column of it."""

import numpy as np

from glnxl.arrays import Ints
from glnxl.triangle.cells import label_text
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
    codes = [long.body.arrays[each] for each in keys]
    # The premium may be given for each line, and be repeated on the rows of its perils.
    ways = ([], *([each] for each in codes), codes)
    groupings = [combined(long.origin.codes, *some) for some in ways]
    groups = next(
        (each for each in groupings if is_fixed_by(combined(each[given]), premiums)), None
    )
    if groups is None:
        return None, []
    firsts, listed = first_rows(combined(groups[given])), np.unique(origins)
    doubts = []
    if len(firsts) > len(listed):
        sheet.is_memorable = False
        sheet.values.put(index[listed], np.bincount(origins[firsts], premiums[firsts])[listed])
        has_claims = np.nan_to_num(long.values(amounts)) != 0
        lacking = np.unique(long.origin.codes[has_claims & ~np.isin(groups, groups[given])])
        if len(lacking := np.intersect1d(lacking, listed)):
            index[lacking] = -1
            names = ", ".join(label_text(long.origin.axis.labels[at]) for at in lacking.tolist())
            doubts.append(
                f"{column.name} is blank for a class that has claims in {names}, so that origin "
                "has no premium. Fill it in."
            )
    if len(np.unique(groupings[-1][given])) > len(firsts):
        doubts.append(
            f"Some classes have the same figures in {column.name}, which count once. If each has "
            "that much of its own, give their sum in by_origin."
        )
    return index, doubts
