"""Finding the amounts of a triangle among its labels, titles and totals."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from glnxl.errors import InputError, SourceCellError
from glnxl.triangle.cells import CellError, label_text, quoted
from glnxl.triangle.limits import MAX_PERIODS, check_periods
from glnxl.triangle.reading.grid.cell_arrays import ERROR, NUMBER, PLACEHOLDER, TEXT, Sheet
from glnxl.triangle.reading.labels.axis import Axis
from glnxl.triangle.reading.labels.by_origin_headings import by_origin_heading
from glnxl.triangle.reading.labels.dates import period_ends
from glnxl.triangle.reading.labels.header_search import Lines, labelled_lines
from glnxl.triangle.reading.labels.headings import premium_among
from glnxl.triangle.reading.labels.label_lines import ASIDE, POOLED, caption_matches
from glnxl.triangle.reading.layout.block import Block, titles_in
from glnxl.triangle.reading.layout.latest_diagonal import moving_cells
from glnxl.triangle.reading.layout.totals import derived_edge
from glnxl.triangle.reading.options import Reading

_ULTIMATE = re.compile(r"\bult|\btail")


def find_block(sheet: Sheet, reading: Reading) -> Block:
    rows, columns = labelled_lines(sheet, reading)
    rows.amounts, columns.amounts = _candidates(rows), _candidates(columns)
    check_periods(*(max(len(each.amounts) - 20, 0) for each in (rows, columns)))
    block = Block(np.empty((0, 0), dtype=np.intp), None, None)
    for lines, crossing in ((rows, columns), (columns, rows), (rows, columns)):
        if not lines.labels:
            lines.amounts = _with_empty_periods(*_less_asides(lines, crossing))
    if np.isnan(sheet.values[np.ix_(rows.amounts, columns.amounts)]).all():
        raise _no_amounts(sheet)
    for lines, crossing in ((rows, columns), (columns, rows)):
        _settle_pooled(lines, crossing, block)
        _take_in_ultimate(lines, crossing)
        _take_in_part_year(lines, crossing)
    _drop_totals(rows, columns)
    rows_aside = _account_for_the_rest(rows, columns, block)
    columns_aside = _account_for_the_rest(columns, rows, block)
    if (row := premium_among(rows_aside)) is not None:
        block.top_premium = rows.index[row, columns.amounts]
    if (column := premium_among(columns_aside)) is not None:
        block.left_premium = columns.index[column, rows.amounts]
    block.left, block.top = _axis(rows, columns), _axis(columns, rows)
    block.index = rows.index[np.ix_(rows.amounts, columns.amounts)]
    above = range(rows.amounts[0] * len(columns.counts))
    sheet.pinned.update(above)
    block.titles = titles_in(sheet.cells[: above.stop])
    # What heads a premium, a total or a reserve beside the triangle says nothing of the triangle.
    captions = {*rows_aside.values(), *columns_aside.values()}
    over = rows.index[: rows.amounts[0], : columns.amounts[-1] + 1]
    texts = (label_text(sheet.cells[at]).strip() for at in over[sheet.kinds_at(over) == TEXT])
    block.headings = tuple(text for text in texts if text not in captions)
    return block


def _no_amounts(sheet: Sheet) -> InputError:
    error = next((cell for cell in sheet.cells if isinstance(cell, CellError)), None)
    if error:
        message = f"The range holds {error.code} and no amounts. Mend the cells it refers to."
        return SourceCellError(message, error.code)
    return InputError("The range holds no amounts. Select the triangle, with or without labels.")


def _candidates(lines: Lines) -> list[int]:
    """The lines that could hold amounts."""
    skipped, span = lines.holding_labels, range(len(lines.counts))
    if lines.labels:
        return [at for at in lines.labels.at if at not in skipped]
    if skipped:
        span = span[skipped[-1] + 1 :] if lines.is_early(skipped[-1]) else span[: skipped[0]]
    errors, texts = ((lines.kinds == kind).sum(axis=1).tolist() for kind in (ERROR, TEXT))
    held = [at for at in span if lines.counts[at] or errors[at]]
    # Text where the triangle's point should be stands for an amount.
    points = [
        at
        for end, at in (((held[0], held[0] - 1), (held[-1], held[-1] + 1)) if held else ())
        if at in span and texts[at] == 1 and lines.counts[end] == 2 < max(lines.counts)
    ]
    return sorted(held + points)


def _caption(lines: Lines, crossing: Lines, at: int) -> str:
    """The text that heads a line."""
    line = lines.cells(at)
    numbered = (each for each in crossing.amounts if lines.kinds[at, each] == NUMBER)
    heading = range(next(numbered, crossing.amounts[0] if crossing.amounts else 0))
    texts = [
        label_text(line[each]).strip()
        for each in sorted({*heading, *crossing.holding_labels})
        if lines.kinds[at, each] == TEXT or (each in crossing.holding_labels and line[each])
    ]
    return texts[-1] if texts else ""


def _settle_pooled(lines: Lines, crossing: Lines, block: Block) -> None:
    """A line of prior years is left out, unless the last development period rests on it."""
    for end, beside in ((0, 1), (-1, -2)) if len(lines.amounts) > 3 else ():
        caption = _caption(lines, crossing, lines.amounts[end])
        if not caption_matches(POOLED, caption):
            continue
        pair = lines.values[np.ix_([lines.amounts[end], lines.amounts[beside]], crossing.amounts)]
        pooled, single = moving_cells(pair).sum(axis=1)
        if pooled <= single:
            del lines.amounts[end]
        else:
            block.warnings.append(
                f"{quoted(caption)} pools several origins, and was fitted as if it were one. "
                "If its years are not aligned by age, take it out of the range."
            )


def _less_asides(lines: Lines, crossing: Lines) -> tuple[list[int], list[int]]:
    """The lines that no heading sets aside, and how many amounts every line holds."""
    counts = (~np.isnan(lines.values[:, crossing.amounts])).sum(axis=1).tolist()
    faulty = (lines.kinds[:, crossing.amounts] >= TEXT).sum(axis=1).tolist()
    captions = {
        at: _caption(lines, crossing, at) for at in lines.amounts if counts[at] or faulty[at]
    }
    are_headed = 2 * sum(map(bool, captions.values())) > len(captions)

    def is_heading(at: int) -> bool:  # and not a title that happens to stand above a column
        is_full = at > max(min(captions), max(captions) - 4) and counts[at] >= max(counts) - 1
        return lines.word == "row" or are_headed or is_full

    kept = [at for at in captions if not (caption_matches(ASIDE, captions[at]) and is_heading(at))]
    return kept, counts


def _with_empty_periods(amounts: list[int], counts: list[int]) -> list[int]:
    """An empty line is a period if the steps of the triangle leave room for it, else a spacer."""
    pairs = list(pairwise(amounts))
    steps = [abs(counts[a] - counts[b]) for a, b in pairs if b == a + 1]
    step = max(set(steps), key=steps.count, default=0)
    empty = [
        at
        for a, b in pairs
        if step and abs(counts[a] - counts[b]) == step * (b - a)
        for at in range(a + 1, b)
        if not counts[at]
    ]
    return sorted(amounts + empty)


def _drop_totals(rows: Lines, columns: Lines) -> None:
    """Totals, latest amounts and premiums that have no heading give themselves away."""
    for _ in range(12):
        for lines, crossing in ((columns, rows), (rows, columns)):
            if not lines.labels and len(lines.amounts) <= MAX_PERIODS + 20:
                edge = derived_edge(
                    lines.sheet, lines.index[np.ix_(lines.amounts, crossing.amounts)]
                )
                if edge is not None:
                    del lines.amounts[edge]
                    break
        else:
            return


def _account_for_the_rest(lines: Lines, crossing: Lines, block: Block) -> dict[int, str]:
    """Name each line of numbers that is left out, and refuse one that looks like a period."""
    filled = ~np.isnan(lines.values[:, crossing.amounts])
    kept = {*lines.amounts, *lines.holding_labels}
    asides = {}
    has_words = (lines.kinds[:, crossing.amounts] == TEXT).any(axis=1)
    for at in np.flatnonzero(filled.any(axis=1) | has_words).tolist():
        if at in kept:
            continue
        caption = _caption(lines, crossing, at)
        if not filled[at].any():
            if by_origin_heading(caption):  # other words beside a triangle are mere comments
                asides[at] = caption
            continue
        if caption_matches(POOLED, caption):
            block.warnings.append(
                f"{quoted(caption)} pools several origins, so it is left out and has no reserve."
            )
            continue
        if lines.labels and _is_a_period(lines, crossing, at, caption_matches(ASIDE, caption)):
            raise _unlabelled(lines, crossing, at, caption)
        asides[at] = caption
    names = [f"{at + 1} ({quoted(text)})" if text else str(at + 1) for at, text in asides.items()]
    if names:
        more = f" and {len(names) - 4} more" if len(names) > 4 else ""
        block.notes.append(
            f"Left out as no part of the triangle: {lines.word}{'s' * (len(names) > 1)} "
            f"{', '.join(names[:4])}{more} of the range."
        )
    return asides


def _is_a_period(lines: Lines, crossing: Lines, at: int, is_aside: bool) -> bool:
    """Whether a line lies among the labelled ones, or makes the triangle's next step."""
    first, last = lines.amounts[0], lines.amounts[-1]
    if at not in (first - 1, last + 1):
        return first < at < last and not is_aside
    beside = first if at < first else last
    moving = moving_cells(lines.values[np.ix_([at, beside], crossing.amounts)])
    own, other = moving.sum(axis=1).tolist()
    is_shorter = 0 < own < other < len(crossing.amounts) and not (is_aside and own + 1 < other)
    is_longer = own == other + 1 > 2 and not is_aside
    return bool((is_shorter or is_longer) and moving.any(axis=0).sum() == max(own, other))


