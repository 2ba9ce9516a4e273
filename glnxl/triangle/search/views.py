"""Which classes are another view of a class that is already in the total, or may be."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from glnxl.arrays import Floats
from glnxl.triangle.reading.labels.headings import measure_of, unaccented
from glnxl.triangle.search.business import Class
from glnxl.triangle.search.evidence.words import lines_in
from glnxl.triangle.triangle import Triangle

_PHRASE = r"(?: +[\w&/£$€.]+)*"  # it ends at a comma, colon, bracket or dash
_FILLER = re.compile(
    rf"\b(?:(?:table|exhibit|sheet) ?\d+|gross(?: of{_PHRASE})?|brut(?:to|o)?|claims?|loss(?:es)?|"
    r"triangles?|data|amounts?|cumul\w*|cum|incr\w*|development|of|and|by|in|the|csv|xls\w?)\b"
)
# The words after one of these say what is taken out or put in, so they do not name the class.
_CLAUSE = re.compile(
    r"\b(net(?= of)|excl(?:uding)?|ex(?!.gratia)|without|incl(?:uding)?|which|capped(?= at))\b"
    rf"\.?{_PHRASE}"
)
_DEDUCTED = re.compile(r"ceded|recover(?:y|ies|ed|ables?)|salvage|subrogation")
_SERVICE = re.compile(r"\b(?:breakdown|vehicle|roadside|data) recovery")  # a line of business
_PART = re.compile(
    rf"net(?:s|to|o)?|retained|excl|excluding|ex|without|which|capped|{_DEDUCTED.pattern}"
)
_RESTATED = re.compile(r"ibne?r|ultimates?|incl|including|nos|numbers?")
_COUNTED = re.compile(r"closed|settled|open|notifi\w+")
# These may also name a book of its own, such as inward reinsurance.
_REINSURANCE = re.compile(r"ri|reinsur\w+")
_CURRENCY = re.compile(r"eur|euros?|usd|gbp|chf|jpy|cad|aud|nzd|sek|nok|dkk|pln|zar|inr|cny")
_SCALES = {
    "thousands": re.compile(r"(?<![\d,.])000s?\b|thousand|\b(?:k|t)(?:eur|usd|gbp|chf)\b|[£$€]k\b"),
    "millions": re.compile(r"million|\bmio\b|\bm(?:eur|usd|gbp|chf)\b|[£$€]m\b"),
}
_QUALIFIERS = _PART, _RESTATED, _COUNTED, _REINSURANCE, _CURRENCY
_VERSION_KEY = re.compile(r"scenario|version|\bbasis\b|\bview\b", re.IGNORECASE)

_FEWEST_CELLS = 6  # with fewer distinct amounts, two tables could agree by chance
_MOST_CELLS = 0.6  # of a copy's cells are unchanged when a few origins are adjusted
_ROUNDING = 1e-3  # the share of the amounts by which a rounded multiple may be out
_LARGEST_PART = 1.05  # of its whole, since recoveries can be negative
_LARGEST_COUNT = 0.02  # of the amounts of the same claims


class Overlap(NamedTuple):
    """Why the class `at` is a view of the class `of`, or only may be."""

    at: int
    of: int
    cause: str
    is_certain: bool


@dataclass(frozen=True, eq=False)
class Described:
    """A class with the `texts` that name it. It `is_searched` if no key or user names it."""

    found: Class
    texts: Sequence[str]
    triangle: Triangle | None
    is_searched: bool

    @cached_property
    def words(self) -> frozenset[str]:
        """The words of its name, less those such as 'paid claims' that any class may have."""
        texts = [_FILLER.sub(" ", _CLAUSE.sub(r"\1", unaccented(text))) for text in self.texts]
        words = re.findall(r"[^\W_]+", _SERVICE.sub("assistance", " ".join(texts)))
        # PD may be property damage as well as paid.
        return frozenset(w for w in words if w == "pd" or measure_of(w) not in ("paid", "incurred"))

    @cached_property
    def stem(self) -> frozenset[str]:
        """Those of its words that name the business, and not a view of it."""
        return frozenset(w for w in self.words if not any(q.fullmatch(w) for q in _QUALIFIERS))

    @cached_property
    def unit(self) -> str:
        """The currency and the scale that its name gives, such as 'GBP thousands'."""
        text = unaccented(" ".join(self.texts))
        currencies = sorted(word[:3].upper() for word in self.words if _CURRENCY.fullmatch(word))
        return " ".join([*currencies, *(name for name, way in _SCALES.items() if way.search(text))])

    @cached_property
    def lines(self) -> frozenset[str]:
        """The lines of business that its name speaks of."""
        return lines_in(*(_CLAUSE.sub("", unaccented(text)) for text in self.texts))

    @cached_property
    def size(self) -> float:
        """Its total to date, or NaN if it does not read."""
        return float(self.triangle.latest.sum()) if self.triangle else np.nan

    @property
    def sheet(self) -> tuple[str | None, str | None]:
        """Its file and sheet."""
        return self.found.keys.get("File"), self.found.keys.get("Sheet")


def overlaps(classes: Mapping[int, Described]) -> Iterator[Overlap]:
    """Every sign that one class repeats another."""
    for at, of in _pairs(classes):
        for test in (_by_amounts, _by_name):
            if sign := test(classes[at], classes[of], at > of):
                yield Overlap(at, of, *sign)
    yield from _versions(classes)


def _pairs(classes: Mapping[int, Described]) -> Iterator[tuple[int, int]]:
    """A keyed class is compared only with its namesakes, which keeps a large table quick."""
    namesakes: dict[frozenset[str], list[int]] = {}
    for at, each in classes.items():
        namesakes.setdefault(each.stem, []).append(at)
    for at, each in classes.items():
        others = classes if each.is_searched else namesakes[each.stem]
        yield from ((at, of) for of in others if of != at)


def _by_name(own: Described, base: Described, is_later: bool) -> tuple[str, bool] | None:
    """Whether its name is the other's with a qualifier, as 'Motor net' is beside 'Motor'."""
    extra, qualifiers = own.words - base.words, own.words - own.stem - base.words
    if own.lines - base.lines:
        return None
    if not extra:
        is_namesake = own.is_searched and own.lines and own.words == base.words
        return ("their names do not tell them apart", False) if is_namesake and is_later else None
    cause = f"its name adds '{' '.join(sorted(qualifiers or extra))}'"
    if base.words <= own.words:
        if own.stem == base.stem:
            return cause, _is_borne_out(own, base, qualifiers)
        return (cause, False) if base.words or qualifiers else None
    is_beside = own.lines == base.lines and (own.lines or own.sheet == base.sheet)
    is_marked = any(_PART.fullmatch(w) or _RESTATED.fullmatch(w) for w in qualifiers)
    # 'Excluding large' and 'large' are two parts of one whole, and so are net and ceded.
    is_rest = any(map(_CLAUSE.match, qualifiers)) and own.stem < base.stem
    is_rest = is_rest or own.words ^ base.words == {"net", "ceded"}
    return (cause, False) if is_beside and is_marked and not is_rest else None


