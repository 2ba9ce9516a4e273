"""Which rows of a table of positions follow one another, as those of one claim do."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from glnxl.arrays import Ints
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import Body, combined
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.positions import Times


def parting_columns(body: Body, among: Sequence[Column]) -> dict[Column, NDArray[Any]]:
    """The codes of each column that may part a claim into covers, claimants or kinds of amount."""
    return {
        column: body.coded(column).by_text[0] if body.is_coded(column) else body.arrays[column]
        for column in among
        if column in body.readers and may_part_a_claim(column)
    }


def may_part_a_claim(column: Column) -> bool:
    """Whether a column holds labels, and not amounts, dates, a status or the rows' own numbers."""
    is_dated = column.names_a_period or column.is_surely_dates
    if is_dated or column.says(words.STATUS, words.SEQUENCE):
        return False
    is_code = column.says(words.IDENTIFIER, words.CLASS, words.KIND, words.PART, words.DESCRIPTIVE)
    return column.is_claim_number or (is_code and not column.measure) or not column.holds_numbers


def accounts_in_runs(claims: Ints, times: Times, parts: Iterable[NDArray[Any]]) -> Ints:
    """Split the claims by as few of `parts` as leave each with one row at each date."""
    repeats = count_repeats(claims, times)
    for part in parts:
        finer = combined(claims, part) if repeats else claims
        left = count_repeats(finer, times) if repeats else 0
        if left < repeats:
            claims, repeats = finer, left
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