def _take_in_ultimate(lines: Lines, crossing: Lines) -> None:
    """'Ult' over the triangle's last step is a development period, not a column of results."""
    if not lines.labels or lines.labels.axis.dated or lines.amounts != list(lines.labels.at):
        return
    at, axis = lines.amounts[-1] + 1, lines.labels.axis
    name = _caption(lines, crossing, at) if at < len(lines.counts) else ""
    if caption_matches(_ULTIMATE, name) and _is_a_period(lines, crossing, at, is_aside=True):
        lines.amounts.append(at)
        points = (*axis.points, axis.points[-1] + axis.gap)
        axis = replace(axis, labels=(*axis.labels, name), points=points)
        lines.labels = lines.labels._replace(at=tuple(lines.amounts), axis=axis)


def _take_in_part_year(lines: Lines, crossing: Lines) -> None:
    """'2024 Q3' or 'Sep 2024' after the year 2023 is a last period that is cut short."""
    if not lines.labels or lines.labels.axis.span != 12 or lines.amounts != list(lines.labels.at):
        return
    axis = lines.labels.axis
    is_last = axis.order[-1] > 0
    at = lines.amounts[-1] + 1 if is_last else lines.amounts[0] - 1
    name = _caption(lines, crossing, at) if 0 <= at < len(lines.counts) else ""
    start = max(axis.points) + 12
    ends = [
        round(end) for end in period_ends(name, years=False) if start < round(end) <= start + 12
    ]
    if len(ends) == 1 and not axis.year_style and _is_a_period(lines, crossing, at, is_aside=False):
        place = len(lines.amounts) if is_last else 0
        labels, points = list(axis.labels), list(axis.points)
        lines.amounts.insert(place, at)
        labels.insert(place, start / 12)
        points.insert(place, ends[0] - 12)
        axis = replace(axis, labels=tuple(labels), points=tuple(points))
        lines.labels = lines.labels._replace(at=tuple(lines.amounts), axis=axis)


