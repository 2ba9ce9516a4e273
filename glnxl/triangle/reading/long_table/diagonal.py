"""A table with one row for each origin: the latest diagonal, with no history."""

from dataclasses import dataclass
from math import ceil

import numpy as np

from glnxl.arrays import Floats
from glnxl.errors import InputError
from glnxl.triangle.cells import label_text, quoted
from glnxl.triangle.limits import MAX_PERIODS, check_periods
from glnxl.triangle.periods import GRAIN_WORDS, Calendar, day_name
from glnxl.triangle.reading.amounts.cumulative_or_incremental import Decision, both_forms
from glnxl.triangle.reading.grid.cell_arrays import Sheet
from glnxl.triangle.reading.labels.dates import parse_valuation, period_ends
from glnxl.triangle.reading.labels.label_lines import ASIDE
from glnxl.triangle.reading.labels.spellings import meanings
from glnxl.triangle.reading.long_table.amounts import only_column, premium_column
from glnxl.triangle.reading.long_table.periods import (
    Scale,
    is_headed_as_later,
    is_headed_as_origin,
    is_regular,
    scale_of,
)
from glnxl.triangle.reading.long_table.table import read_records, table_on
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.accounting import unused_note
from glnxl.triangle.reading.table.body import Body
from glnxl.triangle.reading.table.chosen_rows import choose_rows
from glnxl.triangle.reading.table.column import Column, column_headed
from glnxl.triangle.reading.table.dates import read_day
from glnxl.triangle.source import Source
from glnxl.triangle.triangle import Triangle

_TOTAL_ROWS = 1  # that may stand under the origins, with a figure in every column


@dataclass(frozen=True, eq=False)
class _Diagonal:
    sheet: Sheet
    body: Body
    origin: Scale
    later: Column | None  # the valuation date or the ages
    amounts: list[Column]  # those that could be the claims


def read_diagonal(sheet: Sheet, reading: Reading, role: Role) -> Triangle | None:
    """The triangle of which only the latest amounts are known. None for any other range."""
    if not (found := _find(sheet, reading, role)):
        return None
    body, axis = found.body, found.origin.axis
    column = _column_for(role, found, reading)
    if column.says(words.MOVEMENT) and reading.amounts != "cumulative":
        raise InputError(
            f"The table has one amount for each origin, and {column.name} is not its total to "
            "date. Give that, or the whole triangle."
        )
    if reading.amounts == "incremental" or reading.group or reading.unit in ("ratio", "percent"):
        raise InputError(
            "The table has one amount for each origin, which must be its total to date in money. "
            "Leave out the options amounts, group and unit."
        )
    months, starts = axis.months, np.array(axis.places)
    age = _valuation(found, reading) - axis.first_month  # of the oldest origin, in months
    latest = ceil(age / months - 1e-9) - 1
    if latest < starts[-1]:
        raise InputError(f"The origin {label_text(axis.labels[-1])} begins after the valuation.")
    check_periods(len(starts), latest + 1)
    lead = round(age - months * (latest + 1))
    cumulative = np.full((len(starts), latest + 1), np.nan)
    cumulative[found.origin.codes, latest - starts[found.origin.codes]] = _amounts(found, column)
    premium = premium_column(body.table.columns)
    oldest_first = body.rows[np.argsort(found.origin.codes)] - 1
    used = found.origin.column, found.later, column, premium
    unused = [each for each in body.table.columns if each not in used]
    note = (
        f"One diagonal: {len(starts)} {GRAIN_WORDS[months]} origins in {found.origin.column.name}, "
        f"with amounts in {column.name}, at ages of {months + lead} to {age:.0f} months. It has no "
        "history, so the factors or the loss ratio must be given."
    )
    older = [
        f"The newest origin is past its first period, but the first of the factors is still that "
        f"from {months + lead} to {2 * months + lead} months. Type 1 for any that is not needed."
    ]
    source = Source(
        decision=Decision("cumulative", "each origin has one amount, which is its total to date"),
        told=(
            " ".join([note, *unused_note([each for each in unused if each.cells])]),
            *sheet.notes,
        ),
        assumed=(*sheet.warnings, *(older if latest > starts[-1] else ())),
        order=found.origin.codes,
    )
    return Triangle(
        *both_forms(cumulative, "cumulative"),
        axis.labels,
        tuple(float(months * (period + 1) + lead) for period in range(latest + 1)),
        starts,
        latest,
        periods_per_year=12 // months,
        form="cumulative",
        source=source,
        dates=Calendar(axis.first_month + lead, axis.year_style),
        earned=min(age / months - int(starts[-1]), 1.0),
        premium=sheet.values[oldest_first, premium.at] if premium else None,
    )


