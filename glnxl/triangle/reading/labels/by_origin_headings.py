"""The headings of what is given for each origin, in `by_origin` or in a long table."""

import re
from functools import lru_cache

from glnxl.triangle.cells import Cell

HEADINGS = ("Premium", "Loss ratio", "Exposure", "Method", "Basis", "Ultimate")
WORD_HEADINGS = ("Method", "Basis")  # the others head numbers

_SPELLINGS = {
    "Premium": r"(\w+ )*(premiums?|prem|primes?|primas?|premio?|prämien?)( \w+)*|[gn]?ep",
    "Loss ratio": r"((initial|expected|prior|a priori|plan) )*loss ?ratios?|i?eu?lr|lr",
    "Exposure": r"(earned )?exposures?",
    "Method": r"(selected )?methods?",
    "Basis": r"basis",
    "Ultimate": r"((selected|typed) )?ultimates?",
}
_NOT_THE_PREMIUM = re.compile(
    r"(?:gross |net )?unearned \w+(?: reserves?)?|\w+ (?:reserves?|rates?|index|changes?|growth)"
)
_LIKE_A_CHOICE = re.compile(
    r"\b(m[ée]thod\w*|approach|model|override|basis|ult\w*|a ?priori|loss ?ratios?|[iu]?e?lr"
    r"|select\w*|tail|discount|inflation)\b"
)


def is_like_a_choice(heading: Cell) -> bool:
    """Whether a heading speaks of a selection or an assumption, such as a method or a tail."""
    return isinstance(heading, str) and bool(
        _LIKE_A_CHOICE.search(re.sub(r"[\W_]+", " ", heading.casefold()))
    )


def by_origin_heading(cell: Cell) -> str | None:
    """The one of HEADINGS that a cell spells, if any."""
    return _heading_of_text(cell) if isinstance(cell, str) else None


@lru_cache(maxsize=256)
def _heading_of_text(cell: str) -> str | None:
    words = " ".join(re.findall(r"[^\W\d_]+", re.sub(r"\(.*\)", "", cell.casefold())))
    found = next((name for name, way in _SPELLINGS.items() if re.fullmatch(way, words)), None)
    return None if found == "Premium" and _NOT_THE_PREMIUM.fullmatch(words) else found
