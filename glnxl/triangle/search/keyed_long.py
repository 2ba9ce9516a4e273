"""The classes of a long table that has key columns, each as a long table of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from glnxl.arrays import Ints
from glnxl.errors import InputError
from glnxl.triangle.cells import Cell, Grid, is_blank
from glnxl.triangle.reading.labels.by_origin_headings import by_origin_heading, is_like_a_choice
from glnxl.triangle.reading.labels.headings import measure_of
from glnxl.triangle.reading.long_table.amounts import amount_columns, only_column, premium_column
from glnxl.triangle.reading.long_table.sums import is_part_of_year
from glnxl.triangle.reading.long_table.table import LongTable
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import combined, first_rows, is_fixed_by
from glnxl.triangle.reading.table.chosen_rows import ChosenRows, choose_rows
from glnxl.triangle.reading.table.classes import find_classes
from glnxl.triangle.reading.table.codes import kind_of
from glnxl.triangle.reading.table.column import Column, Row, column_headed
from glnxl.triangle.reading.table.questions import names_transactions
from glnxl.triangle.search.business import Class
from glnxl.triangle.search.origin_columns import (
    as_table,
    one_for_each_origin,
    origin_columns,
    unfit_for_sums,
)
from glnxl.triangle.search.stacked import OPTIONS_HEADING, named, own_options

_MODEL_INPUTS = ("incurred", "case", "premium")
_INITIALS = {"p", "i"}, {"p", "r"}, {"p", "o"}, {"p", "os"}, {"p", "i", "o"}  # paid, and the rest


def classes_in_long_table(
    long: LongTable, keys: Sequence[str] | None, reading: Reading
) -> Iterator[Class]:
    """The classes by `keys`, or else by the columns that part a cell's rows. None gives one."""
    chosen = choose_rows(long.body, reading)
    options = [each for each in long.columns if each.is_headed(OPTIONS_HEADING)][:1]
    columns = [column_headed(long.columns, key, "--key") for key in keys or ()]
    columns = columns or ([] if keys is None else _key_columns(long, options))
    classes = find_classes(long.body, columns, np.ones(len(long.body), dtype=bool))
    amounts = amount_columns(long, reading, columns, classes.of_rows)
    paid = only_column(_measuring("paid", amounts) or amounts)
    others = [each for each in long.columns if each not in (*columns, paid, *options)]
    incurred, premium = _measuring("incurred", others), premium_column(others)
    sides = long.origin.column, long.development.column
    by_origin = origin_columns([each for each in others if each not in (*sides, *chosen.named)])
    passed_over = tuple(
        each.heading
        for each in others
        if (measure := measure_of(each.heading)) in _MODEL_INPUTS
        and each.holds_numbers
        and not (premium if measure == "premium" else incurred)
    )
    unknown_choices = tuple(
        each.heading
        for each in others
        if each not in by_origin and is_like_a_choice(each.heading) and each not in chosen.named
    )
    is_parted = combined(long.cells, classes.of_rows).max() + 1 == len(long.body)
    of_origins = combined(classes.of_rows, long.origin.codes + 1)
    codes = [
        each
        for each in ([] if is_parted else others)
        if _holds_codes(long, each)
        and not (each in by_origin and is_fixed_by(of_origins, long.body.coded(each).by_text[0]))
    ]
    narrower = _Narrower(long, chosen, list(dict.fromkeys(chosen.named + codes)))
    order, kept = np.argsort(classes.of_rows, kind="stable"), chosen.kept()
    members = np.split(order, np.bincount(classes.of_rows).cumsum()[:-1])
    for key, own in zip(classes.names, members, strict=True):
        if not kept[own].any():
            yield without_rows(named(columns, key), reading)
            continue
        counted = own[kept[own]]
        rows = narrower.rows(counted)
        labels, places = long.origin.axis.labels, long.origin.codes[counted].tolist()
        given, conflicts = one_for_each_origin(rows, [labels[at] for at in places], by_origin)
        conflicts = unfit_for_sums(rows, long.cells[counted].tolist(), by_origin) | conflicts
        has_incurred = any(not is_blank(cell) for each in incurred for cell in each.in_rows(rows))
        yield Class(
            named(columns, key),
            narrower.narrowed(own, [paid, premium] if premium else [paid]),
            incurred=narrower.narrowed(own, incurred) if has_incurred else None,
            by_origin=as_table(given, [labels[at] for at in np.unique(places).tolist()]),
            options=own_options(rows, options),
            is_from_long_table=True,
            conflicts=conflicts,
            passed_over=passed_over,
            unknown_choices=unknown_choices,
        )


def without_rows(keys: dict[str, str], reading: Reading) -> Class:
    """A class that the option rows leaves out keeps its place, so that the numbers hold."""
    reason = f"rows={reading.rows} keeps none of its rows"
    return Class(keys, InputError(f"{reason}."), not_added=f"Not added: {reason}.")


