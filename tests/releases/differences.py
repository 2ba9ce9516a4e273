"""How two answers to one call differ, leaving messages and remarks aside."""

import math
from collections import defaultdict
from typing import NamedTuple

REFUSED = "Answered then, refused now"
FIGURES = "Other figures"
SHAPE = "Another table shape"
CRASH = "Crashes now"
OLD_CRASH = "Crashed then, and still does"
ANSWERED = "Refused then, answered now"
BREAKS = (REFUSED, FIGURES, SHAPE, CRASH)

PROSE_COLUMNS = ("Finding", "Remarks", "Status")
RELATIVE_TOLERANCE = 1e-7  # A sum in another order, or a fit's last iteration, stays within this.
ABSOLUTE_TOLERANCE = 1e-9  # This covers a figure that is zero but for rounding.
ROOT_TOLERANCE = 1e-5  # This covers a standard error whose variance is zero but for rounding.


class Difference(NamedTuple):
    """A kind, the first place where it shows, and the headings of all such places."""

    kind: str
    detail: str
    columns: frozenset = frozenset()


def difference(function, then, now):
    """The gravest difference between two answers of the worker, or None."""
    if now["crash"] and not then["crash"]:
        return Difference(CRASH, now["crash"])
    found = _table_difference(function, then, now)
    if now["crash"] and not (found and found.kind in BREAKS):
        return Difference(OLD_CRASH, now["crash"])
    return found


def _table_difference(function, then, now):
    (old, _), (new, reason) = _comparable(function, then), _comparable(function, now)
    if old is None:
        return None if new is None else Difference(ANSWERED, "")
    if new is None:
        return Difference(REFUSED, reason)
    if list(map(len, old)) != list(map(len, new)):
        return Difference(SHAPE, f"{_size(old)} became {_size(new)}.")
    details, columns = {}, defaultdict(set)
    for row, (old_row, new_row) in enumerate(zip(old, new, strict=True)):
        for column, (was, cell) in enumerate(zip(old_row, new_row, strict=True)):
            if kind := _cell_difference(was, cell, is_heading=row == 0 and len(old) > 1):
                shown = f"an error. {reason}" if cell is None else repr(cell)
                place = f"Row {row + 1}, column {column + 1}"
                details.setdefault(kind, f"{place}: {was!r} became {shown}")
                columns[kind].update(old[0][column : column + 1])
    for kind in (SHAPE, REFUSED, FIGURES, ANSWERED):
        if kind in details:
            return Difference(kind, details[kind], frozenset(columns[kind]))
    return None


def _cell_difference(was, cell, *, is_heading):
    if was == cell:
        return None
    if was is None:
        return ANSWERED
    if cell is None:
        return REFUSED
    if isinstance(was, float) and isinstance(cell, float):
        is_close = math.isclose(was, cell, rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE)
        is_close |= abs(was) < ROOT_TOLERANCE and abs(cell) < ROOT_TOLERANCE
        return None if is_close else FIGURES
    return SHAPE if is_heading else FIGURES


def _comparable(function, answer):
    """The table with its prose blanked, or None for a refusal; and the reason for any error."""
    table, reason = answer["table"], answer["message"]
    if not table:
        return None, reason
    if function == "GLN_VERSION":
        return [[""]], reason
    if function in ("GLN_CHECK", "Fit.check"):
        errors = [row[-1] for row in table if row[-2] == "Error"]
        return (None, errors[0]) if errors else (table[:1], reason)
    header, *rows = table
    if "Status" in header:
        rows = [_with_failures(header, row) for row in rows]
    prose = {at for at, title in enumerate(header) if title in PROSE_COLUMNS}
    rows = [["" if at in prose else cell for at, cell in enumerate(row)] for row in rows]
    return [header, *rows], reason


def _with_failures(header, row):
    """A portfolio's failed class, or a total that lacks one, counts as refused."""
    if dict(zip(header, row, strict=False)).get("Status") not in ("Error", "Incomplete"):
        return row
    labels = header.index("Latest")
    return row[:labels] + [None] * (len(row) - labels)


def _size(table):
    return f"{len(table)} by {max(map(len, table))}"
