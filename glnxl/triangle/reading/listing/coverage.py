"""Whether each loss run covers the whole book. A part that one lacks would seem to stand still."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from glnxl.arrays import Floats, Ints
from glnxl.errors import InputError
from glnxl.triangle.reading.listing.records import Records
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.body import combined
from glnxl.triangle.reading.table.dates import Days, months_of

_FEWEST_CLAIMS = 10  # for their absence not to be chance
_FEW = 0.02  # of the claims in a run
_REPORTED_WITHIN = 180  # days after its accident, by when many a claim is in the runs


def check_coverage(records: Records, times: Days, claims: Ints, classes: Ints) -> None:
    """Refuse a run that has no row of an accident year or a class that later runs have.

    Each of `classes` is reserved by itself, and may have runs of its own.
    """
    runs = np.unique(times)
    run_of = np.searchsorted(runs, times)
    has_run = np.zeros((classes.max() + 1, len(runs)), dtype=bool)
    has_run[classes, run_of] = True
    for kind, codes, names in _parts_of_the_book(records):
        groups = combined(classes, codes)
        present = np.zeros((groups.max() + 1, len(runs)), dtype=bool)
        present[groups, run_of] = True
        for group in np.flatnonzero(~present.all(axis=1)).tolist():
            own = np.flatnonzero(groups == group)
            for run in np.flatnonzero(has_run[classes[own[0]]] & ~present[group]).tolist():
                is_due = records.accident[1][own] + _REPORTED_WITHIN <= runs[run]
                due = np.unique(claims[own[is_due & (run_of[own] > run)]])
                was_listed = present[group, :run].any() or kind != "accident year"
                if was_listed and len(due) >= _FEWEST_CLAIMS:
                    raise _lacking(int(runs[run]), kind, names[codes[own[0]]])


def doubts_of_gaps(times: Days, claims: Ints, movements: Floats) -> Iterator[str]:
    """A few claims leave the runs and reopen, but many that come back having moved were missed."""
    runs, order = np.unique(times), np.lexsort((times, claims))
    run_of = np.searchsorted(runs, times[order])
    has_skipped = (np.diff(run_of) > 1) & (np.diff(claims[order]) == 0)
    returns = run_of[1:][has_skipped & (movements[order][1:] != 0)]
    counts = np.bincount(returns - 1, minlength=len(runs))
    is_many = counts >= np.maximum(_FEWEST_CLAIMS, _FEW * np.bincount(run_of))
    for run in np.flatnonzero(is_many)[:1].tolist():
        yield (
            f"The run at {date.fromordinal(runs[run])} lacks {counts[run]:,} claims that come back "
            "with other amounts. They are taken as unchanged in it: check that it is complete."
        )


def _parts_of_the_book(records: Records) -> Iterator[tuple[str, Ints, list[str]]]:
    years = months_of(records.accident[0]).astype(np.intp) // 12
    yield "accident year", years, list(map(str, range(years.max() + 1)))
    for column in records.listing.others:
        if column.says(words.CLASS) and records.body.is_coded(column):
            codes, texts = records.body.coded(column).by_text
            yield column.name, codes.astype(np.intp), texts


def _lacking(day: int, kind: str, name: str) -> InputError:
    apart = "" if kind == "accident year" else ", or reserve each class apart with glnxl portfolio"
    return InputError(
        f"The run at {date.fromordinal(day)} has no row with {kind} {name}, though later runs list "
        f"such claims from before it. Complete that run or take it out{apart}."
    )
