"""Each column of a table whose rows are added up is used, does not matter, or is asked about."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from glnxl.errors import InputError
from glnxl.triangle.cells import label_text, quoted
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.codes import Kind, codes_in, is_abbreviation, kind_of
from glnxl.triangle.reading.table.column import MOST_CODES, Column
from glnxl.triangle.reading.table.questions import Ledger, describes_claims

_NAMED = 8  # columns in one note
_SOME = 0.05  # of the rows


class Account(NamedTuple):
    """What became of the columns that give neither a date nor the amounts."""

    notes: list[str]
    warnings: list[str]


def account_for(ledger: Ledger, used: Sequence[Column], *, is_column_stated: bool) -> Account:
    """Raise the first question that a column leaves open, or else say what is done with each."""
    added, unused = list[Column](), list[Column]()
    for column in ledger.body.table.columns:
        if column in used:
            continue
        if question := ledger.question_on(column):
            raise question
        if _is_added_over(ledger, column):
            added.append(column)
        elif column.cells and column not in ledger.stated:
            unused.append(column)
            if not (ledger.stated or ledger.body.is_coded(column)):
                _refuse_reserves_in_text(column)
    coded = (each for each in (*added, *unused) if ledger.body.is_coded(each))
    doubts = [
        text for each in coded if not each.is_claim_number and (text := ledger.warning_on(each))
    ]
    classes = [column for column in added if column.says(words.CLASS)]
    others = [column for column in added if column not in classes]
    notes = [f"The classes in {_names(classes)} are added together."] if classes else []
    notes += [f"The rows are added up whatever they have in {_names(others)}."] if others else []
    return Account(notes + unused_note(unused), [*doubts, *_doubts_of(unused, is_column_stated)])


def unused_note(columns: Sequence[Column]) -> list[str]:
    """The sentence that names columns which play no part, if there are any."""
    return [f"Not used here: {_names(columns)}."] if columns else []


def _is_added_over(ledger: Ledger, column: Column) -> bool:
    if not ledger.body.is_coded(column) or column.is_claim_number or column.days:
        return False
    if column.holds_numbers and not column.says(words.CLASS):
        return False
    return 1 < len(codes_in(ledger.body, column, ledger.amounts)) <= MOST_CODES


def _doubts_of(unused: list[Column], is_column_stated: bool) -> Iterator[str]:
    """Other amounts that a reader of the table might expect to count, and free text that hints."""
    for column in unused:
        if _kinds_spoken_of(column) & {"reserve", "recovery"}:
            yield (
                f"Some texts in {column.name} speak of reserves or recoveries, and their rows are "
                "added like the others. If that is wrong, give each row a code, and set the option "
                "rows or subtract."
            )
        elif not is_column_stated and _is_other_amount(column):
            yield (
                f"The amounts in {column.name} are not used. If they belong in the claims, or are "
                "to be taken off, make a column of the net amount and name it in the option column."
            )


def _kinds_spoken_of(column: Column) -> set[Kind | None]:
    """What a column of free text says of its rows, if it calls some of them payments."""
    if not column.holds_names or describes_claims(column):
        return set()
    kinds = {kind_of(text) for text in map(label_text, column.cells) if not is_abbreviation(text)}
    return kinds if "payment" in kinds else set()


def _refuse_reserves_in_text(column: Column) -> None:
    texts = [label_text(cell) for cell in column.cells]
    reserves = [text for text in texts if words.BALANCE.search(" ".join(text.lower().split()[:2]))]
    if "reserve" in _kinds_spoken_of(column) and len(reserves) > _SOME * len(texts):
        raise InputError(
            f"Texts in {column.name}, such as {quoted(reserves[0])}, show that not every row is a "
            "payment. Add a column of codes, and name the payments in the option rows. If all are "
            "payments, leave this column out."
        )


def _is_other_amount(column: Column) -> bool:
    """Whether a column is headed as recoveries or expenses, and holds some."""
    if column.says(words.NOT_AMOUNT, words.RUNNING_TOTAL) or column.names_a_period:
        return False
    is_headed = kind_of(column.heading) in ("recovery", "payment") and not column.is_claim_number
    has_any = any(label_text(cell).strip(" 0.,-") for cell in column.cells)
    return is_headed and column.measure in (None, "paid") and has_any and column.holds_numbers


def _names(columns: Sequence[Column]) -> str:
    more = f" and {len(columns) - _NAMED} more" if len(columns) > _NAMED else ""
    return ", ".join(each.name for each in columns[:_NAMED]) + more
