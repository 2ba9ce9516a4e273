"""The title of a triangle on a sheet."""

import re
from dataclasses import dataclass

from glnxl.triangle.cells import Cell, Grid, label_text
from glnxl.triangle.reading.labels.axis import DEVELOPMENT_WORDS, ORIGIN_WORDS
from glnxl.triangle.reading.labels.label_lines import caption_matches
from glnxl.triangle.search.headers import is_caption
from glnxl.triangle.search.region import CellRange, Region

_TITLE_ROWS = 4  # how far above its triangle a title may stand
_LABEL_REACH = 4  # columns, between a number and the words that name it
_SUM = re.compile(r"total|\bsum|gesamt|reserve|ibnr")
_DERIVED = re.compile(r"factor|link ratio|age.to.age|\b[lc]dfs?\b|residual|faktor|facteur|fattor")
_AXIS_WORD = re.compile(
    r"(?:year|month|quarter|period|ann[ée]e|año|exercice|loss|treaty)s?|\w*jahre?|"
    rf"(?:{DEVELOPMENT_WORDS.pattern}|{ORIGIN_WORDS.pattern})\w*"
)


@dataclass(frozen=True)
class TitledBlock:
    """A triangle's place on its sheet. `above` is the part of its title that lies outside it."""

    region: Region
    title: str = ""
    above: str = ""

    @property
    def cells(self) -> Grid:
        """With the title on top, since it may say what the amounts are."""
        rows = self.region.rows
        return [[self.above, *[None] * (len(rows[0]) - 1)], *rows] if self.above else rows

    def is_derived(self) -> bool:
        """Whether it holds link ratios, factors or residuals, and not claims."""
        amounts = [
            cell
            for row in self.region.rows[1:200]
            for cell in row[1:]
            if isinstance(cell, float) and cell
        ]
        fractions = sum(abs(each) < 10 and each % 1 > 0 for each in amounts)
        if fractions > 2 and 2 * sum(0.9 < each < 2 for each in amounts) > len(amounts):
            return True
        return 2 * fractions > len(amounts) and bool(_DERIVED.search(self.title.lower()))


def titled(block: Region, sheet: Region, others: list[Region]) -> TitledBlock:
    """A block with the captions in its first rows, or failing those the nearest ones above it."""
    inside = []
    for row in block.rows[:_TITLE_ROWS]:
        if any(row) and not is_caption(row):
            inside += (
                [] if sum(isinstance(cell, float) for cell in row) < 2 else title_words(row[:1])
            )
            break
        inside += title_words(row)
    rows = _rows_above(block.box, sheet, others)
    above = _captions(rows, is_titled=bool(inside))
    if not (above or inside):
        above = _captions(list(map(_without_jottings, rows)), is_titled=False)
    return TitledBlock(block, ", ".join([*above, *inside]), ", ".join(above))


def _rows_above(box: CellRange, sheet: Region, others: list[Region]) -> list[list[Cell]]:
    """The few rows over a block, nearest first, as far as any other triangle."""
    rows = []
    for at in range(box.top - 1, max(box.top - _TITLE_ROWS, sheet.top) - 1, -1):
        if any(each.box.holds(at, box.left) for each in others):
            break
        rows.append(sheet.rows[at - sheet.top][box.left - sheet.left : box.right - sheet.left + 1])
    return rows


def _captions(rows: list[list[Cell]], *, is_titled: bool) -> list[str]:
    above: list[str] = []
    for row in rows:
        if (any(row) and not is_caption(row)) or (not any(row) and (above or is_titled)):
            break
        above[:0] = title_words(row)
    return above


def _without_jottings(row: list[Cell]) -> list[Cell]:
    """A row less a few stray numbers, unless its words could be their label."""
    numbers = [at for at, cell in enumerate(row) if isinstance(cell, float)]
    texts = [at for at, cell in enumerate(row) if isinstance(cell, str) and cell.strip()]
    are_labelled = any(
        caption_matches(_SUM, row[text]) or 0 < number - text <= _LABEL_REACH
        for text in texts
        for number in numbers
    )
    if are_labelled or 3 * len(numbers) > len(row):
        return row
    return [cell if at in texts else None for at, cell in enumerate(row)]


def title_words(row: list[Cell]) -> list[str]:
    """The texts of a row, but for those that only name an axis, as 'Accident year' does."""
    texts = [" ".join(label_text(cell).split()) for cell in row if isinstance(cell, str)]
    return [text for text in texts if re.search(r"[^\W\d]{2}", text) and not _names_axis(text)]


def _names_axis(text: str) -> bool:
    words = re.findall(r"[^\W\d_]+", text.lower())
    words = [word for word in words if word not in ("end", "of", "in", "de", "d", "du")] or words
    return all(map(_AXIS_WORD.fullmatch, words))
