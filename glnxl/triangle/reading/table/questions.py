"""What must be asked about a column of codes before the rows of a table are added up over it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from glnxl.arrays import Floats, Ints, Mask
from glnxl.errors import InputError
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import Body, Codes, combined, is_fixed_by
from glnxl.triangle.reading.table.chosen_rows import BLANK, as_option
from glnxl.triangle.reading.table.codes import (
    Code,
    codes_in,
    is_abbreviation,
    is_yes_or_no,
    kind_of,
)
from glnxl.triangle.reading.table.column import MOST_CODES, Column

_NOT_PAYMENTS = ("reserve", "recovery", "void", "incurred", "other measure")
_MOST_CLASSES = 10_000
_SERIES = re.compile(r"\D*\d{2,}")  # as P001 and P002 are, which number things and name no kinds
_PLAIN_KIND = re.compile(
    r"typ[eo]?|tipo|kind|code|\bcd\b|category|item|\bart\b|natur[ea]|soort|basis"
)
_PLAINLY_NO_PAYMENT = re.compile(r"recover(?:y|ies|ed)|salvage|subrogation|void(?:ed)?|reserves?")
_FEW_KINDS = 4
_LISTED = 12  # codes in one message
# Reserves are released as well as set up, so many of their movements are negative.
OFTEN_NEGATIVE, _SELDOM_NEGATIVE, _FEWEST_FOR_SIGNS = 0.2, 0.05, 10
_FEWEST_REPEATED = 10  # later rows of claims, for it to mean something that a code never changes


@dataclass(eq=False)
class Ledger:
    """Rows that are about to be added up.

    `amounts` are signed, and zero in a row that does not count. `claims` numbers each row's claim,
    or failing that its accident date. That is costly, so it is called only for a column in doubt.
    """

    body: Body
    amounts: Floats
    claims: Callable[[], Ints]
    noun: str  # "listing" or "long table"
    stated: Sequence[Column] = ()  # the columns that the option rows names
    settings: Sequence[str] = ()  # what that option says already, which advice must keep

    def question_on(self, column: Column) -> InputError | None:
        """What must be asked before the rows are added up over a column's values, if anything."""
        if not self.body.is_coded(column) or column.is_claim_number or column in self.stated:
            return None
        codes = codes_in(self.body, column, self.amounts)
        if len({code.text.casefold() for code in codes}) < 2:
            return None
        if column.says(words.CURRENCY):
            currencies = [code for code in codes if code.text]
            is_mixed = len({code.text.casefold() for code in currencies}) > 1
            return self._one_of(column, currencies, "cannot be added up") if is_mixed else None
        if total := _total_among(codes_in(self.body, column, self.amounts, _MOST_CLASSES)):
            return self._one_of(column, [total, *(c for c in codes if c != total)], "overlap")
        if subtotals := _subtotals_among(codes):
            parts = [code for code in codes if code not in subtotals]
            return InputError(
                f"{self._lead(column, codes)}, and {subtotals[0].text} is the sum of others. Leave "
                f"it out, as in {self._rows_setting(column, parts)}."
            )
        is_flag = all(is_yes_or_no(code.text) for code in codes)
        if is_flag and self._is_of_claims(column, needs_evidence=True):
            return None  # it says that the claim has a recovery, and not that the row is one
        if _names_other_amounts(column, codes) or self._doubt(column, codes) == "ask":
            return self._which_are_payments(column, codes)
        return None

    def warning_on(self, column: Column) -> str | None:
        """For codes that are not understood, where nothing shows them to mark other amounts."""
        codes = codes_in(self.body, column, self.amounts)
        if column in self.stated or len(codes) < 2 or self._doubt(column, codes) != "warn":
            return None
        return (
            f"{self._lead(column, codes)}, and all are added as payments. If any are reserves or "
            "recoveries, set the option rows or subtract."
        )

    def _doubt(self, column: Column, codes: list[Code]) -> Literal["ask", "warn", None]:
        """How likely codes that are not understood are to tell payments from other amounts."""
        # Beside a code that says Payment, one that names a cover is something else than a payment.
        unclear = (None, "cover") if any(map(_says_paid, codes)) else (None,)
        unknown = [code for code in codes if code.kind in unclear and code.total * self._sign > 0]
        is_mixed_sign = _signs_differ(codes)
        if describes_claims(column) or len(codes) > MOST_CODES or not (unknown or is_mixed_sign):
            return None
        is_numeric = column.holds_numbers or bool(column.days)
        if is_numeric and (column.names_a_period or not column.says(words.KIND, words.TRANSACTION)):
            is_told = is_mixed_sign and not column.names_a_period and not column.measure
            return "ask" if is_told else None
        is_likely = is_mixed_sign or _is_of_kinds(column, codes)
        is_flag = all(is_yes_or_no(code.text) for code in codes)
        are_short = all(is_abbreviation(c.text) and not _SERIES.fullmatch(c.text) for c in unknown)
        is_headed = column.says(words.KIND) or any(code.kind == "payment" for code in codes)
        is_possible = is_headed or (are_short and not column.names_a_period)
        if not (is_likely or (is_possible and not is_flag)):
            return None
        if self._repeats_a_choice(column) or self._is_of_claims(column, is_likely or is_headed):
            return None
        return "ask" if is_likely else "warn"

    def _repeats_a_choice(self, column: Column) -> bool:
        """Whether a column follows from one that the user has chosen by, or from the class."""
        known = (
            other
            for other in self.body.table.columns
            if other in self.stated or (other.says(words.CLASS) and describes_claims(other))
        )
        return any(
            is_fixed_by(combined(self._places(other)), self._places(column))
            for other in known
            if self.body.is_coded(other)
        )

    def _is_of_claims(self, column: Column, needs_evidence: bool) -> bool:
        """Whether a code is the same in all the rows of each claim.

        A claim's payments and reserves stand in different rows, so it cannot tell them apart.
        """
        claims = self._claims
        has_evidence = len(claims) - claims.max() > _FEWEST_REPEATED
        return (has_evidence or not needs_evidence) and is_fixed_by(claims, self._places(column))

    @cached_property
    def _counted(self) -> Mask:
        counted: Mask = np.abs(self.amounts) > 0
        return counted

    def _places(self, column: Column) -> Codes:
        return self.body.coded(column).by_text[0][self._counted]

    @cached_property
    def _claims(self) -> Ints:
        return combined(self.claims()[self._counted])

    @cached_property
    def _sign(self) -> int:
        """Some ledgers book payments as negative amounts."""
        return -1 if np.nansum(self.amounts) < 0 else 1

    def _lead(self, column: Column, codes: list[Code]) -> str:
        totals = [f"{code.text or BLANK} ({code.total:,.2f})" for code in codes[:_LISTED]]
        more = " and more" if len(codes) > _LISTED else ""
        return f"The {self.noun} mixes {', '.join(totals)}{more} in {column.name}"

    def _rows_setting(self, column: Column, codes: list[Code]) -> str:
        return ", ".join([as_option("rows", column, [c.text for c in codes]), *self.settings])

    def _one_of(self, column: Column, codes: list[Code], fault: str) -> InputError:
        return InputError(
            f"{self._lead(column, codes)}, and these {fault}. Keep the rows of one, as in "
            f"{self._rows_setting(column, codes[:1])}."
        )

    def _which_are_payments(self, column: Column, codes: list[Code]) -> InputError:
        recoveries = [c.text for c in codes if c.kind == "recovery" and c.total * self._sign > 0]
        is_told = any(code.kind in _NOT_PAYMENTS or _says_paid(code) for code in codes)
        if not is_told and not _signs_differ(codes):
            return InputError(
                f"{self._lead(column, codes)}, and these may not all be payments. Name the rows "
                "that count in the option rows, and any recoveries to take off in subtract. If all "
                f"are payments, set {self._rows_setting(column, codes)}."
            )
        payments = [code for code in codes if _counts_as_paid(code, self._sign)]
        if any(map(_says_paid, payments)):
            payments = [code for code in payments if code.kind != "cover"]
        if not any(code.kind == "payment" for code in payments):
            rest = [code for code in codes if code.kind is None] or codes
            likeliest = min(rest, key=lambda code: code.share_negative > _SELDOM_NEGATIVE)
            payments += [] if likeliest in payments else [likeliest]
        left = [code.text or BLANK for code in codes if code.kind is None and code not in payments]
        unknown = f" Decide on {', '.join(left[:_LISTED])} too." if left else ""
        settings = [self._rows_setting(column, payments)]
        settings += [as_option("subtract", column, recoveries)] if recoveries else []
        return InputError(
            f"{self._lead(column, codes)}, and these may not all be payments. Name the rows that "
            "count in the option rows, which may list them all, and any recoveries to take off in "
            f"subtract.{unknown} For example: {'; '.join(settings)}."
        )