def _unlabelled(lines: Lines, crossing: Lines, at: int, caption: str) -> InputError:
    edge = crossing.holding_labels[-1]
    label = lines.cells(at)[edge]
    where = f"{lines.word.capitalize()} {at + 1} of the range holds amounts, but"
    if isinstance(label, CellError):
        return SourceCellError(f"{where} its label is {label.code}. Mend that cell.", label.code)
    fault = f"its label {quoted(caption)} does not follow the others" if caption else "no label"
    return InputError(f"{where} {fault}. Label it as the others are, or take it out of the range.")


def _axis(lines: Lines, crossing: Lines) -> Axis | None:
    if lines.labels:
        at, axis, _ = lines.labels
        if len(at) == len(lines.amounts):
            return axis
        return axis.taking([at.index(each) for each in lines.amounts])
    return _names(lines.amounts, crossing)


def _names(amounts: Sequence[int], crossing: Lines) -> Axis | None:
    """Labels that are mere words, from the line before the amounts."""
    if crossing.amounts[0] == 0:
        return None
    before = crossing.amounts[0] - 1
    line, kinds = crossing.cells(before), crossing.kinds[before]
    names = tuple(str(line[at]).strip() for at in amounts if kinds[at] in (TEXT, PLACEHOLDER))
    return Axis(names) if len(set(names)) == len(amounts) else None
