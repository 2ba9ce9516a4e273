"""The classes that key columns part the rows of a table into."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from glnxl.arrays import Ints, Mask
from glnxl.triangle.reading.table.body import Body, combined, first_rows, is_fixed_by
from glnxl.triangle.reading.table.column import Column


@dataclass(frozen=True, eq=False)
class Classes:
    """Their names, in the order in which they first come, and each row's place among them."""

    names: list[tuple[str, ...]]
    of_rows: Ints

    def fixed_columns(self, body: Body) -> list[Column]:
        """The columns of codes that have one value in each class."""
        groups = combined(self.of_rows)
        coded = (each for each in body.readers if body.is_coded(each) and not each.days)
        return [each for each in coded if is_fixed_by(groups, body.coded(each).by_text[0])]


def find_classes(body: Body, keys: Sequence[Column], rows: Mask) -> Classes:
    """The classes among these rows. Any other row is given to the first."""
    of_rows = np.zeros(len(body), dtype=np.intp)
    if not keys:
        return Classes([()], of_rows)
    columns = [body.coded(each).by_text for each in keys]
    groups = combined(*(codes[rows] for codes, _ in columns))
    firsts = first_rows(groups)
    of_rows[rows] = np.argsort(np.argsort(firsts))[groups]
    examples = np.flatnonzero(rows)[np.sort(firsts)].tolist()
    return Classes(
        [tuple(texts[codes[at]] for codes, texts in columns) for at in examples], of_rows
    )