def _is_of_kinds(column: Column, codes: list[Code]) -> bool:
    """Whether the heading or a code shows that a column says what kind of amount each row holds.

    'Type' and 'Transaction code' do, whereas 'Benefit type' and 'VAT code' are of something else.
    """
    is_bare = not any(map(str.isalpha, _PLAIN_KIND.sub("", column.words)))
    # A whole word that is not known is unlikely to mean a reserve or a recovery.
    has_letters = any(code.kind is None and is_abbreviation(code.text) for code in codes)
    is_headed = (is_bare and bool(column.heading) and has_letters) or names_transactions(column)
    texts = [code.text for code in codes]
    is_coded = any(_says_paid(code) or code.text.casefold() in ("p", "r") for code in codes)
    return (
        is_headed
        or is_coded
        or (kind_of(column.heading) in _NOT_PAYMENTS and not all(map(is_yes_or_no, texts)))
    )


def describes_claims(column: Column) -> bool:
    """Whether a column is headed as a fact about the claim, such as its cause or its status."""
    if column.says(words.STATUS) or "method" in column.words:
        return True
    return column.says(words.DESCRIPTIVE) and not names_transactions(column)


def _counts_as_paid(code: Code, sign: int) -> bool:
    """A recovery or a reversal that is booked as a negative amount is taken off by adding it."""
    is_taken_off = code.kind in ("recovery", "void") and sign * code.total < 0
    return code.kind in ("payment", "cover") or is_taken_off


