"""A range that holds two triangles, such as paid beside incurred: pick one, or refuse."""

from itertools import pairwise

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.errors import InputError
from glnxl.triangle.cells import label_text, quoted
from glnxl.triangle.reading.grid.cell_arrays import BLANK, TEXT, Sheet
from glnxl.triangle.reading.labels.axis import DEVELOPMENT_WORDS, ORIGIN_WORDS
from glnxl.triangle.reading.labels.header_search import Lines, labelled_lines, rows_and_columns
from glnxl.triangle.reading.labels.headings import measure_of
from glnxl.triangle.reading.labels.label_lines import ASIDE, find_labels
from glnxl.triangle.reading.labels.spellings import meanings
from glnxl.triangle.reading.layout.latest_diagonal import last_in_rows, moving_cells
from glnxl.triangle.reading.options import Reading, Role

_FEWEST_STEPS = 4  # lengths of line that make a triangle's staircase
_LEAST_SPAN = 0.75  # of a triangle's longest line, from its first movement to its last
_LARGEST_FACTOR = 5  # the middle one of a table of link ratios or shares is below this


def keep_one_triangle(sheet: Sheet, reading: Reading, role: Role) -> list[str]:
    """Clear the cells of all but the wanted triangle, and say so."""
    both_ways = rows_and_columns(sheet)
    has_blank_future = any(_tapers(lines.counts) for lines in both_ways)
    moving = moving_cells(sheet.values)
    for lines, axis in zip(both_ways, (1, 0), strict=True):
        stairs = _staircases(lines.counts)
        if not (stairs or has_blank_future):
            stairs = _staircases_under_filler(lines, moving if axis else moving.T)
        if stairs:
            sheet.is_memorable = False
            is_one = sum(_holds_money(lines.values[each]) for each in stairs) == 1
            if not (is_one or _share_labels(sheet, reading, axis, stairs)):
                return [_pick(sheet, lines, _parts(lines, stairs), reading, role)]
    if reading.column and role == "paid":
        raise InputError(
            "The option column picks one of several columns of a long table, or one of several "
            "triangles in a range, and this range is neither. Leave the option out."
        )
    return []


def _tapers(counts: list[int]) -> bool:
    """Whether the blanks make one staircase. If they do, no amount can make it two."""
    held = [count for count in counts if count]
    inner = held[1:-1]  # labels and totals may stand at the ends
    is_monotone = sorted(inner) in (inner, inner[::-1])
    return is_monotone and len(set(held)) >= _FEWEST_STEPS


def _staircases_under_filler(lines: Lines, moving: Mask) -> list[slice]:
    """The staircases of the cells that move, where zeros or copies fill the future.

    The quiet cells of one triangle can look like two staircases. The later one is then narrow,
    whereas each of two triangles has a line that moves for most of its length.
    """
    stairs = _staircases(moving.sum(axis=1).tolist())
    if not stairs:
        return []
    spans = last_in_rows(moving) - moving.argmax(axis=1) + 1
    is_wide = all(spans[each].max() >= _LEAST_SPAN * max(lines.counts[each]) for each in stairs)
    return stairs if is_wide else []


def _staircases(counts: list[int]) -> list[slice]:
    """Two or more like runs of lines in which the numbers taper off. Otherwise none."""
    held = [at for at, count in enumerate(counts) if count]
    for way in (1, -1):
        breaks = [
            n for n, (a, b) in enumerate(pairwise(held), 1) if way * (counts[b] - counts[a]) > 0
        ]
        runs = [held[start:stop] for start, stop in pairwise([0, *breaks, len(held)])]
        runs = [
            run
            for run in runs
            if len({counts[at] for at in run}) >= _FEWEST_STEPS
            and 2 * abs(counts[run[0]] - counts[run[-1]]) >= max(counts) - 2
        ]
        lengths = list(map(len, runs))
        # The jitter of one sparse triangle makes runs too, but short and unlike ones.
        if len(runs) > 1 and max(lengths) - min(lengths) <= 2 and sum(lengths) > 0.6 * len(held):
            return [slice(run[0], run[-1] + 1) for run in runs]
    return []


def _share_labels(sheet: Sheet, reading: Reading, axis: int, stairs: list[slice]) -> bool:
    """Whether one series of labels runs through them, as when its origins are out of order."""
    try:
        labels = labelled_lines(sheet, reading)[1 - axis].labels
    except InputError:
        return False
    return labels is not None and all(each.stop - 2 in labels.at for each in stairs)


def _holds_money(values: Floats) -> bool:
    fractions = np.abs(values[values % 1 > 0])
    is_mostly_whole = 3 * len(fractions) < int(np.count_nonzero(values == values))
    return is_mostly_whole or bool(np.median(fractions) > _LARGEST_FACTOR)


def _parts(lines: Lines, stairs: list[slice]) -> list[slice]:
    """Each triangle with its title and totals: they part at the first empty line between them."""
    used = np.count_nonzero(lines.kinds, axis=1).tolist()
    cuts = [
        next((at for at in range(first.stop, second.start) if not used[at]), first.stop)
        for first, second in pairwise(stairs)
    ]
    return [slice(*pair) for pair in pairwise([0, *cuts, len(used)])]


def _title(sheet: Sheet, lines: Lines, part: slice) -> str:
    """The first text that says what the amounts are, or else the first that is no label."""
    cells = np.sort(lines.index[part][lines.kinds[part] == TEXT]).tolist()
    texts = [label_text(sheet.cells[at]).strip() for at in cells]
    named = [text for text in texts if measure_of(text) in ("paid", "incurred", "case", "count")]
    others = [
        text
        for text in texts
        if not (
            meanings(text)
            or any(w.search(text.lower()) for w in (ASIDE, ORIGIN_WORDS, DEVELOPMENT_WORDS))
        )
    ]
    return next(iter(named + others), "")


def _pick(sheet: Sheet, lines: Lines, parts: list[slice], reading: Reading, role: Role) -> str:
    titles = [_title(sheet, lines, part) for part in parts]
    wanted = "".join(reading.column.lower().split())
    found = [
        at for at, text in enumerate(titles) if wanted and wanted == "".join(text.lower().split())
    ]
    found = found or [
        at for at, text in enumerate(titles) if wanted and wanted in "".join(text.lower().split())
    ]
    if role == "incurred":
        found = [at for at, text in enumerate(titles) if measure_of(text) == "incurred"]
    if len(found) != 1:
        way = "side by side" if lines.word == "column" else "one above the other"
        are_named = all(titles) and len(set(titles)) == len(titles)
        names = f": {', '.join(map(quoted, titles))}" if are_named else ""
        paid = min(titles, key=lambda text: measure_of(text) != "paid")
        choice = f", or set column={paid}" if are_named and role == "paid" else ""
        raise InputError(
            f"The range holds {len(parts)} triangles {way}{names}. "
            f"Select one triangle only{choice}."
        )
    part = parts[found[0]]
    kept = np.zeros(len(lines.counts), dtype=bool)
    kept[part] = True
    if not _label_lines(lines, part):  # one line of labels serves them all
        kept[_label_lines(lines, parts[0])] = True
    dropped = lines.index[~kept].ravel()
    sheet.values.put(dropped, np.nan)
    sheet.kinds.put(dropped, BLANK)
    for at in dropped.tolist():
        sheet.cells[at] = None
    return f"Of the {len(parts)} triangles in the range, {quoted(titles[found[0]])} is read."


def _label_lines(lines: Lines, part: slice) -> list[int]:
    return [at for at in range(part.start, part.stop) if find_labels(lines.cells(at))]
