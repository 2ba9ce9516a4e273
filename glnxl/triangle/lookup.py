"""Which label a user means, however they spell it."""

from collections.abc import Iterator

from glnxl.triangle.cells import Label, label_text
from glnxl.triangle.reading.labels.axis import Axis, scales
from glnxl.triangle.reading.labels.label_lines import find_labels
from glnxl.triangle.reading.labels.spellings import meanings

_PLAIN_WORDS = "q", "h", "m", "ay"  # which a user may add to a label that lacks them


def find_label(labels: tuple[Label, ...], wanted: object) -> int | None:
    if isinstance(wanted, bool):
        return None
    texts = [_squeezed(label) for label in labels]
    if _squeezed(wanted) in texts:
        return texts.index(_squeezed(wanted))
    found = find_labels(labels, expected=True)
    if found is None:
        return None
    matches = {found.at[place] for place in _places(found.axis, wanted)}
    return matches.pop() if len(matches) == 1 else None


def _squeezed(label: object) -> str:
    return "".join(label_text(label).casefold().split())


def _places(axis: Axis, wanted: object) -> Iterator[int]:
    """Where each meaning of a label falls: a period must be the same one, a day within it."""
    for family, value, words in meanings(wanted):
        if words.endswith("-") and not axis.words.endswith("-"):
            continue  # "4 5" is no way to write 5
        if not set(words.strip("/-").split()) <= {*axis.words.strip("/-").split(), *_PLAIN_WORDS}:
            continue
        for one in scales(family, [label_text(wanted)], [value], words):
            point, months = one.points[0], axis.span or 1
            if one.dated and not one.span:
                point -= one.closing
            elif one.span != axis.span:
                continue
            if one.dated == axis.dated and not (one.span == 0 and one.dated and axis.year_style):
                yield from (
                    place
                    for place, start in enumerate(axis.points)
                    if point == start or (axis.dated and start < point < start + months)
                )
