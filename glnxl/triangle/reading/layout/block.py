"""The amounts of a range with their labels, before it is known which way they run."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from glnxl.arrays import Ints
from glnxl.triangle.cells import Cell, is_blank, label_text
from glnxl.triangle.reading.labels.axis import Axis


@dataclass(eq=False)
class Block:
    index: Ints  # which cell of the sheet each amount is in, counted row after row; -1 for none
    left: Axis | None
    top: Axis | None
    titles: str = ""  # the text around the amounts, in lower case
    headings: tuple[str, ...] = ()  # the texts among those that could say what the amounts are
    is_long: bool = False  # it came as a table with a row for each cell
    order: list[int] | None = None  # of a long table's origins, if they come in one
    left_premium: Ints | None = None  # the cells of a premium for each row
    top_premium: Ints | None = None  # and for each column
    short_cells: Ints | None = None  # amounts at an age between two whole ones
    short_share: float = 1.0  # of a period, that those cover
    if_cumulative: str = ""  # why its sums are wrong, should they turn out to be totals to date
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def turned(self) -> "Block":
        """The same block, with its rows as columns."""
        return replace(
            self,
            index=self.index.T,
            left=self.top,
            top=self.left,
            left_premium=self.top_premium,
            top_premium=self.left_premium,
        )


def titles_in(cells: Sequence[Cell]) -> str:
    """The cells above the amounts as one text, to search for what it says of them."""
    return " | ".join([label_text(cell) for cell in cells if not is_blank(cell)][:200]).lower()
