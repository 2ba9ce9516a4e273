"""Following each claim through a ledger that gives a position beside each transaction.

A position may be the whole claim's, or that of one claimant or cover. The figures show which: paid
to date seldom falls, and a settled claim has no case reserve left.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from glnxl.arrays import Floats, Ints, Mask
from glnxl.errors import InputError
from glnxl.triangle.reading.listing.records import Records
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import combined, first_rows
from glnxl.triangle.reading.table.claims import last_rows, parting_columns
from glnxl.triangle.reading.table.codes import kind_of
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.positions import CENT, in_order, movements

_REOPENED = 0.1  # of the blank balances may have another balance after them, and still be zeros
_OUT_OF_ORDER = 0.1  # as a share of the claims that make sense in the order that is taken
_FEWEST_CLAIMS = 3  # to judge by
# Each pair is for a column with any heading, and for one headed as a part of a claim.
_SETTLED_IF_PARTED, _SETTLED_IF_WHOLE = (0.85, 0.5), (0.5, 0.25)  # of those settled as wholes
_FALLING_IF_PARTED = 0.3, 0.15  # of the claims
_FALLS_LEFT = 0.4  # of those that fell, once they are parted


@dataclass(frozen=True, eq=False)
class Followed:
    """The movement in each row of the listing, and each row's latest row of the same history."""

    movements: Floats
    latest: Ints
    parts: list[Column]
    warnings: list[str]

    @property
    def owner(self) -> str:
        """What each position belongs to, for a note."""
        return " and ".join(["claim", *(each.name for each in self.parts)])


def settled(claims: Ints, reserve_movements: Floats) -> Mask:
    """The claims whose case reserve comes to nothing, but for rounding."""
    left = np.bincount(claims, reserve_movements, claims.max() + 1)
    found: Mask = np.abs(left) < 2 * CENT * np.bincount(claims)
    return found


def rows_with_balances(records: Records, column: Column) -> Mask:
    """A blank balance is zero if blanks come where claims end, and otherwise means no change."""
    balances = records.body.numbers(column)
    given: Mask = ~np.isnan(balances)
    if given.all():
        return given
    claims, moments = records.whole_claims, records.moments
    last_given = np.full(claims.max() + 1, -1)
    np.maximum.at(last_given, claims[given], moments[given])
    if (moments < last_given[claims])[~given].mean() <= _REOPENED:
        return np.ones(len(given), dtype=bool)
    if balances[given].all():
        raise InputError(
            f"{column.name} never shows a zero, so a blank in it may mean no reserve or no change. "
            "Fill in the balance in every row."
        )
    return given


