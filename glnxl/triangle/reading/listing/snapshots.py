"""Case reserves that are listed in full on a few dates, where a claim with no row has none."""

from typing import NamedTuple

import numpy as np

from glnxl.arrays import Floats, Ints, Mask
from glnxl.triangle.reading.listing.records import Records
from glnxl.triangle.reading.table.claims import last_rows
from glnxl.triangle.reading.table.dates import Days, months_of

_ROWS_A_DATE = 3  # at the least
_RARELY = 0.05


class Releases(NamedTuple):
    """Movements that no row makes. Each belongs to the claim and class of one of `rows`."""

    rows: Ints
    days: Days
    amounts: Floats


def are_snapshots(records: Records, balances: Floats, rows: Mask) -> bool:
    """Whether the balances come on one day a month at most, and no zero closes a claim's."""
    days = np.unique(records.paid[1][rows])
    is_few = len(days) == len(np.unique(months_of(days))) <= rows.sum() / _ROWS_A_DATE
    claims = records.whole_claims[rows]
    last = last_rows(claims, records.paid[1][rows])[np.unique(claims)]
    return bool(len(days) > 1 and is_few and (balances[rows][last] == 0).mean() < _RARELY)


def releases_of(days: Days, balances: Floats, rows: Mask, dates: Ints) -> Releases:
    """Each balance stands from its own date until the next of `dates`, and is then released."""
    following = np.searchsorted(dates, days, side="right")
    released = np.flatnonzero(rows & (following < len(dates)))
    return Releases(released, dates[following[released]].astype(np.int32), -balances[released])
