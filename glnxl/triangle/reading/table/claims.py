"""Which rows of a table of positions follow one another, as those of one claim do."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from glnxl.arrays import Floats, Ints
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import Body, combined
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.positions import Times, steps_of


def parting_columns(body: Body, among: Sequence[Column]) -> list[NDArray[Any]]:
    """The codes of each column that may part a claim into covers, claimants or kinds of amount."""
    return [
        body.coded(column).by_text[0] if body.is_coded(column) else body.arrays[column]
        for column in among
        if column in body.readers and not column.measure and _may_part_a_claim(column)
    ]


def _may_part_a_claim(column: Column) -> bool:
    if column.says(words.STATUS) or column.names_a_period or column.is_surely_dates:
        return False
    is_code = column.says(words.IDENTIFIER, words.CLASS, words.KIND)
    return is_code or not column.holds_numbers


def accounts_in_runs(claims: Ints, times: Times, parts: Sequence[NDArray[Any]]) -> Ints:
    """Split the claims by as few of `parts` as leave each with one row at each date."""
    repeats = count_repeats(claims, times)
    for part in parts:
        finer = combined(claims, part) if repeats else claims
        left = count_repeats(finer, times) if repeats else 0
        if left < repeats:
            claims, repeats = finer, left
    return claims


def accounts_in_ledger(
    claims: Ints, times: Times, amounts: Floats, parts: Sequence[NDArray[Any]]
) -> Ints:
    """Split the claims by those of `parts` that have running totals of their own.

    Two running totals that are mixed up seem to fall at every other step.
    """
    steps = steps_of(claims, times, amounts)
    for part in parts:
        if steps.falls and not steps.seldom_fall:
            finer = combined(claims, part)
            found = steps_of(finer, times, amounts)
            if found.count and 2 * found.falls / found.count < steps.falls / steps.count:
                claims, steps = finer, found
    return claims


def count_repeats(claims: Ints, times: Times) -> int:
    """How many rows are for a claim and a date that an earlier row has."""
    return len(claims) - 1 - int(combined(claims, times).max(initial=-1))


def last_rows(claims: Ints, times: Times) -> Ints:
    """The latest row of each claim, where the claims are numbered from 0."""
    last = np.zeros(claims.max(initial=-1) + 1, dtype=np.intp)
    order = np.argsort(times, kind="stable")
    last[claims[order]] = order
    return last
