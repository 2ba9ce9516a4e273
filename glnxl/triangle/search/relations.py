"""How the classes of a file or range bear on each other, so that no business counts twice."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from glnxl.errors import GlnError
from glnxl.triangle.cells import Cell
from glnxl.triangle.periods import day_name
from glnxl.triangle.reading.labels.headings import Measure, heading_words, measure_of
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.search.business import Class
from glnxl.triangle.search.evidence import candidate, copies, not_claims
from glnxl.triangle.search.origin_columns import as_table
from glnxl.triangle.search.shapes import read_or_none
from glnxl.triangle.search.totals import totals_by_amount, totals_by_name
from glnxl.triangle.search.views import Described, Overlap, overlaps
from glnxl.triangle.triangle import Triangle

PLACE_KEYS = frozenset({"File", "Sheet", "Range", "Title"})

_FILLER_WORD = re.compile(
    r"claims?|loss(?:es)?|triangles?|data|amounts?|(?:in)?[ck]umul\w*|cum|in[ck]r\w*|earned|"
    r"written|case|development|numbers?|ratios?|of|and|by|the|des?|sinistres|sheet\d*|csv|xls\w?"
)
_NOT_CLAIMS = {
    "case": "case reserves",
    "count": "numbers of claims",
    "premium": "premium",
    "ratio": "loss ratios",
}
_REPORTED = re.compile(r"\b(?:rptd?|rep'?td)\b", re.IGNORECASE)
_TOTAL_LOSS = re.compile(r"total (?:loss|disab)|permanent total", re.IGNORECASE)
_GLOSS = re.compile(r"\(.*?\)")
_RATIO_WORD = re.compile(r"ratios?", re.IGNORECASE)
_CHOICE = re.compile(r"\s*/\s*|[ _]or[ _]", re.IGNORECASE)
_REINSURANCE = {"net", "ceded"}
_CONVERGED = 0.15  # how near paid and incurred come in the oldest origins, if they are one business
_ABOVE_PAID = 1.01  # incurred claims exceed paid by more than a rounded copy would
_MAY_REPEAT = "It may be another view of"
_PREMIUM_NOT_READ = (
    "Its rows of premium are not used, since they make no triangle. Give the premium in a column "
    "of its own, or repeat it at each age."
)


def relate(classes: Sequence[Class], reading: Reading, *, searched: bool = False) -> list[Class]:
    """The classes with one valuation date, paid paired with incurred, and totals marked.

    A table that is known only by its place must show that it holds claims. With `searched`, all
    must. A class that a key column or the user names is taken at its word.
    """
    if len(classes) < 2:
        return list(classes)
    related = _Relations(classes, reading, searched)
    related.weigh_evidence()
    related.settle_valuation()
    related.read_abbreviations()
    related.pair_measures()
    related.mark_totals()
    related.mark_working_copies()
    related.mark_reinsurance()
    views = related.views()
    related.mark_views(views)
    related.mark_copies()
    related.warn_of_views(views)
    related.warn_of_units()
    return related.classes


class _Relations:
    def __init__(self, classes: Sequence[Class], reading: Reading, searched: bool) -> None:
        self.classes, self.reading = list(classes), reading
        self.measures = [_measure(each) for each in classes]
        self.names = [_business(each) for each in classes]
        read = {at: read_or_none(each.cells, reading) for at, each in enumerate(classes)}
        self.triangles = {at: each for at, each in read.items() if each}
        self.tables = {
            at: candidate(each, self.measures[at], read[at], reading)
            for at, each in enumerate(classes)
            if (searched or each.keys.keys() <= PLACE_KEYS) and not each.not_added
        }
        self.described = [
            Described(each, _texts(each), read[at], at in self.tables)
            for at, each in enumerate(classes)
        ]
        self.parts: dict[int, list[int]] = {}  # of each class that is the sum of others

    def _added(self) -> list[int]:
        return [at for at, each in enumerate(self.classes) if not each.not_added]

    def _leave_out(self, at: int, reason: str, *, is_total: bool = False) -> None:
        remark = f"Left out of the total: {reason}."
        self.classes[at] = replace(self.classes[at], not_added=remark, is_total=is_total)

    def _warn(self, at: int, warning: str) -> None:
        each = self.classes[at]
        if warning not in each.warnings:
            self.classes[at] = replace(each, warnings=(*each.warnings, warning))

    def weigh_evidence(self) -> None:
        """What is not claims is left out first, so that it neither dates nor pairs with a class."""
        for at, reason in not_claims(self.tables, self.reading).items():
            self._leave_out(at, reason)
            self.triangles.pop(at, None)
            del self.tables[at]
        for at in self.tables:
            if self.measures[at] == "ratio" and at in self.triangles:
                self.measures[at] = _measure_of_ratios(self.classes[at])

    def settle_valuation(self) -> None:
        """Under future=ignored the labels alone date a class, and the latest holds for all."""
        ends = {at: end for at, each in self.triangles.items() if (end := valuation_date(each))}
        if self.reading.valuation or len(set(ends.values())) < 2:
            return
        latest = max(ends.values())
        for at in (at for at, end in ends.items() if end < latest):
            each, dates = self.classes[at], self.triangles[at].dates
            if self.reading.future != "ignored" or (dates and dates.year_style):
                self._warn(at, f"It stands at {ends[at]}, and other classes at {latest}.")
            elif "valuation" not in each.options:
                options = "; ".join(filter(None, [f"valuation={latest}", each.options]))
                self.classes[at] = replace(each, options=options)
                if triangle := read_or_none(each.cells, replace(self.reading, valuation=latest)):
                    self.triangles[at] = triangle

    def read_abbreviations(self) -> None:
        """INC may mean incremental, so it is incurred only if it runs above its paid namesake."""
        paid = {self.described[at].words - {"pd"}: at for at in self._added()}
        for at in self._added():
            own = self.described[at]
            if self.measures[at] or "inc" not in own.words:
                continue
            twin = paid.get(own.words - {"inc"})
            if twin is None or self.measures[twin] != "paid" or not self._converge(twin, at):
                continue
            if own.size > _ABOVE_PAID * self.described[twin].size:
                self.measures[at], self.names[at] = "incurred", self.names[twin]

    def pair_measures(self) -> None:
        """Incurred, premium and counts describe a business whose paid claims are already here."""
        added = self._added()
        paid: dict[str, list[int]] = {}
        for at in added:
            if self.measures[at] in ("paid", None):
                paid.setdefault(self.names[at], []).append(at)
        has_claims = bool(paid) or "incurred" in self.measures
        for at in added:
            measure, namesakes = self.measures[at], paid.get(self.names[at], [])
            if measure == "incurred":
                # On one sheet, net incurred claims go with net paid claims and not with gross.
                words = self.described[at].words
                namesakes = [n for n in namesakes if self.described[n].words == words] or namesakes
                self._pair_incurred(at, namesakes, [each for own in paid.values() for each in own])
            elif measure in _NOT_CLAIMS and has_claims:
                # A class may be called Premium Auto or Special Provisions, and be claims.
                if namesakes or not self.names[at] or measure == "count":
                    self._leave_out(at, f"it holds {_NOT_CLAIMS[measure]}")
                if measure == "premium" and at in self.triangles:
                    self._give_premium(self.triangles[at], namesakes)
                elif measure == "premium":
                    for namesake in namesakes:
                        self._warn(namesake, _PREMIUM_NOT_READ)

    def _pair_incurred(self, at: int, namesakes: list[int], paid: list[int]) -> None:
        paid = [each for each in paid if self.measures[each] == "paid"]
        single = [each for each in paid if self.classes[each].incurred is None]
        alike = namesakes or [each for each in single if self._converge(each, at)]
        cells = self.classes[at].cells
        if alike:
            self._leave_out(at, f"it is the incurred of {self.classes[alike[0]].name}")
            if not isinstance(cells, GlnError) and (namesakes or len(alike) == 1):
                for each in alike:
                    given = self.classes[each].incurred
                    self.classes[each] = replace(self.classes[each], incurred=given or cells)
        elif paid:
            self._warn(at, "It is incurred, unlike other classes: its reserve lacks case reserves.")

    def _converge(self, paid: int, incurred: int) -> bool:
        """Whether two triangles look like one business, where one's name says nothing."""
        if paid not in self.triangles or incurred not in self.triangles:
            return False
        words = [set(self.names[at].split()) for at in (paid, incurred)]
        first, second = self.triangles[paid], self.triangles[incurred]
        if first.origins != second.origins or not (words[0] <= words[1] or words[1] <= words[0]):
            return False
        oldest = slice(len(first.origins) // 3 + 1)
        return bool(np.allclose(first.latest[oldest], second.latest[oldest], rtol=_CONVERGED))

    def _give_premium(self, premium: Triangle, paid: list[int]) -> None:
        # A premium that is repeated along its row is not added up, even among increments.
        first = premium.increments[:, :1]
        is_repeated = ((premium.increments == first) | premium.future).all()
        amounts = first[:, 0] if is_repeated else premium.latest
        column: dict[Cell, Cell] = dict(zip(premium.origins, amounts.tolist(), strict=True))
        for at in paid:
            each = self.classes[at]
            self.classes[at] = replace(
                each, by_origin=as_table({"Premium": column, **each.columns})
            )

    def mark_totals(self) -> None:
        for at in totals_by_name(self.classes, self.names):
            if not self._is_too_small_for_a_total(at):
                self._leave_out(at, "it is named as a total", is_total=True)
        triangles = {at: self.triangles[at] for at in self._added() if at in self.triangles}
        for at, parts in totals_by_amount(self.classes, triangles):
            names = [self.classes[part].name for part in sorted(parts)]
            listed = " and ".join(names) if len(names) < 4 else f"{len(names)} other classes"
            self._leave_out(at, f"it is the sum of {listed}", is_total=True)
            self.parts[at] = parts

    def _is_too_small_for_a_total(self, at: int) -> bool:
        """'Motor total loss' is a class of its own, if another Motor class is larger."""
        if not any(map(_TOTAL_LOSS.search, _texts(self.classes[at]))):
            return False
        rest = set(self.names[at].split()) - {"total", "permanent"}
        parts = (each for each in self._added() if rest <= set(self.names[each].split()))
        return any(self.described[each].size > self.described[at].size for each in parts)

    def mark_working_copies(self) -> None:
        """A workbook often repeats its triangle on each sheet that works on it."""
        tables = {at: each for at, each in self.tables.items() if not self.classes[at].is_total}
        for at, first in copies(tables, set(self._added())):
            copy, kept = self.classes[at], self.classes[first]
            self._leave_out(at, f"it is the same business as {kept.name}")
            if tables[at].written.shape == tables[first].written.shape:
                self.classes[first] = replace(
                    kept,
                    incurred=kept.incurred or copy.incurred,
                    by_origin=kept.by_origin or copy.by_origin,
                )

    def mark_copies(self) -> None:
        """The same amounts twice, as when one sheet is cumulative and another incremental."""
        seen: dict[tuple[object, ...], list[int]] = {}
        for at in self._added():
            if (triangle := self.triangles.get(at)) is None or not triangle.latest.any():
                continue
            # Rounded figures of one business agree in size, so only those are compared.
            earlier = seen.setdefault((triangle.shape, f"{triangle.latest.sum():.2g}"), [])
            first = next((each for each in earlier if _same(self.triangles[each], triangle)), None)
            if first is None:
                earlier.append(at)
            elif (
                self.triangles[first].form != triangle.form
                or self.names[first] == self.names[at] != ""
            ):
                self._leave_out(at, f"it is the same business as {self.classes[first].name}")
            else:
                self._warn(
                    at,
                    f"Its amounts are those of {self.classes[first].name}, and both are in the "
                    "total. If they are one business, take one out.",
                )

    def views(self) -> list[Overlap]:
        """A total that was left out is still counted through its parts, so it can have views."""
        return list(overlaps({at: self.described[at] for at in [*self._added(), *self.parts]}))

    def _are_both_counted(self, view: Overlap) -> bool:
        if self.classes[view.at].not_added:
            return False
        parts = self.parts.get(view.of)
        return view.at not in parts if parts else not self.classes[view.of].not_added

    def mark_views(self, views: list[Overlap]) -> None:
        for view in views:
            if view.is_certain and self._are_both_counted(view):
                other = self.classes[view.of].name
                self._leave_out(view.at, f"it is another view of {other}, since {view.cause}")

    def warn_of_views(self, views: list[Overlap]) -> None:
        for view in filter(self._are_both_counted, views):
            if not any(each.startswith(_MAY_REPEAT) for each in self.classes[view.at].warnings):
                self._warn(
                    view.at,
                    f"{_MAY_REPEAT} {self.classes[view.of].name}, since {view.cause}. Both are in "
                    "the total. If they are one business, take one out.",
                )

    def warn_of_units(self) -> None:
        units = {at: unit for at in self._added() if (unit := self.described[at].unit)}
        first = next(iter(units), 0)
        for at in (at for at, unit in units.items() if unit != units[first]):
            self._warn(
                at,
                f"It is in {units[at]}, and {self.classes[first].name} in {units[first]}. They are "
                "added as they stand, so the total is wrong until one is converted.",
            )

    def mark_reinsurance(self) -> None:
        words = {at: set(self.names[at].split()) for at in self._added()}
        gross = {frozenset(own - {"gross"}): at for at, own in words.items() if "gross" in own}
        for at, own in words.items():
            whole = gross.get(frozenset(own - _REINSURANCE))
            if whole is not None and own & _REINSURANCE:
                self._leave_out(at, f"it is a part of {self.classes[whole].name}")


def _texts(each: Class) -> list[str]:
    """What names a class, the nearest first."""
    keys = [_spelt_out(*key) for key in each.keys.items() if key[0] != "Range"]
    return list(dict.fromkeys([each.title, *keys[::-1]]))


def _spelt_out(heading: str, code: str) -> str:
    """A heading may list what its codes stand for, as 'Paid/Incurred' does for P and I."""
    choices = _CHOICE.split(heading)
    meant = [each for each in choices if code and each.lower().startswith(code.lower())]
    return meant[0] if len(meant) == 1 < len(choices) else code


def _measure(each: Class) -> Measure | None:
    return next(filter(None, map(_measure_in, _texts(each))), None)


def _measure_in(text: str) -> Measure | None:
    """A gloss in brackets, as in 'Incurred (paid + case)', does not make the measure unclear."""
    text = _REPORTED.sub("reported", text)
    return measure_of(text) or measure_of(_GLOSS.sub("", text))


def _measure_of_ratios(each: Class) -> Measure:
    """Loss ratios that have been turned into money are paid or incurred, if their title says."""
    said = (measure_of(_RATIO_WORD.sub("", text)) for text in _texts(each))
    return next((measure for measure in said if measure in ("paid", "incurred")), "ratio")


def _business(each: Class) -> str:
    """A class's name in lower case, less the words that say how it is measured."""
    texts = _texts(each)
    is_named = any(map(_own_words, texts[1:]))
    return " ".join(word for text in texts[is_named:] for word in _own_words(text))


def _own_words(text: str) -> list[str]:
    words = re.findall(r"[^\W_]+", heading_words(_REPORTED.sub("", text)))
    return [word for word in words if not (_FILLER_WORD.fullmatch(word) or measure_of(word))]


def valuation_date(triangle: Triangle) -> str:
    """As 2024-09-30, or empty if the origins have no dates."""
    if triangle.dates is None:
        return ""
    months = (triangle.valuation + triangle.elapsed) * 12 / triangle.periods_per_year
    return day_name(round(triangle.dates.first_month + months, 6))


def _same(first: Triangle, second: Triangle) -> bool:
    """Whether two triangles differ by no more than the rounding of their figures."""
    gap = abs(first.latest[-1] - second.latest[-1]) / first.periods_per_origin
    if gap > 1:  # most pairs of a large portfolio end here, cheaply
        return False
    rounding = min(1.0, 1e-3 * abs(first.latest).max())
    if gap > rounding:
        return False
    return np.allclose(first.increments, second.increments, 1e-9, rounding, equal_nan=True)
