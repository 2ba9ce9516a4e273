"""The steps that find a layout, in turn: all that can be said before the amounts are weighed."""

from dataclasses import dataclass, field, replace

import numpy as np

from glnxl.arrays import Floats, Ints, Mask
from glnxl.errors import InputError
from glnxl.triangle.cells import Label, label_text, quoted
from glnxl.triangle.limits import check_periods
from glnxl.triangle.periods import GRAIN_WORDS
from glnxl.triangle.reading.grid.cell_arrays import Sheet
from glnxl.triangle.reading.layout import cell_checks
from glnxl.triangle.reading.layout.arrange import Arranged, arrange
from glnxl.triangle.reading.layout.block import Block
from glnxl.triangle.reading.layout.grain import Timeline, find_timeline, step_by_labels
from glnxl.triangle.reading.layout.latest_diagonal import (
    Diagonal,
    StrayAmountError,
    find_diagonal,
    may_be_reversed,
)
from glnxl.triangle.reading.layout.margins import find_block
from glnxl.triangle.reading.layout.orientation import runs_across
from glnxl.triangle.reading.layout.part_period import (
    merge_short_ages,
    shown_by_labels,
    shown_by_title,
)
from glnxl.triangle.reading.layout.two_triangles import keep_one_triangle
from glnxl.triangle.reading.layout.valuation import Valuation
from glnxl.triangle.reading.long_table.block import table_block
from glnxl.triangle.reading.long_table.records import refuse_records
from glnxl.triangle.reading.long_table.table import find_long_table
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.reading.table.chosen_rows import refuse_row_options
from glnxl.triangle.source import NO_LATER_ORIGINS, Source
from glnxl.triangle.triangle import Triangle


@dataclass(frozen=True, eq=False)
class Layout:
    """Where a range keeps a triangle's amounts. Cells count row after row, and -1 is none."""

    frame: Triangle  # the labels and periods, with every amount unknown
    cells: Ints  # of the amounts to date, origins by development periods
    premium: Ints | None  # of each origin
    block: Block
    by_calendar: bool


def find_layout(sheet: Sheet, reading: Reading, role: Role) -> Layout:
    """Lay out any range of docs/input.md, or raise an InputError that says why not."""
    if long := find_long_table(sheet, reading):
        block = table_block(long, reading, role)
    else:
        refuse_records(sheet)
        if role == "paid":  # the incurred triangle shares the options of a paid listing
            refuse_row_options(reading)
        notes = keep_one_triangle(sheet, reading, role)
        block = find_block(sheet, reading)
        block.notes[:0] = notes
    across = runs_across(sheet, block, reading)
    block = merge_short_ages(sheet, block.turned() if across else block)
    return _Finder(sheet, block, arrange(sheet, block, reading), reading).layout(across)


