"""The columns of a long table that hold periods, and which are its origins and development."""

from dataclasses import dataclass
from functools import lru_cache
from typing import get_args

import numpy as np

from glnxl.arrays import Ints
from glnxl.triangle.cells import Cell
from glnxl.triangle.limits import MAX_PERIODS
from glnxl.triangle.reading.labels.axis import DEVELOPMENT_WORDS, ORIGIN_WORDS, Axis, scales
from glnxl.triangle.reading.labels.spellings import Family, meanings
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import Body, combined
from glnxl.triangle.reading.table.column import Column

_MOSTLY = 0.7
_SOMEWHAT = 0.3  # of the labels follow the one before, where a heading or a date vouches for them
_MOST_LABELS = 13 * MAX_PERIODS  # yearly origins by month


@dataclass(frozen=True, eq=False)
class Scale:
    """A column of periods: its distinct labels, and which of them each row has, or -1."""

    column: Column
    axis: Axis
    codes: Ints


def is_headed_as_origin(column: Column) -> bool:
    """Whether a heading names the origins, as 'Accident year' and 'Incurred month' do."""
    is_said = column.says(ORIGIN_WORDS) or (column.names_a_period and column.says(words.ACCIDENT))
    return is_said and not is_headed_as_later(column)


def is_headed_as_later(column: Column) -> bool:
    """Whether a heading names an age, or a period of payment or valuation."""
    is_of_payment = column.names_a_period and column.says(words.PAYMENT, words.AS_AT)
    return column.says(DEVELOPMENT_WORDS, words.VALUATION) or is_of_payment


def is_headed_as_period(column: Column) -> bool:
    """Whether a heading names either side of a triangle."""
    return is_headed_as_origin(column) or is_headed_as_later(column)


def may_hold_periods(body: Body, column: Column) -> bool:
    """Whether a column's heading allows it, and its cells come again and again."""
    if column.says(words.CLAIMS) and not is_headed_as_period(column) and column.holds_numbers:
        return False
    is_labelled_as_period = column.names_a_period or column.says(DEVELOPMENT_WORDS, ORIGIN_WORDS)
    if column.says(words.CLASS) and not (is_labelled_as_period or column.days):
        return False  # classes may be numbered as evenly as ages are
    counts = np.bincount(_filled_down(body.arrays[column]))
    return 1 < int(np.count_nonzero(counts)) < min(len(body), _MOST_LABELS + 1)


def scale_of(body: Body, column: Column) -> Scale | None:
    """A column as periods, however irregular. None if most of its labels are no periods."""
    codes, cells = _filled_down(body.arrays[column]), body.coded(column).cells
    present = np.flatnonzero(np.bincount(codes)).tolist()
    axis, known = best_axis(tuple(cells[code] for code in present), column.words)
    if axis is None or len(known) < _MOSTLY * len(present):
        return None
    return Scale(column, axis, np.array([known.get(cell, -1) for cell in cells])[codes])


def is_regular(scale: Scale) -> bool:
    """Whether the labels step evenly enough to be a side of a triangle."""
    axis, is_named = scale.axis, is_headed_as_period(scale.column)
    if axis.regularity < (_SOMEWHAT if is_named or axis.dated else _MOSTLY):
        return False
    return bool(axis.dated or is_named or axis.months or axis.gap == 1)


def _filled_down(codes: Ints) -> Ints:
    """A pivot table names each origin once, and leaves the rows below it blank."""
    if 2 * np.count_nonzero(codes) >= len(codes):
        return codes
    filled: Ints = codes[np.maximum.accumulate(np.arange(len(codes)) * (codes > 0))]
    return filled


@lru_cache(maxsize=16)  # the classes of a portfolio share their labels
def best_axis(distinct: tuple[Cell, ...], heading: str) -> tuple[Axis | None, dict[Cell, int]]:
    """The most regular scale for these cells, and the place of each cell on it."""
    families: dict[Family, dict[Cell, float]] = {}
    said = ""
    for cell in distinct:
        for meaning in meanings(cell):
            families.setdefault(meaning.family, {}).setdefault(cell, meaning.value)
            said = said or meaning.words
    best: tuple[float, Axis | None, dict[Cell, int]] = 0.0, None, {}
    for family in (each for each in get_args(Family) if each in families):
        values = families[family]
        spelt = {value: cell for cell, value in values.items()}  # 2015 and "2015" are one label
        ordered = sorted(spelt)
        place = {value: index for index, value in enumerate(ordered)}
        for axis in scales(family, [spelt[each] for each in ordered], ordered, f"{heading} {said}"):
            if (score := len(values) * axis.regularity) > best[0]:
                best = score, axis, {cell: place[value] for cell, value in values.items()}
    return best[1], best[2]


def origin_and_development(found: list[Scale], *, is_headed: bool) -> tuple[Scale, Scale] | None:
    """The two sides of the triangle, by the headings, or else by which dates are the earlier."""
    later = [each for each in found if each.column.says(DEVELOPMENT_WORDS, words.VALUATION)]
    later = later or [each for each in found if is_headed_as_later(each.column)]
    rest = [each for each in found if each not in later]
    named = [each for each in rest if each.column.says(ORIGIN_WORDS)]
    named = named or [each for each in rest if is_headed_as_origin(each.column)]
    dated = sorted((each for each in rest if each.axis.dated), key=_mean)
    origins = named or dated or [each for each in rest if each.axis.role != "development"]
    if not origins:
        return None
    origin = max(origins, key=_likeness_to_origins) if named else origins[0]
    unnamed = [each for each in found if each is not origin and each not in named]
    others = later or [each for each in unnamed if each.column.names_a_period] or unnamed
    if not others:
        return None
    # A column of valuation dates shows a part period, which ages can hide.
    other = max(others, key=lambda each: (_count_cells(origin, each), each.axis.ends_short))
    if not is_headed and _count_cells(origin, other) < 0.9 * len(origin.codes):
        return None
    return origin, other


def _likeness_to_origins(scale: Scale) -> tuple[bool, int]:
    """Policy numbers are headed as origins are, and may count up as evenly, but have no dates."""
    return scale.axis.dated, len(scale.axis.points)


def _mean(scale: Scale) -> float:
    return float(np.array(scale.axis.points)[scale.codes].mean())


def _count_cells(origin: Scale, other: Scale) -> int:
    return int(combined(origin.codes + 1, other.codes + 1).max()) + 1