def names_transactions(column: Column) -> bool:
    """Whether a column is headed as the kind of transaction that each row is."""
    is_reference = column.says(words.NOT_AMOUNT) and not column.says(words.KIND)
    return column.says(words.TRANSACTION) and not (is_reference or column.names_a_period)


def _names_other_amounts(column: Column, codes: list[Code]) -> bool:
    """Whether a code says in so many words that its rows are no payments."""
    if len({code.kind for code in codes}) == 1 and codes[0].kind != "other measure":
        return False
    sign = -1 if sum(code.total for code in codes if code.kind == "payment") < 0 else 1
    others = [c for c in codes if c.kind in _NOT_PAYMENTS and not _counts_as_paid(c, sign)]
    if not describes_claims(column):
        return bool(others)
    # Under a heading such as Status or Product, RES or Premium is most likely something else.
    if all(code.kind in ("other measure", "incurred") or _says_paid(code) for code in codes):
        return bool(others)
    has_payments = any(map(_says_paid, codes))
    if len(codes) <= _FEW_KINDS and any(code.kind == "payment" for code in codes):
        has_payments |= any(
            c.kind == "reserve" and c.text.isalpha() and not is_abbreviation(c.text) for c in codes
        )
    return any(
        (has_payments and code.kind != "other measure") or _is_plainly_no_payment(code)
        for code in others
    )


def _says_paid(code: Code) -> bool:
    return code.kind == "payment" and words.PAID.search(code.text.lower()) is not None


def _is_plainly_no_payment(code: Code) -> bool:
    return _PLAINLY_NO_PAYMENT.fullmatch(code.text.casefold()) is not None


def _signs_differ(codes: list[Code]) -> bool:
    """Whether one code's amounts go both ways, as reserves do, while another's hardly ever do."""
    shares = [
        min(code.share_negative, 1 - code.share_negative)
        for code in codes
        if code.rows >= _FEWEST_FOR_SIGNS and code.kind in (None, "payment", "cover")
    ]
    if len(shares) < 2 or all(code.kind for code in codes):
        return False
    return max(shares) > OFTEN_NEGATIVE and min(shares) < _SELDOM_NEGATIVE


def _subtotals_among(codes: list[Code]) -> list[Code]:
    """Values such as 'Motor total', whose rows are the sum of those that share its other words."""
    named = {code: set(code.text.casefold().split()) for code in codes}
    parts = [code for code in codes if not words.TOTAL.search(code.text)]
    found = []
    for code in (each for each in codes if each not in parts):
        rest = {word for word in named[code] if not words.TOTAL.search(word)}
        if np.isclose(code.total, sum(c.total for c in parts if rest <= named[c]), rtol=0.01):
            found.append(code)
    return found


def _total_among(codes: list[Code]) -> Code | None:
    """A value such as All, whose rows are the sum of the others' rows."""
    whole = sum(code.total for code in codes)
    for code in codes:
        is_named = words.TOTAL.search(code.text) or code.text.casefold().split()[:1] == ["all"]
        if is_named and np.isclose(2 * code.total, whole, rtol=0.01):
            return code
    return None
