"""Matching a second input's rows to the triangle's origins."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from glnxl.analysis.arguments import passed_on, squeezed
from glnxl.errors import InputError
from glnxl.triangle import Cell, Triangle, is_blank, label_text, quoted

_NAMED = 5  # origins in one message


def find_origins(triangle: Triangle, labels: Sequence[Cell]) -> list[int | None]:
    """The origin that each label means, if any."""
    alike = {squeezed(origin): place for place, origin in enumerate(triangle.origins)}
    texts = list(map(squeezed, labels))
    if not alike.keys() >= set(texts):
        alike = _by_first_day(triangle) | alike
    return [
        alike[text] if text in alike else triangle.find_origin(label)
        for text, label in zip(texts, labels, strict=True)
    ]


def _by_first_day(triangle: Triangle) -> dict[str, int]:
    """A financial year that was given by its first day is known by a name such as 2016/17."""
    if not triangle.dates or triangle.dates.year_style or triangle.lag:
        return {}
    months = triangle.dates.first_month + triangle.starts * 12 // triangle.periods_per_year
    days = (f"{month // 12}-{month % 12 + 1:02}-01" for month in months.astype(int).tolist())
    return {day: place for place, day in enumerate(days)}


def rows_at(
    values: NDArray[Any], places: Sequence[int | None], blank: object, width: int | None = None
) -> NDArray[Any]:
    """The rows at these places, `blank` for None. A table's are cut or filled to `width`."""
    if width is not None:
        values = np.hstack([values, np.full((len(values), width), blank)])[:, :width]
    values = np.concatenate([values, np.full((1, *values.shape[1:]), blank)])
    return values[[-1 if place is None else place for place in places]]


def match_origins(
    triangle: Triangle, labels: Sequence[Cell], name: str, *, is_cut: bool = False
) -> list[int]:
    """For each origin, the place of its label. One that is missing, doubled or unknown is refused.

    If the triangle `is_cut` at a date, labels of origins after its last one are passed over.
    """
    if tuple(labels) == triangle.origins:
        return list(range(len(labels)))
    first, last = label_text(triangle.origins[0]), label_text(triangle.origins[-1])
    places: dict[int, int] = {}
    for place, (label, origin) in enumerate(
        zip(labels, find_origins(triangle, labels), strict=True)
    ):
        passed_on(label, f"An origin of {name}")
        if is_blank(label):
            raise InputError(f"{name} has a row with no origin. Label it, or leave it out.")
        if origin in places:
            raise InputError(f"{name} has the origin {label_text(label)} twice. Keep one row.")
        if origin is not None:
            places[origin] = place
        elif not ((is_later := _year_first(label) > _year_first(last)) and is_cut):
            unpaid = " If it has paid nothing yet, enter 0 in its first cell." if is_later else ""
            raise InputError(
                f"{name} has the origin {quoted(label)}, which is not in the triangle. Its "
                f"origins run from {first} to {last}: use the same labels in both.{unpaid}"
            )
    if missing := [label_text(o) for i, o in enumerate(triangle.origins) if i not in places]:
        more = f" and {len(missing) - _NAMED} more" if len(missing) > _NAMED else ""
        raise InputError(
            f"{name} has no row for {', '.join(missing[:_NAMED])}{more}. Give one for each origin."
        )
    return [places[origin] for origin in range(len(triangle.origins))]


def in_range_order(triangle: Triangle, count: int, name: str) -> list[int]:
    """For each origin, its place among values that follow the order of the triangle's range."""
    if count != len(triangle.origins):
        raise InputError(
            f"{name} has {count} numbers, and the triangle has {len(triangle.origins)} origins. "
            "Give one for each."
        )
    if (order := triangle.source.order) is None:
        raise InputError(
            f"{name} has no origin labels, and the rows of the triangle's range are in no order of "
            "origins to match it by. Give by_origin a table with the origins in its first column, "
            "and a heading such as Premium or Exposure over the second."
        )
    places: list[int] = np.argsort(order).tolist()
    return places


def _year_first(label: object) -> list[int]:
    """The numbers in a label, by which "Q1 2024" comes after "Q4 2023"."""
    numbers = "".join(c if c.isdecimal() else " " for c in label_text(label)).split()
    return [int(number) for number in sorted(numbers, key=lambda number: len(number) < 4)]