def _is_borne_out(own: Described, base: Described, qualifiers: frozenset[str]) -> bool:
    """Whether the amounts fit the qualifier. Negative recoveries may be there to be added."""
    if any(map(_RESTATED.fullmatch, qualifiers)):
        return True
    if own.triangle is None and any(map(_DEDUCTED.fullmatch, qualifiers)):
        return False  # Their sign is unknown.
    if any(map(_PART.fullmatch, qualifiers)):
        return not (own.size * base.size < 0 or abs(own.size) > _LARGEST_PART * abs(base.size))
    is_whole = own.triangle is not None and not (own.triangle.latest % 1).any()
    is_count = is_whole and 0 < own.size < _LARGEST_COUNT * base.size
    return is_count and any(map(_COUNTED.fullmatch, qualifiers))


def _by_amounts(own: Described, base: Described, is_later: bool) -> tuple[str, bool] | None:
    """Whether its amounts are mostly the other's, or a multiple of them."""
    if not (own.triangle and base.triangle) or (own.lines - base.lines and base.lines - own.lines):
        return None
    if (_precedence(own), is_later) < (_precedence(base), not is_later):
        return None  # The pair is judged the other way round.
    amounts, others = _shared_cells(own.triangle, base.triangle)
    if len(set(others.tolist())) < _FEWEST_CELLS:
        return None
    is_same = np.isclose(amounts, others, rtol=1e-9, atol=0)
    # A table with origins that the other lacks has business that must not be lost.
    can_go = own.lines <= base.lines and set(own.triangle.origins) <= set(base.triangle.origins)
    if is_same.mean() >= _MOST_CELLS:
        is_in_file = can_go and own.sheet[0] == base.sheet[0]
        if is_in_file and own.is_searched and not base.is_searched:
            return "it repeats the amounts of that class", True
        if is_same.all():
            return None  # Exact copies have rules of their own.
        name = {word for word in base.words if not word.isdecimal()}
        is_namesake = bool(name) and name <= own.words
        return "most of their amounts are the same", is_in_file and is_namesake
    factor = amounts @ others / (others @ others)
    if np.abs(amounts - factor * others).sum() >= _ROUNDING * np.abs(amounts).sum():
        return None
    is_converted = own.stem == base.stem and any(map(_CURRENCY.fullmatch, own.words - base.words))
    return (
        f"its amounts are {factor:.4g} times as large",
        can_go and is_converted and own.is_searched,
    )


def _precedence(each: Described) -> tuple[bool, int, int]:
    """The original is the keyed class, else the one with more origins, else the shorter name."""
    return each.is_searched, -len(each.triangle.origins if each.triangle else ()), len(each.words)


def _shared_cells(own: Triangle, other: Triangle) -> tuple[Floats, Floats]:
    """The increments that both have, matched by origin and age, unless both are zero."""
    places = {label: at for at, label in enumerate(other.origins)}
    rows = [at for at, label in enumerate(own.origins) if label in places]
    width = min(own.shape[1], other.shape[1])
    first = own.increments[rows, :width]
    second = other.increments[[places[own.origins[at]] for at in rows], :width]
    both = np.abs(first) + np.abs(second) > 0
    return first[both], second[both]


def _versions(classes: Mapping[int, Described]) -> Iterator[Overlap]:
    """Classes whose keys differ only under a heading such as Scenario."""
    firsts: dict[tuple[object, ...], int] = {}
    for at, each in classes.items():
        keys = each.found.keys
        for heading in filter(_VERSION_KEY.search, keys):
            rest = (heading, *(key for key in keys.items() if key[0] != heading))
            if (first := firsts.setdefault(rest, at)) != at:
                yield Overlap(at, first, f"they differ only in {heading}", False)