@dataclass(eq=False)
class _Finder:
    sheet: Sheet
    block: Block
    arranged: Arranged
    reading: Reading
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def layout(self, across: bool) -> Layout:
        arranged, block, sheet = self.arranged, self.block, self.sheet
        found = self._diagonal()
        timeline = find_timeline(block, arranged, found.step, self.reading)
        calendar = arranged.calendar(found.step)
        valuation = self._valuation(found, timeline, calendar)
        values = self._past(
            calendar, valuation.period, is_latest=valuation.period == found.valuation
        )
        kept = rows, columns = self._extent(values, calendar > valuation.period)
        values, index = values[kept], arranged.index[kept]
        check_periods(*values.shape)
        origins = arranged.origins[rows] if arranged.origins else _numbered(len(values))
        developments = (arranged.developments or _numbered(columns.stop))[columns]
        described = self._describe(origins, developments, across, found, timeline)
        source = Source(
            newest_first=arranged.newest_first,
            transposed=across,
            told=(*described, *block.notes, *sheet.notes, *self.notes, *valuation.notes),
            assumed=(*sheet.warnings, *block.warnings, *valuation.warnings, *self.warnings),
            shape=(len(sheet.kinds), sheet.kinds.shape[1]),
            amounts=block.index,
            index=index,
            order=self._order(rows),
            decimal=sheet.decimal,
        )
        offset, dates = int(calendar[rows.start, columns.start]), timeline.dates
        newest_age = valuation.period + valuation.elapsed - int(calendar[rows.stop - 1, 0])
        unknown = np.broadcast_to(np.nan, values.shape)
        frame = Triangle(
            unknown,
            unknown,
            origins=origins,
            developments=developments,
            starts=calendar[rows, columns.start] - offset,
            valuation=valuation.period - offset,
            periods_per_year=12 // timeline.months,
            source=source,
            dates=dates
            and replace(dates, first_month=dates.first_month + offset * timeline.months),
            periods_per_origin=found.step,
            elapsed=valuation.elapsed,
            earned=min((newest_age + arranged.lead / timeline.months) / found.step, 1.0),
        )
        premium = None if block.left_premium is None else block.left_premium[arranged.rows[rows]]
        cells = np.where(np.isnan(values), -1, index)
        return Layout(frame, cells, premium, block, arranged.by_calendar)

    def _name(self, origin: int, development: int) -> str:
        origins, developments = self.arranged.origins, self.arranged.developments
        return (
            f"{label_text(origins[origin]) if origins else f'origin {origin + 1}'}, development "
            f"{label_text(developments[development]) if developments else development + 1}"
        )

    def _diagonal(self) -> Diagonal:
        arranged, reading, left = self.arranged, self.reading, self.block.left
        step = arranged.step or step_by_labels(self.block)
        is_dated = bool(reading.valuation and left and left.dated)
        try:
            found = self._fitted(arranged.step, reading)
            if step and found.step != step and 2 * found.on_it <= max(found.crossed, 2):
                found = self._fitted(step, reading)
        except (InputError, StrayAmountError) as error:
            is_stray = isinstance(error, StrayAmountError)
            if is_dated or (is_stray and reading.blanks == "future"):  # the option ends the past
                return self._fitted(step, replace(reading, future="observed"))
            raise self._stray(error) if isinstance(error, StrayAmountError) else error from None
        if found.beyond > 0 and reading.future != "observed":
            self._refuse_premiums()
        return found

    def _fitted(self, step: int, reading: Reading) -> Diagonal:
        index, places = self.arranged.index, self.arranged.places

        def fit(sheet: Sheet) -> Diagonal:
            return find_diagonal(sheet.at(index), places, step, reading)

        return self.sheet.ask(fit) if may_be_reversed(self.arranged.values) else fit(self.sheet)

    def _stray(self, stray: StrayAmountError) -> InputError:
        way_out = (
            "If it is a note or a projection, clear it or set future=ignored."
            if stray.others_fit
            else "Check that the origins' labels are right. If each origin stands at an age of "
            "its own, set blanks=future."
        )
        return InputError(
            f"The amounts do not make a triangle: the one for {self._name(*stray.cell)} "
            f"({self.sheet.place(self.arranged.index[stray.cell])}) lies below the latest diagonal "
            f"of the others. {way_out}"
        )

    def _refuse_premiums(self) -> None:
        """With no headings, a column of premiums passes for one more period."""
        index, by_calendar = self.arranged.index, self.arranged.by_calendar

        def first_column_towers(sheet: Sheet) -> bool:
            values = sheet.at(index)
            return bool((values[:, 0] > np.nansum(np.abs(values[:, 1:]), axis=1)).all())

        if not self.block.top and (by_calendar or self.sheet.ask(first_column_towers)):
            raise InputError(
                "The newest origin has more amounts than usual, and no headings say whether the "
                f"{'last' if by_calendar else 'first'} are premiums or the like. "
                "If so, take them out of the range. If they are claims, set future=observed."
            )

    def _valuation(self, found: Diagonal, timeline: Timeline, calendar: Ints) -> Valuation:
        reading, arranged = self.reading, self.arranged
        paid = np.abs(arranged.values) > 0
        valuation = Valuation(timeline, found.valuation)
        valuation.settle(
            shown_by_labels(self.sheet, self.block, arranged, found, timeline),
            shown_by_title(self.block.titles, found.valuation, timeline),
            int(calendar[paid].max()) if reading.future == "ignored" else found.valuation,
            reading,
        )
        if found.beyond > found.valuation - valuation.period and reading.future != "observed":
            self.warnings.append(
                "The newest origin is past its first period already. Any later origin is not in "
                f"the range, and has {NO_LATER_ORIGINS}"
            )
        if found.filler == "numbers" and not (reading.valuation or paid[-1].any()):
            self.warnings.append(
                f"The amounts are taken as at {label_text(timeline.name(found.valuation))}, though "
                "the last origin has paid nothing. If they stand at another date, set valuation."
            )
        return valuation

    def _past(self, calendar: Ints, valuation: int, *, is_latest: bool) -> Floats:
        """The amounts to date, with NaN for those that are unknown."""
        sheet, index, future = self.sheet, self.arranged.index, calendar > valuation
        values = np.where(future, np.nan, self.arranged.values)
        if is_latest:
            cell_checks.check_next_diagonal(sheet, index, calendar - valuation, self._name)
        early = cell_checks.before_records(sheet, index, values, calendar, future)
        if early[0, 0] and sheet.kinds_at(index)[0, 0]:
            self.warnings.append(
                f"The earliest diagonals hold only {quoted(sheet.cells[index[0, 0]])}, as the "
                "future does, so they are taken as unknown."
            )
        values[early] = np.nan
        if (gaps := np.isnan(values) & ~(future | early)).any():
            cell_checks.check_gaps(sheet, index, gaps, future, self._name)
        return values

    def _extent(self, values: Floats, future: Mask) -> tuple[slice, slice]:
        """The origins and development periods left once empty ones at the edges are dropped."""
        height, width = values.shape
        known = ~future if self.reading.blanks == "zero" else ~np.isnan(values)
        if np.isnan(values).all():
            raise InputError(
                "No amount is as early as the valuation date. Correct the option valuation."
                if self.reading.valuation
                else "No amount lies on or above the latest diagonal. Select the triangle."
            )
        rows, columns = (np.flatnonzero(known.any(axis=axis)).tolist() for axis in (1, 0))
        empty = [*range(rows[0]), *range(rows[-1] + 1, height)]
        if self.reading.valuation:  # later origins are left out by design
            empty = [row for row in empty if not future[row, 0]]
        if empty and self.arranged.origins:
            names = ", ".join(label_text(self.arranged.origins[row]) for row in empty[:6])
            self.warnings.append(f"Left out for want of any amount, with no reserve: {names}.")
        if columns[-1] + 1 < width and self.arranged.developments:
            last = label_text(self.arranged.developments[columns[-1]])
            remarks = self.notes if future[rows[0], columns[-1] + 1] else self.warnings
            remarks.append(f"No amount is known after development {last}: the forecast ends there.")
        return slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1)

    def _order(self, kept: slice) -> Ints | None:
        origins = {row: at for at, row in enumerate(self.arranged.rows[kept].tolist())}
        listed = self.block.order if self.block.is_long else sorted(origins)
        return None if listed is None else np.array([origins[at] for at in listed if at in origins])

    def _describe(
        self,
        origins: tuple[Label, ...],
        developments: tuple[Label, ...],
        across: bool,
        found: Diagonal,
        timeline: Timeline,
    ) -> list[str]:
        arranged = self.arranged
        way = "" if self.block.is_long else " across the columns" if across else " down the rows"
        order = ", newest first" if arranged.newest_first else ""
        numbered = "" if arranged.origins else ", numbered from the oldest for want of labels"
        worked_out = ", worked out from calendar periods" if arranged.by_calendar else ""
        spans = f" An origin period spans {found.step} of them." if found.step > 1 else ""
        assumed = " No label gives their length: if it is another, set grain."
        notes = [
            f"{len(origins)} origins{way}{order}: {_first_to_last(origins)}{numbered}.",
            f"{len(developments)} {GRAIN_WORDS[timeline.months]} development periods: "
            f"{_first_to_last(developments)}{worked_out}.{spans}"
            f"{assumed if timeline.is_assumed else ''}",
        ]
        if found.filler:
            notes.append(f"Below the latest diagonal stand {found.filler}, which are ignored.")
        return notes


def _first_to_last(labels: tuple[Label, ...]) -> str:
    return f"{label_text(labels[0])} to {label_text(labels[-1])}"


def _numbered(count: int) -> tuple[Label, ...]:
    return tuple(map(float, range(1, count + 1)))
