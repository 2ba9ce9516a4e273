"""What a table's own shape, signs and pattern say against its being claims."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from glnxl.errors import GlnError
from glnxl.triangle.cells import Cell, Grid
from glnxl.triangle.limits import MAX_PERIODS
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.reader import is_listing, is_long_table, is_summary
from glnxl.triangle.search.evidence.candidate import Candidate
from glnxl.triangle.search.region import Region
from glnxl.triangle.search.shapes import has_named_columns, is_name

_REGULAR_STEPS = 0.7  # of the steps from row to row, that go one way in a staircase
_OTHER_SIGN = 0.2  # of the cells of residuals, at least
_OTHER_SIGN_TO_DATE = 0.1  # and of their running totals; incurred claims fall, but not below zero
_NET_SHARE = 0.5  # of their gross sum, that is left at most once the signs cancel
_FEWEST_FOR_PATTERN = 15
_WIDE_SCATTER = 1.0  # the standard deviation of logs: 1.1 for |N(0, 1)|, and 2.2 for its square
_NO_PATTERN = 2.5  # the F ratio of the development periods, below which they explain nothing
_TAILING_OFF = -0.2  # the correlation of size with age, below which amounts die away
_SPARSE = 0.15  # the share of zeros that marks a thin book of claims


def has_no_periods(table: Candidate, reading: Reading) -> bool:
    """Whether words name its rows or columns, as in accounts, and its numbers make no staircase."""
    cells = table.found.cells
    if isinstance(cells, GlnError) or _is_staircase(cells):
        return False
    region = Region([list(row) for row in cells])
    firsts = [_first(row) for row in cells if any(isinstance(cell, float) for cell in row)]
    rows_are_named = 3 * sum(map(is_name, firsts)) > 2 * len(firsts)
    is_a_list = len(firsts) > MAX_PERIODS  # as of simulated reserves
    return (rows_are_named or is_a_list or has_named_columns(region)) and not (
        is_summary(cells) or is_listing(cells, reading) or is_long_table(cells, reading)
    )


def _first(row: Sequence[Cell]) -> Cell:
    return next(cell for cell in row if cell is not None)


def _is_staircase(cells: Grid) -> bool:
    counts = [sum(isinstance(cell, float) and cell != 0 for cell in row) for row in cells]
    steps = [later - earlier for earlier, later in pairwise(filter(None, counts))]
    one_way = max(sum(step < 0 for step in steps), sum(step > 0 for step in steps))
    return one_way >= max(2, _REGULAR_STEPS * len(steps))


def lies_in_the_future(table: Candidate) -> bool:
    """Whether it fills the lower right of its cells, with no dates to show that as the past."""
    triangle = table.triangle
    if not triangle or triangle.dates or triangle.source.index is None:
        return False
    if triangle.source.order is None or not triangle.source.newest_first:
        return False
    places = triangle.source.index[np.isfinite(table.written)]
    rows, columns = divmod(places[places >= 0], triangle.source.shape[1])
    top, bottom = columns[rows == rows.min()], columns[rows == rows.max()]
    return bool(top.min() > bottom.min() and top.max() == bottom.max())


def is_centred_on_zero(table: Candidate) -> bool:
    """Whether its signs are mixed and cancel, as those of residuals and of differences do."""
    numbers = table.numbers[table.numbers != 0]
    if table.triangle is None or numbers.size < 6:
        return False
    sign = np.sign(numbers.sum()) or 1.0
    to_date = table.written
    if table.triangle.form == "incremental":
        to_date = np.where(np.isnan(to_date), np.nan, np.nancumsum(to_date, axis=1))
    return bool(
        np.mean(numbers * sign < 0) >= _OTHER_SIGN
        and abs(numbers.sum()) < _NET_SHARE * np.abs(numbers).sum()
        and np.count_nonzero(to_date * sign < 0) >= _OTHER_SIGN_TO_DATE * numbers.size
    )


def is_ones_and_zeros(table: Candidate) -> bool:
    """Whether it only marks cells, as a table of weights does."""
    return (
        table.largest == 1
        and table.last_digit == 1
        and 2 * table.numbers.sum() > table.numbers.size
    )


def has_no_pattern(table: Candidate) -> bool:
    """Whether its numbers scatter as squared errors do, and alike in every development period."""
    if table.triangle is None or table.triangle.form == "cumulative":
        return False
    is_known = np.isfinite(table.written) & (table.written != 0)
    count = int(is_known.sum())
    if count < max(_FEWEST_FOR_PATTERN, (1 - _SPARSE) * table.numbers.size):
        return False
    logs, periods = np.log(np.abs(table.written[is_known])), np.nonzero(is_known)[1]
    _, periods, counts = np.unique(periods, return_inverse=True, return_counts=True)
    if not 1 < len(counts) < count:
        return False
    # An analysis of variance of the ranks, so that one tiny term cannot make a pattern.
    ranks = logs.argsort().argsort().astype(float)
    by_period = (np.bincount(periods, ranks) / counts)[periods]
    between = ((by_period - ranks.mean()) ** 2).sum() / (len(counts) - 1)
    within = ((ranks - by_period) ** 2).sum() / (count - len(counts))
    scatter = (logs - (np.bincount(periods, logs) / counts)[periods]).std()
    tails_off = np.corrcoef(periods, ranks)[0, 1] < _TAILING_OFF
    return bool(not tails_off and between < _NO_PATTERN * within and scatter > _WIDE_SCATTER)
