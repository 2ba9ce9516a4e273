"""The options `rows` and `subtract`: which rows of a table count, and with which sign."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.errors import InputError
from glnxl.triangle.cells import quoted
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.reading.table.body import Body
from glnxl.triangle.reading.table.column import Column, column_headed, plain_text
from glnxl.triangle.reading.table.columns import Table

BLANK = "(blank)"

_LISTED = 20  # values in one message
_SEPARATORS = re.compile(r"[;,:=\s]+")  # of options and their values, so no value can hold them

Asked = dict[Column, list[str]]


@dataclass(frozen=True, eq=False)
class ChosenRows:
    """What the two options make of a table's rows."""

    passing: dict[Column, Mask]  # the rows that each column named in `rows` lets through
    subtracted: Mask
    named: list[Column] = field(default_factory=list)  # in either option
    warnings: list[str] = field(default_factory=list)
    left_out: Mask | None = None  # rows that never count, whatever the options say
    note: str = ""  # how the choice was changed for incurred, if it was

    def kept(self, but_for: Column | None = None) -> Mask:
        """The rows that count. `but_for` is a column whose choice is set aside."""
        kept = np.ones(len(self.subtracted), bool) if self.left_out is None else ~self.left_out
        for column, passing in self.passing.items():
            kept &= passing | (column is but_for)
        return kept

    def signed(self, amounts: Floats) -> Floats:
        """The amounts, with those that are taken off made negative."""
        return np.where(self.subtracted, -amounts, amounts) if self.subtracted.any() else amounts

    def check_signs(self, amounts: Floats, rows: Mask) -> None:
        """Taking off an amount that is negative already would add it, which nobody means."""
        taken, rest = (
            np.nansum(amounts[rows & each]) for each in (self.subtracted, ~self.subtracted)
        )
        if taken < 0 < rest:
            raise InputError(
                f"The rows that the option subtract names are negative already: they add up to "
                f"{taken:,.2f}. Taking them off would raise the claims, so leave them out of that "
                "option. If the option rows is set, name them there."
            )

    def notes(self, amounts: Floats, records: Mask, reading: Reading) -> Iterator[str]:
        """The count and sum of what each option does, among the rows that are `records`."""
        kept = self.kept()
        if self.note:
            yield self.note
        for option, rows, verb in (
            ("rows", records & ~kept, "leaves out"),
            ("subtract", records & kept & self.subtracted, "takes off"),
        ):
            is_changed = bool(self.note) and option == "rows"
            if self.named and not is_changed and (text := getattr(reading, option)):
                yield (
                    f"{option}={text} {verb} {rows.sum():,} of all {records.sum():,} rows: "
                    f"{np.nansum(amounts[rows]):,.2f} of {np.nansum(amounts[records]):,.2f}."
                )


def named_columns(table: Table, reading: Reading, role: Role = "paid") -> list[Column]:
    """The columns that the two options name."""
    both = (_parsed(table, reading, option, role) for option in ("rows", "subtract"))
    return list(dict.fromkeys(column for asked in both for column in asked))


def may_be_named(column: Column, reading: Reading, keys: Sequence[str] = ()) -> bool:
    """Whether either option, or one of these keys, has a column's heading."""
    items = f"{reading.rows},{reading.subtract}".split(",")
    headings = [item.partition(":")[0] for item in items if ":" in item]
    return any(_key(column.label) == _key(text) for text in (*headings, *keys))


def choose_rows(body: Body, reading: Reading, role: Role = "paid") -> ChosenRows:
    """Apply the two options. An incurred table shares them, and may lack their columns."""
    kept, taken = (
        {
            column: _rows_with(body, column, values, option, role)
            for column, values in _parsed(body.table, reading, option, role).items()
        }
        for option in ("rows", "subtract")
    )
    subtracted = np.zeros(len(body), dtype=bool)
    for rows in taken.values():
        subtracted |= rows
    # What is taken off need not be named among the rows to keep as well.
    passing = {column: rows | taken.get(column, False) for column, rows in kept.items()}
    warnings = [
        f"The option {option} is not used: this table has no such column."
        for option, found in (("rows", kept), ("subtract", taken))
        if getattr(reading, option) and not found
    ]
    chosen = ChosenRows(passing, subtracted, list({**kept, **taken}), warnings)
    if kept and not chosen.kept().any():
        raise InputError(f"No row is left under rows={reading.rows}. Correct the option.")
    return chosen


def as_option(option: str, column: Column, values: Sequence[str]) -> str:
    """The setting that names these values of a column."""
    heading, *typed = (_SEPARATORS.sub(" ", text).strip() for text in (column.label, *values))
    return f"{option}={heading}: {', '.join(text or BLANK for text in typed)}"


def rows_settings(reading: Reading) -> list[str]:
    """What the option rows says, for advice that adds to it."""
    return [reading.rows] if reading.rows else []


def refuse_row_options(reading: Reading) -> None:
    """For a range that is no table, in which the two options could do nothing."""
    for option in ("rows", "subtract"):
        if getattr(reading, option):
            raise InputError(
                f"The option {option} picks rows of a listing or a long table, and this range is "
                "neither. Leave the option out."
            )


def _parsed(table: Table, reading: Reading, option: str, role: Role) -> Asked:
    """'Type: PAY, EXP, Line: Motor' as the values of each column."""
    asked: Asked = {}
    values: list[str] | None = None
    for item in getattr(reading, option).split(",") if getattr(reading, option) else ():
        heading, colon, value = item.partition(":")
        column = next((c for c in table.columns if colon and _key(c.label) == _key(heading)), None)
        if column:
            values = asked.setdefault(column, [])
            values.append(value.strip())
        elif values is not None:
            values.append(item.strip())
        elif not colon:
            raise InputError(
                f"The option {option} needs a heading, a colon and the values, as in "
                f"{option}=Type: {'Payment, Expense' if option == 'rows' else 'Recovery'}."
            )
        elif role == "incurred":
            values = []
        else:
            column_headed(
                [each for each in table.columns if not each.part], heading.strip(), option
            )
    return asked


def _key(text: str) -> str:
    return plain_text(_SEPARATORS.sub(" ", text))


def _rows_with(body: Body, column: Column, values: list[str], option: str, role: Role) -> Mask:
    codes, texts = body.coded(column).by_text
    keys = [_value_key(text) for text in texts]
    wanted, pending = set[str](), ""
    for value in filter(None, values):
        # A value may itself hold a comma, which has parted it in two.
        pending = f"{pending}, {value}" if pending else value
        if _value_key(pending) in keys:
            wanted.add(_value_key(pending))
            pending = ""
    if role == "incurred":
        wanted.update(map(_value_key, values))
    if not wanted or (pending and role == "paid"):
        present = sorted(texts[at] or BLANK for at in np.unique(codes).tolist())
        more = " and more" if len(present) > _LISTED else ""
        raise InputError(
            f"No row has {quoted(pending.partition(',')[0])} in {column.name}, which the option "
            f"{option} asks for. That column holds: {', '.join(present[:_LISTED])}{more}."
        )
    found: Mask = np.array([key in wanted for key in keys])[codes]
    return found


def _value_key(text: str) -> str:
    return _key(text or BLANK).removesuffix(".0")
