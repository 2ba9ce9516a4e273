"""The argument `by_origin`: premium and the actuary's choices, matched to the origins by label."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import Any

import numpy as np

from glnxl.analysis.arguments import amounts, passed_on, squeezed
from glnxl.analysis.origin_labels import in_range_order, match_origins, rows_at
from glnxl.arrays import Floats
from glnxl.errors import InputError
from glnxl.triangle import Cell, Grid, Reading, Triangle, is_blank, label_text, quoted
from glnxl.triangle.reading.labels.by_origin_headings import (
    HEADINGS,
    WORD_HEADINGS,
    by_origin_heading,
    is_like_a_choice,
)
from glnxl.triangle.reading.labels.headings import premium_among
from glnxl.triangle.reading.long_table.periods import is_headed_as_later
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.columns import filled, heading_row
from glnxl.triangle.reading.table.words import CLASS, PERIOD

_TOTAL = re.compile(r"(grand)?totals?|sum|all(years|origins)?")
_MISSPELT = 0.8  # difflib's likeness: one wrong letter in five

Columns = dict[str, list[Cell]]


@dataclass(frozen=True, eq=False)
class ByOrigin:
    """A value for each origin, oldest first: NaN or None for a blank, and None for no column."""

    premium: Floats | None = None
    loss_ratio: Floats | None = None
    exposure: Floats | None = None
    method: tuple[str | None, ...] | None = None  # in lower case, without spaces
    basis: tuple[str | None, ...] | None = None
    ultimate: Floats | None = None
    unused: tuple[str, ...] = ()  # the headings of other columns of numbers or choices

    def columns(self) -> dict[str, Any]:
        """The columns that were given, by the name of their field."""
        named = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: each for name, each in named.items() if name != "unused" and each is not None}

    def of_origins(self, origins: Sequence[int | None]) -> "ByOrigin":
        """The rows of these origins, and a blank row for each None."""
        chosen: dict[str, Any] = {
            name: tuple(rows_at(np.array(column, dtype=object), origins, None))
            if isinstance(column, tuple)
            else rows_at(column, origins, np.nan)
            for name, column in self.columns().items()
        }
        return replace(self, **chosen)


def listed_origins(grid: Grid, triangle: Triangle) -> tuple[list[Cell], bool]:
    """The origins that a table names, and whether it chooses a method or an ultimate for any."""
    labels, header, _ = _labelled_rows(grid, triangle)
    return labels or [], any(by_origin_heading(each) in ("Method", "Ultimate") for each in header)


def read_by_origin(grid: Grid, triangle: Triangle, reading: Reading) -> ByOrigin:
    """A table with a column of origin labels, or one bare column of premium."""
    labels, header, body = _labelled_rows(grid, triangle)
    if labels is None:
        places = in_range_order(triangle, len(body), "by_origin")
    else:
        # A later origin is no mistake where the options have cut it off the triangle.
        is_cut = bool(reading.valuation) or reading.partial == "omit"
        places = match_origins(triangle, labels, "by_origin", is_cut=is_cut)
    columns, unused = _named_columns(header, [body[place] for place in places])
    values: dict[str, Any] = {
        heading.lower().replace(" ", "_"): _values(heading, cells, triangle, reading)
        for heading, cells in columns.items()
        if not all(map(is_blank, cells))
    }
    return ByOrigin(**values, unused=unused)


def _labelled_rows(
    grid: Grid, triangle: Triangle
) -> tuple[list[Cell] | None, list[Cell], list[list[Cell]]]:
    """The origins' labels if there are any, and the other columns' headings and rows."""
    rows = _trimmed(grid)
    if _runs_across(rows, triangle):
        rows = [list(column) for column in zip(*rows, strict=True)]
    header, body = _header_and_body(rows)
    if (at := _origin_column(header)) is None:
        return None, header, body
    body = [row for row in body if not _is_total(row[at])]
    rest = [[*row[:at], *row[at + 1 :]] for row in (header, *body)]
    return [row[at] for row in body], rest[0], rest[1:]


def _origin_column(header: list[Cell]) -> int | None:
    """The first, unless that is a class or a figure and another is headed as the origins."""
    at = _headed_as_origin(tuple(each if isinstance(each, str) else "" for each in header))
    return 0 if at is None and len(header) > 1 and not by_origin_heading(header[0]) else at


@lru_cache(maxsize=64)
def _headed_as_origin(headings: tuple[str, ...]) -> int | None:
    columns = [
        Column(at, text, []) for at, text in enumerate(headings) if not by_origin_heading(text)
    ]
    found = [
        each.at
        for each in columns
        if (each.says(PERIOD) and not is_headed_as_later(each)) or each.words in ("origin", "ay")
    ]
    is_first_a_class = bool(columns) and (columns[0].at > 0 or columns[0].says(CLASS))
    return found[0] if found and is_first_a_class and len(headings) > 1 else None


def _is_total(label: Cell) -> bool:
    return isinstance(label, str) and bool(_TOTAL.fullmatch(squeezed(label)))


def _trimmed(grid: Grid) -> list[list[Cell]]:
    """Without its empty rows and columns. In a bare column a blank keeps its place."""
    width = max(map(len, grid))
    rows = [[*row, *[None] * (width - len(row))] for row in grid]
    used = [j for j in range(width) if not all(is_blank(row[j]) for row in rows)]
    filled = [i for i, row in enumerate(rows) if not all(map(is_blank, row))]
    if len(filled) == 1:
        used = list(range(used[0], used[-1] + 1))
    elif len(used) == 1:
        filled = list(range(filled[0], filled[-1] + 1))
    return [[rows[i][j] for j in used] for i in filled]


def _runs_across(rows: list[list[Cell]], triangle: Triangle) -> bool:
    if len(rows) > len(HEADINGS) + 1 or len(rows[0]) < 3:
        return False
    if any(by_origin_heading(row[0]) for row in rows[1:]) or len(rows) == 1:
        return True
    return len(rows) == 2 and triangle.find_origin(rows[0][-1]) is not None


def _header_and_body(rows: list[list[Cell]]) -> tuple[list[Cell], list[list[Cell]]]:
    """Titles may stand above the header. With no header, the one column of numbers is premium."""
    width = len(rows[0])
    # A title has nothing beside it, whereas a heading may have an empty corner to its left.
    beside = [row if width == 1 or filled(row[1:]) else [] for row in rows[:-1]]
    if (at := heading_row(beside, fewest=1, is_heading=by_origin_heading)) is not None:
        return rows[at], rows[at + 1 :]
    for cell in rows[0]:
        _refuse_misspelling(cell)
    last = rows[0][-1]
    if width > 2 or (isinstance(last, str) and not re.search(r"\d", last)):
        raise InputError(
            f"by_origin has no column that is headed {', '.join(HEADINGS[:-1])} or Ultimate. "
            "Put the origins in its first column, and one of these headings over each other."
        )
    header: list[Cell] = ["Origin", "Premium"]
    return header[-width:], rows


def _refuse_misspelling(cell: Cell) -> None:
    known = {squeezed(heading): heading for heading in HEADINGS}
    if near := difflib.get_close_matches(squeezed(cell), known, 1, _MISSPELT):
        raise InputError(
            f"by_origin has the heading {quoted(cell)}. Did you mean {known[near[0]]}?"
        )


def _named_columns(
    header: Sequence[Cell], body: list[list[Cell]]
) -> tuple[Columns, tuple[str, ...]]:
    columns: Columns = {}
    unused = []
    premiums = {
        at: str(each) for at, each in enumerate(header) if by_origin_heading(each) == "Premium"
    }
    earned = premium_among(premiums) if len(premiums) > 1 else None
    for at, (title, *cells) in enumerate(zip(header, *body, strict=True)):
        is_other_premium = at in premiums and earned not in (None, at)
        if is_other_premium or (heading := by_origin_heading(title)) is None:
            _refuse_misspelling(None if is_other_premium else title)
            is_choice = is_like_a_choice(title) and not all(map(is_blank, cells))
            if is_choice or any(isinstance(cell, int | float) for cell in cells):
                unused.append("one with no heading" if is_blank(title) else quoted(title))
        elif heading in columns:
            raise InputError(
                f"by_origin has two columns of {heading.lower()}, the second headed "
                f"{quoted(title)}. Keep one."
            )
        else:
            columns[heading] = cells
    return columns, tuple(unused)


def _values(heading: str, cells: list[Cell], triangle: Triangle, reading: Reading) -> object:
    kinds = set(map(type, cells)) - {type(None)}
    if heading in WORD_HEADINGS and kinds == {str}:  # the usual columns, kept quick
        words = {cell: None if is_blank(cell) else squeezed(cell) for cell in set(cells)}
        return tuple(map(words.get, cells))
    if (
        heading not in WORD_HEADINGS
        and kinds == {float}
        and not np.isinf(found := np.array(cells, float)).any()
    ):
        return found
    names = [f"The {heading.lower()} of {label_text(origin)}" for origin in triangle.origins]
    if heading not in WORD_HEADINGS:
        return np.array(amounts(cells, names, reading.decimal, are_rates=heading == "Loss ratio"))
    for cell, name in zip(cells, names, strict=True):
        passed_on(cell, name)
    return tuple(None if is_blank(cell) else squeezed(cell) for cell in cells)