def _find(sheet: Sheet, reading: Reading, role: Role) -> _Diagonal | None:
    table = table_on(sheet, fewest_columns=2)
    origins = [each for each in table.columns if is_headed_as_origin(each)] if table else []
    if not table or len(origins) != 1:
        return None
    labels = list(map(label_text, origins[0].cells))
    if not reading.rows and 2 * len(set(labels)) < len(labels):
        return None  # a long table, whose rows need not be read here
    later = [each for each in table.columns if is_headed_as_later(each) and not each.measure]
    rest = [c for c in table.columns if c not in (*origins, *later) and c.holds_numbers]
    amounts = [c for c in rest if c.says(words.CLAIMS, words.LAST) and not c.says(words.PREMIUM)]
    amounts = [each for each in amounts if each.measure != "ratio"]
    # With no date, only their headings tell these columns from the development of a triangle.
    if not amounts or not (
        later or all(c.measure or c.says(ASIDE, words.AMOUNT) for c in rest) or len(rest) == 1
    ):
        return None
    if min(len(each.cells) for each in amounts) < len(origins[0].cells) - 1:
        return None  # a small triangle with words for its ages
    body = read_records(sheet, table, reading)
    body = body.taking(choose_rows(body, reading, role).kept()) if reading.rows else body
    origin = scale_of(body, origins[0]) if 1 < len(body) <= MAX_PERIODS + _TOTAL_ROWS else None
    if origin and (origin.codes[:-1] >= 0).all() and origin.codes[-1] < 0:
        body = body.taking(origin.codes >= 0) if _is_total(body, origins[0]) else body
        origin = scale_of(body, origins[0])
    if not origin or not origin.axis.dated or not is_regular(origin) or reading.subtract:
        return None
    if sorted(origin.codes.tolist()) != list(range(len(body))):
        return None
    return _Diagonal(sheet, body, origin, later[0] if later else None, amounts)


def _is_total(body: Body, origins: Column) -> bool:
    return words.TOTAL.search(label_text(body.cell(origins, len(body) - 1))) is not None


def _column_for(role: Role, found: _Diagonal, reading: Reading) -> Column:
    incurred = [each for each in found.amounts if each.measure == "incurred"]
    if role == "incurred":
        return only_column(incurred or found.amounts)
    if reading.column:
        return column_headed(found.body.table.columns, reading.column, "column")
    return only_column(
        [each for each in found.amounts if each.measure in (None, "paid")] + incurred
    )


def _amounts(found: _Diagonal, column: Column) -> Floats:
    rows = found.body.rows - 1
    amounts: Floats = found.sheet.values[rows, column.at]
    if not (known := np.isfinite(amounts)).all():
        cell = found.sheet.row(rows[known.argmin()])[column.at]
        raise InputError(
            f"{found.body.row_name(known.argmin())} has {quoted(cell) if cell else 'a blank'} in "
            f"{column.name}, where an amount should be. Correct it, or take the row out."
        )
    return amounts


def _valuation(found: _Diagonal, reading: Reading) -> float:
    """Where the amounts stand, in months, by the table or by the option."""
    stated = parse_valuation(reading.valuation, reading.dates) if reading.valuation else None
    shown = _shown(found, found.later, reading) if found.later else None
    if shown is not None and stated is not None and abs(shown - stated) > 0.5:
        raise InputError(
            f"The table has one diagonal, as at {day_name(shown)}, and cannot be taken to another "
            "date. Correct the option valuation."
        )
    if (valuation := stated or shown) is None:
        raise InputError(
            "The table has one amount for each origin, and no history. To apply factors or a loss "
            "ratio to them, set valuation to the date at which they stand. Otherwise select the "
            "whole triangle."
        )
    return valuation


def _shown(found: _Diagonal, later: Column, reading: Reading) -> float | None:
    """The one date that a column of valuation dates, or of ages in months, gives every origin."""
    axis, cells = found.origin.axis, [found.body.cell(later, at) for at in range(len(found.body))]
    if len(set(cells)) == 1 and read_day(cells[0]).either:
        ends = period_ends(label_text(cells[0]), reading.dates)
        return ends[0] if len(ends) == 1 else None
    ages = [each[0].value if (each := meanings(cell)) else np.nan for cell in cells]
    begins = axis.first_month + axis.months * np.array(axis.places)[found.origin.codes]
    if np.ptp(begins + ages) == 0:
        return float(begins[0] + ages[0])
    if np.ptp(begins + axis.months * np.array(ages)) == 0 and min(ages) in (0, 1):
        end = float(begins.max() + axis.months)
        if min(ages) == 1 and not reading.valuation:
            found.sheet.warnings.append(
                f"The ages in {later.name} are taken to count from 1, so that the amounts stand at "
                f"{day_name(end)}. If they stand at a later date, set valuation."
            )
        return None if reading.valuation else end
    raise InputError(
        f"The table has one row for each origin, but {later.name} does not put them all at one "
        "date. Correct it, or select the whole triangle."
    )
