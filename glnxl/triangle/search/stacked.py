"""Triangles in a stack, under one row of development labels, with their keys on the left."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

from glnxl.errors import GlnError
from glnxl.triangle.cells import Cell, Grid, is_blank, label_text
from glnxl.triangle.reading.labels.by_origin_headings import by_origin_heading
from glnxl.triangle.reading.labels.label_lines import ASIDE, caption_matches, find_labels
from glnxl.triangle.reading.table.column import Column, column_headed
from glnxl.triangle.search.business import Class

OPTIONS_HEADING = "options"


def stacked_classes(rows: Grid, keys: Sequence[str]) -> Iterator[Class]:
    """The triangles of a stack; none if the cells are something else."""
    if not (found := _header_after_keys(rows)):
        return
    at, first = found
    header = rows[at]
    body = [list(row) for row in rows[at + 1 :] if any(isinstance(c, float) for c in row[first:])]
    table = [
        Column(at, "" if cell is None else label_text(cell), [row[at] for row in body])
        for at, cell in enumerate(header)
    ]
    options = [each for each in table if each.is_headed(OPTIONS_HEADING)][:1]
    columns = [column_headed(table, key, "--key") for key in keys] or _less_selections(
        [each for each in table[: first - 1] if each not in options and _holds_names(each.cells)],
        table[first - 1],
    )
    for above, row in pairwise(body):  # a pivot table names a class once
        for column in columns:
            row[column.at] = above[column.at] if row[column.at] is None else row[column.at]
    groups: dict[tuple[str, ...], list[list[Cell]]] = {}
    for row in body:
        names = ("" if is_blank(row[c.at]) else label_text(row[c.at]).strip() for c in columns)
        groups.setdefault(tuple(names), []).append(row)
    kept = [each.at for each in table if each not in (*columns, *options)]
    for key, members in groups.items() if len(groups) > 1 or keys else ():
        if len(members) > 1 or not any(caption_matches(ASIDE, name) for name in key):
            cells: Grid = [[line[at] for at in kept] for line in (header, *members)]
            yield Class(named(columns, key), cells, options=own_options(members, options))


def named(columns: Sequence[Column], key: tuple[str, ...]) -> dict[str, str]:
    """A class's keys, by their headings."""
    return {c.heading or f"Column {c.at + 1}": name for c, name in zip(columns, key, strict=True)}


def own_options(rows: Grid, columns: Sequence[Column]) -> str:
    """A class's own options, from any of its rows."""
    cells = (row[column.at] for column in columns for row in rows)
    return "; ".join(dict.fromkeys(label_text(cell) for cell in cells if not is_blank(cell)))


def _header_after_keys(rows: Grid) -> tuple[int, int] | None:
    """The row and column where development labels begin, after two or more headings."""
    for at, header in enumerate(rows[:10]):
        with suppress(GlnError):
            labels = find_labels(header) if sum(isinstance(c, str) for c in header) > 1 else None
            if labels and labels.at[0] > 1 and len(labels.at) > 2:
                return at, labels.at[0]
    return None


def _less_selections(keys: list[Column], origins: Column) -> list[Column]:
    """A Method or a Basis is no key if the other keys leave no origin in a class twice."""
    others = [each for each in keys if not by_origin_heading(each.heading)]
    rows = list(zip(origins.cells, *(_filled_down(each.cells) for each in others), strict=True))
    return others if len(set(rows)) == len(rows) else keys


def _filled_down(cells: list[Cell]) -> list[Cell]:
    filled: list[Cell] = []
    for cell in cells:
        filled.append(filled[-1] if cell is None and filled else cell)
    return filled


def _holds_names(cells: list[Cell]) -> bool:
    names = {cell for cell in cells if cell is not None}
    return all(isinstance(name, str) for name in names) and 0 < 2 * len(names) <= len(cells)
