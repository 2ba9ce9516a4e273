"""The tables that may not join a total, each with the reason."""

from collections.abc import Mapping

import numpy as np

from glnxl.triangle.reading.options import Reading
from glnxl.triangle.search.evidence import own_cells, words
from glnxl.triangle.search.evidence.candidate import Candidate
from glnxl.triangle.search.evidence.workings import (
    Fit,
    combined_from,
    has_residuals_of,
    scatters_about,
    worked_from,
)

_NEIGHBOURS = 10  # a table is compared with so many others, which keeps a large file quick
_OPERANDS = 6  # and with the pairs among so many
_RATIO_SIZED = 10
_LARGEST_PERCENT = 300
_DWARFED = 1000
_SAME_BOOK = 0.3  # how far an estimate's total to date may lie from that of its claims
_OTHER_MEASURES = ("case", "count", "premium")
_WAY_IN = ". If it does hold claims, say so in its title"


def not_claims(tables: Mapping[int, Candidate], reading: Reading) -> dict[int, str]:
    """The reason, for each table that nothing shows to hold claims.

    A table must pass on its own title, shape and signs. It must then not be worked out from another
    that passed. If its title does not call it claims, it must also develop as claims do.
    """
    with np.errstate(all="ignore"):
        reasons = {at: why for at, each in tables.items() if (why := _on_its_own(each, reading))}
        fits = {at: Fit(each, each.triangle) for at, each in tables.items() if each.triangle}
        for test in (_as_estimate, _as_working, _as_unlike_claims):
            for at in [at for at in tables if at not in reasons][::-1]:
                if tables[at].measure not in _OTHER_MEASURES and (
                    why := test(at, tables[at], fits, reasons)
                ):
                    reasons[at] = why
    return reasons


def _on_its_own(table: Candidate, reading: Reading) -> str:
    if _is_bare_ratio(table, reading):
        return "it holds loss ratios, and has no premium to turn them into money"
    if table.measure in _OTHER_MEASURES:
        return ""
    if own_cells.has_no_periods(table, reading):
        return "it is not laid out by origin and development period"
    if word := _word_against(table):
        return f"'{word}' in its name shows that it is not claims"
    if own_cells.is_centred_on_zero(table):
        return "its numbers lie on both sides of zero and cancel, as residuals do"
    if own_cells.is_ones_and_zeros(table):
        return "it holds only ones and zeros"
    if own_cells.lies_in_the_future(table) and not table.says_claims:
        return f"it fills the lower right of its cells, as a forecast does{_WAY_IN}"
    return ""


def _is_bare_ratio(table: Candidate, reading: Reading) -> bool:
    """Loss ratios are money only once they have been multiplied by premium."""
    if not table.triangle or table.triangle.premium is not None or "Premium" in table.found.columns:
        return False
    if reading.unit != "auto":
        return reading.unit != "amount"
    return table.measure == "ratio" and table.largest <= _LARGEST_PERCENT


def _word_against(table: Candidate) -> str:
    if average := words.AVERAGE.search(table.title):
        return average[0]
    is_named_as_claims = words.CLAIMS.search(table.title) or words.LOSSES.search(table.title)
    if not is_named_as_claims and (money := table.says(words.OTHER_MONEY)):
        # Interest is paid too, so "paid" prevails only with a line, or over a shared sheet's name.
        is_paid_claims = table.says_claims and (table.lines or money not in table.title)
        return "" if is_paid_claims else money.strip(", ")
    statistic = words.STATISTIC.search(table.title)
    return statistic[0] if statistic and not table.says_claims else ""


def _sources(at: int, fits: dict[int, Fit], reasons: dict[int, str]) -> list[int]:
    """The other tables that may be claims, the nearest first."""
    others = [
        each
        for each, fit in fits.items()
        if each != at and each not in reasons and fit.table.measure not in _OTHER_MEASURES
    ]
    return sorted(others, key=lambda each: abs(each - at))


def _as_estimate(at: int, table: Candidate, fits: dict[int, Fit], reasons: dict[int, str]) -> str:
    """A table titled as fitted or projected counts only if its own claims are not here."""
    if not (word := table.says(words.ESTIMATE)):
        return ""
    for source in (fits[each].table for each in _sources(at, fits, reasons)):
        if source.says(words.ESTIMATE) or not table.lines <= source.lines:
            continue
        is_beside = table.shares_sheet and table.sheet == source.sheet
        is_only_estimate = not table.says_claims or (is_beside and not table.is_read)
        if is_only_estimate or abs(table.size - source.size) <= _SAME_BOOK * abs(source.size):
            return f"'{word}' in its name shows that it is worked out from claims, not observed"
    return ""


def _as_working(at: int, table: Candidate, fits: dict[int, Fit], reasons: dict[int, str]) -> str:
    if at not in fits or not table.largest:
        return ""
    for other in _sources(at, fits, reasons)[:_NEIGHBOURS]:
        source = fits[other].table
        if table.is_other_line(source) or {table.measure, source.measure} == {"paid", "incurred"}:
            continue
        if what := worked_from(fits[at], fits[other], comes_later=at > other):
            return f"it holds {what} {source.found.name}"
    nearest = sorted(set(fits) - set(reasons) - {at}, key=lambda each: abs(each - at))[:_OPERANDS]
    operands = [fits[each] for each in nearest if not table.is_other_line(fits[each].table)]
    what = combined_from(table, operands)
    return what and f"it is {what}"


def _as_unlike_claims(
    at: int, table: Candidate, fits: dict[int, Fit], reasons: dict[int, str]
) -> str:
    """These signs are fainter, so they give way to a title that names claims or a line."""
    if at not in fits or table.says_claims or words.lines_in(*table.title.split(", ")):
        return ""
    sources = [fits[each].table for each in _sources(at, fits, reasons)]
    largest = max((each.largest for each in sources), default=0)
    if 0 < table.largest <= min(_RATIO_SIZED, largest / _DWARFED):
        return f"its numbers have the size of ratios, and not of the other amounts{_WAY_IN}"
    if source := _resampled(at, fits, reasons):
        return f"it looks like a resample of {source.found.name}{_WAY_IN}"
    is_computed = not table.last_digit or (table.shares_sheet and not table.found.title)
    if is_computed and own_cells.has_no_pattern(table):
        return f"its numbers show no pattern of development{_WAY_IN}"
    return ""


def _resampled(at: int, fits: dict[int, Fit], reasons: dict[int, str]) -> Candidate | None:
    """A triangle that it resembles, whose residuals are on its sheet as they are in a bootstrap."""
    sheet = fits[at].table.sheet
    working = [
        each.table for own, each in fits.items() if own in reasons and each.table.sheet == sheet
    ]
    for source in (fits[each] for each in _sources(at, fits, reasons)[:_NEIGHBOURS]):
        if any(has_residuals_of(each, source) for each in working) and scatters_about(
            fits[at], source
        ):
            return source.table
    return None