@dataclass(frozen=True)
class _Narrower:
    """Cuts one class's table out. `codes` stay in it, for the class's own reader to account for."""

    long: LongTable
    chosen: ChosenRows
    codes: list[Column]

    def rows(self, members: Ints) -> list[Row]:
        return [self.long.sheet.row(row) for row in self.long.rows[members].tolist()]

    def narrowed(self, members: Ints, amounts: list[Column]) -> Grid:
        """The roles are settled for all classes at once, so each gets headings that say them."""
        origin, later = self.long.origin.column, self.long.development.column
        codes = [each for each in self.codes if each not in amounts]
        role = "Valuation" if self.long.development.axis.dated else "Development"
        headings: list[Cell] = ["Origin", f"{role} {later.heading}"]
        headings += [each.heading or "Amount" for each in amounts] + [c.label for c in codes]
        rows = self.rows(members)
        lines = [
            list(x)
            for x in zip(*(c.in_rows(rows) for c in (origin, later, *amounts, *codes)), strict=True)
        ]
        return [headings, *lines, *self._absent_values(members, lines, codes)]

    def _absent_values(self, members: Ints, lines: list[list[Cell]], codes: list[Column]) -> Grid:
        """A row of zero for each value that an option names and the class lacks.

        Without it, the class would refuse the option as misspelt.
        """
        body, added = self.long.body, []
        example = lines[int(self.chosen.kept()[members].argmax())]
        for column in (each for each in self.chosen.named if each in codes):
            places, at = body.coded(column).by_text[0], codes.index(column) - len(codes)
            is_named = self.chosen.passing.get(column, self.chosen.subtracted)
            for row in first_rows(combined(places[is_named])).tolist():
                row = np.flatnonzero(is_named)[row]
                if places[row] not in places[members]:
                    line = [*example[:2], 0.0, *example[3:]]
                    line[at] = body.cell(column, row)
                    added.append(line)
        return added


def _holds_codes(long: LongTable, column: Column) -> bool:
    is_code = column.says(words.KIND, words.CURRENCY) or column.is_claim_number
    is_label = column not in long.periods and (is_code or not column.holds_numbers)
    is_kept = is_label or is_part_of_year(column)
    return long.body.is_coded(column) and bool(column.cells) and is_kept


def _measuring(measure: str, columns: list[Column]) -> list[Column]:
    """The column whose heading says this measure, if just one does."""
    found = [each for each in columns if measure_of(each.heading) == measure]
    return found if len(found) == 1 else []


def _key_columns(long: LongTable, options: list[Column]) -> list[Column]:
    """Those headed as keys, and any other without which rows would share a cell."""
    taken = long.origin.column, long.development.column, *options
    columns = [c for c in long.body.readers if c not in taken and not c.is_claim_number]
    columns = [each for each in columns if not is_part_of_year(each)]
    has_text = {each: bool(np.isnan(long.values(each)).any()) for each in columns}
    cells, keys = combined(long.cells), list[Column]()

    def unlikeliness(column: Column) -> tuple[bool, bool, bool]:
        """A Method may differ by class, yet names none unless nothing else parts the rows."""
        is_by_origin = by_origin_heading(column.heading) is not None
        return not column.says(words.CLASS), is_by_origin, not has_text[column]

    for column in sorted(columns, key=unlikeliness):
        codes, is_headed = combined(long.body.arrays[column]), column.says(words.CLASS)
        if 3 * (codes.max() + 1) > len(codes):
            continue
        if not (is_headed or has_text[column] or _spans_origins(codes, long)):
            continue
        wider = combined(cells, codes)
        is_first_name = is_headed and has_text[column] and not keys
        is_currency = column.says(words.CURRENCY) and codes.max() > 0  # which bars a total
        if (wider.max() > cells.max() or is_first_name or is_currency) and not _holds_kinds(
            long, column
        ):
            keys.append(column)
            cells = wider
    return sorted(keys, key=lambda each: each.at)


def _holds_kinds(long: LongTable, column: Column) -> bool:
    """Whether a column tells payments from recoveries or reserves, which are no classes.

    Paid, incurred and premium may stand as classes, since they are paired up afterwards.
    """
    texts = [text for text in long.body.coded(column).by_text[1] if text]
    if column.says(words.CLASS, words.CURRENCY) or all(map(measure_of, texts)):
        return False
    has_payments = any(words.PAID.search(text.lower()) for text in texts)
    is_mixed = has_payments and not {*map(kind_of, texts)}.isdisjoint(
        ("recovery", "reserve", "void")
    )
    are_initials = column.says(words.KIND) and {*map(str.lower, texts)} in _INITIALS
    return is_mixed or are_initials or names_transactions(column)


def _spans_origins(codes: Ints, long: LongTable) -> bool:
    """Whether each of a column's numbers comes with most origins, as a class's code does."""
    pairs = combined(codes, long.origin.codes + 1).max() + 1
    return bool(pairs > 0.6 * len(long.origin.axis.points) * (codes.max() + 1))
