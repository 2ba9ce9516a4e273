"""The columns of a long table that hold one value for each origin, such as Premium and Method."""

from collections import Counter
from collections.abc import Mapping, Sequence

from glnxl.triangle.cells import Cell, Grid, is_blank, label_text, quoted
from glnxl.triangle.reading.labels.by_origin_headings import WORD_HEADINGS, by_origin_heading
from glnxl.triangle.reading.long_table.amounts import premium_column
from glnxl.triangle.reading.table.column import Column, plain_text

Columns = Mapping[str, Mapping[Cell, Cell]]  # by heading, and then by origin

_AMOUNTS = ("Ultimate", "Exposure")


def origin_columns(columns: Sequence[Column]) -> dict[Column, str]:
    """Those of these columns that `by_origin` could hold, each with its heading there."""
    found = {premium: "Premium"} if (premium := premium_column(columns)) else {}
    headings = {each: by_origin_heading(each.heading) for each in columns}
    return found | {each: name for each, name in headings.items() if name and name != "Premium"}


def one_for_each_origin(
    rows: Grid, origins: Sequence[Cell], columns: Mapping[Column, str]
) -> tuple[Columns, dict[str, str]]:
    """Each column's value for each origin, from any of its rows; and why a column has none.

    `origins` has the origin of each row. A column of words is kept even so, since its words
    show whether it is meant as a selection.
    """
    found: dict[str, dict[Cell, Cell]] = {}
    conflicts: dict[str, str] = {}
    for column, heading in columns.items():
        values: dict[Cell, Cell] = dict.fromkeys(origins)
        for origin, cell in dict.fromkeys(zip(origins, column.in_rows(rows), strict=True)):
            if is_blank(cell):
                continue
            if values[origin] is None:
                values[origin] = cell
            elif plain_text(cell) != plain_text(values[origin]):
                conflicts.setdefault(
                    heading,
                    f"The column {column.name} has both {quoted(values[origin])} and "
                    f"{quoted(cell)} for {label_text(origin)}.",
                )
        if any(cell is not None for cell in values.values()):
            if heading in found:
                conflicts[heading] = f"{column.name} is a second column of {heading.lower()}."
            found[heading] = values
    kept = {name: found[name] for name in found if name in WORD_HEADINGS or name not in conflicts}
    return kept, conflicts


def unfit_for_sums(
    rows: Grid, cells: Sequence[int], columns: Mapping[Column, str]
) -> dict[str, str]:
    """Why a column gives no value for rows that are added up. `cells` has each row's cell.

    A choice holds for a sum only if all its parts make it. An amount may be a part's or the sum's.
    """
    parts, conflicts = Counter(cells), {}
    if len(parts) == len(cells):
        return {}
    for column, heading in columns.items():
        pairs = zip(cells, column.in_rows(rows), strict=True)
        filled = Counter(cell for cell, value in pairs if not is_blank(value))
        summed = [(count, parts[cell]) for cell, count in filled.items() if parts[cell] > 1]
        if heading in _AMOUNTS and summed:
            conflicts[heading] = (
                f"The column {column.name} stands on rows that are added up, so it could be that "
                "of a part or of their sum."
            )
        elif heading != "Premium" and any(count < of for count, of in summed):
            conflicts[heading] = (
                f"The column {column.name} is filled in on only some of the rows that are added up."
            )
    return conflicts


def as_table(columns: Columns, origins: Sequence[Cell] = ()) -> Grid | None:
    """The columns as the argument `by_origin`: for these origins, or else for all of theirs."""
    labels = origins or dict.fromkeys(origin for each in columns.values() for origin in each)
    rows = ([origin, *(each.get(origin) for each in columns.values())] for origin in labels)
    return [["Origin", *columns], *rows] if columns else None
