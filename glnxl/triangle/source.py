"""How a triangle lay in the user's range."""

from dataclasses import dataclass
from typing import Literal

from glnxl.arrays import Ints
from glnxl.triangle.cells import Grid
from glnxl.triangle.reading.amounts.cumulative_or_incremental import Decision

NO_LATER_ORIGINS = "no reserve here."  # ends each warning that the newest origins may be missing


@dataclass(frozen=True, eq=False)
class Source:
    newest_first: bool = False
    transposed: bool = False  # origins ran across the columns
    decision: Decision | None = None  # between cumulative and incremental
    told: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    shape: tuple[int, int] = (0, 0)  # of the range
    amounts: Ints | None = None  # the range's cells that held amounts, counted row after row
    index: Ints | None = None  # the one behind each origin and development period, or -1
    order: Ints | None = None  # the origins as the range lists them; None if it has no such order
    decimal: Literal["point", "comma"] | None = None  # None if no option or text shows the mark

    def notes(self) -> list[str]:
        """How the range was read, in plain sentences."""
        if self.decision is None:
            return []
        return [*self.told, f"The amounts are {self.decision.form}: {self.decision.reason}."]

    def warnings(self) -> list[str]:
        """What was assumed in reading it that the user should confirm."""
        return [*self.assumed, *(self.decision.warnings if self.decision else ())]

    def align(self, grid: Grid) -> Grid | None:
        """A range shaped like the user's amounts, as origins by development periods.

        None if the range has another shape. Cells it does not cover are blank.
        """
        if self.amounts is None or self.index is None or len(set(map(len, grid))) != 1:
            return None
        width = self.shape[1]
        shape = len(grid), len(grid[0])
        # The amounts alone, without the periods that were empty, or with the labels around them.
        for cells in (self.amounts[self.amounts >= 0], self.index[self.index >= 0]):
            rows, columns = divmod(cells, width)
            top, left = int(rows.min()), int(columns.min())
            if shape == (rows.max() - top + 1, columns.max() - left + 1):
                break
        else:
            if shape != self.shape:
                return None
            top = left = 0
        return [
            [None if at < 0 else grid[at // width - top][at % width - left] for at in row]
            for row in self.index.tolist()
        ]
