"""A run-off triangle in the one form that every model takes."""

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

import numpy as np

from glnxl.arrays import Floats, Ints, Mask
from glnxl.triangle.cells import Label, label_text
from glnxl.triangle.lookup import find_label
from glnxl.triangle.periods import Calendar
from glnxl.triangle.source import Source


@dataclass(frozen=True, eq=False)
class Triangle:
    """Origins down, oldest first; development periods across. NaN is unknown, never zero.

    Calendar periods are as long as development periods and count from 0, the first period of
    the first origin. A cell after `valuation` is future; an unknown cell up to it is missing.
    """

    increments: Floats
    cumulative: Floats
    origins: tuple[Label, ...]
    developments: tuple[Label, ...]
    starts: Ints  # the calendar period in which each origin begins
    valuation: int
    periods_per_year: int = 1
    form: Literal["incremental", "cumulative"] = "incremental"
    source: Source = field(default_factory=Source)
    excluded: Mask | None = None  # known cells that the user gives no weight
    dates: Calendar | None = None  # None where the origins have no dates
    periods_per_origin: int = 1  # development periods to an origin period
    elapsed: float = 1.0  # the share of the latest calendar period that its amounts cover
    earned: float = 1.0  # the share of the newest origin period that has passed
    premium: Floats | None = None  # of each origin, if the range has it; NaN where blank
    restated: Mask | None = None  # the origins whose recoveries a model has set aside
    # The share of the newest origin's only cell that was not seen, and the amount that stands in
    # for it, where that amount comes from other evidence than the cell's own.
    stand_in: tuple[float, float] = (0.0, 0.0)

    @classmethod
    def from_increments(cls, increments: Floats, step: int = 1) -> "Triangle":
        """An unlabelled triangle with yearly origins, `step` development periods to the year."""
        origins, developments = increments.shape
        starts = step * np.arange(origins)
        rows, columns = np.nonzero(~np.isnan(increments))
        valuation = int((starts[rows] + columns).max())
        return cls(
            increments,
            increments.cumsum(axis=1),
            tuple(float(i + 1) for i in range(origins)),
            tuple(float(j + 1) for j in range(developments)),
            starts,
            valuation,
            step,
            source=Source(order=np.arange(origins)),
            periods_per_origin=step,
            earned=min((valuation + 1 - int(starts[-1])) / step, 1.0),
        )

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.origins), len(self.developments)

    @cached_property
    def _periods(self) -> "_Periods":
        return _periods_of(tuple(self.starts.tolist()), len(self.developments), self.valuation)

    @property
    def calendar(self) -> Ints:
        """The calendar period of every cell."""
        return self._periods.calendar

    @property
    def future(self) -> Mask:
        return self._periods.future

    @property
    def future_cells(self) -> tuple[Ints, Ints]:
        """Origin and development of each future cell, row by row: the order of every forecast."""
        return self._periods.future_cells

    @cached_property
    def used(self) -> Mask:
        """The cells a model fits: known increments that are not excluded."""
        known: Mask = ~np.isnan(self.increments)
        return known if self.excluded is None else known & ~self.excluded

    @cached_property
    def latest(self) -> Floats:
        """What each origin is known to have paid."""
        if self.form == "incremental":
            paid: Floats = np.nansum(self.increments, axis=1)
            return paid
        known = ~np.isnan(self.cumulative)
        last = known.shape[1] - 1 - known[:, ::-1].argmax(axis=1)
        return np.where(known.any(axis=1), self.cumulative[np.arange(len(last)), last], 0.0)

    @property
    def lag(self) -> float:
        """The share of a period by which the first column is short: a quarter at 9, 21, 33."""
        age = self.valuation + self.elapsed - int(self.starts[-1])
        return age - self.earned * self.periods_per_origin if self.earned < 1 else 0.0

    def without(self, cells: Mask) -> "Triangle":
        """The same triangle, with these cells given no weight as well."""
        return replace(self, excluded=cells if self.excluded is None else cells | self.excluded)

    def earlier(self, diagonals: int) -> "Triangle":
        """The triangle as it stood so many calendar periods ago."""
        valuation = self.valuation - diagonals
        origins = int((self.starts <= valuation).sum())
        developments = max(0, min(len(self.developments), valuation + 1))
        kept = np.s_[:origins, :developments]
        unseen = self.calendar[kept] > valuation
        # Ages such as 9, 21, 33 leave the newest origin unfinished at every valuation.
        newest_age = valuation + 1 - int(self.starts[origins - 1]) - self.lag
        order = self.source.order
        return replace(
            self,
            increments=np.where(unseen, np.nan, self.increments[kept]),
            cumulative=np.where(unseen, np.nan, self.cumulative[kept]),
            origins=self.origins[:origins],
            developments=self.developments[:developments],
            starts=self.starts[:origins],
            valuation=valuation,
            excluded=None if self.excluded is None else self.excluded[kept],
            source=replace(self.source, order=None if order is None else order[order < origins]),
            elapsed=1.0 if diagonals else self.elapsed,
            earned=min(max(newest_age / self.periods_per_origin, 0.0), 1.0),
            premium=None if self.premium is None else self.premium[:origins],
            restated=None if self.restated is None else self.restated[:origins],
            stand_in=(0.0, 0.0) if diagonals else self.stand_in,
        )

    def cell_name(self, origin: int, development: int) -> str:
        return (
            f"{label_text(self.origins[origin])}, "
            f"development {label_text(self.developments[development])}"
        )

    def calendar_label(self, period: int) -> Label:
        """A calendar period, past or future, by name: 2025, "2025 Q1", or its number from 1."""
        if self.dates is None:
            return float(period + 1)
        return self.dates.name(period, 12 // self.periods_per_year)

    def find_origin(self, label: object) -> int | None:
        """The origin that a user means by this cell or text, if there is one."""
        return find_label(self.origins, label)

    def find_development(self, label: object) -> int | None:
        """The development period that a user means by this cell or text, if there is one."""
        return find_label(self.developments, label)


class _Periods(NamedTuple):
    calendar: Ints
    future: Mask
    future_cells: tuple[Ints, Ints]


@lru_cache(maxsize=4)
def _periods_of(starts: tuple[int, ...], developments: int, valuation: int) -> _Periods:
    """Shared by all triangles of one shape, and so read-only."""
    calendar = np.array(starts, dtype=np.intp)[:, None] + np.arange(developments)
    future = calendar > valuation
    origin, development = np.array(np.nonzero(future))
    for array in (calendar, future, origin, development):
        array.flags.writeable = False
    return _Periods(calendar, future, (origin, development))