@dataclass(eq=False)
class Follower:
    """`rows` are those that give a position in `column`. The other arrays have every row."""

    records: Records
    column: Column
    positions: Floats
    rows: Mask
    warnings: list[str] = field(default_factory=list)

    def as_paid(self) -> Followed:
        """Totals of payments to date."""
        claims = combined(self.records.whole_claims, self.records.signs < 0)

        def never_falls(moved: Floats) -> Mask:
            signed = moved * np.sign(self.positions.sum()) * self.records.signs
            found: Mask = np.bincount(claims, signed < -CENT) == 0
            return found

        return self._follow(claims, never_falls, self._parts_falls)

    def as_reserved(self, paid: Floats | float) -> Followed:
        """Case reserves; or incurred, if `paid` gives the payments that are in it."""
        claims = self.records.whole_claims
        return self._follow(
            claims, lambda moved: settled(claims, moved - paid), self._parts_reserves
        )

    def _follow(
        self,
        claims: Ints,
        are_sound: Callable[[Floats], Mask],
        is_parted: Callable[[Column, Mask, Mask], bool],
    ) -> Followed:
        accounts, parts = claims, list[Column]()
        times = self._best_order(claims, are_sound)
        moved = self._moved(accounts, times)
        candidates = parting_columns(self.records.body, self.records.listing.others)
        for column in sorted(candidates, key=lambda each: not each.says(words.PART)):
            finer = combined(accounts, candidates[column])
            parted = self._moved(finer, times)
            differ = self._older(claims, np.bincount(claims, np.abs(parted - moved)) > CENT)
            if differ.any() and is_parted(
                column, are_sound(moved)[differ], are_sound(parted)[differ]
            ):
                accounts, moved, parts = finer, parted, [*parts, column]
        self._check_order(accounts, times, are_sound)
        return Followed(moved, last_rows(accounts, times)[accounts], parts, self.warnings)

    def _best_order(self, claims: Ints, are_sound: Callable[[Floats], Mask]) -> Ints:
        """Rows that nothing else orders may run as the listing does, or else the other way."""
        usual = np.argsort(in_order(claims, self.records.moments))
        orders = usual, self._ties_reversed(usual)
        return max(orders, key=lambda times: are_sound(self._moved(claims, times)).sum())

    def _ties_reversed(self, times: Ints) -> Ints:
        return combined(self.records.moments, times.max() - times)

    def _check_order(
        self, accounts: Ints, times: Ints, are_sound: Callable[[Floats], Mask]
    ) -> None:
        """If some claims make sense only with each day's rows reversed, those are in no order."""
        taken, other = (
            are_sound(self._moved(accounts, t)) for t in (times, self._ties_reversed(times))
        )
        if (other & ~taken).sum() > max(1, _OUT_OF_ORDER * (taken & ~other).sum()):
            self.warnings.append(
                f"Some claims have several figures in {self.column.name} on one date, and these "
                "are not in order of time. Sort them, or add a sequence number."
            )

    def _moved(self, accounts: Ints, times: Ints) -> Floats:
        moved, rows = np.zeros(len(accounts)), self.rows
        moved[rows] = movements(accounts[rows], times[rows], self.positions[rows])
        return moved

    def _older(self, claims: Ints, among: Mask) -> Mask:
        """The older half of many claims, since they have had time to settle."""
        days = self.records.accident[0][first_rows(claims)]
        is_many = among.sum() > 6 * _FEWEST_CLAIMS
        found: Mask = among & (days <= np.median(days[among])) if is_many else among
        return found

    def _parts_falls(self, column: Column, whole: Mask, parted: Mask) -> bool:
        body, is_part = self.records.body, column.says(words.PART)
        texts = body.coded(column).by_text[1] if body.is_coded(column) else []
        # The total falls at each recovery, and parting the recoveries off would hide that.
        if {*map(kind_of, texts[:100])} & {"recovery", "void"} or not (is_part or texts):
            return False
        falling, left = (~whole).mean(), (~parted).mean()
        is_often, is_cured = falling >= _FALLING_IF_PARTED[is_part], left <= _FALLS_LEFT * falling
        if is_often and is_cured:
            return True
        if (is_part and is_often) or (is_cured and (~whole).sum() > _FEWEST_CLAIMS):
            raise self._question(column)
        return False

    def _parts_reserves(self, column: Column, whole: Mask, parted: Mask) -> bool:
        is_part = column.says(words.PART)
        if max(whole.sum(), parted.sum()) < _FEWEST_CLAIMS:
            if is_part:
                self.warnings.append(
                    f"Each value of {column.name} is taken to have its own figure in "
                    f"{self.column.name}. If that is the whole claim's, leave {column.name} out."
                )
            return is_part
        if parted.sum() >= _SETTLED_IF_PARTED[is_part] * whole.sum():
            return True
        if parted.sum() > _SETTLED_IF_WHOLE[is_part] * whole.sum():
            raise self._question(column)
        return False

    def _question(self, column: Column) -> InputError:
        return InputError(
            f"{self.column.name} may be for the whole claim, or for each value of {column.name} in "
            "it. If it is for the whole claim, leave that column out. Otherwise join it to the "
            "claim number."
        )
